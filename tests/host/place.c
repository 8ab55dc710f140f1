// SPDX-License-Identifier: GPL-2.0
/*
 * place FILE WIDTH HEIGHT PLACEMENT OUT.png: what "epdctl show" would hand the driver.
 * It prints the most memory that it took, in kB.
 */
#include "epdctl.h"
#include "image.h"

int main(int argc, char **argv)
{
	GdkPixbuf *page;
	char *status;

	if (argc != 6)
		errx(EXIT_USAGE, "usage: place FILE WIDTH HEIGHT PLACEMENT-NUMBER OUT.png");
	page = image_load(argv[1], atoi(argv[2]), atoi(argv[3]), atoi(argv[4]));
	/* Not getrusage(), whose peak may be the parent's. */
	if (g_file_get_contents("/proc/self/status", &status, NULL, NULL))
		printf("%d\n", atoi(strstr(status, "VmHWM:") + strlen("VmHWM:")));
	return !gdk_pixbuf_save(page, argv[5], "png", NULL, NULL);
}

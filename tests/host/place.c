// SPDX-License-Identifier: GPL-2.0
/* place FILE WIDTH HEIGHT PLACEMENT OUT.png: what "epdctl show" would hand the driver. */
#include "epdctl.h"
#include "image.h"

int main(int argc, char **argv)
{
	if (argc != 6)
		errx(EXIT_USAGE, "usage: place FILE WIDTH HEIGHT PLACEMENT-NUMBER OUT.png");
	return !gdk_pixbuf_save(image_load(argv[1], atoi(argv[2]), atoi(argv[3]), atoi(argv[4])),
				argv[5], "png", NULL, NULL);
}

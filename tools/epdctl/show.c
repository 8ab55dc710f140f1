// SPDX-License-Identifier: GPL-2.0
/* epdctl show and clear. */
#include "image.h"
#include "panel.h"
#include "screen.h"

static int finish(struct screen *screen, GdkPixbuf *picture)
{
	screen_show(screen, picture);
	sync_with_progress(screen->panel);
	screen_close(screen);
	return EXIT_SUCCESS;
}

int command_show(int argc, char **argv)
{
	static const struct option options[] = {
		DEVICE_OPTION, { "fit", 0, NULL, PLACE_FIT }, { "fill", 0, NULL, PLACE_FILL },
		{ "centre", 0, NULL, PLACE_CENTRE }, { "center", 0, NULL, PLACE_CENTRE }, {}
	};
	enum placement placement = PLACE_FIT;
	g_autoptr(GdkPixbuf) picture = NULL;
	g_autofree char *panel = NULL;
	int option, width, height;
	struct screen screen;

	while ((option = next_option(argc, argv, DEVICE_LETTERS, options)) != -1)
		placement = option;
	if (optind != argc - 1)
		usage_error("show needs one file, or - for standard input");

	/* A slow download or a bad file must not keep others from the panel. */
	panel = panel_choose();
	panel_size(panel, &width, &height);
	picture = image_load(argv[optind], width, height, placement);
	screen_open(&screen);
	if (screen.mode.hdisplay != width || screen.mode.vdisplay != height)
		errx(EXIT_FAILURE, "the panel changed while the picture was read; try again");
	return finish(&screen, picture);
}

int command_clear(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, {} };
	g_autoptr(GdkPixbuf) blank = NULL;
	struct screen screen;

	next_option(argc, argv, DEVICE_LETTERS, options);
	no_more_arguments(argc, argv);
	screen_open(&screen);
	blank = gdk_pixbuf_new(GDK_COLORSPACE_RGB, false, 8, screen.mode.hdisplay,
			       screen.mode.vdisplay);
	gdk_pixbuf_fill(blank, read_number(screen.panel, "invert") ? 0 : 0xffffffff);
	return finish(&screen, blank);
}

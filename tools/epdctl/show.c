// SPDX-License-Identifier: GPL-2.0
/* epdctl show and clear. */
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "image.h"
#include "panel.h"

struct screen {
	char *panel, *node;
	int fd;
	uint32_t crtc, connector;
	drmModeModeInfo mode;
};

static void screen_open(struct screen *screen)
{
	drmModeConnector *connector;
	drmModeRes *resources;

	screen->panel = panel_choose();
	screen->node = panel_node(screen->panel, "drm");

	/* Two epdctl take turns. The first to open the card is its master, so lock before. */
	flock(open(screen->panel, O_RDONLY | O_CLOEXEC), LOCK_EX);
	screen->fd = open(screen->node, O_RDWR | O_CLOEXEC);
	if (screen->fd < 0 && errno == EACCES)
		errx(EXIT_FAILURE, "%s: permission denied; join the group video", screen->node);

	resources = screen->fd < 0 ? NULL : drmModeGetResources(screen->fd);
	connector = resources ? drmModeGetConnector(screen->fd, resources->connectors[0]) : NULL;
	if (!connector)
		err(EXIT_FAILURE, "%s", screen->node);
	if (!drmIsMaster(screen->fd) || !connector->count_modes)
		errx(EXIT_FAILURE, "%s: another program, such as a desktop, has the panel",
		     screen->node);

	screen->crtc = resources->crtcs[0];
	screen->connector = connector->connector_id;
	screen->mode = connector->modes[0];
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);
}

static void copy_pixels(GdkPixbuf *picture, uint8_t *to, uint32_t pitch)
{
	const uint8_t *from = gdk_pixbuf_read_pixels(picture);

	for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
		const uint8_t *rgb = from + y * gdk_pixbuf_get_rowstride(picture);
		uint32_t *row = (uint32_t *)(to + y * pitch);

		for (int x = 0; x < gdk_pixbuf_get_width(picture); x++, rgb += 3)
			row[x] = GUINT32_TO_LE(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
	}
}

/* Shows @picture, or white for NULL. The driver keeps it when the buffer goes at exit. */
static void screen_show(struct screen *screen, GdkPixbuf *picture)
{
	struct drm_mode_create_dumb dumb = {
		.width = screen->mode.hdisplay, .height = screen->mode.vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = {};
	uint8_t *pixels = MAP_FAILED;
	uint32_t fb;

	if (!drmIoctl(screen->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb)) {
		map.handle = dumb.handle;
		if (!drmIoctl(screen->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
			pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED,
				      screen->fd, map.offset);
	}
	if (pixels == MAP_FAILED)
		err(EXIT_FAILURE, "%s: cannot get a buffer", screen->node);

	memset(pixels, 0xff, dumb.size);
	if (picture)
		copy_pixels(picture, pixels, dumb.pitch);
	munmap(pixels, dumb.size);

	if (drmModeAddFB(screen->fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle,
			 &fb) ||
	    drmModeSetCrtc(screen->fd, screen->crtc, fb, 0, 0, &screen->connector, 1,
			   &screen->mode))
		err(EXIT_FAILURE, "%s: cannot show the picture", screen->node);
	panel_sync(screen->panel);
	/* Before the lock goes, so that the next in turn finds no master. */
	close(screen->fd);
}

int command_show(int argc, char **argv)
{
	static const struct option options[] = {
		DEVICE_OPTION, { "fit", 0, NULL, PLACE_FIT }, { "fill", 0, NULL, PLACE_FILL },
		{ "centre", 0, NULL, PLACE_CENTRE }, { "center", 0, NULL, PLACE_CENTRE }, {}
	};
	enum placement placement = PLACE_FIT;
	g_autoptr(GdkPixbuf) picture = NULL;
	struct screen screen;
	int option;

	while ((option = next_option(argc, argv, DEVICE_LETTERS, options)) != -1)
		placement = option;
	if (optind != argc - 1)
		usage_error("show needs one file, or - for standard input");

	screen_open(&screen);
	picture = image_load(argv[optind], screen.mode.hdisplay, screen.mode.vdisplay, placement);
	screen_show(&screen, picture);
	return EXIT_SUCCESS;
}

int command_clear(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, {} };
	struct screen screen;

	next_option(argc, argv, DEVICE_LETTERS, options);
	no_more_arguments(argc, argv);
	screen_open(&screen);
	screen_show(&screen, NULL);
	return EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0
/* Reads a picture, and places it on a page of the panel's size. */
#include "formats/source.h"

static GdkPixbuf *place(const struct source *source, GdkPixbuf *picture)
{
	int from_width = gdk_pixbuf_get_width(picture);
	int from_height = gdk_pixbuf_get_height(picture);
	double scale = scale_to_page(source, from_width, from_height);
	int across = scaled(from_width, scale), down = scaled(from_height, scale);
	/* The page is turned upright afterwards, which spares a copy of the large picture. */
	int width = is_sideways(source) ? source->height : source->width;
	int height = is_sideways(source) ? source->width : source->height;
	int left = (width - across) / 2, top = (height - down) / 2;
	bool same_size = across == from_width && down == from_height;
	g_autoptr(GdkPixbuf) page = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width, height);

	gdk_pixbuf_fill(page, 0xffffffff);
	gdk_pixbuf_composite(picture, page, MAX(left, 0), MAX(top, 0), MIN(across, width),
			     MIN(down, height), left, top, (double)across / from_width,
			     (double)down / from_height,
			     same_size ? GDK_INTERP_NEAREST : GDK_INTERP_BILINEAR, 255);
	return upright(page, source->orientation);
}

GdkPixbuf *image_load(const char *path, int width, int height, enum placement placement)
{
	struct source source = { path, .width = width, .height = height, .placement = placement };
	g_autofree char *data = read_input(path, LARGEST_FILE, &source.size);
	g_autoptr(GdkPixbuf) picture = NULL;

	source.data = (guint8 *)data;
	picture = decode_svg(&source) ?: decode_raster(&source);
	return place(&source, picture);
}

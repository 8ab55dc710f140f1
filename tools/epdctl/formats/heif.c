// SPDX-License-Identifier: GPL-2.0
/*
 * HEIC and AVIF. Their loader tells a picture's size only once it has decoded it, so the
 * size is read here. Phones store a grid of tiles, and a large one is decoded tile by tile.
 */
#include "source.h"

#define ITEM_HIDDEN	1
#define AV1_SUBSAMPLED	8

/* Returns the body of the next box of this type, or of any for NULL. If none, its end is NULL. */
static struct span next_box(struct span *in, const char *type)
{
	while (in->end - in->at >= 8) {
		struct span whole = *in, body = *in;
		guint64 size = take(&body, 4);

		body.at += 4;
		if (size == 1) {
			size = (guint64)take(&body, 4) << 32;
			size |= take(&body, 4);
		}
		body.end = size ? MAX(span_from(whole, size).at, body.at) : whole.end;
		in->at = body.end;
		if (!type || !memcmp(whole.at + 4, type, 4))
			return body;
	}
	return (struct span) {};
}

static struct span find_box(struct span in, const char *type)
{
	return next_box(&in, type);
}

/* Passes a box's version and flags. Version 0 has numbers of two bytes where others have four. */
static int take_version(struct span *box)
{
	return take(box, 4) >> 24 ? 4 : 2;
}

static struct span find_property(struct span meta, guint32 item, const char *type)
{
	struct span groups = find_box(meta, "iprp"), links = find_box(groups, "ipma");
	guint32 header = take(&links, 4);
	int id_size = header >> 24 ? 4 : 2, link_size = header & 1 ? 2 : 1;

	for (take(&links, 4); links.at < links.end;) {
		guint32 id = take(&links, id_size);

		for (int count = take(&links, 1); count; count--) {
			/* The top bit says whether the property is essential. */
			int number = take(&links, link_size) & ((1 << (8 * link_size - 1)) - 1);
			struct span list = find_box(groups, "ipco");

			while (id == item && --number > 0)
				next_box(&list, NULL);
			if (id == item && !number && list.end - list.at >= 8 &&
			    !memcmp(list.at + 4, type, 4))
				return next_box(&list, NULL);
		}
	}
	return (struct span) {};
}

static bool has_alpha(struct span meta)
{
	return meta.end && (memmem(meta.at, meta.end - meta.at, "auxid:1", 7) ||
			    memmem(meta.at, meta.end - meta.at, "auxiliary:alpha", 15));
}

/* Measured at the loader's peak: the codec's planes, and those of each step on the way to RGB. */
static int bytes_per_pixel(struct span meta, guint32 id)
{
	struct span depth = span_from(find_property(meta, id, "pixi"), 5);
	struct span av1 = span_from(find_property(meta, id, "av1C"), 2);
	int bytes = 7;

	if (av1.end)
		bytes = take(&av1, 1) & AV1_SUBSAMPLED ? 8 : 14;
	if (has_alpha(meta))
		bytes += 6;
	return take(&depth, 1) > 8 ? 2 * bytes : bytes;
}

struct item {
	int width, height, bytes_per_pixel;
};

static struct item read_item(const struct source *source, struct span meta, guint32 id)
{
	struct span size = span_from(find_property(meta, id, "ispe"), 4);
	struct item item;

	item.width = take(&size, 4);
	item.height = take(&size, 4);
	item.bytes_per_pixel = bytes_per_pixel(meta, id);
	if (item.width <= 0 || item.height <= 0)
		refuse_damaged(source, "it does not give its size");
	return item;
}

static double item_bytes(struct item item)
{
	return (double)item.bytes_per_pixel * item.width * item.height;
}

/* The grid's tiles, row by row, as numbers of @id_size bytes. */
static struct span find_tiles(struct span meta, guint32 grid, int *id_size)
{
	struct span references = find_box(meta, "iref"), box;

	*id_size = take_version(&references);
	while ((box = next_box(&references, "dimg")).end)
		if (take(&box, *id_size) == grid)
			return span_from(box, 2);
	return box;
}

/* The loader gives only the primary picture, so our copy of the file is made to name the tile. */
static void make_primary(struct span meta, guint32 id)
{
	struct span primary = find_box(meta, "pitm"), items = find_box(meta, "iinf"), box;

	for (int left = take_version(&primary); left-- && primary.at < primary.end;)
		*primary.at++ = id >> 8 * left;
	take(&items, take_version(&items));
	while ((box = next_box(&items, "infe")).end)
		if (box.end - box.at >= 4)
			box.at[3] &= ~ITEM_HIDDEN;
}

static int grid_orientation(struct span meta, guint32 grid)
{
	/* By quarter turns anticlockwise; then not mirrored, top to bottom, or left to right. */
	static const int exif[4][3] = { { 1, 4, 2 }, { 8, 5, 7 }, { 3, 2, 4 }, { 6, 7, 5 } };
	struct span turn = find_property(meta, grid, "irot");
	struct span mirror = find_property(meta, grid, "imir");

	return exif[take(&turn, 1) & 3][mirror.end ? 1 + (take(&mirror, 1) & 1) : 0];
}

static void paste_tile(GdkPixbuf *tile, int x, int y, double scale, GdkPixbuf *canvas)
{
	int width = gdk_pixbuf_get_width(tile), height = gdk_pixbuf_get_height(tile);
	int left = x * scale + 0.5, right = (x + (double)width) * scale + 0.5;
	int top = y * scale + 0.5, bottom = (y + (double)height) * scale + 0.5;
	/* The last tiles overhang. */
	int across = MIN(right, gdk_pixbuf_get_width(canvas)) - left;
	int down = MIN(bottom, gdk_pixbuf_get_height(canvas)) - top;

	if (across > 0 && down > 0)
		gdk_pixbuf_scale(tile, canvas, left, top, across, down, left, top,
				 (double)(right - left) / width, (double)(bottom - top) / height,
				 GDK_INTERP_BILINEAR);
}

static GdkPixbuf *decode_grid(struct source *source, struct span meta, guint32 id)
{
	struct item grid = read_item(source, meta, id), tile;
	int id_size;
	struct span tiles = find_tiles(meta, id, &id_size), first = tiles;
	GdkPixbuf *canvas;
	double scale;

	source->orientation = grid_orientation(meta, id);
	scale = scale_to_decode(source, grid.width, grid.height);
	tile = read_item(source, meta, take(&first, id_size));
	require_memory(source, grid.width, grid.height,
		       3 * scale * scale * grid.width * grid.height + item_bytes(tile));
	canvas = new_picture(source, false, scaled(grid.width, scale), scaled(grid.height, scale));

	for (gint64 y = 0; y < grid.height; y += tile.height) {
		for (gint64 x = 0; x < grid.width; x += tile.width) {
			g_autoptr(GdkPixbuf) pixbuf = NULL;
			struct source part = *source;

			if (tiles.at == tiles.end)
				refuse_damaged(source, "it lacks some tiles");
			make_primary(meta, take(&tiles, id_size));
			pixbuf = run_loader(&part, "heif/avif", 0);
			paste_tile(pixbuf, x, y, scale, canvas);
		}
	}
	return canvas;
}

static bool is_cut_short(struct span file)
{
	struct span pixels = find_box(file, "mdat"), size = pixels;
	int header;

	if (!pixels.end)
		return !find_box(span_from(find_box(file, "meta"), 4), "idat").end;
	/* A long header ends with the size, and a short one starts with it. */
	header = memcmp(pixels.at - 4, "mdat", 4) ? 16 : 8;
	size.at -= header == 16 ? 4 : 8;
	return take(&size, 4) > (size_t)(pixels.end - pixels.at) + header;
}

GdkPixbuf *decode_heif(struct source *source)
{
	struct span file = { source->data, source->data + source->size };
	struct span meta = span_from(find_box(file, "meta"), 4), primary = find_box(meta, "pitm");
	guint32 id = take(&primary, take_version(&primary));
	struct item item;
	int id_size;

	if (is_cut_short(file))
		refuse_truncated(source);
	if (find_box(file, "moov").end)
		note_first_only(source, "frames");
	item = read_item(source, meta, id);

	/* The loader takes a copy of the file. */
	source->held += source->size;
	if (!fits_in_memory(source, item_bytes(item)) && find_tiles(meta, id, &id_size).end &&
	    !has_alpha(meta))
		return decode_grid(source, meta, id);
	require_memory(source, item.width, item.height, item_bytes(item));
	return run_loader(source, "heif/avif", 0);
}

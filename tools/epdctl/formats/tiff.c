// SPDX-License-Identifier: GPL-2.0
/* TIFF's tags: those of a TIFF itself, and those that other formats carry as Exif. */
#include "source.h"

enum {
	TAG_SUBFILE_TYPE = 254,
	TAG_HEIGHT = 257,
	TAG_BITS = 258,
	TAG_PHOTOMETRIC = 262,
	TAG_ORIENTATION = 274,
	TAG_SAMPLES = 277,
	TAG_STRIP_ROWS = 278,
	TAG_TILE_ROWS = 323,
	TAG_DNG_VERSION = 50706,
};

#define TYPE_SHORT	3
#define ENTRY_SIZE	12
#define IS_PREVIEW	1
#define SENSOR_MOSAIC	32803

static struct span open_tiff(const guint8 *data, size_t size)
{
	return (struct span) { (guint8 *)data, (guint8 *)data + size, size && *data == 'I' };
}

static struct span first_directory(struct span file)
{
	struct span header = span_from(file, 4);

	return span_from(file, take(&header, 4));
}

/* The first value of a tag of the first picture. */
static guint32 read_tag(struct span file, unsigned int tag, guint32 otherwise)
{
	struct span directory = first_directory(file);

	for (int i = 0, count = take(&directory, 2); i < count; i++) {
		struct span entry = span_from(directory, i * ENTRY_SIZE);
		int bytes;

		if (take(&entry, 2) != tag)
			continue;
		bytes = take(&entry, 2) == TYPE_SHORT ? 2 : 4;
		/* What does not fit in the entry lies elsewhere. */
		if (take(&entry, 4) > 4U / bytes)
			entry = span_from(file, take(&entry, 4));
		return take(&entry, bytes);
	}
	return otherwise;
}

static bool has_more_pages(struct span file)
{
	struct span directory = first_directory(file);
	int count = take(&directory, 2);

	directory = span_from(directory, count * ENTRY_SIZE);
	return take(&directory, 4);
}

int exif_orientation(const guint8 *data, size_t size)
{
	/* JPEG has this prefix, and some programs keep it in other formats. */
	size_t skip = size >= 6 && !memcmp(data, "Exif\0", 5) ? 6 : 0;

	return read_tag(open_tiff(data + skip, size - skip), TAG_ORIENTATION, 1);
}

/* The loader leaves colours multiplied by their alpha, which would darken soft edges. */
static void divide_by_alpha(GdkPixbuf *pixbuf)
{
	guint8 *rgba = gdk_pixbuf_get_pixels(pixbuf);
	guint8 *end = rgba + gdk_pixbuf_get_byte_length(pixbuf);

	for (; rgba < end; rgba += 4)
		for (int i = 0; i < 3 && rgba[3] && rgba[3] < 255; i++)
			rgba[i] = MIN(rgba[i] * 255 / rgba[3], 255);
}

GdkPixbuf *decode_tiff(struct source *source)
{
	struct span file = open_tiff(source->data, source->size);
	double height = MAX(read_tag(file, TAG_HEIGHT, 1), 1);
	double rows = read_tag(file, TAG_TILE_ROWS, read_tag(file, TAG_STRIP_ROWS, height));
	double stored = read_tag(file, TAG_BITS, 1) / 8.0 * read_tag(file, TAG_SAMPLES, 1);
	GdkPixbuf *pixbuf;

	if (first_directory(file).at == file.end)
		refuse_truncated(source);
	/* Most raw files are TIFFs, of which the loader would show the thumbnail. */
	if (read_tag(file, TAG_SUBFILE_TYPE, 0) & IS_PREVIEW ||
	    read_tag(file, TAG_DNG_VERSION, G_MAXUINT32) != G_MAXUINT32 ||
	    read_tag(file, TAG_PHOTOMETRIC, 0) == SENSOR_MOSAIC)
		refuse(source, "this is a camera's raw file; export a JPEG from it");
	if (has_more_pages(file))
		note_first_only(source, "pages");

	/* The loader holds a copy of the file, the picture, and one strip as it is stored. */
	source->held += source->size;
	pixbuf = run_loader(source, "tiff", 4 + stored * MIN(rows / height, 1));
	if (read_tag(file, TAG_SAMPLES, 1) == 4 && gdk_pixbuf_get_has_alpha(pixbuf))
		divide_by_alpha(pixbuf);
	return pixbuf;
}

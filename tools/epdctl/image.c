// SPDX-License-Identifier: GPL-2.0
/* Decodes a picture, refusing what is cut short or too large, and places it on the panel. */
#include "epdctl.h"
#include "image.h"

/* A Pi Zero has 512 MB. A JPEG shrinks as it is decoded; other formats take 4 bytes a pixel. */
#define LARGEST_FILE		(160 << 20)
#define MOST_PIXELS		64e6
#define MOST_JPEG_PIXELS	120e6

#define JPEG_END		0xd9

struct job {
	const char *path;
	int width, height;
	enum placement placement;
	/* For formats whose loaders accept a short file: the size of a row, at most. */
	size_t row_size;
	unsigned int updates;
};

static double scale_for(const struct job *job, double width, double height, bool sideways)
{
	double across = (sideways ? job->height : job->width) / width;
	double down = (sideways ? job->width : job->height) / height;

	if (job->placement == PLACE_CENTRE)
		return 1;
	return job->placement == PLACE_FIT ? MIN(across, down) : MAX(across, down);
}

static void size_known(GdkPixbufLoader *loader, int width, int height, struct job *job)
{
	GdkPixbufFormat *format = gdk_pixbuf_loader_get_format(loader);
	g_autofree char *name = format ? gdk_pixbuf_format_get_name(format) : g_strdup("");
	double scale = scale_for(job, width, height, false), pixels = (double)width * height;
	bool jpeg = !strcmp(name, "jpeg"), drawing = !strcmp(name, "svg");

	/* Which way up a photograph goes is not known yet. Twice the need keeps it sharp. */
	if (jpeg)
		scale = MIN(2 * MAX(scale, scale_for(job, width, height, true)), 1);
	else if (!drawing)
		scale = 1;

	if (pixels * scale * scale > MOST_PIXELS || (jpeg && pixels > MOST_JPEG_PIXELS))
		errx(EXIT_FAILURE, "%s: too large: %d by %d pixels", job->path, width, height);
	if (scale != 1)
		gdk_pixbuf_loader_set_size(loader, MAX(width * scale + 0.5, 1),
					   MAX(height * scale + 0.5, 1));

	if (!strcmp(name, "bmp") || !strcmp(name, "pnm"))
		job->row_size = 12 * (size_t)width + 4;
}

static void area_done(GdkPixbufLoader *loader, int x, int y, int width, int height, struct job *job)
{
	job->updates++;
}

/* If the loader makes more rows of padding, the file was short of some. */
static bool wants_more(GdkPixbufLoader *loader, struct job *job)
{
	g_autofree guint8 *padding = g_malloc(job->row_size);
	unsigned int before;

	/* A picture in plain text may lack the space that ends its last number. */
	gdk_pixbuf_loader_write(loader, (guint8 *)"\n", 1, NULL);
	before = job->updates;
	for (size_t i = 0; i < job->row_size; i++)
		padding[i] = "0 "[i % 2];
	return !gdk_pixbuf_loader_write(loader, padding, job->row_size, NULL) ||
	       job->updates != before;
}

/* Walks the segments, so that neither a thumbnail's end nor an appended video misleads. */
static bool jpeg_is_whole(const guint8 *data, size_t size)
{
	for (size_t at = 2; at + 1 < size; at++) {
		guint8 marker = data[at + 1];

		if (data[at] != 0xff || marker < 0xc0 || marker == 0xff)
			continue;
		if (marker == JPEG_END)
			return true;
		/* Restart markers have no length. */
		if ((marker < 0xd0 || marker > 0xd8) && at + 3 < size)
			at += 1 + (data[at + 2] << 8 | data[at + 3]);
	}
	return false;
}

/* The loaders paint what is missing grey, and call it success. */
static bool is_cut_short(const guint8 *data, size_t size)
{
	if (size >= 2 && !memcmp(data, "\xff\xd8", 2))
		return !jpeg_is_whole(data, size);
	return size >= 4 && !memcmp(data, "\x89PNG", 4) && !memmem(data, size, "\0\0\0\0IEND", 8);
}

/* A loader that has to guess the format holds a small file back, too late for wants_more(). */
static GdkPixbufLoader *loader_for(const char *data, size_t size)
{
	if (size >= 2 && data[0] == 'P' && data[1] >= '1' && data[1] <= '6')
		return gdk_pixbuf_loader_new_with_type("pnm", NULL);
	if (size >= 2 && !memcmp(data, "BM", 2))
		return gdk_pixbuf_loader_new_with_type("bmp", NULL);
	return NULL;
}

static GdkPixbuf *decode(struct job *job)
{
	g_autoptr(GdkPixbufLoader) loader = NULL;
	g_autoptr(GError) error = NULL;
	size_t size;
	g_autofree char *data = read_input(job->path, LARGEST_FILE, &size);
	GdkPixbuf *pixbuf;

	if (!size)
		errx(EXIT_FAILURE, "%s: the file is empty", job->path);
	if (is_cut_short((guint8 *)data, size))
		errx(EXIT_FAILURE, "%s: the picture is truncated", job->path);

	loader = loader_for(data, size) ?: gdk_pixbuf_loader_new();
	g_signal_connect(loader, "size-prepared", G_CALLBACK(size_known), job);
	g_signal_connect(loader, "area-updated", G_CALLBACK(area_done), job);
	if (gdk_pixbuf_loader_write(loader, (guint8 *)data, size, &error)) {
		if (job->row_size && wants_more(loader, job))
			errx(EXIT_FAILURE, "%s: the picture is truncated", job->path);
		gdk_pixbuf_loader_close(loader, &error);
	}
	pixbuf = gdk_pixbuf_loader_get_pixbuf(loader);
	if (error || !pixbuf)
		errx(EXIT_FAILURE, "%s: %s", job->path, error ? error->message : "not a picture");
	return g_object_ref(pixbuf);
}

GdkPixbuf *image_load(const char *path, int width, int height, enum placement placement)
{
	struct job job = { path, width, height, placement };
	g_autoptr(GdkPixbuf) source = decode(&job);
	const char *orientation = gdk_pixbuf_get_option(source, "orientation");
	bool sideways = orientation && atoi(orientation) >= 5 && atoi(orientation) <= 8;
	int from_width = gdk_pixbuf_get_width(source), from_height = gdk_pixbuf_get_height(source);
	double scale = scale_for(&job, from_width, from_height, sideways);
	int across = MAX(from_width * scale + 0.5, 1), down = MAX(from_height * scale + 0.5, 1);
	/* The page is turned upright afterwards, which spares a copy of the large picture. */
	int page_width = sideways ? height : width, page_height = sideways ? width : height;
	int left = (page_width - across) / 2, top = (page_height - down) / 2;
	g_autoptr(GdkPixbuf) page = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, page_width,
						   page_height);

	gdk_pixbuf_fill(page, 0xffffffff);
	gdk_pixbuf_composite(source, page, MAX(left, 0), MAX(top, 0), MIN(across, page_width),
			     MIN(down, page_height), left, top, (double)across / from_width,
			     (double)down / from_height,
			     across == from_width ? GDK_INTERP_NEAREST : GDK_INTERP_BILINEAR, 255);
	gdk_pixbuf_copy_options(source, page);
	return gdk_pixbuf_apply_embedded_orientation(page);
}

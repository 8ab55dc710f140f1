// SPDX-License-Identifier: GPL-2.0
/* Runs one of gdk-pixbuf's loaders, holding it to the memory limit and to the whole picture. */
#include "source.h"

static const struct {
	const char *type, *name, *package;
} optional[] = {
	{ "svg", "SVG", "librsvg2-common" },
	{ "heif/avif", "HEIC and AVIF", "heif-gdk-pixbuf" },
	{ "jxl", "JPEG XL", "libjxl-gdk-pixbuf (from Debian 13 on)" },
};

struct job {
	struct source *source;
	const char *type;
	double bytes_per_pixel;
	int width;
	unsigned int updates;
};

static void size_known(GdkPixbufLoader *loader, int width, int height, struct job *job)
{
	if (!g_strcmp0(job->type, "svg")) {
		double scale = scale_to_page(job->source, width, height);

		width = scaled(width, scale);
		height = scaled(height, scale);
		gdk_pixbuf_loader_set_size(loader, width, height);
	}
	require_memory(job->source, width, height, job->bytes_per_pixel * width * height);
	job->width = width;
}

static void area_done(GdkPixbufLoader *loader, int x, int y, int width, int height, struct job *job)
{
	job->updates++;
}

/* Two loaders accept a short file. If they make more rows of padding, it was short of some. */
static bool wants_more(GdkPixbufLoader *loader, struct job *job)
{
	size_t row_size = 12 * (size_t)job->width + 4;
	g_autofree guint8 *padding = NULL;
	unsigned int before;

	if (g_strcmp0(job->type, "bmp") && g_strcmp0(job->type, "pnm"))
		return false;
	/* A picture in plain text may lack the space that ends its last number. */
	gdk_pixbuf_loader_write(loader, (guint8 *)"\n", 1, NULL);
	before = job->updates;
	padding = g_malloc(row_size);
	for (size_t i = 0; i < row_size; i++)
		padding[i] = "0 "[i % 2];
	return !gdk_pixbuf_loader_write(loader, padding, row_size, NULL) || job->updates != before;
}

static GdkPixbufLoader *open_loader(const struct source *source, const char *type)
{
	GdkPixbufLoader *loader;

	loader = type ? gdk_pixbuf_loader_new_with_type(type, NULL) : gdk_pixbuf_loader_new();
	if (loader)
		return loader;
	for (size_t i = 0; i < G_N_ELEMENTS(optional); i++)
		if (!strcmp(type, optional[i].type))
			refuse(source, "no loader for %s; install the package %s", optional[i].name,
			       optional[i].package);
	refuse(source, "no loader for %s; reinstall the package libgdk-pixbuf-2.0-0", type);
}

/* With no @type, gdk-pixbuf guesses. @bytes_per_pixel is what the loader takes at its peak. */
GdkPixbuf *run_loader(struct source *source, const char *type, double bytes_per_pixel)
{
	g_autoptr(GdkPixbufLoader) loader = open_loader(source, type);
	struct job job = { source, type, bytes_per_pixel };
	g_autoptr(GError) error = NULL;
	GdkPixbuf *pixbuf;

	g_signal_connect(loader, "size-prepared", G_CALLBACK(size_known), &job);
	g_signal_connect(loader, "area-updated", G_CALLBACK(area_done), &job);
	if (gdk_pixbuf_loader_write(loader, source->data, source->size, &error)) {
		if (wants_more(loader, &job))
			refuse_truncated(source);
		gdk_pixbuf_loader_close(loader, &error);
	}
	if (!type && !gdk_pixbuf_loader_get_format(loader))
		refuse(source, "not a picture in a known format; convert it to PNG or JPEG");
	if (error)
		refuse_damaged(source, error->message);
	pixbuf = gdk_pixbuf_loader_get_pixbuf(loader);
	if (!pixbuf)
		refuse_damaged(source, "it holds no picture");
	if (!gdk_pixbuf_animation_is_static_image(gdk_pixbuf_loader_get_animation(loader)))
		note_first_only(source, "frames");
	source->orientation = atoi(gdk_pixbuf_get_option(pixbuf, "orientation") ?: "1");
	return g_object_ref(pixbuf);
}

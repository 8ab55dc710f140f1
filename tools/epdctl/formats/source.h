/* SPDX-License-Identifier: GPL-2.0 */
/* A picture's file on its way through a decoder. Each decoder exits if it cannot give it whole. */
#ifndef EPDCTL_SOURCE_H
#define EPDCTL_SOURCE_H

#include "epdctl.h"
#include "image.h"

#define LARGEST_FILE	(160 << 20)

struct source {
	const char *name;
	guint8 *data;
	size_t size;
	/* The page that it is bound for, so that a decoder can leave out needless detail. */
	int width, height;
	enum placement placement;
	/* Bytes that are in use for it, beside the file. */
	double held;
	/* Set by the decoder: what is still to be done to its result, as Exif numbers it. */
	int orientation;
};

/* A part of the file. Reading past its end gives zeros. */
struct span {
	guint8 *at, *end;
	bool little_endian;
};

/* source.c */
G_GNUC_NORETURN G_GNUC_PRINTF(2, 3) void refuse(const struct source *source, const char *fmt, ...);
G_GNUC_NORETURN void refuse_truncated(const struct source *source);
G_GNUC_NORETURN void refuse_damaged(const struct source *source, const char *cause);
void note_first_only(const struct source *source, const char *what);
bool fits_in_memory(const struct source *source, double bytes);
void require_memory(const struct source *source, int width, int height, double bytes);
GdkPixbuf *new_picture(const struct source *source, bool alpha, int width, int height);
bool is_sideways(const struct source *source);
double scale_to_page(const struct source *source, int width, int height);
double scale_to_decode(const struct source *source, int width, int height);
int scaled(int length, double scale);
GdkPixbuf *upright(GdkPixbuf *pixbuf, int orientation);
struct span span_from(struct span span, guint64 offset);
guint32 take(struct span *span, int bytes);

/* loader.c */
GdkPixbuf *run_loader(struct source *source, const char *type, double bytes_per_pixel);

/* tiff.c */
int exif_orientation(const guint8 *data, size_t size);
GdkPixbuf *decode_tiff(struct source *source);

/* Each in the file of its name. */
GdkPixbuf *decode_heif(struct source *source);
GdkPixbuf *decode_jpeg(struct source *source);
GdkPixbuf *decode_png(struct source *source);
GdkPixbuf *decode_raster(struct source *source);
GdkPixbuf *decode_webp(struct source *source);

/* NULL if it is no SVG. */
GdkPixbuf *decode_svg(struct source *source);

#endif

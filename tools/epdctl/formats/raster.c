// SPDX-License-Identifier: GPL-2.0
/* Tells a file's format from its first bytes, and decodes it or says what to do with it. */
#include "source.h"

#define RAW	"a camera's raw file; export a JPEG from it"
#define VIDEO	"a video; play it with mpv, or take a frame with 'ffmpeg -i FILE -frames 1 a.png'"

/* The first that matches has a decoder of ours, a loader of gdk-pixbuf's, or a refusal. */
static const struct format {
	const char *magic;
	GdkPixbuf *(*decode)(struct source *source);
	const char *loader;
	int bytes_per_pixel;
	const char *refusal;
} formats[] = {
	{ "\\xff\\xd8", decode_jpeg },
	{ "\\x89PNG", decode_png },
	{ "RIFF....WEBP", decode_webp },
	{ "II\\*\\0....CR|II(RO|RS|U\\0|\\x1a\\0)|MMOR|FUJIFILM|FOVb|....ftypcrx", .refusal = RAW },
	{ "II\\*\\0|MM\\0\\*", decode_tiff },
	{ "....ftyp(....)*?(hei[cxms]|mif1|avif)", decode_heif },
	{ "GIF8", .loader = "gif", 6 },
	{ "BM", .loader = "bmp", 4 },
	{ "P[1-6][\\s#]", .loader = "pnm", 3 },
	{ "\\xff\\x0a|....JXL ", .loader = "jxl", 32 },
	{ "%PDF", .refusal = "a PDF; make a PNG of a page with pdftoppm, of poppler-utils" },
	{ "%!PS|\\xc5\\xd0\\xd3\\xc6", .refusal = "PostScript; make a PNG of it with ghostscript" },
	{ "....(ftyp|moov)|RIFF....AVI |\\x1a\\x45\\xdf\\xa3", .refusal = VIDEO },
	{ "8BPS|gimp xcf", .refusal = "an image editor's own file; export a PNG from it" },
	{ "II\\+\\0|MM\\0\\+", .refusal = "a BigTIFF; convert it to PNG or JPEG" },
	{ "....jP  |\\xff\\x4f\\xff\\x51", .refusal = "JPEG 2000; convert it to PNG or JPEG" },
	{ "PK\\x03\\x04", .refusal = "an archive or a document; take the picture out of it" },
	{ "(?i)(\\xef\\xbb\\xbf)?\\s*<(!doctype )?html",
	  .refusal = "a web page; download the picture itself, or take a screenshot" },
	{ "", .bytes_per_pixel = 8 },
};

static bool is_format(const struct source *source, const struct format *format)
{
	g_autoptr(GRegex) magic = g_regex_new(format->magic, G_REGEX_RAW | G_REGEX_DOTALL,
					      G_REGEX_MATCH_ANCHORED, NULL);

	return g_regex_match_full(magic, (char *)source->data, MIN(source->size, 64), 0, 0, NULL,
				  NULL);
}

GdkPixbuf *decode_raster(struct source *source)
{
	const struct format *format = formats;

	if (!source->size)
		refuse(source, "the file is empty");
	while (*format->magic && !is_format(source, format))
		format++;
	if (format->refusal)
		refuse(source, "this is %s", format->refusal);
	if (format->decode)
		return format->decode(source);
	return run_loader(source, format->loader, format->bytes_per_pixel);
}

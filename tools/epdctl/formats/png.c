// SPDX-License-Identifier: GPL-2.0
/* PNG, with what its loader overlooks: a missing end, Exif, and further frames. */
#include "source.h"

#define SIGNATURE_SIZE	8
#define COLOUR_TYPE_AT	9
#define HAS_ALPHA	4

GdkPixbuf *decode_png(struct source *source)
{
	struct span file = { source->data, source->data + source->size };
	int orientation = 1, channels = 3;
	GdkPixbuf *pixbuf;

	for (file = span_from(file, SIGNATURE_SIZE);;) {
		guint32 size = take(&file, 4);
		struct span body = span_from(file, 4);
		const guint8 *type = file.at;

		if (body.at == file.end || size > (size_t)(file.end - body.at))
			refuse_truncated(source);
		if (!memcmp(type, "IEND", 4))
			break;
		if (!memcmp(type, "IHDR", 4) && size > COLOUR_TYPE_AT)
			channels += !!(body.at[COLOUR_TYPE_AT] & HAS_ALPHA);
		if (!memcmp(type, "tRNS", 4))
			channels = 4;
		if (!memcmp(type, "eXIf", 4))
			orientation = exif_orientation(body.at, size);
		if (!memcmp(type, "acTL", 4) && take(&body, 4) > 1)
			note_first_only(source, "frames");
		/* The type, the body and the checksum. */
		file = span_from(file, 4ULL + size + 4);
	}
	pixbuf = run_loader(source, "png", channels);
	source->orientation = orientation;
	return pixbuf;
}

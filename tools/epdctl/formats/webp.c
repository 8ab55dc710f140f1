// SPDX-License-Identifier: GPL-2.0
/* WebP, through libwebp, which shrinks a photograph as it decodes it. */
#include <webp/decode.h>
#include <webp/demux.h>

#include "source.h"

#define FORMAT_LOSSY	1

/* A frame of an animation may cover only a part of the canvas. */
static bool draw_frame(const WebPIterator *frame, WebPDecoderConfig *config, double scale,
		       GdkPixbuf *canvas)
{
	int left = frame->x_offset * scale, top = frame->y_offset * scale;
	int stride = gdk_pixbuf_get_rowstride(canvas), skip = top * stride + left * 4;

	config->options.use_scaling = scale < 1;
	config->options.scaled_width = MIN(scaled(frame->width, scale),
					   gdk_pixbuf_get_width(canvas) - left);
	config->options.scaled_height = MIN(scaled(frame->height, scale),
					    gdk_pixbuf_get_height(canvas) - top);
	config->output.colorspace = MODE_RGBA;
	config->output.is_external_memory = true;
	config->output.u.RGBA = (WebPRGBABuffer) {
		gdk_pixbuf_get_pixels(canvas) + skip, stride,
		gdk_pixbuf_get_byte_length(canvas) - skip
	};
	gdk_pixbuf_fill(canvas, 0);
	return WebPDecode(frame->fragment.bytes, frame->fragment.size, config) == VP8_STATUS_OK;
}

GdkPixbuf *decode_webp(struct source *source)
{
	WebPData data = { source->data, source->size };
	WebPDemuxState state;
	WebPDemuxer *file = WebPDemuxPartial(&data, &state);
	double scale, bytes_per_pixel;
	WebPDecoderConfig config;
	WebPChunkIterator exif;
	WebPIterator frame;
	int width, height;
	GdkPixbuf *canvas;

	if (state != WEBP_DEMUX_DONE && state != WEBP_DEMUX_PARSE_ERROR)
		refuse_truncated(source);
	if (!file || !WebPDemuxGetFrame(file, 1, &frame) || !WebPInitDecoderConfig(&config) ||
	    WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &config.input))
		refuse_damaged(source, "bad WebP header");
	if (frame.num_frames > 1)
		note_first_only(source, "frames");
	if (WebPDemuxGetChunk(file, "EXIF", 1, &exif))
		source->orientation = exif_orientation(exif.chunk.bytes, exif.chunk.size);

	width = WebPDemuxGetI(file, WEBP_FF_CANVAS_WIDTH);
	height = WebPDemuxGetI(file, WEBP_FF_CANVAS_HEIGHT);
	scale = scale_to_decode(source, width, height);
	/* What is lossless, as alpha is, is held whole. */
	bytes_per_pixel = config.input.format == FORMAT_LOSSY ? 5 * frame.has_alpha : 4;
	require_memory(source, width, height,
		       (bytes_per_pixel + 4 * scale * scale) * width * height);

	canvas = new_picture(source, true, scaled(width, scale), scaled(height, scale));
	if (!draw_frame(&frame, &config, scale, canvas))
		refuse_damaged(source, "bad WebP data");
	WebPDemuxDelete(file);
	return canvas;
}

// SPDX-License-Identifier: GPL-2.0
/* Lays out the canvas's copy of the colours, and reads a client's pixels into it. Pure code. */
#include <linux/compiler.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "image/colour.h"

size_t tinyepd_colour_size(const struct tinyepd_shape *shape, int stride)
{
	return sizeof(struct tinyepd_dyes) + (shape->width + 1) * sizeof(struct tinyepd_amounts) +
	       stride * (shape->height * sizeof(u32) + sizeof(u16) + sizeof(u8));
}

/* @memory is all ones, which no tone is, so that the first dither makes its mixes. */
void tinyepd_colour_init(struct tinyepd_canvas *canvas, void *memory)
{
	int count = canvas->stride * canvas->shape.height;
	struct tinyepd_dyes *dyes = memory;

	canvas->dyes = dyes;
	canvas->colours = (u32 *)&dyes->debts[canvas->shape.width + 1];
	dyes->found = (u16 *)&canvas->colours[count];
	dyes->row = (u8 *)&dyes->found[canvas->stride];
	for (int at = 0; at < count; at++)
		canvas->colours[at] = TINYEPD_WHITE;
}

static inline u32 load_xrgb8888(const u8 *row, int x)
{
	__le32 raw;

	memcpy(&raw, row + 4 * x, sizeof(raw));
	return le32_to_cpu(raw) & TINYEPD_WHITE;
}

static inline u32 load_rgb565(const u8 *row, int x)
{
	u32 pixel = row[2 * x] | row[2 * x + 1] << 8;
	u32 top = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;

	return top | (top >> 5 & 0x070007) | (top >> 6 & 0x000300);
}

static inline u32 load_r8(const u8 *row, int x)
{
	return row[x] * 0x010101;
}

static inline u32 load_r1(const u8 *row, int x)
{
	return row[x / 8] & (0x80 >> x % 8) ? TINYEPD_WHITE : TINYEPD_BLACK;
}

/*
 * On colour glass the grey serves only to find text. Unlike luminance, 9, 18 and 5 parts of
 * red, green and blue set yellow apart from white, and take no table.
 */
static inline u8 load_grey(u32 colour)
{
	return ((colour & 0xff00ff) * 0x050009 + (colour & 0x00ff00) * (18 << 8)) >> 21;
}

static __always_inline void load_row(struct tinyepd_canvas *canvas, long at, long step,
				     u32 (*read)(const u8 *row, int x),
				     const u8 *row, int x, int end)
{
	u32 *colours = canvas->colours;
	u8 *grey = canvas->grey;

	for (; x < end; x++, at += step) {
		u32 colour = read(row, x);

		colours[at] = colour;
		grey[at] = load_grey(colour);
	}
}

/* Stores the pixels of @row from @x to @end, the first at the offset @at and each @step further. */
void tinyepd_colour_load(struct tinyepd_canvas *canvas, long at, long step,
			 enum tinyepd_format format, const u8 *row, int x, int end)
{
	switch (format) {
	case TINYEPD_XRGB8888:
		load_row(canvas, at, step, load_xrgb8888, row, x, end);
		break;
	case TINYEPD_RGB565:
		load_row(canvas, at, step, load_rgb565, row, x, end);
		break;
	case TINYEPD_R8:
		load_row(canvas, at, step, load_r8, row, x, end);
		break;
	case TINYEPD_R1:
		load_row(canvas, at, step, load_r1, row, x, end);
		break;
	}
}

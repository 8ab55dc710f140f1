// SPDX-License-Identifier: GPL-2.0
/* Turns a frame's inks into the bits of a plane, and back. Pure code. */
#include <linux/string.h>

#include "frame/frame.h"

void tinyepd_frame_clear(const struct tinyepd_shape *shape, u8 *frame)
{
	int every_pixel = 0xff / ((1 << shape->inks->bits) - 1);

	memset(frame, shape->inks->paper * every_pixel, tinyepd_frame_size(shape));
}

/* Returns a bit for each pixel of a cell, set where @inks has the bit for that pixel's ink. */
u8 tinyepd_frame_get_cell(const struct tinyepd_shape *shape, const u8 *frame, int cell, int y,
			  unsigned int inks)
{
	int bits = shape->inks->bits;
	u8 plane = 0;

	frame += y * tinyepd_pitch(shape) + cell * bits;
	if (bits == 1)
		return (inks & 2 ? *frame : 0) | (inks & 1 ? ~*frame : 0);

	for (int at = 0; at < TINYEPD_CELL * bits; at += bits) {
		int ink = frame[at / 8] >> (8 - bits - at % 8) & ((1 << bits) - 1);

		plane = plane << 1 | (inks >> ink & 1);
	}
	return plane;
}

/* Packs a row of 2 or 4 bits a pixel from @inks, a byte each, which it pads to whole cells. */
void tinyepd_frame_set_row(const struct tinyepd_shape *shape, u8 *frame, int y, u8 *inks)
{
	int pitch = tinyepd_pitch(shape), bits = shape->inks->bits;

	memset(inks + shape->width, shape->inks->paper, -shape->width & (TINYEPD_CELL - 1));
	frame += y * pitch;
	for (int i = 0; bits == 4 && i < pitch; i++, inks += 2)
		frame[i] = inks[0] << 4 | inks[1];
	for (int i = 0; bits == 2 && i < pitch; i++, inks += 4)
		frame[i] = inks[0] << 6 | inks[1] << 4 | inks[2] << 2 | inks[3];
}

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

/* Makes each pixel of a cell paper where @paper has its bit, and black elsewhere. */
void tinyepd_frame_set_cell(const struct tinyepd_shape *shape, u8 *frame, int cell, int y,
			    u8 paper)
{
	int bits = shape->inks->bits;

	frame += y * tinyepd_pitch(shape) + cell * bits;
	for (int at = 0; at < TINYEPD_CELL * bits; at += bits, paper <<= 1)
		frame[at / 8] = frame[at / 8] << bits | (paper & 0x80 ? shape->inks->paper : 0);
}

/* SPDX-License-Identifier: GPL-2.0 */
/* From the canvas's copy of the colours to a frame, for glass that has coloured inks. */
#ifndef TINYEPD_COLOUR_H
#define TINYEPD_COLOUR_H

#include "image/canvas.h"
#include "image/gamut.h"

/* The sRGB values that have a mix of their own, for each channel: the multiples of 17. */
#define TINYEPD_LEVELS		16
/* The makers differ on nominal orange, so it is all of these three levels. */
#define TINYEPD_FIRST_ORANGE	0xff7700
#define TINYEPD_LAST_ORANGE	0xff9900
/* In sRGB: the spread of the channels that is only a tint. */
#define TINYEPD_MOST_TINT	40
/* In a row of inks, a pixel that is left to the dither. */
#define TINYEPD_UNDECIDED	0xff

/*
 * A number for each ink, in 16-bit lanes: up to four dark inks, and three light ones with
 * their total in the top lane. An ink's place is twice its lane, and one more if it is light.
 */
struct tinyepd_amounts {
	u64 dark, light;
};

#define TINYEPD_PLACES		8
#define TINYEPD_TOTAL_LANE	3

/*
 * A lane of a mix is a claim to the pixel, ready to be compared with the others. It has
 * the ink's share, out of 255, above the lane's own number, and below a lead if there is
 * any share. The total has the whole lead if all of the mix is light, and half if some is.
 */
#define TINYEPD_CLAIM_SHIFT	5
#define TINYEPD_CLAIM_LEAD	0x8000

#define TINYEPD_PENS		8

/* The last few kinds of stroke in this frame, and the ink that each was given. */
struct tinyepd_pens {
	struct tinyepd_pen {
		struct tinyepd_rgb colour, paper;
		bool light;
		u8 ink;
	} pen[TINYEPD_PENS];
	int count;
};

/**
 * struct tinyepd_dyes - what dithering in colour works with
 * @mixes: for each three levels; see tinyepd_mix_index()
 * @tone: that the mixes were made for
 * @pens: see colour_text.c
 * @found: room for the index of each pixel's mix, for a row of whole cells
 * @row: and for its ink
 * @ink: whose each place is
 * @debts: for each column and a spare one, what diffusion has left to the next row
 */
struct tinyepd_dyes {
	struct tinyepd_amounts mixes[TINYEPD_LEVELS * TINYEPD_LEVELS * TINYEPD_LEVELS];
	struct tinyepd_tone tone;
	struct tinyepd_pens pens;
	u16 *found;
	u8 *row;
	u8 ink[TINYEPD_PLACES];
	struct tinyepd_amounts debts[];
};

static inline int tinyepd_solid_neutral(const struct tinyepd_canvas *canvas, bool light)
{
	return light ? canvas->shape.inks->paper : 0;
}

/* Where the mix is for three levels, given as 0x0R0G0B; and the same in the upper half. */
static inline u64 tinyepd_mix_index(u64 levels)
{
	return (levels | levels >> 12) & 0x00000fff00000fffULL;
}

/* colour_load.c */
size_t tinyepd_colour_size(const struct tinyepd_shape *shape, int stride);
void tinyepd_colour_init(struct tinyepd_canvas *canvas, void *memory);
void tinyepd_colour_load(struct tinyepd_canvas *canvas, long at, long step,
			 enum tinyepd_format format, const u8 *row, int x, int end);

/* colour_mixes.c */
void tinyepd_colour_prepare(const struct tinyepd_canvas *canvas);

/* colour_solid.c. @light says whether a colour is the lighter of two that must be told apart. */
int tinyepd_solid_by_hue(const struct tinyepd_canvas *canvas, struct tinyepd_rgb c, bool light);
int tinyepd_solid_nominal(const struct tinyepd_canvas *canvas, u32 colour);
int tinyepd_solid_ink(const struct tinyepd_canvas *canvas, u32 colour, bool light);
void tinyepd_colour_nearest(const struct tinyepd_canvas *canvas, int y, u8 *inks);

/* colour_doubt.c */
void tinyepd_colour_doubt(struct tinyepd_canvas *canvas, int y);

/* colour_text.c */
void tinyepd_colour_drawn(struct tinyepd_canvas *canvas, int y, u8 *inks);

/* colour.c */
void tinyepd_colour_dither(struct tinyepd_canvas *canvas, u8 *frame);

#endif

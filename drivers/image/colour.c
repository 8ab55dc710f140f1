// SPDX-License-Identifier: GPL-2.0
/*
 * Dithers in colour. Pure code.
 *
 * What is diffused is not an error of colour but each ink's debt, and a pixel only
 * gets an ink of its own mix. So no colour bleeds into its neighbour, and the debts
 * stay small however far from the picture the inks are.
 */
#include <linux/compiler.h>
#include <linux/string.h>

#include "image/colour.h"

#define EACH(amount)	(0x0001000100010001ULL * (amount))
#define BOTH(value)	(0x0000000100000001ULL * (value))
#define TOTAL_SHIFT	(16 * TINYEPD_TOTAL_LANE)
/* A pixel's worth of ink, and what is added to a debt so that it is never negative. */
#define DOT		(4 * 255ULL)
#define BIAS		0xc40
/* Times that the first row is dithered for nothing, as with no debts it would be plain. */
#define RUN_UP		8

/*
 * Finds the mix for each pixel of a row, two at a time. Instead of interpolating, the tile
 * rounds all three channels up or down together, which is right on average and gives a
 * grey no hue. In the ordered dither, its low bits leave the high ones to choose the ink.
 */
static void colour_look_up(const struct tinyepd_canvas *canvas, int y)
{
	int shift = canvas->tone.dither == TINYEPD_DITHER_ORDERED ? 0 : 4;
	const u32 *row = canvas->colours + max(y, 0) * canvas->stride;
	u16 *found = canvas->dyes->found;
	u64 chances[TINYEPD_TILE / 2];

	for (int x = 0; x < TINYEPD_TILE; x += 2) {
		const u8 *ranks = tinyepd_ranks(&canvas->tone, x, y);

		chances[x / 2] = ((ranks[0] | (u64)ranks[1] << 32) >> shift & BOTH(0xf)) * 0x010101;
	}
	for (unsigned long x = 0, width = canvas->shape.width; x < width; x += 2) {
		u64 pair = row[x] | (u64)row[x + 1] << 32;

		pair += chances[x % TINYEPD_TILE / 2] - (pair >> 4 & BOTH(0x0f0f0f));
		pair = tinyepd_mix_index(pair >> 4 & BOTH(0x0f0f0f));
		found[x] = pair;
		found[x + 1] = pair >> 32;
	}
}

static inline u64 colour_shares(u64 claims)
{
	return claims >> TINYEPD_CLAIM_SHIFT & EACH(0xff);
}

/*
 * Gives a pixel to the ink that is owed most, and returns its place. The eye sees the
 * pattern of light and dark far better than that of the hues, so that is settled first.
 * A claim counts the pixel's own mix twice, which sharpens. There is no branch, as
 * it would be guessed wrong half the time.
 */
static inline long colour_choose(struct tinyepd_amounts *owed, struct tinyepd_amounts mix)
{
	u64 dark = 4 * owed->dark + mix.dark, light = 4 * owed->light + mix.light;
	s64 cut = TINYEPD_CLAIM_LEAD / 2 + 4 * (BIAS + DOT);
	s64 if_light = (cut - (s64)(light >> TOTAL_SHIFT)) >> 63;
	u64 claims = dark ^ ((dark ^ (light & ~0ULL >> 16)) & if_light);
	u32 low = claims, high = claims >> 32;
	unsigned int shift = max(max(low << 16, low), max(high << 16, high)) >> 12 & 0x30;
	u64 dot = DOT << shift;

	owed->dark += 4 * colour_shares(mix.dark) - (dot & ~if_light);
	owed->light += 4 * colour_shares(mix.light) - ((dot | DOT << TOTAL_SHIFT) & if_light);
	return shift / 8 - if_light;
}

/*
 * An ink can run up a debt where the pixels that might pay it always go the other way.
 * Halving all debts when one passes two dots keeps each within its lane.
 */
static inline void colour_forgive(struct tinyepd_amounts *owed)
{
	u64 least = EACH(BIAS - 0x800);

	if (likely(!(((owed->dark - least) | (owed->light - least)) & EACH(0xf000))))
		return;
	owed->dark = (owed->dark + EACH(BIAS)) >> 1 & EACH(0x7fff);
	owed->light = (owed->light + EACH(BIAS)) >> 1 & EACH(0x7fff);
}

static inline u64 colour_quarter(u64 amounts)
{
	return amounts >> 2 & EACH(0x3fff);
}

/*
 * Sierra's lightest weights: half ahead, a quarter below and a quarter behind that,
 * each row in the opposite direction to the last. Solid pixels are stepped over.
 */
static void colour_diffuse(const struct tinyepd_canvas *canvas, int y, u8 *inks,
			   struct tinyepd_amounts *carried)
{
	long width = canvas->shape.width, step = y & 1 ? -1 : 1, end = y & 1 ? -1 : width;
	struct tinyepd_dyes *dyes = canvas->dyes;
	struct tinyepd_amounts owed = *carried, *behind = &dyes->debts[width];
	const u16 *found = dyes->found;

	colour_look_up(canvas, y);
	for (long x = end - step * width; x != end; x += step) {
		struct tinyepd_amounts *below = &dyes->debts[x], quarter;

		if (inks[x] != TINYEPD_UNDECIDED)
			continue;
		owed.dark += below->dark;
		owed.light += below->light;
		inks[x] = dyes->ink[colour_choose(&owed, dyes->mixes[found[x]])];
		colour_forgive(&owed);

		quarter.dark = colour_quarter(owed.dark);
		quarter.light = colour_quarter(owed.light);
		owed.dark -= 2 * quarter.dark;
		owed.light -= 2 * quarter.light;
		behind->dark += quarter.dark;
		behind->light += quarter.light;
		*below = quarter;
		behind = below;
	}
	behind->dark += EACH(BIAS / 4);
	behind->light += EACH(BIAS / 4);
	*carried = owed;
}

static void colour_start(const struct tinyepd_canvas *canvas, struct tinyepd_amounts *carried)
{
	*carried = (struct tinyepd_amounts) { EACH(BIAS / 2), EACH(BIAS / 2) };
	for (int x = 0; x <= canvas->shape.width; x++)
		canvas->dyes->debts[x] = *carried;
	for (int y = -RUN_UP; y < 0; y++) {
		memset(canvas->dyes->row, TINYEPD_UNDECIDED, canvas->shape.width);
		colour_diffuse(canvas, y, canvas->dyes->row, carried);
	}
}

static int colour_by_rank(struct tinyepd_amounts mix, int rank)
{
	/* Running totals, of the dark inks first. The first to pass the rank has the pixel. */
	u64 totals = colour_shares(mix.dark) * EACH(1);
	int place = 0;

	if (rank >= (int)(totals >> 48)) {
		totals = (colour_shares(mix.light) + (totals >> 48)) * EACH(1);
		place = 1;
	}
	for (; (u16)totals <= rank; totals >>= 16)
		place += 2;
	return place;
}

static void colour_ordered(const struct tinyepd_canvas *canvas, int y, u8 *inks)
{
	const struct tinyepd_dyes *dyes = canvas->dyes;

	colour_look_up(canvas, y);
	for (int x = 0; x < canvas->shape.width; x++) {
		int rank = *tinyepd_ranks(&canvas->tone, x, y) * 255 / 256;

		inks[x] = dyes->ink[colour_by_rank(dyes->mixes[dyes->found[x]], rank)];
	}
}

static void colour_invert(const struct tinyepd_shape *shape, u8 *inks)
{
	for (int x = 0; x < shape->width; x++) {
		if (!inks[x] || inks[x] == shape->inks->paper)
			inks[x] ^= shape->inks->paper;
	}
}

/* Writes the whole of @frame. */
void tinyepd_colour_dither(struct tinyepd_canvas *canvas, u8 *frame)
{
	const struct tinyepd_shape *shape = &canvas->shape;
	struct tinyepd_amounts carried;
	u8 *inks = canvas->dyes->row;

	tinyepd_colour_prepare(canvas);
	colour_start(canvas, &carried);

	for (int y = 0; y < shape->height; y++) {
		memset(inks, TINYEPD_UNDECIDED, shape->width);
		switch (canvas->tone.dither) {
		case TINYEPD_DITHER_THRESHOLD:
			tinyepd_colour_nearest(canvas, y, inks);
			break;
		case TINYEPD_DITHER_ORDERED:
			colour_ordered(canvas, y, inks);
			break;
		case TINYEPD_DITHER_AUTO:
			tinyepd_colour_drawn(canvas, y, inks);
			fallthrough;
		default:
			colour_diffuse(canvas, y, inks, &carried);
		}
		if (canvas->tone.invert)
			colour_invert(shape, inks);
		tinyepd_frame_set_row(shape, frame, y, inks);
	}
}

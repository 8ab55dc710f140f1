/* SPDX-License-Identifier: GPL-2.0 */
/* Which inks, in which shares, stand for a colour. */
#ifndef TINYEPD_GAMUT_H
#define TINYEPD_GAMUT_H

#include <linux/math.h>

#include "frame/frame.h"

/* White's light, and the sum of a mix's shares. */
#define TINYEPD_FULL	8192

/* In sRGB where it is unpacked, and in linear light for the gamut. */
struct tinyepd_rgb {
	int red, green, blue;
};

/* A hue, and its ink. Without one, @ink is 0 and the hue turns grey. */
struct tinyepd_spoke {
	int ink;
	struct tinyepd_rgb nominal, look;
};

/**
 * struct tinyepd_gamut - a palette, worked out
 * @inks: of the glass
 * @saturation: in hundredths
 * @black: how black looks, relative to white
 * @look: how each ink does, from that black at 0 to that white at TINYEPD_FULL
 * @wheel: the hues from red through yellow, green and blue
 * @spokes: how many
 */
struct tinyepd_gamut {
	const struct tinyepd_inks *inks;
	int saturation;
	struct tinyepd_rgb black, look[TINYEPD_MOST_INKS];
	struct tinyepd_spoke wheel[8];
	int spokes;
};

struct tinyepd_mix {
	int share[TINYEPD_MOST_INKS];
};

static inline struct tinyepd_rgb tinyepd_unpack(u32 colour)
{
	return (struct tinyepd_rgb) { colour >> 16 & 0xff, colour >> 8 & 0xff, colour & 0xff };
}

static inline int tinyepd_most(struct tinyepd_rgb c)
{
	return max3(c.red, c.green, c.blue);
}

static inline int tinyepd_least(struct tinyepd_rgb c)
{
	return min3(c.red, c.green, c.blue);
}

static inline int tinyepd_chroma(struct tinyepd_rgb c)
{
	return tinyepd_most(c) - tinyepd_least(c);
}

static inline int tinyepd_apart(struct tinyepd_rgb a, struct tinyepd_rgb b)
{
	return max3(abs(a.red - b.red), abs(a.green - b.green), abs(a.blue - b.blue));
}

/* From the scale of tinyepd_light[]. */
static inline int tinyepd_gamut_light(u16 light)
{
	return (light + 4) / 8;
}

void tinyepd_gamut_init(struct tinyepd_gamut *gamut, const struct tinyepd_inks *inks,
			const u32 *palette, int saturation);
struct tinyepd_mix tinyepd_gamut_mix(const struct tinyepd_gamut *gamut, struct tinyepd_rgb colour);

#endif

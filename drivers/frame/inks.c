// SPDX-License-Identifier: GPL-2.0
/* The sets of inks that glass is made with, and how they look. Pure code. */
#include "frame/frame.h"

/*
 * Spectra 6 as OpenDisplay's epaper-dithering photographed it. Nobody has published figures
 * for glass of three or four colours, so that borrows them.
 */
#define SEEN_BLACK	0x1a0d23
#define SEEN_WHITE	0xb9cacd
#define SEEN_RED	0x790900
#define SEEN_YELLOW	0xcab800
#define SEEN_GREEN	0x285239
#define SEEN_BLUE	0x00458b

/* The least step from black to white in each channel, in sRGB. */
#define LEAST_CONTRAST	32

const struct tinyepd_inks tinyepd_black_white = {
	.count = 2, .bits = 1, .paper = 1,
	.nominal = { TINYEPD_BLACK, TINYEPD_WHITE },
};

const struct tinyepd_inks tinyepd_black_white_red = {
	.count = 3, .bits = 2, .paper = 1,
	.nominal = { TINYEPD_BLACK, TINYEPD_WHITE, TINYEPD_RED },
	.look = { SEEN_BLACK, SEEN_WHITE, SEEN_RED },
};

const struct tinyepd_inks tinyepd_black_white_yellow = {
	.count = 3, .bits = 2, .paper = 1,
	.nominal = { TINYEPD_BLACK, TINYEPD_WHITE, TINYEPD_YELLOW },
	.look = { SEEN_BLACK, SEEN_WHITE, SEEN_YELLOW },
};

const struct tinyepd_inks tinyepd_four_colours = {
	.count = 4, .bits = 2, .paper = 1,
	.nominal = { TINYEPD_BLACK, TINYEPD_WHITE, TINYEPD_YELLOW, TINYEPD_RED },
	.look = { SEEN_BLACK, SEEN_WHITE, SEEN_YELLOW, SEEN_RED },
};

const struct tinyepd_inks tinyepd_spectra_6 = {
	.count = 6, .bits = 4, .paper = 1,
	.nominal = { TINYEPD_BLACK, TINYEPD_WHITE, TINYEPD_YELLOW, TINYEPD_RED, TINYEPD_BLUE,
		     TINYEPD_GREEN },
	.look = { SEEN_BLACK, SEEN_WHITE, SEEN_YELLOW, SEEN_RED, SEEN_BLUE, SEEN_GREEN },
};

const struct tinyepd_inks tinyepd_seven_colours = {
	.count = 7, .bits = 4, .paper = 1,
	.nominal = { TINYEPD_BLACK, TINYEPD_WHITE, TINYEPD_GREEN, TINYEPD_BLUE, TINYEPD_RED,
		     TINYEPD_YELLOW, TINYEPD_ORANGE },
	/* From epdoptimize, which lies between Pimoroni's figures for its two sizes. */
	.look = { 0x191e21, 0xf1f1f1, 0x53a428, 0x31318f, 0xd20e13, 0xf3cf11, 0xb85e1c },
};

/* Colours are measured from black to white, so those two must lie well apart. */
bool tinyepd_palette_is_sound(const struct tinyepd_inks *inks, const u32 *palette)
{
	for (int ink = 0; ink < inks->count; ink++) {
		if (palette[ink] > TINYEPD_WHITE)
			return false;
	}
	for (int shift = 0; shift < 24; shift += 8) {
		u8 black = palette[0] >> shift, white = palette[inks->paper] >> shift;

		if (white - black < LEAST_CONTRAST)
			return false;
	}
	return true;
}

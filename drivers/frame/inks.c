// SPDX-License-Identifier: GPL-2.0
/* The sets of inks that glass is made with. Pure code. */
#include "frame/frame.h"

#define BLACK	0x000000
#define WHITE	0xffffff
#define RED	0xff0000
#define YELLOW	0xffff00
#define GREEN	0x00ff00
#define BLUE	0x0000ff
#define ORANGE	0xff8000

const struct tinyepd_inks tinyepd_black_white = {
	.count = 2, .bits = 1, .paper = 1, .nominal = { BLACK, WHITE },
};

const struct tinyepd_inks tinyepd_black_white_red = {
	.count = 3, .bits = 2, .paper = 1, .nominal = { BLACK, WHITE, RED },
};

const struct tinyepd_inks tinyepd_black_white_yellow = {
	.count = 3, .bits = 2, .paper = 1, .nominal = { BLACK, WHITE, YELLOW },
};

const struct tinyepd_inks tinyepd_four_colours = {
	.count = 4, .bits = 2, .paper = 1, .nominal = { BLACK, WHITE, YELLOW, RED },
};

const struct tinyepd_inks tinyepd_spectra_6 = {
	.count = 6, .bits = 4, .paper = 1, .nominal = { BLACK, WHITE, YELLOW, RED, BLUE, GREEN },
};

const struct tinyepd_inks tinyepd_seven_colours = {
	.count = 7, .bits = 4, .paper = 1,
	.nominal = { BLACK, WHITE, GREEN, BLUE, RED, YELLOW, ORANGE },
};

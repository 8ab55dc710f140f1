/* SPDX-License-Identifier: GPL-2.0 */
/* Tables that scripts/make-tables works out. */
#ifndef TINYEPD_TABLES_H
#define TINYEPD_TABLES_H

#include <linux/types.h>

#define TINYEPD_TILE	64
#define TINYEPD_BAYER	16

/* An sRGB value as linear light, 0 to 65535. */
extern const u16 tinyepd_light[256];

/* Each channel's share of the luminance, and for blue 8 more to round their sum over 16. */
extern const u16 tinyepd_red_light[256], tinyepd_green_light[256], tinyepd_blue_light[256];

/* Linear light, 0 to 4095, as an sRGB value. */
extern const u8 tinyepd_grey[4096];

/* The order in which the pixels of a tile turn white as the light rises. */
extern const u8 tinyepd_noise[TINYEPD_TILE * TINYEPD_TILE];
extern const u8 tinyepd_bayer[TINYEPD_BAYER * TINYEPD_BAYER];

#endif

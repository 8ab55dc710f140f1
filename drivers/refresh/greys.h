/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shades, from 0 for black to 3 for white, are two one-bit frames in a row: the high
 * bit of each pixel, and then the low one. @size is that of one of them.
 */
#ifndef TINYEPD_GREYS_H
#define TINYEPD_GREYS_H

#include <linux/types.h>

bool tinyepd_greys_follow(size_t size, const u8 *shown, const u8 *wanted, const u8 *one_bit,
			  u8 *old, u8 *new);
void tinyepd_greys_apply(size_t size, u8 *shown, const u8 *old, const u8 *new);

#endif

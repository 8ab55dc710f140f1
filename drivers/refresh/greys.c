// SPDX-License-Identifier: GPL-2.0
/* Black-and-white partial refreshes on glass that shows greys. Pure code. */
#include "refresh/greys.h"

/**
 * tinyepd_greys_follow() - plan a partial refresh that spares the greys
 * @size: of a frame
 * @shown: the shades on the glass
 * @wanted: the shades of the newest picture
 * @one_bit: the same picture in black and white
 * @old: a frame for the result
 * @new: and another
 *
 * A pixel that has the wrong shade goes to black or white, unless it is there already.
 * It is driven as if from the other of the two. For all the rest, @old and @new agree.
 *
 * Return: whether the glass will still differ from @wanted.
 */
bool tinyepd_greys_follow(size_t size, const u8 *shown, const u8 *wanted, const u8 *one_bit,
			  u8 *old, u8 *new)
{
	u8 left = 0;

	for (size_t i = 0; i < size; i++) {
		u8 high = shown[i], low = shown[size + i], white = one_bit[i];
		u8 wrong = (high ^ wanted[i]) | (low ^ wanted[size + i]);
		u8 driven = wrong & ((high ^ white) | (low ^ white));

		new[i] = (driven & white) | (~driven & high);
		old[i] = new[i] ^ driven;
		left |= wrong & ((white ^ wanted[i]) | (white ^ wanted[size + i]));
	}
	return left;
}

/* That refresh has happened. */
void tinyepd_greys_apply(size_t size, u8 *shown, const u8 *old, const u8 *new)
{
	for (size_t i = 0; i < size; i++) {
		u8 driven = old[i] ^ new[i];

		shown[i] = new[i];
		shown[size + i] = (driven & new[i]) | (~driven & shown[size + i]);
	}
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Tells a picture that only flips between two states, by a checksum of each frame. */
#ifndef TINYEPD_BLINK_H
#define TINYEPD_BLINK_H

#include <linux/types.h>

/**
 * struct tinyepd_blink - the recent frames
 * @newest: the checksum of the newest frame
 * @other: of the last that differed from it
 * @shown: of the one on the glass, or on its way there
 * @turns: how often in a row the first two have swapped quickly
 * @changed_at: when @newest came
 */
struct tinyepd_blink {
	u32 newest, other, shown;
	int turns;
	u64 changed_at;
};

void tinyepd_blink_note(struct tinyepd_blink *blink, u32 checksum, u64 now);
u64 tinyepd_blink_until(const struct tinyepd_blink *blink);

#endif

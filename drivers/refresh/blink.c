// SPDX-License-Identifier: GPL-2.0
/* Notices a cursor, or anything else, that blinks. Pure code. */
#include "refresh/blink.h"

/* Short of a second, so that a clock's colon which is a little early is not taken for one. */
#define SLOWEST_MS	900
#define FEW_TURNS	3

void tinyepd_blink_note(struct tinyepd_blink *blink, u32 checksum, u64 now)
{
	if (checksum == blink->newest)
		return;

	if (checksum != blink->other || now >= blink->changed_at + SLOWEST_MS)
		blink->turns = 0;
	else if (blink->turns < FEW_TURNS)
		blink->turns++;
	blink->other = blink->newest;
	blink->newest = checksum;
	blink->changed_at = now;
}

/* If the glass has one state of a blink, when that will have ended unless it turns again; or 0. */
u64 tinyepd_blink_until(const struct tinyepd_blink *blink)
{
	bool shown = blink->shown == blink->newest || blink->shown == blink->other;

	return shown && blink->turns == FEW_TURNS ? blink->changed_at + SLOWEST_MS : 0;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Waveforms of our own. */
#ifndef TINYEPD_BUILTIN_H
#define TINYEPD_BUILTIN_H

#include "waveform/lut.h"

/**
 * struct tinyepd_pulse - what our waveforms are made from
 * @ms: how long a pixel that changes is driven in a partial refresh
 * @top_up: in the last frame of that, the others are driven towards their colour too
 * @rest: a grounded frame follows
 * @swing_ms: if not 0, the glass is known to go from one colour to the other in this time
 *	and to need little shaking, which makes the flashing waveforms shorter
 * @light_ms: how long white is driven to make it light grey
 * @dark_ms: and dark grey
 */
struct tinyepd_pulse {
	unsigned int ms;
	bool top_up, rest;
	unsigned int swing_ms, light_ms, dark_ms;
};

/* The row of our grey waveform for each shade. */
extern const u8 tinyepd_builtin_shade_rows[TINYEPD_SHADES];

void tinyepd_builtin_partial(struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			     const struct tinyepd_pulse *pulse, unsigned int percent);
void tinyepd_builtin_full(struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			  const struct tinyepd_pulse *pulse, unsigned int percent);
void tinyepd_builtin_greys(struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			   const struct tinyepd_pulse *pulse, unsigned int percent);

#endif

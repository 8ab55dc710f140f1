// SPDX-License-Identifier: GPL-2.0
/* Chooses a waveform, from the user's wishes, what the glass has, and the temperature. */
#include <linux/math.h>

#include "controller.h"
#include "wavefile.h"

/* Our pulses have a fixed length, and below this the ink is too slow for them. */
#define COLD_CELSIUS	10
#define ASSUMED_CELSIUS	22

bool tinyepd_controller_supports(const struct tinyepd_controller *ctl,
				 const struct tinyepd_style *style)
{
	bool builtin = style->partial == TINYEPD_PARTIAL_BUILTIN ||
		       style->full == TINYEPD_FULL_BUILTIN;

	return (!builtin || ctl->full_lut.len) &&
	       (style->partial != TINYEPD_PARTIAL_OTP || ctl->panel.chip->otp_partial) &&
	       (style->full != TINYEPD_FULL_FAST || ctl->panel.fast_celsius);
}

static int celsius_of(const struct tinyepd_controller *ctl)
{
	int millicelsius = ctl->readings.millicelsius;

	return millicelsius == TINYEPD_UNKNOWN ? ASSUMED_CELSIUS :
						 DIV_ROUND_CLOSEST(millicelsius, 1000);
}

/* Returns false if no partial waveform will do. */
static bool choose_partial(const struct tinyepd_controller *ctl, enum tinyepd_partial wish,
			   struct tinyepd_mode *mode)
{
	if (wish == TINYEPD_PARTIAL_AUTO)
		mode->lut = tinyepd_wavefile_find(ctl->file, true, celsius_of(ctl));
	if (mode->lut || wish == TINYEPD_PARTIAL_OTP ||
	    (wish == TINYEPD_PARTIAL_AUTO && ctl->panel.otp_partial))
		return true;
	if (!ctl->partial_lut.len || celsius_of(ctl) < COLD_CELSIUS)
		return false;
	mode->lut = &ctl->partial_lut;
	return true;
}

struct tinyepd_mode tinyepd_choose_mode(const struct tinyepd_controller *ctl,
					const struct tinyepd_style *style, bool partial)
{
	bool automatic = style->full == TINYEPD_FULL_AUTO, cold = celsius_of(ctl) < COLD_CELSIUS;
	bool builtin = automatic ? ctl->panel.otp_unused : style->full == TINYEPD_FULL_BUILTIN;
	/* Glass that has voltages in the table is not relied on for any OTP at all. */
	bool without_otp = builtin && ctl->panel.levels;
	struct tinyepd_mode mode = {};

	mode.partial = partial && choose_partial(ctl, style->partial, &mode);
	if (!mode.partial) {
		if (automatic)
			mode.lut = tinyepd_wavefile_find(ctl->file, false, celsius_of(ctl));
		if (!mode.lut && builtin && (!cold || without_otp))
			mode.lut = cold ? &ctl->cold_lut : &ctl->full_lut;
		mode.fast = style->full == TINYEPD_FULL_FAST && !cold;
		mode.black_border = style->black_border;
	}
	if (mode.lut && without_otp)
		mode.levels = &ctl->panel.levels[mode.partial];
	return mode;
}

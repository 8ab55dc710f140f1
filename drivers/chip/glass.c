// SPDX-License-Identifier: GPL-2.0
/* Finds what is wrong in a panel's descriptor, apart from its size. Pure code. */
#include "chip/glass.h"
#include "waveform/safety.h"

/* Returns NULL, or what does not hold together. */
const char *tinyepd_glass_check(const struct tinyepd_glass *glass)
{
	const struct tinyepd_inks *inks = glass->shape.inks;
	const struct tinyepd_pace *pace = glass->pace;
	const struct tinyepd_chip *chip = glass->chip;

	if (!chip || !inks || !pace)
		return "it lacks a chip, inks or a pace";
	if ((inks->bits != 1 && inks->bits != 2 && inks->bits != 4) ||
	    inks->count > 1 << inks->bits || !inks->paper || inks->paper >= inks->count)
		return "its inks do not fit 1, 2 or 4 bits, with black first and paper among them";
	if (pace->partial_timeout_ms < TINYEPD_LONGEST_PARTIAL_MS ||
	    pace->full_timeout_ms < TINYEPD_LONGEST_FULL_MS)
		return "its timeouts would cut a sound waveform short";
	if (pace->settle_ms > pace->settle_limit_ms)
		return "it settles for longer than its own limit";
	if (tinyepd_has_colour(inks) && !chip->fixed && (!chip->third_ink || inks->count != 3))
		return "its chip cannot drive its inks";
	if ((chip->lut && !tinyepd_has_colour(inks)) != !!glass->pulse.ms)
		return "it needs a pulse if, and only if, it is black and white and takes uploads";
	if ((glass->otp_unused || glass->prefers_levels) && (!chip->lut || !glass->levels))
		return "it does without OTP, but has no LUT or no voltages";
	if ((glass->otp_partial && !chip->otp_partial) ||
	    ((glass->fast_celsius || glass->grey_celsius) && !chip->tunable))
		return "it has an OTP waveform that its chip cannot select";
	return NULL;
}

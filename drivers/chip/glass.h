/* SPDX-License-Identifier: GPL-2.0 */
/* Three layers: a family is code, a chip is data for it, and a glass is data for a chip. */
#ifndef TINYEPD_GLASS_H
#define TINYEPD_GLASS_H

#include "frame/frame.h"
#include "waveform/builtin.h"

/**
 * struct tinyepd_chip - a controller
 * @name: as users know it
 * @family: how to draw on it
 * @readback: how to read from it, or NULL
 * @variant: what the family alone needs to know
 * @lut: how it takes an uploaded waveform, or NULL
 * @sources: the widest glass that it drives
 * @gates: and the tallest
 * @write_hz: its fastest clock
 * @read_hz: the same for @readback
 * @no_op: a command that does nothing, or 0 if there is none
 * @reset_ms: how long to hold reset
 * @start_ms: from supply to reset
 * @otp_partial: its OTP has room for a partial waveform
 * @tunable: it takes a temperature and a VCOM from the host
 * @stands_in: an uploaded LUT runs in place of one that its OTP lacks
 * @third_ink: it can drive glass that has red or yellow as well
 * @fixed: it takes a picture, and no other size, border or sensor than its glass's own
 */
struct tinyepd_chip {
	const char *name;
	const struct tinyepd_family *family;
	const struct tinyepd_readback *readback;
	const void *variant;
	const struct tinyepd_lut_format *lut;
	int sources, gates;
	u32 write_hz, read_hz;
	u8 no_op;
	unsigned int reset_ms, start_ms;
	bool otp_partial, tunable, stands_in, third_ink, fixed;
};

/* ssd16xx_chips.c */
extern const struct tinyepd_chip tinyepd_ssd1675a, tinyepd_ssd1675b, tinyepd_ssd1619a,
				 tinyepd_ssd1677, tinyepd_ssd1680, tinyepd_ssd1681, tinyepd_ssd1683;
/* jd79656.c, uc81xx.c */
extern const struct tinyepd_chip tinyepd_jd79656, tinyepd_uc8176, tinyepd_uc8179;
/* packed.c */
extern const struct tinyepd_chip tinyepd_uc8159, tinyepd_ac073tc1a, tinyepd_e673, tinyepd_jd79661;

/**
 * struct tinyepd_pace - how fast a glass may be driven
 * @partial_timeout_ms: BUSY counts as stuck after this long in a partial refresh
 * @full_timeout_ms: and in a full one
 * @settle_ms: the quiet that shows a writer of the fbdev to have finished
 * @settle_limit_ms: a writer that never does is shown this often,
 * @lull_ms: at a quiet of this length if one comes
 * @whole_ms: the quiet after a frame that is said to be whole, as another often follows
 * @gap_ms: the least time from one refresh's end to the next one's start
 * @interval_s: the default for the same, before a refresh that nobody has asked for
 */
struct tinyepd_pace {
	unsigned int partial_timeout_ms, full_timeout_ms;
	unsigned int settle_ms, settle_limit_ms, lull_ms, whole_ms;
	unsigned int gap_ms, interval_s;
};

/**
 * struct tinyepd_glass - a panel's descriptor
 * @chip: the controller
 * @shape: the width is along the sources, and the height along the gates
 * @width_mm: 0 if unknown
 * @height_mm: 0 if unknown
 * @has_offset: @offset is known; if not, the chip is set to find the first column
 * @offset: the source output that is wired to the first column
 * @bottom_up: its gates run from the picture's last row to its first
 * @pace: its timeouts and pauses
 * @refresh_ms: how long a full refresh usually takes, if that is worth telling
 * @setup: a script of the registers that working drivers set for it, or NULL
 * @fast_setup: one that follows for the OTP's fast and grey waveforms
 * @after_power_on: one for when high voltage has come on
 * @after_power_off: and one for when it has gone off
 * @all_stages: working drivers refresh it with every stage of an SSD's sequence at once
 * @otp_partial: the glass is known to have a partial waveform in OTP
 * @fast_celsius: the unreal temperature at which its OTP has a fast waveform, or 0
 * @grey_celsius: the same for the greys that some batches have
 * @otp_unused: no working driver uses its OTP, so it may be blank
 * @pulse: our waveforms, as long as those of the drivers that work on this glass
 * @levels: the voltages that drivers use without OTP, for full and for partial refreshes
 * @prefers_levels: they send those to this glass whatever its OTP holds, and so do we
 */
struct tinyepd_glass {
	const struct tinyepd_chip *chip;
	struct tinyepd_shape shape;
	u32 width_mm, height_mm;
	bool has_offset;
	u32 offset;
	bool bottom_up;
	const struct tinyepd_pace *pace;
	unsigned int refresh_ms;
	const u8 *setup, *fast_setup, *after_power_on, *after_power_off;
	bool all_stages;
	bool otp_partial;
	u8 fast_celsius, grey_celsius;
	bool otp_unused;
	struct tinyepd_pulse pulse;
	const struct tinyepd_levels *levels;
	bool prefers_levels;
};

const char *tinyepd_glass_check(const struct tinyepd_glass *glass);

#endif

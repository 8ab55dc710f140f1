// SPDX-License-Identifier: GPL-2.0
/* Makes our own waveforms, for any chip that takes an upload. Pure code. */
#include <linux/minmax.h>

#include "waveform/builtin.h"

/* Unless the glass is known to need less, no flash of ours is gentler than this. */
#define LEAST_SWING_MS	500U

#define BLACK	TINYEPD_VSH1
#define WHITE	TINYEPD_VSL

/* A rail for each of a pixel's transitions. VCOM rests throughout. */
static const u8 grounded[TINYEPD_ROW_VCOM];
static const u8 changed[TINYEPD_ROW_VCOM] = { [TINYEPD_ROW_BW] = WHITE, [TINYEPD_ROW_WB] = BLACK };
static const u8 away[TINYEPD_ROW_VCOM] = { WHITE, BLACK, WHITE, BLACK };
static const u8 toward[TINYEPD_ROW_VCOM] = { BLACK, WHITE, BLACK, WHITE };
static const u8 all_black[TINYEPD_ROW_VCOM] = { BLACK, BLACK, BLACK, BLACK };
static const u8 all_white[TINYEPD_ROW_VCOM] = { WHITE, WHITE, WHITE, WHITE };

/* Black and white are on the rows that change, which are all that some chips' borders follow. */
const u8 tinyepd_builtin_shade_rows[TINYEPD_SHADES] = {
	TINYEPD_ROW_WB, TINYEPD_ROW_BB, TINYEPD_ROW_WW, TINYEPD_ROW_BW,
};

static unsigned int builtin_swing_ms(const struct tinyepd_pulse *pulse)
{
	return pulse->swing_ms ?: max(pulse->ms, LEAST_SWING_MS);
}

static unsigned int builtin_frames(const struct tinyepd_lut_target *target, unsigned int ms)
{
	unsigned int frame_us = tinyepd_frame_us(target);
	unsigned int frames = max((1000 * ms + frame_us / 2) / frame_us, 1U);

	return min(frames, target->format->most_frames);
}

/*
 * One pulse, the same each way, so that a round trip leaves no charge. @percent
 * stretches it, here and below, for cold ink.
 */
void tinyepd_builtin_partial(struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			     const struct tinyepd_pulse *pulse, unsigned int percent)
{
	unsigned int frames = builtin_frames(target, pulse->ms * percent / 100) - pulse->top_up;
	const struct tinyepd_lut_format *format = target->format;
	int index = 0;

	*lut = (struct tinyepd_lut) { .len = format->len };
	if (frames)
		format->put_phase(format, lut, index++, changed, frames);
	if (pulse->top_up)
		format->put_phase(format, lut, index++, toward, 1);
	if (pulse->rest)
		format->put_phase(format, lut, index, grounded, 1);
}

/*
 * Every pixel goes to the opposite of its new colour, is shaken to loosen the
 * ink, and comes back. It is driven as long one way as the other.
 */
void tinyepd_builtin_full(struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			  const struct tinyepd_pulse *pulse, unsigned int percent)
{
	unsigned int ms = builtin_swing_ms(pulse) * percent / 100;
	const struct tinyepd_lut_format *format = target->format;
	int index = 0;

	*lut = (struct tinyepd_lut) { .len = format->len };
	format->put_phase(format, lut, index++, away, builtin_frames(target, ms));
	for (int shake = 0; shake < 4; shake++)
		format->put_phase(format, lut, index++, shake % 2 ? away : toward,
				  builtin_frames(target, ms / 2));
	format->put_phase(format, lut, index++, toward, builtin_frames(target, ms));
	format->put_phase(format, lut, index, grounded, 1);
}

/* Drives each shade but white towards @rail for its own @frames. Returns the next index. */
static int builtin_stagger(struct tinyepd_lut *lut, const struct tinyepd_lut_format *format,
			   int index, u8 rail, const unsigned int frames[TINYEPD_SHADES])
{
	u8 rails[TINYEPD_ROW_VCOM] = {};

	for (int shade = 0; shade < TINYEPD_SHADES - 1; shade++) {
		rails[tinyepd_builtin_shade_rows[shade]] = rail;
		format->put_phase(format, lut, index++, rails, frames[shade] - frames[shade + 1]);
	}
	return index;
}

/*
 * Each shade pays in advance for the push that it will get. All are then erased to
 * white together, after a shake, and from that known end each is pushed towards black.
 * The four always differ by a frame at least, whatever lengths are asked for.
 */
void tinyepd_builtin_greys(struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			   const struct tinyepd_pulse *pulse, unsigned int percent)
{
	unsigned int swing = builtin_frames(target, builtin_swing_ms(pulse) * percent / 100);
	unsigned int light = builtin_frames(target, pulse->light_ms * percent / 100);
	unsigned int dark = builtin_frames(target, pulse->dark_ms * percent / 100);
	const struct tinyepd_lut_format *format = target->format;
	unsigned int frames[TINYEPD_SHADES] = { swing };
	int index;

	frames[1] = min(max(dark, light + 1), swing - 1);
	frames[2] = min(light, frames[1] - 1);

	*lut = (struct tinyepd_lut) { .len = format->len };
	index = builtin_stagger(lut, format, 0, WHITE, frames);
	for (int share = pulse->swing_ms ? 1 : 2; share; share--) {
		format->put_phase(format, lut, index++, all_black, swing / share);
		format->put_phase(format, lut, index++, all_white, swing / share);
	}
	index = builtin_stagger(lut, format, index, BLACK, frames);
	format->put_phase(format, lut, index, grounded, 1);
}

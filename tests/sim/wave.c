// SPDX-License-Identifier: GPL-2.0
/* Waveforms as frames of volts: the stand-ins for the OTP's, and what uploaded ones share. */
#include "sim.h"

#define OTP_FRAME_MS		10
#define COLOUR_FRAMES		100
#define GREY_SWING_MS		400
/* Measured on an SSD1683; the only other figure is for the full refresh. */
#define COLOUR_PARTIAL_MS	1400
/* An uploaded waveform that is shorter has no time to draw colour up. */
#define LEAST_COLOUR_US		2000000

#define UP	SIM_FULL_DRIVE
#define DOWN	(-SIM_FULL_DRIVE)

static const s16 away[] = { DOWN, UP, DOWN, UP }, toward[] = { UP, DOWN, UP, DOWN };

/* In percent. A guess with the right shape: 20 s for a full refresh below freezing. */
int sim_sluggishness(int celsius)
{
	if (celsius >= 20)
		return 100;
	if (celsius >= 10)
		return 150;
	return celsius >= 0 ? 300 : 600;
}

void sim_wave_begin(struct sim *s, bool from_host)
{
	struct sim_wave *wave = &s->glass.wave;

	sim_complete_refresh(s);
	wave->frames = 0;
	wave->from_host = from_host;
	wave->faint = !from_host && s->cfg.otp_weak;
	wave->weak_level = false;
	memset(wave->ink, SIM_NO_INK, sizeof(wave->ink));
}

void sim_wave_add(struct sim *s, int frames, u32 frame_us, const s16 decivolts[SIM_ROWS])
{
	struct sim_wave *wave = &s->glass.wave;

	for (; frames > 0 && wave->frames < SIM_MAX_FRAMES; frames--, wave->frames++) {
		wave->frame_us[wave->frames] = frame_us;
		for (int row = 0; row < SIM_ROWS; row++)
			wave->decivolts[row][wave->frames] = decivolts[row];
	}
}

/* Ends at white, and then darkens: a little from black to white, more from white to black. */
static void add_greys(struct sim *s, u32 frame_us)
{
	static const s16 up[] = { UP, UP, UP, UP }, down[] = { DOWN, DOWN, DOWN, DOWN };
	static const s16 writes[][SIM_ROWS] = { { UP, UP, UP }, { UP, 0, UP }, { UP } };
	int third = SIM_QUICK_INK_MS / 3 / OTP_FRAME_MS;

	for (int phase = 0; phase < 4; phase++)
		sim_wave_add(s, GREY_SWING_MS / OTP_FRAME_MS, frame_us, phase % 2 ? down : up);
	sim_wave_add(s, third, frame_us, writes[0]);
	sim_wave_add(s, third, frame_us, writes[1]);
	sim_wave_add(s, 6 * third, frame_us, writes[2]);
}

/*
 * Stand-ins for the makers' secret waveforms. A full one ignores the old plane;
 * a partial one leaves alone every pixel on which the planes agree.
 */
void sim_wave_factory(struct sim *s, enum sim_source source, int temperature)
{
	static const s16 changed[] = { 0, DOWN, UP, 0 };
	u32 frame_us = OTP_FRAME_MS * 10 * sim_sluggishness(temperature);
	int ms = s->cfg.full_ms ? s->cfg.full_ms : s->chip->full_ms;

	sim_wave_begin(s, false);
	if (source == SIM_WAVE_PARTIAL) {
		ms = sim_third_ink(s) ? COLOUR_PARTIAL_MS : s->chip->partial_ms;
		sim_wave_add(s, ms / OTP_FRAME_MS, frame_us, changed);
		return;
	}
	if (source == SIM_WAVE_GREY) {
		add_greys(s, frame_us);
		return;
	}
	if (source == SIM_WAVE_FAST)
		ms = s->chip->fast_ms;
	for (int phase = 0; phase < 4; phase++)
		sim_wave_add(s, ms / OTP_FRAME_MS / 4, frame_us, phase % 2 ? toward : away);
}

/* The OTP's waveform for colour glass. The cold adds a quarter of what it adds to others. */
void sim_wave_colour(struct sim *s, enum sim_source source, int temperature)
{
	const u8 three[SIM_CODES] = { SIM_BLACK, SIM_WHITE, sim_third_ink(s), sim_third_ink(s) };
	int ms = s->cfg.full_ms ? s->cfg.full_ms : s->chip->colour_ms;
	int percent = 100 + (sim_sluggishness(temperature) - 100) / 4;

	if (source == SIM_WAVE_FAST)
		ms = ms * 2 / 3;
	sim_wave_begin(s, false);
	for (int phase = 0; phase < 4; phase++)
		sim_wave_add(s, COLOUR_FRAMES / 4, ms * percent * 10 / COLOUR_FRAMES,
			     phase % 2 ? toward : away);
	memcpy(s->glass.wave.ink, s->chip->code_bits ? s->chip->ink : three, SIM_CODES);
}

/*
 * On three-colour glass, a long uploaded waveform that has the weak level gives each
 * row that it drives the ink of its bits. The last row is the colour's, and the one
 * before it gets the colour only if it is driven alike.
 */
void sim_wave_take_colour(struct sim *s)
{
	const u8 inks[SIM_ROWS] = { SIM_BLACK, SIM_WHITE, sim_third_ink(s), sim_third_ink(s) };
	struct sim_wave *wave = &s->glass.wave;
	u64 us = 0;

	for (int frame = 0; frame < wave->frames; frame++)
		us += wave->frame_us[frame];
	if (!sim_third_ink(s) || !wave->weak_level || us < LEAST_COLOUR_US)
		return;

	for (int row = 0; row < SIM_ROWS; row++) {
		for (int frame = 0; frame < wave->frames; frame++) {
			if (wave->decivolts[row][frame])
				wave->ink[row] = inks[row];
		}
	}
	if (memcmp(wave->decivolts[2], wave->decivolts[3], wave->frames * sizeof(s16)))
		wave->ink[2] = SIM_NO_INK;
}

/*
 * The level that a JD79656's or SSD1683's table gives at a frame, or -1 once it has ended.
 * A group is its count, four phases and a count for each pair. Counts are literal.
 */
int sim_paired_level(const u8 *group, int groups, int frame)
{
	for (int i = 0; i < groups; i++, group += 7) {
		int first = (group[1] & 0x3f) + (group[2] & 0x3f);
		int second = (group[3] & 0x3f) + (group[4] & 0x3f);
		int run = first * group[5] + second * group[6];
		const u8 *pair = group + 1;

		if (frame >= run * group[0]) {
			frame -= run * group[0];
			continue;
		}
		frame %= run;
		if (frame < first * group[5]) {
			frame %= first;
		} else {
			frame = (frame - first * group[5]) % second;
			pair += 2;
		}
		return pair[frame >= (pair[0] & 0x3f)] >> 6;
	}
	return -1;
}

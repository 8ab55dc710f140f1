// SPDX-License-Identifier: GPL-2.0
/* The display stage of an SSD16xx: from RAM and the LUT to the drive of each pixel. */
#include "ssd.h"

#define VCOM_ROW	4
#define LUT_ROWS	5
#define WEAK_LEVEL	3

#define SCAN_BACKWARD	0x01
#define SCAN_INTERLACED	0x02
#define SCAN_ODD_FIRST	0x04

static int gate_count(const struct sim *s)
{
	int count = ssd_y(s, s->reg[0x01]) + 1;

	return count < s->chip->gates ? count : s->chip->gates;
}

/* 23h is 9 V and a step is 0.2 V; with the top bit, 8Eh is 2.4 V and a step 0.1 V. */
static int vsh_decivolts(u8 code)
{
	return code & 0x80 ? 24 + code - 0x8e : 90 + 2 * (code - 0x23);
}

static int level_decivolts(const struct sim *s, int level)
{
	const u8 *codes = s->reg[0x04];

	switch (level) {
	case 1:
		return vsh_decivolts(codes[0]);
	case 2:
		return -50 - (codes[2] - 0x0a) * 5 / 2;
	case 3:
		return vsh_decivolts(codes[1]);
	default:
		return 0;
	}
}

static bool pairs_repeat(const struct sim *s)
{
	return s->chip->lut_groups == 12;
}

/* The code counts in steps of 25 Hz. */
static u32 rate_us(u8 code)
{
	return 40000 / (code & 7 ? code & 7 : 1);
}

static u32 frame_us(const struct sim *s, int group)
{
	int code = s->reg[0x3b][0] & 15, line_us;

	if (pairs_repeat(s) || sim_is(s, SSD_WIDE)) {
		const u8 *rates = s->reg[0x32] + (pairs_repeat(s) ? 144 : 100);

		return rate_us(rates[group / 2] >> (group % 2 ? 0 : 4));
	}

	/* Known for codes 0A to 0C: 58, 68 and 88 us. The rest is extrapolated. */
	line_us = code <= 10 ? 28 + 3 * code : 68 + 20 * (code - 11);
	return (gate_count(s) + (s->reg[0x3a][0] & 0x7f)) * line_us;
}

static void add_phase(struct sim *s, int group, int phase, int frames)
{
	const u8 *levels = s->reg[0x32] + group;
	int groups = s->chip->lut_groups, shift = 6 - 2 * phase;
	int vcom = level_decivolts(s, levels[VCOM_ROW * groups] >> shift & 3);
	s16 decivolts[SIM_ROWS];

	if (!frames)
		return;
	for (int row = 0; row < SIM_ROWS; row++) {
		int level = levels[row * groups] >> shift & 3;

		decivolts[row] = level_decivolts(s, level) - vcom;
		s->glass.wave.weak_level |= level == WEAK_LEVEL;
	}
	sim_wave_add(s, frames, frame_us(s, group), decivolts);
}

/* Repeat counts are extra runs: 0 means once. */
static void unroll_lut(struct sim *s)
{
	int groups = s->chip->lut_groups, size = pairs_repeat(s) ? 7 : 5;

	sim_wave_begin(s, true);
	for (int group = 0; group < groups; group++) {
		const u8 *timing = s->reg[0x32] + LUT_ROWS * groups + size * group;

		for (int run = 0; run <= timing[size - 1]; run++) {
			for (int pair = 0; pair < 2; pair++) {
				const u8 *times = timing + pair * (size / 2);

				for (int i = 0; i <= (pairs_repeat(s) ? times[2] : 0); i++) {
					add_phase(s, group, 2 * pair, times[0]);
					add_phase(s, group, 2 * pair + 1, times[1]);
				}
			}
		}
	}
}

/* The SSD1683 has a table for VCOM, and then one for each row from the last to the first. */
static void unroll_tables(struct sim *s)
{
	int groups = s->chip->lut_groups, size = 7 * groups;
	const u8 *lut = s->reg[0x32];

	sim_wave_begin(s, true);
	for (int frame = 0; frame < SIM_MAX_FRAMES; frame++) {
		int vcom = sim_paired_level(lut, groups, frame);
		bool running = vcom >= 0;
		s16 decivolts[SIM_ROWS];

		for (int row = 0; row < SIM_ROWS; row++) {
			int level = sim_paired_level(lut + (SIM_ROWS - row) * size, groups, frame);

			running |= level >= 0;
			decivolts[row] = level_decivolts(s, level) - level_decivolts(s, vcom);
			s->glass.wave.weak_level |= level == WEAK_LEVEL;
		}
		if (!running)
			break;
		sim_wave_add(s, 1, rate_us(lut[224]), decivolts);
	}
}

/* The scan bits TB, SM and GD, as far as they differ from the wiring of the gates. */
static u8 scan_bits(const struct sim *s)
{
	u8 scan = s->reg[0x01][2];

	if (!sim_is(s, SSD_WIDE))
		return scan;
	if (s->cfg.gates == SIM_GATES_ANY)
		return 0;
	return (scan & ~SCAN_BACKWARD) ^ (s->cfg.gates == SIM_GATES_PLAIN ? 0 : SCAN_INTERLACED);
}

/* The gate that the RAM row @y drives. */
static int gate_of(const struct sim *s, int y)
{
	int count = gate_count(s), half = (count + 1) / 2;
	u8 scan = scan_bits(s);

	if (scan & SCAN_BACKWARD)
		y = count - 1 - y;
	if (scan & SCAN_INTERLACED)
		y = y < half ? 2 * y : 2 * (y - half) + 1;
	return scan & SCAN_ODD_FIRST ? y ^ 1 : y;
}

/* A plane can be taken as zeros, and inverted. */
static bool plane_bit(u8 option, bool bit)
{
	return (bit && !(option & 4)) != !!(option & 8);
}

/* The row for a pair of bits in RAM. Red, on glass that has none, is taken to come out black. */
static int row_of(const struct sim *s, int bits)
{
	bool otp_full = s->loaded == SIM_WAVE_FULL || s->loaded == SIM_WAVE_FAST;
	bool old = plane_bit(s->reg[0x21][0] >> 4, bits & 2);

	if (old && otp_full && s->cfg.old_plane_red)
		return 2;
	return 2 * old + plane_bit(s->reg[0x21][0], bits & 1);
}

static void choose_rows(struct sim *s)
{
	int width = s->cfg.width, height = s->cfg.height, first = s->cfg.first_source;
	const u8 rows[SIM_ROWS] = { row_of(s, 0), row_of(s, 1), row_of(s, 2), row_of(s, 3) };
	u8 border = s->reg[0x3c][0];

	if (s->cfg.chip == SIM_SSD1680 && (s->reg[0x21][1] & 0x80))
		first = 0;

	memset(s->glass.row, SIM_UNDRIVEN, width * height + 1);
	for (int y = 0; y < gate_count(s); y++) {
		const u8 *old = sim_ram(s, SIM_OLD, y), *new = sim_ram(s, SIM_NEW, y);
		int gate = gate_of(s, y);
		u8 *out;

		if (gate >= height)
			continue;
		out = s->glass.row + gate * width;
		for (int x = first; x < first + width; x++)
			*out++ = rows[2 * sim_bit(old, x) + sim_bit(new, x)];
	}

	/* A fixed level moves the border as the transition of the same sign does. */
	if (border >> 6 == 0)
		s->glass.row[width * height] = border & 3;
	else if (border >> 6 == 1 && (border & 0x30))
		s->glass.row[width * height] = border & 0x10 ? 2 : 1;
}

static void make_wave(struct sim *s)
{
	if (s->loaded == SIM_WAVE_HOST) {
		if (s->cfg.chip == SIM_SSD1683)
			unroll_tables(s);
		else
			unroll_lut(s);
		sim_wave_take_colour(s);
	} else if (s->loaded == SIM_WAVE_NONE) {
		sim_wave_begin(s, false);
	} else if (sim_third_ink(s) && s->loaded != SIM_WAVE_PARTIAL) {
		sim_wave_colour(s, s->loaded, s->loaded_temperature);
	} else {
		sim_wave_factory(s, s->loaded, s->loaded_temperature);
	}
}

void ssd_display(struct sim *s, bool mode2)
{
	if (ssd_y(s, s->reg[0x01]) >= s->chip->gates)
		sim_rule(s, "more gates than the chip has");
	if (sim_is(s, SSD_WIDE) && (s->reg[0x01][2] & SCAN_BACKWARD))
		sim_rule(s, "backward scan, which this chip lacks");

	make_wave(s);
	choose_rows(s);
	sim_set_habit(s, mode2 ? s->cfg.planes : SIM_PLANES_NONE);
	s->stats.vcom = s->reg[0x2c][0] * -25;
	s->stats.wave_temperature = s->loaded_temperature;
	sim_glass_start(s, s->loaded);
}

// SPDX-License-Identifier: GPL-2.0
/* The display stage of a UC or packed-colour chip: from RAM and LUTs to each pixel's drive. */
#include "uc.h"

#define WEAK_LEVEL	3
#define FACTORY_VCOM_MV	(-1500)
/* The UC8179's measured refreshes take this much longer than their uploaded frames. */
#define UC8179_LEAD_IN	(130 * SIM_MS)

#define POLARITY_WHITE	1	/* a set bit is white */
#define POLARITY_HIGH	2	/* a clear bit is colour; in mono mode, no old plane */
#define UC8179_COPY	0x08
#define UC8179_FLOAT	0x80

/* In three-colour mode the rows are black, white, and twice the colour. */
#define COLOUR_ROW	3

static bool is_uc8179(const struct sim *s)
{
	return s->cfg.chip == SIM_UC8179;
}

static bool is_mono(const struct sim *s)
{
	return !s->chip->code_bits && (s->reg[0x00][0] & PSR_MONO);
}

static int polarity(const struct sim *s)
{
	return s->reg[0x50][0] >> (is_uc8179(s) ? 0 : 4) & 3;
}

static u32 frame_us(const struct sim *s)
{
	static const u8 hertz[] = {
		5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150, 200
	};
	int code = s->reg[0x30][0], m = code >> 3 & 7, n = code & 7;

	if (is_uc8179(s))
		return 1000000 / hertz[code & 15];
	/* 200 Hz times M / 7 / N. */
	return m && n ? 35000 * n / m : 20000;
}

/*
 * The level that a table gives at a frame, or -1 once it has ended. A group is four
 * levels in a byte, four lengths and a literal count.
 */
static int level_at(const u8 *group, int groups, int frame)
{
	for (int i = 0; i < groups; i++, group += 6) {
		int run = group[1] + group[2] + group[3] + group[4], phase = 0;

		if (frame >= run * group[5]) {
			frame -= run * group[5];
			continue;
		}
		for (frame %= run; frame >= group[1 + phase]; phase++)
			frame -= group[1 + phase];
		return group[0] >> (6 - 2 * phase) & 3;
	}
	return -1;
}

static int level_decivolts(const struct sim *s, int level)
{
	if (level <= 0)
		return 0;
	return (24 + 2 * (s->reg[0x01][1 + level] & 0x3f)) * (level == 2 ? -1 : 1);
}

static void unroll_luts(struct sim *s)
{
	static const u8 mono[SIM_ROWS] = { 0x24, 0x22, 0x23, 0x21 };
	static const u8 colour[SIM_ROWS] = { 0x24, 0x23, 0x22, 0x22 };
	int groups = is_uc8179(s) && !is_mono(s) ? 10 : s->chip->lut_groups;
	const u8 *tables = is_mono(s) ? mono : colour;

	sim_wave_begin(s, true);
	for (int frame = 0; frame < SIM_MAX_FRAMES; frame++) {
		int vcom = level_at(s->reg[0x20], groups, frame);
		bool running = vcom >= 0;
		s16 decivolts[SIM_ROWS];

		for (int row = 0; row < SIM_ROWS; row++) {
			int level = level_at(s->reg[tables[row]], groups, frame);

			running |= level >= 0;
			decivolts[row] = level_decivolts(s, level) -
					 level_decivolts(s, vcom == WEAK_LEVEL ? 0 : vcom);
			s->glass.wave.weak_level |= level == WEAK_LEVEL;
		}
		if (!running)
			break;
		sim_wave_add(s, 1, frame_us(s), decivolts);
	}
	if (!is_mono(s))
		sim_wave_take_colour(s);
	if (is_uc8179(s))
		sim_busy_for(s, UC8179_LEAD_IN);
}

/* Makers hide their other waveforms at temperatures from 90 C up: 5A, 5F and 6E. */
static enum sim_source sought(const struct sim *s, int celsius)
{
	if (celsius < 90 || s->chip->code_bits)
		return SIM_WAVE_FULL;
	if (celsius < 95 || !is_mono(s))
		return SIM_WAVE_FAST;
	return celsius < 100 ? SIM_WAVE_GREY : SIM_WAVE_PARTIAL;
}

static enum sim_source load_otp(struct sim *s, int celsius)
{
	static const int needs[] = {
		[SIM_WAVE_FULL] = SIM_OTP_FULL, [SIM_WAVE_PARTIAL] = SIM_OTP_PARTIAL,
		[SIM_WAVE_FAST] = SIM_OTP_FAST, [SIM_WAVE_GREY] = SIM_OTP_GREY,
	};
	bool missed = s->cfg.otp < needs[s->sought];
	enum sim_source source = missed ? SIM_WAVE_FULL : s->sought;

	if (s->cfg.otp == SIM_OTP_BLANK || (missed && s->cfg.otp_miss == SIM_MISS_NOTHING)) {
		sim_wave_begin(s, false);
		return SIM_WAVE_NONE;
	}
	if (s->chip->code_bits || (sim_third_ink(s) && !is_mono(s)))
		sim_wave_colour(s, source, celsius);
	else
		sim_wave_factory(s, source, celsius);
	s->glass.wave.faint |= missed && s->cfg.otp_miss == SIM_MISS_FAINT;
	return source;
}

/* Colour, on glass that has none, is taken to come out black. */
static int colour_row(const struct sim *s)
{
	return sim_third_ink(s) || (s->reg[0x00][0] & PSR_REGISTER_LUT) ? COLOUR_ROW : 0;
}

/* The row for a pixel's bits in planes 10 and 13. */
static int row_of(const struct sim *s, bool first, bool second)
{
	bool white = polarity(s) & POLARITY_WHITE, high = polarity(s) & POLARITY_HIGH;

	if (!is_mono(s)) {
		if (s->cfg.colour_bit == SIM_COLOUR_INVERTED)
			second = !second;
		return second != high ? colour_row(s) : first == white;
	}
	if (high)
		return second == white ? 1 : 2;
	return 2 * (first == white) + (second == white);
}

/* The UC8179's table for the border alone is not run. */
static int border_row(const struct sim *s)
{
	u8 cdi = s->reg[0x50][0];
	int choice = cdi >> (is_uc8179(s) ? 4 : 6) & 3;

	if (s->chip->code_bits)
		return cdi >> 5 < 7 && s->chip->ink[cdi >> 5] ? cdi >> 5 : SIM_UNDRIVEN;
	if (!(polarity(s) & POLARITY_WHITE))
		choice = 3 - choice;
	if (choice == 3 || (is_uc8179(s) && (cdi & UC8179_FLOAT)))
		return SIM_UNDRIVEN;
	if (!is_mono(s))
		return choice == 2 ? colour_row(s) : choice;
	if (choice)
		return 3 - choice;
	return is_uc8179(s) ? 0 : SIM_UNDRIVEN;
}

/* A line of RAM from @x to before @end, and where the rows for it go. */
struct span {
	int y, x, end;
	u8 *out;
	int step;
};

static void take_planes(const struct sim *s, struct span span)
{
	const u8 rows[] = { row_of(s, 0, 0), row_of(s, 0, 1), row_of(s, 1, 0), row_of(s, 1, 1) };
	const u8 *first = sim_ram(s, SIM_OLD, span.y), *second = sim_ram(s, SIM_NEW, span.y);

	for (int x = span.x; x < span.end; x++)
		span.out[(x - span.x) * span.step] =
			rows[2 * sim_bit(first, x) + sim_bit(second, x)];
}

/* Returns a bit for each code that it met. */
static u32 take_codes(const struct sim *s, struct span span)
{
	const u8 *line = sim_ram(s, SIM_OLD, span.y);
	unsigned int bits = s->chip->code_bits;
	u32 met = 0;

	for (int x = span.x; x < span.end; x++) {
		u8 code = (u8)(line[x * bits / 8] << x * bits % 8) >> (8 - bits);

		span.out[(x - span.x) * span.step] = code;
		met |= BIT(code);
	}
	return met;
}

static void check_codes(struct sim *s, u32 met)
{
	for (int code = 0; code < SIM_CODES; code++) {
		if ((met & BIT(code)) && !s->chip->ink[code]) {
			sim_rule(s, "pixel code %d, which has no ink", code);
			return;
		}
	}
}

static void choose_rows(struct sim *s)
{
	struct sim_area screen = uc_screen(s), area = uc_area(s);
	bool up = s->reg[0x00][0] & PSR_SCAN_UP, right = s->reg[0x00][0] & PSR_SHIFT_RIGHT;
	bool shifted = s->length[0x65] == 4;
	/* The column and the line of the glass at which the screen begins. */
	int left = (shifted ? uc_pair(s->reg[0x65]) & ~7 : 0) - s->cfg.first_source;
	int top = shifted ? uc_pair(s->reg[0x65] + 2) : 0, width = s->cfg.width;
	/* RAM's x is in column origin + step * x, and on the glass from first to before end. */
	int origin = right ? left : left + screen.right - 1, step = right ? 1 : -1;
	int first = right ? -origin : origin - width + 1, end = first + width;
	struct span span = {
		.x = first > area.left ? first : area.left,
		.end = end < area.right ? end : area.right,
		.step = step,
	};
	u32 met = 0;

	memset(s->glass.row, SIM_UNDRIVEN, sim_pixels(s));
	s->glass.row[sim_pixels(s)] = border_row(s);
	for (span.y = area.top; span.y < area.bottom && span.x < span.end; span.y++) {
		int line = top + (up ? span.y : screen.bottom - 1 - span.y);

		if (line >= s->cfg.height)
			continue;
		span.out = s->glass.row + line * width + origin + step * span.x;
		if (s->chip->code_bits)
			met |= take_codes(s, span);
		else
			take_planes(s, span);
	}
	check_codes(s, met);
}

static enum sim_planes habit(const struct sim *s)
{
	if (!is_mono(s))
		return SIM_PLANES_NONE;
	return is_uc8179(s) && (s->reg[0x50][0] & UC8179_COPY) ? SIM_PLANES_COPY : s->cfg.planes;
}

void uc_display(struct sim *s)
{
	bool uploaded = !s->chip->code_bits && (s->reg[0x00][0] & PSR_REGISTER_LUT);
	enum sim_source source = SIM_WAVE_HOST;
	int celsius = uc_temperature(s);

	s->sought = uploaded ? SIM_WAVE_HOST : sought(s, celsius);
	if (uploaded)
		unroll_luts(s);
	else
		source = load_otp(s, celsius);

	choose_rows(s);
	s->habit = (struct sim_habit) { habit(s), uc_area(s) };
	s->stats.vcom = uploaded ? -100 - 50 * (s->reg[0x82][0] & 0x7f) : FACTORY_VCOM_MV;
	s->stats.wave_temperature = celsius;
	sim_glass_start(s, source);
}

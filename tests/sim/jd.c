// SPDX-License-Identifier: GPL-2.0
/* The Jadard JD79656. The LUT layout is that of its sibling, the JD79653A. */
#include "sim.h"

#define JD	BIT(SIM_JD79656)

static const struct sim_command commands[] = {
	{ 0x00, 1, 2, JD },			/* panel setting; working drivers send one byte */
	{ 0x01, 5, 5, JD },			/* voltages */
	{ 0x02, 0, 0, JD },			/* power off */
	{ 0x03, 1, 1, JD },			/* power-off timing */
	{ 0x04, 0, 0, JD },			/* power on */
	{ 0x05, 0, 0, JD },			/* power on for measuring */
	{ 0x06, 3, 5, JD },			/* soft start */
	{ 0x07, 1, 1, JD },			/* deep sleep */
	{ 0x10, 0, 4000, JD },			/* old plane */
	{ 0x11, 0, 0, JD, SIM_READS },		/* data stop */
	{ 0x12, 0, 0, JD },			/* refresh */
	{ 0x13, 0, 4000, JD },			/* new plane */
	{ 0x17, 1, 1, JD },			/* automatic sequence */
	{ 0x20, 42, 56, JD },			/* LUTs: VCOM */
	{ 0x21, 42, 42, JD },			/* white stays */
	{ 0x22, 42, 56, JD },			/* black to white */
	{ 0x23, 42, 56, JD },			/* white to black */
	{ 0x24, 42, 56, JD },			/* black stays */
	{ 0x30, 1, 1, JD },			/* frame rate */
	{ 0x40, 0, 0, JD, SIM_READS },		/* temperature */
	{ 0x41, 1, 1, JD },			/* sensor choice */
	{ 0x42, 3, 3, JD },			/* command to the external sensor */
	{ 0x43, 0, 0, JD, SIM_READS },
	{ 0x50, 1, 1, JD },			/* border and data mode */
	{ 0x51, 0, 0, JD, SIM_READS },		/* voltage flags */
	{ 0x60, 1, 1, JD },			/* gate and source timing */
	{ 0x61, 2, 3, JD },			/* resolution; Heltec sends two bytes */
	{ 0x65, 3, 3, JD },			/* first source and gate */
	{ 0x82, 1, 1, JD },			/* VCOM */
	{ 0x90, 5, 7, JD },			/* window, with 8-bit or 16-bit rows */
	{ 0x91, 0, 0, JD },			/* enter the window */
	{ 0x92, 0, 0, JD },			/* leave it */
	{ 0xa0, 0, 0, JD, SIM_PROGRAMS },
	{ 0xa1, 0, 0, JD, SIM_PROGRAMS },
	{ 0xe0, 1, 1, JD },			/* force the temperature */
	{ 0xe3, 1, 1, JD },			/* power saving */
	{ 0xe5, 1, 1, JD },			/* forced temperature */
	/* Undocumented, but in Heltec's driver. */
	{ 0x4d, 0, SIM_ANY, JD }, { 0xa8, 0, SIM_ANY, JD }, { 0xa9, 0, SIM_ANY, JD },
	{ 0xaa, 0, SIM_ANY, JD }, { 0xb3, 0, SIM_ANY, JD }, { 0xb4, 0, SIM_ANY, JD },
	{ 0xf3, 0, SIM_ANY, JD }, { 0xf8, 0, SIM_ANY, JD },
};

#define PSR_REGISTER_LUT	0x20
#define PSR_MONO		0x10
#define PSR_SCAN_UP		0x08
#define PSR_SHIFT_RIGHT		0x04
#define PSR_BOOSTER		0x02
#define PSR_NO_RESET		0x01

static void defaults(struct sim *s)
{
	memset(s->reg, 0, sizeof(s->reg));
	memset(s->length, 0, sizeof(s->length));
	/* Heltec draws without setting the mode or the size, so the MTP must preset them. */
	s->reg[0x00][0] = s->cfg.literal_sheet ? 0x0f : 0xdf;
	memcpy(s->reg[0x01], "\x03\x00\x3f\x3f\x0d", 5);
	s->reg[0x50][0] = 0xd7;
	s->windowed = false;
	s->sensing = false;
}

static int columns(const struct sim *s)
{
	int bytes = s->length[0x61] ? s->reg[0x61][0] / 8 : 4 * ((s->reg[0x00][0] >> 6) + 1);

	return bytes >= 1 && bytes <= 16 ? bytes : 16;
}

static void write_plane(struct sim *s, int plane, u8 byte)
{
	const u8 *window = s->reg[0x90];
	int x = 0, y = 0, width = columns(s);

	if (s->windowed && window[1] >= window[0]) {
		x = window[0] / 8;
		width = window[1] / 8 - x + 1;
		y = s->length[0x90] > 5 ? window[3] : window[2];
	}
	x += s->count % width;
	y += s->count / width;
	if (x < s->chip->sources / 8 && y < s->chip->gates)
		sim_ram(s, plane, y)[x] = byte;
}

static int temperature(const struct sim *s)
{
	if (s->reg[0xe0][0] & 2)
		return (signed char)s->reg[0xe5][0];
	if ((s->reg[0x41][0] & 0x80) && s->cfg.external_temperature != SIM_NO_SENSOR)
		return s->cfg.external_temperature;
	return s->cfg.temperature;
}

static int level_decivolts(const struct sim *s, int level)
{
	if (level <= 0)
		return 0;
	return (24 + 2 * (s->reg[0x01][1 + level] & 0x3f)) * (level == 2 ? -1 : 1);
}

static void unroll_luts(struct sim *s)
{
	static const u8 tables[SIM_ROWS] = { 0x24, 0x22, 0x23, 0x21 };
	u32 frame_us = s->reg[0x30][0] == 0x13 ? 10000 : 20000;
	int groups = s->chip->lut_groups;

	sim_wave_begin(s, true);
	for (int frame = 0; frame < SIM_MAX_FRAMES; frame++) {
		int vcom = sim_paired_level(s->reg[0x20], groups, frame);
		bool running = vcom >= 0;
		s16 decivolts[SIM_ROWS];

		for (int row = 0; row < SIM_ROWS; row++) {
			int level = sim_paired_level(s->reg[tables[row]], groups, frame);

			running |= level >= 0;
			decivolts[row] = level_decivolts(s, level) -
					 level_decivolts(s, vcom == 3 ? 0 : vcom);
		}
		if (!running)
			break;
		sim_wave_add(s, 1, frame_us, decivolts);
	}
}

static int row_of(const struct sim *s, int x, int y)
{
	u8 cdi = s->reg[0x50][0];
	bool one_is_white = cdi & 0x10;
	bool old = sim_bit(sim_ram(s, SIM_OLD, y), x) == one_is_white;
	bool new = sim_bit(sim_ram(s, SIM_NEW, y), x) == one_is_white;

	/* In three-colour mode the first plane is the black and white one. */
	if (!(s->reg[0x00][0] & PSR_MONO))
		return old ? 1 : 2;
	if (cdi & 0x20)
		return new ? 1 : 2;
	return 2 * old + new;
}

static void choose_rows(struct sim *s)
{
	int width = s->cfg.width, height = s->cfg.height, sources = 8 * columns(s);
	u8 psr = s->reg[0x00][0], cdi = s->reg[0x50][0];
	int border = cdi >> 6;

	memset(s->glass.row, SIM_UNDRIVEN, width * height + 1);
	for (int y = 0; y < height; y++) {
		int ram_y = psr & PSR_SCAN_UP ? y : s->chip->gates - 1 - y;

		for (int x = 0; x < width && s->cfg.first_source + x < sources; x++) {
			int source = s->cfg.first_source + x;
			int ram_x = psr & PSR_SHIFT_RIGHT ? source : sources - 1 - source;

			s->glass.row[y * width + x] = row_of(s, ram_x, ram_y);
		}
	}
	if (border == 1 || border == 2)
		s->glass.row[width * height] = cdi & 0x10 ? 3 - border : border;
}

static void display(struct sim *s)
{
	int celsius = temperature(s);
	enum sim_source source = celsius >= 90 ? SIM_WAVE_FAST : SIM_WAVE_FULL;

	if (!s->high_voltage) {
		sim_rule(s, "refresh without high voltage");
		return;
	}

	if (s->reg[0x00][0] & PSR_REGISTER_LUT) {
		source = SIM_WAVE_HOST;
		unroll_luts(s);
	} else if (s->cfg.otp < (source == SIM_WAVE_FAST ? SIM_OTP_FAST : SIM_OTP_FULL)) {
		source = SIM_WAVE_NONE;
		sim_wave_begin(s, false);
	} else {
		sim_wave_factory(s, source, celsius);
	}
	choose_rows(s);
	sim_set_habit(s, s->cfg.planes);
	s->refreshed = true;
	s->sought = source;
	s->stats.wave_temperature = celsius;
	sim_glass_start(s, source);
}

static void power(struct sim *s, bool on)
{
	int ramp_ms = on ? s->chip->on_ms : s->chip->off_ms;

	sim_busy_for(s, (on == s->high_voltage ? s->chip->again_ms : ramp_ms) * SIM_MS);
	s->high_voltage = on && (s->reg[0x00][0] & PSR_BOOSTER);
	s->sensing = on;
	s->refreshed = false;
	s->stats.ramps += on;
}

static bool needs_power(const struct sim *s)
{
	/* The datasheet says so of 50h too, which working drivers send first. */
	if (s->code == 0x50)
		return s->cfg.literal_sheet;
	return (s->code >= 0x41 && s->code <= 0x43) || s->code == 0x51;
}

static void command(struct sim *s)
{
	switch (s->code) {
	case 0x02:
	case 0x04:
		power(s, s->code == 0x04);
		break;
	case 0x05:
		s->sensing = true;
		sim_busy_for(s, 5 * SIM_MS);
		break;
	case 0x11:
		if (s->high_voltage)
			display(s);
		break;
	case 0x12:
		display(s);
		break;
	case 0x40:
		sim_busy_for(s, s->cfg.sensor_ms * SIM_MS);
		break;
	case 0x91:
	case 0x92:
		s->windowed = s->code == 0x91;
		break;
	}
}

static void data(struct sim *s, u8 byte)
{
	if (s->code == 0x10 || s->code == 0x13) {
		write_plane(s, s->code == 0x13 ? SIM_NEW : SIM_OLD, byte);
		return;
	}
	if (s->count >= s->command->most || s->count >= SIM_MAX_PARAMS)
		return;
	if (needs_power(s) && !s->sensing)
		return;
	s->reg[s->code][s->count] = byte;
	s->length[s->code] = s->count + 1;
	if (s->count)
		return;

	if (s->code == 0x00 && (~byte & (PSR_BOOSTER | PSR_NO_RESET))) {
		s->high_voltage = false;
		if (!(byte & PSR_NO_RESET))
			defaults(s);
	} else if (s->code == 0x07 && byte == 0xa5) {
		sim_sleep(s, false);
	} else if (s->code == 0x17 && (byte == 0xa5 || byte == 0xa7)) {
		power(s, true);
		display(s);
		power(s, false);
		if (byte == 0xa7)
			sim_sleep(s, false);
	}
}

static bool rails_read_good(const struct sim *s)
{
	return s->high_voltage && !s->cfg.weak_booster && !(s->refreshed && s->cfg.flags_drop);
}

static u8 read_byte(struct sim *s)
{
	if (s->code == 0x11)
		return 0x80;
	if (!s->sensing) {
		if (!s->read_count)
			sim_rule(s, "command %02x without power on", s->code);
		return 0;
	}
	if (s->code == 0x51)
		return (rails_read_good(s) ? 0xf0 : 0) | (s->cfg.supply_mv >= 2500);
	return s->read_count ? 0 : temperature(s);
}

const struct sim_family sim_jd = {
	.commands = commands,
	.num_commands = ARRAY_SIZE(commands),
	.busy_level = false,
	.write_hz = 10000000,
	.read_hz = 6666666,
	.defaults = defaults,
	.command = command,
	.data = data,
	.read = read_byte,
};

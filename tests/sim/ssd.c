// SPDX-License-Identifier: GPL-2.0
/* The Solomon SSD16xx family: registers, RAM and the update sequence. */
#include "ssd.h"

#define OLDEST	(BIT(SIM_SSD1675A) | BIT(SIM_SSD1619A))
#define OLDER	(OLDEST | BIT(SIM_SSD1675B))
#define LUT153	(BIT(SIM_SSD1680) | BIT(SIM_SSD1681))
#define NEWER	(LUT153 | BIT(SIM_SSD1683))
#define ALL	(OLDER | NEWER | SSD_WIDE)

/* The first entry that has the code and the chip counts. */
static const struct sim_command commands[] = {
	{ 0x01, 3, 3, ALL },			/* gate count and scan order */
	{ 0x03, 1, 1, ALL },			/* gate voltage */
	{ 0x04, 3, 3, ALL },			/* source voltages */
	{ 0x08, 0, 0, ALL, SIM_PROGRAMS },	/* program the initial code */
	{ 0x09, 4, 4, NEWER | SSD_WIDE },		/* initial code */
	{ 0x0a, 0, 0, NEWER | SSD_WIDE, SIM_READS },
	{ 0x0c, 5, 5, SSD_WIDE },		/* soft start */
	{ 0x0c, 4, 4, ALL },
	{ 0x10, 1, 1, ALL },			/* deep sleep */
	{ 0x11, 1, 1, ALL },			/* data entry mode */
	{ 0x12, 0, 0, ALL },			/* software reset */
	{ 0x14, 0, 0, OLDER },			/* high voltage detection */
	{ 0x14, 1, 1, NEWER },
	{ 0x14, 0, 1, SSD_WIDE },
	{ 0x15, 1, 1, ALL },			/* supply detection */
	{ 0x18, 1, 1, ALL },			/* sensor choice */
	{ 0x1a, 1, 1, BIT(SIM_SSD1683) },	/* temperature */
	{ 0x1a, 1, 2, LUT153 | SSD_WIDE },	/* GxEPD2 sends whole degrees only */
	{ 0x1a, 2, 2, ALL },
	{ 0x1b, 0, 0, ALL, SIM_READS },
	{ 0x1c, 3, 3, ALL },			/* command to the external sensor */
	{ 0x20, 0, 0, ALL },			/* run the update sequence */
	{ 0x21, 1, 1, OLDER },			/* RAM options */
	{ 0x21, 2, 2, NEWER },
	{ 0x21, 1, 2, SSD_WIDE },
	{ 0x22, 1, 1, ALL },			/* update sequence */
	{ 0x24, 0, SIM_ANY, ALL },		/* new plane */
	{ 0x26, 0, SIM_ANY, ALL },		/* old plane */
	{ 0x27, 0, 0, ALL, SIM_READS },
	{ 0x28, 0, 0, ALL },			/* sense VCOM */
	{ 0x29, 1, 1, ALL },
	{ 0x2a, 0, 0, ALL, SIM_PROGRAMS },	/* program VCOM */
	{ 0x2b, 2, 2, OLDER },			/* AC VCOM */
	{ 0x2c, 1, 1, ALL },			/* VCOM */
	{ 0x2d, 0, 0, ALL, SIM_READS },		/* display options */
	{ 0x2e, 0, 0, ALL, SIM_READS },		/* user ID */
	{ 0x2f, 0, 0, ALL, SIM_READS },		/* status */
	{ 0x30, 0, 0, ALL, SIM_PROGRAMS },	/* program the waveforms */
	{ 0x32, 70, 70, OLDEST },		/* LUT */
	{ 0x32, 100, 100, BIT(SIM_SSD1675B) },
	{ 0x32, 105, 105, SSD_WIDE },
	{ 0x32, 153, 153, LUT153 },
	{ 0x32, 227, 227, BIT(SIM_SSD1683) },
	{ 0x36, 0, 0, ALL, SIM_PROGRAMS },	/* program the options and the user ID */
	{ 0x37, 7, 7, OLDEST },			/* display options */
	{ 0x37, 10, 10, ALL },
	{ 0x38, 10, 10, ALL },			/* user ID */
	{ 0x39, 1, 1, ALL, SIM_PROGRAMS },	/* programming mode */
	{ 0x3a, 1, 1, OLDER },			/* dummy lines */
	{ 0x3b, 1, 1, OLDER },			/* line time */
	{ 0x3c, 1, 1, ALL },			/* border */
	{ 0x3f, 1, 1, NEWER },			/* LUT end option */
	{ 0x41, 1, 1, ALL },			/* plane to read */
	{ 0x44, 4, 4, SSD_WIDE },		/* X window */
	{ 0x44, 2, 2, ALL },
	{ 0x45, 4, 4, ALL },			/* Y window */
	{ 0x46, 1, 1, ALL },			/* pattern to the old plane */
	{ 0x47, 1, 1, ALL },			/* pattern to the new plane */
	{ 0x4e, 2, 2, SSD_WIDE },		/* X counter */
	{ 0x4e, 1, 1, ALL },
	{ 0x4f, 2, 2, ALL },			/* Y counter */
	{ 0x74, 1, 1, OLDER },			/* analog block */
	{ 0x7e, 1, 1, OLDER },			/* digital block */
	{ 0x7f, 0, 0, ALL },			/* no operation */
};

#define STATUS_HV_NOT_READY	0x20
#define STATUS_SUPPLY_LOW	0x10
#define STATUS_CHIP_ID		0x01

/* The model's own OTP contents. */
#define FACTORY_VCOM		0x3c
static const u8 user_id[10] = { 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5a };
static const u8 waveform_version[4] = { 0x12, 0x34, 0x56, 0x78 };

static void put_pair(u8 *at, int value)
{
	at[0] = value;
	at[1] = value >> 8;
}

/* The byte of a line that the @index-th X address in @bytes stands for. */
static int x_at(const struct sim *s, const u8 *bytes, int index)
{
	if (sim_is(s, SSD_WIDE))
		return ssd_y(s, bytes + 2 * index) / 8;
	return bytes[index] & 0x3f;
}

static void factory_voltages(struct sim *s)
{
	s->reg[0x03][0] = sim_is(s, OLDER) ? 0x15 : 0x00;
	memcpy(s->reg[0x04], "\x41\xa8\x32", 3);
	s->reg[0x2c][0] = s->cfg.otp == SIM_OTP_BLANK ? 0 : FACTORY_VCOM;
	s->reg[0x3a][0] = 0x2c;
	s->reg[0x3b][0] = 0x0a;
	s->reg[0x3f][0] = 0x22;
}

static void defaults(struct sim *s)
{
	memset(s->reg, 0, sizeof(s->reg));
	factory_voltages(s);
	put_pair(s->reg[0x01], s->chip->gates - 1);
	s->reg[0x11][0] = 0x03;
	s->reg[0x15][0] = 0x04;
	s->reg[0x18][0] = 0x48;
	memcpy(s->reg[0x1a], "\x7f\xf0", 2);
	/* The datasheets say FF, but Inky's driver leaves it alone and gets a full refresh. */
	s->reg[0x22][0] = 0xf7;
	s->reg[0x29][0] = 0x09;
	s->reg[0x3c][0] = sim_is(s, OLDER) ? 0x00 : 0xc0;
	if (sim_is(s, SSD_WIDE))
		put_pair(s->reg[0x44] + 2, s->chip->sources - 1);
	else
		s->reg[0x44][1] = s->chip->sources / 8 - 1;
	put_pair(s->reg[0x45] + 2, s->chip->gates - 1);
	s->x = 0;
	s->y = 0;
	s->loaded = SIM_WAVE_NONE;
	s->status = STATUS_CHIP_ID | (sim_is(s, OLDEST) ? STATUS_HV_NOT_READY : 0);
}

/* Moves one address counter, and returns whether it wrapped round its window. */
static bool step(int *counter, int start, int end, bool up, int mask)
{
	bool wrap = *counter == end;

	*counter = wrap ? start : (*counter + (up ? 1 : -1)) & mask;
	return wrap;
}

static bool step_x(struct sim *s)
{
	const u8 *window = s->reg[0x44];

	return step(&s->x, x_at(s, window, 0), x_at(s, window, 1), s->reg[0x11][0] & 1,
		    ssd_y_mask(s) / 8);
}

static bool step_y(struct sim *s)
{
	const u8 *window = s->reg[0x45];

	return step(&s->y, ssd_y(s, window), ssd_y(s, window + 2), s->reg[0x11][0] & 2,
		    ssd_y_mask(s));
}

/* Returns the RAM byte under the counters, or NULL beyond the RAM, and moves on. */
static u8 *next_byte(struct sim *s, int plane)
{
	bool inside = s->x < s->chip->sources / 8 && s->y < s->chip->gates;
	u8 *byte = inside ? sim_ram(s, plane, s->y) + s->x : NULL;

	if (s->reg[0x11][0] & 4) {
		if (step_y(s))
			step_x(s);
	} else if (step_x(s)) {
		step_y(s);
	}
	return byte;
}

static void write_pattern(struct sim *s, int plane, u8 option)
{
	int height = 8 << (option >> 4 & 7), width = 1 << (option & 7);

	for (int y = 0; y < s->chip->gates; y++) {
		u8 *line = sim_ram(s, plane, y);

		for (int x = 0; x < s->chip->sources / 8; x++)
			line[x] = (option >> 7 ^ y / height ^ x / width) & 1 ? 0xff : 0;
	}
	sim_busy_for(s, 10 * SIM_MS);
}

static void sense_temperature(struct sim *s)
{
	int celsius = s->cfg.temperature;

	if (s->reg[0x18][0] != 0x80) {
		if (s->cfg.external_temperature == SIM_NO_SENSOR)
			sim_rule(s, "temperature taken from an external sensor that is not there");
		else
			celsius = s->cfg.external_temperature;
	}
	s->reg[0x1a][0] = celsius;
	s->reg[0x1a][1] = 0;
	sim_busy_for(s, 3 * SIM_MS);
}

/* Makers hide the fast waveform at temperatures from 90 C up. */
static enum sim_source search_otp(const struct sim *s, bool mode2, int celsius)
{
	if (mode2)
		return s->cfg.otp >= SIM_OTP_PARTIAL ? SIM_WAVE_PARTIAL : SIM_WAVE_NONE;
	if (celsius >= 90)
		return s->cfg.otp >= SIM_OTP_FAST ? SIM_WAVE_FAST : SIM_WAVE_NONE;
	return s->cfg.otp >= SIM_OTP_FULL ? SIM_WAVE_FULL : SIM_WAVE_NONE;
}

static void load_otp(struct sim *s, bool mode2)
{
	int celsius = (signed char)s->reg[0x1a][0];
	enum sim_source found = search_otp(s, mode2, celsius);
	u8 vcom = s->reg[0x2c][0];

	sim_busy_for(s, 2 * SIM_MS);
	s->sought = mode2 ? SIM_WAVE_PARTIAL : SIM_WAVE_FULL;
	s->loaded_temperature = celsius;
	if (found == SIM_WAVE_NONE && !s->cfg.failed_load_clears)
		return;

	s->loaded = found;
	memset(s->reg[0x32], 0, sizeof(s->reg[0x32]));
	factory_voltages(s);
	/* On the oldest chips VCOM is no part of a waveform, and only a reset loads it. */
	if (sim_is(s, OLDEST))
		s->reg[0x2c][0] = vcom;
}

/*
 * FF is the reset value, with which three-colour glass is refreshed in full. Only
 * Waveshare's driver for such glass on an SSD1677 has it for a partial refresh.
 */
static bool is_mode2(const struct sim *s, u8 stages)
{
	if (stages == 0xff && sim_third_ink(s) && !sim_is(s, SSD_WIDE))
		return false;
	return stages & 0x08;
}

static void run_sequence(struct sim *s)
{
	u8 stages = s->reg[0x22][0];

	/* GxEPD's pull request 82. */
	if (stages == 0xc3 && sim_is(s, NEWER))
		sim_rule(s, "power-off with C3, which fades the picture on this chip");

	sim_busy_for(s, 200 * SIM_US);
	if (stages & 0x80)
		s->clock_on = true;
	if (stages & 0x40) {
		sim_busy_for(s, (s->high_voltage ? s->chip->again_ms : s->chip->on_ms) * SIM_MS);
		s->high_voltage = true;
		s->stats.ramps++;
	}
	if (stages & 0x20)
		sense_temperature(s);
	if (stages & 0x10)
		load_otp(s, is_mode2(s, stages));
	if (stages & 0x04) {
		if (s->high_voltage && s->clock_on)
			ssd_display(s, is_mode2(s, stages));
		else
			sim_rule(s, "refresh without high voltage");
	}
	if ((stages & 0x02) && s->high_voltage) {
		s->high_voltage = false;
		sim_busy_for(s, s->chip->off_ms * SIM_MS);
	}
	if (stages & 0x01)
		s->clock_on = false;
}

static void detect(struct sim *s, u8 flag, bool raised, u64 time)
{
	if (!s->high_voltage || !s->clock_on) {
		sim_rule(s, "command %02x without high voltage", s->code);
		return;
	}
	s->status = (s->status & ~flag) | (raised ? flag : 0);
	sim_busy_for(s, time);
}

static void command(struct sim *s)
{
	switch (s->code) {
	case 0x12:
		s->clock_on = false;
		s->high_voltage = false;
		defaults(s);
		sim_busy_for(s, 2 * SIM_MS);
		break;
	case 0x14:
		if (sim_is(s, OLDER | SSD_WIDE))
			detect(s, STATUS_HV_NOT_READY, s->cfg.weak_booster, 10 * SIM_MS);
		break;
	case 0x20:
		run_sequence(s);
		break;
	case 0x28:
		detect(s, 0, false, ((s->reg[0x29][0] & 15) + 1) * 1000 * SIM_MS);
		break;
	case 0x32:
		s->loaded = SIM_WAVE_HOST;
		s->sought = SIM_WAVE_HOST;
		break;
	}
}

static void data(struct sim *s, u8 byte)
{
	u8 *at;

	if (s->code == 0x24 || s->code == 0x26) {
		at = next_byte(s, s->code == 0x24 ? SIM_NEW : SIM_OLD);
		if (at)
			*at = byte;
		return;
	}
	if (s->count >= s->command->most)
		return;
	s->reg[s->code][s->count] = byte;

	switch (s->code) {
	case 0x10:
		if (byte & 1)
			sim_sleep(s, !(byte & 2) && !s->cfg.sleep_loses_ram);
		break;
	case 0x14:
		detect(s, STATUS_HV_NOT_READY, s->cfg.weak_booster, 10 * SIM_MS);
		break;
	case 0x15:
		detect(s, STATUS_SUPPLY_LOW, s->cfg.supply_mv < 1900 + 100 * (byte & 7), SIM_MS);
		break;
	case 0x46:
	case 0x47:
		write_pattern(s, s->code == 0x47 ? SIM_NEW : SIM_OLD, byte);
		break;
	case 0x4e:
		s->x = x_at(s, s->reg[0x4e], 0);
		break;
	case 0x4f:
		s->y = ssd_y(s, s->reg[0x4f]);
		break;
	}
}

/* VCOM selection, VCOM, the mode bits, and then the waveform version. */
static u8 read_options(struct sim *s, u32 index)
{
	u32 version_at = sim_is(s, OLDEST) ? 6 : 7;

	if (index == 1)
		return s->reg[0x2c][0];
	if (index < version_at || index - version_at >= (sim_is(s, OLDEST) ? 2U : 4U))
		return 0;
	return waveform_version[index - version_at];
}

static u8 read_byte(struct sim *s)
{
	u32 index = s->read_count;
	u8 *at;

	switch (s->code) {
	case 0x0a:
		return s->reg[0x09][index % 4];
	case 0x1b:
		return index == 0 ? s->reg[0x1a][0] : s->reg[0x1a][1] & 0xf0;
	case 0x27:
		if (!index && s->cfg.read_dummy)
			return sim_random(s);
		at = next_byte(s, s->reg[0x41][0] & 1 ? SIM_OLD : SIM_NEW);
		return at ? *at : 0;
	case 0x2d:
		return read_options(s, index);
	case 0x2e:
		return index < sizeof(user_id) ? user_id[index] : 0;
	default:
		return s->status;
	}
}

const struct sim_family sim_ssd = {
	.commands = commands,
	.num_commands = ARRAY_SIZE(commands),
	.busy_level = true,
	.busy_asleep = true,
	.write_hz = 20000000,
	.read_hz = 2500000,
	.defaults = defaults,
	.command = command,
	.data = data,
	.read = read_byte,
};

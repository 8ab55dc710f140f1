// SPDX-License-Identifier: GPL-2.0
/*
 * The UltraChip UC8176 and UC8179, and the colour chips that have their commands but
 * take a code for each pixel: registers, RAM and power.
 */
#include "uc.h"

#define UC8176	BIT(SIM_UC8176)
#define UC8179	BIT(SIM_UC8179)
#define UC8159	BIT(SIM_UC8159)
#define JD79661	BIT(SIM_JD79661)
#define LARGE	(BIT(SIM_AC073TC1A) | BIT(SIM_E673))
#define PLANES	(UC8176 | UC8179)
#define SHEETS	(PLANES | UC8159)
#define OTHERS	(LARGE | JD79661)
#define ALL	(SHEETS | OTHERS)

/*
 * The first entry that has the code and the chip counts. Those without a datasheet
 * have the commands and lengths that working drivers send or name.
 */
static const struct sim_command commands[] = {
	{ 0x00, 1, 1, UC8179 },			/* panel setting */
	{ 0x00, 1, 2, UC8176 },
	{ 0x00, 2, 2, ALL },
	{ 0x01, 4, 5, PLANES },			/* voltages */
	{ 0x01, 4, 4, UC8159 },
	{ 0x01, 1, 6, OTHERS },
	{ 0x02, 0, 0, SHEETS },			/* power off */
	{ 0x02, 1, 1, LARGE },
	{ 0x02, 0, 1, JD79661 },
	{ 0x03, 1, 1, SHEETS },			/* power-off timing */
	{ 0x03, 4, 4, LARGE },
	{ 0x03, 3, 3, JD79661 },
	{ 0x04, 0, 0, ALL },			/* power on */
	{ 0x05, 0, 0, PLANES },			/* power on for measuring */
	{ 0x05, 4, 4, LARGE },			/* soft start */
	{ 0x06, 3, 3, UC8176 | UC8159 },
	{ 0x06, 4, 4, UC8179 | LARGE },
	{ 0x06, 7, 7, JD79661 },
	{ 0x07, 1, 1, ALL },			/* deep sleep */
	{ 0x08, 4, 4, LARGE },			/* soft start */
	{ 0x10, 0, SIM_ANY, ALL },		/* old, black and white, or only plane */
	{ 0x11, 0, 0, ALL, SIM_READS },		/* data stop */
	{ 0x12, 0, 0, SHEETS },			/* refresh */
	{ 0x12, 1, 1, OTHERS },
	{ 0x13, 0, SIM_ANY, PLANES },		/* new or colour plane */
	{ 0x13, 1, 2, UC8159 | LARGE },		/* image processing */
	{ 0x15, 1, 1, UC8179 },			/* dual SPI */
	{ 0x17, 1, 1, UC8179 },			/* automatic sequence */
	{ 0x20, 42, 44, UC8176 },		/* LUTs: VCOM */
	{ 0x20, 42, 60, UC8179 },
	{ 0x21, 42, 42, PLANES },		/* white stays */
	{ 0x22, 42, 42, UC8176 },		/* black to white, or colour */
	{ 0x22, 42, 60, UC8179 },
	{ 0x23, 42, 42, UC8176 },		/* white to black, or white */
	{ 0x23, 42, 60, UC8179 },
	{ 0x24, 42, 42, UC8176 },		/* black stays, or black */
	{ 0x24, 42, 60, UC8179 },
	{ 0x25, 42, 42, UC8179 },		/* border */
	{ 0x2a, 2, 2, UC8179 },			/* LUT options */
	{ 0x2b, 1, 3, UC8179 },
	{ 0x30, 1, 1, ALL },			/* frame rate */
	{ 0x40, 0, 0, ALL, SIM_READS },		/* temperature */
	{ 0x41, 1, 1, ALL },			/* sensor choice */
	{ 0x42, 3, 3, ALL },			/* command to the external sensor */
	{ 0x43, 0, 0, ALL, SIM_READS },
	{ 0x44, 0, 0, UC8179, SIM_READS },	/* is the glass whole? */
	{ 0x4d, 1, 1, JD79661 },		/* the maker's first command */
	{ 0x50, 1, 2, UC8179 },			/* border and data mode */
	{ 0x50, 1, 1, ALL },
	{ 0x51, 0, 0, ALL, SIM_READS },		/* is the supply good? */
	{ 0x52, 1, 1, UC8179 },			/* end voltages */
	{ 0x60, 1, 1, SHEETS },			/* gate and source timing */
	{ 0x60, 2, 2, OTHERS },
	{ 0x61, 4, 4, ALL },			/* resolution */
	{ 0x65, 4, 4, PLANES | JD79661 },	/* first source and gate */
	{ 0x65, 1, 1, ALL },			/* flash access */
	{ 0x70, 0, 0, ALL, SIM_READS },		/* revision */
	{ 0x71, 0, 0, ALL, SIM_READS | SIM_EVEN_BUSY },	/* status */
	{ 0x80, 1, 1, ALL },			/* measure VCOM */
	{ 0x81, 0, 0, ALL, SIM_READS },
	{ 0x82, 1, 1, ALL },			/* VCOM */
	{ 0x83, 9, 9, OTHERS },			/* window, and whether it is in use */
	{ 0x84, 1, 1, LARGE },
	{ 0x86, 1, 1, LARGE },
	{ 0x90, 9, 9, PLANES },			/* window */
	{ 0x91, 0, 0, PLANES },			/* enter the window */
	{ 0x92, 0, 0, PLANES },			/* leave it */
	{ 0xa0, 0, 0, PLANES, SIM_PROGRAMS },
	{ 0xa1, 0, 0, PLANES, SIM_PROGRAMS },
	{ 0xa2, 0, 0, PLANES, SIM_READS },	/* the OTP */
	{ 0xaa, 6, 6, LARGE },			/* the maker's first command */
	{ 0xb4, 1, 1, JD79661 },
	{ 0xb5, 1, 1, JD79661 },
	{ 0xb6, 1, 1, JD79661 },
	{ 0xe0, 1, 1, ALL },			/* force the temperature */
	{ 0xe3, 1, 1, ALL },			/* power saving */
	{ 0xe4, 1, 1, UC8179 },			/* the supply's threshold */
	{ 0xe5, 1, 1, SHEETS },			/* forced temperature */
	{ 0xe6, 1, 1, OTHERS },
	{ 0xe7, 1, 1, UC8179 | JD79661 },
	{ 0xe9, 1, 1, JD79661 },
};

#define STATUS_IDLE		0x01
#define STATUS_POWER_OFF	0x02
#define STATUS_POWER_ON		0x04

static void defaults(struct sim *s)
{
	/* The second bit of the polarity, where the glass's maker has preset it. */
	bool preset = s->cfg.colour_bit == SIM_COLOUR_PRESET;

	memset(s->reg, 0, sizeof(s->reg));
	memset(s->length, 0, sizeof(s->length));
	s->reg[0x00][0] = 0x0f;
	if (sim_is(s, UC8176)) {
		memcpy(s->reg[0x01], "\x03\x00\x26\x26\x03", 5);
		s->reg[0x30][0] = 0x3c;
		s->reg[0x50][0] = preset ? 0xf7 : 0xd7;
	} else if (sim_is(s, UC8179)) {
		memcpy(s->reg[0x01], "\x07\x17\x3a\x3a\x03", 5);
		s->reg[0x30][0] = 0x06;
		s->reg[0x50][0] = preset ? 0x33 : 0x31;
	} else {
		s->reg[0x50][0] = 0x37;
	}
	s->windowed = false;
}

static int at_most(int value, int most)
{
	return value < most ? value : most;
}

/* Working drivers leave the resolution unset after a reset, so the OTP must preset it. */
struct sim_area uc_screen(const struct sim *s)
{
	int width = (s->cfg.first_source + s->cfg.width + 7) & ~7, height = s->cfg.height;

	if (s->length[0x61]) {
		width = uc_pair(s->reg[0x61]);
		width = sim_is(s, PLANES) ? width & ~7 : (width + 3) & ~3;
		height = uc_pair(s->reg[0x61] + 2);
	} else if (s->cfg.literal_sheet) {
		width = s->chip->sources;
		height = s->chip->gates;
	}
	return (struct sim_area) {
		0, 0, at_most(width, s->chip->sources), at_most(height, s->chip->gates)
	};
}

/* Pixels to a byte of RAM. */
static int per_byte(const struct sim *s)
{
	return s->chip->code_bits ? 8 / s->chip->code_bits : 8;
}

/* What is written and refreshed: the screen or the window, which covers whole bytes. */
struct sim_area uc_area(const struct sim *s)
{
	const u8 *window = s->reg[sim_is(s, PLANES) ? 0x90 : 0x83];
	struct sim_area screen = uc_screen(s);
	int within = per_byte(s) - 1;

	if (!s->windowed)
		return screen;
	return (struct sim_area) {
		uc_pair(window) & ~within, uc_pair(window + 4),
		at_most((uc_pair(window + 2) | within) + 1, screen.right),
		at_most(uc_pair(window + 6) + 1, screen.bottom)
	};
}

static void begin_plane(struct sim *s)
{
	s->filling = uc_area(s);
	s->x = s->filling.left;
	s->y = s->filling.left < s->filling.right ? s->filling.top : s->filling.bottom;
}

static void write_plane(struct sim *s, u8 byte)
{
	if (s->y >= s->filling.bottom) {
		if (s->x == s->filling.left)
			sim_rule(s, "too many bytes for plane %02x", s->code);
		s->x = -1;
		return;
	}
	sim_ram(s, s->code == 0x13 ? SIM_NEW : SIM_OLD, s->y)[s->x / per_byte(s)] = byte;
	s->x += per_byte(s);
	if (s->x >= s->filling.right) {
		s->x = s->filling.left;
		s->y++;
	}
}

static int measured_temperature(const struct sim *s)
{
	if ((s->reg[0x41][0] & 0x80) && s->cfg.external_temperature != SIM_NO_SENSOR)
		return s->cfg.external_temperature;
	return s->cfg.temperature;
}

/* The one that picks the waveform. */
int uc_temperature(const struct sim *s)
{
	if (s->reg[0xe0][0] & 2)
		return (signed char)s->reg[sim_is(s, SHEETS) ? 0xe5 : 0xe6][0];
	return measured_temperature(s);
}

static void set_power(struct sim *s, bool on)
{
	int ramp_ms = on ? s->chip->on_ms : s->chip->off_ms;

	if (on && s->high_voltage)
		sim_rule(s, "power on while it is on");
	sim_busy_for(s, (on == s->high_voltage ? s->chip->again_ms : ramp_ms) * SIM_MS);
	s->high_voltage = on && (s->reg[0x00][0] & PSR_BOOSTER);
	s->stats.ramps += on;
}

static void try_display(struct sim *s)
{
	u8 first = sim_is(s, LARGE) ? 0xaa : 0x4d;

	if (sim_is(s, OTHERS) && !s->length[first])
		sim_rule(s, "refresh without command %02x, which every driver sends first", first);
	if (s->high_voltage)
		uc_display(s);
	else
		sim_rule(s, "refresh without high voltage");
}

static bool is_plane(const struct sim *s)
{
	return s->command->most == SIM_ANY;
}

static void command(struct sim *s)
{
	if (is_plane(s))
		begin_plane(s);

	switch (s->code) {
	case 0x02:
	case 0x04:
		set_power(s, s->code == 0x04);
		break;
	case 0x05:
		if (sim_is(s, PLANES))
			sim_busy_for(s, 5 * SIM_MS);
		break;
	case 0x12:
		if (sim_is(s, SHEETS))
			try_display(s);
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
	if (is_plane(s)) {
		write_plane(s, byte);
		return;
	}
	if (s->count >= s->command->most)
		return;
	s->reg[s->code][s->count] = byte;
	s->length[s->code] = s->count + 1;
	if (s->code == 0x83 && s->count == 8)
		s->windowed = byte & 1;
	if (s->count)
		return;

	if (s->code == 0x00 && (~byte & (PSR_BOOSTER | PSR_NO_RESET))) {
		s->high_voltage = false;
		if (!(byte & PSR_NO_RESET))
			defaults(s);
	} else if (s->code == 0x07 && byte == 0xa5) {
		sim_sleep(s, false);
	} else if (s->code == 0x12) {
		try_display(s);
	} else if (s->code == 0x17 && (byte == 0xa5 || byte == 0xa7)) {
		set_power(s, true);
		try_display(s);
		set_power(s, false);
		if (byte == 0xa7)
			sim_sleep(s, false);
	}
}

/* The revision, VCOM and the OTP's contents read as zeros. */
static u8 read_byte(struct sim *s)
{
	switch (s->code) {
	case 0x11:
		return 0x80;
	case 0x40:
	case 0x43:
		return s->read_count ? 0 : measured_temperature(s);
	case 0x44:
		return 1;
	case 0x51:
		return s->cfg.supply_mv >= 2500;
	case 0x71:
		if (sim_busy_left(s))
			return 0;
		if (s->high_voltage && !s->cfg.weak_booster)
			return STATUS_IDLE | STATUS_POWER_ON;
		return STATUS_IDLE | STATUS_POWER_OFF;
	default:
		return 0;
	}
}

const struct sim_family sim_uc = {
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

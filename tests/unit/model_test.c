// SPDX-License-Identifier: GPL-2.0
/* The simulated panel, against what the datasheets say. */
#include "kselftest_harness.h"
#include "sim.h"

#define HZ	4000000

static struct sim *s;

static void create(int chip, int width, int height)
{
	struct sim_config cfg;

	sim_config_init(&cfg);
	cfg.chip = chip;
	cfg.width = width;
	cfg.height = height;
	sim_destroy(s);
	s = sim_create(&cfg);
}

/* Commands in hex, "4e00 4f0000"; "." waits for BUSY and "!" pulses reset. */
static void send(const char *text)
{
	bool data = false;
	unsigned int byte;

	for (; *text; text++) {
		if (*text == '.') {
			sim_idle(s, sim_busy_left(s));
		} else if (*text == '!') {
			sim_reset_pin(s, false);
			sim_reset_pin(s, true);
		} else if (*text == ' ') {
			data = false;
		} else if (sscanf(text++, "%2x", &byte) == 1) {
			sim_write(s, data, byte, HZ);
			data = true;
		}
	}
}

static void fill(const char *command, u8 byte, int count)
{
	send(command);
	while (count--)
		sim_write(s, true, byte, HZ);
}

static bool broke(const char *rule)
{
	return s->violations && strstr(s->rules.buf, rule);
}

/* The only black pixel, as 1000 * y + x. */
static int black_pixel(void)
{
	int found = -1;

	for (int i = 0; i < s->cfg.width * s->cfg.height; i++) {
		if (sim_glass_black(s, i))
			found = found == -1 ? i / s->cfg.width * 1000 + i % s->cfg.width : -2;
	}
	return found;
}

TEST(ram_and_glass_start_as_noise)
{
	int black = 0, ones = 0;

	create(SIM_SSD1680, 122, 250);
	for (int i = 0; i < 10000; i++) {
		black += sim_glass_black(s, i);
		ones += sim_bit(sim_ram(s, SIM_OLD, i / 100), i % 100);
	}
	EXPECT_GT(500, abs(black - 5000));
	EXPECT_GT(500, abs(ones - 5000));
}

TEST(every_entry_mode)
{
	/* A 2 by 2 window; the RAM at (1,5), (2,5), (1,6), (2,6) after bytes 1, 2, 3, 4. */
	static const char * const expected[8] = {
		"\4\3\2\1", "\3\4\1\2", "\2\1\4\3", "\1\2\3\4",
		"\4\2\3\1", "\2\4\1\3", "\3\1\4\2", "\1\3\2\4",
	};
	char text[128];

	for (int mode = 0; mode < 8; mode++) {
		int x = mode & 1 ? 1 : 2, y = mode & 2 ? 5 : 6;

		create(SIM_SSD1675A, 122, 250);
		sprintf(text, "11%02x 44%02x%02x 45%02x00%02x00 4e%02x 4f%02x00 2401020304",
			mode, x, 3 - x, y, 11 - y, x, y);
		send(text);
		for (int i = 0; i < 4; i++)
			EXPECT_EQ(expected[mode][i], sim_ram(s, SIM_NEW, 5 + i / 2)[1 + i % 2]);
		EXPECT_EQ(x, s->x);
		EXPECT_EQ(y, s->y);
	}
}

/* One black pixel in RAM, at x = 9 and y = 3. */
static int show_dot(const char *settings)
{
	fill("4e00 4f0000 24", 0xff, 22 * 296);
	send("4e01 4f0300 24bf 1880");
	send(settings);
	send("22f7 20 .");
	return black_pixel();
}

TEST(scan_bits_and_source_offset)
{
	create(SIM_SSD1680, 122, 250);
	EXPECT_EQ(3009, show_dot("01f90000"));
	EXPECT_EQ(246009, show_dot("01f90001"));
	EXPECT_EQ(6009, show_dot("01f90002"));
	EXPECT_EQ(2009, show_dot("01f90004"));
	s->cfg.first_source = 8;
	EXPECT_EQ(3001, show_dot("01f90000"));
	EXPECT_EQ(3009, show_dot("210080"));
	EXPECT_EQ(-1, show_dot("210c80"));
	EXPECT_EQ(0, s->violations);
}

TEST(gates_beyond_the_count_are_not_driven)
{
	create(SIM_SSD1680, 122, 250);
	EXPECT_EQ(-2, show_dot("01d30000"));
}

TEST(jd_scan_bits_and_polarity)
{
	static const struct { const char *settings; int dot; } cases[] = {
		{ "00df", 9 }, { "00d7", 249009 }, { "00db", 118 },
	};

	for (int i = 0; i < 3; i++) {
		create(SIM_JD79656, 122, 250);
		send(cases[i].settings);
		fill("13ffbf", 0xff, 3998);
		send("04 . 12 . 02 .");
		EXPECT_EQ(cases[i].dot, black_pixel());
	}
	fill("00df 50c7 130040", 0, 3998);
	send("17a5 .");
	EXPECT_EQ(9, black_pixel());
	EXPECT_FALSE(s->high_voltage);
}

/* An SSD1675A LUT whose first phase drives every pixel to black for @frames. */
static void pulse(int frames, int repeats)
{
	send("32");
	for (int i = 0; i < 70; i++)
		sim_write(s, true, i < 28 && i % 7 == 0 ? 0x40 : i == 35 ? frames :
				   i == 39 ? repeats : 0, HZ);
	send("3a30 3b0a 22c7 20 .");
}

TEST(uploaded_lut_is_executed_not_recognised)
{
	create(SIM_SSD1675A, 122, 250);
	show_dot("01f90000");
	pulse(1, 1);
	EXPECT_FALSE(sim_glass_black(s, 0));
	EXPECT_TRUE(sim_glass_grey(s, 0));
	pulse(5, 1);
	EXPECT_TRUE(sim_glass_black(s, 0));
	/* Ten frames of (250 + 48) lines at 58 us, and the lead-in. */
	EXPECT_EQ(10 * 298 * 58 + 10000, s->stats.wave_us);
}

TEST(sleep_modes_and_what_they_lose)
{
	create(SIM_SSD1680, 122, 250);
	send("2412345678 1101 1001");
	EXPECT_TRUE(sim_busy_pin(s));
	send("! .");
	EXPECT_FALSE(sim_busy_pin(s));
	EXPECT_EQ(0, memcmp(sim_ram(s, SIM_NEW, 0), "\x12\x34\x56\x78", 4));
	EXPECT_EQ(3, s->reg[0x11][0]);
	send("1003 ! .");
	EXPECT_NE(0, memcmp(sim_ram(s, SIM_NEW, 0), "\x12\x34\x56\x78", 4));

	create(SIM_JD79656, 122, 250);
	send("1312345678 0700");
	EXPECT_FALSE(s->asleep);
	send("07a5 ! .");
	EXPECT_NE(0, memcmp(sim_ram(s, SIM_NEW, 0), "\x12\x34\x56\x78", 4));
}

TEST(habits)
{
	for (int habit = 0; habit < 3; habit++) {
		create(SIM_SSD1680, 122, 250);
		s->cfg.planes = habit;
		s->cfg.reset_keeps = habit == 1;
		send("1880 2411 4e00 2622 22f7 20 .");
		EXPECT_EQ(0x22, sim_ram(s, SIM_OLD, 0)[0]);
		send("22ff 20 . !");
		EXPECT_EQ(habit == SIM_PLANES_NONE ? 0x22 : 0x11, sim_ram(s, SIM_OLD, 0)[0]);
		EXPECT_EQ(habit == SIM_PLANES_SWAP ? 0x22 : 0x11, sim_ram(s, SIM_NEW, 0)[0]);
		EXPECT_EQ(habit == 1 ? 0x80 : 0x48, s->reg[0x18][0]);
	}
}

TEST(busy_polarity)
{
	create(SIM_SSD1619A, 400, 300);
	send("12");
	EXPECT_TRUE(sim_busy_pin(s));
	create(SIM_JD79656, 122, 250);
	EXPECT_TRUE(sim_busy_pin(s));
	send("04");
	EXPECT_FALSE(sim_busy_pin(s));
}

TEST(broken_rules_are_reported)
{
	static const struct { int chip; const char *commands, *rule; } cases[] = {
		{ SIM_SSD1680, "12 1103", "while BUSY" },
		{ SIM_SSD1680, "1001 1103", "while asleep" },
		{ SIM_SSD1680, "1880 22f7 20 !", "reset during a refresh" },
		{ SIM_SSD1680, "1880 22b1 20 . 2204 20", "without high voltage" },
		{ SIM_SSD1680, "22c7 20", "without a waveform" },
		{ SIM_SSD1680, "22c0 20 .", "left on at the end" },
		{ SIM_SSD1680, "22c0 20 . 1001", "left on at deep sleep" },
		{ SIM_SSD1681, "22c0 20 . 22c3 20", "with C3" },
		{ SIM_SSD1680, "2100", "parameter count" },
		{ SIM_SSD1675A, "210080", "parameter count" },
		{ SIM_SSD1680, "22b1 20", "external sensor" },
		{ SIM_SSD1680, "08", "OTP programming" },
		{ SIM_SSD1680, "2a", "OTP programming" },
		{ SIM_SSD1675A, "30", "OTP programming" },
		{ SIM_SSD1619A, "36", "OTP programming" },
		{ SIM_SSD1683, "3903", "OTP programming" },
		{ SIM_JD79656, "a0", "OTP programming" },
		{ SIM_JD79656, "12", "without high voltage" },
		{ SIM_JD79656, "00ff 04 . 12 . 02", "without a waveform" },
		{ SIM_JD79656, "04 . 12 02", "while BUSY" },
		{ SIM_SSD1677, "440063", "parameter count" },
		{ SIM_SSD1677, "01c70001 1880 20", "backward scan" },
		{ SIM_SSD1680, "01280100 1880 20", "more gates" },
		{ SIM_UC8176, "a0", "OTP programming" },
		{ SIM_UC8176, "2f", "unknown command" },
		{ SIM_UC8176, "6100080001 100000", "too many bytes" },
		{ SIM_UC8179, "12", "without high voltage" },
		{ SIM_UC8179, "003f 04 . 12", "without a waveform" },
		{ SIM_UC8179, "04 . 07a5", "left on at deep sleep" },
		{ SIM_UC8159, "04 . 04", "while it is on" },
		{ SIM_E673, "04 . 1200", "without command aa" },
		{ SIM_E673, "6100040001 100140 04 . 1200", "code 4" },
		{ SIM_AC073TC1A, "04 . 02 .", "parameter count" },
		{ SIM_JD79661, "04 . 1200", "without command 4d" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		create(cases[i].chip, 122, 200);
		send(cases[i].commands);
		sim_finish(s);
		EXPECT_TRUE(broke(cases[i].rule)) TH_LOG("%s", cases[i].commands);
	}

	create(SIM_JD79656, 122, 250);
	sim_write(s, false, 0x04, 10000000);
	sim_idle(s, 9000 * SIM_MS);
	EXPECT_EQ(0, s->violations);
	sim_idle(s, 2000 * SIM_MS);
	EXPECT_TRUE(broke("left on for"));
	sim_write(s, false, 0x02, 10000001);
	EXPECT_TRUE(broke("clock over the limit"));
}

TEST(blank_otp_draws_nothing)
{
	create(SIM_SSD1680, 122, 250);
	s->cfg.otp = SIM_OTP_BLANK;
	EXPECT_EQ(-2, show_dot(""));
	EXPECT_TRUE(broke("without a waveform"));
}

TEST(failed_load_keeps_the_lut_or_clears_it)
{
	for (int clears = 0; clears < 2; clears++) {
		create(SIM_SSD1675A, 122, 250);
		s->cfg.otp = SIM_OTP_FULL;
		s->cfg.failed_load_clears = clears;
		show_dot("01f90000");
		pulse(1, 4);
		send("22ff 20 .");
		EXPECT_EQ(!clears, sim_glass_black(s, 0) && !sim_glass_grey(s, 0));
		EXPECT_EQ(clears, broke("without a waveform"));
	}
}

TEST(set_bits_in_the_old_plane_can_spoil_a_full_refresh)
{
	create(SIM_SSD1680, 122, 250);
	s->cfg.old_plane_red = true;
	EXPECT_EQ(-2, show_dot("01f90000"));
	EXPECT_EQ(3009, show_dot("214000"));
}

TEST(full_refresh_clears_ghosts_but_not_charge)
{
	create(SIM_SSD1675A, 122, 250);
	s->cfg.ghosts_after = 1;
	show_dot("01f90000");
	pulse(10, 0);
	EXPECT_EQ(122 * 250 - 1, s->stats.ghosts);
	show_dot("");
	EXPECT_EQ(0, s->stats.ghosts);
	EXPECT_EQ(10 * (150 * 298 * 58 / 1000), s->stats.charge);
}

static void put(const u8 *bytes, int count)
{
	for (int i = 0; i < count; i++)
		sim_write(s, true, bytes[i], HZ);
}

enum { GROUND, TO_BLACK, TO_WHITE };

/* Four phases of up to 63 frames, with a level for each row. */
struct phases {
	u8 frames[4], level[SIM_ROWS][4];
};

static u8 level_byte(const u8 *level)
{
	return level[0] << 6 | level[1] << 4 | level[2] << 2 | level[3];
}

static void paired_group(u8 *group, const struct phases *p, int row)
{
	memset(group, 1, 7);
	for (int i = 0; i < 4; i++)
		group[1 + i] = p->level[row][i] << 6 | p->frames[i];
}

static void run_on_ssd(const struct phases *p)
{
	int groups = s->chip->lut_groups, size = 10 * groups;
	u8 lut[227] = {}, *timing = lut + 5 * groups;

	if (s->cfg.chip == SIM_SSD1683) {
		for (int row = 0; row < SIM_ROWS; row++)
			paired_group(lut + 42 * (SIM_ROWS - row), p, row);
		lut[224] = 2;
		size = 227;
	} else {
		for (int row = 0; row < SIM_ROWS; row++)
			lut[row * groups] = level_byte(p->level[row]);
		memcpy(timing, p->frames, 2);
		memcpy(timing + (groups == 12 ? 3 : 2), p->frames + 2, 2);
		lut[groups == 12 ? 144 : 100] = 0x22;
		size = groups == 12 ? 153 : size + 5 * (s->cfg.chip == SIM_SSD1677);
	}
	send("32");
	put(lut, size);
	send("22c7 20 .");
}

static void run_on_uc(const struct phases *p)
{
	static const char * const tables[SIM_ROWS] = { "24", "22", "23", "21" };

	for (int row = 0; row < SIM_ROWS; row++) {
		u8 lut[42] = { level_byte(p->level[row]), [5] = 1 };

		memcpy(lut + 1, p->frames, 4);
		if (s->cfg.chip == SIM_JD79656)
			paired_group(lut, p, row);
		send(tables[row]);
		put(lut, sizeof(lut));
	}
	send("003f 0103003f3f03 04 . 12 . 02 .");
}

/* Runs the phases with the first four pixels in the rows that @old and @new give them. */
static void run(const struct phases *p, u8 old, u8 new)
{
	*sim_ram(s, SIM_OLD, 0) = old;
	*sim_ram(s, SIM_NEW, 0) = new;
	if (s->chip->family == &sim_ssd)
		run_on_ssd(p);
	else
		run_on_uc(p);
}

/* The first pixels' inks by their initials, with K for black. */
static const char *initials(int count)
{
	static char text[16];

	for (int i = 0; i < count; i++)
		text[i] = "?KDLWYRBGO"[sim_glass_ink(s, i)];
	text[count] = 0;
	return text;
}

/* Erases to white, and then pushes for 50, 8, 2 and no frames. */
static const struct phases greys = { { 50, 2, 6, 42 }, {
	{ TO_WHITE, TO_BLACK, TO_BLACK, TO_BLACK }, { TO_WHITE, TO_BLACK, TO_BLACK },
	{ TO_WHITE, TO_BLACK }, { TO_WHITE },
} };

TEST(greys_come_in_order_on_every_chip_and_ink)
{
	static const struct phases partial = { { 40 }, { {}, { TO_WHITE }, { TO_BLACK }, {} } };

	for (int chip = 0; chip <= SIM_UC8179; chip++) {
		for (int ink_ms = 150; ink_ms <= 600; ink_ms *= 2) {
			create(chip, 8, 1);
			s->cfg.ink_ms = ink_ms;
			run(&greys, 0x30, 0x50);
			EXPECT_STREQ("KDLW", initials(4)) TH_LOG("chip %d, %d ms", chip, ink_ms);
			EXPECT_EQ(0, s->stats.grey);
			EXPECT_EQ(SIM_MONO | SIM_GREYS, sim_inks(s));

			/* What a partial does not drive stays, and what it drives is solid. */
			run(&partial, 0x10, 0x80);
			EXPECT_STREQ("WDLK", initials(4));
			run(&partial, 0x20, 0x40);
			EXPECT_STREQ("WWKK", initials(4));

			/* A grey has its name even if it is the only shade there. */
			run(&greys, 0xff, 0x00);
			EXPECT_STREQ("LLLL", initials(4));
			EXPECT_EQ(0, s->violations);
		}
	}
}

TEST(later_pulses_count_for_more)
{
	/* From black, and never to white: both greys get a net 8 frames toward white. */
	static const struct phases p = { { 63, 8, 8, 8 }, {
		{ TO_BLACK }, { TO_BLACK, TO_WHITE, TO_WHITE, TO_BLACK },
		{ TO_BLACK, TO_WHITE, TO_BLACK, TO_WHITE }, { TO_WHITE },
	} };

	create(SIM_UC8179, 8, 1);
	s->cfg.ink_ms = 600;
	run(&p, 0x30, 0x50);
	EXPECT_EQ(s->glass.cells[1].position, s->glass.cells[2].position);
	EXPECT_STREQ("KDLW", initials(4));
}

TEST(greys_need_an_erase_and_do_not_survive_a_nudge)
{
	static const struct phases nudge = { { 1 }, { { TO_BLACK } } };
	struct phases unerased = greys;

	create(SIM_SSD1680, 8, 1);
	run(&greys, 0xff, 0x00);
	run(&nudge, 0x00, 0x7f);
	EXPECT_EQ(1, s->stats.grey);

	create(SIM_SSD1680, 8, 1);
	unerased.frames[0] = 1;
	run(&unerased, 0x30, 0x50);
	EXPECT_EQ(SIM_MONO, sim_inks(s));
}

TEST(uc_window_bounds_the_write_the_refresh_and_the_copy)
{
	create(SIM_UC8179, 24, 2);
	send("001f 502107 13ffffffffffff 04 . 12 .");
	send("10ffffffffffff 13000000000000 502907 e002 e56e");
	send("91 90000a000c0001000101 13df 12 . 92");
	EXPECT_EQ(1010, black_pixel());
	EXPECT_EQ(0, memcmp(sim_ram(s, SIM_OLD, 1), "\xff\xdf\xff", 3));
	send("12 71 . 02 .");
	EXPECT_EQ(-2, black_pixel());
	EXPECT_EQ(0, s->violations);
}

TEST(old_glass_at_a_forced_temperature)
{
	for (int miss = SIM_MISS_NOTHING; miss <= SIM_MISS_FAINT; miss++) {
		create(SIM_UC8179, 8, 1);
		s->cfg.otp = SIM_OTP_FULL;
		s->cfg.otp_miss = miss;
		send("001f 13ff 04 . 12 . 10ff 137f e002 e56e 12 .");
		EXPECT_EQ(miss == SIM_MISS_FULL ? 0 : -1, black_pixel());
		EXPECT_EQ(miss == SIM_MISS_NOTHING, broke("without a waveform"));
	}
}

TEST(three_colours_under_each_polarity)
{
	static const char * const expected[] = { "WKYY", "KWYY", "YYWK", "YYKW" };
	char text[64];

	for (int polarity = 0; polarity < 4; polarity++) {
		create(SIM_UC8176, 8, 1);
		s->cfg.inks |= BIT(SIM_YELLOW);
		sprintf(text, "50%x7 1050 1330 04 . 12 .", 12 + polarity);
		send(text);
		EXPECT_STREQ(expected[polarity], initials(4));
	}
}

TEST(black_and_white_partial_leaves_the_colour)
{
	create(SIM_SSD1683, 8, 1);
	s->cfg.inks |= BIT(SIM_RED);
	send("1880 440000 4500000000 2450 2630 20 .");
	EXPECT_STREQ("KWRR", initials(4));
	send("2650 2490 22dc 20 .");
	EXPECT_STREQ("WKRR", initials(4));
}

/* As Inky's driver does, with nothing in the second plane. */
TEST(reset_value_of_the_sequence_is_a_full_refresh)
{
	create(SIM_SSD1680, 8, 1);
	send("1880 440000 4500000000 2600 24ff 20 . 247f 20 .");
	EXPECT_EQ(0, black_pixel());
}

TEST(packed_codes_in_a_window_in_the_cold_and_cut_short)
{
	create(SIM_E673, 8, 1);
	send("aa495520080918 1001235611 04 . 1200 .");
	EXPECT_STREQ("KWYRBGWW", initials(8));
	EXPECT_EQ(12510000, s->stats.wave_us);
	s->cfg.temperature = 5;
	send("83000200030000000001 1050 1200 .");
	EXPECT_STREQ("KWBKBGWW", initials(8));
	EXPECT_EQ(18760000, s->stats.wave_us);
	EXPECT_EQ(0, s->violations);

	send("1200");
	sim_idle(s, 1000 * SIM_MS);
	send("!");
	EXPECT_EQ(2, s->stats.grey);
}

TEST_HARNESS_MAIN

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

TEST_HARNESS_MAIN

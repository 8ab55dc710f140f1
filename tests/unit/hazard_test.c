// SPDX-License-Identifier: GPL-2.0
/* Which of a waveform file's entries may run on which glass. Offsets are the datasheets'. */
#include "chip/luts.h"
#include "kselftest_harness.h"
#include "waveform/safety.h"

#define SOURCES(vsh1, vsh2, vsl)	{ TINYEPD_HAS_SOURCE, 0, vsh1, vsh2, vsl }

/* A 153-byte LUT: the first group's levels for each row, its timing, and 22h for 50 Hz. */
#define BB	0
#define BW	12
#define WB	24
#define WW	36
#define VCOM	48
#define TIMING	60
#define RATES	144

static const struct tinyepd_lut_target ssd1680 = { &tinyepd_ssd1680_lut, 250 };
static const struct tinyepd_lut_target ssd1675a = { &tinyepd_ssd1675a_lut, 250 };
static const struct tinyepd_lut_target jd79656 = { &tinyepd_jd79656_lut, 250 };

/* Just @word if the verdict has it, and otherwise all of the verdict. */
static const char *verdict(const char *word, struct tinyepd_wave wave,
			   const struct tinyepd_lut_target *target)
{
	const char *text = tinyepd_wave_admit(&wave, target) ?: "safe";

	return strstr(text, word) ? word : text;
}

#define FULL(...)	((struct tinyepd_wave) { .lut.bytes = { __VA_ARGS__ } })
#define PARTIAL(...)	((struct tinyepd_wave) { TINYEPD_MODE_PARTIAL, \
						 .lut.bytes = { __VA_ARGS__ } })

#define EXPECT_VERDICT(word, wave, target)	EXPECT_STREQ(word, verdict(word, wave, target))

TEST(push_one_way_is_limited_even_if_it_is_undone)
{
	struct tinyepd_wave wave = FULL([BB] = 0x90, [TIMING] = 250, 250, [RATES] = 0x22);

	EXPECT_VERDICT("safe", wave, &ssd1680);
	wave.lut.bytes[TIMING] = 251;
	EXPECT_VERDICT("one way", wave, &ssd1680);

	/* It is volts times time that counts. */
	wave.lut.levels = (struct tinyepd_levels)SOURCES(0x3c, 0, 0x2e);
	EXPECT_VERDICT("safe", wave, &ssd1680);
}

TEST(repeats_count_in_their_order)
{
	/* 40 runs of 200 ms each way: in turn, and then all of one before the other. */
	EXPECT_VERDICT("safe", FULL([BB] = 0x84, [TIMING] = 10, 0, 0, 10, 0, 0, 39, [RATES] = 0x22),
		       &ssd1680);
	EXPECT_VERDICT("one way",
		       FULL([BB] = 0x84, [TIMING] = 10, 0, 39, 10, 0, 39, [RATES] = 0x22),
		       &ssd1680);
}

TEST(vcom_pushes_too)
{
	EXPECT_VERDICT("one way", FULL([VCOM] = 0x60, [TIMING] = 255, 255, [RATES] = 0x22),
		       &ssd1680);
	EXPECT_VERDICT("one way",
		       FULL([BW] = 0x90, [VCOM] = 0x60, [TIMING] = 130, 130, [RATES] = 0x22),
		       &ssd1680);
}

TEST(minutes_one_way_in_every_layout)
{
	const struct tinyepd_lut_target ssd1675b = { &tinyepd_ssd1675b_lut, 250 };

	/* In the last phase of the last group. */
	EXPECT_VERDICT("one way", FULL([WW + 11] = 1, [141] = 255, 255, 255), &ssd1680);
	EXPECT_VERDICT("one way", FULL([27] = 2, [68] = 255, 255), &ssd1675a);
	EXPECT_VERDICT("one way", FULL([39] = 2, [98] = 255, 255), &ssd1675b);
	EXPECT_VERDICT("one way", FULL([203] = 255, [207] = 0x40 | 63, 0, 255), &jd79656);
}

TEST(imbalance_is_limited_as_it_builds_up)
{
	EXPECT_VERDICT("safe", PARTIAL([WW] = 0x80, [TIMING] = 150, [RATES] = 0x22), &ssd1680);
	EXPECT_VERDICT("balance", PARTIAL([WW] = 0x80, [TIMING] = 151, [RATES] = 0x22), &ssd1680);
	EXPECT_VERDICT("balance", PARTIAL([BB] = 0x40, [TIMING] = 151, [RATES] = 0x22), &ssd1680);

	/* A pixel that changes must change back. */
	EXPECT_VERDICT("safe", PARTIAL([BW] = 0x80, [WB] = 0x40, [TIMING] = 200, [RATES] = 0x22),
		       &ssd1680);
	EXPECT_VERDICT("balance", PARTIAL([BW] = 0x40, [WB] = 0x40, [TIMING] = 100, [RATES] = 0x22),
		       &ssd1680);
}

TEST(it_must_end_before_the_driver_stops_waiting)
{
	struct tinyepd_wave wave = PARTIAL([BW] = 0x90, [TIMING] = 5, 5, 38, [RATES] = 0x22);

	EXPECT_VERDICT("safe", wave, &ssd1680);
	wave.lut.bytes[TIMING + 2] = 39;
	EXPECT_VERDICT("8 s", wave, &ssd1680);

	wave.mode = TINYEPD_MODE_FULL;
	wave.lut.bytes[TIMING + 2] = 148;
	EXPECT_VERDICT("safe", wave, &ssd1680);
	wave.lut.bytes[TIMING + 2] = 149;
	EXPECT_VERDICT("30 s", wave, &ssd1680);
	wave.lut.bytes[RATES] = 0x42;
	EXPECT_VERDICT("safe", wave, &ssd1680);
}

TEST(time_depends_on_the_gates_and_the_line_time)
{
	/* 440 frames of 17.3 ms, or of 20 ms with 296 gates. */
	struct tinyepd_wave wave = PARTIAL([7] = 0x90, [35] = 10, 10, 0, 0, 21);
	const struct tinyepd_lut_target tall = { &tinyepd_ssd1675a_lut, 296 };

	EXPECT_VERDICT("safe", wave, &ssd1675a);
	EXPECT_VERDICT("8 s", wave, &tall);
	wave.lut.levels = (struct tinyepd_levels) {
		TINYEPD_HAS_TIMING, .dummy_lines = 48, .line_time = 0x0b
	};
	EXPECT_VERDICT("8 s", wave, &ssd1675a);
}

TEST(jd_tables_keep_their_own_time)
{
	/* One table alone rests for 10 s. */
	EXPECT_VERDICT("8 s", PARTIAL([42] = 10, 50, 0, 0, 0, 1, 1, [84] = 1, 0x80 | 9, 0, 0, 0, 1),
		       &jd79656);
	/* VCOM's second group opposes the white pixels' first, which doubles the push. */
	EXPECT_VERDICT("one way", FULL([0] = 1, 1, 0, 0, 0, 1, 0, 3, 0x40 | 50, 0, 0, 0, 1, 0,
				       [42] = 1, 0x80 | 50, 0, 0x40 | 50, 0, 3, 3), &jd79656);
}

TEST(it_must_drive_something)
{
	EXPECT_VERDICT("nothing", FULL([TIMING] = 20), &ssd1680);
	EXPECT_VERDICT("nothing", FULL([BB] = 0x40, [TIMING + 1] = 20), &ssd1680);
	EXPECT_VERDICT("nothing", FULL([84] = 0, 0x80 | 9, 0, 0, 0, 1, 1), &jd79656);
}

TEST(vsh2_needs_a_voltage)
{
	static const struct tinyepd_levels only_partial[] = {
		SOURCES(0x41, 0, 0x32), SOURCES(0x41, 0xb0, 0x32),
	};
	const struct tinyepd_lut_target known = { &tinyepd_ssd1681_lut, 200, only_partial };
	struct tinyepd_wave wave = FULL([WB] = 0xc0, [TIMING] = 20);

	EXPECT_VERDICT("VSH2", wave, &ssd1680);
	EXPECT_VERDICT("VSH2", wave, &known);

	/* It is then never left to the OTP. */
	wave.mode = TINYEPD_MODE_PARTIAL;
	ASSERT_EQ(NULL, tinyepd_wave_admit(&wave, &known));
	EXPECT_EQ(0, memcmp(&only_partial[1], &wave.lut.levels, sizeof(wave.lut.levels)));
	EXPECT_VERDICT("safe", wave, &ssd1680);
}

TEST(vsh2_needs_none_where_it_never_runs_or_is_always_set)
{
	EXPECT_VERDICT("safe", FULL([WB] = 0x70, [TIMING] = 20), &ssd1680);
	EXPECT_VERDICT("safe", FULL([14] = 0xc0, [35] = 20), &ssd1675a);
	EXPECT_VERDICT("safe", FULL([126] = 1, 0xc0 | 20, 0, 0, 0, 1), &jd79656);
}

TEST_HARNESS_MAIN

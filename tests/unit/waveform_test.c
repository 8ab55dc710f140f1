// SPDX-License-Identifier: GPL-2.0
/* The encoding of our own waveforms, and the parser of waveform files. */
#include <linux/crc32.h>

#include "chip/luts.h"
#include "kselftest_harness.h"
#include "waveform/builtin.h"
#include "waveform/safety.h"

static struct tinyepd_lut lut;
static struct tinyepd_wavefile parsed;

static const struct tinyepd_pulse plain = { .ms = 340, .rest = true };

#define AT_50_HZ(chip)	(&(struct tinyepd_lut_target) { &tinyepd_##chip##_lut, 300 })
#define SSD1680		(&tinyepd_ssd1680_lut)

/* The offsets below are from the datasheets' LUT maps; 340 ms is 17 frames at 50 Hz. */
TEST(partial_for_the_ssd1675a)
{
	const u8 expected[70] = { [7] = 0x80, [14] = 0x40, [35] = 17, [36] = 1 };

	tinyepd_builtin_partial(&lut, AT_50_HZ(ssd1619a), &plain, 100);
	ASSERT_EQ(70, lut.len);
	EXPECT_EQ(0, memcmp(expected, lut.bytes, 70));
}

TEST(top_up_is_the_last_frame_of_the_pulse)
{
	const u8 expected[70] = { 0x10, [7] = 0xa0, [14] = 0x50, [21] = 0x20, [35] = 14, 1 };
	const struct tinyepd_pulse pulse = { .ms = 200, .top_up = true };

	tinyepd_builtin_partial(&lut, AT_50_HZ(ssd1619a), &pulse, 150);
	EXPECT_EQ(0, memcmp(expected, lut.bytes, 70));
}

TEST(count_of_frames_does_not_wrap)
{
	const struct tinyepd_lut_target quick = { &tinyepd_ssd1675a_lut, .gates = 4 };

	tinyepd_builtin_full(&lut, &quick, &plain, 300);
	EXPECT_EQ(255, lut.bytes[35]);
}

TEST(full_for_the_ssd1680)
{
	const u8 expected[153] = {
		[0] = 0x99, 0x90, [12] = 0x66, 0x60, [24] = 0x99, 0x90, [36] = 0x66, 0x60,
		[60] = 25, 13, 0, 13, 13, 0, 0, 13, 25, 0, 1,
		[144] = 0x22, 0x22, 0x22, 0x22, 0x22, 0x22,
	};

	tinyepd_builtin_full(&lut, AT_50_HZ(ssd1680), &plain, 100);
	ASSERT_EQ(153, lut.len);
	EXPECT_EQ(0, memcmp(expected, lut.bytes, 153));
}

TEST(partial_for_the_jd79656)
{
	static const u8 pulses[] = { 17, 17, 0x80 | 17, 0x40 | 17, 17 };

	tinyepd_builtin_partial(&lut, AT_50_HZ(jd79656), &plain, 100);
	for (int table = 0; table < 5; table++) {
		const u8 expected[42] = { 1, pulses[table], 1, 0, 0, 1, 1 };

		EXPECT_EQ(0, memcmp(expected, lut.bytes + 42 * table, 42));
	}
}

static const struct tinyepd_lut_format * const formats[] = {
	&tinyepd_ssd1675a_lut, &tinyepd_ssd1675b_lut, &tinyepd_ssd1619a_lut, &tinyepd_ssd1677_lut,
	&tinyepd_ssd1680_lut, &tinyepd_ssd1681_lut, &tinyepd_ssd1683_lut, &tinyepd_jd79656_lut,
	&tinyepd_uc8176_lut, &tinyepd_uc8179_lut,
};

TEST(partial_for_the_uc8179)
{
	static const u8 levels[] = { 0, 0, 0x80, 0x40, 0 };

	tinyepd_builtin_partial(&lut, AT_50_HZ(uc8179), &plain, 100);
	for (int table = 0; table < 5; table++) {
		const u8 expected[42] = { levels[table], 17, 1, 0, 0, 1 };

		EXPECT_EQ(0, memcmp(expected, lut.bytes + 42 * table, 42));
	}
}

/* The frames for which a row is pushed towards black after its last push towards white. */
static int last_push(const struct tinyepd_lut_target *target, enum tinyepd_row row)
{
	int frames = 0;

	for (unsigned int i = 0; i < 4 * target->format->groups; i++) {
		struct tinyepd_group group = target->format->get_group(target, &lut, row, i / 4);

		if (group.frames[i % 4] && group.rail[i % 4] == TINYEPD_VSL)
			frames = 0;
		else if (group.rail[i % 4] == TINYEPD_VSH1)
			frames += group.frames[i % 4];
	}
	return frames;
}

TEST(greys_are_balanced_and_in_order_whatever_is_asked)
{
	static const struct tinyepd_pulse pulses[] = {
		{ .ms = 340, .light_ms = 40, .dark_ms = 120 },
		{ .ms = 160, .swing_ms = 360, .light_ms = 1, .dark_ms = 1 },
		{ .ms = 1, .light_ms = 1000, .dark_ms = 20 },
		{ .ms = 1000, .light_ms = 1000, .dark_ms = 1000 },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(pulses) * ARRAY_SIZE(formats); i++) {
		const struct tinyepd_lut_target target = { formats[i / 8], 250 };
		struct tinyepd_wave wave = { TINYEPD_MODE_GREY };
		int lighter = -1;

		tinyepd_builtin_greys(&lut, &target, &pulses[i % 4], i & 4 ? 300 : 100);
		for (int shade = 3; shade >= 0; shade--) {
			enum tinyepd_row row = tinyepd_builtin_shade_rows[shade];

			EXPECT_EQ(0, tinyepd_lut_drive(&lut, &target).net[row])
				TH_LOG("case %zu", i);
			EXPECT_LT(lighter, last_push(&target, row)) TH_LOG("case %zu", i);
			lighter = last_push(&target, row);
		}
		wave.lut = lut;
		EXPECT_EQ(NULL, tinyepd_wave_admit(&wave, &target)) TH_LOG("case %zu", i);
	}
}

/* Version 1, byte by byte as documented. This must load in every release. */
static u8 file[24 + 14 + 153 + 4] = {
	'T', 'I', 'N', 'Y', 'E', 'P', 'D', 'W', 1, 0, 1, 0, 's', 's', 'd', '1', '6', '8', '0',
	[24] = 1, 0xfb, 30, 0x17, 0x17, 0x41, 0xa8, 0x32, 0x36, 0, 0, 0x22, 153, 0,
	[38 + 12] = 0x80, [38 + 24] = 0x40, [38 + 60] = 15,
};

static const char *parse_with(int offset, u8 value)
{
	u8 copy[sizeof(file)];
	u32 crc;

	memcpy(copy, file, sizeof(file));
	copy[offset] = value;
	crc = crc32(0, copy, sizeof(copy) - 4);
	for (int i = 0; i < 4; i++)
		copy[sizeof(copy) - 4 + i] = crc >> 8 * i;
	if (!offset)
		memcpy(file, copy, sizeof(file));
	return tinyepd_wavefile_parse(&parsed, copy, sizeof(copy), SSD1680) ?: "";
}

TEST(version_1_loads)
{
	const struct tinyepd_wave *found;

	ASSERT_STREQ("", parse_with(0, 'T'));
	found = tinyepd_wavefile_find(&parsed, TINYEPD_MODE_PARTIAL, -5);
	ASSERT_NE(NULL, found);
	EXPECT_EQ(0x36, found->lut.levels.vcom);
	EXPECT_EQ(15, found->lut.bytes[60]);
	EXPECT_EQ(found, tinyepd_wavefile_find(&parsed, TINYEPD_MODE_PARTIAL, 30));
	EXPECT_EQ(NULL, tinyepd_wavefile_find(&parsed, TINYEPD_MODE_PARTIAL, -6));
	EXPECT_EQ(NULL, tinyepd_wavefile_find(&parsed, TINYEPD_MODE_PARTIAL, 31));
	EXPECT_EQ(NULL, tinyepd_wavefile_find(&parsed, TINYEPD_MODE_FULL, 20));
}

TEST(greys_need_version_2)
{
	const struct tinyepd_wave *found;

	EXPECT_NE(NULL, strstr(parse_with(24, TINYEPD_MODE_GREY), "mode"));
	file[8] = 2;
	ASSERT_STREQ("", parse_with(24, TINYEPD_MODE_GREY_INVERTED));
	found = tinyepd_wavefile_find(&parsed, TINYEPD_MODE_GREY, 20);
	ASSERT_NE(NULL, found);
	EXPECT_EQ(TINYEPD_MODE_GREY_INVERTED, found->mode);
	EXPECT_EQ(NULL, tinyepd_wavefile_find(&parsed, TINYEPD_MODE_FULL, 20));
	EXPECT_NE(NULL, strstr(parse_with(24, 4), "mode"));
}

TEST(any_flipped_bit_or_lost_byte_is_noticed)
{
	parse_with(0, 'T');
	for (size_t bit = 0; bit < 8 * sizeof(file); bit++) {
		file[bit / 8] ^= 1 << bit % 8;
		ASSERT_NE(NULL, tinyepd_wavefile_parse(&parsed, file, sizeof(file), SSD1680));
		file[bit / 8] ^= 1 << bit % 8;
		ASSERT_NE(NULL, tinyepd_wavefile_parse(&parsed, file, bit / 8, SSD1680));
		ASSERT_EQ(0, parsed.count);
	}
}

TEST(refusals_name_their_cause)
{
	static const struct { int offset; u8 value; const char *cause; } cases[] = {
		{ 8, 3, "version" }, { 10, 2, "size" }, { 10, 0, "size" },
		{ 18, '1', "another chip" }, { 24, 2, "mode" }, { 25, 31, "temperature" },
		{ 27, 0x3f, "flag" }, { 27, 0x1f, "register" }, { 36, 152, "length" },
		{ 28, 0x18, "gate" }, { 28, 0x02, "gate" },
		{ 29, 0x4c, "VSH1" }, { 29, 0xcf, "VSH1" },
		{ 30, 0x42, "VSH2" }, { 30, 0x01, "VSH2" },
		{ 31, 0x3c, "VSL" }, { 31, 0x08, "VSL" },
		{ 32, 0x79, "VCOM" }, { 32, 0x07, "VCOM" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_NE(NULL, strstr(parse_with(cases[i].offset, cases[i].value), cases[i].cause))
			TH_LOG("case %zu", i);
	}
}

TEST(vsh2_may_be_unset_only_if_unused)
{
	EXPECT_STREQ("", parse_with(30, 0));
	file[38 + 47] = 0x03;
	EXPECT_NE(NULL, strstr(parse_with(30, 0), "VSH2"));
}

TEST_HARNESS_MAIN

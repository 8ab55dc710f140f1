// SPDX-License-Identifier: GPL-2.0
/* Frames of ink indices, and the descriptors that size them. */
#include "chip/glass.h"
#include "chip/luts.h"
#include "kselftest_harness.h"

static const struct tinyepd_inks greys = { .count = 4, .bits = 2, .paper = 3 };
static const struct tinyepd_inks seven = { .count = 7, .bits = 4, .paper = 1 };

TEST(rows_are_whole_cells_of_paper)
{
	const struct tinyepd_shape shape = { 9, 2, &seven };
	u8 frame[17] = {};

	ASSERT_EQ(16, tinyepd_frame_size(&shape));
	tinyepd_frame_clear(&shape, frame);
	EXPECT_EQ(0x11, frame[0]);
	EXPECT_EQ(0x11, frame[15]);
	EXPECT_EQ(0, frame[16]);
}

TEST(mask_picks_the_inks_of_a_plane)
{
	const struct tinyepd_shape one = { 8, 1, &tinyepd_black_white }, two = { 8, 1, &greys };
	const struct tinyepd_shape four = { 16, 1, &seven };

	EXPECT_EQ(0xa3, tinyepd_frame_get_cell(&one, (u8 []){ 0xa3 }, 0, 0, 2));
	EXPECT_EQ(0x5c, tinyepd_frame_get_cell(&one, (u8 []){ 0xa3 }, 0, 0, 1));
	/* Inks 0, 1, 2, 3, 3, 2, 1, 0: the high bit of each, and then the low one. */
	EXPECT_EQ(0x3c, tinyepd_frame_get_cell(&two, (u8 []){ 0x1b, 0xe4 }, 0, 0, 0xc));
	EXPECT_EQ(0x5a, tinyepd_frame_get_cell(&two, (u8 []){ 0x1b, 0xe4 }, 0, 0, 0xa));
	EXPECT_EQ(0x43, tinyepd_frame_get_cell(&four, (u8 []){ [4] = 0x06, 0x12, 0x34, 0x56 }, 1, 0,
					       1 << 5 | 1 << 6));
}

TEST(palette_needs_a_white_above_its_black)
{
	const struct tinyepd_inks *red = &tinyepd_black_white_red;

	EXPECT_TRUE(tinyepd_palette_is_sound(red, red->look));
	EXPECT_TRUE(tinyepd_palette_is_sound(red, red->nominal));
	EXPECT_TRUE(tinyepd_palette_is_sound(&tinyepd_seven_colours, tinyepd_seven_colours.look));
	EXPECT_FALSE(tinyepd_palette_is_sound(red, (u32 []){ 0xffffff, 0x000000, 0xff0000 }));
	EXPECT_FALSE(tinyepd_palette_is_sound(red, (u32 []){ 0x000010, 0xffff20, 0xff0000 }));
	EXPECT_FALSE(tinyepd_palette_is_sound(red, (u32 []){ 0x000000, 0xffffff, 0x1000000 }));
}

static const struct tinyepd_chip chip = { .lut = &tinyepd_ssd1680_lut };
static const struct tinyepd_pace pace = { 8000, 30000, 120, 1000 };

/* The verdict on a sound descriptor with one thing changed. */
#define VERDICT(change) ({							\
	struct tinyepd_glass glass = {						\
		.chip = &chip, .shape.inks = &tinyepd_black_white,		\
		.pace = &pace, .pulse.ms = 300					\
	};									\
	glass.change;								\
	tinyepd_glass_check(&glass) ?: "sound";					\
})

#define INKS(...)	(&(struct tinyepd_inks) { __VA_ARGS__ })
#define PACE(...)	(&(struct tinyepd_pace) { __VA_ARGS__ })

TEST(descriptor_is_checked)
{
	const char * const cases[][2] = {
		{ VERDICT(offset = 8), "sound" },
		{ VERDICT(pace = NULL), "lacks" },
		{ VERDICT(shape.inks = INKS(8, 3, 1)), "inks" },
		{ VERDICT(shape.inks = INKS(5, 2, 1)), "inks" },
		{ VERDICT(shape.inks = INKS(3, 2, 3)), "inks" },
		{ VERDICT(shape.inks = &tinyepd_spectra_6), "cannot drive" },
		{ VERDICT(pace = PACE(8000, 3000)), "timeouts" },
		{ VERDICT(pace = PACE(8000, 30000, 2, 1)), "settles" },
		{ VERDICT(pulse.ms = 0), "pulse" },
		{ VERDICT(otp_unused = true), "voltages" },
		{ VERDICT(otp_partial = true), "cannot select" },
		{ VERDICT(fast_celsius = 100), "cannot select" },
	};

	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *verdict = cases[i][0];

		EXPECT_NE(NULL, strstr(verdict, cases[i][1])) TH_LOG("%s", verdict);
	}
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Four greys, and the black-and-white partials between them. The overlay line has "greys". */
#include "fixture.h"

/* Noise of the four shades in the top half, and white below. */
static int show_greys(void)
{
	picture_grey_noise(&picture, getpid());
	picture_fill(&picture, 0, rig.height / 2, RIG_SIDE, RIG_SIDE, 0xff);
	return show();
}

static bool last_was(const char *refresh)
{
	return !strncmp(control("last_refresh"), refresh, strlen(refresh));
}

/* Lets the picture's first refresh run, and no other until min_interval is 0 again. */
static bool one_refresh(void)
{
	long partials = counter("partial_refreshes");

	if (!begin_refresh() || control_set("min_interval", "3600"))
		return false;
	sim_set("hold=0");
	return reaches(counter, "partial_refreshes", partials + 1);
}

/* The pixels of a square that are grey, and those outside it that are wrong. */
static int out_of_place(int left, int top, int side)
{
	static struct picture glass;
	int count = 0;

	glass_read(&glass);
	for (int i = 0; i < rig.width * rig.height; i++) {
		int x = i % rig.width - left, y = i / rig.width - top;

		if (x >= 0 && x < side && y >= 0 && y < side)
			count += glass.grey[i] == 0x55;
		else
			count += glass.grey[i] != picture.grey[i];
	}
	return count;
}

TEST_GROUP(greys);

TEST_F(greys, four_shades_are_exact_and_balanced)
{
	sim_set("old-plane=red");
	EXPECT_EQ(0, show_greys());
	EXPECT_TRUE(last_was("grey builtin "));
	EXPECT_TRUE(sim_is("imbalance", "0") && sim_is("border", "white"));

	ASSERT_EQ(0, control_set("border", "black"));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_TRUE(sim_is("border", "black"));
}

TEST_F(greys, partials_spare_them_under_every_reading)
{
	static const char * const planes[] = { "planes=none", "planes=copy", "planes=swap" };

	ASSERT_EQ(0, show_greys());
	for (int i = 0; i < 3; i++) {
		sim_set(planes[i]);
		/* Black and white need no flash, even for sync, and even over greys. */
		picture_fill(&picture, 3 + 20 * i, 5, 13, 13, 0);
		EXPECT_EQ(0, show());
		picture_fill(&picture, 9 + 20 * i, 9, 13, 13, 0xff);
		EXPECT_EQ(0, show());
	}
	EXPECT_EQ(1, counter("full_refreshes"));
	EXPECT_EQ(6, counter("partial_refreshes"));
}

TEST_F(greys, come_back_at_a_pause)
{
	ASSERT_EQ(0, show_greys());
	picture_fill(&picture, 5, 5, 30, 30, 0xaa);
	ASSERT_TRUE(one_refresh());
	EXPECT_EQ(0, out_of_place(5, 5, 30));
	EXPECT_LT(0, glass_differences(&picture));

	ASSERT_EQ(0, control_set("min_interval", "0"));
	ASSERT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_EQ(2, counter("full_refreshes"));
}

TEST_GROUP(controls);

TEST_F(controls, sync_brings_them_back)
{
	ASSERT_EQ(0, show_greys());
	picture_fill(&picture, 5, 5, 30, 30, 0xaa);
	ASSERT_TRUE(one_refresh());
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(controls, turn_off_and_on)
{
	ASSERT_EQ(0, show_greys());
	ASSERT_EQ(0, control_set("greys", "0"));
	ASSERT_EQ(0, sync_glass());
	EXPECT_EQ(0, glass_count(INK_DARK_GREY) + glass_count(INK_LIGHT_GREY));
	EXPECT_TRUE(last_was("full "));

	picture_flip(&picture, 0, 0, 20, 20);
	ASSERT_EQ(0, drm_show(&picture));
	ASSERT_EQ(0, control_set("greys", "1"));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(controls, picture_without_greys_gets_the_usual_waveform)
{
	EXPECT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", getenv("FULL")));
}

TEST_F(controls, lengths_reach_the_glass)
{
	ASSERT_EQ(0, show_greys());
	EXPECT_LT(counter("light_grey_ms"), counter("dark_grey_ms"));
	ASSERT_EQ(0, control_set("light_grey_ms", "20"));
	EXPECT_EQ(0, wrong_pixels());

	/* This is a push all the way to black. */
	ASSERT_EQ(0, control_set("dark_grey_ms", "1000"));
	EXPECT_EQ(0, sync_glass());
	EXPECT_EQ(3, counter("full_refreshes"));
	EXPECT_TRUE(sim_is("imbalance", "0"));
	EXPECT_EQ(EINVAL, control_set("dark_grey_ms", "1001"));
}

TEST_F(controls, otp_has_them_only_where_the_owner_says)
{
	if (strcmp(control("controller"), "uc8179") || rig.width != 800) {
		EXPECT_EQ(EINVAL, control_set("otp_greys", "1"));
		return;
	}
	sim_set("otp=grey");
	ASSERT_EQ(0, control_set("otp_greys", "1"));
	EXPECT_EQ(0, show_greys());
	EXPECT_TRUE(last_was("grey otp "));
	picture_fill(&picture, 3, 5, 13, 13, 0);
	EXPECT_EQ(0, show());
	EXPECT_TRUE(last_was("partial builtin "));
}

TEST_HARNESS_MAIN

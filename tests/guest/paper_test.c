// SPDX-License-Identifier: GPL-2.0
/* Partial refresh, ghost cleaning, and a picture that stays. */
#include <linux/fb.h>
#include <sys/ioctl.h>

#include "fixture.h"

TEST_GROUP(panel);

TEST_F(panel, small_change_does_not_flash)
{
	long full, partial;

	ASSERT_EQ(0, show());
	full = sim_number("full");
	partial = sim_number("partial");
	EXPECT_EQ(0, show_change(43, 100, 45, 19));
	EXPECT_EQ(full, sim_number("full"));
	EXPECT_EQ(partial + 1, sim_number("partial"));
	EXPECT_EQ(1, counter("partial_refreshes"));
	EXPECT_TRUE(sim_is("waveform", getenv("PARTIAL")));
	EXPECT_TRUE(sim_is("border", "white"));
}

TEST_F(panel, identical_frame_costs_nothing)
{
	long bytes;

	ASSERT_EQ(0, show());
	bytes = sim_number("bytes");
	EXPECT_EQ(0, show());
	drm_close();
	fb_write(&picture);
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(bytes, sim_number("bytes"));
}

TEST_F(panel, burst_stays_awake_and_sends_a_window)
{
	long bytes, resets, ramps;

	ASSERT_EQ(0, show());
	ramps = sim_number("ramps");
	picture_flip(&picture, 0, 0, 16, 16);
	ASSERT_TRUE(begin_refresh());
	EXPECT_EQ(ramps + 1, sim_number("ramps"));
	bytes = sim_number("bytes");
	resets = sim_number("resets");

	/* The far corner: one window round both changes would be the whole frame. */
	picture_flip(&picture, rig.width - 16, rig.height - 16, 16, 16);
	ASSERT_EQ(0, drm_show(&picture));
	sim_set("hold=0");
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(2, counter("partial_refreshes"));
	EXPECT_EQ(resets, sim_number("resets"));
	bytes = sim_number("bytes") - bytes;
	EXPECT_TRUE(is_jd() ? bytes > 8000 : bytes < 400) TH_LOG("%ld bytes", bytes);
}

TEST_F(panel, partial_can_be_turned_off)
{
	ASSERT_EQ(0, control_set("partial", "off"));
	ASSERT_EQ(0, show());
	EXPECT_EQ(0, show_change(0, 0, 1, 1));
	EXPECT_EQ(2, counter("full_refreshes"));
}

TEST_F(panel, partial_source_can_be_chosen)
{
	sim_set("otp=fast");
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, control_set("partial", "builtin"));
	EXPECT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_TRUE(sim_is("waveform", "uploaded"));

	ASSERT_EQ(is_jd() ? EINVAL : 0, control_set("partial", "otp"));
	EXPECT_EQ(0, show_change(5, 5, 9, 9));
	EXPECT_TRUE(sim_is("waveform", is_jd() ? "uploaded" : "otp-partial"));
}

/* In the simulator's 0.1 V ms: 20 ms at 15 V. */
#define ONE_FRAME	3000

TEST_F(panel, round_trip_leaves_only_the_top_up)
{
	long top_up = atoi(getenv("TOP_UP")) * ONE_FRAME;

	ASSERT_EQ(0, control_set("partial", "builtin"));
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, show_change(8, 8, 30, 30));
	EXPECT_LT(8 * ONE_FRAME, sim_number("charge"));
	ASSERT_EQ(0, show_change(8, 8, 30, 30));
	EXPECT_EQ(2 * top_up, sim_number("charge"));

	/* A balanced waveform adds none, and takes none away. */
	ASSERT_EQ(0, control_set("full", "builtin"));
	ASSERT_EQ(0, control_set("refresh", "full"));
	ASSERT_EQ(0, wrong_pixels());
	EXPECT_EQ(2 * top_up, sim_number("charge"));
}

TEST_F(panel, pulse_can_be_overruled_within_a_burst)
{
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	for (int ms = 700; ms <= 1000; ms += 300) {
		ASSERT_EQ(0, control_set("partial_ms", ms == 700 ? "700" : "1000"));
		ASSERT_EQ(0, show_change(0, 0, 9, 9));
		EXPECT_EQ(ms, counter("pulse_ms"));
		/* To the nearest frame, and with the lead-in and a grounded frame. */
		EXPECT_GE(20, labs(sim_number("waveform-us") / 1000 - ms - 20));
		EXPECT_EQ(0, strncmp("partial builtin ", control("last_refresh"), 16));
	}
}

TEST_F(panel, worn_area_is_cleaned)
{
	ASSERT_EQ(0, control_set("clean_after", "3"));
	ASSERT_EQ(0, show());
	for (int i = 0; i < 2; i++)
		ASSERT_EQ(0, show_change(1, 1, 4, 4));
	ASSERT_TRUE(goes_idle());
	EXPECT_EQ(1, counter("full_refreshes"));

	ASSERT_EQ(0, show_change(1, 1, 4, 4));
	ASSERT_TRUE(goes_idle());
	EXPECT_EQ(2, counter("full_refreshes"));
	EXPECT_EQ(0, glass_differences(&picture));
}

TEST_F(panel, new_picture_gets_a_full_refresh)
{
	ASSERT_EQ(0, show());
	EXPECT_EQ(0, show_change(0, 0, RIG_SIDE, RIG_SIDE));
	EXPECT_EQ(2, counter("full_refreshes"));
	EXPECT_EQ(0, counter("partial_refreshes"));
}

TEST_F(panel, refresh_cleans_now)
{
	long full;

	ASSERT_EQ(0, show());
	ASSERT_EQ(0, show_change(0, 0, 4, 4));
	full = sim_number("full");
	ASSERT_EQ(0, control_set("refresh", "FULL\n"));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(full + 1, sim_number("full"));
}

/* Returns how many refreshes a cursor has cost over @turns. */
static long blink(int turns)
{
	long before = counter("partial_refreshes") + counter("full_refreshes");

	for (int i = 0; i < turns; i++, usleep(150000)) {
		picture_flip(&picture, 8, 8, 8, 16);
		drm_show(&picture);
	}
	return counter("partial_refreshes") + counter("full_refreshes") - before;
}

TEST_F(panel, blinking_is_held_unless_it_is_wanted)
{
	int tries = 0;

	ASSERT_EQ(0, control_set("clean_after", "0"));
	ASSERT_EQ(0, show());
	/* A host that holds the guest up for a second ends the blinking, so try again. */
	while (blink(7) && ++tries < 20)
		;
	ASSERT_GT(20, tries);
	ASSERT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));

	ASSERT_EQ(0, control_set("blinking", "show"));
	blink(6);
	for (tries = 0; !blink(4) && tries < 20; )
		tries++;
	EXPECT_GT(20, tries);
}

TEST_F(panel, periodic_cleaning)
{
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, control_set("clean_interval", "1"));
	EXPECT_TRUE(reaches(counter, "full_refreshes", 3));
	ASSERT_EQ(0, control_set("clean_interval", "0"));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, continuous_writer_is_not_starved)
{
	uint32_t *map = fb_map(fb_open());

	for (int i = 0; i < 6000 && !counter("partial_refreshes"); i++, usleep(10000))
		map[i] = 0xffffff;
	EXPECT_LT(0, counter("partial_refreshes"));
}

TEST_F(panel, picture_outlives_its_client)
{
	static struct picture earlier;

	picture_noise(&earlier, 1);
	fb_write(&earlier);
	ASSERT_EQ(0, sync_glass());

	ASSERT_EQ(0, drm_show(&picture));
	drm_close();
	close(fb_open());
	EXPECT_EQ(0, wrong_pixels());

	/* Drawing on the fbdev brings all of it back, not only what was touched. */
	picture = earlier;
	picture.grey[0] = 0xff;
	ASSERT_EQ(4, write(fb_open(), "\xff\xff\xff", 4));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, picture_outlives_dpms_and_blanking)
{
	long bytes;

	ASSERT_EQ(0, show());
	bytes = sim_number("bytes");
	ASSERT_EQ(0, drm_set_active(false));
	EXPECT_EQ(0, wrong_pixels());
	ASSERT_EQ(0, drm_set_active(true));
	drm_close();
	ASSERT_EQ(0, ioctl(fb_open(), FBIOBLANK, FB_BLANK_POWERDOWN));
	ASSERT_EQ(0, ioctl(fb_open(), FBIOBLANK, FB_BLANK_UNBLANK));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(bytes, sim_number("bytes"));
}

TEST_F(panel, picture_outlives_the_driver)
{
	fb_pixels(&picture, fb_map(fb_open()));
	ASSERT_EQ(0, rig_bind(false));
	ASSERT_EQ(0, rig_bind(true));
	EXPECT_EQ(0, wrong_pixels());

	/* The new probe cannot know what is there. */
	EXPECT_EQ(0, show_change(0, 0, 1, 1));
	EXPECT_EQ(1, counter("full_refreshes"));
}

/* Some frames merge, some follow in a burst, and some find the chip asleep. */
static int random_frames(unsigned int seed, int count)
{
	int wrong = show();

	for (int i = 0; i < count && !wrong; i++) {
		int x = rand_r(&seed) % rig.width, y = rand_r(&seed) % rig.height;

		picture_flip(&picture, x, y, 1 + rand_r(&seed) % 60, 1 + rand_r(&seed) % 60);
		wrong = rand_r(&seed) % 4 ? show() : drm_show(&picture);
		if (i == count / 2)
			goes_idle();
	}
	return wrong ?: wrong_pixels();
}

TEST_F(panel, exact_under_every_switch)
{
	static const char * const planes[] = { "none", "copy", "swap" };
	char switches[128];

	ASSERT_EQ(0, control_set("clean_after", "0"));
	for (int i = 0; i < 12; i++) {
		snprintf(switches, sizeof(switches),
			 "planes=%s reset-registers=%s sleep-ram=%s literal-sheet=%s",
			 planes[i % 3], i & 1 ? "kept" : "cleared",
			 i / 6 ? "lost" : "kept", i / 6 ? "yes" : "no");
		sim_set(switches);
		ASSERT_EQ(0, random_frames(i, 10)) TH_LOG("%s", switches);
	}
	EXPECT_EQ(1, counter("full_refreshes"));
}

TEST_HARNESS_MAIN

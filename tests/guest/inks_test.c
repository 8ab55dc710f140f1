// SPDX-License-Identifier: GPL-2.0
/* Colour glass: its inks, and its long refreshes. */
#include "fixture.h"

static struct painting painting;

static int wrong_inks(void)
{
	return -sync_glass() ?: glass_ink_differences(&painting);
}

static int paint_noise(unsigned int seed)
{
	painting_noise(&painting, seed);
	fb_paint(&painting);
	return wrong_inks();
}

static void paint_square(int x, uint32_t rgb)
{
	painting_fill(&painting, x, 8, 16, 16, rgb);
	fb_paint(&painting);
}

static bool begin_colour_refresh(void)
{
	sim_set("hold=1");
	painting_noise(&painting, 1);
	fb_paint(&painting);
	return becomes(sim_text, "state", "refreshing");
}

/* "waiting N" says that the next refresh is N seconds away. */
static long seconds_to_wait(const char *unused)
{
	long seconds;

	return sscanf(control("state"), "waiting %ld", &seconds) == 1 ? seconds : 0;
}

TEST_GROUP(board);

TEST_F(board, every_ink_is_where_it_was_drawn)
{
	EXPECT_EQ(0, paint_noise(getpid()));
	EXPECT_TRUE(sim_is("waveform", "otp-full") && sim_is("border", "white"));
	EXPECT_EQ(180, counter("min_interval"));
	EXPECT_EQ(EINVAL, control_set("greys", "1"));
	EXPECT_EQ(EINVAL, control_set("full", "builtin"));
}

/* PARTIAL and FAST say what a working driver does on this glass. */
TEST_F(board, partial_and_fast_only_where_known_and_asked_for)
{
	bool partial = !strcmp(getenv("PARTIAL"), "otp-partial");
	bool fast = !control_set("full", "fast");

	EXPECT_TRUE(!fast || !strcmp(getenv("FAST"), "yes"));
	ASSERT_EQ(partial ? 0 : EINVAL, control_set("partial", "otp"));
	if (!partial)
		return;

	painting_fill(&painting, 0, 0, RIG_SIDE, RIG_SIDE, INK_WHITE);
	paint_square(0, INK_RED);
	ASSERT_EQ(0, wrong_inks());
	EXPECT_TRUE(sim_is("waveform", fast ? "otp-fast" : "otp-full"));
	paint_square(20, INK_BLACK);
	EXPECT_EQ(0, wrong_inks());
	EXPECT_EQ(1, counter("partial_refreshes"));
	paint_square(20, INK_RED);
	EXPECT_EQ(0, wrong_inks());

	ASSERT_EQ(0, control_set("partial", "auto"));
	paint_square(40, INK_BLACK);
	EXPECT_EQ(0, wrong_inks());
	EXPECT_EQ(1, counter("partial_refreshes"));
}

TEST_GROUP(slow);

TEST_F(slow, interval_holds_back_all_but_the_first_frame_and_sync)
{
	ASSERT_EQ(0, control_set("min_interval", "3600"));
	painting_noise(&painting, 1);
	fb_paint(&painting);
	ASSERT_TRUE(reaches(counter, "full_refreshes", 1));

	paint_square(0, INK_BLACK);
	ASSERT_TRUE(reaches(seconds_to_wait, "the wait", 3000));
	EXPECT_LT(3000000, counter("due_ms"));
	EXPECT_EQ(0, wrong_inks());

	paint_square(20, INK_BLACK);
	paint_square(40, INK_WHITE);
	ASSERT_TRUE(reaches(seconds_to_wait, "the wait", 3000));
	ASSERT_EQ(0, control_set("min_interval", "1"));
	ASSERT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_ink_differences(&painting));
	EXPECT_EQ(3, counter("full_refreshes"));
}

TEST_F(slow, reads_do_not_wait_for_a_refresh)
{
	sim_set("temperature=21");
	ASSERT_TRUE(begin_colour_refresh());
	EXPECT_STREQ("refreshing", control("state"));
	if (is_ssd()) {
		EXPECT_STREQ("21000", control("hwmon/hwmon*/temp1_input"));
		EXPECT_STREQ("1", control("high_voltage_ready"));
		EXPECT_STREQ("5152535455565758595a", control("user_id"));
		EXPECT_NE(NULL, strstr(control("selftest"), "a refresh is running"));
	}
	sim_set("hold=0");
	EXPECT_EQ(0, wrong_inks());
}

static const char *state_of_unbind(const char *stack)
{
	return strstr(read_file(stack), "tinyepd_worker_stop") ? "waiting" : "running";
}

TEST_F(slow, unbind_waits_for_one_refresh_and_no_more)
{
	long full = sim_number("full");
	char stack[32];
	pid_t child;

	ASSERT_TRUE(begin_colour_refresh());
	ASSERT_EQ(0, drm_show(&picture));
	child = IN_CHILD(rig_bind(false));
	snprintf(stack, sizeof(stack), "/proc/%d/stack", child);
	ASSERT_TRUE(becomes(state_of_unbind, stack, "waiting"));
	sim_set("hold=0");
	EXPECT_EQ(0, status_of(child));
	EXPECT_EQ(full + 1, sim_number("full"));
	EXPECT_EQ(0, glass_ink_differences(&painting));
}

TEST_F(slow, unbind_shows_the_frame_that_was_waiting)
{
	ASSERT_EQ(0, paint_noise(1));
	paint_square(0, INK_BLACK);
	ASSERT_EQ(0, rig_bind(false));
	EXPECT_EQ(0, glass_ink_differences(&painting));
}

TEST_F(slow, blank_otp_is_an_error)
{
	sim_set("otp=blank");
	EXPECT_EQ(-ENODATA, paint_noise(1));
	sim_set("otp=full");
	EXPECT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_ink_differences(&painting));
	EXPECT_EQ(1, log_lines("the OTP has no full waveform"));
	EXPECT_TRUE(forgive("refresh without a waveform"));
}

TEST_F(slow, saturation_and_palette_repaint)
{
	int inks = 1, white;
	char palette[64];

	painting_fill(&painting, 0, 0, RIG_SIDE, RIG_SIDE, 0xc04020);
	fb_paint(&painting);
	ASSERT_EQ(0, sync_glass());
	EXPECT_GT(rig.width * rig.height, glass_count(INK_BLACK) + glass_count(INK_WHITE));
	ASSERT_EQ(0, control_set("saturation", "0"));
	ASSERT_EQ(0, sync_glass());
	white = glass_count(INK_WHITE);
	EXPECT_EQ(rig.width * rig.height, glass_count(INK_BLACK) + white);

	snprintf(palette, sizeof(palette), "%s", control("palette"));
	for (const char *at = control("inks"); (at = strchr(at, ' ')); at++)
		inks++;
	EXPECT_EQ(7 * inks - 1, strlen(palette));
	memcpy(palette, "606060", 6);
	ASSERT_EQ(0, control_set("palette", palette));
	EXPECT_STREQ(palette, control("palette"));
	ASSERT_EQ(0, sync_glass());
	EXPECT_GT(white, glass_count(INK_WHITE));

	EXPECT_EQ(EINVAL, control_set("palette", "000000 ffffff"));
	memcpy(palette, "ffffff", 6);
	EXPECT_EQ(EINVAL, control_set("palette", palette));
}

/* The simulator reports a chip that is not at rest in a suspend. */
TEST_GROUP(suspend);

TEST_F(suspend, finishes_the_refresh_and_keeps_the_next_frame)
{
	sim_set("speedup=5");
	painting_noise(&painting, 1);
	fb_paint(&painting);
	ASSERT_TRUE(becomes(sim_text, "state", "refreshing"));
	paint_square(0, INK_BLACK);

	ASSERT_EQ(0, rig_suspend("0"));
	EXPECT_EQ(1, sim_number("suspends"));
	EXPECT_EQ(0, wrong_inks());
	EXPECT_EQ(2, counter("full_refreshes"));
}

TEST_GROUP(inverted);

TEST_F(inverted, ink_comes_out_on_glass_that_wants_a_clear_bit)
{
	sim_set("colour-bit=inverted");
	EXPECT_EQ(0, paint_noise(1));
}

TEST_HARNESS_MAIN

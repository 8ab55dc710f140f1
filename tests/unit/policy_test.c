// SPDX-License-Identifier: GPL-2.0
/* The refresh policy, under a fake clock. */
#include <linux/crc32.h>

#include "kselftest_harness.h"
#include "refresh/policy.h"

#define PARTIAL_MS	400
#define FULL_MS		3000
#define DAY_MS		(24 * 3600 * 1000ULL)
#define LARGEST		(800 * 480 / 2)

static struct tinyepd_shape shape = { 122, 250, &tinyepd_black_white };
static struct tinyepd_pace pace = { .settle_ms = 120, .settle_limit_ms = 1000 };
static struct tinyepd_area areas[25 * 15];
static struct tinyepd_policy policy = {
	.pace = &pace, .wear = { .shape = &shape, .areas = areas },
	.partial = true, .clean_after = 10, .clean_interval_s = 86400,
};

static u8 shown[LARGEST], latest[LARGEST], drawn[LARGEST];
static struct tinyepd_plan plan;
static u64 now = 1000, started[TINYEPD_SLEEP + 1];
static int count[TINYEPD_SLEEP + 1], attempts;
static bool broken, frames_have_greys;

/* Does what the worker would, for @ms or until the step then under way ends. */
static void run_for(u64 ms)
{
	u64 end = now + ms;

	do {
		tinyepd_policy_plan(&policy, shown, latest, now, &plan);
		if (plan.action == TINYEPD_WAIT) {
			now = min(plan.until, end);
			continue;
		}
		if (plan.action == TINYEPD_RENDER) {
			count[plan.action]++;
			memcpy(latest, drawn, sizeof(latest));
			continue;
		}
		attempts++;
		started[plan.action] = now;
		if (broken) {
			tinyepd_policy_failed(&policy, now);
			continue;
		}
		count[plan.action]++;
		if (plan.action != TINYEPD_SLEEP) {
			memcpy(shown, latest, sizeof(shown));
			policy.asked = false;
			policy.needs_greys &= plan.action == TINYEPD_PARTIAL;
			now += plan.action == TINYEPD_FULL ? FULL_MS : PARTIAL_MS;
		}
		tinyepd_policy_done(&policy, &plan, now);
	} while (now < end);
}

static void submit(enum tinyepd_progress progress)
{
	policy.needs_greys |= frames_have_greys;
	if (!policy.deferred)
		memcpy(latest, drawn, sizeof(latest));
	tinyepd_policy_frame(&policy, now, progress, crc32(0, drawn, tinyepd_frame_size(&shape)));
}

static void change(int first, int bytes, bool finished)
{
	for (int i = first; i < first + bytes; i++)
		drawn[i]++;
	submit(finished ? TINYEPD_WHOLE : TINYEPD_GROWING);
}

static void first_picture(void)
{
	change(0, 1, true);
	run_for(10000);
	memset(count, 0, sizeof(count));
}

TEST(nothing_happens_until_somebody_draws)
{
	run_for(3 * DAY_MS);
	EXPECT_EQ(0, attempts);
	EXPECT_EQ(TINYEPD_NEVER, plan.until);
	EXPECT_TRUE(plan.idle);
}

TEST(first_frame_is_full_even_if_it_looks_the_same)
{
	change(0, 0, true);
	run_for(0);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

TEST(changes_are_located)
{
	first_picture();
	change(16 * 33 + 5, 1, true);
	change(16 * 70 + 2, 1, true);
	run_for(0);
	EXPECT_EQ(TINYEPD_PARTIAL, plan.action);
	EXPECT_EQ(0, memcmp(&plan.change.rect, &(struct tinyepd_rect) { 16, 33, 48, 71 },
			    sizeof(plan.change.rect)));
	for (int i = 0; i < tinyepd_wear_areas(&shape); i++)
		EXPECT_EQ(i == 4 + 1 || i == 8 + 0, areas[i].wear);
}

TEST(far_corner_of_large_glass_wears_at_every_depth)
{
	const struct tinyepd_rect corner = { 792, 479, 800, 480 };

	for (int bits = 1; bits <= 4; bits *= 2) {
		struct tinyepd_inks inks = { .count = 1 << bits, .bits = bits, .paper = 1 };

		shape = (struct tinyepd_shape) { 800, 480, &inks };
		ASSERT_EQ(ARRAY_SIZE(areas), tinyepd_wear_areas(&shape));
		tinyepd_policy_clean(&policy);
		first_picture();
		for (int i = 0; i < 10; i++) {
			drawn[tinyepd_frame_size(&shape) - 1] ^= 1;
			submit(TINYEPD_WHOLE);
			run_for(0);
		}
		EXPECT_EQ(0, memcmp(&plan.change.rect, &corner, sizeof(corner)));
		EXPECT_EQ(10, areas[ARRAY_SIZE(areas) - 1].wear);
		run_for(60000);
		EXPECT_EQ(1, count[TINYEPD_FULL]);
	}
}

TEST(gap_holds_even_against_sync_but_not_the_high_voltage)
{
	pace.gap_ms = 5000;
	first_picture();
	change(0, 1, true);
	run_for(0);
	change(0, 1, true);
	tinyepd_policy_hurry(&policy);
	run_for(4999);
	EXPECT_EQ(1, count[TINYEPD_PARTIAL]);
	EXPECT_EQ(1, count[TINYEPD_SLEEP]);
	run_for(2);
	EXPECT_EQ(2, count[TINYEPD_PARTIAL]);

	change(0, 1, true);
	tinyepd_policy_last_call(&policy);
	run_for(0);
	EXPECT_EQ(3, count[TINYEPD_PARTIAL]);
}

TEST(settling_is_panel_data)
{
	pace = (struct tinyepd_pace) { .settle_ms = 3000, .settle_limit_ms = 9000 };
	first_picture();
	change(0, 1, false);
	run_for(2999);
	EXPECT_EQ(0, count[TINYEPD_PARTIAL]);
	run_for(2);
	EXPECT_EQ(1, count[TINYEPD_PARTIAL]);
}

TEST(slow_writer_gets_one_refresh)
{
	first_picture();
	for (int lump = 0; lump < 10; lump++) {
		change(lump * 100, 100, false);
		run_for(80);
	}
	EXPECT_EQ(0, count[TINYEPD_PARTIAL]);
	run_for(100);
	EXPECT_EQ(1, count[TINYEPD_PARTIAL]);
}

TEST(continuous_writer_is_shown_every_second_or_so)
{
	first_picture();
	for (u64 end = now + 10000; now < end; run_for(50))
		change(0, 1, false);
	EXPECT_LE(6, count[TINYEPD_PARTIAL]);
}

TEST(sync_does_not_wait_for_the_writer)
{
	first_picture();
	change(0, 1, false);
	tinyepd_policy_hurry(&policy);
	run_for(0);
	EXPECT_EQ(1, count[TINYEPD_PARTIAL]);
}

TEST(sleeps_within_a_second_although_identical_frames_keep_coming)
{
	first_picture();
	change(0, 1, true);
	for (int i = 0; i < 100; i++, change(0, 0, false))
		run_for(20);
	EXPECT_EQ(1, count[TINYEPD_PARTIAL]);
	EXPECT_EQ(1, count[TINYEPD_SLEEP]);
	EXPECT_LT(PARTIAL_MS + 300, started[TINYEPD_SLEEP] - started[TINYEPD_PARTIAL]);
	EXPECT_GE(1000, started[TINYEPD_SLEEP] - started[TINYEPD_PARTIAL]);
}

static void type(int keys, int stride)
{
	for (int i = 0; i < keys; i++) {
		change(i * stride % 4000, 1, true);
		run_for(1500);
	}
}

TEST(cleaning_waits_for_a_pause)
{
	first_picture();
	type(9, 0);
	run_for(60000);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
	type(6, 0);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
	EXPECT_FALSE(plan.idle);
	run_for(60000);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
	EXPECT_TRUE(plan.idle);
}

TEST(cleaning_has_a_hard_cap)
{
	first_picture();
	type(30, 0);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
	type(1, 0);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

TEST(areas_wear_separately)
{
	first_picture();
	type(24, 16 * 32);
	run_for(60000);
	EXPECT_EQ(24, count[TINYEPD_PARTIAL]);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
}

TEST(scattered_changes_wear_the_whole_panel)
{
	first_picture();
	type(30, 16 * 32);
	run_for(60000);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
	type(29, 16 * 32);
	run_for(60000);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

TEST(big_change_is_full_at_once_but_not_while_typing)
{
	first_picture();
	change(0, 2001, true);
	run_for(0);
	EXPECT_EQ(1, count[TINYEPD_FULL]);

	type(1, 0);
	change(0, 2001, true);
	run_for(0);
	EXPECT_EQ(2, count[TINYEPD_PARTIAL]);
	run_for(60000);
	EXPECT_EQ(2, count[TINYEPD_FULL]);
}

TEST(cleaning_can_be_off)
{
	policy.clean_after = 0;
	policy.clean_interval_s = 0;
	first_picture();
	change(0, 4000, true);
	type(100, 0);
	run_for(3 * DAY_MS);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
	EXPECT_EQ(TINYEPD_NEVER, plan.until);
}

TEST(cleans_a_day_after_the_last_full_refresh)
{
	u64 last;

	first_picture();
	last = started[TINYEPD_FULL] + FULL_MS;
	type(2, 0);
	run_for(DAY_MS);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
	EXPECT_EQ(last + DAY_MS, started[TINYEPD_FULL]);
}

TEST(retries_back_off_and_end)
{
	first_picture();
	broken = true;
	attempts = 0;
	change(0, 1, true);
	run_for(3000);
	/* At 0, 0.25, 0.75 and 1.75 s; new frames do not hasten them. */
	EXPECT_EQ(4, attempts);
	change(0, 1, true);
	run_for(100);
	EXPECT_EQ(4, attempts);
	run_for(3 * DAY_MS);
	EXPECT_EQ(21, attempts);

	broken = false;
	change(0, 0, true);
	run_for(0);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
	EXPECT_EQ(0, memcmp(shown, latest, sizeof(shown)));
}

static bool up_to_date(void)
{
	return !memcmp(shown, drawn, sizeof(shown));
}

/* Frames come on time, however long a refresh takes. */
static void blink(int first, int bytes, int period_ms, int turns)
{
	for (u64 at = now; turns--; at += period_ms) {
		u64 busy_until = now;

		for (int i = first; i < first + bytes; i++)
			drawn[i] ^= 0x11;
		now = at;
		submit(TINYEPD_WHOLE);
		now = max(at, busy_until);
		if (now < at + period_ms)
			run_for(at + period_ms - now);
	}
}

TEST(blinking_is_held_until_something_else_happens)
{
	policy.holds_blinking = true;
	first_picture();
	blink(0, 16, 500, 120);
	EXPECT_GE(4, count[TINYEPD_PARTIAL]);
	EXPECT_FALSE(policy.awake);

	change(100, 1, true);
	run_for(0);
	EXPECT_TRUE(up_to_date());
	EXPECT_EQ(0, count[TINYEPD_FULL]);
}

TEST(blinking_gives_way_to_sync_and_to_its_own_end)
{
	policy.holds_blinking = true;
	first_picture();
	for (blink(0, 16, 300, 10); up_to_date(); )
		blink(0, 16, 300, 1);
	tinyepd_policy_hurry(&policy);
	run_for(0);
	EXPECT_TRUE(up_to_date());

	blink(0, 16, 300, 1);
	EXPECT_FALSE(up_to_date());
	run_for(1000);
	EXPECT_TRUE(up_to_date());
}

TEST(change_that_blinking_overtakes_is_still_shown)
{
	policy.holds_blinking = true;
	first_picture();
	change(100, 1, true);
	/* As if all of these came during a long refresh. */
	for (int i = 0; i < 9; i++, now += 200) {
		drawn[0] ^= 1;
		submit(TINYEPD_WHOLE);
	}
	run_for(0);
	EXPECT_TRUE(up_to_date());
}

TEST(slow_or_large_blinking_is_shown_and_so_is_any_on_request)
{
	policy.clean_after = 0;
	first_picture();
	blink(0, 16, 500, 20);
	policy.holds_blinking = true;
	blink(100, 16, 1000, 20);
	blink(200, 600, 500, 20);
	EXPECT_EQ(60, count[TINYEPD_PARTIAL]);
}

TEST(greys_come_back_at_a_pause_or_for_sync)
{
	policy.greys = true;
	first_picture();
	policy.needs_greys = true;
	type(5, 0);
	EXPECT_EQ(5, count[TINYEPD_PARTIAL]);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
	EXPECT_FALSE(plan.settled);
	run_for(1000);
	EXPECT_EQ(1, count[TINYEPD_FULL]);

	/* However large a change is, it does not flash so soon after that. */
	policy.needs_greys = true;
	change(0, 4000, true);
	run_for(100);
	EXPECT_EQ(6, count[TINYEPD_PARTIAL]);
	tinyepd_policy_hurry(&policy);
	run_for(0);
	EXPECT_EQ(2, count[TINYEPD_FULL]);
}

TEST(sync_that_follows_a_frame_goes_straight_to_greys)
{
	policy.greys = true;
	first_picture();
	frames_have_greys = true;
	change(0, 1, true);
	run_for(20);
	tinyepd_policy_hurry(&policy);
	run_for(0);
	EXPECT_EQ(0, count[TINYEPD_PARTIAL]);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

TEST(blinking_keeps_no_greys_away_and_flashes_only_once)
{
	policy.greys = true;
	policy.holds_blinking = true;
	first_picture();
	frames_have_greys = true;
	blink(0, 16, 500, 60);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

static void colour_glass(void)
{
	shape.inks = &tinyepd_black_white_red;
	pace = (struct tinyepd_pace) {
		.settle_ms = 5000, .settle_limit_ms = 30000, .lull_ms = 120, .whole_ms = 1500,
		.gap_ms = 2000,
	};
	policy.deferred = true;
	policy.partial = false;
	policy.min_interval_s = 180;
	policy.holds_blinking = true;
}

TEST(colour_spaces_what_nobody_asked_for_and_the_newest_arrives)
{
	colour_glass();
	change(0, 1, true);
	run_for(1501);
	EXPECT_EQ(1, count[TINYEPD_FULL]);

	/* A game loop, for ten minutes. */
	for (int i = 0; i < 6000; i++, run_for(100))
		change(i % 100, 1, true);
	EXPECT_EQ(4, count[TINYEPD_FULL]);
	EXPECT_GE(70, count[TINYEPD_RENDER]);
	run_for(5000);
	EXPECT_TRUE(plan.spaced);
	EXPECT_EQ(started[TINYEPD_FULL] + FULL_MS + 180000, plan.due);
	run_for(180000);
	EXPECT_TRUE(up_to_date());
	run_for(1);
	EXPECT_TRUE(plan.idle);
}

TEST(colour_gives_sync_only_the_gap)
{
	colour_glass();
	change(0, 1, true);
	run_for(1501);
	change(0, 1, false);
	tinyepd_policy_hurry(&policy);
	run_for(1999);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
	run_for(2);
	EXPECT_EQ(2, count[TINYEPD_FULL]);
}

TEST(colour_waits_for_a_slow_painter_even_when_the_interval_ends)
{
	colour_glass();
	submit(TINYEPD_BLANK);
	run_for(20000);
	for (int round = 1; round <= 2; round++) {
		for (int band = 0; band < 8; band++, run_for(3000))
			change(100 * band, 100, false);
		EXPECT_EQ(round - 1, count[TINYEPD_FULL]);
		run_for(2001);
		EXPECT_EQ(round, count[TINYEPD_FULL]);
		EXPECT_TRUE(up_to_date());

		change(0, 1, true);
		run_for(170000);
	}
}

TEST(colour_is_not_starved_by_a_writer_that_closes_every_second)
{
	colour_glass();
	for (int i = 0; i < 12; i++, run_for(1000)) {
		change(0, 1, false);
		tinyepd_policy_finish(&policy);
	}
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

TEST(colour_ignores_a_cursor)
{
	colour_glass();
	first_picture();
	blink(0, 16, 500, 2000);
	EXPECT_EQ(0, count[TINYEPD_FULL]);
}

TEST(partial_on_colour_glass_is_only_for_black_and_white)
{
	colour_glass();
	policy.partial = true;
	policy.min_interval_s = 0;
	first_picture();
	drawn[50] = 0x55;
	submit(TINYEPD_WHOLE);
	run_for(10000);
	EXPECT_EQ(1, count[TINYEPD_PARTIAL]);
	drawn[50] = 0x56;
	submit(TINYEPD_WHOLE);
	run_for(10000);
	EXPECT_EQ(1, count[TINYEPD_FULL]);
}

TEST_HARNESS_MAIN

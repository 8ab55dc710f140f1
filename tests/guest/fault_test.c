// SPDX-License-Identifier: GPL-2.0
/* Every fault ends the same way, and what only looks like one ends in no alarm. */
#include "fixture.h"

#define STUCK		"busy-fault=1"
#define DEAD		"busy-fault=2"
#define INVERTED	"busy-fault=3"
#define NO_RULE		"^$"

/*
 * The fault is on, and a frame is on its way. Sync must fail, retries must be
 * few and silent, and once @cure is applied the newest frame must appear by itself.
 */
static void expect_fault(struct __test_metadata *_metadata, int error, const char *cause,
			 const char *cure)
{
	long errors;

	EXPECT_EQ(error, sync_glass());
	EXPECT_STREQ("error", control("state"));
	EXPECT_NE(NULL, strstr(control("last_error"), cause));

	errors = counter("errors");
	picture_flip(&picture, 50, 50, 9, 9);
	EXPECT_EQ(0, drm_show(&picture));
	EXPECT_TRUE(reaches(counter, "errors", errors + 1));

	sim_set(cure);
	EXPECT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_EQ(0, sync_glass());
	EXPECT_EQ(1, log_lines(cause));
}

/* Leaves a partial refresh running until sim_set("hold=0"). */
static bool begin_partial(void)
{
	if (show())
		return false;
	picture_flip(&picture, 0, 0, 30, 30);
	return begin_refresh();
}

TEST_GROUP(fault);

TEST_F(fault, busy_stuck_from_boot)
{
	sim_set(STUCK);
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, ETIMEDOUT, ") stuck after a reset (GPIO", NO_FAULTS);
}

TEST_F(fault, busy_stuck_in_a_partial_refresh)
{
	sim_set("reset-registers=kept");
	ASSERT_TRUE(begin_partial());
	sim_set(STUCK " hold=0");
	EXPECT_EQ(ETIMEDOUT, sync_glass());
	EXPECT_TRUE(sim_is("high-voltage", "0"));
	EXPECT_EQ(1, log_lines("stuck for 8 s"));
	sim_set(NO_FAULTS);
	EXPECT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_EQ(2, counter("full_refreshes"));
	EXPECT_TRUE(forgive("left on for 10 s"));
}

TEST_F(fault, busy_never_asserts)
{
	long full = sim_number("full");

	sim_set(DEAD);
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, ENXIO, ") never asserted", NO_FAULTS);
	/* No waveform was started blind. */
	EXPECT_EQ(full + 1, sim_number("full"));
}

TEST_F(fault, wrong_polarity)
{
	sim_set(INVERTED);
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, EPROTO, "wrong polarity", NO_FAULTS);
}

TEST_F(fault, wrong_family)
{
	char cure[64];

	snprintf(cure, sizeof(cure), "controller=%s first-source=0", control("controller"));
	sim_set(is_ssd() ? "controller=jd79656 first-source=0" : "controller=ssd1680");
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, EPROTO, "other family", cure);
}

TEST_F(fault, missing_pwr_pin)
{
	sim_set("supply-cut=1");
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, is_ssd() ? ENXIO : ETIMEDOUT, "pwr=18", NO_FAULTS);
	EXPECT_TRUE(forgive("without a supply"));
}

TEST_F(fault, power_lost_between_frames)
{
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	sim_set("supply-cut=1");
	picture_flip(&picture, 20, 20, 9, 9);
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, is_ssd() ? ENXIO : ETIMEDOUT, "BUSY (GPIO", NO_FAULTS);
	EXPECT_TRUE(forgive("without a supply"));
}

TEST_F(fault, power_lost_during_a_refresh)
{
	ASSERT_TRUE(begin_partial());
	sim_set("supply-cut=1 hold=0");
	expect_fault(_metadata, is_ssd() ? ENXIO : ETIMEDOUT, "BUSY (GPIO", NO_FAULTS);
	EXPECT_TRUE(forgive("without a supply|supply cut"));
}

TEST_F(fault, spi_is_dead)
{
	sim_set("fail-all=1");
	ASSERT_EQ(0, drm_show(&picture));
	expect_fault(_metadata, EIO, "SPI controller failed", NO_FAULTS);
}

static void interrupted(int signal)
{
}

static int sync_until_alarm(void)
{
	sigaction(SIGALRM, &(struct sigaction) { .sa_handler = interrupted }, NULL);
	ualarm(200000, 200000);
	return sync_glass();
}

TEST_F(fault, blocked_sync_can_be_interrupted)
{
	ASSERT_TRUE(begin_refresh());
	EXPECT_EQ(EINTR, status_of(IN_CHILD(sync_until_alarm())));
	sim_set("hold=0");
}

static int sync_until_gone(void)
{
	int error;

	while ((error = sync_glass()) == ETIMEDOUT)
		;
	return error != ENODEV && error != ENOENT;
}

TEST_F(fault, blocked_sync_does_not_block_an_unbind)
{
	pid_t child;

	sim_set(STUCK);
	ASSERT_EQ(0, drm_show(&picture));
	child = IN_CHILD(sync_until_gone());
	ASSERT_TRUE(blocks(child));
	EXPECT_EQ(0, rig_bind(false));
	EXPECT_EQ(0, status_of(child));
	EXPECT_EQ(1, log_lines("stuck"));
	/* A chip that never answered is sent nothing, not even to sleep. */
	rig.resets = sim_number("resets");
}

TEST_GROUP(not_a_fault);

static int draws_without_alarm(void)
{
	return show() ?: show_change(0, 0, 9, 9) ?: show_change(5, 5, 9, 9) ?: counter("errors");
}

TEST_F(not_a_fault, busy_rises_late)
{
	sim_set("late-ms=50");
	EXPECT_EQ(0, draws_without_alarm());
}

TEST_F(not_a_fault, busy_loses_its_interrupt)
{
	sim_set("lose-irq=1 speedup=2");
	EXPECT_EQ(0, draws_without_alarm());
}

TEST_F(not_a_fault, busy_glitches)
{
	ASSERT_TRUE(begin_refresh());
	for (int i = 0; i < 10; i++) {
		long reads = sim_number("busy-reads");

		sim_set("glitch=1");
		ASSERT_TRUE(reaches(sim_number, "busy-reads", reads + 2));
	}
	EXPECT_EQ(0, counter("full_refreshes"));
	sim_set("hold=0");
	EXPECT_EQ(0, draws_without_alarm());
}

TEST_F(not_a_fault, power_blinks_between_frames)
{
	ASSERT_EQ(0, draws_without_alarm());
	sim_set("blink=1");
	EXPECT_EQ(0, show_change(40, 40, 9, 9));
}

TEST_F(not_a_fault, reset_pulse_is_stretched_until_it_cuts_the_supply)
{
	sim_set("reset-cuts-ms=50 stretch-reset-ms=58");
	EXPECT_EQ(0, draws_without_alarm());
}

static const char *state_of_watcher(const char *unused)
{
	char stat[32];

	snprintf(stat, sizeof(stat), "/proc/%ld/stat", sim_number("watcher"));
	return strstr(read_file(stat), ") I ") ? "idle" : "counted";
}

TEST_F(not_a_fault, waiting_for_busy_is_no_load)
{
	ASSERT_TRUE(begin_refresh());
	EXPECT_TRUE(becomes(state_of_watcher, "the worker", "idle"));
	/* It is idle in the wait, and not for having given up. */
	EXPECT_EQ(0, counter("errors"));
	sim_set("hold=0");
}

TEST_GROUP(slow);

TEST_F(slow, twenty_seconds_in_the_cold)
{
	sim_set("temperature=-5 speedup=1");
	EXPECT_EQ(0, show());
	EXPECT_LT(20000000, sim_number("waveform-us"));
	EXPECT_EQ(0, counter("errors"));
	EXPECT_EQ(1, log_lines("outside the panel's range"));
}

TEST_F(slow, busy_stuck_in_a_full_refresh)
{
	ASSERT_TRUE(begin_refresh());
	sim_set(STUCK " hold=0");
	EXPECT_EQ(ETIMEDOUT, sync_glass());
	EXPECT_TRUE(sim_is("high-voltage", "0"));
	EXPECT_EQ(1, log_lines("stuck for 30 s"));
	sim_set(NO_FAULTS);
	EXPECT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));
	/* A JD waits for the host to turn it off, and the host cannot tell this from the cold. */
	EXPECT_TRUE(forgive(is_jd() ? "left on for 10 s" : NO_RULE));
}

TEST_F(slow, power_fails_and_returns_during_a_full_refresh)
{
	pid_t child;

	ASSERT_TRUE(begin_refresh());
	child = IN_CHILD(sync_glass());
	ASSERT_TRUE(blocks(child));
	sim_set("supply-cut=1 hold=0");
	if (!is_jd())
		ASSERT_TRUE(reaches(counter, "errors", 1));
	sim_set(NO_FAULTS);
	/* A JD's voltage flags only warn, and the picture is drawn again. */
	EXPECT_EQ(is_jd() ? 0 : ENXIO, status_of(child));
	EXPECT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_EQ(1, log_lines(is_jd() ? "high voltage was lost" : "never asserted"));
	EXPECT_TRUE(forgive("supply|without power on|while BUSY"));
}

TEST_GROUP(spi);

/* A partial refresh from sleep, and then a full one: every step there is. */
static int sequence(void)
{
	int wrong = show_change(0, 0, 9, 9);

	return wrong ?: -control_set("refresh", "full") ?: wrong_pixels();
}

TEST_F(spi, error_at_every_transfer)
{
	char fault[64];
	long transfers;

	ASSERT_EQ(0, show());
	transfers = sim_number("transfers");
	ASSERT_EQ(0, sequence());
	transfers = sim_number("transfers") - transfers;
	ASSERT_LT(20, transfers);

	/* A transfer that fails may or may not have reached the chip. */
	for (int i = 0; i < 2 * transfers; i++) {
		long errors = counter("errors");
		int result;

		snprintf(fault, sizeof(fault), "fail-transfer=%d deliver=%d", 1 + i / 2, i % 2);
		sim_set(fault);
		result = sequence();
		/* Sync may have come too late to see the failure, but never lies. */
		ASSERT_TRUE(result == -EIO || result == 0) TH_LOG("%s", fault);
		ASSERT_EQ(errors + 1, counter("errors")) TH_LOG("%s", fault);
		ASSERT_EQ(0, wrong_pixels()) TH_LOG("%s", fault);
		ASSERT_TRUE(sim_is("state", "asleep") && sim_is("grey", "0"));
		ASSERT_EQ(1, log_lines("SPI controller failed"));
		ASSERT_GE(1, new_violations()) TH_LOG("%s", fault);
		ASSERT_TRUE(forgive(CUT_SHORT)) TH_LOG("%s", fault);
	}
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Temperature, read-back, border and power. The suite's panel lines choose what is wired. */
#include "fixture.h"

#define TEMPERATURE	"hwmon/hwmon*/temp1_input"
#define ALARM		"hwmon/hwmon*/in0_min_alarm"
#define ROOM		"/sys/module/epdsim/parameters/room"

/* Readings are remembered for a while, but not across a probe. */
static const char *reading(const char *switches, const char *name)
{
	sim_set(switches);
	rig_bind(false);
	rig_bind(true);
	return control(name);
}

TEST_GROUP(readback);

TEST_F(readback, temperature)
{
	EXPECT_STREQ("23000", reading("temperature=23", TEMPERATURE));
	EXPECT_STREQ("-7000", reading("temperature=-7", TEMPERATURE));
	EXPECT_EQ(1, log_lines("-7 C is outside"));
	EXPECT_STREQ("0", reading("temperature=0", TEMPERATURE));
	EXPECT_EQ(0, counter("full_refreshes"));
}

TEST_F(readback, polling_does_not_keep_waking_the_chip)
{
	long resets;

	EXPECT_STREQ("25000", control(TEMPERATURE));
	resets = sim_number("resets");
	EXPECT_STREQ("25000", control(TEMPERATURE));
	EXPECT_EQ(resets, sim_number("resets"));
}

TEST_F(readback, low_supply)
{
	EXPECT_STREQ("0", reading("supply-mv=2500", ALARM));
	EXPECT_STREQ("1", reading("supply-mv=2450", ALARM));
	EXPECT_EQ(0, show());
}

TEST_F(readback, high_voltage)
{
	EXPECT_STREQ("1", control("high_voltage_ready"));
	EXPECT_STREQ("0", reading("weak-booster=yes", "high_voltage_ready"));
	EXPECT_EQ(0, show());
	EXPECT_EQ(1, log_lines("high voltage is not ready"));
}

TEST_F(readback, identity)
{
	const char *chip = control("controller");
	bool oldest = !strcmp(chip, "ssd1675a") || !strcmp(chip, "ssd1619a"), jd = is_jd();

	EXPECT_STREQ(jd ? strerror(ENOENT) : "5152535455565758595a", control("user_id"));
	EXPECT_STREQ(jd ? strerror(ENOENT) : oldest ? "1234" : "12345678",
		     control("waveform_version"));
}

TEST_F(readback, selftest)
{
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, show_change(0, 0, 20, 20));
	EXPECT_STREQ("pass", control("selftest"));
	sim_set("read-dummy=no");
	EXPECT_STREQ("pass", control("selftest"));
	/* It overwrote the RAM, even in the middle of a burst. */
	EXPECT_EQ(0, show_change(30, 30, 20, 20));
	if (is_jd())
		return;
	sim_set("garble=50");
	EXPECT_NE(NULL, strstr(control("selftest"), "read back wrong"));
}

TEST_F(readback, floating_line_is_not_data)
{
	static const char * const lines[] = { "floating=1", "floating=2", "floating=3" };

	for (int i = 0; i < 3; i++) {
		EXPECT_STREQ(strerror(ENODATA), reading(lines[i], TEMPERATURE));
		EXPECT_STREQ(strerror(ENODATA), control(ALARM));
		EXPECT_NE(NULL, strstr(control("selftest"), "fail: no answer"));
		EXPECT_EQ(0, show());
		EXPECT_EQ(0, show_change(0, 0, 9, 9));
		EXPECT_EQ(1, counter("partial_refreshes"));
		drm_close();
	}
}

TEST_F(readback, own_waveforms_give_way_in_the_cold)
{
	bool own = !strcmp(getenv("PARTIAL"), "uploaded");

	sim_set("temperature=3");
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", getenv("FULL")));
	EXPECT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_TRUE(sim_is("waveform", own ? getenv("FULL") : "otp-partial"));
	EXPECT_TRUE(sim_is("grey", "0"));

	sim_set("temperature=10");
	EXPECT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_EQ(own ? 1 : 2, counter("partial_refreshes"));
}

TEST_GROUP(no_readback);

TEST_F(no_readback, draws_and_offers_no_readings)
{
	EXPECT_EQ(1, log_lines("no read-back"));
	EXPECT_NE(0, access(device_path("hwmon"), F_OK));
	EXPECT_NE(0, access(device_path("selftest"), F_OK));
	EXPECT_EQ(0, show());
}

TEST_GROUP(external);

TEST_F(external, sensor_on_the_panels_pins)
{
	EXPECT_STREQ("31000", reading("external-temperature=31", TEMPERATURE));
	EXPECT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform-temperature", "31"));
}

TEST_GROUP(zone);

TEST_F(zone, reaches_the_chip)
{
	char *trace;

	ASSERT_EQ(0, write_file(ROOM, "-250"));
	sim_set("temperature=-1");
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, control_set("partial", "builtin"));
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_TRUE(sim_is("waveform", "otp-full"));
	EXPECT_EQ(1, log_lines("outside the panel's range"));

	/* The datasheets' table has FFCh for -0.25 C and 320h for 50 C. */
	ASSERT_EQ(0, write_file(ROOM, "50000"));
	sim_set("temperature=50");
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	trace = sim_trace();
	EXPECT_NE(NULL, strstr(trace, "cmd 1a ffc0\n"));
	EXPECT_NE(NULL, strstr(trace, "cmd 1a 3200\n"));

	/* A hot CPU must not select a waveform that the maker hid at 100 C. */
	ASSERT_EQ(0, write_file(ROOM, "100000"));
	ASSERT_EQ(0, control_set("refresh", "full"));
	ASSERT_EQ(0, wrong_pixels());
	EXPECT_TRUE(sim_is("waveform", "otp-full"));
}

TEST_GROUP(tuned);

TEST_F(tuned, vcom_and_sleep_mode)
{
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("vcom", "-1725"));
	EXPECT_TRUE(sim_is("sleep-mode", "2"));
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_TRUE(sim_is("vcom", "-1725"));
}

TEST_GROUP(board);

TEST_F(board, full_and_partial)
{
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", getenv("FULL")));
	EXPECT_TRUE(sim_is("imbalance", "0"));
	ASSERT_EQ(0, show_change(rig.width - 20, rig.height - 20, 20, 20));
	ASSERT_EQ(0, show_change(0, 0, 20, 20));
	EXPECT_TRUE(sim_is("waveform", getenv("PARTIAL")));
}

TEST_F(board, border_is_steady)
{
	for (int black = 1; black >= 0; black--) {
		const char *colour = black ? "black" : "white";

		ASSERT_EQ(0, control_set("border", colour));
		ASSERT_EQ(0, show());
		EXPECT_TRUE(sim_is("border", colour));
		ASSERT_EQ(0, show_change(0, 0, 9, 9));
		EXPECT_TRUE(sim_is("border", colour));
	}
}

TEST_F(board, fast_only_where_it_is_known)
{
	bool known = !strcmp(getenv("FAST"), "yes");

	ASSERT_EQ(known ? 0 : EINVAL, control_set("full", "fast"));
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", known ? "otp-fast" : getenv("FULL")));
}

TEST_F(board, builtin_full_waveform)
{
	bool blank = !strncmp(control("controller"), "ssd1675", 7);

	if (!strcmp(control("controller"), "ssd1683")) {
		EXPECT_EQ(EINVAL, control_set("full", "builtin"));
		return;
	}
	if (blank)
		sim_set("otp=blank");
	ASSERT_EQ(0, control_set("full", "builtin"));
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", "uploaded"));
	EXPECT_TRUE(sim_is("imbalance", "0"));
	EXPECT_TRUE(is_jd() || sim_number("vcom") < 0);
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_TRUE(is_jd() || sim_number("vcom") < 0);
}

TEST_F(board, supply_is_on_only_when_needed)
{
	bool switched = !access(device_path("of_node/power-supply"), F_OK);

	ASSERT_EQ(0, show());
	EXPECT_TRUE(becomes(control, "power/runtime_status", "suspended"));
	EXPECT_TRUE(sim_is("state", switched ? "off" : "asleep"));
	EXPECT_EQ(0, show_change(0, 0, 9, 9));

	ASSERT_EQ(0, control_set("power/control", "on"));
	ASSERT_EQ(0, rig_bind(false));
	EXPECT_TRUE(sim_is("state", switched ? "off" : "asleep"));
	ASSERT_EQ(0, control_set("power/control", "auto"));
}

/* Only a late wake-up lengthens a pulse, so the shortest shows what was asked for. */
TEST_F(board, reset_pulse_is_as_long_as_the_chip_needs)
{
	int shortest = 1000000, us;

	ASSERT_EQ(0, show());
	for (char *at = sim_trace(); (at = strstr(at, "rst 0\n")); at++) {
		if (sscanf(at, "rst 0 delay %d", &us) == 1 && us < shortest)
			shortest = us;
	}
	EXPECT_LE(is_jd() ? 10000 : 2000, shortest);
}

TEST_GROUP(suspend);

static int suspend_and_resume(void)
{
	return write_file("/sys/module/suspend/parameters/pm_test_delay", "1") ?:
	       write_file("/sys/power/pm_test", "devices") ?:
	       write_file("/sys/power/state", "freeze");
}

TEST_F(suspend, during_a_refresh)
{
	ASSERT_EQ(0, show());
	sim_set("speedup=1");
	ASSERT_EQ(0, control_set("refresh", "full"));
	ASSERT_TRUE(becomes(sim_text, "state", "refreshing"));
	picture_flip(&picture, 0, 0, 9, 9);
	ASSERT_EQ(0, drm_show(&picture));

	ASSERT_EQ(0, suspend_and_resume());
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_TRUE(sim_is("high-voltage", "0"));
	EXPECT_EQ(0, show_change(5, 5, 9, 9));
}

TEST_F(suspend, while_idle_leaves_the_glass_alone)
{
	long bytes;

	ASSERT_EQ(0, show());
	bytes = sim_number("bytes");
	ASSERT_EQ(0, suspend_and_resume());
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(bytes, sim_number("bytes"));
	EXPECT_EQ(0, show_change(5, 5, 9, 9));
}

TEST_HARNESS_MAIN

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

TEST_F(readback, failure_is_remembered_like_a_reading)
{
	long resets;

	sim_set("busy-fault=1");
	EXPECT_STREQ(strerror(ETIMEDOUT), control(TEMPERATURE));
	resets = sim_number("resets");
	EXPECT_STREQ(strerror(ETIMEDOUT), control("high_voltage_ready"));
	EXPECT_EQ(resets, sim_number("resets"));

	sim_set(NO_FAULTS);
	ASSERT_EQ(0, show());
	EXPECT_STREQ("25000", control(TEMPERATURE));
}

TEST_F(readback, voltage_flags_that_always_drop_only_warn)
{
	sim_set("flags-drop=yes");
	ASSERT_EQ(0, show());
	EXPECT_EQ(is_jd(), log_lines("high voltage was lost"));
	EXPECT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_EQ(1, counter("partial_refreshes"));
	EXPECT_EQ(0, counter("errors"));
}

TEST_GROUP(slow_sensor);

TEST_F(slow_sensor, leaves_the_bus_to_others)
{
	long looks = sim_number("selected-looks");

	/* Three readings prove the line, with the flags after each, and the fourth counts. */
	EXPECT_STREQ("23000", reading("temperature=23 sensor-ms=300 speedup=1", TEMPERATURE));
	EXPECT_EQ(7, sim_number("selected-looks") - looks);
	EXPECT_GE(4, new_violations());
	EXPECT_TRUE(forgive("chip select released"));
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

TEST_F(zone, debug_lines_tell_each_step)
{
	ASSERT_EQ(0, write_file(ROOM, "25000"));
	ASSERT_EQ(0, write_file("/sys/module/drm/parameters/debug", "2"));
	EXPECT_EQ(0, show());
	EXPECT_TRUE(goes_idle());
	ASSERT_EQ(0, write_file("/sys/module/drm/parameters/debug", "0"));
	EXPECT_EQ(0, system("dmesg | grep -q 'plan: full'"));
	EXPECT_EQ(0, system("dmesg | grep -q 'waveform: full otp at 25 C'"));
	EXPECT_EQ(0, system("dmesg | grep -q 'BUSY for [0-9]* ms (full refresh)'"));
	EXPECT_LT(3, log_lines("[drm"));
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
	sim_set("old-plane=red");
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", getenv("FULL")));
	EXPECT_TRUE(sim_is("imbalance", "0"));
	ASSERT_EQ(0, show_change(rig.width - 20, rig.height - 20, 20, 20));
	ASSERT_EQ(0, show_change(0, 0, 20, 20));
	EXPECT_TRUE(sim_is("waveform", getenv("PARTIAL")));
	EXPECT_TRUE(sim_is("grey", "0"));
}

TEST_F(board, partial_is_as_its_working_drivers_have_it)
{
	bool ours = !strcmp(getenv("PARTIAL"), "uploaded");

	ASSERT_EQ(0, show());
	ASSERT_EQ(0, show_change(0, 0, 20, 20));
	EXPECT_EQ(atoi(getenv("PARTIAL_MS")), ours ? sim_number("waveform-us") / 1000 : 0);
	EXPECT_TRUE(sim_is("vcom", getenv("PARTIAL_VCOM")));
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
	if (known)
		sim_set("otp=fast");
	ASSERT_EQ(0, show());
	EXPECT_TRUE(sim_is("waveform", known ? "otp-fast" : getenv("FULL")));
}

TEST_F(board, builtin_full_waveform)
{
	bool blank = !strncmp(control("controller"), "ssd1675", 7);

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

	EXPECT_TRUE(sim_is("back-fed", "0"));
	ASSERT_EQ(0, show());
	EXPECT_TRUE(becomes(control, "power/runtime_status", "suspended"));
	EXPECT_TRUE(sim_is("back-fed", "0"));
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
	int shortest = 0, us, end;

	ASSERT_EQ(0, show());
	for (char *at = sim_trace(); (at = strstr(at, "rst 0\n")); at++) {
		end = 0;
		if (sscanf(at, "rst 0 delay %d rst 1%n", &us, &end) == 1 && end &&
		    (!shortest || us < shortest))
			shortest = us;
	}
	EXPECT_LE(is_jd() ? 10000 : 2000, shortest);
}

TEST_GROUP(batches);

TEST_F(batches, all_draw_with_no_option)
{
	static const char * const batches[] = { "otp=full", "otp=fast", "otp=grey" };

	for (int i = 0; i < 3; i++) {
		sim_set(batches[i]);
		ASSERT_EQ(0, control_set("refresh", "full"));
		EXPECT_EQ(0, show());
		EXPECT_EQ(0, show_change(100 * i, 50, 45, 19));
		EXPECT_TRUE(sim_is("waveform", "uploaded"));
	}
}

TEST_F(batches, newer_ones_have_a_partial_waveform)
{
	sim_set("otp=fast");
	ASSERT_EQ(0, control_set("partial", "otp"));
	ASSERT_EQ(0, show());
	EXPECT_EQ(0, show_change(755, 461, 45, 19));
	EXPECT_TRUE(sim_is("waveform", "otp-partial"));

	/* The forced temperature must not outlive it. */
	ASSERT_EQ(0, control_set("refresh", "full"));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_TRUE(sim_is("waveform", "otp-full"));
}

TEST_GROUP(supply);

/* Puts the simulator's switch, which can fail, in the fixed regulator's place, or back. */
static int use_switch(const char *driver)
{
	char command[256];

	snprintf(command, sizeof(command),
		 "cd /sys/bus/platform && s=$(cd devices && echo *epaper-supply*) && %s %s %s",
		 "echo $s >devices/$s/driver/unbind && echo", driver,
		 ">devices/$s/driver_override && echo $s >drivers_probe");
	rig_bind(false);
	if (system(command))
		return -1;
	/* The kernel may already have bound it again, now that its supplier is back. */
	rig_bind(true);
	return access(device_path("sync"), F_OK);
}

TEST_F(supply, recovers_from_a_switch_that_fails)
{
	ASSERT_EQ(0, use_switch("epdsim-supply"));
	sim_set("switch-fails=1000");
	EXPECT_EQ(-EREMOTEIO, show());
	EXPECT_EQ(1, log_lines("cannot turn the supply on"));
	sim_set(NO_FAULTS);
	EXPECT_TRUE(goes_idle());
	EXPECT_EQ(0, wrong_pixels());

	/* And from one that fails to turn off. */
	ASSERT_EQ(0, control_set("power/control", "on"));
	ASSERT_EQ(0, show_change(0, 0, 9, 9));
	ASSERT_TRUE(goes_idle());
	sim_set("switch-fails=1");
	ASSERT_EQ(0, control_set("power/control", "auto"));
	EXPECT_TRUE(becomes(control, "power/runtime_status", "suspended"));
	EXPECT_EQ(1, log_lines("cannot turn the supply off"));
	EXPECT_EQ(0, show_change(0, 0, 9, 9));
	EXPECT_TRUE(becomes(sim_text, "state", "off"));
	EXPECT_EQ(0, use_switch("reg-fixed-voltage"));
}

TEST_GROUP(suspend);

TEST_F(suspend, during_a_refresh)
{
	ASSERT_EQ(0, show());
	sim_set("speedup=1");
	ASSERT_EQ(0, control_set("refresh", "full"));
	ASSERT_TRUE(becomes(sim_text, "state", "refreshing"));
	picture_flip(&picture, 0, 0, 9, 9);
	ASSERT_EQ(0, drm_show(&picture));

	ASSERT_EQ(0, rig_suspend("1"));
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_TRUE(sim_is("high-voltage", "0"));
	EXPECT_EQ(0, show_change(5, 5, 9, 9));
}

TEST_F(suspend, while_idle_leaves_the_glass_alone)
{
	long bytes;

	ASSERT_EQ(0, show());
	bytes = sim_number("bytes");
	ASSERT_EQ(0, rig_suspend("1"));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(bytes, sim_number("bytes"));
	EXPECT_EQ(0, show_change(5, 5, 9, 9));
}

TEST_HARNESS_MAIN

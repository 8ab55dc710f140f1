// SPDX-License-Identifier: GPL-2.0
/* Wakes a chip only to ask it things: its readings, and the self-test. */
#include "panel/internal.h"

/* Monitors poll, and should not keep the chip awake. */
#define READINGS_LAST_MS	10000

static void survey_now(struct tinyepd_panel *panel, enum tinyepd_survey depth)
{
	tinyepd_panel_rest(panel);
	tinyepd_panel_wake(panel);
	tinyepd_panel_identify(panel);

	if (depth == TINYEPD_SURVEY_VOLTAGES) {
		tinyepd_recipe_load(panel, &(struct tinyepd_wishes) {}, false, TINYEPD_MODE_FULL);
		tinyepd_panel_power_on(panel);
		tinyepd_panel_inspect(panel);
	}
	tinyepd_panel_rest(panel);

	/* Anybody may ask, and must not be able to keep the worker from a panel that fails. */
	panel->survey_error = panel->link.bus.error;
	if (panel->survey_error)
		depth = TINYEPD_SURVEY_VOLTAGES;
	for (int done = 0; done <= depth; done++)
		panel->fresh_until[done] = ktime_add_ms(ktime_get_boottime(), READINGS_LAST_MS);
}

/* Wakes the chip for its readings, unless they, or a failure to get them, are recent. */
int tinyepd_panel_survey(struct tinyepd_panel *panel, enum tinyepd_survey depth,
			 struct tinyepd_readings *readings)
{
	int error;

	if (mutex_lock_interruptible(&panel->lock))
		return -ERESTARTSYS;
	if (panel->refreshing) {
		/* They were taken as it began. */
		*readings = panel->readings;
		mutex_unlock(&panel->lock);
		return 0;
	}
	if (ktime_after(ktime_get_boottime(), panel->fresh_until[depth]))
		survey_now(panel, depth);
	*readings = panel->readings;
	error = panel->survey_error;
	tinyepd_panel_unlock(panel, NULL);
	return error;
}

/* Tests the wiring and the clock, without touching the glass. */
int tinyepd_panel_selftest(struct tinyepd_panel *panel, char cause[TINYEPD_CAUSE_LEN])
{
	const struct tinyepd_readback *readback = tinyepd_chip_of(panel)->readback;
	struct tinyepd_bus *bus = &panel->link.bus;
	int wrong = 0;

	if (mutex_lock_interruptible(&panel->lock))
		return -ERESTARTSYS;
	if (panel->refreshing) {
		mutex_unlock(&panel->lock);
		strscpy(cause, "a refresh is running; try again after it", TINYEPD_CAUSE_LEN);
		return -EBUSY;
	}
	tinyepd_panel_rest(panel);
	tinyepd_panel_wake(panel);
	if (panel->link.answers && readback->test_ram)
		wrong = readback->test_ram(&panel->link);
	tinyepd_panel_rest(panel);

	if (!panel->link.answers)
		tinyepd_bus_fail(bus, -EIO,
				 "no answer on the data line: check MOSI, SCLK, CS and D/C; a level shifter may block reads");
	if (wrong)
		tinyepd_bus_fail(bus, -EIO,
				 "%d bytes of RAM read back wrong: shorten the wires or lower speed= from %u",
				 wrong, bus->limits.write_hz);
	return tinyepd_panel_unlock(panel, cause);
}

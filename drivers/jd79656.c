// SPDX-License-Identifier: GPL-2.0
/*
 * Jadard's JD79656. Voltages and frame rate stay as its maker programmed them,
 * as in the drivers that work on this glass; their encodings are in dispute.
 */
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "controller.h"

#define JD_PANEL_SETTING	0x00
#define   PANEL_128_SOURCES	(3 << 6)
#define   PANEL_REGISTER_LUT	BIT(5)
#define   PANEL_MONO		BIT(4)
/* Scan up, shift right, booster on, no reset. */
#define   PANEL_DEFAULTS	0x0f
#define JD_POWER_OFF		0x02
#define JD_POWER_ON		0x04
#define JD_DEEP_SLEEP		0x07
#define   SLEEP_CHECK_CODE	0xa5
#define JD_OLD_PLANE		0x10
#define JD_REFRESH		0x12
#define JD_NEW_PLANE		0x13
#define JD_FIRST_LUT		0x20
#define JD_WHITE_LUT		0x21
#define JD_DATA_MODE		0x50
#define   BORDER_WHITE		(2 << 6)
#define   BORDER_FLOATING	(3 << 6)
#define   NEW_PLANE_ONLY	BIT(5)
/* 1 is white, and VCOM leads the data by 10 lines. */
#define   DATA_DEFAULTS		0x17

/* Every table but the white one has two more groups than black and white use. */
#define JD_LUT_REGISTER_LEN	56

/* There is no soft reset to send: 12h, which resets an SSD, refreshes this chip. */
static void jd_init(struct tinyepd_controller *ctl)
{
}

static void set_data_mode(struct tinyepd_controller *ctl)
{
	tinyepd_command(&ctl->bus, JD_DATA_MODE, DATA_DEFAULTS |
			(ctl->mode.partial ? BORDER_FLOATING : BORDER_WHITE | NEW_PLANE_ONLY));
}

static void jd_load(struct tinyepd_controller *ctl)
{
	const struct tinyepd_lut *lut = ctl->mode.lut;
	u8 table[JD_LUT_REGISTER_LEN] = {};

	tinyepd_command(&ctl->bus, JD_PANEL_SETTING, PANEL_128_SOURCES | PANEL_MONO |
			PANEL_DEFAULTS | (lut ? PANEL_REGISTER_LUT : 0));
	set_data_mode(ctl);

	for (int i = 0; lut && i < TINYEPD_JD_TABLES; i++) {
		u8 command = JD_FIRST_LUT + i;

		memcpy(table, lut->bytes + i * TINYEPD_JD_TABLE_LEN, TINYEPD_JD_TABLE_LEN);
		tinyepd_bus_write(&ctl->bus, command, table,
				  command == JD_WHITE_LUT ? TINYEPD_JD_TABLE_LEN : sizeof(table));
	}
}

/* Whole planes, because no two sources agree on the window commands. */
static void jd_write(struct tinyepd_controller *ctl, const u8 *old, const u8 *new,
		     const struct tinyepd_rect *changed)
{
	struct tinyepd_rect all = tinyepd_whole_frame(&ctl->panel);

	tinyepd_bus_write_rect(&ctl->bus, JD_OLD_PLANE, old, all.x2, &all);
	tinyepd_bus_write_rect(&ctl->bus, JD_NEW_PLANE, new, all.x2, &all);
}

static void jd_power_on(struct tinyepd_controller *ctl)
{
	tinyepd_command(&ctl->bus, JD_POWER_ON);
	tinyepd_bus_wait(&ctl->bus, TINYEPD_RAMP);
	/* Working drivers send this before, but the datasheet says it counts only now. */
	set_data_mode(ctl);
}

static void jd_power_off(struct tinyepd_controller *ctl)
{
	tinyepd_command(&ctl->bus, JD_POWER_OFF);
	tinyepd_bus_wait(&ctl->bus, TINYEPD_BRIEF);
}

static void jd_display(struct tinyepd_controller *ctl)
{
	tinyepd_command(&ctl->bus, JD_REFRESH);
	tinyepd_bus_wait(&ctl->bus, TINYEPD_WAVEFORM);
	if (!ctl->mode.partial)
		jd_power_off(ctl);
}

static void jd_sleep(struct tinyepd_controller *ctl)
{
	tinyepd_command(&ctl->bus, JD_DEEP_SLEEP, SLEEP_CHECK_CODE);
}

static const struct tinyepd_family jd_family = {
	.init = jd_init,
	.load = jd_load,
	.write = jd_write,
	.power_on = jd_power_on,
	.display = jd_display,
	.power_off = jd_power_off,
	.sleep = jd_sleep,
};

/* No driver is known to use a shorter reset. The frame rate is presumed to be 50 Hz. */
const struct tinyepd_chip tinyepd_jd79656 = {
	.name = "jd79656",
	.family = &jd_family,
	.write_hz = 10000000,
	.reset_ms = 10,
	.layout = TINYEPD_LAYOUT_JD, .frame_us = 20000,
};

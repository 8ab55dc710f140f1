// SPDX-License-Identifier: GPL-2.0
/* Solomon's SSD16xx family. */
#include <linux/bits.h>
#include <linux/kernel.h>

#include "controller.h"

#define SSD_GATES		0x01
#define SSD_SOFT_START		0x0c
#define SSD_DEEP_SLEEP		0x10
#define   SLEEP_KEEP_RAM	0x01
#define SSD_ENTRY_MODE		0x11
#define   ENTRY_X_THEN_Y_UP	0x03
#define SSD_SOFT_RESET		0x12
#define SSD_SENSOR		0x18
#define   SENSOR_INTERNAL	0x80
#define SSD_ACTIVATE		0x20
#define SSD_RAM_OPTIONS		0x21
#define   SOURCES_FROM_8	0x80
#define SSD_STAGES		0x22
#define   CLOCK_ON		BIT(7)
#define   ANALOG_ON		BIT(6)
#define   SENSE			BIT(5)
#define   LOAD_OTP		BIT(4)
#define   MODE_2		BIT(3)
#define   DISPLAY		BIT(2)
#define   ANALOG_OFF		BIT(1)
#define   CLOCK_OFF		BIT(0)
#define SSD_NEW_PLANE		0x24
#define SSD_OLD_PLANE		0x26
#define SSD_AC_VCOM		0x2b
#define SSD_LUT			0x32
#define SSD_DUMMY_LINES		0x3a
#define SSD_LINE_TIME		0x3b
#define SSD_BORDER		0x3c
#define   BORDER_WHITE		0x01
#define   BORDER_FOLLOW_LUT	0x04
#define   BORDER_AT_VCOM	0x80
#define SSD_LUT_END		0x3f
#define   LUT_END_NORMAL	0x22
#define SSD_X_WINDOW		0x44
#define SSD_Y_WINDOW		0x45
#define SSD_X_COUNTER		0x4e
#define SSD_Y_COUNTER		0x4f
#define SSD_ANALOG_BLOCK	0x74
#define SSD_DIGITAL_BLOCK	0x7e

/* What a window costs on the bus besides its pixels, in bytes of one plane. */
#define WINDOW_OVERHEAD		10

/**
 * struct ssd_variant - how the chips of the family differ
 * @setup: commands that the datasheet wants after a reset, each as its code, the
 *	count of its parameters and these, up to a code of 0
 * @second_generation: the SSD1680 and later, whose frame rate is in the LUT
 * @dummy_lines: with @line_time, sets the frame rate of the first generation
 * @line_time: a code for the chip's gate_us
 */
struct ssd_variant {
	const u8 *setup;
	bool second_generation;
	u8 dummy_lines, line_time;
};

static const struct ssd_variant *variant_of(const struct tinyepd_controller *ctl)
{
	return ctl->panel.chip->variant;
}

static void run(struct tinyepd_controller *ctl, u8 stages, enum tinyepd_task task)
{
	tinyepd_command(&ctl->bus, SSD_STAGES, stages);
	tinyepd_command(&ctl->bus, SSD_ACTIVATE);
	tinyepd_bus_wait(&ctl->bus, task);
}

static void ssd_init(struct tinyepd_controller *ctl)
{
	struct tinyepd_bus *bus = &ctl->bus;
	int last_gate = ctl->panel.height - 1;

	tinyepd_command(bus, SSD_SOFT_RESET);
	tinyepd_bus_wait(bus, TINYEPD_BRIEF);

	for (const u8 *entry = variant_of(ctl)->setup; entry[0]; entry += 2 + entry[1])
		tinyepd_bus_write(bus, entry[0], entry + 2, entry[1]);

	/* The TINK-EPD213A50's sample code has 212 gates, which is another glass's count. */
	tinyepd_command(bus, SSD_GATES, last_gate & 0xff, last_gate >> 8, 0);
	tinyepd_command(bus, SSD_ENTRY_MODE, ENTRY_X_THEN_Y_UP);
	/* It also forgets this, and the default is a sensor that no module has. */
	tinyepd_command(bus, SSD_SENSOR, SENSOR_INTERNAL);
}

static void upload(struct tinyepd_controller *ctl, const struct tinyepd_lut *lut)
{
	const struct ssd_variant *variant = variant_of(ctl);
	struct tinyepd_bus *bus = &ctl->bus;

	tinyepd_bus_write(bus, SSD_LUT, lut->bytes, lut->len);
	if (variant->second_generation) {
		tinyepd_command(bus, SSD_LUT_END, LUT_END_NORMAL);
	} else {
		tinyepd_command(bus, SSD_DUMMY_LINES, variant->dummy_lines);
		tinyepd_command(bus, SSD_LINE_TIME, variant->line_time);
	}
}

static void ssd_load(struct tinyepd_controller *ctl)
{
	const struct tinyepd_mode *mode = &ctl->mode;
	u8 border = BORDER_WHITE | (variant_of(ctl)->second_generation ? BORDER_FOLLOW_LUT : 0);

	/* An upload goes over the full waveform, to keep the voltages that come with it. */
	run(ctl, CLOCK_ON | SENSE | LOAD_OTP | (mode->partial && !mode->lut ? MODE_2 : 0) |
	    CLOCK_OFF, TINYEPD_BRIEF);
	if (mode->lut)
		upload(ctl, mode->lut);

	tinyepd_command(&ctl->bus, SSD_BORDER, mode->partial ? BORDER_AT_VCOM : border);
}

static void write_window(struct tinyepd_controller *ctl, const u8 *old, const u8 *new,
			 const struct tinyepd_rect *rect)
{
	int top = rect->y1, bottom = rect->y2 - 1;
	struct tinyepd_bus *bus = &ctl->bus;

	if (!tinyepd_rect_size(rect))
		return;

	tinyepd_command(bus, SSD_X_WINDOW, rect->x1, rect->x2 - 1);
	tinyepd_command(bus, SSD_Y_WINDOW, top & 0xff, top >> 8, bottom & 0xff, bottom >> 8);
	for (int plane = 0; plane < 2; plane++) {
		tinyepd_command(bus, SSD_X_COUNTER, rect->x1);
		tinyepd_command(bus, SSD_Y_COUNTER, top & 0xff, top >> 8);
		tinyepd_bus_write_rect(bus, plane ? SSD_OLD_PLANE : SSD_NEW_PLANE,
				       plane ? old : new, tinyepd_pitch(ctl->panel.width), rect);
	}
}

/*
 * After a partial refresh a chip may leave its planes, copy one to the other or
 * swap them, depending on its OTP. Whichever it does, they are wrong only where
 * that refresh changed something; so write both there, and over this change.
 */
static void ssd_write(struct tinyepd_controller *ctl, const u8 *old, const u8 *new,
		      const struct tinyepd_rect *changed)
{
	struct tinyepd_rect both = tinyepd_rect_join(ctl->stale, *changed);

	if (tinyepd_rect_size(&both) <=
	    tinyepd_rect_size(&ctl->stale) + tinyepd_rect_size(changed) + WINDOW_OVERHEAD) {
		write_window(ctl, old, new, &both);
	} else {
		write_window(ctl, old, new, &ctl->stale);
		write_window(ctl, old, new, changed);
	}
	ctl->stale = *changed;
}

static void ssd_power_on(struct tinyepd_controller *ctl)
{
	run(ctl, CLOCK_ON | ANALOG_ON, TINYEPD_RAMP);
}

static void ssd_display(struct tinyepd_controller *ctl)
{
	u8 stages = CLOCK_ON | ANALOG_ON | DISPLAY;

	/* Working drivers run an uploaded LUT in mode 1 on the first generation only. */
	if (!ctl->mode.partial)
		stages |= ANALOG_OFF | CLOCK_OFF;
	else if (!ctl->mode.lut || variant_of(ctl)->second_generation)
		stages |= MODE_2;
	run(ctl, stages, TINYEPD_WAVEFORM);
}

static void ssd_power_off(struct tinyepd_controller *ctl)
{
	run(ctl, CLOCK_ON | ANALOG_ON | ANALOG_OFF | CLOCK_OFF, TINYEPD_BRIEF);
}

/* BUSY stays asserted until the next reset, so there is nothing to wait for. */
static void ssd_sleep(struct tinyepd_controller *ctl)
{
	tinyepd_command(&ctl->bus, SSD_DEEP_SLEEP, SLEEP_KEEP_RAM);
}

static const struct tinyepd_family ssd_family = {
	.init = ssd_init,
	.load = ssd_load,
	.write = ssd_write,
	.power_on = ssd_power_on,
	.display = ssd_display,
	.power_off = ssd_power_off,
	.sleep = ssd_sleep,
};

#define SSD_CHIP(chip_name)							\
	.name = chip_name,							\
	.family = &ssd_family,							\
	.write_hz = 20000000,							\
	.reset_ms = 2,								\
	.otp_partial = true

static const u8 ssd1675_setup[] = {
	SSD_ANALOG_BLOCK, 1, 0x54,
	SSD_DIGITAL_BLOCK, 1, 0x3b,
	0
};

static const u8 ssd1619a_setup[] = {
	SSD_ANALOG_BLOCK, 1, 0x54,
	SSD_DIGITAL_BLOCK, 1, 0x3b,
	SSD_SOFT_START, 4, 0x8e, 0x8c, 0x85, 0x3f,
	SSD_AC_VCOM, 2, 0x04, 0x63,
	0
};

/* Some glass starts at source 0 and some at 8; this setting is known to suit both. */
static const u8 ssd1680_setup[] = {
	SSD_RAM_OPTIONS, 2, 0, SOURCES_FROM_8,
	0
};

/* The frame timing is that of the drivers for 122x250 glass: 58 Hz. */
const struct tinyepd_chip tinyepd_ssd1675a = {
	SSD_CHIP("ssd1675a"),
	.variant = &(const struct ssd_variant) {
		.setup = ssd1675_setup, .dummy_lines = 48, .line_time = 0x0a,
	},
	.layout = TINYEPD_LAYOUT_SSD_70, .frame_us = 48 * 58, .gate_us = 58,
};

const struct tinyepd_chip tinyepd_ssd1619a = {
	SSD_CHIP("ssd1619a"),
	.variant = &(const struct ssd_variant) {
		.setup = ssd1619a_setup, .dummy_lines = 44, .line_time = 0x0a,
	},
	.layout = TINYEPD_LAYOUT_SSD_70, .frame_us = 44 * 58, .gate_us = 58,
};

const struct tinyepd_chip tinyepd_ssd1680 = {
	SSD_CHIP("ssd1680"),
	.variant = &(const struct ssd_variant) {
		.setup = ssd1680_setup, .second_generation = true,
	},
	.layout = TINYEPD_LAYOUT_SSD_153, .frame_us = 20000,
};

/* SPDX-License-Identifier: GPL-2.0 */
/* Three layers: a family is code, a chip is data for it, and a panel is glass on a chip. */
#ifndef TINYEPD_CONTROLLER_H
#define TINYEPD_CONTROLLER_H

#include <linux/mod_devicetable.h>

#include "bus.h"
#include "waveform.h"

struct tinyepd_controller;

/**
 * struct tinyepd_mode - how to refresh
 * @partial: drive only the pixels that change
 * @lut: the waveform to upload, or NULL for the one in OTP
 */
struct tinyepd_mode {
	bool partial;
	const struct tinyepd_lut *lut;
};

/**
 * struct tinyepd_family - the steps of a refresh, in order
 * @init: set up the registers after a reset
 * @load: get the waveform for ctl->mode ready
 * @write: make RAM hold both frames, which differ only in @changed
 * @power_on: turn high voltage on
 * @display: refresh the glass, and after a full refresh turn high voltage off
 * @power_off: turn high voltage off
 * @sleep: enter deep sleep
 *
 * In a burst of partial refreshes only @write and @display repeat.
 */
struct tinyepd_family {
	void (*init)(struct tinyepd_controller *ctl);
	void (*load)(struct tinyepd_controller *ctl);
	void (*write)(struct tinyepd_controller *ctl, const u8 *old, const u8 *new,
		      const struct tinyepd_rect *changed);
	void (*power_on)(struct tinyepd_controller *ctl);
	void (*display)(struct tinyepd_controller *ctl);
	void (*power_off)(struct tinyepd_controller *ctl);
	void (*sleep)(struct tinyepd_controller *ctl);
};

struct tinyepd_chip {
	const char *name;
	const struct tinyepd_family *family;
	/* What the family alone needs to know. */
	const void *variant;
	u32 write_hz;
	unsigned int reset_ms;
	/* Its OTP has room for a partial waveform. */
	bool otp_partial;

	enum tinyepd_layout layout;
	/* A frame of an uploaded waveform takes @frame_us, and @gate_us more for each gate. */
	unsigned int frame_us, gate_us;
};

struct tinyepd_panel {
	const struct tinyepd_chip *chip;
	int width, height, width_mm, height_mm;
	/* The glass is known to have a partial waveform in OTP. */
	bool otp_partial;
};

enum tinyepd_partial {
	TINYEPD_PARTIAL_AUTO,
	TINYEPD_PARTIAL_OFF,
	TINYEPD_PARTIAL_OTP,
	TINYEPD_PARTIAL_BUILTIN,
};

/**
 * struct tinyepd_style - the user's choices that reach the controller
 * @partial: an enum tinyepd_partial
 */
struct tinyepd_style {
	int partial;
};

struct tinyepd_controller {
	struct tinyepd_bus bus;
	struct tinyepd_panel panel;
	struct tinyepd_lut partial_lut;

	bool awake, high_voltage;
	struct tinyepd_mode mode;
	/* Where the RAM planes may differ from the frame on the glass. */
	struct tinyepd_rect stale;

	/* Why the last call failed. */
	char cause[TINYEPD_CAUSE_LEN];
};

static inline struct tinyepd_rect tinyepd_whole_frame(const struct tinyepd_panel *panel)
{
	return (struct tinyepd_rect) { 0, 0, tinyepd_pitch(panel->width), panel->height };
}

/* controller.c */
int tinyepd_controller_init(struct tinyepd_controller *ctl, struct spi_device *spi);
bool tinyepd_controller_supports(const struct tinyepd_controller *ctl,
				 const struct tinyepd_style *style);
int tinyepd_controller_show(struct tinyepd_controller *ctl, const struct tinyepd_style *style,
			    const u8 *old, const u8 *new, const struct tinyepd_rect *changed,
			    bool *partial);
int tinyepd_controller_sleep(struct tinyepd_controller *ctl);

/* ssd16xx.c, jd79656.c */
extern const struct tinyepd_chip tinyepd_ssd1675a, tinyepd_ssd1619a, tinyepd_ssd1680,
				 tinyepd_jd79656;

/* panels.c */
extern const struct of_device_id tinyepd_of_ids[];
extern const struct spi_device_id tinyepd_spi_ids[];
int tinyepd_panel_describe(struct device *dev, struct tinyepd_panel *panel);

#endif

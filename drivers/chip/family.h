/* SPDX-License-Identifier: GPL-2.0 */
/* All that a family of chips sees: a link to one panel, and a job to do on it. */
#ifndef TINYEPD_FAMILY_H
#define TINYEPD_FAMILY_H

#include <linux/limits.h>

#include "bus/bus.h"
#include "chip/glass.h"

#define TINYEPD_UNKNOWN		INT_MIN
#define TINYEPD_LOW_SUPPLY_MV	2500

/**
 * struct tinyepd_link - a panel and the wires to it
 * @bus: the wires
 * @glass: its descriptor, with what the device tree overrules
 * @external_sensor: the temperature is measured on the chip's I2C pins
 * @sleep_drops_ram: the deeper sleep is wanted
 * @invert_ink: the glass shows its third ink where a bit is clear
 * @vcom_mv: in place of any waveform's, or 0
 * @high_voltage: it may be on
 * @answers: since the last reset, reads were proven to get the chip's data
 * @stale: the family's own: where RAM may differ from the frame on the glass
 * @pulse_too_brief: the family's own: a command with no effect does not show on BUSY
 */
struct tinyepd_link {
	struct tinyepd_bus bus;
	struct tinyepd_glass glass;
	bool external_sensor, sleep_drops_ram, invert_ink;
	u32 vcom_mv;
	bool high_voltage, answers;
	struct tinyepd_rect stale;
	bool pulse_too_brief;
};

/* Where a waveform comes from. */
enum tinyepd_source {
	TINYEPD_FROM_OTP,
	TINYEPD_FROM_FAST_OTP,
	TINYEPD_FROM_GREY_OTP,
	TINYEPD_FROM_DRIVER,
	TINYEPD_FROM_FILE,
};

/**
 * struct tinyepd_recipe - how to refresh
 * @source: of the waveform
 * @lut: what to upload; for a waveform from OTP, ours to stand in for it, or NULL
 * @shade_rows: for greys, the row of the LUT that gives each shade; otherwise NULL
 * @pulse: what ours was made from
 * @levels: the voltages to start from, or NULL
 * @millicelsius: the temperature that the chip is to be told, or TINYEPD_UNKNOWN
 * @without_otp: do not let the OTP overrule @levels
 * @partial: drive only the pixels that change
 * @black_border: for a full refresh; a partial one leaves the border alone
 */
struct tinyepd_recipe {
	enum tinyepd_source source;
	const struct tinyepd_lut *lut;
	const u8 *shade_rows;
	struct tinyepd_pulse pulse;
	const struct tinyepd_levels *levels;
	int millicelsius;
	bool without_otp, partial, black_border;
};

static inline bool tinyepd_from_otp(const struct tinyepd_recipe *recipe)
{
	return recipe->source < TINYEPD_FROM_DRIVER;
}

/* A partial refresh on three-colour glass is a black-and-white one. */
static inline bool tinyepd_draws_colour(const struct tinyepd_link *link,
					const struct tinyepd_recipe *recipe)
{
	return tinyepd_has_colour(link->glass.shape.inks) && !recipe->partial;
}

/**
 * struct tinyepd_job - one refresh
 * @recipe: how
 * @old: the frame on the glass; for a full refresh, the same as @new
 * @new: the frame to show; for greys, the high bit of each shade
 * @low: for greys, the low bit
 * @changed: where they differ
 * @busy_ms: afterwards, how long the refresh showed on BUSY
 * @voltage_lost: afterwards, high voltage read as gone
 */
struct tinyepd_job {
	struct tinyepd_recipe recipe;
	const u8 *old, *new, *low;
	struct tinyepd_rect changed;
	unsigned int busy_ms;
	bool voltage_lost;
};

/**
 * struct tinyepd_family - the steps of a refresh, in order
 * @init: set up the registers after a reset
 * @load: get the waveform ready
 * @write: make RAM hold both frames
 * @power_on: turn high voltage on
 * @display: refresh the glass, and after a full refresh turn high voltage off
 * @power_off: turn high voltage off
 * @sleep: enter deep sleep
 *
 * In a burst of partial refreshes only @write and @display repeat.
 */
struct tinyepd_family {
	void (*init)(struct tinyepd_link *link);
	void (*load)(struct tinyepd_link *link, const struct tinyepd_recipe *recipe);
	void (*write)(struct tinyepd_link *link, const struct tinyepd_job *job);
	void (*power_on)(struct tinyepd_link *link, const struct tinyepd_recipe *recipe);
	void (*display)(struct tinyepd_link *link, struct tinyepd_job *job);
	void (*power_off)(struct tinyepd_link *link);
	void (*sleep)(struct tinyepd_link *link);
};

/* What the chip has said of itself. Each number may be TINYEPD_UNKNOWN. */
struct tinyepd_readings {
	int millicelsius, low_supply, high_voltage_ready;
	u8 user_id[10], version[4];
	int user_id_len, version_len;
};

/**
 * struct tinyepd_readback - what a chip can be asked
 * @answers: after the family's init, whether reads get its data and not a floating line
 * @sense: the temperature, in millidegrees
 * @inspect: with high voltage on, check that and the supply
 * @identify: optional; read the user ID and the waveform version
 * @test_ram: optional; write a pattern and count the bytes that read back wrong
 */
struct tinyepd_readback {
	bool (*answers)(struct tinyepd_link *link);
	int (*sense)(struct tinyepd_link *link);
	void (*inspect)(struct tinyepd_link *link, struct tinyepd_readings *readings);
	void (*identify)(struct tinyepd_link *link, struct tinyepd_readings *readings);
	int (*test_ram)(struct tinyepd_link *link);
};

/* In the first two, 1 is white; with greys, they pick a row of the LUT in the same way. */
enum tinyepd_plane {
	TINYEPD_PLANE_OLD,
	TINYEPD_PLANE_NEW,
	TINYEPD_PLANE_NOT_NEW,
	TINYEPD_PLANE_COLOUR,
};

/* The bytes that a rectangle covers in one plane. */
static inline int tinyepd_plane_bytes(const struct tinyepd_rect *rect)
{
	return (tinyepd_cells(rect->x2) - rect->x1 / TINYEPD_CELL) * (rect->y2 - rect->y1);
}

/* planes.c */
u8 tinyepd_plane_cell(const struct tinyepd_link *link, const struct tinyepd_job *job,
		      enum tinyepd_plane plane, int cell, int y);
void tinyepd_write_plane(struct tinyepd_link *link, u8 command, const struct tinyepd_job *job,
			 enum tinyepd_plane plane, const struct tinyepd_rect *rect);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A panel as the rest of the driver sees it: something that shows frames, and may be asked. */
#ifndef TINYEPD_PANEL_H
#define TINYEPD_PANEL_H

#include <linux/mod_devicetable.h>
#include <linux/mutex.h>

#include "chip/family.h"

enum tinyepd_partial {
	TINYEPD_PARTIAL_AUTO,
	TINYEPD_PARTIAL_OFF,
	TINYEPD_PARTIAL_OTP,
	TINYEPD_PARTIAL_BUILTIN,
};

enum tinyepd_full {
	TINYEPD_FULL_AUTO,
	TINYEPD_FULL_OTP,
	TINYEPD_FULL_BUILTIN,
	TINYEPD_FULL_FAST,
};

/**
 * struct tinyepd_wishes - the user's choices that reach the chip
 * @partial: an enum tinyepd_partial
 * @full: an enum tinyepd_full
 * @black_border: a flag
 * @partial_ms: the length of our partial pulse, or 0 for the panel's own
 * @greys: a flag: frames have four shades, and partial refreshes must spare them
 * @otp_greys: a flag: the glass has a grey waveform in OTP
 * @light_ms: the push that makes our light grey
 * @dark_ms: and our dark one
 */
struct tinyepd_wishes {
	int partial, full, black_border, partial_ms;
	int greys, otp_greys, light_ms, dark_ms;
};

/**
 * struct tinyepd_update - a frame for the glass
 * @wishes: the user's choice of waveforms
 * @old: the frame that is there, for a partial refresh
 * @new: the frame that a partial refresh is to show
 * @changed: where they differ
 * @whole: the frame that a full refresh is to show; for greys, the high bit of each shade
 * @low: the low bit, or NULL if there are no greys
 * @partial: whether a partial refresh is wanted; afterwards, whether it was one
 * @source: afterwards, where the waveform came from
 * @busy_ms: afterwards, how long it took
 */
struct tinyepd_update {
	struct tinyepd_wishes wishes;
	const u8 *old, *new;
	struct tinyepd_rect changed;
	const u8 *whole, *low;
	bool partial;
	enum tinyepd_source source;
	unsigned int busy_ms;
};

enum tinyepd_survey {
	TINYEPD_SURVEY_QUICK,
	TINYEPD_SURVEY_VOLTAGES,
};

struct tinyepd_panel {
	struct device *dev;
	struct regulator *supply;
	bool supplied;
	const char *thermal_zone;
	const struct tinyepd_wavefile *file;
	struct tinyepd_lut_target target;

	/* Guards the rest. The worker shares the chip with those who read from it. */
	struct mutex lock;
	struct tinyepd_link link;
	bool retired, in_use, awake;
	/* A long refresh has the chip, and has left the lock to those who want the readings. */
	bool refreshing;
	/* What the chip has loaded, while it is awake. */
	struct tinyepd_recipe recipe;
	struct tinyepd_lut own_lut;
	/* How long to do without an OTP waveform that drew nothing, by source and by partial. */
	ktime_t missing_until[TINYEPD_FROM_DRIVER][2];
	/* High voltage reads as gone after every refresh, so that means nothing. */
	bool always_lost;

	/* The temperature is the thermal zone's, and the chip must be told it. */
	bool host_temperature;
	struct tinyepd_readings readings;
	ktime_t fresh_until[TINYEPD_SURVEY_VOLTAGES + 1];
	int survey_error;
	bool warned_of_temperature, warned_of_zone, warned_of_voltage, warned_of_loss;
};

static inline const char *tinyepd_kind_name(bool partial, bool greys)
{
	if (partial)
		return "partial";
	return greys ? "grey" : "full";
}

/* table.c */
extern const struct of_device_id tinyepd_of_ids[];
extern const struct spi_device_id tinyepd_spi_ids[];
extern const struct tinyepd_pace tinyepd_third_ink_pace;

/* probe.c */
int tinyepd_panel_init(struct tinyepd_panel *panel, struct spi_device *spi);

/* supply.c */
void tinyepd_panel_supply_off(struct tinyepd_panel *panel);

/* recipe.c */
extern const char * const tinyepd_source_names[];
bool tinyepd_panel_has_partial(const struct tinyepd_panel *panel,
			       const struct tinyepd_wishes *wishes);
bool tinyepd_panel_supports(const struct tinyepd_panel *panel, const struct tinyepd_wishes *wishes);

/* show.c, survey.c. A failure leaves high voltage off, and explains itself in @cause. */
int tinyepd_panel_show(struct tinyepd_panel *panel, struct tinyepd_update *update,
		       char cause[TINYEPD_CAUSE_LEN]);
int tinyepd_panel_sleep(struct tinyepd_panel *panel, char cause[TINYEPD_CAUSE_LEN]);
void tinyepd_panel_retire(struct tinyepd_panel *panel);
int tinyepd_panel_survey(struct tinyepd_panel *panel, enum tinyepd_survey depth,
			 struct tinyepd_readings *readings);
int tinyepd_panel_selftest(struct tinyepd_panel *panel, char cause[TINYEPD_CAUSE_LEN]);

#endif

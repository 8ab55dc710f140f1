/* SPDX-License-Identifier: GPL-2.0 */
/* The steps that the files of this folder share. Those that use the chip need its lock. */
#ifndef TINYEPD_INTERNAL_H
#define TINYEPD_INTERNAL_H

#include <linux/device.h>

#include "panel/panel.h"
#include "waveform/file.h"

static inline const struct tinyepd_chip *tinyepd_chip_of(const struct tinyepd_panel *panel)
{
	return panel->link.glass.chip;
}

static inline bool tinyepd_first_time(bool *warned)
{
	bool first = !*warned;

	*warned = true;
	return first;
}

/* supply.c, firmware.c */
int tinyepd_panel_init_supply(struct tinyepd_panel *panel);
int tinyepd_panel_supply_on(struct tinyepd_panel *panel);
int tinyepd_panel_load_file(struct tinyepd_panel *panel);

/* sensors.c */
void tinyepd_panel_take_temperature(struct tinyepd_panel *panel);
void tinyepd_panel_identify(struct tinyepd_panel *panel);
void tinyepd_panel_inspect(struct tinyepd_panel *panel);

/* recipe.c */
struct tinyepd_recipe tinyepd_recipe_choose(const struct tinyepd_panel *panel,
					    const struct tinyepd_wishes *wishes, bool partial,
					    enum tinyepd_mode whole);
void tinyepd_recipe_load(struct tinyepd_panel *panel, const struct tinyepd_wishes *wishes,
			 bool partial, enum tinyepd_mode whole);
bool tinyepd_recipe_drew_nothing(struct tinyepd_panel *panel, unsigned int busy_ms);

/* sequence.c */
void tinyepd_panel_wake(struct tinyepd_panel *panel);
void tinyepd_panel_power_on(struct tinyepd_panel *panel);
void tinyepd_panel_rest(struct tinyepd_panel *panel);
int tinyepd_panel_unlock(struct tinyepd_panel *panel, char *cause);

#endif

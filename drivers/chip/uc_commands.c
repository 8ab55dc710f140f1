// SPDX-License-Identifier: GPL-2.0
/* The steps that the UC81xx, the JD79656 and the colour chips have in common. */
#include <linux/string.h>

#include "chip/uc.h"

static const u8 zero;

void tinyepd_uc_set_levels(struct tinyepd_link *link, const struct tinyepd_levels *levels)
{
	if (levels->has & TINYEPD_HAS_SOURCE)
		tinyepd_command(&link->bus, UC_POWER_SETTING, uc_variant_of(link)->supplies,
				levels->gate, levels->vsh1, levels->vsl, levels->vsh2);
	if (levels->has & TINYEPD_HAS_VCOM)
		tinyepd_command(&link->bus, UC_VCOM_DC, levels->vcom);
}

/* Some registers have more groups than black and white use. */
void tinyepd_uc_write_tables(struct tinyepd_link *link, const struct tinyepd_lut *lut)
{
	u8 table[UC_LONGEST_TABLE] = {};

	for (int i = 0; i < TINYEPD_ROWS; i++) {
		memcpy(table, lut->bytes + i * TINYEPD_TABLE_LEN, TINYEPD_TABLE_LEN);
		tinyepd_bus_write(&link->bus, UC_LUT_VCOM + i, table,
				  uc_variant_of(link)->table_lens[i]);
	}
}

/* The border follows a pixel that changes, and others' greys are on those two rows. */
bool tinyepd_uc_drives_border(const struct tinyepd_recipe *recipe)
{
	return !recipe->partial &&
	       (!recipe->shade_rows || recipe->shade_rows == tinyepd_builtin_shade_rows);
}

/* For the chips on which that setting is one byte. */
u8 tinyepd_uc_mono_data_mode(const struct tinyepd_recipe *recipe)
{
	u8 border = recipe->black_border ? BORDER_AS_WB : BORDER_AS_BW;

	if (!tinyepd_uc_drives_border(recipe))
		border = BORDER_FLOATING;
	return border | ONE_IS_WHITE | VCOM_LEADS_10_LINES;
}

void tinyepd_uc_power_on(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	tinyepd_command(&link->bus, UC_POWER_ON);
	tinyepd_bus_wait(&link->bus, TINYEPD_TASK_RAMP);
	tinyepd_bus_script(&link->bus, link->glass.after_power_on);
}

void tinyepd_uc_power_off(struct tinyepd_link *link)
{
	tinyepd_bus_write(&link->bus, UC_POWER_OFF, &zero, uc_variant_of(link)->off_len);
	tinyepd_bus_wait(&link->bus, TINYEPD_TASK_RAMP);
	tinyepd_bus_script(&link->bus, link->glass.after_power_off);
}

void tinyepd_uc_refresh(struct tinyepd_link *link, struct tinyepd_job *job)
{
	bool partial = job->recipe.partial;

	tinyepd_bus_write(&link->bus, UC_DISPLAY_REFRESH, &zero, uc_variant_of(link)->refresh_len);
	tinyepd_bus_wait(&link->bus, partial ? TINYEPD_TASK_PARTIAL : TINYEPD_TASK_FULL);
	job->busy_ms = link->bus.busy_ms;
}

void tinyepd_uc_display(struct tinyepd_link *link, struct tinyepd_job *job)
{
	tinyepd_uc_refresh(link, job);
	if (!job->recipe.partial)
		tinyepd_uc_power_off(link);
}

void tinyepd_uc_sleep(struct tinyepd_link *link)
{
	tinyepd_command(&link->bus, UC_DEEP_SLEEP, SLEEP_CHECK_CODE);
}

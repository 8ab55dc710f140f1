/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands of UltraChip's controllers, which Jadard's and the colour chips have too.
 * Those that program OTP are left out on purpose.
 */
#ifndef TINYEPD_UC_H
#define TINYEPD_UC_H

#include <linux/bits.h>
#include <linux/kernel.h>

#include "chip/family.h"
#include "chip/luts.h"

#define UC_PANEL_SETTING	0x00
#define   PANEL_REGISTER_LUT	BIT(5)
#define   PANEL_MONO		BIT(4)
/* Scan up, shift right, booster on, no reset. */
#define   PANEL_DEFAULTS	0x0f
#define UC_POWER_SETTING	0x01
#define UC_POWER_OFF		0x02
#define UC_POWER_ON		0x04
#define UC_POWER_ON_MEASURE	0x05
#define UC_DEEP_SLEEP		0x07
#define   SLEEP_CHECK_CODE	0xa5
#define UC_DATA_START_1		0x10
#define UC_DISPLAY_REFRESH	0x12
#define UC_DATA_START_2		0x13
#define UC_LUT_VCOM		0x20
#define UC_TEMPERATURE_SENSOR	0x40
#define UC_SENSOR_ENABLE	0x41
#define   SENSOR_EXTERNAL	BIT(7)
#define UC_VCOM_DATA_INTERVAL	0x50
#define   BORDER_AS_WB		0x40
#define   BORDER_AS_BW		0x80
#define   BORDER_FLOATING	0xc0
#define   NEW_PLANE_ONLY	BIT(5)
#define   ONE_IS_WHITE		BIT(4)
#define   VCOM_LEADS_10_LINES	0x07
#define UC_LOW_POWER_DETECTION	0x51
#define UC_RESOLUTION		0x61
#define UC_VCOM_DC		0x82
#define UC_PARTIAL_WINDOW	0x90
#define   SCAN_ALL_GATES	0x01
#define UC_PARTIAL_IN		0x91
#define UC_PARTIAL_OUT		0x92
#define UC_CASCADE_SETTING	0xe0
#define   FIXED_TEMPERATURE	BIT(1)
#define UC_FORCE_TEMPERATURE	0xe5

/**
 * struct uc_variant - how the chips with these commands differ
 * @supplies: the first byte of the power setting, which has the chip make all its voltages
 * @table_lens: of each LUT register from VCOM's on, as working drivers fill it
 * @refresh_len: how many zeros follow the command to refresh
 * @off_len: and the one to power off
 * @second_generation: a UC8179, with a table for the border and waveforms at forced temperatures
 * @codes: what a chip that takes a code for each pixel calls each ink
 */
struct uc_variant {
	u8 supplies;
	u8 table_lens[TINYEPD_ROWS];
	u8 refresh_len, off_len;
	bool second_generation;
	u8 codes[TINYEPD_MOST_INKS];
};

#define UC_LONGEST_TABLE	56

static inline const struct uc_variant *uc_variant_of(const struct tinyepd_link *link)
{
	return link->glass.chip->variant;
}

/* uc_commands.c */
void tinyepd_uc_set_levels(struct tinyepd_link *link, const struct tinyepd_levels *levels);
void tinyepd_uc_write_tables(struct tinyepd_link *link, const struct tinyepd_lut *lut);
bool tinyepd_uc_drives_border(const struct tinyepd_recipe *recipe);
u8 tinyepd_uc_mono_data_mode(const struct tinyepd_recipe *recipe);
void tinyepd_uc_power_on(struct tinyepd_link *link, const struct tinyepd_recipe *recipe);
void tinyepd_uc_refresh(struct tinyepd_link *link, struct tinyepd_job *job);
void tinyepd_uc_display(struct tinyepd_link *link, struct tinyepd_job *job);
void tinyepd_uc_power_off(struct tinyepd_link *link);
void tinyepd_uc_sleep(struct tinyepd_link *link);

#endif

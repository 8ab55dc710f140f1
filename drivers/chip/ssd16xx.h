/* SPDX-License-Identifier: GPL-2.0 */
/* Solomon's SSD16xx family. The commands that program OTP are left out on purpose. */
#ifndef TINYEPD_SSD16XX_H
#define TINYEPD_SSD16XX_H

#include <linux/bits.h>
#include <linux/kernel.h>

#include "chip/family.h"

#define SSD_DRIVER_OUTPUT	0x01
#define SSD_GATE_VOLTAGE	0x03
#define SSD_SOURCE_VOLTAGE	0x04
#define SSD_BOOSTER_SOFT_START	0x0c
#define SSD_DEEP_SLEEP		0x10
#define   SLEEP_KEEP_RAM	0x01
#define   SLEEP_DROP_RAM	0x03
#define SSD_DATA_ENTRY_MODE	0x11
#define   ENTRY_X_THEN_Y_DOWN	0x01
#define   ENTRY_X_THEN_Y_UP	0x03
#define SSD_SW_RESET		0x12
#define SSD_HV_READY_DETECTION	0x14
#define SSD_VCI_DETECTION	0x15
#define   VCI_2_5_V		0x06
#define SSD_TEMPERATURE_SENSOR	0x18
#define   SENSOR_INTERNAL	0x80
#define   SENSOR_EXTERNAL	0x48
#define SSD_WRITE_TEMPERATURE	0x1a
#define SSD_READ_TEMPERATURE	0x1b
#define SSD_MASTER_ACTIVATION	0x20
#define SSD_UPDATE_CONTROL_1	0x21
#define   BYPASS_RED_RAM	0x40
#define   SOURCES_FROM_8	0x80
#define SSD_UPDATE_CONTROL_2	0x22
#define   ENABLE_CLOCK		BIT(7)
#define   ENABLE_ANALOG		BIT(6)
#define   LOAD_TEMPERATURE	BIT(5)
#define   LOAD_LUT		BIT(4)
#define   MODE_2		BIT(3)
#define   DISPLAY		BIT(2)
#define   DISABLE_ANALOG	BIT(1)
#define   DISABLE_CLOCK		BIT(0)
#define   ALL_STAGES		0xff
#define SSD_WRITE_BW_RAM	0x24
/* On black-and-white glass, this plane holds the old picture. */
#define SSD_WRITE_RED_RAM	0x26
#define SSD_READ_RAM		0x27
#define SSD_ACVCOM_SETTING	0x2b
#define SSD_WRITE_VCOM		0x2c
#define SSD_READ_DISPLAY_OPTION	0x2d
#define SSD_READ_USER_ID	0x2e
#define SSD_READ_STATUS		0x2f
#define   STATUS_HV_NOT_READY	BIT(5)
#define   STATUS_VCI_LOW	BIT(4)
#define SSD_WRITE_LUT		0x32
#define SSD_DUMMY_LINE_PERIOD	0x3a
#define SSD_GATE_LINE_WIDTH	0x3b
#define SSD_BORDER_WAVEFORM	0x3c
#define   BORDER_FOLLOW_LUT	0x04
#define   BORDER_AT_VCOM	0x80
#define SSD_END_OPTION		0x3f
#define SSD_READ_RAM_OPTION	0x41
#define SSD_RAM_X_START_END	0x44
#define SSD_RAM_Y_START_END	0x45
#define SSD_RAM_X_COUNTER	0x4e
#define SSD_RAM_Y_COUNTER	0x4f
#define SSD_ANALOG_BLOCK	0x74
#define SSD_DIGITAL_BLOCK	0x7e
#define SSD_NOP			0x7f

/**
 * struct ssd_variant - how the chips of the family differ
 * @setup: a script of what the datasheet wants after a reset, or NULL
 * @oldest: its VCOM loads at a reset, not with a waveform, and its display options are shorter
 * @second_generation: the SSD1680 and later
 * @narrow_sources: if not 0, it can map this many columns onto the glass by itself
 * @whole_degrees: its temperature register is one byte
 * @large: its X addresses are two bytes that count pixels, and its border always follows the LUT
 * @uploads_in_mode_2: in mode 1 it would read our LUT as one for three colours
 */
struct ssd_variant {
	const u8 *setup;
	bool oldest, second_generation;
	int narrow_sources;
	bool whole_degrees, large, uploads_in_mode_2;
};

static inline const struct ssd_variant *ssd_variant_of(const struct tinyepd_link *link)
{
	return link->glass.chip->variant;
}

/* ssd16xx_commands.c */
bool tinyepd_ssd_run(struct tinyepd_link *link, u8 stages, enum tinyepd_task task);
void tinyepd_ssd_set_temperature(struct tinyepd_link *link, int millicelsius);
void tinyepd_ssd_set_window(struct tinyepd_link *link, const struct tinyepd_rect *rect);
void tinyepd_ssd_rewind(struct tinyepd_link *link, const struct tinyepd_rect *rect);

/* ssd16xx.c, ssd16xx_read.c */
extern const struct tinyepd_family tinyepd_ssd_family;
extern const struct tinyepd_readback tinyepd_ssd_readback;

#endif

// SPDX-License-Identifier: GPL-2.0
/* How the chips of the SSD16xx family differ. */
#include "chip/luts.h"
#include "chip/ssd16xx.h"

#define SSD_CHIP								\
	.family = &tinyepd_ssd_family, .readback = &tinyepd_ssd_readback,	\
	.write_hz = 20000000, .read_hz = 2500000, .no_op = SSD_NOP,		\
	.reset_ms = 2, .start_ms = 10, .otp_partial = true, .tunable = true,	\
	.third_ink = true

static const u8 ssd1675_setup[] = {
	2, SSD_ANALOG_BLOCK, 0x54,
	2, SSD_DIGITAL_BLOCK, 0x3b,
	0
};

static const u8 ssd1619a_setup[] = {
	2, SSD_ANALOG_BLOCK, 0x54,
	2, SSD_DIGITAL_BLOCK, 0x3b,
	5, SSD_BOOSTER_SOFT_START, 0x8e, 0x8c, 0x85, 0x3f,
	3, SSD_ACVCOM_SETTING, 0x04, 0x63,
	0
};

const struct tinyepd_chip tinyepd_ssd1675a = {
	SSD_CHIP, .name = "ssd1675a", .sources = 160, .gates = 296, .lut = &tinyepd_ssd1675a_lut,
	.stands_in = true,
	.variant = &(const struct ssd_variant) { .setup = ssd1675_setup, .oldest = true },
};

const struct tinyepd_chip tinyepd_ssd1675b = {
	SSD_CHIP, .name = "ssd1675b", .sources = 160, .gates = 296, .lut = &tinyepd_ssd1675b_lut,
	.stands_in = true,
	.variant = &(const struct ssd_variant) { .setup = ssd1675_setup },
};

const struct tinyepd_chip tinyepd_ssd1619a = {
	SSD_CHIP, .name = "ssd1619a", .sources = 400, .gates = 300, .lut = &tinyepd_ssd1619a_lut,
	.stands_in = true,
	.variant = &(const struct ssd_variant) { .setup = ssd1619a_setup, .oldest = true },
};

const struct tinyepd_chip tinyepd_ssd1680 = {
	SSD_CHIP, .name = "ssd1680", .sources = 176, .gates = 296, .lut = &tinyepd_ssd1680_lut,
	.stands_in = true,
	.variant = &(const struct ssd_variant) { .second_generation = true, .narrow_sources = 160 },
};

const struct tinyepd_chip tinyepd_ssd1681 = {
	SSD_CHIP, .name = "ssd1681", .sources = 200, .gates = 200, .lut = &tinyepd_ssd1681_lut,
	.stands_in = true,
	.variant = &(const struct ssd_variant) { .second_generation = true },
};

const struct tinyepd_chip tinyepd_ssd1683 = {
	SSD_CHIP, .name = "ssd1683", .sources = 400, .gates = 300, .lut = &tinyepd_ssd1683_lut,
	.variant = &(const struct ssd_variant) {
		.second_generation = true, .whole_degrees = true, .uploads_in_mode_2 = true,
	},
};

const struct tinyepd_chip tinyepd_ssd1677 = {
	SSD_CHIP, .name = "ssd1677", .sources = 960, .gates = 680, .lut = &tinyepd_ssd1677_lut,
	.stands_in = true,
	.variant = &(const struct ssd_variant) { .second_generation = true, .large = true },
};

// SPDX-License-Identifier: GPL-2.0
/*
 * The SSD16xx's LUTs: five rows of levels, a byte for each group, and then each
 * group's timing. A repeat count is of the runs after the first. The SSD1683 alone
 * has a table for each row instead. Pure code.
 */
#include <linux/minmax.h>
#include <linux/string.h>

#include "chip/luts.h"

/* Frame rates are in steps of 25 Hz, a nibble for each group or, on an SSD1683, a byte for all. */
#define RATE_50_HZ	2

/* On the SSD1680 and SSD1681. */
static bool ssd_lut_repeats_pairs(const struct tinyepd_lut_format *format)
{
	return format->groups == 12;
}

static unsigned int ssd_lut_rate_us(int rate)
{
	return 40000 / max(rate & 7, 1);
}

static void ssd_lut_put_phase(const struct tinyepd_lut_format *format, struct tinyepd_lut *lut,
			      int index, const u8 *rails, u8 frames)
{
	int group = index / TINYEPD_PHASES, phase = index % TINYEPD_PHASES;
	int timing = 5 * group + phase;

	if (ssd_lut_repeats_pairs(format))
		timing = 7 * group + phase + phase / 2;
	if (format->rates_at)
		memset(lut->bytes + format->rates_at, RATE_50_HZ * 0x11, format->groups / 2);
	for (int row = 0; row < TINYEPD_ROW_VCOM; row++)
		lut->bytes[row * format->groups + group] |= rails[row] << (6 - 2 * phase);
	lut->bytes[TINYEPD_ROWS * format->groups + timing] = frames;
}

static unsigned int ssd_lut_scan_us(const struct tinyepd_lut_target *target,
				    const struct tinyepd_levels *levels)
{
	u8 code = levels->line_time;

	if (!(levels->has & TINYEPD_HAS_TIMING))
		return tinyepd_frame_us(target);
	/* The datasheets give 58, 68 and 88 us for 0Ah to 0Ch. Other codes get the nearest. */
	return (target->gates + levels->dummy_lines) * (code <= 0x0a ? 58 : code == 0x0b ? 68 : 88);
}

static struct tinyepd_group ssd_lut_get_group(const struct tinyepd_lut_target *target,
					      const struct tinyepd_lut *lut, enum tinyepd_row row,
					      int index)
{
	const u8 *rates = lut->bytes + target->format->rates_at;
	int groups = target->format->groups;
	const u8 *timing = lut->bytes + TINYEPD_ROWS * groups;
	struct tinyepd_group group;

	if (ssd_lut_repeats_pairs(target->format)) {
		timing += 7 * index;
		group = (struct tinyepd_group) {
			.frames = { timing[0], timing[1], timing[3], timing[4] },
			.pair_runs = { timing[2] + 1, timing[5] + 1 },
			.runs = timing[6] + 1,
		};
	} else {
		timing += 5 * index;
		group = (struct tinyepd_group) {
			.frames = { timing[0], timing[1], timing[2], timing[3] },
			.pair_runs = { 1, 1 },
			.runs = timing[4] + 1,
		};
	}
	if (target->format->rates_at)
		group.frame_us = ssd_lut_rate_us(rates[index / 2] >> (index % 2 ? 0 : 4));
	else
		group.frame_us = ssd_lut_scan_us(target, &lut->levels);
	for (int phase = 0; phase < TINYEPD_PHASES; phase++)
		group.rail[phase] = lut->bytes[row * groups + index] >> (6 - 2 * phase) & 3;
	return group;
}

static void ssd1683_put_phase(const struct tinyepd_lut_format *format, struct tinyepd_lut *lut,
			      int index, const u8 *rails, u8 frames)
{
	tinyepd_paired_put_phase(format, lut, index, rails, frames);
	lut->bytes[format->rates_at] = RATE_50_HZ;
}

static struct tinyepd_group ssd1683_get_group(const struct tinyepd_lut_target *target,
					      const struct tinyepd_lut *lut, enum tinyepd_row row,
					      int index)
{
	struct tinyepd_group group = tinyepd_paired_get_group(target, lut, row, index);

	group.frame_us = ssd_lut_rate_us(lut->bytes[target->format->rates_at]);
	return group;
}

/* 0 for a code of VSH1 or VSH2 that the datasheets do not list. */
static int ssd_lut_millivolts(enum tinyepd_rail rail, u8 code)
{
	if (rail == TINYEPD_VSL)
		return -5000 - 250 * (code - 0x0a);
	if (code >= 0x8e && code <= 0xce)
		return 2400 + 100 * (code - 0x8e);
	return code >= 0x23 && code <= 0x4b ? 9000 + 200 * (code - 0x23) : 0;
}

static bool ssd_lut_uses_vsh2(const struct tinyepd_lut_format *format,
			      const struct tinyepd_lut *lut)
{
	const struct tinyepd_lut_target target = { .format = format };

	for (unsigned int i = 0; i < TINYEPD_ROW_VCOM * format->groups; i++) {
		struct tinyepd_group group;

		group = format->get_group(&target, lut, i / format->groups, i % format->groups);
		if (memchr(group.rail, TINYEPD_VSH2, sizeof(group.rail)))
			return true;
	}
	return false;
}

static const char *ssd_lut_check(const struct tinyepd_lut_format *format,
				 const struct tinyepd_lut *lut)
{
	const struct tinyepd_levels *levels = &lut->levels;
	int vsh1 = ssd_lut_millivolts(TINYEPD_VSH1, levels->vsh1);
	int vsh2 = ssd_lut_millivolts(TINYEPD_VSH2, levels->vsh2);

	if (levels->has & (TINYEPD_HAS_TIMING | TINYEPD_HAS_END) & ~format->timing.has)
		return "it sets a register that this chip does not have";
	if ((levels->has & TINYEPD_HAS_GATE) && levels->gate &&
	    (levels->gate < 0x03 || levels->gate > 0x17))
		return "the gate voltage is outside 10 to 20 V";
	if ((levels->has & TINYEPD_HAS_VCOM) && (levels->vcom < 0x08 || levels->vcom > 0x78))
		return "VCOM is outside -0.2 to -3 V";
	if ((levels->has & TINYEPD_HAS_TIMING) &&
	    (levels->dummy_lines > 0x7f || levels->line_time > 0x0f))
		return "the frame timing is out of range";
	if (!(levels->has & TINYEPD_HAS_SOURCE))
		return NULL;

	if (!vsh1)
		return "VSH1 is outside 2.4 to 17 V";
	/* Makers leave VSH2 at 00 in waveforms that never select it. */
	if (vsh2 > vsh1 || (!vsh2 && (levels->vsh2 || ssd_lut_uses_vsh2(format, lut))))
		return "VSH2 is outside 2.4 V to VSH1";
	if (levels->vsl < 0x0a || levels->vsl > 0x3a || levels->vsl % 2)
		return "VSL is not one of the steps from -5 to -17 V";
	return NULL;
}

#define SSD_LEVELS	.vcom_step_mv = 25, .millivolts = ssd_lut_millivolts, .check = ssd_lut_check

#define SSD_LUT(name, bytes, count)						\
	.chip = name, .len = bytes, .groups = count, .most_frames = 255,	\
	.put_phase = ssd_lut_put_phase, .get_group = ssd_lut_get_group, SSD_LEVELS

/* A frame is the gates and some dummy lines, as many as the working drivers have. */
const struct tinyepd_lut_format tinyepd_ssd1675a_lut = {
	SSD_LUT("ssd1675a", 70, 7), .frame_us = 48 * 58, .gate_us = 58, .otp_sets_vsh2 = true,
	.timing = { .has = TINYEPD_HAS_TIMING, .dummy_lines = 48, .line_time = 0x0a },
};

const struct tinyepd_lut_format tinyepd_ssd1675b_lut = {
	SSD_LUT("ssd1675b", 100, 10), .frame_us = 44 * 68, .gate_us = 68, .otp_sets_vsh2 = true,
	.timing = { .has = TINYEPD_HAS_TIMING, .dummy_lines = 44, .line_time = 0x0b },
};

const struct tinyepd_lut_format tinyepd_ssd1619a_lut = {
	SSD_LUT("ssd1619a", 70, 7), .frame_us = 44 * 58, .gate_us = 58, .otp_sets_vsh2 = true,
	.timing = { .has = TINYEPD_HAS_TIMING, .dummy_lines = 44, .line_time = 0x0a },
};

const struct tinyepd_lut_format tinyepd_ssd1677_lut = {
	SSD_LUT("ssd1677", 105, 10), .rates_at = 100, .frame_us = 20000, .otp_sets_vsh2 = true,
	.since_version = 2,
};

/* 22h is the normal end option. */
const struct tinyepd_lut_format tinyepd_ssd1680_lut = {
	SSD_LUT("ssd1680", 153, 12), .rates_at = 144, .frame_us = 20000,
	.timing = { .has = TINYEPD_HAS_END, .end = 0x22 },
};

const struct tinyepd_lut_format tinyepd_ssd1681_lut = {
	SSD_LUT("ssd1681", 153, 12), .rates_at = 144, .frame_us = 20000,
	.timing = { .has = TINYEPD_HAS_END, .end = 0x22 },
};

/* The order of its tables is the one under which Waveshare's greys come out. */
const struct tinyepd_lut_format tinyepd_ssd1683_lut = {
	.chip = "ssd1683", .since_version = 2, .len = 227, .groups = 6, .most_frames = 63,
	.tables = { [TINYEPD_ROW_VCOM] = 0, [TINYEPD_ROW_WW] = 1, [TINYEPD_ROW_WB] = 2,
		    [TINYEPD_ROW_BW] = 3, [TINYEPD_ROW_BB] = 4 },
	.rates_at = 224, .frame_us = 20000, .timing = { .has = TINYEPD_HAS_END, .end = 0x22 },
	.put_phase = ssd1683_put_phase, .get_group = ssd1683_get_group, SSD_LEVELS,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * LUTs with a table for each row, which keeps its own time. A count of 1 means once.
 * A JD79656's group is a count, four phases and a count for each pair; a UC81xx's is
 * four levels in a byte, four lengths and a count. Pure code.
 */
#include "chip/luts.h"

#define PAIRED_GROUP_LEN	7
#define UC_GROUP_LEN		6

static int table_offset(const struct tinyepd_lut_format *format, enum tinyepd_row row, int group)
{
	return format->tables[row] * TINYEPD_TABLE_LEN + group * TINYEPD_TABLE_LEN / format->groups;
}

static u8 table_put_rail(const u8 *rails, enum tinyepd_row row)
{
	return row == TINYEPD_ROW_VCOM ? TINYEPD_GROUND : rails[row];
}

/* For VCOM, the code of VSH2 means floating. */
static u8 table_get_rail(u8 code, enum tinyepd_row row)
{
	return row == TINYEPD_ROW_VCOM && code == TINYEPD_VSH2 ? TINYEPD_GROUND : code;
}

void tinyepd_paired_put_phase(const struct tinyepd_lut_format *format, struct tinyepd_lut *lut,
			      int index, const u8 *rails, u8 frames)
{
	for (int row = 0; row < TINYEPD_ROWS; row++) {
		u8 *group = lut->bytes + table_offset(format, row, index / TINYEPD_PHASES);

		group[0] = 1;
		group[1 + index % TINYEPD_PHASES] = table_put_rail(rails, row) << 6 | frames;
		group[5] = 1;
		group[6] = 1;
	}
}

struct tinyepd_group tinyepd_paired_get_group(const struct tinyepd_lut_target *target,
					      const struct tinyepd_lut *lut, enum tinyepd_row row,
					      int index)
{
	const u8 *bytes = lut->bytes + table_offset(target->format, row, index);
	struct tinyepd_group group = {
		.pair_runs = { bytes[5], bytes[6] },
		.runs = bytes[0],
		.frame_us = tinyepd_frame_us(target),
	};

	for (int phase = 0; phase < TINYEPD_PHASES; phase++) {
		group.rail[phase] = table_get_rail(bytes[1 + phase] >> 6, row);
		group.frames[phase] = bytes[1 + phase] & 0x3f;
	}
	return group;
}

static void table_uc_put_phase(const struct tinyepd_lut_format *format, struct tinyepd_lut *lut,
			       int index, const u8 *rails, u8 frames)
{
	int phase = index % TINYEPD_PHASES;

	for (int row = 0; row < TINYEPD_ROWS; row++) {
		u8 *group = lut->bytes + table_offset(format, row, index / TINYEPD_PHASES);

		group[0] |= table_put_rail(rails, row) << (6 - 2 * phase);
		group[1 + phase] = frames;
		group[5] = 1;
	}
}

static struct tinyepd_group table_uc_get_group(const struct tinyepd_lut_target *target,
					       const struct tinyepd_lut *lut, enum tinyepd_row row,
					       int index)
{
	const u8 *bytes = lut->bytes + table_offset(target->format, row, index);
	struct tinyepd_group group = {
		.pair_runs = { 1, 1 },
		.runs = bytes[5],
		.frame_us = tinyepd_frame_us(target),
	};

	for (int phase = 0; phase < TINYEPD_PHASES; phase++) {
		group.rail[phase] = table_get_rail(bytes[0] >> (6 - 2 * phase) & 3, row);
		group.frames[phase] = bytes[1 + phase];
	}
	return group;
}

static int table_millivolts(enum tinyepd_rail rail, u8 code)
{
	return (rail == TINYEPD_VSL ? -1 : 1) * (2400 + 200 * code);
}

static const char *table_check_sources(const struct tinyepd_levels *levels)
{
	if (levels->vsh1 > 0x3f || levels->vsl > 0x3f)
		return "VSH or VSL is outside 2.4 to 15 V";
	return levels->vsh2 < levels->vsh1 ? NULL : "VSHR is not below VSH";
}

static const char *table_jd_check(const struct tinyepd_lut_format *format,
				  const struct tinyepd_lut *lut)
{
	const struct tinyepd_levels *levels = &lut->levels;

	if (!levels->has)
		return NULL;
	if (levels->has != (TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE))
		return "this chip takes the gate and source voltages together, and nothing else";
	if (levels->gate > 0x0c)
		return "the gate voltage is outside 10 to 22 V";
	return table_check_sources(levels);
}

static const char *table_uc_check(const struct tinyepd_lut_format *format,
				  const struct tinyepd_lut *lut)
{
	const struct tinyepd_levels *levels = &lut->levels;
	u8 supplies = levels->has & ~TINYEPD_HAS_VCOM;
	bool older = format == &tinyepd_uc8176_lut;

	if ((levels->has & TINYEPD_HAS_VCOM) && (levels->vcom < 0x02 || levels->vcom > 0x3a))
		return "VCOM is outside -0.2 to -3 V";
	if (!supplies)
		return NULL;
	if (supplies != (TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE))
		return "this chip takes the gate and source voltages together, and VCOM";
	if (levels->gate > (older ? 3 : 7))
		return "the gate voltage is not one of the chip's";
	if (older && (levels->vsh1 > 0x2b || levels->vsl > 0x2b))
		return "VSH or VSL is outside 2.4 to 11 V";
	return table_check_sources(levels);
}

/* In the order of their commands. The frame rate is the 50 Hz of a reset; on a JD, presumed so. */
#define TABLE_LUT(name, group_len)								\
	.chip = name, .len = TINYEPD_ROWS * TINYEPD_TABLE_LEN,					\
	.groups = TINYEPD_TABLE_LEN / (group_len), .frame_us = 20000, .otp_sets_vsh2 = true,	\
	.tables = { [TINYEPD_ROW_VCOM] = 0, [TINYEPD_ROW_WW] = 1, [TINYEPD_ROW_BW] = 2,		\
		    [TINYEPD_ROW_WB] = 3, [TINYEPD_ROW_BB] = 4 },				\
	.millivolts = table_millivolts

#define UC_LUT(name)										\
	TABLE_LUT(name, UC_GROUP_LEN), .most_frames = 255, .since_version = 2,			\
	.vcom_least_mv = 100, .vcom_step_mv = 50,						\
	.put_phase = table_uc_put_phase, .get_group = table_uc_get_group, .check = table_uc_check

const struct tinyepd_lut_format tinyepd_jd79656_lut = {
	TABLE_LUT("jd79656", PAIRED_GROUP_LEN), .most_frames = 63, .check = table_jd_check,
	.put_phase = tinyepd_paired_put_phase, .get_group = tinyepd_paired_get_group,
};

const struct tinyepd_lut_format tinyepd_uc8176_lut = { UC_LUT("uc8176") };
const struct tinyepd_lut_format tinyepd_uc8179_lut = { UC_LUT("uc8179") };

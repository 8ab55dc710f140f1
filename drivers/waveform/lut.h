/* SPDX-License-Identifier: GPL-2.0 */
/* A waveform as a chip holds it, and what generic code must be told to write or read one. */
#ifndef TINYEPD_LUT_H
#define TINYEPD_LUT_H

#include <linux/types.h>

#define TINYEPD_LUT_MAX		227
#define TINYEPD_PHASES		4
/* Black, dark grey, light grey and white. */
#define TINYEPD_SHADES		4

#define TINYEPD_HAS_GATE	0x01
#define TINYEPD_HAS_SOURCE	0x02
#define TINYEPD_HAS_VCOM	0x04
#define TINYEPD_HAS_TIMING	0x08
#define TINYEPD_HAS_END		0x10
#define TINYEPD_HAS_ALL		0x1f

/* What goes with a LUT, in the chip's own codes. What it does not have stays as it is. */
struct tinyepd_levels {
	u8 has;
	u8 gate;
	u8 vsh1, vsh2, vsl;
	u8 vcom;
	u8 dummy_lines, line_time;
	u8 end;
};

struct tinyepd_lut {
	struct tinyepd_levels levels;
	u16 len;
	u8 bytes[TINYEPD_LUT_MAX];
};

/* A LUT's rows. Those before VCOM are a pixel's transitions. */
enum tinyepd_row {
	TINYEPD_ROW_BB,
	TINYEPD_ROW_BW,
	TINYEPD_ROW_WB,
	TINYEPD_ROW_WW,
	TINYEPD_ROW_VCOM,
	TINYEPD_ROWS,
};

enum tinyepd_rail {
	TINYEPD_GROUND,
	TINYEPD_VSH1,
	TINYEPD_VSL,
	TINYEPD_VSH2,
	TINYEPD_RAILS,
};

/* A row is a list of groups. Each run of one repeats its first two phases, then its last two. */
struct tinyepd_group {
	u8 rail[TINYEPD_PHASES], frames[TINYEPD_PHASES];
	unsigned int pair_runs[2], runs;
	unsigned int frame_us;
};

struct tinyepd_lut_target;

/**
 * struct tinyepd_lut_format - how one chip lays a waveform out
 * @chip: its name, as waveform files have it
 * @since_version: the first version of waveform files that has it, if not 1
 * @len: in bytes
 * @groups: in each row
 * @most_frames: in one phase
 * @tables: where each row has a table of its own, the place of each
 * @rates_at: where the LUT ends in frame rates, the offset of those
 * @frame_us: a frame of our own waveforms takes this long,
 * @gate_us: and this much more for each gate,
 * @timing: if this goes with them
 * @otp_sets_vsh2: the OTP's voltages include a VSH2, used or not
 * @vcom_least_mv: VCOM's code 0 is this far below ground,
 * @vcom_step_mv: and each step this much more; 0 if the chip takes no VCOM
 * @put_phase: write the phase numbered @index, with a rail for each row but VCOM
 * @get_group: read one group of one row
 * @millivolts: of a rail other than ground, from its code
 * @check: returns NULL, or which of the LUT's levels the chip does not allow
 */
struct tinyepd_lut_format {
	const char *chip;
	unsigned int since_version, len, groups, most_frames;
	u8 tables[TINYEPD_ROWS];
	unsigned int rates_at;
	unsigned int frame_us, gate_us;
	struct tinyepd_levels timing;
	bool otp_sets_vsh2;
	unsigned int vcom_least_mv, vcom_step_mv;
	void (*put_phase)(const struct tinyepd_lut_format *format, struct tinyepd_lut *lut,
			  int index, const u8 *rails, u8 frames);
	struct tinyepd_group (*get_group)(const struct tinyepd_lut_target *target,
					  const struct tinyepd_lut *lut, enum tinyepd_row row,
					  int index);
	int (*millivolts)(enum tinyepd_rail rail, u8 code);
	const char *(*check)(const struct tinyepd_lut_format *format,
			     const struct tinyepd_lut *lut);
};

/**
 * struct tinyepd_lut_target - what a waveform is to run on
 * @format: its chip's, or NULL if that takes no upload
 * @gates: the rows that it scans
 * @levels: the glass's voltages for full and for partial refreshes, or NULL if only its OTP has any
 */
struct tinyepd_lut_target {
	const struct tinyepd_lut_format *format;
	unsigned int gates;
	const struct tinyepd_levels *levels;
};

static inline unsigned int tinyepd_frame_us(const struct tinyepd_lut_target *target)
{
	return target->format->frame_us + target->format->gate_us * target->gates;
}

static inline u8 tinyepd_vcom_code(const struct tinyepd_lut_format *format, unsigned int mv)
{
	return (mv - format->vcom_least_mv + format->vcom_step_mv / 2) / format->vcom_step_mv;
}

#endif

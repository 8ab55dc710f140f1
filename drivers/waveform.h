/* SPDX-License-Identifier: GPL-2.0 */
/* Waveforms of our own, and their encoding as LUTs. Pure code: it also builds on a host. */
#ifndef TINYEPD_WAVEFORM_H
#define TINYEPD_WAVEFORM_H

#include <linux/types.h>

/* A JD LUT is five tables in the order of their commands: VCOM, WW, BW, WB, BB. */
#define TINYEPD_JD_TABLES	5
#define TINYEPD_JD_TABLE_LEN	42
#define TINYEPD_LUT_MAX		(TINYEPD_JD_TABLES * TINYEPD_JD_TABLE_LEN)

enum tinyepd_layout {
	TINYEPD_LAYOUT_NONE,
	TINYEPD_LAYOUT_SSD_70,
	TINYEPD_LAYOUT_SSD_100,
	TINYEPD_LAYOUT_SSD_153,
	TINYEPD_LAYOUT_JD,
};

struct tinyepd_lut {
	u8 len;
	u8 bytes[TINYEPD_LUT_MAX];
};

struct tinyepd_waveform;

extern const struct tinyepd_waveform tinyepd_partial_waveform;

void tinyepd_waveform_encode(const struct tinyepd_waveform *waveform, enum tinyepd_layout layout,
			     unsigned int frame_us, struct tinyepd_lut *lut);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The LUT formats of the chips that take an upload. */
#ifndef TINYEPD_LUTS_H
#define TINYEPD_LUTS_H

#include "waveform/lut.h"

/* Of each row's table, in the formats that have one. */
#define TINYEPD_TABLE_LEN	42

/* ssd16xx_lut.c */
extern const struct tinyepd_lut_format tinyepd_ssd1675a_lut, tinyepd_ssd1675b_lut,
	tinyepd_ssd1619a_lut, tinyepd_ssd1677_lut, tinyepd_ssd1680_lut, tinyepd_ssd1681_lut,
	tinyepd_ssd1683_lut;

/* table_lut.c */
extern const struct tinyepd_lut_format tinyepd_jd79656_lut, tinyepd_uc8176_lut, tinyepd_uc8179_lut;

void tinyepd_paired_put_phase(const struct tinyepd_lut_format *format, struct tinyepd_lut *lut,
			      int index, const u8 *rails, u8 frames);
struct tinyepd_group tinyepd_paired_get_group(const struct tinyepd_lut_target *target,
					      const struct tinyepd_lut *lut, enum tinyepd_row row,
					      int index);

#endif

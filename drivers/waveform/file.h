/* SPDX-License-Identifier: GPL-2.0 */
/* Waveform files, as docs/waveforms.md defines them. Pure code, shared with epdctl. */
#ifndef TINYEPD_WAVEFILE_H
#define TINYEPD_WAVEFILE_H

#include "waveform/lut.h"

#define TINYEPD_WAVEFILE_MAGIC		"TINYEPDW"
#define TINYEPD_WAVEFILE_VERSION	2
#define TINYEPD_WAVEFILE_MAX_SIZE	4096
#define TINYEPD_WAVEFILE_MAX_ENTRIES	16

/* The file is this, the entries, and then a little-endian CRC-32 of all that. */
struct tinyepd_wavefile_header {
	char magic[8];
	__le16 version;
	__le16 entries;
	char chip[12];
};

/* What an entry is for. A file with greys has version 2. */
enum tinyepd_mode {
	TINYEPD_MODE_FULL,
	TINYEPD_MODE_PARTIAL,
	/* Black is on the row where black stays, and the shades follow in the order of rows. */
	TINYEPD_MODE_GREY,
	/* White is. */
	TINYEPD_MODE_GREY_INVERTED,
};

/* Each is followed by its LUT. */
struct tinyepd_wavefile_entry {
	u8 mode;
	s8 coldest, warmest;
	struct tinyepd_levels levels;
	__le16 lut_len;
};

struct tinyepd_wavefile {
	int count;
	struct tinyepd_wave {
		enum tinyepd_mode mode;
		int coldest, warmest;
		struct tinyepd_lut lut;
	} waves[TINYEPD_WAVEFILE_MAX_ENTRIES];
};

const char *tinyepd_wavefile_parse(struct tinyepd_wavefile *file, const u8 *data, size_t size,
				   const struct tinyepd_lut_format *format);
const struct tinyepd_wave *tinyepd_wavefile_find(const struct tinyepd_wavefile *file,
						 enum tinyepd_mode mode, int celsius);

#endif

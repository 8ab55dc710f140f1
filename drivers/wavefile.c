// SPDX-License-Identifier: GPL-2.0
#include <linux/crc32.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "wavefile.h"

#define LEVEL_VSH2	3

enum tinyepd_layout tinyepd_layout_of(const char *chip)
{
	if (!strcmp(chip, "ssd1675a") || !strcmp(chip, "ssd1619a"))
		return TINYEPD_LAYOUT_SSD_70;
	if (!strcmp(chip, "ssd1675b"))
		return TINYEPD_LAYOUT_SSD_100;
	if (!strcmp(chip, "ssd1680") || !strcmp(chip, "ssd1681"))
		return TINYEPD_LAYOUT_SSD_153;
	return strcmp(chip, "jd79656") ? TINYEPD_LAYOUT_NONE : TINYEPD_LAYOUT_JD;
}

/* An SSD's code for VSH1 or VSH2; 0 if the datasheet does not list it. */
int tinyepd_vsh_millivolts(u8 code)
{
	if (code >= 0x8e && code <= 0xce)
		return 2400 + 100 * (code - 0x8e);
	return code >= 0x23 && code <= 0x4b ? 9000 + 200 * (code - 0x23) : 0;
}

static bool uses_vsh2(const struct tinyepd_lut *lut, enum tinyepd_layout layout)
{
	int groups = layout == TINYEPD_LAYOUT_SSD_153 ? 12 : lut->len / 10;

	for (int phase = 0; phase < 4 * 4 * groups; phase++) {
		if ((lut->bytes[phase / 4] >> 2 * (phase % 4) & 3) == LEVEL_VSH2)
			return true;
	}
	return false;
}

static const char *check_ssd(const struct tinyepd_lut *lut, enum tinyepd_layout layout)
{
	const struct tinyepd_levels *levels = &lut->levels;
	int vsh1 = tinyepd_vsh_millivolts(levels->vsh1);
	int vsh2 = tinyepd_vsh_millivolts(levels->vsh2);

	if (levels->has & (layout == TINYEPD_LAYOUT_SSD_153 ? TINYEPD_HAS_TIMING : TINYEPD_HAS_END))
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
	if (vsh2 > vsh1 || (!vsh2 && (levels->vsh2 || uses_vsh2(lut, layout))))
		return "VSH2 is outside 2.4 V to VSH1";
	if (levels->vsl < 0x0a || levels->vsl > 0x3a || levels->vsl % 2)
		return "VSL is not one of the steps from -5 to -17 V";
	return NULL;
}

static const char *check_jd(const struct tinyepd_levels *levels)
{
	if (!levels->has)
		return NULL;
	if (levels->has != (TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE))
		return "this chip takes the gate and source voltages together, and nothing else";
	if (levels->gate > 0x0c)
		return "the gate voltage is outside 10 to 22 V";
	if (levels->vsh1 > 0x3f || levels->vsl > 0x3f)
		return "VSH or VSL is outside 2.4 to 15 V";
	return levels->vsh2 < levels->vsh1 ? NULL : "VSHR is not below VSH";
}

static const char *parse_entry(struct tinyepd_wave *wave, const u8 *data,
			       enum tinyepd_layout layout)
{
	struct tinyepd_wavefile_entry entry;

	memcpy(&entry, data, sizeof(entry));
	if (entry.partial > 1 || (entry.levels.has & ~TINYEPD_HAS_ALL))
		return "it has an unknown mode or flag";
	if (entry.coldest > entry.warmest)
		return "a temperature range is empty";
	if (le16_to_cpu(entry.lut_len) != tinyepd_lut_len(layout))
		return "a LUT has the wrong length for the chip";

	wave->partial = entry.partial;
	wave->coldest = entry.coldest;
	wave->warmest = entry.warmest;
	wave->lut.levels = entry.levels;
	wave->lut.len = tinyepd_lut_len(layout);
	memcpy(wave->lut.bytes, data + sizeof(entry), wave->lut.len);
	if (layout == TINYEPD_LAYOUT_JD)
		return check_jd(&entry.levels);
	return check_ssd(&wave->lut, layout);
}

/* Returns NULL, or why the file is refused; @file is then empty. */
const char *tinyepd_wavefile_parse(struct tinyepd_wavefile *file, const u8 *data, size_t size,
				   const char *chip)
{
	enum tinyepd_layout layout = tinyepd_layout_of(chip);
	size_t stride = sizeof(struct tinyepd_wavefile_entry) + tinyepd_lut_len(layout);
	struct tinyepd_wavefile_header header;
	__le32 crc;
	int count;

	file->count = 0;
	if (size > TINYEPD_WAVEFILE_MAX_SIZE)
		return "it is too large";
	if (size < sizeof(header) + sizeof(crc) ||
	    memcmp(data, TINYEPD_WAVEFILE_MAGIC, sizeof(header.magic)))
		return "it is not a waveform file; make one with epdctl";

	size -= sizeof(crc);
	memcpy(&header, data, sizeof(header));
	memcpy(&crc, data + size, sizeof(crc));
	count = le16_to_cpu(header.entries);
	if (le16_to_cpu(header.version) != TINYEPD_WAVEFILE_VERSION)
		return "its format version is unknown";
	if (le32_to_cpu(crc) != ~crc32_le(~0U, data, size))
		return "its checksum is wrong, so it is damaged";
	if (strncmp(header.chip, chip, sizeof(header.chip)))
		return "it is for another chip";
	if (layout == TINYEPD_LAYOUT_NONE)
		return "this chip takes no waveform files";
	if (!count || count > TINYEPD_WAVEFILE_MAX_ENTRIES ||
	    size != sizeof(header) + count * stride)
		return "its size does not match its entries";

	for (int i = 0; i < count; i++) {
		const char *wrong = parse_entry(&file->waves[i], data + sizeof(header) + i * stride,
						layout);

		if (wrong)
			return wrong;
	}
	file->count = count;
	return NULL;
}

/* The first entry that fits, if there is a file and it has one. */
const struct tinyepd_lut *tinyepd_wavefile_find(const struct tinyepd_wavefile *file, bool partial,
						int celsius)
{
	for (int i = 0; file && i < file->count; i++) {
		const struct tinyepd_wave *wave = &file->waves[i];

		if (wave->partial == partial &&
		    celsius >= wave->coldest && celsius <= wave->warmest)
			return &wave->lut;
	}
	return NULL;
}

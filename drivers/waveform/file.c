// SPDX-License-Identifier: GPL-2.0
/* Reads a waveform file. Pure code. */
#include <linux/crc32.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "waveform/file.h"

static const char *wavefile_parse_entry(struct tinyepd_wave *wave, const u8 *data,
					const struct tinyepd_lut_format *format,
					unsigned int version)
{
	u8 last_mode = version < 2 ? TINYEPD_MODE_PARTIAL : TINYEPD_MODE_GREY_INVERTED;
	struct tinyepd_wavefile_entry entry;

	memcpy(&entry, data, sizeof(entry));
	if (entry.mode > last_mode || (entry.levels.has & ~TINYEPD_HAS_ALL))
		return "it has an unknown mode or flag";
	if (entry.coldest > entry.warmest)
		return "a temperature range is empty";
	if (le16_to_cpu(entry.lut_len) != format->len)
		return "a LUT has the wrong length for the chip";

	wave->mode = entry.mode;
	wave->coldest = entry.coldest;
	wave->warmest = entry.warmest;
	wave->lut.levels = entry.levels;
	wave->lut.len = format->len;
	memcpy(wave->lut.bytes, data + sizeof(entry), wave->lut.len);
	return format->check(format, &wave->lut);
}

/* Returns NULL, or why the file is refused; @file is then empty. @format may be NULL. */
const char *tinyepd_wavefile_parse(struct tinyepd_wavefile *file, const u8 *data, size_t size,
				   const struct tinyepd_lut_format *format)
{
	struct tinyepd_wavefile_header header;
	unsigned int version;
	size_t stride;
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
	version = le16_to_cpu(header.version);
	if (!version || version > TINYEPD_WAVEFILE_VERSION)
		return "its format version is unknown";
	if (le32_to_cpu(crc) != ~crc32_le(~0U, data, size))
		return "its checksum is wrong, so it is damaged";
	if (!format)
		return "this panel takes no waveform files";
	if (strncmp(header.chip, format->chip, sizeof(header.chip)))
		return "it is for another chip";
	if (version < format->since_version)
		return "its format version is too old to have this chip";
	stride = sizeof(struct tinyepd_wavefile_entry) + format->len;
	if (!count || count > TINYEPD_WAVEFILE_MAX_ENTRIES ||
	    size != sizeof(header) + count * stride)
		return "its size does not match its entries";

	data += sizeof(header);
	for (int i = 0; i < count; i++, data += stride) {
		const char *wrong = wavefile_parse_entry(&file->waves[i], data, format, version);

		if (wrong)
			return wrong;
	}
	file->count = count;
	return NULL;
}

/* The first entry that fits, if there is a file and it has one. Both grey modes fit either. */
const struct tinyepd_wave *tinyepd_wavefile_find(const struct tinyepd_wavefile *file,
						 enum tinyepd_mode mode, int celsius)
{
	for (int i = 0; file && i < file->count; i++) {
		const struct tinyepd_wave *wave = &file->waves[i];
		bool greys = wave->mode >= TINYEPD_MODE_GREY && mode >= TINYEPD_MODE_GREY;

		if ((greys || wave->mode == mode) &&
		    celsius >= wave->coldest && celsius <= wave->warmest)
			return wave;
	}
	return NULL;
}

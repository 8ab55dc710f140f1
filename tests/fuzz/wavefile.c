// SPDX-License-Identifier: GPL-2.0
/* libFuzzer on the waveform file parser, and on judging and printing what it accepts. */
#include <linux/crc32.h>
#include <stdlib.h>
#include <string.h>

#include "phases.h"

static const struct tinyepd_lut_format * const formats[] = {
	&tinyepd_ssd1675a_lut, &tinyepd_ssd1675b_lut, &tinyepd_ssd1680_lut, &tinyepd_jd79656_lut,
	&tinyepd_ssd1677_lut, &tinyepd_ssd1683_lut, &tinyepd_uc8176_lut, &tinyepd_uc8179_lut,
};

static void parse(const u8 *data, size_t size, const struct tinyepd_lut_format *format)
{
	const struct tinyepd_lut_target target = { .format = format, .gates = 250 };
	static struct tinyepd_wavefile file;

	if (!tinyepd_wavefile_parse(&file, data, size, format) == !file.count)
		abort();
	for (int i = 0; i < file.count; i++) {
		if (!tinyepd_wavefile_find(&file, file.waves[i].mode, file.waves[i].coldest))
			abort();
		if (!tinyepd_wave_admit(&file.waves[i], &target))
			print_phases(&file.waves[i], &target);
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct tinyepd_wavefile_header header = {};
	const struct tinyepd_lut_format *format = formats[size ? data[0] % 8 : 0];
	size_t stride = sizeof(struct tinyepd_wavefile_entry) + format->len;
	size_t body, sealed;
	u8 *file;
	u32 crc;

	parse(data, size, format);
	if (size < 2)
		return 0;

	/* Again inside a sound header and checksum, which no fuzzer would find. */
	header.version = 1 + data[0] / 8 % TINYEPD_WAVEFILE_VERSION;
	header.entries = data[1] % 20;
	body = data[1] & 0x80 ? size - 2 : header.entries * stride;
	sealed = sizeof(header) + body;
	memcpy(header.magic, TINYEPD_WAVEFILE_MAGIC, sizeof(header.magic));
	memcpy(header.chip, format->chip, strlen(format->chip));
	file = calloc(1, sealed + sizeof(crc));
	memcpy(file, &header, sizeof(header));
	memcpy(file + sizeof(header), data + 2, body < size - 2 ? body : size - 2);
	/* And with the right lengths, without which it seldom gets as far as a LUT. */
	for (size_t end = stride; end <= body && !(data[1] & 0x40); end += stride)
		file[sizeof(header) + end - format->len - sizeof(__le16)] = format->len;
	crc = crc32(0, file, sealed);
	memcpy(file + sealed, &crc, sizeof(crc));
	parse(file, sealed + sizeof(crc), format);
	parse(file, sealed + sizeof(crc), NULL);
	free(file);
	return 0;
}

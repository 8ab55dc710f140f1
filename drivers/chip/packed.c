// SPDX-License-Identifier: GPL-2.0
/*
 * The colour chips that take a code for each pixel, and have one waveform. Most have no
 * datasheet, so a glass gets the registers that its maker's driver sends, and no others.
 */
#include <linux/delay.h>

#include "chip/uc.h"

/* The longest that a working driver waits after a reset, besides waiting for BUSY. */
#define READY_MS	300

static void packed_init(struct tinyepd_link *link)
{
	if (!link->bus.error)
		msleep(READY_MS);
}

static void packed_load(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	tinyepd_bus_script(&link->bus, link->glass.setup);
}

static void packed_write(struct tinyepd_link *link, const struct tinyepd_job *job)
{
	const struct tinyepd_shape *shape = &link->glass.shape;
	const u8 *codes = uc_variant_of(link)->codes;
	size_t size = tinyepd_frame_size(shape);
	int bits = shape->inks->bits;

	tinyepd_bus_begin(&link->bus, UC_DATA_START_1, size);
	for (size_t i = 0; i < size; i++) {
		u8 byte = 0;

		for (int shift = 0; shift < 8; shift += bits)
			byte |= codes[job->new[i] >> shift & (BIT(bits) - 1)] << shift;
		tinyepd_bus_append(&link->bus, byte);
	}
	tinyepd_bus_end(&link->bus);
}

static const struct tinyepd_family packed_family = {
	.init = packed_init,
	.load = packed_load,
	.write = packed_write,
	.power_on = tinyepd_uc_power_on,
	.display = tinyepd_uc_display,
	.power_off = tinyepd_uc_power_off,
	.sleep = tinyepd_uc_sleep,
};

#define PACKED_CHIP	.family = &packed_family, .reset_ms = 2, .start_ms = 20, .fixed = true
#define IN_ORDER	{ 0, 1, 2, 3, 4, 5, 6 }

const struct tinyepd_chip tinyepd_uc8159 = {
	PACKED_CHIP, .name = "uc8159", .sources = 640, .gates = 480, .write_hz = 10000000,
	.variant = &(const struct uc_variant) { .codes = IN_ORDER },
};

/* For the rest, the clock is the fastest that a working driver uses. */
const struct tinyepd_chip tinyepd_ac073tc1a = {
	PACKED_CHIP, .name = "ac073tc1a", .sources = 800, .gates = 480, .write_hz = 5000000,
	.variant = &(const struct uc_variant) { .codes = IN_ORDER, .refresh_len = 1, .off_len = 1 },
};

/* Spectra 6 has no code 4. */
const struct tinyepd_chip tinyepd_e673 = {
	PACKED_CHIP, .name = "e673", .sources = 800, .gates = 480, .write_hz = 4000000,
	.variant = &(const struct uc_variant) {
		.codes = { 0, 1, 2, 3, 5, 6 }, .refresh_len = 1, .off_len = 1,
	},
};

const struct tinyepd_chip tinyepd_jd79661 = {
	PACKED_CHIP, .name = "jd79661", .sources = 128, .gates = 250, .write_hz = 4000000,
	.variant = &(const struct uc_variant) { .codes = IN_ORDER, .refresh_len = 1 },
};

// SPDX-License-Identifier: GPL-2.0
#include <linux/minmax.h>
#include <linux/string.h>

#include "waveform.h"

/* Both families use these two-bit levels: ground, VSH and VSL. */
enum level { IDLE, BLACK, WHITE };

/* In the order of an SSD's LUT rows: 2 * old + new, where white is 1. */
enum transition { STAYS_BLACK, TURNS_WHITE, TURNS_BLACK, STAYS_WHITE, TRANSITIONS };

#define MAX_PHASES		8
#define PHASES_PER_GROUP	4
#define SSD_ROWS		5
#define SSD_50_HZ		0x22
#define JD_GROUP_LEN		7
#define JD_MAX_FRAMES		63

/* VCOM rests throughout. A phase of no length ends the list. */
struct tinyepd_waveform {
	struct tinyepd_phase {
		unsigned int ms;
		enum level drive[TRANSITIONS];
	} phases[MAX_PHASES];
};

/*
 * One pulse, the same each way so that a round trip leaves no charge, and then a
 * grounded frame. Pulses that work on this glass range from 170 to 620 ms at 15 V.
 */
const struct tinyepd_waveform tinyepd_partial_waveform = { {
	{ 340, { [TURNS_WHITE] = WHITE, [TURNS_BLACK] = BLACK } },
	{ 20 },
} };

#define AWAY	{ WHITE, BLACK, WHITE, BLACK }
#define TOWARD	{ BLACK, WHITE, BLACK, WHITE }

/*
 * Every pixel goes to the opposite of its new colour, is shaken to loosen the
 * ink, and comes back. It is driven as long one way as the other.
 */
const struct tinyepd_waveform tinyepd_full_waveform = { {
	{ 500, AWAY }, { 250, TOWARD }, { 250, AWAY }, { 250, TOWARD }, { 250, AWAY },
	{ 500, TOWARD }, { 20 },
} };

/* The same at a third of the pace, for cold glass that has no OTP to fall back on. */
const struct tinyepd_waveform tinyepd_cold_waveform = { {
	{ 1500, AWAY }, { 750, TOWARD }, { 750, AWAY }, { 750, TOWARD }, { 750, AWAY },
	{ 1500, TOWARD }, { 20 },
} };

unsigned int tinyepd_lut_len(enum tinyepd_layout layout)
{
	static const u8 lengths[] = {
		[TINYEPD_LAYOUT_SSD_70] = 70,
		[TINYEPD_LAYOUT_SSD_100] = 100,
		[TINYEPD_LAYOUT_SSD_153] = 153,
		[TINYEPD_LAYOUT_JD] = TINYEPD_LUT_MAX,
	};

	return lengths[layout];
}

/* Five rows of levels, a byte for each group; then each group's frame counts. */
static void encode_ssd(struct tinyepd_lut *lut, enum tinyepd_layout layout, int index,
		       const enum level *drive, u8 frames)
{
	int group = index / PHASES_PER_GROUP, phase = index % PHASES_PER_GROUP;
	int groups = lut->len / 10, timing = 5 * group + phase;

	if (layout == TINYEPD_LAYOUT_SSD_153) {
		/* Each pair of phases is followed by a repeat count, and all by frame rates. */
		groups = 12;
		timing = 7 * group + phase + phase / 2;
		memset(lut->bytes + (SSD_ROWS + 7) * groups, SSD_50_HZ, groups / 2);
	}
	for (int row = 0; row < TRANSITIONS; row++)
		lut->bytes[row * groups + group] |= drive[row] << (6 - 2 * phase);
	lut->bytes[SSD_ROWS * groups + timing] = frames;
}

/* A group is a count, four phases and a count for each pair. Here 1 means once. */
static void encode_jd(struct tinyepd_lut *lut, int index, const enum level *drive, u8 frames)
{
	const enum level tables[TINYEPD_JD_TABLES] = {
		IDLE, drive[STAYS_WHITE], drive[TURNS_WHITE], drive[TURNS_BLACK], drive[STAYS_BLACK]
	};

	for (int table = 0; table < TINYEPD_JD_TABLES; table++) {
		u8 *group = lut->bytes + table * TINYEPD_JD_TABLE_LEN +
			    index / PHASES_PER_GROUP * JD_GROUP_LEN;

		group[0] = 1;
		group[1 + index % PHASES_PER_GROUP] = tables[table] << 6 | frames;
		group[5] = 1;
		group[6] = 1;
	}
}

/* Leaves @lut empty for a chip whose layout we do not know. */
void tinyepd_waveform_encode(const struct tinyepd_waveform *waveform, enum tinyepd_layout layout,
			     unsigned int frame_us, struct tinyepd_lut *lut)
{
	*lut = (struct tinyepd_lut) { .len = tinyepd_lut_len(layout) };
	for (int i = 0; lut->len && i < MAX_PHASES && waveform->phases[i].ms; i++) {
		const struct tinyepd_phase *phase = &waveform->phases[i];
		u8 frames = max((1000 * phase->ms + frame_us / 2) / frame_us, 1U);

		if (layout == TINYEPD_LAYOUT_JD)
			encode_jd(lut, i, phase->drive, min(frames, (u8)JD_MAX_FRAMES));
		else
			encode_ssd(lut, layout, i, phase->drive, frames);
	}
}

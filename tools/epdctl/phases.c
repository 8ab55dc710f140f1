// SPDX-License-Identifier: GPL-2.0
#include "epdctl.h"
#include "phases.h"

#define TRANSITIONS	4
#define VCOM		TRANSITIONS
#define ROWS		(TRANSITIONS + 1)

static const char * const row_names[ROWS] = {
	"black stays", "black to white", "white to black", "white stays", "VCOM"
};

static const char * const level_names[] = { "-", "VSH1", "VSL", "VSH2" };

/* What each row adds up to. */
struct sums {
	double volts[4];
	double ms[ROWS], volt_ms[ROWS];
};

static void add(struct sums *sums, int row, int level, double ms)
{
	sums->ms[row] += ms;
	sums->volt_ms[row] += sums->volts[level] * ms;
}

/* Without a timing of its own, a LUT runs as the driver's do, on the chip's usual glass. */
static double line_frame_ms(const struct tinyepd_levels *levels, const char *chip)
{
	bool a = !strcmp(chip, "ssd1675a"), b = !strcmp(chip, "ssd1675b");
	int gates = a || b ? 250 : 300, dummy = a ? 48 : 44, code = b ? 0x0b : 0x0a;
	int line_us;

	if (levels->has & TINYEPD_HAS_TIMING) {
		dummy = levels->dummy_lines;
		code = levels->line_time;
	}
	line_us = code <= 0x0a ? 58 : code == 0x0b ? 68 : 88;
	printf("  timed for %d gates at %s%d us a line\n", gates,
	       code < 0x0a || code > 0x0c ? "a guess of " : "", line_us);
	return (gates + dummy) * line_us / 1000.0;
}

/* The rate is a nibble for each group, in steps of 25 Hz. */
static double group_frame_ms(const struct tinyepd_lut *lut, int group)
{
	return 40.0 / MAX(lut->bytes[144 + group / 2] >> (group % 2 ? 0 : 4) & 7, 1);
}

static void print_ssd(const struct tinyepd_lut *lut, const char *chip, struct sums *sums)
{
	bool newer = tinyepd_layout_of(chip) == TINYEPD_LAYOUT_SSD_153;
	int groups = newer ? 12 : lut->len / 10, size = newer ? 7 : 5;
	double frame_ms = newer ? 0 : line_frame_ms(&lut->levels, chip);

	printf("  phase  frames  runs        ms  B>B   B>W   W>B   W>W   VCOM\n");
	for (int i = 0; i < 4 * groups; i++) {
		int group = i / 4, phase = i % 4;
		const u8 *timing = lut->bytes + ROWS * groups + size * group;
		const u8 *pair = timing + phase / 2 * (size / 2);
		int frames = pair[phase % 2];
		int runs = (timing[size - 1] + 1) * (newer ? pair[2] + 1 : 1);

		if (!frames)
			continue;
		if (newer)
			frame_ms = group_frame_ms(lut, group);
		printf("  %4d%c  %6d  %4d  %8.1f", group, 'A' + phase, frames, runs,
		       frame_ms * frames * runs);
		for (int row = 0; row < ROWS; row++) {
			int level = lut->bytes[row * groups + group] >> (6 - 2 * phase) & 3;

			printf(row == VCOM ? "  %s\n" : "  %-4s", level_names[level]);
			add(sums, row, level, frame_ms * frames * runs);
		}
	}
}

/* Each table keeps its own time. */
static void print_jd(const struct tinyepd_lut *lut, struct sums *sums)
{
	static const int rows[TINYEPD_JD_TABLES] = { VCOM, 3, 1, 2, 0 };

	printf("  timed at a presumed 50 Hz; each phase is level, frames x runs\n");
	for (int table = 0; table < TINYEPD_JD_TABLES; table++) {
		printf("  %-15s", row_names[rows[table]]);
		for (int i = 0; i < TINYEPD_JD_TABLE_LEN / 7 * 4; i++) {
			const u8 *group = lut->bytes + table * TINYEPD_JD_TABLE_LEN + i / 4 * 7;
			int level = group[1 + i % 4] >> 6, frames = group[1 + i % 4] & 0x3f;
			int runs = group[0] * group[5 + i % 4 / 2];

			if (!frames || !runs)
				continue;
			printf("  %s %dx%d", level_names[level], frames, runs);
			add(sums, rows[table], rows[table] == VCOM && level == 3 ? 0 : level,
			    20.0 * frames * runs);
		}
		printf("\n");
	}
}

static void print_voltages(const struct tinyepd_levels *levels, bool jd, double *volts)
{
	if (!(levels->has & TINYEPD_HAS_SOURCE)) {
		printf("  sources as the panel has them, taken to be");
	} else if (jd) {
		volts[1] = 2.4 + 0.2 * levels->vsh1;
		volts[2] = -2.4 - 0.2 * levels->vsl;
		volts[3] = 2.4 + 0.2 * levels->vsh2;
	} else {
		volts[1] = tinyepd_vsh_millivolts(levels->vsh1) / 1000.0;
		volts[2] = -5 - (levels->vsl - 0x0a) / 4.0;
		volts[3] = tinyepd_vsh_millivolts(levels->vsh2) / 1000.0;
	}
	printf("%sVSH1 %g V, VSL %g V, VSH2 %g V", levels->has & TINYEPD_HAS_SOURCE ? "  " : " ",
	       volts[1], volts[2], volts[3]);
	if (levels->has & TINYEPD_HAS_VCOM)
		printf(", VCOM %g V", levels->vcom / -40.0);
	printf("\n");
}

void print_phases(const struct tinyepd_lut *lut, const char *chip)
{
	bool jd = tinyepd_layout_of(chip) == TINYEPD_LAYOUT_JD;
	struct sums sums = { .volts = { 0, 15, -15, 5 } };
	double net[TRANSITIONS], ms = 0;

	print_voltages(&lut->levels, jd, sums.volts);
	if (jd)
		print_jd(lut, &sums);
	else
		print_ssd(lut, chip, &sums);

	for (int row = 0; row < ROWS; row++)
		ms = MAX(ms, sums.ms[row]);
	printf("  duration %.0f ms\n  net drive in V ms, positive towards black:\n", ms);
	for (int row = 0; row < TRANSITIONS; row++) {
		net[row] = sums.volt_ms[row] - sums.volt_ms[VCOM];
		printf("    %-15s%8.0f\n", row_names[row], net[row]);
	}
	printf("  %s\n", ABS(net[0]) + ABS(net[3]) + ABS(net[1] + net[2]) < 1 ?
	       "DC balanced" : "NOT DC balanced: charge builds up with use");
}

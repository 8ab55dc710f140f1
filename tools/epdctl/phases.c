// SPDX-License-Identifier: GPL-2.0
/* Prints a waveform for people to read. */
#include "epdctl.h"
#include "phases.h"

struct row_names {
	const char *words[TINYEPD_ROWS];
	const char *heading;
};

static const struct row_names transitions = {
	{ "black stays", "black to white", "white to black", "white stays", "VCOM" },
	"B>B   B>W   W>B   W>W  ",
};

static const struct row_names shades[] = {
	{ { "black", "dark grey", "light grey", "white", "VCOM" }, "black dark  light white" },
	{ { "white", "light grey", "dark grey", "black", "VCOM" }, "white light dark  black" },
};

static const char * const rail_names[TINYEPD_RAILS] = { "-", "VSH1", "VSL", "VSH2" };

static unsigned int runs_of(const struct tinyepd_group *group, int phase)
{
	return group->runs * group->pair_runs[phase / 2];
}

static void print_scan(const struct tinyepd_lut *lut, const struct tinyepd_lut_target *target)
{
	const struct tinyepd_levels *levels = &lut->levels;
	bool guess = (levels->has & TINYEPD_HAS_TIMING) &&
		     (levels->line_time < 0x0a || levels->line_time > 0x0c);

	printf("  timed for %u gates at %s%.1f ms a frame\n", target->gates,
	       guess ? "a guess of " : "",
	       target->format->get_group(target, lut, 0, 0).frame_us / 1000.0);
}

static void print_groups(const struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			 const struct row_names *names)
{
	printf("  phase  frames  runs        ms  %s VCOM\n", names->heading);
	for (unsigned int i = 0; i < 4 * target->format->groups; i++) {
		struct tinyepd_group group = target->format->get_group(target, lut, 0, i / 4);
		unsigned int phase = i % 4, frames = group.frames[phase];

		if (!frames)
			continue;
		printf("  %4d%c  %6u  %4u  %8.1f", i / 4, 'A' + phase, frames,
		       runs_of(&group, phase),
		       group.frame_us / 1000.0 * frames * runs_of(&group, phase));
		for (int row = 0; row < TINYEPD_ROWS; row++) {
			group = target->format->get_group(target, lut, row, i / 4);
			printf(row == TINYEPD_ROW_VCOM ? "  %s\n" : "  %-4s",
			       rail_names[group.rail[phase]]);
		}
	}
}

static enum tinyepd_row row_of_table(const struct tinyepd_lut_format *format, int table)
{
	return (const u8 *)memchr(format->tables, table, TINYEPD_ROWS) - format->tables;
}

/* For the chips on which each row keeps its own time, in the order of their tables. */
static void print_tables(const struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
			 const struct row_names *names)
{
	printf("  timed at %s%.0f Hz; each phase is level, frames x runs\n",
	       target->format == &tinyepd_jd79656_lut ? "a presumed " : "",
	       1e6 / target->format->get_group(target, lut, 0, 0).frame_us);
	for (int table = 0; table < TINYEPD_ROWS; table++) {
		enum tinyepd_row row = row_of_table(target->format, table);

		printf("  %-15s", names->words[row]);
		for (unsigned int i = 0; i < 4 * target->format->groups; i++) {
			struct tinyepd_group group;
			int phase = i % 4;

			group = target->format->get_group(target, lut, row, i / 4);
			if (group.frames[phase] && runs_of(&group, phase))
				printf("  %s %ux%u", rail_names[group.rail[phase]],
				       group.frames[phase], runs_of(&group, phase));
		}
		printf("\n");
	}
}

static void print_voltages(const struct tinyepd_levels *levels,
			   const struct tinyepd_lut_format *format)
{
	printf("  ");
	if (!(levels->has & TINYEPD_HAS_SOURCE))
		printf("sources as the panel has them, taken to be ");
	for (int rail = TINYEPD_VSH1; rail < TINYEPD_RAILS; rail++)
		printf("%s%s %g V", rail == TINYEPD_VSH1 ? "" : ", ", rail_names[rail],
		       tinyepd_rail_millivolts(format, levels, rail) / 1000.0);
	if (levels->has & TINYEPD_HAS_VCOM)
		printf(", VCOM %g V",
		       (format->vcom_least_mv + format->vcom_step_mv * levels->vcom) / -1000.0);
	printf("\n");
}

static void print_drive(const struct tinyepd_drive *drive, const struct row_names *names)
{
	const s64 *net = drive->net;
	double imbalance = ABS(net[TINYEPD_ROW_BB]) + ABS(net[TINYEPD_ROW_WW]);

	/* A pixel that changes must change back, but a grey may be drawn again and again. */
	if (names == &transitions)
		imbalance += ABS(net[TINYEPD_ROW_BW] + net[TINYEPD_ROW_WB]);
	else
		imbalance += ABS(net[TINYEPD_ROW_BW]) + ABS(net[TINYEPD_ROW_WB]);

	printf("  duration %.0f ms\n  net drive in V ms, positive towards black:\n",
	       drive->us / 1000.0);
	for (int row = 0; row < TINYEPD_ROW_VCOM; row++)
		printf("    %-15s%8.0f\n", names->words[row], net[row] / 1e6);
	printf("  %s\n", imbalance < 1e6 ? "DC balanced" :
	       "NOT DC balanced: charge builds up with use");
}

void print_phases(const struct tinyepd_wave *wave, const struct tinyepd_lut_target *target)
{
	const struct tinyepd_lut *lut = &wave->lut;
	struct tinyepd_drive drive = tinyepd_lut_drive(lut, target);
	const struct row_names *names = &transitions;

	if (wave->mode >= TINYEPD_MODE_GREY)
		names = &shades[wave->mode - TINYEPD_MODE_GREY];
	print_voltages(&lut->levels, target->format);
	if (target->format->gate_us)
		print_scan(lut, target);
	if (target->format->tables[TINYEPD_ROW_WW])
		print_tables(lut, target, names);
	else
		print_groups(lut, target, names);
	print_drive(&drive, names);
}

// SPDX-License-Identifier: GPL-2.0
/* Plays a LUT without any glass, and judges by what it would do whether it may run. Pure code. */
#include <linux/minmax.h>

#include "waveform/safety.h"

/*
 * No datasheet has a limit. Working drivers stay within about 1 s at 15 V by
 * both measures, and the rest is room for the slow ink of cold glass.
 */
#define SECONDS_AT_15_V(s)	((s) * 15000LL * 1000000)
#define MOST_PUSH		SECONDS_AT_15_V(5)
#define MOST_LEFT_BEHIND	SECONDS_AT_15_V(3)

/* Voltages that @levels lacks are taken to be those after a reset. */
int tinyepd_rail_millivolts(const struct tinyepd_lut_format *format,
			    const struct tinyepd_levels *levels, enum tinyepd_rail rail)
{
	static const int usual_mv[TINYEPD_RAILS] = {
		[TINYEPD_VSH1] = 15000, [TINYEPD_VSL] = -15000, [TINYEPD_VSH2] = 5000,
	};
	const u8 codes[TINYEPD_RAILS] = {
		[TINYEPD_VSH1] = levels->vsh1, [TINYEPD_VSL] = levels->vsl,
		[TINYEPD_VSH2] = levels->vsh2,
	};

	if (rail == TINYEPD_GROUND || !(levels->has & TINYEPD_HAS_SOURCE))
		return usual_mv[rail];
	return format->millivolts(rail, codes[rail]);
}

static unsigned int safety_pair_frames(const struct tinyepd_group *group, int pair)
{
	return group->frames[2 * pair] + group->frames[2 * pair + 1];
}

static unsigned int safety_run_frames(const struct tinyepd_group *group)
{
	return group->pair_runs[0] * safety_pair_frames(group, 0) +
	       group->pair_runs[1] * safety_pair_frames(group, 1);
}

static enum tinyepd_rail safety_rail_at(const struct tinyepd_group *group, unsigned int frame)
{
	unsigned int first_pair = group->pair_runs[0] * safety_pair_frames(group, 0);
	int pair = 0;

	frame %= safety_run_frames(group);
	if (frame >= first_pair) {
		frame -= first_pair;
		pair = 1;
	}
	frame %= safety_pair_frames(group, pair);
	return group->rail[2 * pair + (frame >= group->frames[2 * pair])];
}

/* How far a row has been played. */
struct playhead {
	struct tinyepd_group group;
	unsigned int frame;
	unsigned int next_group;
};

/* Moves on to a group that has a frame left, if the row has one. */
static bool safety_cue(struct playhead *head, const struct tinyepd_lut *lut,
		       const struct tinyepd_lut_target *target, enum tinyepd_row row)
{
	while (head->frame == head->group.runs * safety_run_frames(&head->group)) {
		if (head->next_group == target->format->groups)
			return false;
		head->group = target->format->get_group(target, lut, row, head->next_group++);
		head->frame = 0;
	}
	return true;
}

/* Plays the rows frame by frame, as a pixel feels the difference between its own and VCOM. */
struct tinyepd_drive tinyepd_lut_drive(const struct tinyepd_lut *lut,
				       const struct tinyepd_lut_target *target)
{
	s64 least[TINYEPD_ROW_VCOM] = {}, most[TINYEPD_ROW_VCOM] = {};
	struct playhead heads[TINYEPD_ROWS] = {};
	struct tinyepd_drive drive = {};

	while (drive.us / 1000 < TINYEPD_LONGEST_FULL_MS) {
		int mv[TINYEPD_ROWS] = {};
		unsigned int us = 0;

		for (int row = 0; row < TINYEPD_ROWS; row++) {
			struct playhead *head = &heads[row];
			enum tinyepd_rail rail;

			if (!safety_cue(head, lut, target, row))
				continue;
			rail = safety_rail_at(&head->group, head->frame++);
			mv[row] = tinyepd_rail_millivolts(target->format, &lut->levels, rail);
			us = head->group.frame_us;
			drive.rails |= 1 << rail;
		}
		if (!us)
			break;

		drive.us += us;
		for (int row = 0; row < TINYEPD_ROW_VCOM; row++) {
			drive.net[row] += (s64)(mv[row] - mv[TINYEPD_ROW_VCOM]) * us;
			least[row] = min(least[row], drive.net[row]);
			most[row] = max(most[row], drive.net[row]);
			drive.push[row] = most[row] - least[row];
		}
	}
	return drive;
}

/*
 * For a LUT that selects VSH2 and gives no voltages. It gets the panel's if those
 * set VSH2, whatever its OTP holds. Otherwise the OTP is all that there is, and
 * on some chips makers leave an unused VSH2 at 00, which is no voltage.
 */
static bool safety_find_vsh2(struct tinyepd_wave *wave, const struct tinyepd_lut_target *target)
{
	struct tinyepd_levels *levels = &wave->lut.levels;
	const struct tinyepd_levels *known;

	known = target->levels ? &target->levels[wave->mode == TINYEPD_MODE_PARTIAL] : NULL;
	if (!known || !(known->has & TINYEPD_HAS_SOURCE))
		return target->format->otp_sets_vsh2;

	levels->has |= TINYEPD_HAS_SOURCE;
	levels->vsh1 = known->vsh1;
	levels->vsh2 = known->vsh2;
	levels->vsl = known->vsl;
	return target->format->millivolts(TINYEPD_VSH2, known->vsh2);
}

static bool safety_is_too_much(s64 net)
{
	return net > MOST_LEFT_BEHIND || net < -MOST_LEFT_BEHIND;
}

/* A pixel that changes must change back, but one of any shade may get that shade again. */
static bool safety_leaves_too_much(const s64 *net, enum tinyepd_mode mode)
{
	if (safety_is_too_much(net[TINYEPD_ROW_BB]) || safety_is_too_much(net[TINYEPD_ROW_WW]))
		return true;
	if (mode < TINYEPD_MODE_GREY)
		return safety_is_too_much(net[TINYEPD_ROW_BW] + net[TINYEPD_ROW_WB]);
	return safety_is_too_much(net[TINYEPD_ROW_BW]) || safety_is_too_much(net[TINYEPD_ROW_WB]);
}

/* Readies a parsed entry for @target. Returns NULL, or why it must not run there. */
const char *tinyepd_wave_admit(struct tinyepd_wave *wave, const struct tinyepd_lut_target *target)
{
	struct tinyepd_drive drive = tinyepd_lut_drive(&wave->lut, target);

	if ((drive.rails & 1 << TINYEPD_VSH2) && !(wave->lut.levels.has & TINYEPD_HAS_SOURCE)) {
		if (!safety_find_vsh2(wave, target))
			return "selects VSH2, which the panel may not set; give it --voltages";
		drive = tinyepd_lut_drive(&wave->lut, target);
	}

	for (int row = 0; row < TINYEPD_ROW_VCOM; row++) {
		if (drive.push[row] > MOST_PUSH)
			return "drives pixels one way for the equal of more than 5 s at 15 V";
	}
	if (drive.us / 1000 >= TINYEPD_LONGEST_FULL_MS)
		return "lasts 30 s or more, so the driver would cut it short";
	if (wave->mode == TINYEPD_MODE_PARTIAL && drive.us / 1000 >= TINYEPD_LONGEST_PARTIAL_MS)
		return "is partial and lasts 8 s or more, so the driver would cut it short";
	if (safety_leaves_too_much(drive.net, wave->mode))
		return "is out of DC balance by more than 3 s at 15 V, which builds up with use";
	if (!(drive.rails & ~(1 << TINYEPD_GROUND)))
		return "drives nothing";
	return NULL;
}

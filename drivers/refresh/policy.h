/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Decides, from two frames, the history and the time, what the panel should do
 * next and when. Pure code: it also builds on a host. Times are milliseconds.
 */
#ifndef TINYEPD_POLICY_H
#define TINYEPD_POLICY_H

#include "chip/glass.h"
#include "refresh/blink.h"
#include "refresh/wear.h"

#define TINYEPD_NEVER		(~0ULL)

/**
 * enum tinyepd_progress - how far a client has got with a frame
 * @TINYEPD_GROWING: it may not have finished
 * @TINYEPD_WHOLE: it says that it has
 * @TINYEPD_BLANK: it has only shown a new buffer, which is still all black
 */
enum tinyepd_progress {
	TINYEPD_GROWING,
	TINYEPD_WHOLE,
	TINYEPD_BLANK,
};

enum tinyepd_action {
	TINYEPD_WAIT,
	TINYEPD_RENDER,
	TINYEPD_PARTIAL,
	TINYEPD_FULL,
	TINYEPD_SLEEP,
};

/**
 * struct tinyepd_plan - the next step
 * @action: what to do now
 * @until: for TINYEPD_WAIT, when to ask again
 * @due: when the refresh that is waited for should start, or 0
 * @spaced: that is so late for the sake of the least interval
 * @settled: the glass shows the newest frame, and nobody has asked for a cleaning
 * @idle: nothing is left to do but the periodic cleaning
 * @change: how the frames differ
 */
struct tinyepd_plan {
	enum tinyepd_action action;
	u64 until, due;
	bool spaced, settled, idle;
	struct tinyepd_change change;
};

struct tinyepd_policy {
	const struct tinyepd_pace *pace;
	/* Frames are too dear to dither as they come, so it is done once they have settled. */
	bool deferred;

	/* Settings. 0 turns each off. */
	bool partial, greys, holds_blinking;
	int clean_after, clean_interval_s, min_interval_s;

	/* The caller's: somebody waits for the glass; only a refresh in greys can finish it. */
	bool asked, needs_greys;

	/* Something has been drawn; the glass is known to show the last frame. */
	bool drawn, known;
	bool clean_requested;
	/* A frame has come since the last refresh began; one waits to be dithered; one just was. */
	bool pending, stale, fresh;
	/* The run of frames that ends in the newest, and when it can be taken as finished. */
	enum tinyepd_progress progress;
	u64 first_frame, last_frame, settle_at;
	struct tinyepd_blink blink;
	/* The checksum of the newest frame that is dithered. */
	u32 rendered;

	/* The chip is awake after a partial refresh, which has left pixels that should be grey. */
	bool awake, owes_greys;
	u64 burst_until, sleep_at, last_full, last_end, gap_until;
	struct tinyepd_wear wear;

	/* Failures in a row. */
	int failures;
	u64 retry_at;
};

void tinyepd_policy_frame(struct tinyepd_policy *policy, u64 now, enum tinyepd_progress progress,
			  u32 checksum);
bool tinyepd_policy_finish(struct tinyepd_policy *policy);
void tinyepd_policy_hurry(struct tinyepd_policy *policy);
void tinyepd_policy_last_call(struct tinyepd_policy *policy);
void tinyepd_policy_clean(struct tinyepd_policy *policy);
void tinyepd_policy_plan(struct tinyepd_policy *policy, const u8 *shown, const u8 *latest,
			 u64 now, struct tinyepd_plan *plan);
void tinyepd_policy_done(struct tinyepd_policy *policy, const struct tinyepd_plan *plan, u64 now);
void tinyepd_policy_failed(struct tinyepd_policy *policy, u64 now);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The worker that owns the panel. Others leave it the newest frame and go. */
#ifndef TINYEPD_WORKER_H
#define TINYEPD_WORKER_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "panel/panel.h"
#include "refresh/policy.h"

struct tinyepd_worker_settings {
	struct tinyepd_wishes wishes;
	int clean_after, clean_interval_s, min_interval_s, shows_blinking;
};

enum tinyepd_state {
	TINYEPD_STATE_IDLE,
	TINYEPD_STATE_WAITING,
	TINYEPD_STATE_REFRESHING,
	TINYEPD_STATE_AWAKE,
	TINYEPD_STATE_ERROR,
};

struct tinyepd_worker_status {
	enum tinyepd_state state;
	/* When the next refresh should start or this one end, or 0; the least interval is why. */
	u64 due;
	bool spaced;
	unsigned long frames, full_refreshes, partial_refreshes, errors;
	/* Of the last refresh. */
	bool partial, greys;
	enum tinyepd_source source;
	unsigned int busy_ms;
	/* Of the last failure, if no refresh has succeeded since. */
	int error;
	char cause[TINYEPD_CAUSE_LEN];
};

enum tinyepd_stop {
	TINYEPD_RUNNING,
	TINYEPD_SUSPENDED,
	TINYEPD_GONE,
};

/* The frame on the glass, the one on its way there, and the newest. */
struct tinyepd_frames {
	u8 *shown, *next, *latest;
};

struct tinyepd_worker {
	struct tinyepd_panel *panel;
	struct delayed_work work;
	size_t frame_size;
	/* For colour glass, dithers the newest picture into a frame, with no lock held. */
	void (*render)(struct tinyepd_worker *worker, u8 *frame);

	/* Guards all below, and is never held while the panel works. */
	struct mutex lock;
	/*
	 * All but the newest of each are the worker's own. There are shades once greys have
	 * been on; while they are, its two frames are only the planes of a partial refresh.
	 */
	struct tinyepd_frames frames, shades;
	struct tinyepd_policy policy;
	struct tinyepd_wishes wishes;
	struct tinyepd_worker_status status;
	enum tinyepd_stop stop;
	/* The panel is at work on a full refresh; the newest frame has been made white for good. */
	bool flashing, cleared;
	/* Frames and cleanings are numbered as they come; the newest frame has all to @ready. */
	unsigned long requested, ready, asked_for, completed;
	wait_queue_head_t progress;
};

/* Ink ages through a suspend too. */
static inline u64 tinyepd_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

/* worker.c */
int tinyepd_worker_init(struct tinyepd_worker *worker, struct tinyepd_panel *panel);
int tinyepd_worker_make_shades(struct tinyepd_worker *worker);
void tinyepd_worker_wake(struct tinyepd_worker *worker);
void tinyepd_worker_stop(struct tinyepd_worker *worker, enum tinyepd_stop stop);
void tinyepd_worker_resume(struct tinyepd_worker *worker);

/* requests.c */
void tinyepd_worker_configure(struct tinyepd_worker *worker,
			      const struct tinyepd_worker_settings *settings);
u8 *tinyepd_worker_begin_frame(struct tinyepd_worker *worker);
void tinyepd_worker_end_frame(struct tinyepd_worker *worker, enum tinyepd_progress progress);
void tinyepd_worker_defer_frame(struct tinyepd_worker *worker, enum tinyepd_progress progress,
				u32 checksum);
void tinyepd_worker_finish_frame(struct tinyepd_worker *worker);
void tinyepd_worker_clean(struct tinyepd_worker *worker, bool to_white);
int tinyepd_worker_sync(struct tinyepd_worker *worker);
void tinyepd_worker_get_status(struct tinyepd_worker *worker,
			       struct tinyepd_worker_status *status);

#endif

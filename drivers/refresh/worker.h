/* SPDX-License-Identifier: GPL-2.0 */
/* The worker that owns the panel. Others leave it the newest frame and go. */
#ifndef TINYEPD_WORKER_H
#define TINYEPD_WORKER_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "panel/panel.h"
#include "refresh/policy.h"

struct tinyepd_worker_settings {
	struct tinyepd_wishes wishes;
	int clean_after, clean_interval_s;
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
	unsigned long frames, full_refreshes, partial_refreshes, errors;
	/* Of the last refresh. */
	bool partial;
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

struct tinyepd_worker {
	struct tinyepd_panel *panel;
	struct delayed_work work;
	/* The worker's own: the frames on the glass and on the way there. */
	u8 *shown, *next;

	/* Guards all below, and is never held while the panel works. */
	struct mutex lock;
	u8 *latest;
	struct tinyepd_policy policy;
	struct tinyepd_wishes wishes;
	struct tinyepd_worker_status status;
	enum tinyepd_stop stop;
	/* Frames and cleanings are numbered as they are asked for. */
	unsigned long requested, completed;
	wait_queue_head_t progress;
};

int tinyepd_worker_init(struct tinyepd_worker *worker, struct tinyepd_panel *panel);
void tinyepd_worker_configure(struct tinyepd_worker *worker,
			      const struct tinyepd_worker_settings *settings);
u8 *tinyepd_worker_begin_frame(struct tinyepd_worker *worker);
void tinyepd_worker_end_frame(struct tinyepd_worker *worker, bool finished);
void tinyepd_worker_finish_frame(struct tinyepd_worker *worker);
void tinyepd_worker_clean(struct tinyepd_worker *worker, bool to_white);
int tinyepd_worker_sync(struct tinyepd_worker *worker);
void tinyepd_worker_get_status(struct tinyepd_worker *worker,
			       struct tinyepd_worker_status *status);
void tinyepd_worker_stop(struct tinyepd_worker *worker, enum tinyepd_stop stop);
void tinyepd_worker_resume(struct tinyepd_worker *worker);

#endif

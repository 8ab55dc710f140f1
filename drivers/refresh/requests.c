// SPDX-License-Identifier: GPL-2.0
/* What others ask of the worker: frames, cleanings and settings, and to be told when it is done. */
#include <linux/crc32.h>
#include <linux/string.h>

#include "refresh/worker.h"

static void request_add(struct tinyepd_worker *worker)
{
	worker->requested++;
	if (!worker->policy.stale)
		worker->ready = worker->requested;
	tinyepd_worker_wake(worker);
}

static void request_frame(struct tinyepd_worker *worker, enum tinyepd_progress progress,
			  u32 checksum)
{
	tinyepd_policy_frame(&worker->policy, tinyepd_now_ms(), progress, checksum);
	request_add(worker);
}

static void request_clean(struct tinyepd_worker *worker)
{
	tinyepd_policy_clean(&worker->policy);
	request_add(worker);
	worker->asked_for = worker->requested;
}

/* Returns the newest frame, to be changed, with its shades, until tinyepd_worker_end_frame(). */
u8 *tinyepd_worker_begin_frame(struct tinyepd_worker *worker)
{
	mutex_lock(&worker->lock);
	return worker->frames.latest;
}

void tinyepd_worker_end_frame(struct tinyepd_worker *worker, enum tinyepd_progress progress)
{
	u32 checksum = crc32_le(~0U, worker->frames.latest, worker->frame_size);

	if (worker->wishes.greys)
		checksum = crc32_le(checksum, worker->shades.latest, 2 * worker->frame_size);
	worker->status.frames++;
	request_frame(worker, progress, checksum);
	mutex_unlock(&worker->lock);
}

/* There is a picture for the worker to render. One that is no different does not restart a wait. */
void tinyepd_worker_defer_frame(struct tinyepd_worker *worker, enum tinyepd_progress progress,
				u32 checksum)
{
	mutex_lock(&worker->lock);
	worker->status.frames++;
	if (!worker->policy.last_frame || checksum != worker->policy.blink.newest)
		request_frame(worker, progress, checksum);
	else if (progress == TINYEPD_WHOLE && tinyepd_policy_finish(&worker->policy))
		tinyepd_worker_wake(worker);
	mutex_unlock(&worker->lock);
}

/* The writer of the newest frame has said that it is whole. */
void tinyepd_worker_finish_frame(struct tinyepd_worker *worker)
{
	mutex_lock(&worker->lock);
	if (tinyepd_policy_finish(&worker->policy))
		tinyepd_worker_wake(worker);
	mutex_unlock(&worker->lock);
}

/* @to_white: and no frame is to follow. */
void tinyepd_worker_clean(struct tinyepd_worker *worker, bool to_white)
{
	mutex_lock(&worker->lock);
	if (to_white) {
		tinyepd_frame_clear(worker->policy.wear.shape, worker->frames.latest);
		if (worker->shades.latest)
			memset(worker->shades.latest, 0xff, 2 * worker->frame_size);
		worker->policy.stale = false;
		worker->cleared = true;
	}
	request_clean(worker);
	mutex_unlock(&worker->lock);
}

/* Only a full refresh moves the border, or makes greys or takes them away. */
static bool request_needs_cleaning(const struct tinyepd_wishes *old,
				   const struct tinyepd_wishes *new)
{
	return old->black_border != new->black_border || old->greys != new->greys ||
	       (new->greys && (old->otp_greys != new->otp_greys || old->light_ms != new->light_ms ||
			       old->dark_ms != new->dark_ms));
}

/* For greys, the newest frame must have its shades by now. */
void tinyepd_worker_configure(struct tinyepd_worker *worker,
			      const struct tinyepd_worker_settings *settings)
{
	struct tinyepd_policy *policy = &worker->policy;

	mutex_lock(&worker->lock);
	if (policy->drawn && request_needs_cleaning(&worker->wishes, &settings->wishes))
		request_clean(worker);
	worker->wishes = settings->wishes;
	policy->partial = tinyepd_panel_has_partial(worker->panel, &settings->wishes);
	policy->greys = settings->wishes.greys;
	policy->holds_blinking = !settings->shows_blinking;
	policy->clean_after = settings->clean_after;
	policy->clean_interval_s = settings->clean_interval_s;
	policy->min_interval_s = settings->min_interval_s;
	if (policy->drawn)
		tinyepd_worker_wake(worker);
	mutex_unlock(&worker->lock);
}

/* Whether @request is on the glass or can be given up on, with which of them in @result. */
static bool request_is_decided(struct tinyepd_worker *worker, unsigned long request,
			       unsigned long errors, int *result)
{
	if (READ_ONCE(worker->status.errors) != errors)
		*result = READ_ONCE(worker->status.error) ?: -EIO;
	else if ((long)(READ_ONCE(worker->completed) - request) >= 0 &&
		 !READ_ONCE(worker->status.error))
		*result = 0;
	else if (READ_ONCE(worker->stop) == TINYEPD_GONE)
		*result = -ENODEV;
	else
		return false;
	return true;
}

/* Waits until every frame so far is on the glass, or the next attempt has failed. */
int tinyepd_worker_sync(struct tinyepd_worker *worker)
{
	unsigned long request, errors;
	int result, ret;

	mutex_lock(&worker->lock);
	request = worker->requested;
	errors = worker->status.errors;
	worker->asked_for = request;
	tinyepd_policy_hurry(&worker->policy);
	if (worker->completed != request || worker->status.error)
		tinyepd_worker_wake(worker);
	mutex_unlock(&worker->lock);

	ret = wait_event_interruptible(worker->progress,
				       request_is_decided(worker, request, errors, &result));
	return ret ? ret : result;
}

void tinyepd_worker_get_status(struct tinyepd_worker *worker, struct tinyepd_worker_status *status)
{
	mutex_lock(&worker->lock);
	*status = worker->status;
	mutex_unlock(&worker->lock);
}

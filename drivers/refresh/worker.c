// SPDX-License-Identifier: GPL-2.0
/* The worker: asks the policy what to do, and has the panel do it. */
#include <linux/device.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "refresh/worker.h"

/* Ink ages through a suspend too. */
static u64 worker_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

static void worker_run_after(struct tinyepd_worker *worker, u64 ms)
{
	lockdep_assert_held(&worker->lock);
	if (worker->stop == TINYEPD_RUNNING)
		mod_delayed_work(system_long_wq, &worker->work,
				 msecs_to_jiffies(min_t(u64, ms, INT_MAX)));
}

static void worker_run_now(struct tinyepd_worker *worker)
{
	if (worker->status.state == TINYEPD_STATE_IDLE)
		worker->status.state = TINYEPD_STATE_WAITING;
	worker_run_after(worker, 0);
}

static void worker_complete_up_to(struct tinyepd_worker *worker, unsigned long request)
{
	worker->completed = request;
	wake_up_all(&worker->progress);
}

static void worker_record_failure(struct tinyepd_worker *worker, int error, const char *cause)
{
	struct tinyepd_worker_status *status = &worker->status;

	/* One line for a fault, however many retries it takes. */
	if (!status->error)
		dev_err(worker->panel->dev, "%s\n", cause);
	strscpy(status->cause, cause, sizeof(status->cause));
	status->error = error;
	status->errors++;
	status->state = TINYEPD_STATE_ERROR;
	tinyepd_policy_failed(&worker->policy, worker_now_ms());
	wake_up_all(&worker->progress);
}

/* Called with the lock held, which it drops while the panel works. */
static void worker_carry_out(struct tinyepd_worker *worker, struct tinyepd_plan *plan)
{
	struct tinyepd_update update = {
		.wishes = worker->wishes,
		.old = worker->shown,
		.new = worker->next,
		.changed = plan->changed,
		.partial = plan->action == TINYEPD_PARTIAL,
	};
	bool draws = plan->action != TINYEPD_SLEEP;
	unsigned long request = worker->requested;
	char cause[TINYEPD_CAUSE_LEN];
	int error;

	if (draws)
		tinyepd_dbg(worker->panel->dev, "plan: %s; %d cells in rows %d-%d, wear %d\n",
			    update.partial ? "partial" : "full", plan->changed_cells,
			    plan->changed.y1, plan->changed.y2, worker->policy.most_wear);
	else
		tinyepd_dbg(worker->panel->dev, "plan: sleep\n");

	if (draws)
		memcpy(worker->next, worker->latest, tinyepd_frame_size(worker->policy.shape));
	if (draws && !worker->status.error)
		worker->status.state = TINYEPD_STATE_REFRESHING;

	mutex_unlock(&worker->lock);
	error = draws ? tinyepd_panel_show(worker->panel, &update, cause) :
			tinyepd_panel_sleep(worker->panel, cause);
	mutex_lock(&worker->lock);

	if (error) {
		worker_record_failure(worker, error, cause);
		return;
	}
	if (draws) {
		plan->action = update.partial ? TINYEPD_PARTIAL : TINYEPD_FULL;
		worker->status.partial_refreshes += update.partial;
		worker->status.full_refreshes += !update.partial;
		worker->status.partial = update.partial;
		worker->status.source = update.source;
		worker->status.busy_ms = update.busy_ms;
		worker->status.error = 0;
		swap(worker->shown, worker->next);
		worker_complete_up_to(worker, request);
	}
	tinyepd_policy_done(&worker->policy, plan, worker_now_ms());
}

static void worker_make_plan(struct tinyepd_worker *worker, u64 now, struct tinyepd_plan *plan)
{
	tinyepd_policy_plan(&worker->policy, worker->shown, worker->latest, now, plan);
	if (plan->settled)
		worker_complete_up_to(worker, worker->requested);

	if (worker->status.error)
		worker->status.state = TINYEPD_STATE_ERROR;
	else if (plan->idle)
		worker->status.state = TINYEPD_STATE_IDLE;
	else if (worker->policy.awake)
		worker->status.state = TINYEPD_STATE_AWAKE;
	else
		worker->status.state = TINYEPD_STATE_WAITING;
}

static void worker_work(struct work_struct *work)
{
	struct tinyepd_worker *worker = container_of(work, struct tinyepd_worker, work.work);
	struct tinyepd_plan plan;

	mutex_lock(&worker->lock);
	while (worker->stop == TINYEPD_RUNNING) {
		u64 now = worker_now_ms();

		worker_make_plan(worker, now, &plan);
		if (plan.action == TINYEPD_WAIT) {
			if (plan.until == TINYEPD_NEVER)
				cancel_delayed_work(&worker->work);
			else
				worker_run_after(worker, plan.until - now);
			break;
		}
		worker_carry_out(worker, &plan);
	}
	mutex_unlock(&worker->lock);
}

/* Returns the newest frame, to be changed until tinyepd_worker_end_frame(). */
u8 *tinyepd_worker_begin_frame(struct tinyepd_worker *worker)
{
	mutex_lock(&worker->lock);
	return worker->latest;
}

/* @finished: the writer is known to be done with this frame. */
void tinyepd_worker_end_frame(struct tinyepd_worker *worker, bool finished)
{
	worker->requested++;
	worker->status.frames++;
	tinyepd_policy_frame(&worker->policy, worker_now_ms(), finished);
	worker_run_now(worker);
	mutex_unlock(&worker->lock);
}

/* The writer of the newest frame has said that it is whole. */
void tinyepd_worker_finish_frame(struct tinyepd_worker *worker)
{
	mutex_lock(&worker->lock);
	if (worker->policy.settling) {
		worker->policy.settling = false;
		worker_run_now(worker);
	}
	mutex_unlock(&worker->lock);
}

void tinyepd_worker_clean(struct tinyepd_worker *worker, bool to_white)
{
	mutex_lock(&worker->lock);
	if (to_white)
		tinyepd_frame_clear(worker->policy.shape, worker->latest);
	worker->requested++;
	tinyepd_policy_clean(&worker->policy);
	worker_run_now(worker);
	mutex_unlock(&worker->lock);
}

void tinyepd_worker_configure(struct tinyepd_worker *worker,
			      const struct tinyepd_worker_settings *settings)
{
	mutex_lock(&worker->lock);
	/* Only a full refresh moves the border. */
	if (worker->policy.drawn && worker->wishes.black_border != settings->wishes.black_border) {
		worker->requested++;
		tinyepd_policy_clean(&worker->policy);
	}
	worker->wishes = settings->wishes;
	worker->policy.partial = settings->wishes.partial != TINYEPD_PARTIAL_OFF;
	worker->policy.clean_after = settings->clean_after;
	worker->policy.clean_interval_s = settings->clean_interval_s;
	if (worker->policy.drawn)
		worker_run_now(worker);
	mutex_unlock(&worker->lock);
}

/* Whether @request is on the glass or can be given up on, with which of them in @result. */
static bool worker_is_decided(struct tinyepd_worker *worker, unsigned long request,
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
	tinyepd_policy_hurry(&worker->policy);
	worker_run_after(worker, 0);
	mutex_unlock(&worker->lock);

	ret = wait_event_interruptible(worker->progress,
				       worker_is_decided(worker, request, errors, &result));
	return ret ? ret : result;
}

void tinyepd_worker_get_status(struct tinyepd_worker *worker, struct tinyepd_worker_status *status)
{
	mutex_lock(&worker->lock);
	*status = worker->status;
	mutex_unlock(&worker->lock);
}

/* Finishes the newest frame and puts the panel to sleep. Later frames are only kept. */
void tinyepd_worker_stop(struct tinyepd_worker *worker, enum tinyepd_stop stop)
{
	struct tinyepd_plan plan;

	mutex_lock(&worker->lock);
	worker->stop = TINYEPD_SUSPENDED;
	mutex_unlock(&worker->lock);
	cancel_delayed_work_sync(&worker->work);

	mutex_lock(&worker->lock);
	tinyepd_policy_last_call(&worker->policy);
	worker_make_plan(worker, worker_now_ms(), &plan);
	if (!plan.settled)
		worker_carry_out(worker, &plan);
	if (worker->policy.awake)
		worker_carry_out(worker, &(struct tinyepd_plan) { .action = TINYEPD_SLEEP });
	worker->stop = stop;
	mutex_unlock(&worker->lock);
	wake_up_all(&worker->progress);
}

void tinyepd_worker_resume(struct tinyepd_worker *worker)
{
	mutex_lock(&worker->lock);
	worker->stop = TINYEPD_RUNNING;
	worker_run_now(worker);
	mutex_unlock(&worker->lock);
}

static void worker_free(void *memory)
{
	kvfree(memory);
}

/* The worker first runs after a frame or a request; from then on it must be stopped. */
int tinyepd_worker_init(struct tinyepd_worker *worker, struct tinyepd_panel *panel)
{
	u8 **frames[] = { &worker->shown, &worker->next, &worker->latest };
	const struct tinyepd_shape *shape = &panel->link.glass.shape;
	int ret;

	worker->panel = panel;
	worker->policy.shape = shape;
	worker->policy.pace = panel->link.glass.pace;
	mutex_init(&worker->lock);
	init_waitqueue_head(&worker->progress);
	INIT_DELAYED_WORK(&worker->work, worker_work);

	for (int i = 0; i < ARRAY_SIZE(frames); i++) {
		*frames[i] = kvmalloc(tinyepd_frame_size(shape), GFP_KERNEL);
		if (!*frames[i])
			return -ENOMEM;
		tinyepd_frame_clear(shape, *frames[i]);
		ret = devm_add_action_or_reset(panel->dev, worker_free, *frames[i]);
		if (ret)
			return ret;
	}
	worker->policy.areas = devm_kcalloc(panel->dev, tinyepd_policy_areas(shape),
					    sizeof(*worker->policy.areas), GFP_KERNEL);
	return worker->policy.areas ? 0 : -ENOMEM;
}

// SPDX-License-Identifier: GPL-2.0
/* The worker: asks the policy what to do, and has the panel do it. */
#include <linux/device.h>
#include <linux/slab.h>

#include "refresh/greys.h"
#include "refresh/worker.h"

static void worker_run_after(struct tinyepd_worker *worker, u64 ms)
{
	lockdep_assert_held(&worker->lock);
	if (worker->stop == TINYEPD_RUNNING)
		mod_delayed_work(system_long_wq, &worker->work,
				 msecs_to_jiffies(min_t(u64, ms, INT_MAX)));
}

/* There is something new to plan for. */
void tinyepd_worker_wake(struct tinyepd_worker *worker)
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
	tinyepd_policy_failed(&worker->policy, tinyepd_now_ms());
	wake_up_all(&worker->progress);
}

/* This and the next two are called with the lock held, and drop it for their work. */
static void worker_render(struct tinyepd_worker *worker)
{
	worker->ready = worker->requested;
	mutex_unlock(&worker->lock);
	worker->render(worker, worker->frames.next);
	mutex_lock(&worker->lock);
	if (!worker->cleared)
		swap(worker->frames.next, worker->frames.latest);
}

static void worker_sleep(struct tinyepd_worker *worker)
{
	const struct tinyepd_plan plan = { .action = TINYEPD_SLEEP };
	char cause[TINYEPD_CAUSE_LEN];
	int error;

	tinyepd_dbg(worker->panel->dev, "plan: sleep\n");
	mutex_unlock(&worker->lock);
	error = tinyepd_panel_sleep(worker->panel, cause);
	mutex_lock(&worker->lock);

	if (error)
		worker_record_failure(worker, error, cause);
	else
		tinyepd_policy_done(&worker->policy, &plan, tinyepd_now_ms());
}

/* Copies the newest frame, so that clients can go on to another. */
static struct tinyepd_update worker_take_frame(struct tinyepd_worker *worker,
					       const struct tinyepd_plan *plan)
{
	struct tinyepd_frames *frames = &worker->frames, *shades = &worker->shades;
	size_t size = worker->frame_size;
	struct tinyepd_update update = {
		.wishes = worker->wishes,
		.old = frames->shown,
		.new = frames->next,
		.whole = frames->next,
		.changed = plan->change.rect,
		.partial = plan->action == TINYEPD_PARTIAL,
	};

	if (!update.wishes.greys) {
		memcpy(frames->next, frames->latest, size);
		return update;
	}
	memcpy(shades->next, shades->latest, 2 * size);
	update.whole = shades->next;
	if (memcmp(shades->next, shades->next + size, size))
		update.low = shades->next + size;
	return update;
}

static void worker_record_update(struct tinyepd_worker *worker, const struct tinyepd_update *update)
{
	struct tinyepd_worker_status *status = &worker->status;

	status->partial_refreshes += update->partial;
	status->full_refreshes += !update->partial;
	status->partial = update->partial;
	status->greys = update->low;
	status->source = update->source;
	status->busy_ms = update->busy_ms;
	status->error = 0;

	if (!update->wishes.greys)
		swap(worker->frames.shown, worker->frames.next);
	else if (update->partial)
		tinyepd_greys_apply(worker->frame_size, worker->shades.shown, update->old,
				    update->new);
	else
		swap(worker->shades.shown, worker->shades.next);
}

static void worker_draw(struct tinyepd_worker *worker, struct tinyepd_plan *plan)
{
	struct tinyepd_update update = worker_take_frame(worker, plan);
	struct tinyepd_worker_status *status = &worker->status;
	unsigned int usual_ms = worker->panel->link.glass.refresh_ms;
	unsigned long request = worker->ready;
	char cause[TINYEPD_CAUSE_LEN];
	int error;

	tinyepd_dbg(worker->panel->dev, "plan: %s; %d cells in rows %d-%d, wear %d\n",
		    tinyepd_kind_name(update.partial, update.low), plan->change.cells,
		    update.changed.y1, update.changed.y2, worker->policy.wear.most);

	if (status->full_refreshes && status->partial == update.partial)
		usual_ms = status->busy_ms;
	else if (update.partial)
		usual_ms = 0;
	status->due = tinyepd_now_ms() + usual_ms;
	if (!status->error)
		status->state = TINYEPD_STATE_REFRESHING;

	worker->flashing = !update.partial;
	mutex_unlock(&worker->lock);
	error = tinyepd_panel_show(worker->panel, &update, cause);
	mutex_lock(&worker->lock);
	worker->flashing = false;

	if (error) {
		worker_record_failure(worker, error, cause);
		return;
	}
	worker_record_update(worker, &update);
	if (!update.partial || !worker->policy.needs_greys)
		worker_complete_up_to(worker, request);
	plan->action = update.partial ? TINYEPD_PARTIAL : TINYEPD_FULL;
	tinyepd_policy_done(&worker->policy, plan, tinyepd_now_ms());
}

static void worker_make_plan(struct tinyepd_worker *worker, u64 now, struct tinyepd_plan *plan)
{
	struct tinyepd_frames *frames = &worker->frames, *shades = &worker->shades;
	struct tinyepd_policy *policy = &worker->policy;

	policy->asked = (long)(worker->asked_for - worker->completed) > 0;
	policy->needs_greys = false;
	if (policy->greys)
		policy->needs_greys = tinyepd_greys_follow(worker->frame_size, shades->shown,
							   shades->latest, frames->latest,
							   frames->shown, frames->next);
	tinyepd_policy_plan(policy, frames->shown, policy->greys ? frames->next : frames->latest,
			    now, plan);
	if (plan->settled)
		worker_complete_up_to(worker, worker->ready);

	worker->status.due = plan->due;
	worker->status.spaced = plan->spaced;
	if (worker->status.error)
		worker->status.state = TINYEPD_STATE_ERROR;
	else if (plan->idle)
		worker->status.state = TINYEPD_STATE_IDLE;
	else if (policy->awake)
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
		u64 now = tinyepd_now_ms();

		worker_make_plan(worker, now, &plan);
		if (plan.action == TINYEPD_WAIT) {
			if (plan.until == TINYEPD_NEVER)
				cancel_delayed_work(&worker->work);
			else
				worker_run_after(worker, plan.until - now);
			break;
		}
		if (plan.action == TINYEPD_RENDER)
			worker_render(worker);
		else if (plan.action == TINYEPD_SLEEP)
			worker_sleep(worker);
		else
			worker_draw(worker, &plan);
	}
	mutex_unlock(&worker->lock);
}

static void worker_draw_last(struct tinyepd_worker *worker)
{
	struct tinyepd_plan plan;

	worker->asked_for = worker->requested;
	tinyepd_policy_last_call(&worker->policy);
	worker_make_plan(worker, tinyepd_now_ms(), &plan);
	if (plan.action == TINYEPD_RENDER) {
		worker_render(worker);
		worker_make_plan(worker, tinyepd_now_ms(), &plan);
	}
	if (!plan.settled && (plan.action == TINYEPD_FULL || plan.action == TINYEPD_PARTIAL))
		worker_draw(worker, &plan);
}

/*
 * Finishes the newest frame and puts the panel to sleep. Later frames are only kept. So is
 * the newest if a refresh in colour is under way, as nobody should wait for two of those.
 */
void tinyepd_worker_stop(struct tinyepd_worker *worker, enum tinyepd_stop stop)
{
	bool waited;

	mutex_lock(&worker->lock);
	worker->stop = TINYEPD_SUSPENDED;
	waited = worker->flashing && tinyepd_has_colour(worker->policy.wear.shape->inks);
	mutex_unlock(&worker->lock);
	cancel_delayed_work_sync(&worker->work);

	mutex_lock(&worker->lock);
	worker->policy.fresh = false;
	if (!waited)
		worker_draw_last(worker);
	if (worker->policy.awake)
		worker_sleep(worker);
	worker->stop = stop;
	mutex_unlock(&worker->lock);
	wake_up_all(&worker->progress);
}

void tinyepd_worker_resume(struct tinyepd_worker *worker)
{
	mutex_lock(&worker->lock);
	worker->stop = TINYEPD_RUNNING;
	tinyepd_worker_wake(worker);
	mutex_unlock(&worker->lock);
}

static void worker_free_frames(struct tinyepd_frames *frames)
{
	kvfree(frames->shown);
	kvfree(frames->next);
	kvfree(frames->latest);
	*frames = (struct tinyepd_frames) {};
}

/* Each is @planes white frames in a row. */
static int worker_allocate(struct tinyepd_worker *worker, struct tinyepd_frames *frames, int planes)
{
	u8 **each[] = { &frames->shown, &frames->next, &frames->latest };

	for (int i = 0; i < ARRAY_SIZE(each); i++) {
		*each[i] = kvmalloc_array(planes, worker->frame_size, GFP_KERNEL);
		if (!*each[i]) {
			worker_free_frames(frames);
			return -ENOMEM;
		}
		for (int plane = 0; plane < planes; plane++)
			tinyepd_frame_clear(worker->policy.wear.shape,
					    *each[i] + plane * worker->frame_size);
	}
	return 0;
}

/* Few panels ever show greys, so the room for them is found when they are first wanted. */
int tinyepd_worker_make_shades(struct tinyepd_worker *worker)
{
	int ret = 0;

	mutex_lock(&worker->lock);
	if (!worker->shades.latest)
		ret = worker_allocate(worker, &worker->shades, 2);
	mutex_unlock(&worker->lock);
	return ret;
}

static void worker_free(void *data)
{
	struct tinyepd_worker *worker = data;

	worker_free_frames(&worker->frames);
	worker_free_frames(&worker->shades);
}

/* The worker first runs after a frame or a request; from then on it must be stopped. */
int tinyepd_worker_init(struct tinyepd_worker *worker, struct tinyepd_panel *panel)
{
	const struct tinyepd_shape *shape = &panel->link.glass.shape;
	struct tinyepd_wear *wear = &worker->policy.wear;

	worker->panel = panel;
	worker->frame_size = tinyepd_frame_size(shape);
	worker->policy.pace = panel->link.glass.pace;
	worker->policy.deferred = tinyepd_has_colour(shape->inks);
	mutex_init(&worker->lock);
	init_waitqueue_head(&worker->progress);
	INIT_DELAYED_WORK(&worker->work, worker_work);

	wear->shape = shape;
	wear->areas = devm_kcalloc(panel->dev, tinyepd_wear_areas(shape), sizeof(*wear->areas),
				   GFP_KERNEL);
	if (!wear->areas || worker_allocate(worker, &worker->frames, 1))
		return -ENOMEM;
	return devm_add_action_or_reset(panel->dev, worker_free, worker);
}

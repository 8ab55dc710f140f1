// SPDX-License-Identifier: GPL-2.0
/* Nothing, a partial refresh or a full one, and when. Pure code. */
#include "refresh/policy.h"

/* High voltage stays on this long for the next frame of a burst. */
#define HOLD_MS			600
/* After this long without a change, a flash interrupts nobody. */
#define PAUSE_MS		2000
/* A sync this soon after a frame saves the partial refresh before its greys. */
#define SYNC_MS			50
/* Without a pause, cleaning waits for this many times its usual count. */
#define HARD_CAP		3
/* A blink is small if it takes no more cells than a square of 64 pixels a side. */
#define SMALL_CELLS		512

/* Retries run from 0.25 s to 4 minutes apart, for about 45 minutes in all. */
#define FIRST_RETRY_MS		250
#define RETRY_DOUBLINGS		10
#define RETRIES			20

static u64 policy_settle_time(const struct tinyepd_policy *policy)
{
	const struct tinyepd_pace *pace = policy->pace;
	u64 first = policy->first_frame, last = policy->last_frame;
	u64 limit = first + pace->settle_limit_ms;

	switch (policy->progress) {
	case TINYEPD_WHOLE:
		return min(last + pace->whole_ms, first + 2 * pace->settle_ms);
	case TINYEPD_BLANK:
		return limit;
	default:
		limit = min(max(limit, last + pace->lull_ms), limit + pace->settle_limit_ms);
		return min(last + pace->settle_ms, limit);
	}
}

void tinyepd_policy_frame(struct tinyepd_policy *policy, u64 now, enum tinyepd_progress progress,
			  u32 checksum)
{
	bool waiting = policy->deferred ? policy->stale : policy->pending;

	/* The limits are for one writer's run of frames, not for all that have had to wait. */
	if (!waiting || now >= policy->last_frame + policy->pace->settle_ms)
		policy->first_frame = now;
	policy->last_frame = now;
	policy->progress = progress;
	policy->settle_at = policy_settle_time(policy);
	tinyepd_blink_note(&policy->blink, checksum, now);

	policy->drawn = true;
	if (policy->deferred) {
		policy->stale = true;
	} else {
		policy->pending = true;
		policy->rendered = checksum;
	}
}

/* The newest frame has turned out to be whole. Returns whether that is news. */
bool tinyepd_policy_finish(struct tinyepd_policy *policy)
{
	if (policy->progress != TINYEPD_GROWING || !(policy->pending || policy->stale))
		return false;
	policy->progress = TINYEPD_WHOLE;
	policy->settle_at = min(policy->settle_at, policy_settle_time(policy));
	return true;
}

/* Somebody is waiting for the glass. */
void tinyepd_policy_hurry(struct tinyepd_policy *policy)
{
	policy->asked = true;
	policy->settle_at = 0;
	policy->retry_at = 0;
}

/* The driver is stopping, so the last frame cannot wait even for the glass's own gap. */
void tinyepd_policy_last_call(struct tinyepd_policy *policy)
{
	policy->gap_until = 0;
	tinyepd_policy_hurry(policy);
}

void tinyepd_policy_clean(struct tinyepd_policy *policy)
{
	policy->drawn = true;
	policy->pending = true;
	policy->clean_requested = true;
	tinyepd_policy_hurry(policy);
}

static bool policy_mostly_changed(const struct tinyepd_policy *policy,
				  const struct tinyepd_plan *plan)
{
	const struct tinyepd_shape *shape = policy->wear.shape;

	return policy->clean_after &&
	       2 * plan->change.cells > tinyepd_cells(shape->width) * shape->height;
}

static bool policy_worn(const struct tinyepd_policy *policy, int times)
{
	return policy->clean_after && policy->wear.most >= times * policy->clean_after;
}

static u64 policy_periodic_cleaning(const struct tinyepd_policy *policy)
{
	if (!policy->known || !policy->clean_interval_s)
		return TINYEPD_NEVER;
	return policy->last_full + 1000ULL * policy->clean_interval_s;
}

/* Notes when a refresh that is ready at @when may start. */
static u64 policy_schedule(const struct tinyepd_policy *policy, struct tinyepd_plan *plan, u64 when)
{
	u64 spaced = policy->last_end + 1000ULL * policy->min_interval_s;

	when = max(when, policy->gap_until);
	plan->spaced = policy->min_interval_s && policy->known && !policy->asked && spaced > when;
	plan->due = plan->spaced ? spaced : when;
	return plan->due;
}

/* Takes @action if its time has come, and otherwise waits no longer than until then. */
static bool policy_propose(struct tinyepd_plan *plan, enum tinyepd_action action, u64 when, u64 now)
{
	if (when <= now)
		plan->action = action;
	else
		plan->until = min(plan->until, when);
	return when <= now;
}

/* High voltage stays on for a frame that is about to settle, but for no longer wait. */
static void policy_sleep_meanwhile(const struct tinyepd_policy *policy, u64 now,
				   struct tinyepd_plan *plan)
{
	bool soon = !policy->deferred && plan->due <= max(policy->settle_at, policy->sleep_at);

	if (policy->awake && !soon)
		policy_propose(plan, TINYEPD_SLEEP, policy->sleep_at, now);
}

static void policy_start(struct tinyepd_policy *policy)
{
	policy->pending = false;
	policy->clean_requested = false;
	policy->blink.shown = policy->rendered;
}

static void policy_plan_render(struct tinyepd_policy *policy, u64 now, struct tinyepd_plan *plan)
{
	policy_schedule(policy, plan, policy->settle_at);
	if (!policy_propose(plan, TINYEPD_RENDER, policy->settle_at, now)) {
		policy_sleep_meanwhile(policy, now, plan);
		return;
	}
	policy->stale = false;
	policy->fresh = true;
	policy->pending = true;
	policy->rendered = policy->blink.newest;
}

static void policy_plan_change(struct tinyepd_policy *policy, u64 now, struct tinyepd_plan *plan)
{
	bool full = !policy->known || !policy->partial || policy->clean_requested ||
		    plan->change.colour || (policy->needs_greys && policy->asked) ||
		    policy_worn(policy, HARD_CAP) || now >= policy_periodic_cleaning(policy) ||
		    (policy_mostly_changed(policy, plan) && now >= policy->burst_until);
	u64 when = max(policy->retry_at, policy->deferred ? 0 : policy->settle_at);

	/* Once the retries have run out, only something new is worth another. */
	if (policy->failures > RETRIES && !policy->pending && policy->retry_at)
		return;

	/* Black and white have done all that they can, and the greys wait for a pause. */
	if (!full && !plan->change.cells) {
		full = true;
		when = max(when, max(policy->burst_until, policy->blink.changed_at + PAUSE_MS));
	} else if (!full && policy->needs_greys && !policy->awake) {
		when = max(when, policy->first_frame + SYNC_MS);
	}

	when = policy_schedule(policy, plan, when);
	if (policy_propose(plan, full ? TINYEPD_FULL : TINYEPD_PARTIAL, when, now))
		policy_start(policy);
	else
		policy_sleep_meanwhile(policy, now, plan);
}

/* What is left to do while no frame is to be shown. */
static void policy_plan_pause(struct tinyepd_policy *policy, u64 now, struct tinyepd_plan *plan)
{
	bool untidy = policy_worn(policy, 1) || policy->owes_greys;
	u64 when = untidy ? policy->burst_until : policy_periodic_cleaning(policy);

	plan->idle = plan->settled && !policy->awake && !untidy;
	if (policy->awake)
		policy_propose(plan, TINYEPD_SLEEP, policy->sleep_at, now);
	else if (policy_propose(plan, TINYEPD_FULL, policy_schedule(policy, plan, when), now))
		policy_start(policy);
	if (!untidy)
		plan->due = 0;
}

/* On glass that is slow enough to defer its frames, no blink is too large to ignore. */
static bool policy_ignores_blink(const struct tinyepd_policy *policy, u64 now,
				 const struct tinyepd_plan *plan)
{
	return policy->holds_blinking && policy->known && !policy->asked &&
	       now < tinyepd_blink_until(&policy->blink) &&
	       (policy->deferred || plan->change.cells <= SMALL_CELLS);
}

/* Unless the plan is to wait or render, carry it out and report with _done() or _failed(). */
void tinyepd_policy_plan(struct tinyepd_policy *policy, const u8 *shown, const u8 *latest,
			 u64 now, struct tinyepd_plan *plan)
{
	/* A frame just dithered gets its turn, or a busy client would never have one shown. */
	bool unrendered = policy->stale && !policy->fresh;

	*plan = (struct tinyepd_plan) { .action = TINYEPD_WAIT, .until = TINYEPD_NEVER };
	policy->fresh = false;
	if (policy->pending && !unrendered)
		plan->change = tinyepd_wear_compare(&policy->wear, shown, latest);
	plan->settled = !policy->drawn || (policy->known && !unrendered && !plan->change.cells &&
					   !policy->clean_requested && !policy->needs_greys);

	if (plan->settled) {
		policy_start(policy);
		policy->owes_greys = false;
		policy_plan_pause(policy, now, plan);
	} else if (policy_ignores_blink(policy, now, plan)) {
		plan->until = tinyepd_blink_until(&policy->blink);
		policy_plan_pause(policy, now, plan);
	} else if (unrendered) {
		policy_plan_render(policy, now, plan);
	} else {
		policy_plan_change(policy, now, plan);
	}

	if (policy->stale && !unrendered) {
		plan->until = now;
		plan->idle = false;
	}
}

void tinyepd_policy_done(struct tinyepd_policy *policy, const struct tinyepd_plan *plan, u64 now)
{
	policy->failures = 0;
	policy->retry_at = 0;
	policy->awake = plan->action == TINYEPD_PARTIAL;
	if (plan->action == TINYEPD_SLEEP)
		return;

	policy->last_end = now;
	policy->gap_until = now + policy->pace->gap_ms;
	policy->owes_greys = policy->awake && policy->needs_greys;
	/* Greys are slow, so after them even a large change is followed in black and white. */
	policy->burst_until = policy->awake || policy->greys ? now + PAUSE_MS : 0;

	if (plan->action == TINYEPD_FULL) {
		policy->known = true;
		policy->last_full = now;
		tinyepd_wear_clear(&policy->wear);
		return;
	}
	policy->sleep_at = now + HOLD_MS;
	tinyepd_wear_add(&policy->wear);
	if (policy_mostly_changed(policy, plan))
		policy->wear.most = max(policy->wear.most, policy->clean_after);
}

void tinyepd_policy_failed(struct tinyepd_policy *policy, u64 now)
{
	policy->known = false;
	policy->awake = false;
	policy->retry_at = now + (FIRST_RETRY_MS << min(policy->failures, RETRY_DOUBLINGS));
	if (policy->failures <= RETRIES)
		policy->failures++;
}

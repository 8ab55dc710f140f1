// SPDX-License-Identifier: GPL-2.0
/*
 * Nothing is scanned out, so a vertical blank is each multiple of the mode's period
 * on the monotonic clock. A timer marks them only while somebody is waiting for one.
 */
#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_managed.h>

#include "compat.h"
#include "display/vblank.h"

/* At a faster mode, the count goes up by several at a time. */
#define SHORTEST_TICK_NS	NSEC_PER_MSEC
/* So many blocking flips return at once after a pause, before the pace sets in. */
#define BURST			3

static u32 vblank_period(const struct drm_crtc *crtc)
{
	return crtc->dev->vblank[drm_crtc_index(crtc)].framedur_ns;
}

static ktime_t vblank_last(u32 period)
{
	ktime_t now = ktime_get();
	u32 since;

	div_u64_rem(now, period, &since);
	return now - since;
}

/* The core counts from these times, so the count is right after the timer has been off. */
static bool vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	u32 period = vblank_period(crtc);

	if (period)
		*time = vblank_last(period);
	return period;
}

void tinyepd_vblank_start(struct tinyepd_vblank *vblank)
{
	u32 period = max_t(u32, vblank_period(vblank->crtc), SHORTEST_TICK_NS);

	hrtimer_start(&vblank->timer, vblank_last(period) + period, HRTIMER_MODE_ABS);
}

/*
 * The core turns vblanks on and off under locks that this takes, so nobody can cancel
 * the timer there. It runs out instead, and is started anew as another CPU may do too.
 */
static enum hrtimer_restart vblank_tick(struct hrtimer *timer)
{
	struct tinyepd_vblank *vblank = container_of(timer, struct tinyepd_vblank, timer);

	if (drm_crtc_handle_vblank(vblank->crtc))
		tinyepd_vblank_start(vblank);
	return HRTIMER_NORESTART;
}

/* Sends every event that is still waiting. */
void tinyepd_vblank_off(struct tinyepd_vblank *vblank)
{
	drm_crtc_vblank_off(vblank->crtc);
	hrtimer_cancel(&vblank->timer);
}

/* Whether a flip has to last until the next vblank. */
static bool vblank_paces(struct tinyepd_vblank *vblank, bool awaited, bool blocks)
{
	s64 now = drm_crtc_accurate_vblank_count(vblank->crtc);
	s64 earliest = awaited ? now + !blocks : now + 1 - BURST;

	vblank->flipped = clamp(vblank->flipped + 1, earliest, now + 1);
	return vblank->flipped > now;
}

/**
 * tinyepd_vblank_complete() - end a commit, whose frame is already with the worker
 * @vblank: the vblank
 * @flips: it shows another framebuffer
 * @blocks: the client is waiting in the ioctl
 *
 * A client in a loop is held to the mode's rate, by its event or else in the ioctl.
 * Nothing else waits: a lone blocking commit, a modeset, or a report of damage.
 */
void tinyepd_vblank_complete(struct tinyepd_vblank *vblank, bool flips, bool blocks)
{
	struct drm_crtc *crtc = vblank->crtc;
	struct drm_crtc_state *state = crtc->state;
	bool awaited = tinyepd_vblank_is_awaited(state);
	bool counts, waits;

	if (!state->event)
		return;
	counts = (awaited || (flips && blocks)) && !drm_crtc_vblank_get(crtc);

	spin_lock_irq(&crtc->dev->event_lock);
	waits = counts && !drm_atomic_crtc_needs_modeset(state) &&
		vblank_paces(vblank, awaited, blocks);
	if (waits)
		drm_crtc_arm_vblank_event(crtc, state->event);
	else
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);

	if (counts && !waits)
		drm_crtc_vblank_put(crtc);
}

static void vblank_release(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

int tinyepd_vblank_init(struct tinyepd_vblank *vblank, struct drm_crtc *crtc)
{
	int ret = drm_vblank_init(crtc->dev, 1);

	if (ret)
		return ret;
	crtc->dev->vblank_disable_immediate = true;
	vblank->crtc = crtc;
	vblank->flipped = -BURST;

	/* The simple display pipe has no hook for this. */
	vblank->funcs = *crtc->funcs;
	vblank->funcs.get_vblank_timestamp = vblank_get_timestamp;
	crtc->funcs = &vblank->funcs;

	hrtimer_setup(&vblank->timer, vblank_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	return drmm_add_action_or_reset(crtc->dev, vblank_release, &vblank->timer);
}

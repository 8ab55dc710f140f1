/* SPDX-License-Identifier: GPL-2.0 */
/* A vertical blank at the mode's rate, which paces clients. */
#ifndef TINYEPD_VBLANK_H
#define TINYEPD_VBLANK_H

#include <linux/hrtimer.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

struct tinyepd_vblank {
	struct drm_crtc *crtc;
	struct drm_crtc_funcs funcs;
	struct hrtimer timer;
	/* The vblank that the last flip was charged to. */
	s64 flipped;
};

int tinyepd_vblank_init(struct tinyepd_vblank *vblank, struct drm_crtc *crtc);
void tinyepd_vblank_start(struct tinyepd_vblank *vblank);
void tinyepd_vblank_off(struct tinyepd_vblank *vblank);
void tinyepd_vblank_complete(struct tinyepd_vblank *vblank, bool flips, bool blocks);

/* Whether a client gets the commit's end as an event or a fence. */
static inline bool tinyepd_vblank_is_awaited(const struct drm_crtc_state *state)
{
	return state->event && (state->event->base.file_priv || state->event->base.fence);
}

#endif

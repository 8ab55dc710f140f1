// SPDX-License-Identifier: GPL-2.0
/* The display pipe and its connector. No other file touches the simple-KMS helper. */
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>

#include "compat.h"
#include "display/compose.h"
#include "display/front.h"
#include "display/pipe.h"
#include "display/vblank.h"

/* Nothing is scanned out, but clients are paced by this. */
#define NOMINAL_HZ		10
#define HIGHEST_CLOCK_KHZ	1000000
#define LARGEST_FRAMEBUFFER	4096

/* A commit can be stuck behind another device's fence, which must not hang us. */
#define COMMIT_TIMEOUT		(10 * HZ)

/* One other framebuffer may be part of setting up. This many are a habit of flipping. */
#define HABIT			2

struct tinyepd_pipe {
	struct drm_simple_display_pipe pipe;
	struct drm_connector connector;
	struct tinyepd_vblank vblank;
	struct tinyepd_front front;
	/* Since the modeset or the master changed, up to HABIT. Commits take turns at it. */
	int reports;
};

static enum drm_mode_status pipe_mode_valid(struct drm_simple_display_pipe *pipe,
					    const struct drm_display_mode *mode)
{
	struct tinyepd *epd = to_tinyepd(pipe->crtc.dev);

	/* Only the size matters, so any timing will do that is not absurd. */
	if (mode->clock > HIGHEST_CLOCK_KHZ)
		return MODE_CLOCK_HIGH;
	if (!drm_mode_vrefresh(mode))
		return MODE_CLOCK_LOW;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;
	return drm_crtc_helper_mode_valid_fixed(&pipe->crtc, mode, &epd->mode);
}

/* Whether the client may be one that draws without a word, to judge by its commits so far. */
static bool pipe_needs_watching(struct tinyepd_pipe *pipe, const struct drm_plane_state *old)
{
	const struct drm_crtc_state *crtc = pipe->pipe.crtc.state;
	const struct drm_plane_state *new = pipe->pipe.plane.state;
	/* SETCRTC brings the connector into a commit, even if it changes nothing. */
	bool sets_crtc = drm_atomic_get_new_connector_state(old->state, &pipe->connector);
	bool newcomer = READ_ONCE(to_tinyepd(old->plane->dev)->shows) != TINYEPD_SHOWS_PLANE;

	if (new->fb_damage_clips)
		pipe->reports = HABIT;
	else if (drm_atomic_crtc_needs_modeset(crtc) || newcomer)
		pipe->reports = 0;
	else if (tinyepd_vblank_is_awaited(crtc) || (new->fb == old->fb && !sets_crtc))
		pipe->reports = HABIT;
	else if (new->fb != old->fb && pipe->reports < HABIT)
		pipe->reports++;
	return pipe->reports < HABIT && new->visible && crtc->active;
}

static void pipe_update(struct drm_simple_display_pipe *simple, struct drm_plane_state *old)
{
	struct tinyepd *epd = to_tinyepd(simple->crtc.dev);
	struct drm_plane_state *new = simple->plane.state;
	struct tinyepd_pipe *pipe = epd->pipe;
	int idx;

	if (!drm_dev_enter(&epd->drm, &idx))
		return;
	if (!new->visible)
		tinyepd_front_flush(&pipe->front);
	if (!pipe_needs_watching(pipe, old) || tinyepd_front_watch(&pipe->front, new)) {
		tinyepd_front_stop(&pipe->front);
		tinyepd_compose_plane(epd, old, new);
	}
	drm_dev_exit(idx);
}

/* Only vblanks go on and off: paper keeps its picture, and power is the worker's affair. */
static void pipe_enable(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *crtc,
			struct drm_plane_state *plane)
{
	drm_crtc_vblank_on(&pipe->crtc);
}

static void pipe_disable(struct drm_simple_display_pipe *pipe)
{
	tinyepd_vblank_off(&to_tinyepd(pipe->crtc.dev)->pipe->vblank);
}

static int pipe_enable_vblank(struct drm_simple_display_pipe *pipe)
{
	tinyepd_vblank_start(&to_tinyepd(pipe->crtc.dev)->pipe->vblank);
	return 0;
}

static const struct drm_simple_display_pipe_funcs pipe_funcs = {
	.mode_valid = pipe_mode_valid,
	.enable = pipe_enable,
	.disable = pipe_disable,
	.update = pipe_update,
	.enable_vblank = pipe_enable_vblank,
	DRM_GEM_SIMPLE_DISPLAY_PIPE_SHADOW_PLANE_FUNCS,
};

/* The helper's own would make every commit wait for a vblank. */
static void pipe_commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;
	struct tinyepd_pipe *pipe = to_tinyepd(drm)->pipe;
	struct drm_plane *plane = &pipe->pipe.plane;
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	if (drm_atomic_get_new_crtc_state(commit, &pipe->pipe.crtc))
		tinyepd_vblank_complete(&pipe->vblank, old && old->fb != plane->state->fb,
					current_work() != &commit->commit_work);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = pipe_commit_tail,
};

static int pipe_get_modes(struct drm_connector *connector)
{
	struct tinyepd *epd = to_tinyepd(connector->dev);

	return drm_connector_helper_get_modes_fixed(connector, &epd->mode);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = pipe_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* The newest commit that is still under way, if any. The caller puts it. */
static struct drm_crtc_commit *pipe_get_commit(struct tinyepd *epd)
{
	struct drm_crtc *crtc = &epd->pipe->pipe.crtc;
	struct drm_crtc_commit *commit;

	spin_lock(&crtc->commit_lock);
	commit = list_first_entry_or_null(&crtc->commit_list, struct drm_crtc_commit, commit_entry);
	if (commit)
		drm_crtc_commit_get(commit);
	spin_unlock(&crtc->commit_lock);
	return commit;
}

/* Waits until the last commit, which may be a non-blocking one, has left its frame or failed to. */
int tinyepd_pipe_flush(struct tinyepd *epd)
{
	struct drm_crtc_commit *commit = pipe_get_commit(epd);
	long left;

	if (commit) {
		left = wait_for_completion_interruptible_timeout(&commit->hw_done, COMMIT_TIMEOUT);
		drm_crtc_commit_put(commit);
		if (left < 0)
			return left;
		if (!left)
			return -ETIMEDOUT;
	}
	tinyepd_front_flush(&epd->pipe->front);
	return tinyepd_compose_error(epd);
}

/*
 * For those who cannot try again, so a signal does not end the wait. It lasts to
 * the commit's very end, or that signal would fail the commit that turns the pipe off.
 */
void tinyepd_pipe_drain(struct tinyepd *epd)
{
	struct drm_crtc_commit *commit = pipe_get_commit(epd);

	if (commit) {
		if (!wait_for_completion_timeout(&commit->cleanup_done, COMMIT_TIMEOUT))
			dev_warn(epd->drm.dev,
				 "the last frame is lost, as it still waits for a fence\n");
		drm_crtc_commit_put(commit);
	}
	tinyepd_front_flush(&epd->pipe->front);
}

void tinyepd_pipe_shutdown(struct tinyepd *epd)
{
	drm_atomic_helper_shutdown(&epd->drm);
	tinyepd_front_stop(&epd->pipe->front);
}

static void pipe_init_mode(struct tinyepd *epd, struct drm_display_mode *mode)
{
	const struct tinyepd_glass *glass = &epd->panel.link.glass;
	int width = glass->shape.width, width_mm = glass->width_mm;
	int height = glass->shape.height, height_mm = glass->height_mm;

	if (tinyepd_canvas_sideways(&epd->canvas)) {
		swap(width, height);
		swap(width_mm, height_mm);
	}
	*mode = (struct drm_display_mode) { DRM_SIMPLE_MODE(width, height, width_mm, height_mm) };
	mode->clock = DIV_ROUND_UP(NOMINAL_HZ * width * height, 1000);
}

int tinyepd_pipe_init(struct tinyepd *epd)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	struct drm_device *drm = &epd->drm;
	struct tinyepd_pipe *pipe;
	int ret;

	pipe = drmm_kzalloc(drm, sizeof(*pipe), GFP_KERNEL);
	if (!pipe)
		return -ENOMEM;
	epd->pipe = pipe;
	pipe_init_mode(epd, &epd->mode);
	tinyepd_front_init(&pipe->front, epd);

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helper_funcs;
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = LARGEST_FRAMEBUFFER;
	drm->mode_config.max_height = LARGEST_FRAMEBUFFER;
	drm->mode_config.preferred_depth = 24;

	ret = drm_connector_init(drm, &pipe->connector, &connector_funcs, DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&pipe->connector, &connector_helper_funcs);

	ret = drm_simple_display_pipe_init(drm, &pipe->pipe, &pipe_funcs, tinyepd_formats,
					   ARRAY_SIZE(tinyepd_formats), modifiers,
					   &pipe->connector);
	if (ret)
		return ret;
	drm_plane_enable_fb_damage_clips(&pipe->pipe.plane);
	ret = drm_plane_create_blend_mode_property(&pipe->pipe.plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;
	ret = tinyepd_vblank_init(&pipe->vblank, &pipe->pipe.crtc);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);
	/* The helpers allocate the first states, and do not say if that fails. */
	return pipe->pipe.plane.state && pipe->pipe.crtc.state && pipe->connector.state ?
	       0 : -ENOMEM;
}

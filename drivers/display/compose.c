// SPDX-License-Identifier: GPL-2.0
/* Brings a plane's framebuffer, or the fbdev, onto the canvas. */
#include <linux/dma-direction.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "display/compose.h"
#include "display/render.h"

const u32 tinyepd_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8, DRM_FORMAT_R1,
};

static enum tinyepd_format compose_format(const struct drm_framebuffer *fb)
{
	switch (fb->format->format) {
	case DRM_FORMAT_RGB565:
		return TINYEPD_RGB565;
	case DRM_FORMAT_R8:
		return TINYEPD_R8;
	case DRM_FORMAT_R1:
		return TINYEPD_R1;
	default:
		/* Alpha is premultiplied, and nothing lies under the only plane. */
		return TINYEPD_XRGB8888;
	}
}

static void compose_show(struct tinyepd *epd, enum tinyepd_shows shows, struct tinyepd_rect changed,
			 bool finished)
{
	epd->shows = shows;
	epd->read_error = 0;
	tinyepd_render_submit(epd, changed, finished);
}

static struct tinyepd_rect compose_whole(const struct tinyepd *epd)
{
	return (struct tinyepd_rect) { .x2 = epd->mode.hdisplay, .y2 = epd->mode.vdisplay };
}

/* Where a plane's picture is, if its framebuffer is at @base. */
struct tinyepd_pixels tinyepd_compose_pixels(const struct drm_plane_state *state, const void *base)
{
	return (struct tinyepd_pixels) {
		.base = base,
		.pitch = state->fb->pitches[0],
		.format = compose_format(state->fb),
		.x = state->src.x1 >> 16,
		.y = state->src.y1 >> 16,
	};
}

/* Damage only saves work here. What the glass needs is found by comparing frames. */
static struct tinyepd_rect compose_load_plane(struct tinyepd *epd, struct drm_plane_state *old,
					      struct drm_plane_state *new, const void *base)
{
	struct tinyepd_rect all = compose_whole(epd), changed = {};
	struct drm_atomic_helper_damage_iter iter;
	struct tinyepd_pixels pixels = tinyepd_compose_pixels(new, base);
	struct drm_rect screen = DRM_RECT_INIT(0, 0, all.x2, all.y2), clip;

	if (epd->shows != TINYEPD_SHOWS_PLANE || epd->read_error)
		return tinyepd_canvas_load(&epd->canvas, &pixels, all);

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		struct tinyepd_rect part;

		/* The clips are not cut to the screen, which a plane may overhang. */
		drm_rect_translate(&clip, -pixels.x, -pixels.y);
		if (!drm_rect_intersect(&clip, &screen))
			continue;
		part = (struct tinyepd_rect) { clip.x1, clip.y1, clip.x2, clip.y2 };
		part = tinyepd_canvas_load(&epd->canvas, &pixels, part);
		changed = tinyepd_rect_join(changed, part);
	}
	return changed;
}

static int compose_read_plane(struct tinyepd *epd, struct drm_plane_state *old,
			      struct drm_plane_state *new)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(new)->data[0];
	/* Damage to one buffer may come in pieces, which colour cannot afford to follow. */
	bool finished = old->fb != new->fb || !tinyepd_has_colour(epd->canvas.shape.inks);
	int ret;

	if (map->is_iomem)
		return -EOPNOTSUPP;
	/* A signal can end its wait for a fence, but must not restart somebody else's "sync". */
	ret = drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE);
	if (ret)
		return ret == -ERESTARTSYS ? -ECANCELED : ret;

	mutex_lock(&epd->lock);
	compose_show(epd, TINYEPD_SHOWS_PLANE, compose_load_plane(epd, old, new, map->vaddr),
		     finished);
	mutex_unlock(&epd->lock);

	drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
	return 0;
}

/* A commit's whole picture, from a copy of its framebuffer. */
void tinyepd_compose_copy(struct tinyepd *epd, const struct tinyepd_pixels *pixels, bool finished)
{
	struct tinyepd_rect all = compose_whole(epd);

	mutex_lock(&epd->lock);
	compose_show(epd, TINYEPD_SHOWS_PLANE, tinyepd_canvas_load(&epd->canvas, pixels, all),
		     finished);
	mutex_unlock(&epd->lock);
}

static bool compose_holds_plane(const struct tinyepd *epd)
{
	return epd->shows == TINYEPD_SHOWS_PLANE || epd->shows == TINYEPD_SHOWS_LEFT_OVER;
}

/* What has been painted on that picture since, if anything. Returns whether it is still shown. */
bool tinyepd_compose_painted(struct tinyepd *epd, const struct tinyepd_pixels *pixels,
			     struct tinyepd_rect damage, bool finished)
{
	bool shown;

	mutex_lock(&epd->lock);
	shown = compose_holds_plane(epd);
	if (shown && tinyepd_rect_size(&damage))
		tinyepd_render_submit(epd, tinyepd_canvas_load(&epd->canvas, pixels, damage),
				      finished);
	mutex_unlock(&epd->lock);
	return shown;
}

/* The plane's last picture no longer hides the fbdev. Returns whether it is on the glass. */
bool tinyepd_compose_leave_plane(struct tinyepd *epd)
{
	bool shown;

	mutex_lock(&epd->lock);
	shown = compose_holds_plane(epd);
	if (shown)
		epd->shows = TINYEPD_SHOWS_LEFT_OVER;
	mutex_unlock(&epd->lock);
	return shown;
}

void tinyepd_compose_plane(struct tinyepd *epd, struct drm_plane_state *old,
			   struct drm_plane_state *new)
{
	int ret;

	if (!new->visible) {
		tinyepd_compose_leave_plane(epd);
		return;
	}

	ret = compose_read_plane(epd, old, new);
	if (!ret)
		return;

	/* It is too late to fail the commit, so "sync" fails until the next frame. */
	mutex_lock(&epd->lock);
	if (!epd->read_error)
		dev_err(epd->drm.dev, "cannot read an imported buffer, so its frame is lost: %pe\n",
			ERR_PTR(ret));
	epd->read_error = ret;
	mutex_unlock(&epd->lock);
}

int tinyepd_compose_error(struct tinyepd *epd)
{
	int ret;

	mutex_lock(&epd->lock);
	ret = epd->read_error;
	mutex_unlock(&epd->lock);
	return ret;
}

/* A new master shows nothing until it commits, which it may never do. */
void tinyepd_compose_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	tinyepd_compose_leave_plane(to_tinyepd(drm));
}

/* As on any DRM device, the fbdev is hidden while a master shows something. */
void tinyepd_compose_fbdev(struct tinyepd *epd, const struct tinyepd_pixels *pixels,
			   struct tinyepd_rect damage)
{
	mutex_lock(&epd->lock);
	if (epd->shows != TINYEPD_SHOWS_PLANE || !READ_ONCE(epd->drm.master)) {
		if (epd->shows != TINYEPD_SHOWS_FBDEV)
			damage = compose_whole(epd);
		damage = tinyepd_canvas_load(&epd->canvas, pixels, damage);
		compose_show(epd, TINYEPD_SHOWS_FBDEV, damage, false);
	}
	mutex_unlock(&epd->lock);
}

/* Settles the last picture. The console, clients and controls all go on through a shutdown. */
void tinyepd_compose_close(struct tinyepd *epd)
{
	mutex_lock(&epd->lock);
	epd->closed = true;
	if (epd->settings.clear_on_shutdown)
		tinyepd_worker_clean(&epd->worker, true);
	mutex_unlock(&epd->lock);
}

/* Repaints the picture, if there is one. */
void tinyepd_compose_set_tone(struct tinyepd *epd, const struct tinyepd_tone *tone)
{
	lockdep_assert_held(&epd->lock);

	tinyepd_canvas_set_tone(&epd->canvas, tone);
	if (epd->shows != TINYEPD_SHOWS_NOTHING)
		tinyepd_render_submit(epd, tinyepd_whole(&epd->canvas.shape), true);
}

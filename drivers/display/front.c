// SPDX-License-Identifier: GPL-2.0
/*
 * Some clients set a mode and then only paint, as if the buffer were scanned out. So
 * it is compared with a copy now and then. Frames are made from that copy, and one
 * that caught the client half-way is thus bound to differ at the next look.
 */
#include <linux/dma-direction.h>
#include <linux/iosys-map.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "display/compose.h"
#include "display/front.h"

#define QUIET_PERIOD	(2 * HZ / 5)
/* After a change. It is well within the worker's wait for a writer to finish. */
#define BUSY_PERIOD	(HZ / 20)

static struct tinyepd_rect front_copy_rows(struct tinyepd_front *front, const u8 *from)
{
	const struct drm_display_mode *mode = &front->epd->mode;
	struct tinyepd_rect changed = {};
	size_t len = front->pixels.pitch;
	u8 *to = front->copy;

	for (int y = 0; y < mode->vdisplay; y++, from += front->fb->pitches[0], to += len) {
		struct tinyepd_rect row = { .y1 = y, .x2 = mode->hdisplay, .y2 = y + 1 };

		if (!memcmp(to, from, len))
			continue;
		memcpy(to, from, len);
		changed = tinyepd_rect_join(changed, row);
	}
	return changed;
}

/* Brings the copy up to date. */
static int front_read(struct tinyepd_front *front, struct tinyepd_rect *changed)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	int ret = drm_gem_fb_vmap(front->fb, map, data);

	if (ret)
		return ret;
	if (data->is_iomem)
		ret = -EOPNOTSUPP;
	else
		ret = drm_gem_fb_begin_cpu_access(front->fb, DMA_FROM_DEVICE);
	if (!ret) {
		*changed = front_copy_rows(front, data->vaddr + front->offset);
		drm_gem_fb_end_cpu_access(front->fb, DMA_FROM_DEVICE);
	}
	drm_gem_fb_vunmap(front->fb, map);
	return ret;
}

static void front_look_after(struct tinyepd_front *front, unsigned long delay)
{
	mod_delayed_work(system_freezable_wq, &front->work, delay);
}

static void front_forget(struct tinyepd_front *front)
{
	if (!front->fb)
		return;
	cancel_delayed_work(&front->work);
	drm_framebuffer_put(front->fb);
	front->fb = NULL;
	kvfree(front->copy);
}

/* It ends once the fbdev has taken over, or a framebuffer has outlived every client. */
static void front_look(struct tinyepd_front *front, bool finished)
{
	struct tinyepd_rect changed = {};

	if (!front->fb)
		return;
	/* A buffer that cannot be read now may be next time. */
	front_read(front, &changed);
	if (tinyepd_compose_painted(front->epd, &front->pixels, changed, finished) &&
	    atomic_read(&front->epd->drm.open_count))
		front_look_after(front, tinyepd_rect_size(&changed) ? BUSY_PERIOD : QUIET_PERIOD);
	else
		front_forget(front);
}

static void front_work(struct work_struct *work)
{
	struct tinyepd_front *front = container_of(work, struct tinyepd_front, work.work);
	int idx;

	if (!drm_dev_enter(&front->epd->drm, &idx))
		return;
	mutex_lock(&front->lock);
	front_look(front, false);
	mutex_unlock(&front->lock);
	drm_dev_exit(idx);
}

static int front_begin(struct tinyepd_front *front, const struct drm_plane_state *state)
{
	const struct drm_display_mode *mode = &front->epd->mode;
	const struct drm_format_info *format = state->fb->format;
	struct tinyepd_pixels pixels = tinyepd_compose_pixels(state, NULL);
	/* Rows of the copy start on a byte in every format. */
	int skipped = round_down(pixels.x, BITS_PER_BYTE);
	struct tinyepd_rect changed;
	int ret;

	front->offset = pixels.y * pixels.pitch + drm_format_info_min_pitch(format, 0, skipped);
	pixels.x -= skipped;
	pixels.y = 0;
	pixels.pitch = drm_format_info_min_pitch(format, 0, pixels.x + mode->hdisplay);
	front->copy = kvcalloc(mode->vdisplay, pixels.pitch, GFP_KERNEL | __GFP_NOWARN);
	if (!front->copy)
		return -ENOMEM;
	pixels.base = front->copy;
	front->pixels = pixels;
	front->fb = state->fb;
	drm_framebuffer_get(front->fb);

	ret = front_read(front, &changed);
	if (ret)
		return ret;
	/* A buffer that is still all zeros is about to be painted, which can save a black flash. */
	tinyepd_compose_copy(front->epd, &pixels, tinyepd_rect_size(&changed));
	front_look_after(front, BUSY_PERIOD);
	return 0;
}

/* Shows a commit's frame, and watches its framebuffer from now on. On an error, does neither. */
int tinyepd_front_watch(struct tinyepd_front *front, const struct drm_plane_state *state)
{
	int ret;

	mutex_lock(&front->lock);
	front_forget(front);
	ret = front_begin(front, state);
	if (ret)
		front_forget(front);
	mutex_unlock(&front->lock);
	return ret;
}

/* Takes what has been painted so far as a whole frame. */
void tinyepd_front_flush(struct tinyepd_front *front)
{
	mutex_lock(&front->lock);
	front_look(front, true);
	mutex_unlock(&front->lock);
}

void tinyepd_front_stop(struct tinyepd_front *front)
{
	mutex_lock(&front->lock);
	front_forget(front);
	mutex_unlock(&front->lock);
	cancel_delayed_work_sync(&front->work);
}

void tinyepd_front_init(struct tinyepd_front *front, struct tinyepd *epd)
{
	front->epd = epd;
	mutex_init(&front->lock);
	INIT_DELAYED_WORK(&front->work, front_work);
}

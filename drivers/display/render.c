// SPDX-License-Identifier: GPL-2.0
/*
 * Makes frames of the canvas. Black, white and greys are dithered at once, where they
 * changed. Colour is diffused all over, so the worker does that later, on a copy.
 */
#include <linux/crc32.h>
#include <linux/jhash.h>
#include <linux/property.h>

#include "display/render.h"

struct tinyepd_render {
	struct tinyepd_canvas copy;
	/* Of each row of the canvas, so that a checksum of it all costs only the damage. */
	u32 row_checksums[];
};

static void render_now(struct tinyepd *epd, struct tinyepd_rect changed, bool finished)
{
	struct tinyepd_worker *worker = &epd->worker;
	u8 *frame = tinyepd_worker_begin_frame(worker), *shades = worker->shades.latest;

	tinyepd_canvas_dither(&epd->canvas, changed, frame);
	if (epd->settings.worker.wishes.greys)
		tinyepd_canvas_dither_greys(&epd->canvas, changed, shades,
					    shades + worker->frame_size);
	tinyepd_worker_end_frame(worker, finished ? TINYEPD_WHOLE : TINYEPD_GROWING);
}

static void render_later(struct tinyepd_worker *worker, u8 *frame)
{
	struct tinyepd *epd = container_of(worker, struct tinyepd, worker);
	struct tinyepd_canvas *copy = &epd->render->copy;

	mutex_lock(&epd->lock);
	tinyepd_canvas_copy(copy, &epd->canvas);
	mutex_unlock(&epd->lock);
	tinyepd_canvas_dither(copy, tinyepd_whole(&copy->shape), frame);
}

static u32 render_checksum(struct tinyepd *epd, struct tinyepd_rect changed)
{
	const struct tinyepd_canvas *canvas = &epd->canvas;
	u32 *rows = epd->render->row_checksums;

	for (int y = changed.y1; y < changed.y2; y++)
		rows[y] = crc32_le(~0U, (u8 *)(canvas->colours + y * canvas->stride),
				   canvas->shape.width * sizeof(u32));
	return jhash2(rows, canvas->shape.height, jhash(&canvas->tone, sizeof(canvas->tone), 0));
}

static bool render_is_black(const struct tinyepd_canvas *canvas)
{
	for (int y = 0; y < canvas->shape.height; y++) {
		if (memchr_inv(canvas->colours + y * canvas->stride, 0,
			       canvas->shape.width * sizeof(u32)))
			return false;
	}
	return true;
}

/* @finished: the writer is known to be done with this frame. */
void tinyepd_render_submit(struct tinyepd *epd, struct tinyepd_rect changed, bool finished)
{
	enum tinyepd_progress progress = finished ? TINYEPD_WHOLE : TINYEPD_GROWING;

	lockdep_assert_held(&epd->lock);
	if (epd->closed)
		return;
	if (!epd->render) {
		render_now(epd, changed, finished);
		return;
	}

	/* Most DRM programs set a mode on an empty buffer before they have drawn anything. */
	if (epd->shows != TINYEPD_SHOWS_FBDEV && render_is_black(&epd->canvas))
		progress = TINYEPD_BLANK;
	tinyepd_worker_defer_frame(&epd->worker, progress, render_checksum(epd, changed));
}

static void render_free(void *memory)
{
	kvfree(memory);
}

static int render_init_canvas(struct tinyepd *epd, struct tinyepd_canvas *canvas, int rotation)
{
	const struct tinyepd_shape *shape = &epd->panel.link.glass.shape;
	void *memory = kvmalloc(tinyepd_canvas_size(shape), GFP_KERNEL);

	if (!memory)
		return -ENOMEM;
	tinyepd_canvas_init(canvas, memory, shape, rotation);
	return devm_add_action_or_reset(epd->drm.dev, render_free, memory);
}

int tinyepd_render_init(struct tinyepd *epd)
{
	const struct tinyepd_shape *shape = &epd->panel.link.glass.shape;
	struct device *dev = epd->drm.dev;
	u32 rotation = 0;
	int ret;

	device_property_read_u32(dev, "rotation", &rotation);
	if (rotation % 90 || rotation >= 360)
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270, not %d\n",
				     rotation);

	ret = render_init_canvas(epd, &epd->canvas, rotation);
	if (ret || !tinyepd_has_colour(shape->inks))
		return ret;

	epd->render = devm_kzalloc(dev, struct_size(epd->render, row_checksums, shape->height),
				   GFP_KERNEL);
	if (!epd->render)
		return -ENOMEM;
	epd->worker.render = render_later;
	return render_init_canvas(epd, &epd->render->copy, rotation);
}

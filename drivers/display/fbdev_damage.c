// SPDX-License-Identifier: GPL-2.0
/* Gathers what has been drawn on the fbdev, in any context, and hands it on from a work item. */
#include <linux/jhash.h>

#include <drm/drm_drv.h>

#include "display/compose.h"
#include "display/fbdev.h"

/* In the buffer's coordinates. What is not on the visible page costs nothing. */
void tinyepd_fbdev_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct tinyepd_fbdev *fbdev = info->par;
	struct tinyepd_rect rect = {
		.x1 = min(x, info->var.xres), .x2 = min(x + width, info->var.xres),
	};
	unsigned long flags;

	spin_lock_irqsave(&fbdev->lock, flags);
	rect.y1 = clamp_t(int, y - fbdev->top, 0, info->var.yres);
	rect.y2 = clamp_t(int, y + height - fbdev->top, 0, info->var.yres);
	if (tinyepd_rect_size(&rect)) {
		fbdev->damage = tinyepd_rect_join(fbdev->damage, rect);
		schedule_work(&fbdev->work);
	}
	spin_unlock_irqrestore(&fbdev->lock, flags);
}

void tinyepd_fbdev_damage_all(struct tinyepd_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;

	tinyepd_fbdev_damage(info, 0, 0, info->var.xres, TINYEPD_FBDEV_PAGES * info->var.yres);
}

static u32 damage_hash_ends(const struct tinyepd_fbdev *fbdev)
{
	u32 size = tinyepd_fbdev_page_size(fbdev->info), len = min_t(u32, size, PAGE_SIZE);
	const u8 *visible = tinyepd_fbdev_visible(fbdev);

	return jhash(visible + size - len, len, jhash(visible, len, 0));
}

static bool damage_has_hidden_rows(const struct fb_info *info)
{
	return info->screen_size > tinyepd_fbdev_page_size(info);
}

void tinyepd_fbdev_note_ends(struct tinyepd_fbdev *fbdev)
{
	lockdep_assert_held(&fbdev->mode_lock);

	if (damage_has_hidden_rows(fbdev->info))
		fbdev->ends = damage_hash_ends(fbdev);
}

/* A page of memory can hold both visible and hidden rows, and a fault does not say which. */
static bool damage_spares_visible_rows(struct tinyepd_fbdev *fbdev, u32 offset)
{
	struct fb_info *info = fbdev->info;
	u32 start = fbdev->top * info->fix.line_length, end = start + tinyepd_fbdev_page_size(info);
	bool at_an_end = offset == round_down(start - 1, PAGE_SIZE) ||
			 offset == round_down(end, PAGE_SIZE);

	return at_an_end && damage_has_hidden_rows(info) && fbdev->ends == damage_hash_ends(fbdev);
}

static struct tinyepd_pixels damage_pixels(struct tinyepd_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	const u8 *visible = tinyepd_fbdev_visible(fbdev);

	if (!fbdev->coloured)
		return (struct tinyepd_pixels) { visible, info->fix.line_length, fbdev->format };

	for (u32 i = 0; i < tinyepd_fbdev_page_size(info); i++)
		fbdev->coloured[i] = cpu_to_le32(fbdev->colours[visible[i]]);
	return (struct tinyepd_pixels) {
		(u8 *)fbdev->coloured, sizeof(*fbdev->coloured) * info->var.xres, TINYEPD_XRGB8888
	};
}

static void damage_work(struct work_struct *work)
{
	struct tinyepd_fbdev *fbdev = container_of(work, struct tinyepd_fbdev, work);
	struct tinyepd_pixels pixels;
	struct tinyepd_rect damage;
	int idx;

	if (!drm_dev_enter(&fbdev->epd->drm, &idx))
		return;
	mutex_lock(&fbdev->mode_lock);
	spin_lock_irq(&fbdev->lock);
	damage = fbdev->damage;
	fbdev->damage = (struct tinyepd_rect) {};
	spin_unlock_irq(&fbdev->lock);

	if (tinyepd_rect_size(&damage)) {
		tinyepd_fbdev_note_ends(fbdev);
		pixels = damage_pixels(fbdev);
		tinyepd_compose_fbdev(fbdev->epd, &pixels, damage);
	}
	mutex_unlock(&fbdev->mode_lock);
	drm_dev_exit(idx);
}

static void damage_end_frame(struct tinyepd_fbdev *fbdev)
{
	int idx;

	flush_work(&fbdev->work);
	if (!drm_dev_enter(&fbdev->epd->drm, &idx))
		return;
	tinyepd_worker_finish_frame(&fbdev->epd->worker);
	drm_dev_exit(idx);
}

/* The frame is complete, so it goes through every delay to the worker. */
void tinyepd_fbdev_finish(struct tinyepd_fbdev *fbdev)
{
	flush_delayed_work(&fbdev->info->deferred_work);
	damage_end_frame(fbdev);
}

/*
 * All that fsync() and msync() do to an fbdev is to run its deferred work early, if
 * that is pending. So it is kept pending while the worker waits for more drawing.
 */
static void damage_listen(struct tinyepd_fbdev *fbdev)
{
	if (time_before(jiffies, READ_ONCE(fbdev->drawn_at) + fbdev->settle))
		schedule_delayed_work(&fbdev->info->deferred_work, fbdev->defio.delay);
}

/* A timer fires once its jiffy has passed. If the work is pending again, that time is new. */
static bool damage_is_early(struct delayed_work *work)
{
	return time_before_eq(jiffies, READ_ONCE(work->timer.expires)) &&
	       !delayed_work_pending(work);
}

static void damage_bytes(struct fb_info *info, u32 offset, u32 len)
{
	struct tinyepd_fbdev *fbdev = info->par;
	u32 first = offset / info->fix.line_length;

	WRITE_ONCE(fbdev->drawn_at, jiffies);
	tinyepd_fbdev_damage(info, 0, first, info->var.xres,
			     DIV_ROUND_UP(offset + len, info->fix.line_length) - first);
}

void tinyepd_fbdev_written(struct fb_info *info, u32 offset, u32 len)
{
	damage_bytes(info, offset, len);
	damage_listen(info->par);
}

static void damage_deferred_io(struct fb_info *info, struct list_head *pages)
{
	bool finished = damage_is_early(&info->deferred_work);
	struct tinyepd_fbdev *fbdev = info->par;
	struct fb_deferred_io_pageref *page;

	mutex_lock(&fbdev->mode_lock);
	list_for_each_entry(page, pages, list) {
		if (!damage_spares_visible_rows(fbdev, page->offset))
			damage_bytes(info, page->offset, PAGE_SIZE);
	}
	mutex_unlock(&fbdev->mode_lock);

	if (finished)
		damage_end_frame(fbdev);
	else
		damage_listen(fbdev);
}

void tinyepd_fbdev_damage_init(struct tinyepd_fbdev *fbdev)
{
	spin_lock_init(&fbdev->lock);
	INIT_WORK(&fbdev->work, damage_work);
	fbdev->defio.delay = HZ / 20;
	fbdev->defio.deferred_io = damage_deferred_io;
	fbdev->settle = msecs_to_jiffies(fbdev->epd->panel.link.glass.pace->settle_ms);
	fbdev->drawn_at = jiffies - fbdev->settle;
}

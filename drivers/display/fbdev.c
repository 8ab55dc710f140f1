// SPDX-License-Identifier: GPL-2.0
/*
 * fbdev emulation: a buffer in memory that feeds the same canvas as the pipe.
 *
 * DRM's helper cannot serve here. It frees the fbdev if fbcon is refused, it
 * paints over a client's last picture when that client exits, and on the kernels
 * that a Pi runs it loses writes that end a scanline and hangs an unbind once
 * the buffer has been mapped.
 */
#include <linux/property.h>
#include <linux/sched.h>

#include <drm/drm_drv.h>

#include "display/fbdev.h"

static ssize_t fbdev_write(struct fb_info *info, const char __user *buf, size_t len, loff_t *pos)
{
	struct tinyepd_fbdev *fbdev = info->par;
	loff_t start = *pos;
	ssize_t written = fb_sys_write(info, buf, len, pos);

	if (written <= 0)
		return written;
	/* As on any fbdev, a picture that is only copied to it stays, console or no console. */
	if (info->var.bits_per_pixel != fbdev->session.found.bits_per_pixel)
		WRITE_ONCE(fbdev->session.drew, true);
	tinyepd_fbdev_written(info, start, written);
	return written;
}

static int fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct tinyepd_fbdev *fbdev = info->par;

	WRITE_ONCE(fbdev->session.mapped, true);
	WRITE_ONCE(fbdev->session.drew, true);
	return fb_deferred_io_mmap(info, vma);
}

/* Paper has nothing to turn off. Were this missing, fbcon would clear the screen. */
static int fbdev_blank(int blank, struct fb_info *info)
{
	return 0;
}

/* As in DRM's helper the argument is ignored, since programs disagree on what it is. */
static int fbdev_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct tinyepd_fbdev *fbdev = info->par;
	unsigned long period = HZ / drm_mode_vrefresh(&fbdev->epd->mode);

	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;
	schedule_timeout_idle(period - jiffies % period);
	return 0;
}

static void fbdev_destroy(struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;
	struct drm_device *drm = &fbdev->epd->drm;

	cancel_work_sync(&fbdev->session.restore);
	if (info->fbdefio) {
		/* It can queue itself, which the cleanup does not expect. */
		cancel_delayed_work_sync(&info->deferred_work);
		fb_deferred_io_cleanup(info);
	}
	cancel_work_sync(&fbdev->work);
	fb_dealloc_cmap(&info->cmap);
	kvfree(fbdev->coloured);
	tinyepd_fbdev_buffer_free(&fbdev->buffer);
	framebuffer_release(info);
	drm_dev_put(drm);
}

static const struct fb_ops fbdev_ops = {
	.fb_open = tinyepd_fbdev_open,
	.fb_release = tinyepd_fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = fbdev_write,
	.fb_mmap = fbdev_mmap,
	.fb_blank = fbdev_blank,
	.fb_ioctl = fbdev_ioctl,
	.fb_compat_ioctl = fbdev_ioctl,
	.fb_check_var = tinyepd_fbdev_check_var,
	.fb_set_par = tinyepd_fbdev_set_par,
	.fb_pan_display = tinyepd_fbdev_pan,
	.fb_setcmap = tinyepd_fbdev_setcmap,
	.fb_destroy = fbdev_destroy,
	.fb_cursor = tinyepd_console_cursor,
	.fb_fillrect = tinyepd_console_fillrect,
	.fb_copyarea = tinyepd_console_copyarea,
	.fb_imageblit = tinyepd_console_imageblit,
};

static int fbdev_allocate(struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;
	int ret = tinyepd_fbdev_mode_init(fbdev);

	if (ret)
		return ret;
	info->fbdefio = &fbdev->defio;
	ret = fb_deferred_io_init(info);
	if (ret) {
		info->fbdefio = NULL;
		return ret;
	}
	return tinyepd_fbdev_set_par(info);
}

int tinyepd_fbdev_register(struct tinyepd *epd)
{
	struct fb_info *info = framebuffer_alloc(sizeof(struct tinyepd_fbdev), epd->drm.dev);
	struct tinyepd_fbdev *fbdev;
	int ret;

	if (!info)
		return -ENOMEM;
	drm_dev_get(&epd->drm);
	fbdev = info->par;
	fbdev->epd = epd;
	fbdev->info = info;
	fbdev->console = device_property_read_bool(epd->drm.dev, "tinyepd,console");
	tinyepd_fbdev_damage_init(fbdev);
	tinyepd_fbdev_session_init(fbdev);
	info->pseudo_palette = fbdev->palette;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->skip_vt_switch = true;
	info->fbops = &fbdev_ops;

	/* -ENODEV only says that fbcon did not bind; the fbdev is registered all the same. */
	fbdev->registering = true;
	ret = fbdev_allocate(info);
	if (!ret)
		ret = register_framebuffer(info);
	fbdev->registering = false;
	if (ret && ret != -ENODEV) {
		fbdev_destroy(info);
		return ret;
	}
	epd->fbdev = fbdev;
	tinyepd_console_watch(fbdev);
	dev_info(epd->drm.dev, "fb%d: %dx%d e-paper, %s\n", info->node, info->var.xres,
		 info->var.yres, epd->panel.link.glass.chip->name);
	return 0;
}

void tinyepd_fbdev_unregister(struct tinyepd *epd)
{
	if (!epd->fbdev)
		return;
	tinyepd_console_unwatch(epd->fbdev);
	unregister_framebuffer(epd->fbdev->info);
}

/* Pushes what has been written through its delays to the worker, after any redraw. */
void tinyepd_fbdev_flush(struct tinyepd *epd)
{
	if (!epd->fbdev)
		return;
	flush_work(&epd->fbdev->session.restore);
	tinyepd_fbdev_finish(epd->fbdev);
}

// SPDX-License-Identifier: GPL-2.0
/* Programs come and go: what the last to leave gives back, to the next one and to the console. */
#include <linux/console.h>
#include <linux/module.h>

#include <drm/drm_drv.h>

#include "compat.h"
#include "display/compose.h"
#include "display/fbdev.h"

/* Only users pin the module: fbcon lets go when the fbdev is unregistered. */
int tinyepd_fbdev_open(struct fb_info *info, int user)
{
	struct tinyepd_fbdev *fbdev = info->par;
	struct tinyepd_fbdev_session *session = &fbdev->session;

	if (!user)
		return tinyepd_console_open(fbdev);
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;

	if (!session->users++ && !session->drew) {
		session->found = info->var;
		session->panned = false;
	}
	return 0;
}

/*
 * A mode outlasts a program that only sets it, as fbset does. But one that has
 * flipped pages must not leave the first hidden from those that know no other.
 */
static void session_end(struct tinyepd_fbdev *fbdev)
{
	struct tinyepd_fbdev_session *session = &fbdev->session;
	struct fb_info *info = fbdev->info;

	session->mapped = false;
	mutex_lock(&fbdev->mode_lock);
	info->fix.smem_len = info->screen_size;
	mutex_unlock(&fbdev->mode_lock);

	if (fbdev->console) {
		session->drew |= session->panned;
		if (session->drew)
			schedule_work(&session->restore);
		return;
	}

	session->drew = false;
	if (session->panned && info->var.yres_virtual > session->found.yres_virtual) {
		tinyepd_fbdev_rewind(fbdev);
		info->var.yres_virtual = session->found.yres_virtual;
		tinyepd_fbdev_set_par(info);
	}
}

/* A mapping holds its file open, so this comes once both are gone. */
int tinyepd_fbdev_release(struct fb_info *info, int user)
{
	struct tinyepd_fbdev *fbdev = info->par;

	if (!user)
		return 0;
	tinyepd_fbdev_finish(fbdev);
	if (!--fbdev->session.users)
		session_end(fbdev);
	module_put(THIS_MODULE);
	return 0;
}

/* Setting a mode has fbcon draw all its text again, unless the terminal is in graphics mode. */
static void session_redraw_console(struct tinyepd_fbdev *fbdev)
{
	struct tinyepd_fbdev_session *session = &fbdev->session;
	struct fb_var_screeninfo var = session->drew ? session->found : fbdev->info->var;

	tinyepd_fbdev_rewind(fbdev);
	var.yoffset = 0;
	var.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_ALL;
	fb_set_var_from_user(fbdev->info, &var);
	/* Programs hand this back with their own requests. */
	fbdev->info->var.activate = FB_ACTIVATE_NOW;
	if (!session->users)
		session->drew = false;
}

/* A work item, as the console's lock comes before those that our callers hold. */
static void session_restore(struct work_struct *work)
{
	struct tinyepd_fbdev *fbdev = container_of(work, struct tinyepd_fbdev, session.restore);
	int idx;

	if (!drm_dev_enter(&fbdev->epd->drm, &idx))
		return;
	console_lock();
	lock_fb_info(fbdev->info);
	if (!fbdev->session.users || !fbdev->session.drew)
		session_redraw_console(fbdev);
	unlock_fb_info(fbdev->info);
	console_unlock();
	tinyepd_fbdev_finish(fbdev);
	drm_dev_exit(idx);
}

/* The console comes back after a DRM client too, if that one's picture is showing. */
void tinyepd_fbdev_master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct tinyepd *epd = to_tinyepd(drm);
	int idx;

	if (!drm_dev_enter(drm, &idx))
		return;
	if (epd->fbdev && epd->fbdev->console && tinyepd_compose_leave_plane(epd))
		schedule_work(&epd->fbdev->session.restore);
	drm_dev_exit(idx);
}

void tinyepd_fbdev_session_init(struct tinyepd_fbdev *fbdev)
{
	INIT_WORK(&fbdev->session.restore, session_restore);
}

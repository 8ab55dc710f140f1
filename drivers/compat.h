/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between kernel versions. Kbuild finds each HAVE_ by looking
 * at the headers, as distributions backport and version numbers mislead.
 */
#ifndef TINYEPD_COMPAT_H
#define TINYEPD_COMPAT_H

#include <linux/fb.h>
#include <linux/hrtimer.h>

/* Gone in 6.14. Before 6.11, the VERSION ioctl misbehaves without it. */
#ifdef HAVE_DRM_DRIVER_DATE
#define TINYEPD_DRIVER_DATE	.date = "0",
#else
#define TINYEPD_DRIVER_DATE
#endif

/* Renamed in 7.2. The function of the new name is older, and is not called here. */
#ifndef HAVE_STRUCT_DRM_ATOMIC_COMMIT
#include <drm/drm_atomic.h>

#define drm_atomic_commit	drm_atomic_state
#endif

/* New in 6.13. */
#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Late stable releases have this, and no longer export what it calls. */
#ifndef HAVE_FB_SET_VAR_FROM_USER
#include <linux/fbcon.h>

static inline int fb_set_var_from_user(struct fb_info *info, struct fb_var_screeninfo *var)
{
	int ret = fb_set_var(info, var);

	if (!ret)
		fbcon_update_vcs(info, var->activate & FB_ACTIVATE_ALL);
	return ret;
}
#endif

#endif

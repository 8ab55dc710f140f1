/* SPDX-License-Identifier: GPL-2.0 */
/* One panel as a DRM device: the state that the files of this folder share. */
#ifndef TINYEPD_DEVICE_H
#define TINYEPD_DEVICE_H

#include <drm/drm_device.h>
#include <drm/drm_modes.h>

#include "image/canvas.h"
#include "refresh/worker.h"

/* What the controls set. */
struct tinyepd_settings {
	struct tinyepd_tone tone;
	struct tinyepd_worker_settings worker;
	int clear_on_shutdown;
};

/* Whose picture the canvas holds. */
enum tinyepd_shows {
	TINYEPD_SHOWS_NOTHING,
	TINYEPD_SHOWS_FBDEV,
	TINYEPD_SHOWS_PLANE,
	/* The plane's, but since then it was turned off or got a new master. */
	TINYEPD_SHOWS_LEFT_OVER,
};

struct tinyepd {
	struct drm_device drm;
	struct drm_display_mode mode;
	struct tinyepd_pipe *pipe;
	struct tinyepd_fbdev *fbdev;
	/* NULL but on colour glass. */
	struct tinyepd_render *render;
	/* The depth that the fbdev starts with. */
	u32 fbdev_bits;

	/* Guards the next five, and is taken before the worker's lock. */
	struct mutex lock;
	struct tinyepd_settings settings;
	struct tinyepd_canvas canvas;
	enum tinyepd_shows shows;
	/* Why the newest frame never reached the canvas, or 0. */
	int read_error;
	/* The system is going down, and the last frame has been drawn. */
	bool closed;

	/* These hold device-managed resources: use them within drm_dev_enter(). */
	struct tinyepd_worker worker;
	struct tinyepd_panel panel;
};

static inline struct tinyepd *to_tinyepd(struct drm_device *drm)
{
	return container_of(drm, struct tinyepd, drm);
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Watching the framebuffer of a client that does not say when it draws. */
#ifndef TINYEPD_FRONT_H
#define TINYEPD_FRONT_H

#include <drm/drm_plane.h>

#include "display/device.h"

struct tinyepd_front {
	struct tinyepd *epd;
	struct delayed_work work;

	/* Guards all below, and is taken before the device's lock. */
	struct mutex lock;
	/* NULL unless it is being watched. */
	struct drm_framebuffer *fb;
	/* The visible rows as they were last seen, and where in @fb the first one is. */
	u8 *copy;
	struct tinyepd_pixels pixels;
	size_t offset;
};

void tinyepd_front_init(struct tinyepd_front *front, struct tinyepd *epd);
int tinyepd_front_watch(struct tinyepd_front *front, const struct drm_plane_state *state);
void tinyepd_front_flush(struct tinyepd_front *front);
void tinyepd_front_stop(struct tinyepd_front *front);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Where the pictures of the plane and of the fbdev meet. */
#ifndef TINYEPD_COMPOSE_H
#define TINYEPD_COMPOSE_H

#include <drm/drm_plane.h>

#include "display/device.h"

extern const u32 tinyepd_formats[5];

void tinyepd_compose_plane(struct tinyepd *epd, struct drm_plane_state *old,
			   struct drm_plane_state *new);
struct tinyepd_pixels tinyepd_compose_pixels(const struct drm_plane_state *state, const void *base);
void tinyepd_compose_copy(struct tinyepd *epd, const struct tinyepd_pixels *pixels, bool finished);
bool tinyepd_compose_painted(struct tinyepd *epd, const struct tinyepd_pixels *pixels,
			     struct tinyepd_rect damage, bool finished);
bool tinyepd_compose_leave_plane(struct tinyepd *epd);
void tinyepd_compose_fbdev(struct tinyepd *epd, const struct tinyepd_pixels *pixels,
			   struct tinyepd_rect damage);
void tinyepd_compose_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);
void tinyepd_compose_set_tone(struct tinyepd *epd, const struct tinyepd_tone *tone);
int tinyepd_compose_error(struct tinyepd *epd);
void tinyepd_compose_close(struct tinyepd *epd);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The canvas, and its way to the worker. */
#ifndef TINYEPD_RENDER_H
#define TINYEPD_RENDER_H

#include "display/device.h"

int tinyepd_render_init(struct tinyepd *epd);
void tinyepd_render_submit(struct tinyepd *epd, struct tinyepd_rect changed, bool finished);

#endif

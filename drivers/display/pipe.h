/* SPDX-License-Identifier: GPL-2.0 */
/* The DRM side: one plane, CRTC and connector. */
#ifndef TINYEPD_PIPE_H
#define TINYEPD_PIPE_H

#include "display/device.h"

int tinyepd_pipe_init(struct tinyepd *epd);
int tinyepd_pipe_flush(struct tinyepd *epd);
void tinyepd_pipe_drain(struct tinyepd *epd);
void tinyepd_pipe_shutdown(struct tinyepd *epd);

#endif

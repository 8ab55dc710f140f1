/* SPDX-License-Identifier: GPL-2.0 */
/* An fbdev client that sets modes. The functions that return an int give 0 or an errno. */
#ifndef FB_MODES_H
#define FB_MODES_H

#include <linux/fb.h>

#include "rig.h"

struct fb_var_screeninfo fb_var(int fd);
struct fb_fix_screeninfo fb_fix(int fd);
int fb_put(int fd, struct fb_var_screeninfo *var);
int fb_set_mode(int fd, int bits, int pages);
int fb_pan(int fd, int top);
uint8_t *fb_map_all(int fd);
size_t fb_render(int fd, uint8_t *to, const struct picture *picture);

#endif

// SPDX-License-Identifier: GPL-2.0
/* An fbdev client that sets modes. */
#include <err.h>
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "fb_modes.h"

struct fb_var_screeninfo fb_var(int fd)
{
	struct fb_var_screeninfo var;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var))
		err(1, "FBIOGET_VSCREENINFO");
	return var;
}

struct fb_fix_screeninfo fb_fix(int fd)
{
	struct fb_fix_screeninfo fix;

	if (ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		err(1, "FBIOGET_FSCREENINFO");
	return fix;
}

int fb_put(int fd, struct fb_var_screeninfo *var)
{
	return ioctl(fd, FBIOPUT_VSCREENINFO, var) ? errno : 0;
}

/* As fbset does, this leaves the channels of the depth before. */
int fb_set_mode(int fd, int bits, int pages)
{
	struct fb_var_screeninfo var = fb_var(fd);

	var.bits_per_pixel = bits;
	var.yres_virtual = pages * var.yres;
	var.yoffset = 0;
	return fb_put(fd, &var);
}

int fb_pan(int fd, int top)
{
	struct fb_var_screeninfo var = { .yoffset = top };

	return ioctl(fd, FBIOPAN_DISPLAY, &var) ? errno : 0;
}

uint8_t *fb_map_all(int fd)
{
	void *map = mmap(NULL, fb_fix(fd).smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (map == MAP_FAILED)
		err(1, "mmap of the fbdev");
	return map;
}

/* Of black and white, at the present depth. Returns the size of a page. */
size_t fb_render(int fd, uint8_t *to, const struct picture *picture)
{
	size_t bytes = fb_var(fd).bits_per_pixel / 8, count = rig.width * rig.height;

	for (size_t i = 0; i < count * bytes; i++)
		to[i] = picture->grey[i / bytes];
	return count * bytes;
}

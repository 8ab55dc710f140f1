// SPDX-License-Identifier: GPL-2.0
/*
 * Makes the kernel console fit paper: dark on white, with a cursor that does not
 * blink. Only fbcon draws with these operations, so other programs see no difference.
 */
#include "fbdev.h"

/* The console's ordinary text, which is to be pure black. */
#define TEXT_GREY	0xaaaa
#define CURSOR_HEIGHT	2

int tinyepd_console_setcolreg(unsigned int index, unsigned int red, unsigned int green,
			      unsigned int blue, unsigned int alpha, struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;
	/* Half luma and half the strongest channel, which keeps dark blue and red legible. */
	u32 ink = (max3(red, green, blue) + (2 * red + 5 * green + blue) / 8) / 2;

	if (index < TINYEPD_PALETTE_SIZE)
		fbdev->palette[index] = (0xff - min(ink * 0xff / TEXT_GREY, 0xffU)) * 0x010101;
	return 0;
}

static void fill(struct fb_info *info, const struct fb_fillrect *rect)
{
	sys_fillrect(info, rect);
	tinyepd_fbdev_damage(info, rect->dx, rect->dy, rect->width, rect->height);
}

/* The cursor is an XOR with the paper's colour, so a second one takes it away. */
static void hide_cursor(struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;

	if (fbdev->cursor.width)
		fill(info, &fbdev->cursor);
	fbdev->cursor.width = 0;
}

/*
 * fbcon turns the cursor off to blink it and before it draws, and does not say
 * which. So the cursor stays until it moves or something is drawn.
 */
int tinyepd_console_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	struct tinyepd_fbdev *fbdev = info->par;
	const struct fb_image *cell = &cursor->image;
	u32 height = min_t(u32, cell->height, CURSOR_HEIGHT);
	struct fb_fillrect bar = {
		.dx = cell->dx,
		.dy = cell->dy + cell->height - height,
		.width = cell->width,
		.height = height,
		.rop = ROP_XOR,
	};

	if (cursor->enable && memcmp(&bar, &fbdev->cursor, sizeof(bar))) {
		hide_cursor(info);
		fill(info, &bar);
		fbdev->cursor = bar;
	}
	return 0;
}

void tinyepd_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	hide_cursor(info);
	fill(info, rect);
}

void tinyepd_console_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	hide_cursor(info);
	sys_copyarea(info, area);
	tinyepd_fbdev_damage(info, area->dx, area->dy, area->width, area->height);
}

void tinyepd_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	hide_cursor(info);
	sys_imageblit(info, image);
	tinyepd_fbdev_damage(info, image->dx, image->dy, image->width, image->height);
}

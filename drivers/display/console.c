// SPDX-License-Identifier: GPL-2.0
/*
 * Makes the kernel console fit paper: dark on white, with a cursor that does not
 * blink. Only fbcon draws with these operations, so other programs see no difference.
 */
#include <linux/kd.h>
#include <linux/vt_kern.h>

#include "display/fbdev.h"

/* The console's ordinary text, which is to be pure black. */
#define TEXT_GREY	0xaaaa
#define CURSOR_HEIGHT	2

void tinyepd_console_set_palette(struct tinyepd_fbdev *fbdev, const struct fb_cmap *cmap)
{
	for (int i = 0; i < TINYEPD_PALETTE_SIZE; i++) {
		u32 red = cmap->red[i], green = cmap->green[i], blue = cmap->blue[i];
		/* Half luma and half the strongest channel keeps dark blue and red legible. */
		u32 ink = (max3(red, green, blue) + (2 * red + 5 * green + blue) / 8) / 2;

		fbdev->greys[i] = 0xff - min(ink * 0xff / TEXT_GREY, 0xffU);
	}
}

/* The drawing helpers take a pixel at 8 bits, and otherwise an index into the palette. */
static u32 console_colour(struct fb_info *info, u32 index)
{
	struct tinyepd_fbdev *fbdev = info->par;
	u8 grey;

	index %= TINYEPD_PALETTE_SIZE;
	grey = fbdev->greys[index];
	if (info->var.bits_per_pixel == 8)
		return grey;
	fbdev->palette[index] = info->var.bits_per_pixel == 16 ?
				tinyepd_fbdev_rgb565(grey, grey, grey) : grey * 0x010101;
	return index;
}

/*
 * Refuses fbcon unless the device tree asks for it. But one that has had a display
 * before ignores that from a new fb0: it takes the terminals all the same, asks
 * again, and would crash on a second refusal. So it is then let in, muted.
 */
int tinyepd_console_open(struct tinyepd_fbdev *fbdev)
{
	if (fbdev->console)
		return 0;
	if (!IS_ENABLED(CONFIG_VT) || !fbdev->registering || !vc_cons[0].d)
		return -EBUSY;
	if (!fbdev->refused_under)
		fbdev->refused_under = vc_cons[0].d->vc_sw;
	return fbdev->refused_under == vc_cons[0].d->vc_sw ? -EBUSY : 0;
}

static bool console_is_muted(const struct fb_info *info)
{
	return !((struct tinyepd_fbdev *)info->par)->console;
}

static void console_fill(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect grey = *rect;

	if (console_is_muted(info))
		return;
	grey.color = console_colour(info, rect->color);
	sys_fillrect(info, &grey);
	tinyepd_fbdev_damage(info, rect->dx, rect->dy, rect->width, rect->height);
}

/* The cursor is an XOR with the paper's colour, so a second one takes it away. */
static void console_hide_cursor(struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;

	if (fbdev->cursor.width)
		console_fill(info, &fbdev->cursor);
	fbdev->cursor.width = 0;
}

/*
 * fbcon turns the cursor off to blink it, to hide it and before it draws, and does
 * not say which. So the cursor stays until it moves, something is drawn, or the
 * terminal says that it is hidden.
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
		console_hide_cursor(info);
		console_fill(info, &bar);
		fbdev->cursor = bar;
	}
	return 0;
}

/* An update ends every write to a terminal, and holds the console lock as fbcon does. */
static int console_terminal_changed(struct notifier_block *block, unsigned long event, void *data)
{
	struct tinyepd_fbdev *fbdev = container_of(block, struct tinyepd_fbdev, vt_notifier);
	const struct vc_data *vc = ((struct vt_notifier_param *)data)->vc;

	if (event != VT_UPDATE || !con_is_visible(vc) || vc->vc_mode != KD_TEXT)
		return NOTIFY_DONE;
	if (!vc->vc_deccm || CUR_SIZE(vc->vc_cursor_type) == CUR_NONE)
		console_hide_cursor(fbdev->info);
	return NOTIFY_OK;
}

void tinyepd_console_watch(struct tinyepd_fbdev *fbdev)
{
	if (!IS_ENABLED(CONFIG_VT) || !fbdev->console)
		return;
	fbdev->vt_notifier.notifier_call = console_terminal_changed;
	register_vt_notifier(&fbdev->vt_notifier);
}

void tinyepd_console_unwatch(struct tinyepd_fbdev *fbdev)
{
	if (IS_ENABLED(CONFIG_VT) && fbdev->console)
		unregister_vt_notifier(&fbdev->vt_notifier);
}

void tinyepd_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	console_hide_cursor(info);
	console_fill(info, rect);
}

void tinyepd_console_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (console_is_muted(info))
		return;
	console_hide_cursor(info);
	sys_copyarea(info, area);
	tinyepd_fbdev_damage(info, area->dx, area->dy, area->width, area->height);
}

void tinyepd_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image row = *image;

	if (console_is_muted(info))
		return;
	console_hide_cursor(info);
	row.fg_color = console_colour(info, image->fg_color);
	row.bg_color = console_colour(info, image->bg_color);

	/* Row by row, as the helper strays from the second on unless the pitch is whole words. */
	for (row.height = 1; row.dy < image->dy + image->height; row.dy++) {
		sys_imageblit(info, &row);
		row.data += DIV_ROUND_UP(image->width * image->depth, BITS_PER_BYTE);
	}
	tinyepd_fbdev_damage(info, image->dx, image->dy, image->width, image->height);
}

/* SPDX-License-Identifier: GPL-2.0 */
/* The fbdev and its console. */
#ifndef TINYEPD_FBDEV_H
#define TINYEPD_FBDEV_H

#include <linux/fb.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "display/device.h"

#define TINYEPD_PALETTE_SIZE	16
#define TINYEPD_CMAP_SIZE	256
/* Pages of the picture, that is, to pan between. */
#define TINYEPD_FBDEV_PAGES	2

struct tinyepd_fbdev_buffer {
	/* Room for the largest mode, of which the first @owned are allocated. */
	struct page **pages;
	unsigned int count, owned;
	/* Where the kernel sees them: at first, and once the buffer has grown. */
	void *first, *grown;
};

/* From the first open by a program to the last close. The fb_info's lock guards it. */
struct tinyepd_fbdev_session {
	unsigned int users;
	/* The mode that they found. */
	struct fb_var_screeninfo found;
	bool mapped, panned;
	/* They may have drawn over the console, which has not come back yet. */
	bool drew;
	struct work_struct restore;
};

/* An fb_info's private data. It lives until the last user has closed the device. */
struct tinyepd_fbdev {
	struct tinyepd *epd;
	struct fb_info *info;
	struct tinyepd_fbdev_buffer buffer;
	struct tinyepd_fbdev_session session;
	struct fb_deferred_io defio;
	/* In jiffies: when a program last drew, and how long the worker then waits for more. */
	unsigned long drawn_at, settle;

	/*
	 * Guards the next four and the sizes in the fb_info, which say how to read the
	 * buffer. It is taken before the device's lock.
	 */
	struct mutex mode_lock;
	enum tinyepd_format format;
	/* At 8 bits, and room for a page in these colours, which is NULL while all are greys. */
	u32 colours[TINYEPD_CMAP_SIZE];
	__le32 *coloured;
	/* A hash of the two ends of the visible page, as they were last read. */
	u32 ends;

	/* Guards @damage, as the console draws from any context. Changing @top takes both. */
	spinlock_t lock;
	u32 top;
	struct tinyepd_rect damage;
	struct work_struct work;

	bool console;
	/* During registration: who had the first terminal when fbcon was refused. */
	bool registering;
	const struct consw *refused_under;
	u8 greys[TINYEPD_PALETTE_SIZE];
	u32 palette[TINYEPD_PALETTE_SIZE];
	/* Where the console's cursor is drawn, if it has a width. */
	struct fb_fillrect cursor;
	struct notifier_block vt_notifier;
};

/* The bytes of one page of the picture. */
static inline u32 tinyepd_fbdev_page_size(const struct fb_info *info)
{
	return info->var.yres * info->fix.line_length;
}

static inline u8 *tinyepd_fbdev_visible(const struct tinyepd_fbdev *fbdev)
{
	return (u8 *)fbdev->info->screen_buffer + fbdev->top * fbdev->info->fix.line_length;
}

static inline u16 tinyepd_fbdev_rgb565(u8 red, u8 green, u8 blue)
{
	return red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
}

/* fbdev.c */
int tinyepd_fbdev_register(struct tinyepd *epd);
void tinyepd_fbdev_unregister(struct tinyepd *epd);
void tinyepd_fbdev_flush(struct tinyepd *epd);

/* fbdev_session.c */
void tinyepd_fbdev_session_init(struct tinyepd_fbdev *fbdev);
int tinyepd_fbdev_open(struct fb_info *info, int user);
int tinyepd_fbdev_release(struct fb_info *info, int user);
void tinyepd_fbdev_master_drop(struct drm_device *drm, struct drm_file *file);

/* fbdev_mode.c */
int tinyepd_fbdev_read_depth(struct tinyepd *epd);
int tinyepd_fbdev_mode_init(struct tinyepd_fbdev *fbdev);
int tinyepd_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info);
int tinyepd_fbdev_set_par(struct fb_info *info);
int tinyepd_fbdev_pan(struct fb_var_screeninfo *var, struct fb_info *info);
void tinyepd_fbdev_rewind(struct tinyepd_fbdev *fbdev);

/* fbdev_pixels.c */
int tinyepd_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info);
void tinyepd_fbdev_convert(struct tinyepd_fbdev *fbdev, enum tinyepd_format format, u32 count);

/* fbdev_buffer.c */
int tinyepd_fbdev_buffer_init(struct tinyepd_fbdev_buffer *buffer, size_t size, size_t most);
void *tinyepd_fbdev_buffer_get(struct tinyepd_fbdev_buffer *buffer, size_t size);
void tinyepd_fbdev_buffer_free(struct tinyepd_fbdev_buffer *buffer);

/* fbdev_damage.c */
void tinyepd_fbdev_damage_init(struct tinyepd_fbdev *fbdev);
void tinyepd_fbdev_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height);
void tinyepd_fbdev_damage_all(struct tinyepd_fbdev *fbdev);
void tinyepd_fbdev_written(struct fb_info *info, u32 offset, u32 len);
void tinyepd_fbdev_note_ends(struct tinyepd_fbdev *fbdev);
void tinyepd_fbdev_finish(struct tinyepd_fbdev *fbdev);

/* console.c */
int tinyepd_console_open(struct tinyepd_fbdev *fbdev);
void tinyepd_console_watch(struct tinyepd_fbdev *fbdev);
void tinyepd_console_unwatch(struct tinyepd_fbdev *fbdev);
void tinyepd_console_set_palette(struct tinyepd_fbdev *fbdev, const struct fb_cmap *cmap);
int tinyepd_console_cursor(struct fb_info *info, struct fb_cursor *cursor);
void tinyepd_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void tinyepd_console_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void tinyepd_console_imageblit(struct fb_info *info, const struct fb_image *image);

#endif

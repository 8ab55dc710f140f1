// SPDX-License-Identifier: GPL-2.0
/* The fbdev's modes: three depths, and one page or two with panning. */
#include <linux/property.h>

#include "display/fbdev.h"

struct mode_depth {
	u32 bits;
	enum tinyepd_format format;
	struct fb_bitfield red, green, blue;
};

/* The first is the default, and the deepest. */
static const struct mode_depth mode_depths[] = {
	{ 32, TINYEPD_XRGB8888, { 16, 8 }, { 8, 8 }, { 0, 8 } },
	{ 16, TINYEPD_RGB565, { 11, 5 }, { 5, 6 }, { 0, 5 } },
	{ 8, TINYEPD_R8, { 0, 8 }, { 0, 8 }, { 0, 8 } },
};

static const struct mode_depth *mode_find_depth(u32 bits)
{
	for (int i = 0; i < ARRAY_SIZE(mode_depths); i++) {
		if (mode_depths[i].bits == bits)
			return &mode_depths[i];
	}
	return NULL;
}

/*
 * Programs that ask for a depth zero the channels' offsets, or leave those of the
 * depth before. Any others are meant, and name a layout that we do not have.
 */
static bool mode_knows_channels(const struct fb_var_screeninfo *var)
{
	if (var->red.msb_right || var->green.msb_right || var->blue.msb_right)
		return false;
	for (int i = 0; i < ARRAY_SIZE(mode_depths); i++) {
		if (var->red.offset == mode_depths[i].red.offset &&
		    var->green.offset == mode_depths[i].green.offset &&
		    var->blue.offset == mode_depths[i].blue.offset)
			return true;
	}
	return false;
}

static struct fb_var_screeninfo mode_describe(const struct drm_display_mode *mode,
					      const struct mode_depth *depth, u32 rows)
{
	return (struct fb_var_screeninfo) {
		.xres = mode->hdisplay, .xres_virtual = mode->hdisplay, .width = mode->width_mm,
		.yres = mode->vdisplay, .yres_virtual = rows, .height = mode->height_mm,
		.bits_per_pixel = depth->bits, .grayscale = depth->bits == 8,
		.red = depth->red, .green = depth->green, .blue = depth->blue,
	};
}

static u32 mode_size(const struct fb_var_screeninfo *var)
{
	return var->xres * var->yres_virtual * (var->bits_per_pixel / 8);
}

int tinyepd_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct mode_depth *depth = mode_find_depth(var->bits_per_pixel);
	struct tinyepd_fbdev *fbdev = info->par;
	u32 rows = max(var->yres_virtual, var->yres);
	struct fb_var_screeninfo ours;

	/* A grayscale above 1 is a FOURCC. */
	if (!depth || !mode_knows_channels(var) || var->grayscale > 1 || var->nonstd || var->rotate)
		return -EINVAL;
	if (var->xres != info->var.xres || var->xres_virtual > var->xres || var->xoffset)
		return -EINVAL;
	if (var->yres != info->var.yres || rows > TINYEPD_FBDEV_PAGES * var->yres ||
	    var->yoffset > rows - var->yres)
		return -EINVAL;

	ours = mode_describe(&fbdev->epd->mode, depth, rows);
	ours.yoffset = var->yoffset;
	ours.activate = var->activate;

	/*
	 * SDL 1.2, known by its empty channels, maps the buffer once, before it sets a mode.
	 * It would draw beyond that mapping, but makes do with one page if it is refused.
	 */
	if (!var->red.length && READ_ONCE(fbdev->session.mapped) &&
	    mode_size(&ours) > info->fix.smem_len)
		return -EINVAL;
	*var = ours;
	return 0;
}

/* Makes the buffer, which is large enough, hold what info->var describes. */
static void mode_lay_out(struct tinyepd_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	const struct mode_depth *depth = mode_find_depth(info->var.bits_per_pixel);
	u32 pitch = info->var.xres * depth->bits / 8, size = mode_size(&info->var);
	u32 kept = min_t(u32, info->screen_size / info->fix.line_length, info->var.yres_virtual);

	if (depth->format != fbdev->format)
		tinyepd_fbdev_convert(fbdev, depth->format, kept * info->var.xres);
	memset(info->screen_buffer + kept * pitch, 0, size - kept * pitch);

	info->fix.visual = depth->bits == 8 ? FB_VISUAL_PSEUDOCOLOR : FB_VISUAL_TRUECOLOR;
	info->fix.line_length = pitch;
	info->screen_size = size;
	/* What a program has mapped must not fault. */
	if (size > info->fix.smem_len || !READ_ONCE(fbdev->session.mapped))
		info->fix.smem_len = size;
	tinyepd_fbdev_note_ends(fbdev);
}

int tinyepd_fbdev_set_par(struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;
	void *buffer;

	if (oops_in_progress)
		return -EBUSY;

	/* Damage is counted in bytes of the old mode. */
	tinyepd_fbdev_finish(fbdev);

	mutex_lock(&fbdev->mode_lock);
	buffer = tinyepd_fbdev_buffer_get(&fbdev->buffer, mode_size(&info->var));
	if (buffer) {
		info->screen_buffer = buffer;
		mode_lay_out(fbdev);
	}
	mutex_unlock(&fbdev->mode_lock);
	return buffer ? 0 : -ENOMEM;
}

static void mode_set_top(struct tinyepd_fbdev *fbdev, u32 top)
{
	spin_lock_irq(&fbdev->lock);
	fbdev->top = top;
	spin_unlock_irq(&fbdev->lock);
	tinyepd_fbdev_note_ends(fbdev);
}

/* A pan ends a frame even if it goes nowhere. The page has been read when this returns. */
int tinyepd_fbdev_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct tinyepd_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	mutex_lock(&fbdev->mode_lock);
	if (var->yoffset != fbdev->top) {
		mode_set_top(fbdev, var->yoffset);
		tinyepd_fbdev_damage_all(fbdev);
		WRITE_ONCE(fbdev->session.panned, true);
	}
	mutex_unlock(&fbdev->mode_lock);
	tinyepd_fbdev_finish(fbdev);
	return 0;
}

/* Back to the first page and the plain colour map, with the same picture. */
void tinyepd_fbdev_rewind(struct tinyepd_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;

	mutex_lock(&fbdev->mode_lock);
	memmove(info->screen_buffer, tinyepd_fbdev_visible(fbdev), tinyepd_fbdev_page_size(info));
	if (fbdev->coloured)
		tinyepd_fbdev_convert(fbdev, fbdev->format, info->screen_size);
	info->var.yoffset = 0;
	mode_set_top(fbdev, 0);
	mutex_unlock(&fbdev->mode_lock);
}

int tinyepd_fbdev_read_depth(struct tinyepd *epd)
{
	epd->fbdev_bits = mode_depths->bits;
	device_property_read_u32(epd->drm.dev, "tinyepd,bits-per-pixel", &epd->fbdev_bits);
	if (!mode_find_depth(epd->fbdev_bits))
		return dev_err_probe(epd->drm.dev, -EINVAL,
				     "tinyepd,bits-per-pixel must be 8, 16 or 32, not %u\n",
				     epd->fbdev_bits);
	return 0;
}

/* Leaves smem_len at that of the largest mode, for which deferred I/O must make room. */
int tinyepd_fbdev_mode_init(struct tinyepd_fbdev *fbdev)
{
	const struct mode_depth *depth = mode_find_depth(fbdev->epd->fbdev_bits);
	const struct drm_display_mode *mode = &fbdev->epd->mode;
	struct fb_info *info = fbdev->info;

	mutex_init(&fbdev->mode_lock);
	info->var = mode_describe(mode, mode_depths, TINYEPD_FBDEV_PAGES * mode->vdisplay);
	info->fix = (struct fb_fix_screeninfo) {
		.id = "tinyepd",
		.type = FB_TYPE_PACKED_PIXELS,
		.ypanstep = 1,
		.line_length = mode->hdisplay * depth->bits / 8,
		.smem_len = mode_size(&info->var),
	};
	info->var = mode_describe(mode, depth, mode->vdisplay);

	if (fb_alloc_cmap(&info->cmap, TINYEPD_CMAP_SIZE, 0))
		return -ENOMEM;
	tinyepd_fbdev_convert(fbdev, depth->format, 0);
	return tinyepd_fbdev_buffer_init(&fbdev->buffer, mode_size(&info->var), info->fix.smem_len);
}

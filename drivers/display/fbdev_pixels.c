// SPDX-License-Identifier: GPL-2.0
/* What the fbdev's pixels mean: the colour map at 8 bits, and a change of depth. */
#include <linux/slab.h>

#include "display/fbdev.h"

static u32 pixels_get(const struct tinyepd_fbdev *fbdev, const void *buffer, u32 i)
{
	u32 wide;
	u16 narrow;

	switch (fbdev->format) {
	case TINYEPD_R8:
		return fbdev->colours[((const u8 *)buffer)[i]];
	case TINYEPD_RGB565:
		narrow = le16_to_cpu(((const __le16 *)buffer)[i]);
		wide = (narrow & 0xf800) << 8 | (narrow & 0x07e0) << 5 | (narrow & 0x001f) << 3;
		return wide | (wide >> 5 & 0x070007) | (wide >> 6 & 0x000300);
	default:
		return le32_to_cpu(((const __le32 *)buffer)[i]);
	}
}

static void pixels_put(enum tinyepd_format format, void *buffer, u32 i, u32 colour)
{
	u8 red = colour >> 16, green = colour >> 8, blue = colour;

	switch (format) {
	case TINYEPD_R8:
		((u8 *)buffer)[i] = (2 * red + 5 * green + blue) / 8;
		break;
	case TINYEPD_RGB565:
		((__le16 *)buffer)[i] = cpu_to_le16(tinyepd_fbdev_rgb565(red, green, blue));
		break;
	default:
		((__le32 *)buffer)[i] = cpu_to_le32(colour);
	}
}

/*
 * Keeps the picture, in the first @count pixels, or the next drawing would bring
 * garbage to the glass with it. The colour map becomes a ramp of greys.
 */
void tinyepd_fbdev_convert(struct tinyepd_fbdev *fbdev, enum tinyepd_format format, u32 count)
{
	bool widens = format == TINYEPD_XRGB8888 || fbdev->format == TINYEPD_R8;
	struct fb_cmap *cmap = &fbdev->info->cmap;
	void *buffer = fbdev->info->screen_buffer;

	for (u32 done = 0; done < count; done++) {
		u32 i = widens ? count - 1 - done : done;

		pixels_put(format, buffer, i, pixels_get(fbdev, buffer, i));
	}
	fbdev->format = format;

	for (int i = 0; i < TINYEPD_CMAP_SIZE; i++) {
		fbdev->colours[i] = i * 0x010101;
		cmap->red[i] = i * 0x101;
		cmap->green[i] = i * 0x101;
		cmap->blue[i] = i * 0x101;
	}
	kvfree(fbdev->coloured);
	fbdev->coloured = NULL;
}

static int pixels_set_colours(struct tinyepd_fbdev *fbdev, const struct fb_cmap *cmap)
{
	u32 *colours = fbdev->colours + cmap->start;
	bool changed = false;

	for (u32 i = 0; i < cmap->len; i++) {
		u8 red = cmap->red[i] >> 8, green = cmap->green[i] >> 8, blue = cmap->blue[i] >> 8;
		u32 colour = red << 16 | green << 8 | blue;

		if (colour == colours[i])
			continue;
		if (!fbdev->coloured)
			fbdev->coloured = kvcalloc(tinyepd_fbdev_page_size(fbdev->info),
						   sizeof(*fbdev->coloured), GFP_KERNEL);
		if (!fbdev->coloured)
			return -ENOMEM;
		colours[i] = colour;
		changed = true;
	}
	if (changed)
		tinyepd_fbdev_damage_all(fbdev);
	return 0;
}

int tinyepd_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	bool indexed = info->fix.visual == FB_VISUAL_PSEUDOCOLOR;
	struct tinyepd_fbdev *fbdev = info->par;
	int ret = 0;

	/* The console's palette is kept apart. The error stops the core putting it in the map. */
	if (info->fbcon_par && !cmap->start && cmap->len == TINYEPD_PALETTE_SIZE) {
		tinyepd_console_set_palette(fbdev, cmap);
		return indexed ? -EINVAL : 0;
	}
	if (!indexed || cmap == &info->cmap)
		return 0;
	if (cmap->start > TINYEPD_CMAP_SIZE || cmap->len > TINYEPD_CMAP_SIZE - cmap->start)
		return -EINVAL;

	mutex_lock(&fbdev->mode_lock);
	if (fbdev->format == TINYEPD_R8)
		ret = pixels_set_colours(fbdev, cmap);
	mutex_unlock(&fbdev->mode_lock);
	return ret;
}

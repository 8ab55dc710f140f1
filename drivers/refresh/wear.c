// SPDX-License-Identifier: GPL-2.0
/* Compares frames, and counts the partial refreshes of each part of the glass. Pure code. */
#include <linux/string.h>

#include "refresh/wear.h"

/* Partial refreshes are counted for each square of this many pixels a side. */
#define AREA		32
/* Each partial scans the whole panel, so this many anywhere wear it as one does an area. */
#define PANEL_WEAR	3
/* The inks after black and white. */
#define COLOURS		(~3U)

static int wear_across(int pixels)
{
	return (pixels + AREA - 1) / AREA;
}

int tinyepd_wear_areas(const struct tinyepd_shape *shape)
{
	return wear_across(shape->width) * wear_across(shape->height);
}

static bool wear_moves_colour(const struct tinyepd_shape *shape, const u8 *old, const u8 *new)
{
	return tinyepd_frame_get_cell(shape, old, 0, 0, COLOURS) !=
	       tinyepd_frame_get_cell(shape, new, 0, 0, COLOURS);
}

/* Also marks the areas for tinyepd_wear_add(). */
struct tinyepd_change tinyepd_wear_compare(struct tinyepd_wear *wear, const u8 *old, const u8 *new)
{
	const struct tinyepd_shape *shape = wear->shape;
	int pitch = tinyepd_pitch(shape), bytes = shape->inks->bits;
	struct tinyepd_change change = {};

	for (int i = 0; i < tinyepd_wear_areas(shape); i++)
		wear->areas[i].changed = false;

	for (int y = 0; y < shape->height; y++, old += pitch, new += pitch) {
		struct tinyepd_area *row = wear->areas + y / AREA * wear_across(shape->width);

		if (!memcmp(old, new, pitch))
			continue;

		for (int x = 0, at = 0; at < pitch; x += TINYEPD_CELL, at += bytes) {
			struct tinyepd_rect cell = {
				.x1 = x, .x2 = min(x + TINYEPD_CELL, shape->width),
				.y1 = y, .y2 = y + 1,
			};

			if (bytes == 1 ? old[at] == new[at] : !memcmp(old + at, new + at, bytes))
				continue;
			change.rect = tinyepd_rect_join(change.rect, cell);
			change.cells++;
			if (bytes > 1 && !change.colour)
				change.colour = wear_moves_colour(shape, old + at, new + at);
			row[x / AREA].changed = true;
		}
	}
	return change;
}

/* The last change to be compared has had its partial refresh. */
void tinyepd_wear_add(struct tinyepd_wear *wear)
{
	for (int i = 0; i < tinyepd_wear_areas(wear->shape); i++) {
		struct tinyepd_area *area = &wear->areas[i];

		if (area->changed && area->wear < 0xffff)
			area->wear++;
		if (area->wear > wear->most)
			wear->most = area->wear;
	}
	if (wear->partials < PANEL_WEAR * 0xffff)
		wear->partials++;
	wear->most = max(wear->most, wear->partials / PANEL_WEAR);
}

void tinyepd_wear_clear(struct tinyepd_wear *wear)
{
	wear->most = 0;
	wear->partials = 0;
	memset(wear->areas, 0, tinyepd_wear_areas(wear->shape) * sizeof(*wear->areas));
}

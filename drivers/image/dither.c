// SPDX-License-Identifier: GPL-2.0
/* From the grey copy to a frame of black and paper. Pure code. */
#include "image/canvas.h"
#include "image/colour.h"
#include "image/lanes.h"

static void dither_tile(const struct tinyepd_canvas *canvas, struct tinyepd_rect area, u8 *plane)
{
	long pitch = tinyepd_cells(canvas->shape.width), first = area.x1 / 8, end = area.x2 / 8;

	for (long y = area.y1; y < area.y2; y++) {
		const u8 *row = canvas->grey + y * canvas->stride;
		const u8 *cuts = canvas->tile[y & (TINYEPD_TILE - 1)];

		for (long byte = first; byte < end; byte++) {
			u64 cut = lanes_at(cuts + (8 * byte & (TINYEPD_TILE - 1)));

			plane[y * pitch + byte] =
				lanes_pack(lanes_not_below(lanes_at(row + 8 * byte), cut));
		}
	}
}

static void dither_keep_drawn(struct tinyepd_canvas *canvas, struct tinyepd_rect area, u8 *plane)
{
	for (int y = area.y1; y < area.y2; y++) {
		const struct tinyepd_marks *marks = tinyepd_find_drawn(canvas, area, y);
		u8 *row = plane + y * tinyepd_cells(canvas->shape.width);

		for (long cell = area.x1 / 8; cell < area.x2 / 8; cell++) {
			if (marks[cell].drawn)
				row[cell] = (row[cell] & ~marks[cell].drawn) | marks[cell].light;
		}
	}
}

/* The whole cells whose result may depend on the pixels that have @changed. */
struct tinyepd_rect tinyepd_dither_area(const struct tinyepd_canvas *canvas,
					struct tinyepd_rect changed)
{
	int reach = canvas->tone.dither == TINYEPD_DITHER_AUTO ? TINYEPD_REACH : 0;

	if (canvas->tone.dither == TINYEPD_DITHER_DIFFUSION)
		changed = tinyepd_whole(&canvas->shape);
	return (struct tinyepd_rect) {
		.x1 = max(changed.x1 - reach, 0) / 8 * 8,
		.y1 = max(changed.y1 - reach, 0),
		.x2 = tinyepd_cells(min(changed.x2 + reach, canvas->shape.width)) * 8,
		.y2 = min(changed.y2 + reach, canvas->shape.height),
	};
}

/* Inverts a freshly dithered @area if the tone says so, and pads its rows with ones. */
void tinyepd_dither_finish(const struct tinyepd_canvas *canvas, struct tinyepd_rect area,
			   u8 *plane)
{
	int cells = tinyepd_cells(canvas->shape.width);
	u8 padding = (1 << (8 * cells - canvas->shape.width)) - 1;

	for (int y = area.y1; y < area.y2; y++) {
		u8 *row = plane + y * cells;

		for (int cell = area.x1 / 8; canvas->tone.invert && cell < area.x2 / 8; cell++)
			row[cell] = ~row[cell];
		row[cells - 1] |= padding;
	}
}

/**
 * tinyepd_canvas_dither() - bring a frame up to date with the canvas
 * @canvas: the canvas
 * @changed: the pixels of the glass whose grey may have changed
 * @frame: the result of the last call, under the same tone
 *
 * On colour glass all of @frame is written anew, which takes long.
 */
void tinyepd_canvas_dither(struct tinyepd_canvas *canvas, struct tinyepd_rect changed, u8 *frame)
{
	struct tinyepd_rect area = tinyepd_dither_area(canvas, changed);

	if (canvas->colours) {
		tinyepd_colour_dither(canvas, frame);
		return;
	}
	if (canvas->tone.dither == TINYEPD_DITHER_DIFFUSION)
		tinyepd_diffuse(canvas, frame, NULL);
	else
		dither_tile(canvas, area, frame);
	if (canvas->tone.dither == TINYEPD_DITHER_AUTO)
		dither_keep_drawn(canvas, area, frame);
	tinyepd_dither_finish(canvas, area, frame);
}

// SPDX-License-Identifier: GPL-2.0
/* From the grey copy to a frame of black and paper. Pure code. */
#include "image/canvas.h"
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

		for (int cell = area.x1 / 8; cell < area.x2 / 8; cell++)
			row[cell] = (row[cell] & ~marks[cell].drawn) | marks[cell].light;
	}
}

/* Floyd and Steinberg's weights, each row in the opposite direction to the last. */
static void dither_diffusion(struct tinyepd_canvas *canvas, u8 *plane)
{
	int width = canvas->shape.width, pitch = tinyepd_cells(width);
	int *below = canvas->errors + 1;

	memset(canvas->errors, 0, (width + 2) * sizeof(*below));
	memset(plane, 0, pitch * canvas->shape.height);

	for (int y = 0; y < canvas->shape.height; y++, plane += pitch) {
		const u8 *row = canvas->grey + y * canvas->stride;
		int step = y % 2 ? -1 : 1, x = y % 2 ? width - 1 : 0;
		int last = 0;

		below[x - step] = 0;
		for (int left = width; left; left--, x += step) {
			int error = canvas->light[row[x]] + (below[x] + 7 * last) / 16;

			if (row[x] == 0xff || (row[x] && error >= 0x8000)) {
				plane[x / 8] |= 0x80 >> x % 8;
				error -= 0xffff;
			}
			below[x - step] += 3 * error;
			below[x] = 5 * error + last;
			last = error;
		}
	}
}

/**
 * tinyepd_canvas_dither() - bring a frame up to date with the canvas
 * @canvas: the canvas
 * @changed: the pixels of the glass whose grey may have changed
 * @frame: the result of the last call, under the same tone
 */
void tinyepd_canvas_dither(struct tinyepd_canvas *canvas, struct tinyepd_rect changed, u8 *frame)
{
	const struct tinyepd_shape *shape = &canvas->shape;
	int cells = tinyepd_cells(shape->width);
	u8 padding = (1 << (8 * cells - shape->width)) - 1, *plane = canvas->plane ?: frame;
	int reach = canvas->tone.dither == TINYEPD_DITHER_AUTO ? TINYEPD_REACH : 0;
	struct tinyepd_rect area = {
		.x1 = max(changed.x1 - reach, 0) / 8 * 8,
		.y1 = max(changed.y1 - reach, 0),
		.x2 = min(tinyepd_cells(changed.x2 + reach), cells) * 8,
		.y2 = min(changed.y2 + reach, shape->height),
	};

	if (canvas->tone.dither == TINYEPD_DITHER_DIFFUSION) {
		area = (struct tinyepd_rect) { .x2 = 8 * cells, .y2 = shape->height };
		dither_diffusion(canvas, plane);
	} else {
		dither_tile(canvas, area, plane);
	}
	if (canvas->tone.dither == TINYEPD_DITHER_AUTO)
		dither_keep_drawn(canvas, area, plane);

	for (int y = area.y1; y < area.y2; y++) {
		u8 *row = plane + y * cells;

		for (int cell = area.x1 / 8; canvas->tone.invert && cell < area.x2 / 8; cell++)
			row[cell] = ~row[cell];
		row[cells - 1] |= padding;
		for (int cell = area.x1 / 8; canvas->plane && cell < area.x2 / 8; cell++)
			tinyepd_frame_set_cell(shape, frame, cell, y, row[cell]);
	}
}

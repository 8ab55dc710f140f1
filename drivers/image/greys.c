// SPDX-License-Identifier: GPL-2.0
/* From the grey copy to four shades, as a plane for each of their two bits. Pure code. */
#include "image/canvas.h"
#include "image/lanes.h"

/* In sRGB, from black or white. It is over half a step, as text wants all its contrast. */
#define GREYISH		0x40

struct greys_cell {
	u8 high, low;
};

/* A pixel's rank, added to its place, carries it to the next shade just often enough. */
static struct greys_cell greys_dither(const struct tinyepd_canvas *canvas, const u8 *grey,
				      const u8 *ranks)
{
	u64 shades = 0;

	for (int i = TINYEPD_CELL - 1; i >= 0; i--)
		shades = shades << 8 | (canvas->place[grey[i]] + 255 - ranks[i]) >> 8;
	return (struct greys_cell) {
		lanes_pack(lanes_flag(shades, 2)), lanes_pack(lanes_flag(shades, 1))
	};
}

static u8 greys_equal(u64 greys, u8 value)
{
	return ~lanes_pack(lanes_nonzero(greys ^ LANES(value)));
}

static void greys_paint(struct greys_cell *cell, u8 where, u8 high, u8 low)
{
	cell->high = (cell->high & ~where) | (high & where);
	cell->low = (cell->low & ~where) | (low & where);
}

/*
 * A drawn pixel stays on the side that it has in one bit. It takes that side's grey at
 * the edge of a stroke, or if it is greyish itself. One that is a shade already is kept.
 */
static void greys_draw(struct greys_cell *cell, struct tinyepd_marks marks, u64 here)
{
	u8 blackish = ~lanes_pack(lanes_not_below(here, LANES(GREYISH)));
	u8 whitish = ~lanes_pack(lanes_not_below(~here, LANES(GREYISH)));
	u8 pure = ~marks.edge & ((marks.light & whitish) | (~marks.light & blackish));
	u8 dark = greys_equal(here, TINYEPD_SHADE_STEP);
	u8 light = greys_equal(here, 2 * TINYEPD_SHADE_STEP);

	greys_paint(cell, marks.drawn, marks.light, marks.light ^ ~pure);
	greys_paint(cell, dark | light, light, dark);
}

static void greys_row(struct tinyepd_canvas *canvas, struct tinyepd_rect area, int y, u8 *high,
		      u8 *low)
{
	const u8 *grey = canvas->grey + y * canvas->stride;
	const struct tinyepd_marks *marks = NULL;

	if (canvas->tone.dither == TINYEPD_DITHER_AUTO)
		marks = tinyepd_find_drawn(canvas, area, y);

	for (int x = area.x1, i = x / TINYEPD_CELL; x < area.x2; x += TINYEPD_CELL, i++) {
		u8 drawn = marks ? marks[i].drawn : 0;
		struct greys_cell cell = {};

		if (drawn != 0xff)
			cell = greys_dither(canvas, grey + x, tinyepd_ranks(&canvas->tone, x, y));
		if (drawn)
			greys_draw(&cell, marks[i], lanes_at(grey + x));
		high[i] = cell.high;
		low[i] = cell.low;
	}
}

/**
 * tinyepd_canvas_dither_greys() - bring the planes of four shades up to date with the canvas
 * @canvas: the canvas
 * @changed: the pixels of the glass whose grey may have changed
 * @high: the high bit of each shade, from 0 for black to 3 for white, as a one-bit frame
 * @low: the low bit, likewise
 *
 * Unless @changed is the whole glass, both hold the result of the last call, under the
 * same tone, and no change since has been left out.
 */
void tinyepd_canvas_dither_greys(struct tinyepd_canvas *canvas, struct tinyepd_rect changed,
				 u8 *high, u8 *low)
{
	struct tinyepd_rect area = tinyepd_dither_area(canvas, changed);
	int pitch = tinyepd_cells(canvas->shape.width);

	if (canvas->tone.dither == TINYEPD_DITHER_DIFFUSION) {
		tinyepd_diffuse(canvas, high, low);
	} else {
		for (int y = area.y1; y < area.y2; y++)
			greys_row(canvas, area, y, high + y * pitch, low + y * pitch);
	}
	tinyepd_dither_finish(canvas, area, high);
	tinyepd_dither_finish(canvas, area, low);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Sorts the pixels on known paper into ink and paper. Pure code.
 *
 * A pixel's depth is half its step from the paper, towards the ink. It is judged
 * against the deepest beside it, so that neither the ink's colour matters nor how
 * thin the font is.
 */
#include <linux/compiler.h>

#include "image/canvas.h"
#include "image/lanes.h"

/* Depths. A long, thin, straight line from LEAST_RULE to FAINT is a rule, and is dotted. */
#define LEAST_RULE	5
#define FAINT		42
/* What is not thin is a shadow or a tint below PALE, or below PALE_BAND if it is straight. */
#define PALE		20
#define PALE_BAND	32

/**
 * struct strokes_cell - eight pixels and their paper
 * @canvas: the canvas
 * @grey: the first of the pixels in the grey copy
 * @x: its column
 * @y: its row
 * @flip: all ones where the paper is dark
 * @paper: half the paper's grey, flipped
 */
struct strokes_cell {
	const struct tinyepd_canvas *canvas;
	const u8 *grey;
	unsigned int x, y;
	u64 flip, paper;
};

/* Answers, as in struct tinyepd_marks. */
struct strokes_verdict {
	u64 drawn, ink, edge;
};

static inline u64 strokes_depth(const struct strokes_cell *cell, long offset)
{
	return lanes_excess(cell->paper, lanes_half(lanes_at(cell->grey + offset) ^ cell->flip));
}

/* Which pixels repeat along a line for TINYEPD_REACH, given the room on either side. */
static inline u64 strokes_straight(const u8 *grey, long step, int before, int after)
{
	u64 here = lanes_at(grey), middle = 0, ends = ~0ULL;

	for (int room = after, way = 0; way < 2; way++, room = before, step = -step) {
		u64 near = ~0ULL;

		if (room >= TINYEPD_REACH) {
			near = (here ^ lanes_at(grey + 2 * step)) |
			       (here ^ lanes_at(grey + 5 * step)) |
			       (here ^ lanes_at(grey + 9 * step));
			ends &= lanes_nonzero(near | (here ^ lanes_at(grey + 13 * step)) |
					      (here ^ lanes_at(grey + TINYEPD_REACH * step)));
		}
		middle |= near;
	}
	return ~(ends & lanes_nonzero(middle));
}

/* Which pixels are over twice as deep as both of those two steps away. */
static inline u64 strokes_thin(const struct strokes_cell *cell, long step, u64 depth)
{
	return ~(lanes_reach(strokes_depth(cell, -2 * step), lanes_half(depth)) |
		 lanes_reach(strokes_depth(cell, 2 * step), lanes_half(depth)));
}

/* Takes a second look at the @faint pixels, which may belong to a grid, a shadow or a tint. */
static inline void strokes_soften(const struct strokes_cell *cell, u64 faint, u64 deepest,
				  struct strokes_verdict *verdict)
{
	const struct tinyepd_shape *shape = &cell->canvas->shape;
	long stride = cell->canvas->stride;
	u64 level = strokes_straight(cell->grey, 1, cell->x, shape->width - cell->x - 8);
	u64 upright = strokes_straight(cell->grey, stride, cell->y, shape->height - cell->y - 1);
	u64 straight = faint & (level | upright);
	u64 pale = (faint & ~lanes_reach(deepest, LANES(PALE))) |
		   (straight & ~lanes_reach(deepest, LANES(PALE_BAND)));
	u64 depth, low, narrow, rule;

	if (!((straight | pale) & TOPS))
		return;
	depth = strokes_depth(cell, 0);
	low = strokes_thin(cell, stride, depth);
	narrow = strokes_thin(cell, 1, depth);
	rule = faint & ((level & low) | (upright & narrow));
	verdict->drawn = (verdict->drawn | rule) & ~(pale & ~(low | narrow));
	verdict->ink = (verdict->ink & ~rule) | (rule & (cell->y % 2 ? EVEN_LANES : ~EVEN_LANES));
	verdict->edge = (verdict->edge & ~rule) | (rule & verdict->ink);
}

/* The depth from which a pixel is ink: half the deepest, moved by the threshold control. */
static inline u64 strokes_cut(const struct strokes_cell *cell, u64 deepest)
{
	int darker = (cell->canvas->tone.threshold - TINYEPD_MID_GREY) * 3 / 4;

	if (likely(!darker))
		return lanes_half(deepest);
	return (lanes_scale(deepest, 128 - darker) & ~cell->flip) |
	       (lanes_scale(deepest, 128 + darker) & cell->flip);
}

/*
 * Looks at the two neighbours along one axis, and returns the greater depth. A ridge keeps
 * a hairline whole where it joins a stem, and a valley keeps a narrow gap open.
 */
static inline u64 strokes_cross(const struct strokes_cell *cell, long step, u64 depth,
				u64 *ridge, u64 *valley)
{
	u64 before = strokes_depth(cell, -step), after = strokes_depth(cell, step);
	u64 rise = lanes_excess(after, before), more = before + rise, less = after - rise;

	*ridge |= lanes_reach(depth, more) & ~lanes_reach(less, lanes_half(depth));
	*valley |= ~lanes_reach(depth, less - lanes_quarter(less));
	return more;
}

static inline void strokes_judge(const struct strokes_cell *cell, u64 inked,
				 struct strokes_verdict *verdict)
{
	u64 least = lanes_half(lanes_at(cell->canvas->papers.least + cell->x / TINYEPD_BLOCK));
	u64 depth = strokes_depth(cell, 0), ridge = 0, valley = 0;
	u64 deepest = strokes_cross(cell, 1, depth, &ridge, &valley);
	u64 upright = strokes_cross(cell, cell->canvas->stride, depth, &ridge, &valley);
	u64 touched, stroke, seen, faint;

	deepest += lanes_excess(upright, deepest);
	deepest += lanes_excess(depth, deepest);
	touched = lanes_reach(depth, lanes_quarter(deepest));
	stroke = (lanes_reach(depth, strokes_cut(cell, deepest)) & ~valley) | (ridge & touched);
	seen = inked & lanes_reach(depth, least);

	verdict->drawn |= inked & lanes_reach(deepest, least);
	verdict->ink = stroke & seen;
	verdict->edge = touched & seen & ~lanes_reach(depth, deepest - lanes_quarter(deepest));

	faint = stroke & inked & lanes_reach(depth, LANES(LEAST_RULE)) &
		~lanes_reach(deepest, LANES(FAINT));
	if (faint & TOPS)
		strokes_soften(cell, faint, deepest, verdict);
}

static inline struct tinyepd_marks strokes_mark(const struct tinyepd_canvas *canvas,
						unsigned int x, int y, u64 kinds)
{
	struct strokes_cell cell = { canvas, canvas->grey + y * canvas->stride + x, x, y };
	u64 here = lanes_at(cell.grey);
	u64 paper = lanes_at(canvas->papers.grey + x / TINYEPD_BLOCK);
	u64 clear = lanes_flag(kinds, TINYEPD_PAPER_CLEAR);
	u64 inked = lanes_flag(kinds, TINYEPD_PAPER_INKED);
	u64 dark = lanes_flag(kinds, TINYEPD_PAPER_DARK), light;
	struct strokes_verdict verdict = { clear & (inked | ~lanes_nonzero(here ^ paper)) };

	if (here == paper && lanes_all(clear))
		return (struct tinyepd_marks) { .drawn = 0xff, .light = ~lanes_pack(dark) };

	if (inked & TOPS) {
		cell.flip = lanes_mask(dark);
		cell.paper = lanes_half(paper ^ cell.flip);
		strokes_judge(&cell, inked, &verdict);
	}
	light = ~(verdict.ink ^ dark);
	verdict.drawn &= ~(lanes_pure(here) & (here ^ light));
	verdict.edge &= ~lanes_pure(here);
	return (struct tinyepd_marks) {
		.drawn = lanes_pack(verdict.drawn),
		.ink = lanes_pack(verdict.drawn & verdict.ink),
		.light = lanes_pack(verdict.drawn & light),
		.edge = lanes_pack(verdict.drawn & verdict.edge),
	};
}

/**
 * tinyepd_find_drawn() - judge a row of pixels
 * @canvas: the canvas
 * @area: whole cells, on the glass
 * @y: each row of @area in turn, from its first
 *
 * The verdict depends on the greys within TINYEPD_REACH and on the tone, not on @area.
 *
 * Return: marks by the cell's number in the row. Those in @area hold until the next call.
 */
const struct tinyepd_marks *tinyepd_find_drawn(struct tinyepd_canvas *canvas,
					       struct tinyepd_rect area, int y)
{
	struct tinyepd_marks *marks = canvas->marks + area.x1 / TINYEPD_CELL, none = {};

	if (y == area.y1 || y % TINYEPD_BLOCK == 0)
		tinyepd_paper_find(canvas, area, y);

	for (unsigned int x = area.x1, end = area.x2; x < end; x += TINYEPD_CELL) {
		u64 kinds = lanes_at(canvas->papers.kind + x / TINYEPD_BLOCK);

		*marks++ = kinds ? strokes_mark(canvas, x, y, kinds) : none;
	}
	return canvas->marks;
}

// SPDX-License-Identifier: GPL-2.0
/* Spreads each seed's paper to the blocks nearby that show the same grey. Pure code. */
#include <linux/string.h>

#include "image/blocks.h"

#define WITHIN_SPAN	24
#define EACH_COLUMN	0x01010101U

size_t tinyepd_paper_size(int width)
{
	return 3 * TINYEPD_CELL * tinyepd_cells(width) +
	       BLOCK_ROWS * block_pitch(width) * sizeof(struct tinyepd_block);
}

void tinyepd_paper_init(struct tinyepd_canvas *canvas, void *memory)
{
	int count = 2 * tinyepd_cells(canvas->shape.width);
	u32 *words = memory;

	canvas->papers = (struct tinyepd_papers) { words, words + count, words + 2 * count };
	canvas->blocks = (struct tinyepd_block *)(words + 3 * count);
}

/* Uneven paper may differ by a little, but a flat block that differs by more is a fill. */
static inline bool paper_matches(const struct tinyepd_block *block,
				 const struct tinyepd_block *seed)
{
	int slack = block_contrast(seed) / (block_contrast(block) ? 4 : 16);

	return block_shows(block, seed->side, seed->paper, seed->uneven ? slack : 0);
}

/* How many neighbours are nothing but a block's ink. */
static int paper_flat_ink_beside(struct block_view view, int ink_side)
{
	int ink = view.rows[0][view.x].peak[ink_side], count = 0;

	for (int i = 0; i < BLOCK_NEIGHBOURS; i++)
		count += block_is_bare(block_near(view, i, 1), ink_side, ink);
	return count;
}

/* Whether a block is inside a stroke: the paper is on opposite sides, and it is no corner. */
static bool paper_bridges(struct block_view view, const struct tinyepd_block *seed)
{
	for (int i = 0; i < BLOCK_NEIGHBOURS; i += 2) {
		if (block_near(view, i, 1)->peak[seed->side] == seed->paper &&
		    block_near(view, i + 1, 1)->peak[seed->side] == seed->paper)
			return paper_flat_ink_beside(view, !seed->side) < 3;
	}
	return false;
}

/* Whether what would be a block's ink is the rim of a fill, with a tone to keep. */
static bool paper_meets_fill(struct block_view view, const struct tinyepd_block *seed)
{
	const struct tinyepd_block *block = &view.rows[0][view.x];

	if (block->range || block_contrast(block) < BLOCK_LEAST || block->peak[!seed->side] == 255)
		return false;
	/* A broad stroke is flat inside too. */
	return paper_flat_ink_beside(view, !seed->side) &&
	       !(seed->range == BLOCK_SPAN && paper_bridges(view, seed));
}

/*
 * Returns the seed that lends to a block: one that @clears the paper, a line's, or a blank one.
 * What looks like letters to one seed alone is often a picture, and clearing would blot it.
 */
static inline const struct tinyepd_block *paper_lender(struct block_view view, bool *clears)
{
	const struct tinyepd_block *block = &view.rows[0][view.x];
	const struct tinyepd_block *line = block->range && !block->uneven ? block : NULL;
	const struct tinyepd_block *letters = block->lettered ? block : NULL, *blank = NULL;

	*clears = true;
	if (block->pure)
		return block;
	for (int i = 0; i < WITHIN_SPAN; i++) {
		const struct tinyepd_block *seed = block_near(view, i, 1);

		if (seed->range <= (i < BLOCK_NEIGHBOURS ? 1 : BLOCK_SPAN))
			continue;
		if (!block_contrast(seed)) {
			blank = blank ?: seed;
		} else if (paper_matches(block, seed) ||
			   (block->peak[seed->side] < seed->paper && paper_bridges(view, seed))) {
			if (seed->pure || (seed->lettered && letters))
				return letters ?: seed;
			if (seed->lettered)
				letters = seed;
			if (!seed->uneven)
				line = line ?: seed;
		}
	}
	*clears = !line;
	return line ?: blank;
}

/* What shows through uneven paper, or rings round strong ink, is no stroke. */
static inline int paper_least_ink(const struct tinyepd_block *seed)
{
	return seed->uneven ? block_contrast(seed) / 2 : BLOCK_LEAST + block_contrast(seed) / 12;
}

static inline void paper_lay(const struct tinyepd_papers *papers, struct block_view view)
{
	const struct tinyepd_block *block = &view.rows[0][view.x], *seed;
	int paper, kind = 0;
	bool clears;

	/* No dither harms a block that is all black or all white. */
	if (!block->peak[BLOCK_LIGHT] || !block->peak[BLOCK_DARK])
		return;
	seed = paper_lender(view, &clears);
	if (!seed)
		return;

	paper = paper_matches(block, seed) ? block->peak[seed->side] : seed->paper;
	if (seed->side == BLOCK_DARK) {
		kind |= TINYEPD_PAPER_DARK;
		paper = 255 - paper;
	}
	if (clears)
		kind |= TINYEPD_PAPER_CLEAR;
	if (block_contrast(seed) && !paper_meets_fill(view, seed))
		kind |= TINYEPD_PAPER_INKED;
	papers->kind[view.x] = kind * EACH_COLUMN;
	papers->grey[view.x] = paper * EACH_COLUMN;
	papers->least[view.x] = paper_least_ink(seed) * EACH_COLUMN;
}

static inline bool paper_column_has_seed(struct tinyepd_block **rows, long x)
{
	return rows[-2][x].range | rows[-1][x].range | rows[0][x].range | rows[1][x].range |
	       rows[2][x].range;
}

/* Fills canvas->papers for the row of blocks that holds @y: the first of @area, or the next. */
void tinyepd_paper_find(struct tinyepd_canvas *canvas, struct tinyepd_rect area, int y)
{
	int row = y / TINYEPD_BLOCK, first = area.x1 / TINYEPD_BLOCK, end = area.x2 / TINYEPD_BLOCK;
	struct tinyepd_block *rows[2 * BLOCK_SPAN + 1];
	struct tinyepd_papers papers = canvas->papers;
	struct block_view view = { rows + BLOCK_SPAN, 0, row };
	unsigned int seeded = 0;

	for (int i = y == area.y1 ? -BLOCK_BORDER : BLOCK_BORDER; i <= BLOCK_BORDER; i++) {
		tinyepd_blocks_measure(canvas, row + i, first - BLOCK_BORDER, end + BLOCK_BORDER);
		if (i >= 0)
			tinyepd_blocks_seed(canvas, row + i - BLOCK_SPAN, first - BLOCK_SPAN,
					    end + BLOCK_SPAN);
	}

	block_look_from(canvas, row, view);
	memset(papers.kind + first, 0, area.x2 - area.x1);
	for (view.x = first - 2 * BLOCK_SPAN; view.x < end; view.x++) {
		/* A bit for each column within the span, which spares photographs the search. */
		seeded = seeded << 1 | paper_column_has_seed(view.rows, view.x + BLOCK_SPAN);
		if (seeded & 0x1f && view.x >= first)
			paper_lay(&papers, view);
	}
}

/* SPDX-License-Identifier: GPL-2.0 */
/* The rolling rows of blocks that seeds.c fills and paper.c reads. */
#ifndef TINYEPD_BLOCKS_H
#define TINYEPD_BLOCKS_H

#include "image/canvas.h"

/* How far a seed may look, and lend, in blocks. One that looks that far lends one less. */
#define BLOCK_SPAN	2
#define BLOCK_BORDER	(2 * BLOCK_SPAN)
/* Rows are kept from BLOCK_SPAN above the present one to BLOCK_BORDER below it. */
#define BLOCK_ROWS	8
#define BLOCK_NEIGHBOURS	8

/* In sRGB. A block with less contrast holds no stroke. */
#define BLOCK_LEAST	12

enum block_side { BLOCK_LIGHT, BLOCK_DARK };
/* Striped is level or upright stripes alone. The values are scores for looking like letters. */
enum block_pattern { BLOCK_UNSEEN, BLOCK_STRIPED, BLOCK_CURLY = 3 };

/**
 * struct tinyepd_block - what is known of a block
 * @peak: how far its greys go to each side: the lightest, and 255 less the darkest
 * @paper: a seed's paper, measured like @peak
 * @range: a seed lends its paper to blocks that are nearer than this; 0 for no seed
 * @side: of that paper
 * @uneven: the paper's grey varies from block to block
 * @pure: it is even and nearly white or black, so that making it solid all over costs nothing
 * @lettered: the seed is among letters, for which other paper is made solid too
 * @pattern: an enum block_pattern, once it has been needed
 */
struct tinyepd_block {
	u8 peak[2], paper;
	u8 range:2, side:1, uneven:1, pure:1, lettered:1, pattern:2;
};

/* Block @x of row @y, which is @rows[0], with BLOCK_SPAN more rows on either side. */
struct block_view {
	struct tinyepd_block **rows;
	long x, y;
};

/* The blocks round one, the nearest first, and each beside its opposite. */
static const struct { s8 x, y; } block_around[] = {
	{ -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 }, { -1, -1 }, { 1, 1 }, { 1, -1 }, { -1, 1 },
	{ -2, 0 }, { 2, 0 }, { 0, -2 }, { 0, 2 }, { -2, -1 }, { 2, 1 }, { 2, -1 }, { -2, 1 },
	{ -1, -2 }, { 1, 2 }, { 1, -2 }, { -1, 2 }, { -2, -2 }, { 2, 2 }, { 2, -2 }, { -2, 2 },
};

static inline int block_pitch(int width)
{
	return 2 * tinyepd_cells(width) + 2 * BLOCK_BORDER;
}

static inline struct tinyepd_block *block_row(const struct tinyepd_canvas *canvas, int row)
{
	return canvas->blocks + (row & (BLOCK_ROWS - 1)) * block_pitch(canvas->shape.width) +
	       BLOCK_BORDER;
}

static inline void block_look_from(const struct tinyepd_canvas *canvas, int row,
				   struct block_view view)
{
	for (int i = -BLOCK_SPAN; i <= BLOCK_SPAN; i++)
		view.rows[i] = block_row(canvas, row + i);
}

/* The block that is @times as far as block_around[@i]. */
static inline const struct tinyepd_block *block_near(struct block_view view, int i, int times)
{
	return &view.rows[times * block_around[i].y][view.x + times * block_around[i].x];
}

static inline int block_contrast(const struct tinyepd_block *block)
{
	return block->peak[BLOCK_LIGHT] + block->peak[BLOCK_DARK] - 255;
}

static inline bool block_shows(const struct tinyepd_block *block, int side, int paper, int slack)
{
	return (unsigned int)(block->peak[side] - paper + slack) <= 2U * slack;
}

static inline bool block_is_bare(const struct tinyepd_block *block, int side, int paper)
{
	return block->peak[side] == paper && !block_contrast(block);
}

/* seeds.c. Each works on a row's blocks from @first to @end, which may be off the glass. */
void tinyepd_blocks_measure(const struct tinyepd_canvas *canvas, int row, int first, int end);
void tinyepd_blocks_seed(const struct tinyepd_canvas *canvas, int row, int first, int end);

#endif

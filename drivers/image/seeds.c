// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the blocks that surely hold paper. Pure code.
 *
 * Strokes are thin, so nearly every block among them still shows some bare paper,
 * as its lightest grey or as its darkest. In a photograph, blocks with contrast
 * hardly ever agree on either. A block with contrast whose neighbours do is a seed.
 */
#include "image/blocks.h"
#include "image/lanes.h"

/* In sRGB, the contrast that a seed takes: unless its neighbours simply agree; on a picture. */
#define LEAST_BOLD	64
#define LEAST_CAPTION	128
/* A caption's ink is this near to pure, and its neighbours have this much contrast. */
#define STRONG		96

/*
 * The sum of nine blocks' patterns. Crossed lines make less. Below DIM contrast it takes
 * more, which the corners of flat shapes do not make.
 */
#define LETTERS		10
#define DIM_LETTERS	19
#define DIM		72

/* In linear light. Beyond these, the few dots on an empty area would only look like dirt. */
#define NEARLY_WHITE	57000
#define NEARLY_BLACK	1100

/* Measures the two blocks of a cell. */
static inline void seeds_measure_pair(struct tinyepd_block *pair, const u8 *grey, long stride)
{
	u64 a = lanes_at(grey), b = lanes_at(grey + stride);
	u64 c = lanes_at(grey + 2 * stride), d = lanes_at(grey + 3 * stride);
	u64 light, dark, peaks;

	lanes_sort(&a, &b);
	lanes_sort(&c, &d);
	light = lanes_max(b, d);
	dark = lanes_max(~a, ~c);
	/* Light peaks go to the even lanes and dark ones to the odd, to share the last steps. */
	peaks = lanes_max((light & EVEN_LANES) | (dark & ~EVEN_LANES),
			  (light >> 8 & EVEN_LANES) | (dark << 8 & ~EVEN_LANES));
	peaks = lanes_max(peaks, peaks >> 16);
	for (int i = 0; i < 2; i++, peaks >>= 32)
		pair[i] = (struct tinyepd_block) { .peak = { peaks, peaks >> 8 } };
}

/* Beyond the glass, its last blocks repeat. */
void tinyepd_blocks_measure(const struct tinyepd_canvas *canvas, int row, int first, int end)
{
	int last = (canvas->shape.width - 1) / TINYEPD_BLOCK, stop = min(end, last + 1);
	int y = TINYEPD_BLOCK * min(max(row, 0), (canvas->shape.height - 1) / TINYEPD_BLOCK);
	struct tinyepd_block *blocks = block_row(canvas, row);
	long stride = canvas->stride;
	const u8 *grey = canvas->grey + y * stride;

	for (long x = max(first, 0); x < stop; x += 2)
		seeds_measure_pair(blocks + x, grey + x * TINYEPD_BLOCK, stride);
	for (int x = first; x < 0; x++)
		blocks[x] = blocks[0];
	for (int x = stop; x < end; x++)
		blocks[x] = blocks[last];
}

/* Making paper solid costs its tone, so the further it is from pure, the more ink it takes. */
static inline bool seeds_stand_out(int paper, int ink)
{
	return paper - ink >= BLOCK_LEAST + (255 - paper) / 4;
}

static inline bool seeds_nearly_pure(const struct tinyepd_canvas *canvas, int side, int paper)
{
	if (side == BLOCK_DARK)
		return canvas->light[255 - paper] < NEARLY_BLACK;
	return canvas->light[paper] >= NEARLY_WHITE;
}

static inline bool seeds_row_shows(struct block_view view, int y, int side, int paper, int slack)
{
	const struct tinyepd_block *middle = view.rows[y] + view.x;

	return block_shows(middle - 1, side, paper, slack) &&
	       block_shows(middle, side, paper, slack) &&
	       block_shows(middle + 1, side, paper, slack);
}

static inline bool seeds_all_show(struct block_view view, int side, int paper, int slack)
{
	return seeds_row_shows(view, -1, side, paper, slack) &&
	       seeds_row_shows(view, 0, side, paper, slack) &&
	       seeds_row_shows(view, 1, side, paper, slack);
}

/* A block is cut half way between its peaks, so that a gradient under it does not count. */
static enum block_pattern seeds_pattern(const struct tinyepd_canvas *canvas,
					const struct tinyepd_block *block, int x, int y)
{
	u64 cut = LANES((block->peak[BLOCK_LIGHT] + 256 - block->peak[BLOCK_DARK]) / 2);
	int left = clamp(x * TINYEPD_BLOCK, 0, (canvas->shape.width - 1) & -TINYEPD_BLOCK);
	int top = clamp(y * TINYEPD_BLOCK, 0, (canvas->shape.height - 1) & -TINYEPD_BLOCK);
	const u8 *grey = canvas->grey + top * canvas->stride + left;
	u32 first = lanes_not_below(lanes_at(grey), cut), down = 0, across = first ^ first >> 8;

	for (int i = 1; i < TINYEPD_BLOCK; i++) {
		u32 row = lanes_not_below(lanes_at(grey + i * canvas->stride), cut);

		down |= row ^ first;
		across |= row ^ row >> 8;
	}
	return down & TOPS && across << 8 & TOPS ? BLOCK_CURLY : BLOCK_STRIPED;
}

/* Letters need solid paper round them. A line does not, and leaves a fill its tone. */
static bool seeds_among_letters(const struct tinyepd_canvas *canvas, struct block_view view)
{
	int contrast = block_contrast(view.rows[0] + view.x), busy = 0;

	for (int y = -1; y <= 1; y++) {
		for (int x = view.x - 1; x <= view.x + 1; x++) {
			struct tinyepd_block *block = &view.rows[y][x];

			if (block_contrast(block) <= contrast / 4)
				continue;
			if (!block->pattern)
				block->pattern = seeds_pattern(canvas, block, x, view.y + y);
			busy += block->pattern;
			if (busy >= (contrast < DIM ? DIM_LETTERS : LETTERS))
				return true;
		}
	}
	return false;
}

/* Whether the paper is the same along each row of blocks, or down each column. */
static bool seeds_on_gradient(struct block_view view, int side)
{
	bool rows = true, columns = true;

	for (int i = -1; i <= 1; i++) {
		int paper = view.rows[0][view.x + i].peak[side];

		rows &= seeds_row_shows(view, i, side, view.rows[i][view.x].peak[side], 0);
		columns &= view.rows[-1][view.x + i].peak[side] == paper &&
			   view.rows[1][view.x + i].peak[side] == paper;
	}
	return rows || columns;
}

/* Whether half of a block's pixels reach @least, measured like its peak on that side. */
static bool seeds_on_smooth_paper(const struct tinyepd_canvas *canvas, struct block_view view,
				  int side, int least)
{
	const u8 *grey = canvas->grey + (view.y * canvas->stride + view.x) * TINYEPD_BLOCK;
	int count = 0;

	for (int y = 0; y < TINYEPD_BLOCK; y++, grey += canvas->stride) {
		for (int x = 0; x < TINYEPD_BLOCK; x++)
			count += (side == BLOCK_DARK ? 255 - grey[x] : grey[x]) >= least;
	}
	return 2 * count >= TINYEPD_BLOCK * TINYEPD_BLOCK;
}

/*
 * On a gradient, or under a picture's caption, the paper agrees only roughly. That also
 * happens by chance, and one false seed is a blot on a photograph. So it takes strong
 * strokes all round and smooth paper between them. The paper may ripple more if the very
 * same ink recurs, or if all else is beyond doubt, as it is with text in a JPEG.
 */
static bool seeds_on_uneven_paper(const struct tinyepd_canvas *canvas, struct block_view view,
				  int side, int paper, int ink)
{
	int contrast = paper - ink, strong = 0, echoes = 0;

	if (!seeds_all_show(view, side, paper, contrast / 4) || !seeds_stand_out(paper, ink) ||
	    !seeds_among_letters(canvas, view))
		return false;
	for (int i = 0; contrast >= LEAST_CAPTION && ink <= STRONG && i < BLOCK_NEIGHBOURS; i++) {
		strong += block_contrast(block_near(view, i, 1)) >= STRONG;
		echoes += block_shows(block_near(view, i, 1), !side, 255 - ink, 0);
	}
	if ((strong >= 3 && echoes >= 2) ||
	    (strong >= 4 && ink <= STRONG * 2 / 3 &&
	     seeds_all_show(view, side, paper, contrast / 12)))
		return seeds_on_smooth_paper(canvas, view, side, paper - contrast / 8);
	return (strong >= 4 || seeds_on_gradient(view, side)) &&
	       seeds_on_smooth_paper(canvas, view, side, paper - 4);
}

/*
 * A stroke may be broad enough to fill a block, or have a different flat fill on each
 * side. Returns the second fill, or @paper if it has just one, or 0 if there is no stroke.
 */
static int seeds_paper_beyond(struct block_view view, int side, int paper, int ink)
{
	bool bare = false;
	int other = paper;

	for (int i = 0; i < BLOCK_NEIGHBOURS && other == paper; i++) {
		const struct tinyepd_block *far = block_near(view, i, BLOCK_SPAN);

		if (!block_contrast(far) && far->peak[side] >= ink + LEAST_BOLD) {
			other = far->peak[side];
			bare = true;
		}
	}
	if (!bare)
		return 0;
	for (int i = 0; i < BLOCK_NEIGHBOURS; i++) {
		int near = block_near(view, i, 1)->peak[side];
		int far = block_near(view, i, BLOCK_SPAN)->peak[side];

		if (near != paper && far != paper && near != other && far != other)
			return 0;
	}
	return other;
}

static inline void seeds_plant(const struct tinyepd_canvas *canvas, struct block_view view,
			       int side, int paper, int range, bool may_clear)
{
	struct tinyepd_block *block = &view.rows[0][view.x];

	block->side = side;
	block->paper = paper;
	block->range = range;
	block->pure = !block->uneven && seeds_nearly_pure(canvas, side, paper);
	block->lettered = block->uneven ||
			  (!block->pure && may_clear && seeds_among_letters(canvas, view));
}

/* Makes a block a seed if it holds a thin stroke, on even paper of the given side. */
static inline bool seeds_try_thin(const struct tinyepd_canvas *canvas, struct block_view view,
				  int side)
{
	const struct tinyepd_block *block = &view.rows[0][view.x];
	int ink = 255 - block->peak[!side], paper = block->peak[side];

	if (!seeds_all_show(view, side, paper, 0) || !seeds_stand_out(paper, ink))
		return false;
	seeds_plant(canvas, view, side, paper, BLOCK_SPAN + 1, true);
	return true;
}

/* Likewise for a block with bold contrast, whose stroke may be broad or its paper uneven. */
static inline bool seeds_try_bold(const struct tinyepd_canvas *canvas, struct block_view view,
				  int side)
{
	struct tinyepd_block *block = &view.rows[0][view.x];
	int ink = 255 - block->peak[!side], paper = block->peak[side], other;

	if (seeds_on_uneven_paper(canvas, view, side, paper, ink)) {
		block->uneven = true;
		seeds_plant(canvas, view, side, paper, BLOCK_SPAN + 1, true);
		return true;
	}
	other = seeds_paper_beyond(view, side, paper, ink);
	if (!seeds_stand_out(min(paper, other), ink))
		return false;
	seeds_plant(canvas, view, side, min(paper, other), BLOCK_SPAN, other == paper);
	return true;
}

/* Makes an empty block a seed if it is nearly pure, and one of three in a line. */
static inline void seeds_try_blank(const struct tinyepd_canvas *canvas, struct block_view view)
{
	const struct tinyepd_block *block = &view.rows[0][view.x];
	int side = block->peak[BLOCK_DARK] > block->peak[BLOCK_LIGHT] ? BLOCK_DARK : BLOCK_LIGHT;
	int paper = block->peak[side];

	if (paper == 255 || !seeds_nearly_pure(canvas, side, paper))
		return;
	if ((block_is_bare(block - 1, side, paper) && block_is_bare(block + 1, side, paper)) ||
	    (block_is_bare(view.rows[-1] + view.x, side, paper) &&
	     block_is_bare(view.rows[1] + view.x, side, paper)))
		seeds_plant(canvas, view, side, paper, BLOCK_SPAN + 1, true);
}

/* The blocks within BLOCK_SPAN must have been measured. None off the glass is a seed. */
void tinyepd_blocks_seed(const struct tinyepd_canvas *canvas, int row, int first, int end)
{
	struct tinyepd_block *rows[2 * BLOCK_SPAN + 1];
	struct block_view view = { rows + BLOCK_SPAN, max(first, 0), row };

	if (row < 0 || row * TINYEPD_BLOCK >= canvas->shape.height)
		return;
	end = min(end, (canvas->shape.width - 1) / TINYEPD_BLOCK + 1);
	block_look_from(canvas, row, view);
	for (; view.x < end; view.x++) {
		const struct tinyepd_block *block = &view.rows[0][view.x];
		/* Where either side could be the paper, the purer one is. */
		bool dark = block->peak[BLOCK_DARK] > block->peak[BLOCK_LIGHT];
		int contrast = block_contrast(block);

		if (!contrast)
			seeds_try_blank(canvas, view);
		if (contrast < BLOCK_LEAST || seeds_try_thin(canvas, view, dark) ||
		    seeds_try_thin(canvas, view, !dark))
			continue;
		for (int i = 0; i < 2 && contrast >= LEAST_BOLD; i++) {
			if (seeds_try_bold(canvas, view, dark ^ i))
				break;
		}
	}
}

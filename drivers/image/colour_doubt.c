// SPDX-License-Identifier: GPL-2.0
/*
 * Takes back what only looked drawn in the greys. Pure code.
 *
 * Solid ink is a worse blot on a colour photograph than on one in black and white, and
 * exact colours agree by chance far more seldom than greys do.
 */
#include <linux/string.h>

#include "image/colour.h"

/* In cells: a longer stretch of marks is a line of text, even if it lies on a photograph. */
#define MOST_STRAY	5
/* In sRGB, the most that a sky changes within TINYEPD_REACH, but less than two papers differ. */
#define MOST_DRIFT	3
/* A tint shows less on black than on white. */
#define MOST_DARK_TINT	64
/* The greys below this power of two. */
#define SHADOW		64

static inline bool doubt_drifts(u32 here, u32 there)
{
	return here != there &&
	       tinyepd_apart(tinyepd_unpack(here), tinyepd_unpack(there)) <= MOST_DRIFT;
}

/* Whether an empty area that is nearly white or black has a colour, or is slowly changing. */
static bool doubt_blank(const struct tinyepd_canvas *canvas, int x, int y)
{
	int right = canvas->shape.width - 1 - x, below = canvas->shape.height - 1 - y, drifts = 0;
	const u32 *here = canvas->colours + y * canvas->stride + x;
	struct tinyepd_rgb colour = tinyepd_unpack(*here);
	int most = colour.green < TINYEPD_MID_GREY ? MOST_DARK_TINT : TINYEPD_MOST_TINT;

	for (int far = TINYEPD_REACH; far <= 2 * TINYEPD_REACH; far += TINYEPD_REACH)
		drifts += doubt_drifts(*here, here[-min(far, x)]) +
			  doubt_drifts(*here, here[min(far, right)]) +
			  doubt_drifts(*here, here[-min(far, y) * canvas->stride]) +
			  doubt_drifts(*here, here[min(far, below) * canvas->stride]);
	return drifts >= 2 || tinyepd_chroma(colour) > most;
}

/*
 * Whether under half of the pixels round some cells repeat the one to their left or above.
 * In a shadow nearly all must, as they do round a ruled line but not round a dim glint.
 */
static bool doubt_strokes(const struct tinyepd_canvas *canvas, int first, int end, int y)
{
	int top = max(y / TINYEPD_BLOCK - 1, 0) * TINYEPD_BLOCK, left = first * TINYEPD_CELL;
	int bottom = min(top + 3 * TINYEPD_BLOCK, canvas->shape.height);
	int right = min(end * TINYEPD_CELL, canvas->shape.width);
	int lightest = 0, changes = 0;

	for (y = top; y < bottom; y++) {
		const u32 *row = canvas->colours + y * canvas->stride;
		const u32 *above = y ? row - canvas->stride : row;

		for (int x = left; x < right; x++) {
			changes += x && row[x] != row[x - 1] && row[x] != above[x];
			lightest |= canvas->grey[y * canvas->stride + x];
		}
	}
	return changes * (lightest < SHADOW ? 32 : 2) > (right - left) * (bottom - top);
}

static bool doubt_is_inked(const struct tinyepd_canvas *canvas, int cell)
{
	const u32 *kind = canvas->papers.kind + cell * TINYEPD_CELL / TINYEPD_BLOCK;

	return (kind[0] | kind[1]) & TINYEPD_PAPER_INKED;
}

/* Clears some of the marks that tinyepd_find_drawn() has just left for row @y. */
void tinyepd_colour_doubt(struct tinyepd_canvas *canvas, int y)
{
	int cells = tinyepd_cells(canvas->shape.width);
	struct tinyepd_marks *marks = canvas->marks;

	for (int first = 0, end; first < cells; first = end + 1) {
		for (end = first; end < cells && doubt_is_inked(canvas, end); end++)
			;
		if (end > first && end - first <= MOST_STRAY &&
		    doubt_strokes(canvas, first, end, y))
			memset(&marks[first], 0, (end - first) * sizeof(*marks));

		if (end < cells && marks[end].drawn) {
			/* One of its halves may be something else. */
			int x = end * TINYEPD_CELL + (marks[end].drawn & 0x80 ? 0 : TINYEPD_BLOCK);

			if (doubt_blank(canvas, min(x, canvas->shape.width - 1), y))
				marks[end].drawn = 0;
		}
	}
}

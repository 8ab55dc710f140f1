// SPDX-License-Identifier: GPL-2.0
/*
 * Gives text and lines one ink, and their paper another. Pure code.
 *
 * Which pixels those are is found in the greys, as for black and white. An anti-aliased
 * pixel is part paper, so it is the way from the paper's colour that tells the stroke's.
 */
#include <linux/math.h>
#include <linux/string.h>

#include "image/colour.h"
#include "image/lanes.h"

/* In sRGB: how far rounding may move a stroke's colour, and half a stroke the paper's. */
#define ROUNDING	10
#define MOST_RIM	128
/* How far round a pixel its stroke is looked at. */
#define AROUND		3

/* The paper under the pixel in hand, which is seldom other than under the last. */
struct text_paper {
	u32 colour;
	int grey, ink;
	bool light;
};

/* Returns the colour of a pixel near (@x, @y) that has the paper's @grey, or else that grey. */
static u32 text_find_paper(const struct tinyepd_canvas *canvas, int x, int y, int grey)
{
	int right = min(x + TINYEPD_BLOCK, canvas->shape.width);
	int bottom = min(y + TINYEPD_BLOCK, canvas->shape.height);

	for (int row = max(y + 1 - TINYEPD_BLOCK, 0); row < bottom; row++) {
		for (int column = max(x + 1 - TINYEPD_BLOCK, 0); column < right; column++) {
			if (canvas->grey[row * canvas->stride + column] == grey)
				return canvas->colours[row * canvas->stride + column];
		}
	}
	return grey * 0x010101;
}

static void text_follow_paper(const struct tinyepd_canvas *canvas, struct text_paper *paper,
			      int x, int y, bool light)
{
	int grey = canvas->papers.grey[x / TINYEPD_BLOCK] & 0xff, at = y * canvas->stride + x;
	u32 colour = paper->colour;

	if (canvas->grey[at] == grey)
		colour = canvas->colours[at];
	else if (paper->grey != grey)
		colour = text_find_paper(canvas, x, y, grey);
	if (colour != paper->colour || light != paper->light)
		*paper = (struct text_paper) {
			.colour = colour, .grey = grey, .light = light,
			.ink = tinyepd_solid_ink(canvas, colour, light),
		};
}

/*
 * Goes on from the paper through @seen until a channel runs out. However little of a
 * pixel a stroke covers, that ends at the same colour.
 */
static struct tinyepd_rgb text_extend(struct tinyepd_rgb paper, struct tinyepd_rgb seen)
{
	struct tinyepd_rgb step = {
		seen.red - paper.red, seen.green - paper.green, seen.blue - paper.blue
	};
	int most = tinyepd_apart(paper, seen), from, by, gain;

	if (most == abs(step.green)) {
		from = paper.green;
		by = step.green;
	} else if (most == abs(step.red)) {
		from = paper.red;
		by = step.red;
	} else {
		from = paper.blue;
		by = step.blue;
	}
	gain = 4096 * (by < 0 ? from : 255 - from) / max(most, 1);
	return (struct tinyepd_rgb) {
		clamp(paper.red + step.red * gain / 4096, 0, 255),
		clamp(paper.green + step.green * gain / 4096, 0, 255),
		clamp(paper.blue + step.blue * gain / 4096, 0, 255),
	};
}

/*
 * Returns the mean round (@x, @y), in which JPEG's noise cancels out, as do the fringes of
 * text that was smoothed for an LCD. @deepest gets the colour that is furthest from the paper.
 */
static struct tinyepd_rgb text_survey(const struct tinyepd_canvas *canvas, int x, int y,
				      const struct text_paper *paper, u32 *deepest)
{
	u32 red_blue = 0x800080, green = 0x008000;
	int most = -1;

	for (int down = -AROUND; down <= AROUND; down++) {
		int row = clamp(y + down, 0, canvas->shape.height - 1) * canvas->stride;

		for (int right = -AROUND; right <= AROUND; right++) {
			int at = row + clamp(x + right, 0, canvas->shape.width - 1);
			int weight = (AROUND + 1 - abs(down)) * (AROUND + 1 - abs(right));
			int depth = paper->light ? 255 - canvas->grey[at] : canvas->grey[at];

			red_blue += weight * (canvas->colours[at] & 0xff00ff);
			green += weight * (canvas->colours[at] & 0x00ff00);
			if (depth > most) {
				most = depth;
				*deepest = canvas->colours[at];
			}
		}
	}
	/* The weights add up to 256. */
	return tinyepd_unpack((red_blue >> 8 & 0xff00ff) | (green >> 8 & 0x00ff00));
}

/* Whether a pixel lies in a patch of its own colour, and so is no blend of two. */
static bool text_is_flat(const struct tinyepd_canvas *canvas, int x, int y)
{
	const u32 *here = canvas->colours + y * canvas->stride + x;

	return ((x && here[-1] == *here) || (x + 1 < canvas->shape.width && here[1] == *here)) &&
	       ((y && here[-canvas->stride] == *here) ||
		(y + 1 < canvas->shape.height && here[canvas->stride] == *here));
}

/* How far @seen lies from grey in the direction of @colour's hue; negative if the other way. */
static int text_lean(struct tinyepd_rgb seen, struct tinyepd_rgb colour)
{
	int sum = (seen.red - seen.green) * (colour.red - colour.green) +
		  (seen.green - seen.blue) * (colour.green - colour.blue) +
		  (seen.blue - seen.red) * (colour.blue - colour.red);

	return sum / max(2 * tinyepd_chroma(colour), 1);
}

/* A colour on the border of two inks would get both, by rounding, if each pixel chose anew. */
static int text_recall(const struct tinyepd_pens *pens, const struct text_paper *paper,
		       struct tinyepd_rgb colour)
{
	for (int i = 0; i < min(pens->count, TINYEPD_PENS); i++) {
		const struct tinyepd_pen *pen = &pens->pen[i];

		if (pen->light == !paper->light && pen->ink != paper->ink &&
		    tinyepd_apart(pen->colour, colour) <= ROUNDING &&
		    tinyepd_apart(pen->paper, tinyepd_unpack(paper->colour)) <= TINYEPD_MOST_TINT)
			return pen->ink;
	}
	return TINYEPD_UNDECIDED;
}

static int text_stroke(const struct tinyepd_canvas *canvas, const struct text_paper *paper,
		       int x, int y)
{
	u32 here = canvas->colours[y * canvas->stride + x], deepest = here;
	struct tinyepd_rgb from = tinyepd_unpack(paper->colour), own, colour;
	int neutral = tinyepd_solid_neutral(canvas, !paper->light), ink;
	struct tinyepd_pens *pens = &canvas->dyes->pens;

	if (!tinyepd_chroma(from) && !tinyepd_chroma(tinyepd_unpack(here)))
		return neutral;
	own = text_extend(from, tinyepd_unpack(here));
	if (tinyepd_chroma(own) < TINYEPD_MOST_TINT)
		return neutral;
	ink = text_recall(pens, paper, own);
	if (ink != TINYEPD_UNDECIDED)
		return ink;

	if (text_is_flat(canvas, x, y))
		colour = own;
	else
		colour = text_extend(from, text_survey(canvas, x, y, paper, &deepest));
	ink = tinyepd_solid_by_hue(canvas, colour, !paper->light);
	/* Something else nearby must not lend it a hue that is far from its own. */
	if (ink != neutral && 3 * text_lean(own, colour) < 2 * tinyepd_chroma(own)) {
		colour = own;
		deepest = here;
		ink = tinyepd_solid_by_hue(canvas, own, !paper->light);
	}
	/* The way from a coloured paper through a grey stroke leads on to the opposite hue. */
	if (ink == paper->ink || text_lean(tinyepd_unpack(deepest), colour) < TINYEPD_MOST_TINT / 2)
		ink = neutral;
	if (tinyepd_apart(own, colour) <= 2 * ROUNDING)
		pens->pen[pens->count++ % TINYEPD_PENS] = (struct tinyepd_pen) {
			.paper = from, .colour = own, .light = !paper->light, .ink = ink,
		};
	return ink;
}

static int text_pixel(const struct tinyepd_canvas *canvas, const struct text_paper *paper,
		      int x, int y, bool stroke)
{
	u32 here = canvas->colours[y * canvas->stride + x];
	int ink = tinyepd_solid_nominal(canvas, here), odd;

	if (ink != TINYEPD_UNDECIDED)
		return ink;
	if (stroke)
		return text_stroke(canvas, paper, x, y);
	/* What has much the paper's grey, and quite another colour, is no stroke's rim. */
	odd = tinyepd_apart(tinyepd_unpack(paper->colour), tinyepd_unpack(here)) -
	      abs(canvas->grey[y * canvas->stride + x] - paper->grey);
	if (odd > MOST_RIM || (odd > TINYEPD_MOST_TINT && text_is_flat(canvas, x, y)))
		return TINYEPD_UNDECIDED;
	return paper->ink;
}

/* Whether a cell is all of the paper in hand, as most are. */
static bool text_is_bare(const struct text_paper *paper, struct tinyepd_marks marks,
			 const u32 *cell)
{
	if (marks.drawn != 0xff || marks.ink || marks.light != (paper->light ? 0xff : 0))
		return false;
	return *cell == paper->colour &&
	       !memcmp(cell, cell + 1, (TINYEPD_CELL - 1) * sizeof(*cell));
}

static void text_cell(const struct tinyepd_canvas *canvas, struct text_paper *paper,
		      struct tinyepd_marks marks, int first, int y, u8 *inks)
{
	const u32 *row = canvas->colours + y * canvas->stride;
	int end = min(first + TINYEPD_CELL, canvas->shape.width);

	if (text_is_bare(paper, marks, row + first)) {
		memset(inks + first, paper->ink, TINYEPD_CELL);
		return;
	}
	for (int x = first, bit = 0x80; x < end; x++, bit >>= 1) {
		bool stroke = marks.ink & bit, light = (marks.light ^ marks.ink) & bit;

		if (!(marks.drawn & bit))
			continue;
		if (row[x] == paper->colour && light == paper->light && !stroke) {
			inks[x] = paper->ink;
		} else {
			text_follow_paper(canvas, paper, x, y, light);
			inks[x] = text_pixel(canvas, paper, x, y, stroke);
		}
	}
}

/* Decides the pixels of text and lines, and of the paper round them. Takes each row in turn. */
void tinyepd_colour_drawn(struct tinyepd_canvas *canvas, int y, u8 *inks)
{
	int width = canvas->shape.width, cells = tinyepd_cells(width);
	struct tinyepd_rect area = { .x2 = cells * TINYEPD_CELL, .y2 = canvas->shape.height };
	const struct tinyepd_marks *marks = tinyepd_find_drawn(canvas, area, y);
	struct text_paper paper = {};

	if (!y)
		canvas->dyes->pens.count = 0;
	tinyepd_colour_doubt(canvas, y);
	for (int cell = 0; cell < cells; cell++) {
		int x = cell * TINYEPD_CELL;

		/* Pure white is never marked, but there is much of it to spare the dither. */
		if (marks[cell].drawn)
			text_cell(canvas, &paper, marks[cell], x, y, inks);
		else if (lanes_at(canvas->grey + y * canvas->stride + x) == LANES(0xff))
			memset(inks + x, canvas->shape.inks->paper, TINYEPD_CELL);
	}
}

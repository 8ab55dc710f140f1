/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tells what is drawn (text, thin lines and the paper round them) from what is
 * better dithered (photographs and fills). seeds.c and paper.c find the paper
 * under blocks of pixels, and strokes.c sorts their pixels into ink and paper.
 */
#ifndef TINYEPD_DRAWN_H
#define TINYEPD_DRAWN_H

#include "frame/frame.h"

/* The side of a block, in pixels. */
#define TINYEPD_BLOCK		4
/* A verdict depends on no grey further away than this, along either axis. */
#define TINYEPD_REACH		16

struct tinyepd_canvas;

/**
 * struct tinyepd_marks - the verdict on a cell: a bit for each pixel, as in a frame
 * @drawn: the pixel should be solid, not dithered. The other bits are clear if not.
 * @ink: it belongs to a stroke, not to the paper
 * @light: it is the lighter of those two, and so white in one bit, before any inversion
 * @edge: a stroke covers it only in part, so that a grey suits it better
 *
 * A faint rule, such as a chart's grid, has ink at every other pixel. Pure white is
 * always @light if it is @drawn, and pure black never; neither is an @edge. A block
 * that is all black or all white needs no help, and is never @drawn.
 */
struct tinyepd_marks {
	u8 drawn, ink, light, edge;
};

/* The paper's own grey is drawn; strokes and their rims are; with both, every pixel is. */
#define TINYEPD_PAPER_CLEAR	0x80
#define TINYEPD_PAPER_INKED	0x40
/* The paper is darker than its ink. */
#define TINYEPD_PAPER_DARK	0x20

/**
 * struct tinyepd_papers - what lies under a row of blocks, in a byte for each column
 * @kind: TINYEPD_PAPER_ flags; without any, the rest is rubbish
 * @grey: the paper's grey
 * @least: the least step from it that is ink
 */
struct tinyepd_papers {
	u32 *kind, *grey, *least;
};

/* paper.c */
size_t tinyepd_paper_size(int width);
void tinyepd_paper_init(struct tinyepd_canvas *canvas, void *memory);
void tinyepd_paper_find(struct tinyepd_canvas *canvas, struct tinyepd_rect area, int y);

/* strokes.c */
const struct tinyepd_marks *tinyepd_find_drawn(struct tinyepd_canvas *canvas,
					       struct tinyepd_rect area, int y);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A frame is the glass's rows from its first gate on, each pixel the index of an
 * ink, leftmost in the top bits. Rows are padded with paper to whole cells.
 */
#ifndef TINYEPD_FRAME_H
#define TINYEPD_FRAME_H

#include <linux/minmax.h>
#include <linux/types.h>

/* The pixels that fill a byte of a chip's plane, and so whole bytes of any frame. */
#define TINYEPD_CELL	8
#define TINYEPD_MOST_INKS	7

/* The nominal colours. */
#define TINYEPD_BLACK	0x000000
#define TINYEPD_WHITE	0xffffff
#define TINYEPD_RED	0xff0000
#define TINYEPD_YELLOW	0xffff00
#define TINYEPD_GREEN	0x00ff00
#define TINYEPD_BLUE	0x0000ff
#define TINYEPD_ORANGE	0xff8000

/**
 * struct tinyepd_inks - what a glass can show; ink 0 is black
 * @count: of inks
 * @bits: for each pixel of a frame: 1, 2 or 4
 * @paper: the ink that is white
 * @nominal: the pure colour that each stands for, as 0xRRGGBB
 * @look: how each looks on colour glass, as 0xRRGGBB, unless the owner knows better
 */
struct tinyepd_inks {
	u8 count, bits, paper;
	u32 nominal[TINYEPD_MOST_INKS], look[TINYEPD_MOST_INKS];
};

/* inks.c */
extern const struct tinyepd_inks tinyepd_black_white, tinyepd_black_white_red,
				 tinyepd_black_white_yellow, tinyepd_four_colours,
				 tinyepd_spectra_6, tinyepd_seven_colours;
bool tinyepd_palette_is_sound(const struct tinyepd_inks *inks, const u32 *palette);

static inline bool tinyepd_has_colour(const struct tinyepd_inks *inks)
{
	return inks->count > 2;
}

/* Returns the ink of a nominal colour, or 0 if there is none. */
static inline int tinyepd_ink_for(const struct tinyepd_inks *inks, u32 nominal)
{
	int ink = inks->count - 1;

	while (ink && inks->nominal[ink] != nominal)
		ink--;
	return ink;
}

struct tinyepd_shape {
	int width, height;
	const struct tinyepd_inks *inks;
};

/* In pixels. It includes (x1, y1) but not (x2, y2). */
struct tinyepd_rect {
	int x1, y1, x2, y2;
};

static inline int tinyepd_cells(int pixels)
{
	return (pixels + TINYEPD_CELL - 1) / TINYEPD_CELL;
}

static inline int tinyepd_pitch(const struct tinyepd_shape *shape)
{
	return tinyepd_cells(shape->width) * shape->inks->bits;
}

static inline size_t tinyepd_frame_size(const struct tinyepd_shape *shape)
{
	return tinyepd_pitch(shape) * shape->height;
}

static inline struct tinyepd_rect tinyepd_whole(const struct tinyepd_shape *shape)
{
	return (struct tinyepd_rect) { .x2 = shape->width, .y2 = shape->height };
}

static inline int tinyepd_rect_size(const struct tinyepd_rect *rect)
{
	return (rect->x2 - rect->x1) * (rect->y2 - rect->y1);
}

/* The smallest rectangle that holds both; an empty one adds nothing. */
static inline struct tinyepd_rect tinyepd_rect_join(struct tinyepd_rect a, struct tinyepd_rect b)
{
	if (!tinyepd_rect_size(&a))
		return b;
	if (!tinyepd_rect_size(&b))
		return a;
	return (struct tinyepd_rect) {
		min(a.x1, b.x1), min(a.y1, b.y1), max(a.x2, b.x2), max(a.y2, b.y2)
	};
}

void tinyepd_frame_clear(const struct tinyepd_shape *shape, u8 *frame);
u8 tinyepd_frame_get_cell(const struct tinyepd_shape *shape, const u8 *frame, int cell, int y,
			  unsigned int inks);
void tinyepd_frame_set_row(const struct tinyepd_shape *shape, u8 *frame, int y, u8 *inks);

#endif

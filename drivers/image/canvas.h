/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From a client's pixels to a frame, by way of a grey copy that is kept so that
 * the picture can be dithered again. Pure integer code: it also builds on a host.
 */
#ifndef TINYEPD_CANVAS_H
#define TINYEPD_CANVAS_H

#include "frame/frame.h"
#include "image/drawn.h"
#include "image/tables.h"

/* Round the grey copy, which is first filled up to whole cells and blocks. */
#define TINYEPD_MARGIN		2

#define TINYEPD_GAMMA_SRGB	220
#define TINYEPD_MID_GREY	128
#define TINYEPD_SATURATION	100
/* The four shades look like this times 0 to 3, in sRGB. */
#define TINYEPD_SHADE_STEP	0x55

enum tinyepd_format {
	TINYEPD_XRGB8888,
	TINYEPD_RGB565,
	TINYEPD_R8,
	TINYEPD_R1,
};

enum tinyepd_dither {
	TINYEPD_DITHER_AUTO,
	TINYEPD_DITHER_THRESHOLD,
	TINYEPD_DITHER_ORDERED,
	TINYEPD_DITHER_DIFFUSION,
};

/**
 * struct tinyepd_tone - how a picture becomes inks
 * @dither: an enum tinyepd_dither
 * @gamma: in hundredths; 220 stands for the sRGB curve, and less is lighter
 * @threshold: the sRGB value that counts as mid-grey
 * @invert: swap black and white
 * @mirror: swap the picture's left and right
 * @saturation: on colour glass, in hundredths, from 0 for none to 200
 * @palette: on colour glass, how each ink looks, as 0xRRGGBB
 */
struct tinyepd_tone {
	int dither, gamma, threshold, invert, mirror, saturation;
	u32 palette[TINYEPD_MOST_INKS];
};

/* A client's buffer, and where in it the visible picture starts. */
struct tinyepd_pixels {
	const u8 *base;
	size_t pitch;
	enum tinyepd_format format;
	int x, y;
};

struct tinyepd_canvas {
	/* The glass's own size and inks, and the turn that brings a picture onto it. */
	struct tinyepd_shape shape;
	int rotation;

	/* sRGB greys as they lie on the glass, with their edges repeated in a margin. */
	u8 *grey;
	int stride;
	/* Room for one row of diffused error, and for one of the picture before its turn. */
	int *errors;
	u8 *line;
	/* Room for the few rows that tinyepd_find_drawn() works on. */
	struct tinyepd_block *blocks;
	struct tinyepd_papers papers;
	struct tinyepd_marks *marks;

	/* NULL but on colour glass. Each colour is 0xRRGGBB, at the same offset as its grey. */
	u32 *colours;
	struct tinyepd_dyes *dyes;

	struct tinyepd_tone tone;
	/* Each grey's light under @tone, and each tile pixel's darkest grey that is white. */
	u16 light[256];
	u8 tile[TINYEPD_TILE][TINYEPD_TILE];
	/* Each grey's place among the four shades under @tone, in 256ths of a shade. */
	u16 place[256];
};

/* canvas.c */
size_t tinyepd_canvas_size(const struct tinyepd_shape *shape);
void tinyepd_canvas_init(struct tinyepd_canvas *canvas, void *memory,
			 const struct tinyepd_shape *shape, int rotation);
struct tinyepd_rect tinyepd_canvas_load(struct tinyepd_canvas *canvas,
					const struct tinyepd_pixels *pixels,
					struct tinyepd_rect damage);
void tinyepd_canvas_flip(struct tinyepd_canvas *canvas);
void tinyepd_canvas_copy(struct tinyepd_canvas *to, const struct tinyepd_canvas *from);

/* tone.c */
void tinyepd_canvas_set_tone(struct tinyepd_canvas *canvas, const struct tinyepd_tone *tone);

/* diffusion.c */
void tinyepd_diffuse(struct tinyepd_canvas *canvas, u8 *high, u8 *low);

/* dither.c */
void tinyepd_canvas_dither(struct tinyepd_canvas *canvas, struct tinyepd_rect changed, u8 *frame);
struct tinyepd_rect tinyepd_dither_area(const struct tinyepd_canvas *canvas,
					struct tinyepd_rect changed);
void tinyepd_dither_finish(const struct tinyepd_canvas *canvas, struct tinyepd_rect area,
			   u8 *plane);

/* greys.c */
void tinyepd_canvas_dither_greys(struct tinyepd_canvas *canvas, struct tinyepd_rect changed,
				 u8 *high, u8 *low);

/* The dither's order of turning light, from a pixel to the end of its cell. */
static inline const u8 *tinyepd_ranks(const struct tinyepd_tone *tone, unsigned int x,
				      unsigned int y)
{
	if (tone->dither == TINYEPD_DITHER_ORDERED)
		return &tinyepd_bayer[y % TINYEPD_BAYER * TINYEPD_BAYER + x % TINYEPD_BAYER];
	return &tinyepd_noise[y % TINYEPD_TILE * TINYEPD_TILE + x % TINYEPD_TILE];
}

static inline bool tinyepd_canvas_sideways(const struct tinyepd_canvas *canvas)
{
	return canvas->rotation % 180;
}

#endif

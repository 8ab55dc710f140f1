// SPDX-License-Identifier: GPL-2.0
/* Chooses one ink for a colour that must not be dithered, as in text. Pure code. */
#include "image/colour.h"

/* In sRGB: the least spread of the channels that counts as a colour. */
#define LEAST_CHROMA	80

/**
 * struct solid_hue - the colours that an ink stands for
 * @nominal: the ink
 * @from: the first hue, in degrees from red
 * @to: the hue after the last
 * @bright: the least that the highest channel may be
 * @pale: the most that the lowest may be
 */
struct solid_hue {
	u32 nominal;
	int from, to, bright, pale;
};

/*
 * All inks but yellow are dark on the glass. So orange is red beside something lighter,
 * but yellow beside something darker, where pale colours and cyan are better off white.
 */
static const struct solid_hue darker_hues[] = {
	{ TINYEPD_ORANGE, 18, 42, 160, 255 },
	{ TINYEPD_RED, -45, 42, 0, 255 },
	{ TINYEPD_YELLOW, 42, 70, 200, 255 },
	{ TINYEPD_GREEN, 70, 168, 0, 255 },
	{ TINYEPD_BLUE, 168, 315, 0, 255 },
	{}
}, lighter_hues[] = {
	{ TINYEPD_ORANGE, 18, 36, 160, 96 },
	{ TINYEPD_RED, -45, 25, 0, 112 },
	{ TINYEPD_YELLOW, 25, 70, 0, 255 },
	{ TINYEPD_GREEN, 70, 160, 0, 96 },
	{ TINYEPD_BLUE, 210, 270, 0, 64 },
	{}
};

/* From -45 to 314. */
static int solid_hue(struct tinyepd_rgb c)
{
	int most = tinyepd_most(c), chroma = tinyepd_chroma(c), hue;

	if (most == c.red)
		hue = 60 * (c.green - c.blue) / chroma;
	else if (most == c.green)
		hue = 120 + 60 * (c.blue - c.red) / chroma;
	else
		hue = 240 + 60 * (c.red - c.green) / chroma;
	return hue < -45 ? hue + 360 : hue;
}

int tinyepd_solid_by_hue(const struct tinyepd_canvas *canvas, struct tinyepd_rgb c, bool light)
{
	int hue;

	if (tinyepd_chroma(c) * canvas->tone.saturation < LEAST_CHROMA * TINYEPD_SATURATION)
		return tinyepd_solid_neutral(canvas, light);

	hue = solid_hue(c);
	for (const struct solid_hue *h = light ? lighter_hues : darker_hues; h->nominal; h++) {
		if (hue >= h->from && hue < h->to && tinyepd_most(c) >= h->bright &&
		    tinyepd_least(c) <= h->pale &&
		    tinyepd_ink_for(canvas->shape.inks, h->nominal))
			return tinyepd_ink_for(canvas->shape.inks, h->nominal);
	}
	return tinyepd_solid_neutral(canvas, light);
}

/* Returns TINYEPD_UNDECIDED unless the colour is an ink's own. */
int tinyepd_solid_nominal(const struct tinyepd_canvas *canvas, u32 colour)
{
	int ink;

	if ((colour & 0xff00ff) == TINYEPD_RED && colour >= TINYEPD_FIRST_ORANGE &&
	    colour <= TINYEPD_LAST_ORANGE)
		colour = TINYEPD_ORANGE;
	ink = tinyepd_ink_for(canvas->shape.inks, colour);
	if (!colour || ink == canvas->shape.inks->paper || (ink && canvas->tone.saturation))
		return ink;
	return TINYEPD_UNDECIDED;
}

int tinyepd_solid_ink(const struct tinyepd_canvas *canvas, u32 colour, bool light)
{
	int ink = tinyepd_solid_nominal(canvas, colour);

	if (ink != TINYEPD_UNDECIDED)
		return ink;
	return tinyepd_solid_by_hue(canvas, tinyepd_unpack(colour), light);
}

void tinyepd_colour_nearest(const struct tinyepd_canvas *canvas, int y, u8 *inks)
{
	const u32 *row = canvas->colours + y * canvas->stride;
	const u8 *grey = canvas->grey + y * canvas->stride;

	for (int x = 0; x < canvas->shape.width; x++)
		inks[x] = tinyepd_solid_ink(canvas, row[x], grey[x] >= canvas->tone.threshold);
}

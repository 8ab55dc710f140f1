// SPDX-License-Identifier: GPL-2.0
/* Error diffusion in linear light, to two shades or four. Pure code. */
#include <linux/string.h>

#include "image/canvas.h"

/* A pixel that is one of the shades stays so, whatever @light it should make up for. */
static inline int diffusion_shade(u8 grey, int light, bool greys)
{
	int shade = 0;

	if (!greys)
		return grey == 0xff || (grey && light >= 0x8000) ? 3 : 0;
	if (grey % TINYEPD_SHADE_STEP == 0)
		return grey / TINYEPD_SHADE_STEP;
	for (int at = 0; at < 0xff; at += TINYEPD_SHADE_STEP)
		shade += 2 * light >= tinyepd_light[at] + tinyepd_light[at + TINYEPD_SHADE_STEP];
	return shade;
}

/**
 * tinyepd_diffuse() - dither the whole glass
 * @canvas: the canvas
 * @high: a plane for the high bit of each shade
 * @low: one for the low bit, or NULL for black and white alone
 *
 * The weights are Floyd and Steinberg's, and each row runs the other way from the last.
 */
void tinyepd_diffuse(struct tinyepd_canvas *canvas, u8 *high, u8 *low)
{
	int width = canvas->shape.width, pitch = tinyepd_cells(width);
	int *below = canvas->errors + 1;

	memset(canvas->errors, 0, (width + 2) * sizeof(*below));
	memset(high, 0, pitch * canvas->shape.height);
	if (low)
		memset(low, 0, pitch * canvas->shape.height);

	for (int y = 0; y < canvas->shape.height; y++) {
		const u8 *row = canvas->grey + y * canvas->stride;
		int step = y % 2 ? -1 : 1, x = y % 2 ? width - 1 : 0;
		int last = 0;

		below[x - step] = 0;
		for (int left = width; left; left--, x += step) {
			int error = canvas->light[row[x]] + (below[x] + 7 * last) / 16;
			int shade = diffusion_shade(row[x], error, low);

			if (shade & 2)
				high[y * pitch + x / 8] |= 0x80 >> x % 8;
			if (low && shade & 1)
				low[y * pitch + x / 8] |= 0x80 >> x % 8;
			error -= tinyepd_light[shade * TINYEPD_SHADE_STEP];
			below[x - step] += 3 * error;
			below[x] = 5 * error + last;
			last = error;
		}
	}
}

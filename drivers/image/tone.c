// SPDX-License-Identifier: GPL-2.0
/*
 * Folds the tone controls into tables. The thresholds of the tile are bent
 * rather than the pixels, so that no setting costs anything per frame.
 */
#include "image/canvas.h"

#define ONE	65536U

/* -log2(value / 65536) in 16.16 fixed point, by repeated squaring. */
static u32 tone_stops(u32 value)
{
	u32 stops = 0;

	for (; value < ONE; value <<= 1)
		stops += ONE;
	for (u32 bit = ONE / 2; bit; bit >>= 1) {
		value = (u64)value * value >> 16;
		if (value >= 2 * ONE) {
			value >>= 1;
			stops -= bit;
		}
	}
	return stops;
}

/* Raises the light to the power gamma / 2.2. */
static u16 tone_apply_gamma(u16 light, int gamma)
{
	u32 stops, result = 0;

	if (!light || gamma == TINYEPD_GAMMA_SRGB)
		return light;

	stops = tone_stops(light) * gamma / TINYEPD_GAMMA_SRGB;
	for (u32 bit = ONE / 2; bit; bit >>= 1) {
		if (tone_stops(result | bit) >= stops)
			result |= bit;
	}
	return result;
}

/* Stretches the greys on either side so that @threshold lands on mid-grey. */
static u8 tone_centre(int grey, int threshold)
{
	if (grey == 255)
		return 255;
	if (grey <= threshold)
		return grey * TINYEPD_MID_GREY / threshold;
	return 255 - (255 - grey) * (255 - TINYEPD_MID_GREY) / (255 - threshold);
}

static u16 tone_place(const struct tinyepd_canvas *canvas, int grey)
{
	int light = canvas->light[grey], shade = 0, below, above;

	if (grey % TINYEPD_SHADE_STEP == 0)
		return grey / TINYEPD_SHADE_STEP << 8;
	if (canvas->tone.dither == TINYEPD_DITHER_THRESHOLD) {
		grey = tone_centre(grey, canvas->tone.threshold);
		return (grey + TINYEPD_SHADE_STEP / 2) / TINYEPD_SHADE_STEP << 8;
	}

	while (light > tinyepd_light[(shade + 1) * TINYEPD_SHADE_STEP])
		shade++;
	below = tinyepd_light[shade * TINYEPD_SHADE_STEP];
	above = tinyepd_light[(shade + 1) * TINYEPD_SHADE_STEP];
	return 256 * shade + (256 * (light - below) + (above - below) / 2) / (above - below);
}

void tinyepd_canvas_set_tone(struct tinyepd_canvas *canvas, const struct tinyepd_tone *tone)
{
	/* With no cut at 0, black stays black; with none above 255, white stays white. */
	int threshold = max(tone->threshold, 1);
	u8 cuts[256];

	if (tone->mirror != canvas->tone.mirror)
		tinyepd_canvas_flip(canvas);
	canvas->tone = *tone;
	canvas->tone.threshold = threshold;
	for (int grey = 0; grey < 256; grey++) {
		canvas->light[grey] = tone_apply_gamma(tinyepd_light[tone_centre(grey, threshold)],
						       tone->gamma);
		canvas->place[grey] = tone_place(canvas, grey);
	}

	for (int rank = 0, grey = 1; rank < 256; rank++) {
		while (grey < 255 && canvas->light[grey] < 256 * rank + 128)
			grey++;
		cuts[rank] = tone->dither == TINYEPD_DITHER_THRESHOLD ? threshold : grey;
	}

	for (int y = 0; y < TINYEPD_TILE; y++) {
		for (int x = 0; x < TINYEPD_TILE; x++)
			canvas->tile[y][x] = cuts[*tinyepd_ranks(tone, x, y)];
	}
}

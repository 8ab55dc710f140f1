// SPDX-License-Identifier: GPL-2.0
/* Folds the palette and the tone controls into a table of mixes. Pure code. */
#include <linux/string.h>

#include "image/colour.h"

#define STEP	(255 / (TINYEPD_LEVELS - 1))

/* White, yellow and orange are the light inks. */
static void mixes_place(const struct tinyepd_inks *inks, u8 *places)
{
	int next[] = { 0, 1 };

	for (int ink = 0; ink < inks->count; ink++) {
		struct tinyepd_rgb nominal = tinyepd_unpack(inks->nominal[ink]);
		bool light = nominal.red && nominal.green;

		places[ink] = next[light] % TINYEPD_PLACES;
		next[light] += 2;
	}
}

static u64 mixes_claim(int lane, int share, int lead)
{
	return share ? (u64)(lead | share << TINYEPD_CLAIM_SHIFT | lane) << 16 * lane : 0;
}

static struct tinyepd_amounts mixes_pack(const struct tinyepd_inks *inks, const u8 *places,
					 const struct tinyepd_mix *mix)
{
	struct tinyepd_amounts claims = {};
	int sum = 0, given = 0, light = 0;

	for (int ink = 0; ink < inks->count; ink++) {
		int lane = places[ink] / 2, share;

		sum += mix->share[ink];
		share = (sum * 255 + TINYEPD_FULL / 2) / TINYEPD_FULL - given;
		given += share;
		if (places[ink] % 2) {
			claims.light |= mixes_claim(lane, share, TINYEPD_CLAIM_LEAD);
			light += share;
		} else {
			claims.dark |= mixes_claim(lane, share, TINYEPD_CLAIM_LEAD);
		}
	}
	claims.light |= mixes_claim(TINYEPD_TOTAL_LANE, light,
				    claims.dark ? TINYEPD_CLAIM_LEAD / 2 : TINYEPD_CLAIM_LEAD);
	return claims;
}

/* A nominal colour is its ink at any tone. Orange spans three levels of green. */
static void mixes_keep_nominal(struct tinyepd_dyes *dyes, u32 nominal, struct tinyepd_amounts pure)
{
	struct tinyepd_rgb c = tinyepd_unpack(nominal);
	u32 levels = c.red / STEP << 16 | c.green / STEP << 8 | c.blue / STEP;

	for (int i = 0; i < (nominal == TINYEPD_ORANGE ? 3 : 1); i++)
		dyes->mixes[tinyepd_mix_index(levels + (i << 8))] = pure;
}

static int mixes_light(const struct tinyepd_canvas *canvas, int level)
{
	return tinyepd_gamut_light(canvas->light[level % TINYEPD_LEVELS * STEP]);
}

/* Makes the table again if the tone has changed. */
void tinyepd_colour_prepare(const struct tinyepd_canvas *canvas)
{
	const struct tinyepd_inks *inks = canvas->shape.inks;
	struct tinyepd_dyes *dyes = canvas->dyes;
	u8 places[TINYEPD_MOST_INKS];
	struct tinyepd_gamut gamut;

	if (!memcmp(&dyes->tone, &canvas->tone, sizeof(dyes->tone)))
		return;
	dyes->tone = canvas->tone;
	mixes_place(inks, places);
	tinyepd_gamut_init(&gamut, inks, dyes->tone.palette, dyes->tone.saturation);

	for (int i = 0; i < TINYEPD_LEVELS * TINYEPD_LEVELS * TINYEPD_LEVELS; i++) {
		struct tinyepd_rgb colour = {
			.green = mixes_light(canvas, i >> 8),
			.red = mixes_light(canvas, i >> 4),
			.blue = mixes_light(canvas, i),
		};
		struct tinyepd_mix mix = tinyepd_gamut_mix(&gamut, colour);

		dyes->mixes[i] = mixes_pack(inks, places, &mix);
	}

	memset(dyes->ink, 0, sizeof(dyes->ink));
	for (int ink = 0; ink < inks->count; ink++) {
		struct tinyepd_mix pure = {};

		pure.share[ink] = TINYEPD_FULL;
		dyes->ink[places[ink]] = ink;
		if (dyes->tone.saturation || !ink || ink == inks->paper)
			mixes_keep_nominal(dyes, inks->nominal[ink],
					   mixes_pack(inks, places, &pure));
	}
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Brings a colour within what the inks can mix. Pure code.
 *
 * A colour is made of white, black and the two inks on either side of its hue. There
 * are two such mixes. The true one goes by how the inks look, and may need more ink
 * than there is room for. The plain one takes them for their nominal colours: it
 * always fits, but is dark and dull. Going from the plain mix towards the true one,
 * until the black runs out, keeps the hue and gives up lightness rather than colour.
 */
#include <linux/math.h>
#include <linux/math64.h>

#include "image/gamut.h"
#include "image/tables.h"

#define FULL		TINYEPD_FULL
#define PERCENT(n)	((n) * FULL / 100)

/* Where yellow and red must have run out, on glass that has no ink for what lies beyond. */
#define LIME		0xd0ff00
#define AMBER		0xffc000
#define MAGENTA		0xff00ff

/* @value * @above / @below, within bounds that no palette can make a sum overflow. */
static int gamut_scale(int value, int above, int below)
{
	s64 result = below > 0 ? div_s64((s64)value * above, below) : 0;

	return clamp(result, -16LL * FULL, 16LL * FULL);
}

static int gamut_part(int value, int share)
{
	return gamut_scale(value, share, FULL);
}

static int gamut_luminance(struct tinyepd_rgb c)
{
	return (218 * c.red + 732 * c.green + 74 * c.blue) / 1024;
}

static struct tinyepd_rgb gamut_grey(int light)
{
	return (struct tinyepd_rgb) { light, light, light };
}

static struct tinyepd_rgb gamut_decode(u32 srgb)
{
	return (struct tinyepd_rgb) {
		tinyepd_gamut_light(tinyepd_light[srgb >> 16 & 0xff]),
		tinyepd_gamut_light(tinyepd_light[srgb >> 8 & 0xff]),
		tinyepd_gamut_light(tinyepd_light[srgb & 0xff]),
	};
}

static struct tinyepd_rgb gamut_towards(struct tinyepd_rgb from, struct tinyepd_rgb to, int share)
{
	return (struct tinyepd_rgb) {
		from.red + gamut_part(to.red - from.red, share),
		from.green + gamut_part(to.green - from.green, share),
		from.blue + gamut_part(to.blue - from.blue, share),
	};
}

static int gamut_place(int light, int black, int white)
{
	int place = gamut_scale(FULL, light - black, white - black);

	return clamp(place, -FULL / 2, 2 * FULL);
}

static struct tinyepd_rgb gamut_between(struct tinyepd_rgb c, struct tinyepd_rgb black,
					struct tinyepd_rgb white)
{
	return (struct tinyepd_rgb) {
		gamut_place(c.red, black.red, white.red),
		gamut_place(c.green, black.green, white.green),
		gamut_place(c.blue, black.blue, white.blue),
	};
}

/* Positive if the hue of @b lies less than half the wheel after that of @a. */
static int gamut_turn(struct tinyepd_rgb a, struct tinyepd_rgb b)
{
	return (a.blue - a.green) * (b.red - b.green) - (a.red - a.green) * (b.blue - b.green);
}

static int gamut_volume(struct tinyepd_rgb a, struct tinyepd_rgb b, struct tinyepd_rgb c)
{
	return ((s64)a.red * (b.green * c.blue - b.blue * c.green) +
		(s64)a.green * (b.blue * c.red - b.red * c.blue) +
		(s64)a.blue * (b.red * c.green - b.green * c.red)) >> 16;
}

static void gamut_add_spoke(struct tinyepd_gamut *gamut, u32 nominal, bool even_without_ink)
{
	struct tinyepd_spoke *spoke = &gamut->wheel[gamut->spokes];

	spoke->ink = tinyepd_ink_for(gamut->inks, nominal);
	spoke->nominal = gamut_decode(nominal);
	spoke->look = spoke->ink ? gamut->look[spoke->ink] : spoke->nominal;
	gamut->spokes += spoke->ink || even_without_ink;
}

/* A palette that is not sound gives a poor picture, and nothing worse. */
void tinyepd_gamut_init(struct tinyepd_gamut *gamut, const struct tinyepd_inks *inks,
			const u32 *palette, int saturation)
{
	struct tinyepd_rgb black = gamut_decode(palette[0]);
	struct tinyepd_rgb white = gamut_decode(palette[inks->paper]);

	*gamut = (struct tinyepd_gamut) { .inks = inks, .saturation = saturation };
	gamut->black = gamut_between(black, gamut_grey(0), white);
	/* Its tint can be made up for only with a whole wheel of inks. */
	if (!tinyepd_ink_for(inks, TINYEPD_GREEN))
		gamut->black = gamut_grey(gamut_luminance(gamut->black));
	for (int ink = 0; ink < inks->count; ink++)
		gamut->look[ink] = gamut_between(gamut_decode(palette[ink]), black, white);

	/* Spokes without ink fence the red and the yellow off from the greens and the blues. */
	gamut_add_spoke(gamut, TINYEPD_RED, true);
	gamut_add_spoke(gamut, TINYEPD_ORANGE, false);
	gamut_add_spoke(gamut, AMBER, !tinyepd_ink_for(inks, TINYEPD_YELLOW));
	gamut_add_spoke(gamut, TINYEPD_YELLOW, false);
	gamut_add_spoke(gamut, LIME, !tinyepd_ink_for(inks, TINYEPD_GREEN));
	gamut_add_spoke(gamut, TINYEPD_GREEN, false);
	gamut_add_spoke(gamut, TINYEPD_BLUE, true);
	gamut_add_spoke(gamut, MAGENTA, !tinyepd_ink_for(inks, TINYEPD_BLUE));
}

/* The share that is not black. Until a mix is finished, black's own is left at 0. */
static int gamut_covered(const struct tinyepd_mix *mix)
{
	int sum = 0;

	for (int ink = 1; ink < TINYEPD_MOST_INKS; ink++)
		sum += mix->share[ink];
	return sum;
}

static struct tinyepd_rgb gamut_seen(const struct tinyepd_gamut *gamut,
				     const struct tinyepd_mix *mix)
{
	struct tinyepd_rgb sum = {};

	for (int ink = 1; ink < gamut->inks->count; ink++) {
		sum.red += gamut_part(gamut->look[ink].red, mix->share[ink]);
		sum.green += gamut_part(gamut->look[ink].green, mix->share[ink]);
		sum.blue += gamut_part(gamut->look[ink].blue, mix->share[ink]);
	}
	return sum;
}

static int gamut_lightness(const struct tinyepd_gamut *gamut, const struct tinyepd_mix *mix)
{
	return gamut_luminance(gamut_seen(gamut, mix));
}

static bool gamut_is_light(const struct tinyepd_gamut *gamut, int ink)
{
	return gamut_luminance(gamut->look[ink]) > FULL / 2;
}

/* Thins a mix with black, if need be, so that a measure of it falls from @now to @most. */
static void gamut_limit(struct tinyepd_mix *mix, int now, int most)
{
	for (int ink = 1; now > most && ink < TINYEPD_MOST_INKS; ink++)
		mix->share[ink] = gamut_scale(mix->share[ink], max(most, 0), now);
}

static void gamut_blend(struct tinyepd_mix *mix, const struct tinyepd_mix *other, int share)
{
	share = clamp(share, 0, FULL);
	for (int ink = 1; ink < TINYEPD_MOST_INKS; ink++)
		mix->share[ink] += gamut_part(other->share[ink] - mix->share[ink], share);
}

/* Finds how much of @a and of @b give the hue and strength of @c, if it lies between them. */
static bool gamut_split(struct tinyepd_rgb a, struct tinyepd_rgb b, struct tinyepd_rgb c,
			int amounts[2])
{
	int whole = gamut_turn(a, b), before = gamut_turn(a, c), after = gamut_turn(c, b);

	if (whole <= 0 || before < 0 || after < 0)
		return false;
	amounts[0] = gamut_scale(FULL, after, whole);
	amounts[1] = gamut_scale(FULL, before, whole);
	return true;
}

/* Green ink is dull, and is given double or more. But not in a sky, which it would grey. */
static int gamut_green_beside_blue(int green, int blue)
{
	int cyan = gamut_scale(FULL, green, max(green, blue));

	return gamut_part(green * 5 / 2, gamut_part(cyan, cyan));
}

static struct tinyepd_mix gamut_plain(const struct tinyepd_gamut *gamut, struct tinyepd_rgb c)
{
	int chroma = tinyepd_chroma(c), white = gamut_luminance(c), amounts[2];
	struct tinyepd_mix mix = {};

	for (int i = 0; i < gamut->spokes; i++) {
		const struct tinyepd_spoke *pair[] = {
			&gamut->wheel[i], &gamut->wheel[(i + 1) % gamut->spokes]
		};

		if (!gamut_split(pair[0]->nominal, pair[1]->nominal, c, amounts))
			continue;
		if (pair[0]->nominal.green && !pair[0]->nominal.red)
			amounts[0] = gamut_green_beside_blue(amounts[0], amounts[1]);
		else if (pair[1]->nominal.green && !pair[1]->nominal.red)
			amounts[1] *= 2;
		for (int j = 0; j < 2; j++) {
			int share = gamut_scale(chroma, amounts[j], amounts[0] + amounts[1]);

			if (!pair[j]->ink)
				continue;
			mix.share[pair[j]->ink] = share;
			white -= gamut_part(gamut_luminance(pair[j]->nominal), share);
		}
		/* Two inks are darker than the hue between them, but only cyan misses much. */
		if (pair[0]->ink && pair[1]->ink) {
			int extra = white - tinyepd_least(c);

			white -= gamut_part(extra, max(FULL - 3 * extra, 0));
		}
		break;
	}
	mix.share[gamut->inks->paper] = max(white, 0);
	gamut_limit(&mix, gamut_covered(&mix), FULL);
	return mix;
}

static struct tinyepd_mix gamut_true(const struct tinyepd_gamut *gamut, struct tinyepd_rgb c)
{
	int wanted = gamut_luminance(c), amounts[2], lightness;
	struct tinyepd_mix mix = {};

	for (int i = 0; i < gamut->spokes; i++) {
		const struct tinyepd_spoke *a = &gamut->wheel[i];
		const struct tinyepd_spoke *b = &gamut->wheel[(i + 1) % gamut->spokes];

		if (gamut_split(a->look, b->look, c, amounts)) {
			mix.share[a->ink] = amounts[0];
			mix.share[b->ink] = amounts[1];
			break;
		}
	}
	/* A deep green must keep its shading, but a deep blue as dark as its source is black. */
	lightness = gamut_lightness(gamut, &mix);
	gamut_limit(&mix, lightness, max(wanted, gamut_part(tinyepd_most(c), PERCENT(30))));
	mix.share[gamut->inks->paper] = max(wanted - lightness, 0);
	return mix;
}

/*
 * How far to go from the plain mix towards the true one. The last third of the black is
 * given up gently, so that strong colours keep some shading.
 */
static int gamut_reach(const struct tinyepd_mix *plain, const struct tinyepd_mix *exact)
{
	int room = FULL - gamut_covered(plain), need = gamut_covered(exact) - gamut_covered(plain);
	int third = room / 3, reach = FULL;

	if (need > 2 * third)
		reach = gamut_scale(FULL, room - gamut_scale(third, third, need - third), need);
	/* One that only just overflows is better thinned than given up. */
	reach = max(reach, FULL - 8 * need);
	/* Whichever way the true mix lies, a nominal colour must end as its own ink. */
	for (int ink = 1; ink < TINYEPD_MOST_INKS; ink++)
		reach = min(reach, 3 * (FULL - plain->share[ink]));
	return reach;
}

/* Skin and sky are pale, and suffer more from being dark than from being paler still. */
static void gamut_lift(const struct tinyepd_gamut *gamut, struct tinyepd_mix *mix,
		       struct tinyepd_rgb c, int wanted)
{
	int pale = int_sqrt(FULL * gamut_scale(FULL, tinyepd_least(c), tinyepd_most(c)));
	int lightness = gamut_lightness(gamut, mix);
	int regained = gamut_part(wanted - lightness, gamut_part(pale, PERCENT(70)));
	struct tinyepd_mix light = {};

	/* More of the light inks that it has: white alone would turn orange to pink. */
	for (int ink = 1; ink < gamut->inks->count; ink++)
		light.share[ink] = gamut_is_light(gamut, ink) ? FULL * mix->share[ink] : 0;
	light.share[gamut->inks->paper] += FULL;
	gamut_limit(&light, gamut_covered(&light), FULL);
	gamut_blend(mix, &light, gamut_scale(FULL, regained, FULL - lightness));
}

/* Where red, green and blue can make a shade by themselves, it needs no light dots. */
static void gamut_shade(const struct tinyepd_gamut *gamut, struct tinyepd_mix *mix)
{
	int red = tinyepd_ink_for(gamut->inks, TINYEPD_RED);
	int green = tinyepd_ink_for(gamut->inks, TINYEPD_GREEN);
	int blue = tinyepd_ink_for(gamut->inks, TINYEPD_BLUE);
	struct tinyepd_rgb r = gamut->look[red], g = gamut->look[green], b = gamut->look[blue];
	struct tinyepd_rgb c = gamut_seen(gamut, mix);
	int whole = gamut_volume(r, g, b);
	struct tinyepd_mix dark = {};

	if (whole <= 0 || gamut_is_light(gamut, green))
		return;
	dark.share[red] = gamut_scale(FULL, max(gamut_volume(c, g, b), 0), whole);
	dark.share[green] = gamut_scale(FULL, max(gamut_volume(r, c, b), 0), whole);
	dark.share[blue] = gamut_scale(FULL, max(gamut_volume(r, g, c), 0), whole);
	gamut_limit(&dark, gamut_lightness(gamut, &dark), gamut_luminance(c));
	gamut_blend(mix, &dark, 2 * (FULL - gamut_covered(&dark)));
}

/* What is left of @share if none is below @least, and all of it from three times that. */
static int gamut_fade(int share, int least)
{
	return clamp((share - least) * 3 / 2, 0, share);
}

/*
 * A few dots of one ink on a field of another look like dirt, not like a tint. The less
 * @white there is in the colour, the more of the light ones go.
 */
static void gamut_despeckle(const struct tinyepd_gamut *gamut, struct tinyepd_mix *mix, int white)
{
	int least = max(PERCENT(9) - 2 * white, PERCENT(3));
	int light = 0, field = 0, kept, darks;
	struct tinyepd_mix dark = {};

	for (int ink = 1; ink < gamut->inks->count; ink++) {
		if (gamut_is_light(gamut, ink))
			light += mix->share[ink];
		else
			field = max(field, mix->share[ink]);
	}
	kept = gamut_fade(light, max(gamut_part(gamut_part(field, field), least), PERCENT(1)));
	darks = gamut_covered(mix) - light;

	for (int ink = 1; ink < gamut->inks->count; ink++) {
		if (!gamut_is_light(gamut, ink))
			dark.share[ink] = gamut_fade(mix->share[ink], field / 16);
	}
	/* The dark inks that are left take the place of those that went, and of the light. */
	darks = gamut_scale(darks, FULL - kept, FULL - light);
	for (int ink = 1; ink < gamut->inks->count; ink++) {
		if (gamut_is_light(gamut, ink))
			mix->share[ink] = gamut_scale(mix->share[ink], kept, light);
		else
			mix->share[ink] = gamut_scale(dark.share[ink], darks, gamut_covered(&dark));
	}
}

/* Keeps the hue: it stops where a channel runs out, and darkens where one overflows. */
static struct tinyepd_rgb gamut_saturate(struct tinyepd_rgb c, int saturation)
{
	int grey = gamut_luminance(c), gain = PERCENT(saturation);

	if (gain > FULL)
		gain = min(gain, gamut_scale(FULL, grey, grey - tinyepd_least(c)));
	c = gamut_towards(gamut_grey(grey), c, gain);
	return gamut_between(c, gamut_grey(0), gamut_grey(max(tinyepd_most(c), FULL)));
}

/* Returns shares that add up to TINYEPD_FULL. A grey gets only black and white. */
struct tinyepd_mix tinyepd_gamut_mix(const struct tinyepd_gamut *gamut, struct tinyepd_rgb colour)
{
	struct tinyepd_rgb c = gamut_saturate(colour, gamut->saturation), black, wanted;
	int chroma = tinyepd_chroma(c);
	struct tinyepd_mix mix = gamut_plain(gamut, c), exact;

	/* Black's own tint is made up for only in colours that are strong enough to hide it. */
	black = gamut_towards(gamut_grey(gamut_luminance(gamut->black)), gamut->black,
			      min(25 * chroma, FULL));
	/* Shades too pure for the inks start from black, or they would be lost in it. */
	black = gamut_towards(gamut_grey(0), black, min(80 * tinyepd_least(c), FULL));
	wanted = gamut_between(c, black, gamut_grey(FULL));
	exact = gamut_true(gamut, wanted);

	gamut_blend(&mix, &exact, gamut_reach(&mix, &exact));
	gamut_limit(&mix, gamut_covered(&mix), FULL);
	gamut_lift(gamut, &mix, c, gamut_luminance(wanted));
	if (chroma)
		gamut_shade(gamut, &mix);
	gamut_despeckle(gamut, &mix, tinyepd_least(c));

	gamut_limit(&mix, gamut_covered(&mix), FULL);
	mix.share[0] = FULL - gamut_covered(&mix);
	return mix;
}

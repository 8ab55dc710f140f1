// SPDX-License-Identifier: GPL-2.0
/* Chooses a waveform, from the user's wishes, what the glass has, and the temperature. */
#include <linux/math.h>

#include "panel/internal.h"

/* Ink slows as it cools. Our partial pulse keeps up down to the second of these. */
#define COOL_CELSIUS	20
#define COOL_PERCENT	150
#define COLD_CELSIUS	10
#define COLD_PERCENT	300
#define ASSUMED_CELSIUS	22

/*
 * The shortest known waveforms in an OTP take 358 and 924 ms. A full refresh's
 * BUSY may also hold up to 270 ms of turning high voltage off.
 */
#define LEAST_PARTIAL_MS	100
#define LEAST_FULL_MS		450
/* Not for ever: the OTP may only lack this temperature, or the supply have blinked. */
#define MISSING_MS		(60 * 60 * MSEC_PER_SEC)

const char * const tinyepd_source_names[] = {
	[TINYEPD_FROM_OTP] = "otp",
	[TINYEPD_FROM_FAST_OTP] = "fast",
	[TINYEPD_FROM_GREY_OTP] = "otp",
	[TINYEPD_FROM_DRIVER] = "builtin",
	[TINYEPD_FROM_FILE] = "file",
};

/* Light and dark are the other way round in the OTP's greys and in makers' uploads. */
static const u8 otp_shade_rows[TINYEPD_SHADES] = {
	TINYEPD_ROW_BB, TINYEPD_ROW_WB, TINYEPD_ROW_BW, TINYEPD_ROW_WW,
};

static const u8 file_shade_rows[][TINYEPD_SHADES] = {
	{ TINYEPD_ROW_BB, TINYEPD_ROW_BW, TINYEPD_ROW_WB, TINYEPD_ROW_WW },
	{ TINYEPD_ROW_WW, TINYEPD_ROW_WB, TINYEPD_ROW_BW, TINYEPD_ROW_BB },
};

bool tinyepd_panel_supports(const struct tinyepd_panel *panel, const struct tinyepd_wishes *wishes)
{
	const struct tinyepd_glass *glass = &panel->link.glass;
	bool builtin = wishes->partial == TINYEPD_PARTIAL_BUILTIN || wishes->partial_ms ||
		       wishes->full == TINYEPD_FULL_BUILTIN || wishes->greys ||
		       wishes->light_ms || wishes->dark_ms;
	/* On colour glass, nothing is tried that no working driver does. */
	bool otp_partial = tinyepd_has_colour(glass->shape.inks) ? glass->otp_partial :
								   glass->chip->otp_partial;

	return (!builtin || panel->target.format) &&
	       (wishes->partial != TINYEPD_PARTIAL_OTP || otp_partial) &&
	       (wishes->full != TINYEPD_FULL_FAST || glass->fast_celsius) &&
	       (!wishes->otp_greys || glass->grey_celsius) &&
	       (!wishes->black_border || !glass->chip->fixed);
}

/* Colour glass has partial refreshes only when they are asked for by name. */
bool tinyepd_panel_has_partial(const struct tinyepd_panel *panel,
			       const struct tinyepd_wishes *wishes)
{
	if (tinyepd_has_colour(panel->link.glass.shape.inks))
		return wishes->partial == TINYEPD_PARTIAL_OTP;
	return wishes->partial != TINYEPD_PARTIAL_OFF;
}

static int recipe_celsius(const struct tinyepd_panel *panel)
{
	int millicelsius = panel->readings.millicelsius;

	return millicelsius == TINYEPD_UNKNOWN ? ASSUMED_CELSIUS :
						 DIV_ROUND_CLOSEST(millicelsius, 1000);
}

static bool recipe_is_missing(const struct tinyepd_panel *panel, enum tinyepd_source source,
			      bool partial)
{
	return ktime_before(ktime_get_boottime(), panel->missing_until[source][partial]);
}

/* Takes the file's waveform for @mode, if there is one for this temperature. */
static void recipe_try_file(const struct tinyepd_panel *panel, enum tinyepd_mode mode,
			    struct tinyepd_recipe *recipe)
{
	const struct tinyepd_wave *wave;

	wave = tinyepd_wavefile_find(panel->file, mode, recipe_celsius(panel));
	if (!wave)
		return;
	recipe->lut = &wave->lut;
	if (mode == TINYEPD_MODE_GREY)
		recipe->shade_rows = file_shade_rows[wave->mode - TINYEPD_MODE_GREY];
}

/* Returns false if no partial waveform will do. */
static bool recipe_choose_partial(const struct tinyepd_panel *panel,
				  const struct tinyepd_wishes *wishes,
				  struct tinyepd_recipe *recipe)
{
	bool automatic = wishes->partial == TINYEPD_PARTIAL_AUTO && !wishes->partial_ms;
	bool otp = wishes->partial == TINYEPD_PARTIAL_OTP ||
		   (automatic && panel->link.glass.otp_partial);

	/* Any waveform but ours may drive the pixels that stay, and so wipe their greys out. */
	if (wishes->greys) {
		recipe->pulse.top_up = false;
		otp = false;
	} else if (automatic) {
		recipe_try_file(panel, TINYEPD_MODE_PARTIAL, recipe);
	}

	if (recipe->lut)
		recipe->source = TINYEPD_FROM_FILE;
	else if (otp && !recipe_is_missing(panel, TINYEPD_FROM_OTP, true))
		recipe->source = TINYEPD_FROM_OTP;
	else if (panel->target.format && recipe_celsius(panel) >= COLD_CELSIUS)
		recipe->source = TINYEPD_FROM_DRIVER;
	else
		return false;
	return true;
}

static void recipe_choose_full(const struct tinyepd_panel *panel,
			       const struct tinyepd_wishes *wishes, bool shun_otp,
			       struct tinyepd_recipe *recipe)
{
	bool cold = recipe_celsius(panel) < COLD_CELSIUS;

	if (wishes->full == TINYEPD_FULL_AUTO)
		recipe_try_file(panel, TINYEPD_MODE_FULL, recipe);
	/* Only the OTP knows the cold, so it is worth a try on glass that likely has one. */
	if (cold && !panel->link.glass.otp_unused &&
	    !recipe_is_missing(panel, TINYEPD_FROM_OTP, false))
		shun_otp = false;

	if (recipe->lut)
		recipe->source = TINYEPD_FROM_FILE;
	else if (shun_otp)
		recipe->source = TINYEPD_FROM_DRIVER;
	else if (wishes->full == TINYEPD_FULL_FAST && !cold &&
		 !recipe_is_missing(panel, TINYEPD_FROM_FAST_OTP, false))
		recipe->source = TINYEPD_FROM_FAST_OTP;
	else
		recipe->source = TINYEPD_FROM_OTP;
}

static void recipe_choose_greys(const struct tinyepd_panel *panel,
				const struct tinyepd_wishes *wishes, struct tinyepd_recipe *recipe)
{
	if (wishes->otp_greys && !recipe_is_missing(panel, TINYEPD_FROM_GREY_OTP, false)) {
		recipe->source = TINYEPD_FROM_GREY_OTP;
		recipe->shade_rows = otp_shade_rows;
		return;
	}
	recipe->shade_rows = tinyepd_builtin_shade_rows;
	recipe_try_file(panel, TINYEPD_MODE_GREY, recipe);
	recipe->source = recipe->lut ? TINYEPD_FROM_FILE : TINYEPD_FROM_DRIVER;
}

static struct tinyepd_pulse recipe_pulse(const struct tinyepd_glass *glass,
					 const struct tinyepd_wishes *wishes)
{
	struct tinyepd_pulse pulse = glass->pulse;

	/* Ink that needs another pulse is not the ink whose swing is known. */
	if (wishes->partial_ms) {
		pulse.ms = wishes->partial_ms;
		pulse.swing_ms = 0;
	}
	pulse.light_ms = wishes->light_ms ?: pulse.light_ms;
	pulse.dark_ms = wishes->dark_ms ?: pulse.dark_ms;
	return pulse;
}

/* @whole: the mode of a refresh that is not to be @partial, or cannot be. */
struct tinyepd_recipe tinyepd_recipe_choose(const struct tinyepd_panel *panel,
					    const struct tinyepd_wishes *wishes, bool partial,
					    enum tinyepd_mode whole)
{
	const struct tinyepd_glass *glass = &panel->link.glass;
	bool shun_otp = wishes->full == TINYEPD_FULL_BUILTIN ||
			(wishes->full == TINYEPD_FULL_AUTO && glass->otp_unused) ||
			recipe_is_missing(panel, TINYEPD_FROM_OTP, false);
	struct tinyepd_recipe recipe = {
		.pulse = recipe_pulse(glass, wishes),
		.millicelsius = TINYEPD_UNKNOWN,
		.black_border = wishes->black_border,
	};

	recipe.partial = partial && recipe_choose_partial(panel, wishes, &recipe);
	if (!recipe.partial && whole == TINYEPD_MODE_GREY)
		recipe_choose_greys(panel, wishes, &recipe);
	else if (!recipe.partial)
		recipe_choose_full(panel, wishes, shun_otp, &recipe);
	if (recipe.source == TINYEPD_FROM_DRIVER ||
	    (tinyepd_from_otp(&recipe) && panel->target.format && glass->chip->stands_in))
		recipe.lut = &panel->own_lut;

	if (recipe.source == TINYEPD_FROM_FAST_OTP)
		recipe.millicelsius = 1000 * glass->fast_celsius;
	else if (recipe.source == TINYEPD_FROM_GREY_OTP)
		recipe.millicelsius = 1000 * glass->grey_celsius;
	else if (panel->host_temperature)
		recipe.millicelsius = panel->readings.millicelsius;

	if (glass->levels && recipe.lut) {
		recipe.levels = &glass->levels[recipe.partial];
		recipe.without_otp = !tinyepd_from_otp(&recipe) &&
				     (shun_otp || glass->prefers_levels);
	}
	return recipe;
}

/* Chooses, makes our own waveform to suit, and has the chip load it. */
void tinyepd_recipe_load(struct tinyepd_panel *panel, const struct tinyepd_wishes *wishes,
			 bool partial, enum tinyepd_mode whole)
{
	struct tinyepd_recipe *recipe = &panel->recipe;
	int celsius = recipe_celsius(panel), percent = 100;
	struct tinyepd_lut *own = &panel->own_lut;

	if (celsius < COOL_CELSIUS)
		percent = celsius < COLD_CELSIUS ? COLD_PERCENT : COOL_PERCENT;
	*recipe = tinyepd_recipe_choose(panel, wishes, partial, whole);
	if (recipe->lut == own && recipe->partial)
		tinyepd_builtin_partial(own, &panel->target, &recipe->pulse, percent);
	else if (recipe->lut == own && recipe->shade_rows)
		tinyepd_builtin_greys(own, &panel->target, &recipe->pulse, percent);
	else if (recipe->lut == own)
		tinyepd_builtin_full(own, &panel->target, &recipe->pulse, percent);

	tinyepd_dbg(panel->dev, "waveform: %s %s at %d C; ours has %u ms at %d%%, voltages %s\n",
		    tinyepd_kind_name(recipe->partial, recipe->shade_rows),
		    tinyepd_source_names[recipe->source], celsius, recipe->pulse.ms, percent,
		    recipe->without_otp ? "ours" : "the OTP's");
	tinyepd_chip_of(panel)->family->load(&panel->link, recipe);
}

/*
 * A chip does not say when its OTP lacks a waveform: it just finishes early.
 * If so, later choices avoid that waveform.
 */
bool tinyepd_recipe_drew_nothing(struct tinyepd_panel *panel, unsigned int busy_ms)
{
	const struct tinyepd_recipe *recipe = &panel->recipe;
	const char *kind = tinyepd_kind_name(recipe->partial, recipe->shade_rows);
	ktime_t *until;

	if (!tinyepd_from_otp(recipe) ||
	    busy_ms >= (recipe->partial ? LEAST_PARTIAL_MS : LEAST_FULL_MS))
		return false;

	if (recipe->source == TINYEPD_FROM_FAST_OTP) {
		kind = "fast";
	} else if (!recipe->partial && !panel->target.format) {
		tinyepd_bus_fail(&panel->link.bus, -ENODATA,
				 "the OTP has no full waveform (BUSY for %u ms), and we have none for colour",
				 busy_ms);
		return false;
	}

	until = &panel->missing_until[recipe->source][recipe->partial];
	if (!*until)
		dev_warn(panel->dev, "the OTP has no %s waveform (BUSY for %u ms); drawing without it\n",
			 kind, busy_ms);
	*until = ktime_add_ms(ktime_get_boottime(), MISSING_MS);
	return true;
}

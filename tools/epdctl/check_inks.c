// SPDX-License-Identifier: GPL-2.0
/* epdctl check: the inks beyond black and white, be they greys or colours. */
#include "checkup.h"

/* The driver rounds a grey's length to frames of about this. */
#define FRAME_MS	20

struct grey {
	const char *control;
	const char *dark_enough, *light_enough;
};

static const struct grey light = {
	"light_grey_ms",
	"Is grey 3 dark enough to stand well apart from the white of 4?",
	"Is grey 3 light enough, nearer to white than to black?",
};

static const struct grey dark = {
	"dark_grey_ms",
	"Is grey 2 dark enough, nearer to black than to white?",
	"Is grey 2 light enough to stand well apart from the black of 1?",
};

bool shades_appear(void)
{
	card_shades(checkup.card);
	show_full();
	note_refresh();
	return last_refresh_was("^grey") &&
	       ask("shades", "Do bands 1 to 4 go from black to white, in four about even steps?");
}

/* Steps by a third or so, and never back to a length that was found wanting. */
static long choose_length(const struct grey *grey, long least)
{
	long own = read_number(checkup.panel, grey->control), most = LONGEST_PULSE_MS;
	long ms = MAX(own, least);

	for (long shown = own;; ms = CLAMP(ms - ms % FRAME_MS, least, most)) {
		if (ms != shown) {
			printf("Trying %s=%ld.\n", grey->control, ms);
			set_number(grey->control, ms);
			wait_for_glass();
			note_refresh();
			shown = ms;
		}
		if (!ask("dark-enough", grey->dark_enough)) {
			least = ms + FRAME_MS;
			ms = ms * 3 / 2;
		} else if (!ask("light-enough", grey->light_enough)) {
			most = ms - FRAME_MS;
			ms = ms * 3 / 4;
		} else {
			return shown;
		}
		if (least > most)
			return shown;
	}
}

/* Returns its length. */
static long tune(const struct grey *grey, long least)
{
	long own = read_number(checkup.panel, grey->control), ms = choose_length(grey, least);
	g_autofree char *text = g_strdup_printf("%ld", ms);

	if (ms != own)
		overlay_set(&checkup.overlay, grey->control, text, NULL);
	return ms;
}

void check_greys(void)
{
	bool good = shades_appear();

	if (!good && last_refresh_was("^grey builtin")) {
		long light_ms = tune(&light, FRAME_MS);

		tune(&dark, MIN(light_ms + FRAME_MS, LONGEST_PULSE_MS));
		good = ask("shades", "Can you now tell all four bands apart?");
	}
	if (good)
		overlay_set(&checkup.overlay, "greys", NULL, NULL);
	else
		fault("the glass does not show four shades\n"
		      "    FIX: leave greys off, or give its maker's grey table with waveform=");
}

/* It is not a control, so it is advised untried. */
static void advise_inversion(void)
{
	bool inverted = has_property("tinyepd,invert-ink");

	printf("That calls for invert_ink%s, which takes a reboot to try.\n", inverted ? "=0" : "");
	overlay_set(&checkup.overlay, "invert_ink", inverted ? "0" : NULL, "0");
}

/* One card, as each takes up to 40 s. Returns whether more can be asked about it. */
bool check_colours(void)
{
	g_autofree char *question = NULL;
	int number = show_number();
	bool strong;

	/* Colour covers black and white, so with the wrong polarity little else is seen. */
	question = g_strdup_printf("Is the background free of %s?", checkup.inks[2]);
	if (!checkup.inks[3] && !ask("background", question)) {
		advise_inversion();
		return false;
	}
	if (!number_appears(number, &strong))
		give_up("the chip answers, but brings no picture\n"
			"    FIX: check the flex cable, the 3.3 V supply and any resistor switch on the\n"
			"    board, and that the panel's name is right");
	if (!strong)
		fault("the picture is faint\n"
		      "    FIX: check the 3.3 V supply and any resistor switch; colour needs warmth too");
	if (!ask("inks", "Has each patch the colour that is named beside it?"))
		fault("the inks are not those of the panel's name\n    FIX: %s", checkup.inks[3] ?
		      "check the name; the 7.3\" comes with six colours and with seven" :
		      "check the name, or give ink=red or ink=yellow");
	return true;
}

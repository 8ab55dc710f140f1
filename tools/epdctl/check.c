// SPDX-License-Identifier: GPL-2.0
/*
 * epdctl check: the driver cannot see the glass, so this asks its owner, and tries
 * a remedy for each "no". A "yes" always means that all is well.
 */
#include "checkup.h"
#include "known.h"

#define OFFSET_STEP	8

/* A number from the device tree. */
static int property(const char *name, int unset)
{
	g_autofree char *path = g_build_filename(checkup.panel, name, NULL);
	g_autofree guint32 *cell = NULL;
	gsize len;

	if (!g_file_get_contents(path, (char **)&cell, &len, NULL) || len < sizeof(*cell))
		return unset;
	return GUINT32_FROM_BE(*cell);
}

/* The side of the picture that lies on the controller's first sources. */
static enum side first_side(void)
{
	enum side side = property("of_node/rotation", 0) / 90;

	if (read_number(checkup.panel, "mirror") && (side == LEFT || side == RIGHT))
		side = side == LEFT ? RIGHT : LEFT;
	return side;
}

struct full_waveform {
	const char *name;
	/* The built-in one is slower with a long partial pulse. 0 leaves that as it is. */
	long pulse_ms;
};

static bool use_full(const struct full_waveform *full)
{
	return set("full", full->name) &&
	       (!full->pulse_ms || set_number("partial_ms", full->pulse_ms));
}

static void check_full(void)
{
	static const struct full_waveform others[] = {
		{ "otp" }, { "builtin" }, { "builtin", 750 }, { "builtin", LONGEST_PULSE_MS },
	};
	g_autofree char *own_name = read_text(checkup.panel, "full");
	const struct full_waveform own = { own_name }, *best = NULL;
	long own_pulse = read_number(checkup.panel, "partial_ms");
	g_autofree char *tried = NULL;
	bool strong;

	if (number_appears(show_number(), &strong))
		best = &own;
	tried = read_text(checkup.panel, "last_refresh") ?: g_strdup("");
	for (size_t i = 0; i < G_N_ELEMENTS(others) && !strong; i++) {
		const struct full_waveform *full = &others[i];
		long pulse = read_number(checkup.panel, "pulse_ms");
		bool is_new = full->pulse_ms ? full->pulse_ms > pulse : !strstr(tried, full->name);

		if (!is_new || !use_full(full))
			continue;
		printf("Trying full=%s%s.\n", full->name, full->pulse_ms ? ", more slowly" : "");
		if (number_appears(show_number(), &strong) && (strong || !best))
			best = full;
	}
	if (!best)
		give_up("the chip answers, but no waveform brings a picture\n"
			"    FIX: check the flex cable, the 3.3 V supply and any resistor switch on the\n"
			"    board, and that the panel's name is right");
	if (strong)
		return;
	set_number("partial_ms", own_pulse);
	use_full(best);
	fault("full refreshes are faint with every waveform\n"
	      "    FIX: check the 3.3 V supply and any resistor switch; try vcom= or waveform=");
	show_full();
	note_refresh();
}

/* Returns whether the picture needs mirroring. */
static bool check_mirror(void)
{
	const char *question = "Held upright, does PAPER read normally, not as in a mirror?";
	bool mirror = read_number(checkup.panel, "mirror");

	if (ask("unmirrored", question))
		return mirror;
	/* Not worth another refresh in colour, and a third to put it back. */
	if (checkup.inks[2]) {
		printf("That calls for mirror=%d.\n", !mirror);
		return !mirror;
	}
	printf("Trying mirror=%d.\n", !mirror);
	set_number("mirror", !mirror);
	wait_for_glass();
	note_refresh();
	if (ask("unmirrored", question)) {
		printf("If it is upside down where it stands, change rotate= by 180 later.\n");
		return !mirror;
	}
	fault("the word is wrong both ways\n    FIX: check the panel's name");
	set_number("mirror", mirror);
	return mirror;
}

/* The offset that moves the picture one step from or to the first source; negative for none. */
static int shifted_offset(int step)
{
	g_autofree char *name = read_text(checkup.panel, "controller");
	const drmModeModeInfo *mode = &checkup.screen.mode;
	int width = first_side() % 2 ? mode->vdisplay : mode->hdisplay;
	const struct chip *chip = chips;
	int offset;

	while (chip->name && g_strcmp0(chip->name, name))
		chip++;
	offset = property("of_node/tinyepd,source-offset", step < 0 ? chip->other_first_source : 0);
	offset += step;
	return !chip->fixed && offset + width <= chip->sources ? offset : -1;
}

/* The offset is not a control, so it is advised untried. */
static void check_edges(void)
{
	g_autofree char *text = NULL;
	int offset = -1;

	if (ask("frame", "Is the frame there on all four sides, with no strip outside it?"))
		return;
	card_tiles(checkup.card, first_side(), true);
	show_full();
	note_refresh();
	if (!ask("frame-at-A", "Is the frame there at the edge next to tile A?"))
		offset = shifted_offset(OFFSET_STEP);
	else if (!ask("frame-at-B", "And at the edge next to tile B?"))
		offset = shifted_offset(-OFFSET_STEP);
	if (offset < 0) {
		fault("the picture does not fit the glass, and no offset would help\n"
		      "    FIX: check the panel's name, or its width and height");
		return;
	}
	text = g_strdup_printf("%d", offset);
	printf("That calls for offset=%s, which takes a reboot to try.\n", text);
	overlay_set(&checkup.overlay, "offset", text, NULL);
}

/* The line gets the controls as they were last seen to work, be they ours or the owner's. */
static void advise(bool mirror)
{
	g_autofree char *full = read_text(checkup.panel, "full");
	g_autofree char *pulse = read_text(checkup.panel, "partial_ms");
	g_autofree char *count = g_strdup_printf("%ld", checkup.clean_after);
	bool otp_greys = read_number(checkup.panel, "otp_greys");
	struct overlay *overlay = &checkup.overlay;

	overlay_set(overlay, "mirror", mirror ? NULL : "0", "0");
	/* The pair that the manual names for the OTP's two waveforms. */
	if (!strcmp(checkup.partial, "otp"))
		overlay_set(overlay, "partial", checkup.partial, "auto");
	overlay_set(overlay, "full", full, "auto");
	overlay_set(overlay, "partial", checkup.partial, "auto");
	overlay_set(overlay, "partial_ms", pulse, "0");
	overlay_set(overlay, "otp_greys", otp_greys ? NULL : "0", "0");
	overlay_set(overlay, "clean_after", count, G_STRINGIFY(USUAL_CLEAN_AFTER));

	printf("\nThe controls are back as they were. ");
	if (overlay->found || overlay->changed)
		overlay_print(overlay);
	else
		printf("The overlay line needs nothing added.\n");
}

int command_check(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, { "greys", 0, NULL, 'g' }, {} };
	/* Greys go back first, as while they are on, each of their settings costs a refresh. */
	static const char * const borrowed[] = {
		"greys", "otp_greys", "light_grey_ms", "dark_grey_ms", "full", "partial",
		"partial_ms", "clean_after", "mirror", "invert", NULL
	};
	bool greys = false, colour, mirror;

	while (next_option(argc, argv, DEVICE_LETTERS, options) != -1)
		greys = true;
	no_more_arguments(argc, argv);
	checkup_begin(borrowed);
	colour = checkup.inks[2];
	mirror = read_number(checkup.panel, "mirror");
	if (greys && colour)
		errx(EXIT_FAILURE, "colour glass has no greys; leave --greys out");

	printf("Watch the panel on %s. This takes about a minute.\n\n",
	       strrchr(checkup.panel, '/') + 1);
	/* No cleaning may wipe out what a question is about. */
	set("clean_after", "0");
	set("invert", "0");
	doubt_batch();
	if (greys)
		set("greys", "1");

	if (!colour)
		check_full();
	if (!colour || check_colours()) {
		mirror = check_mirror();
		check_edges();
	}
	if (!colour) {
		check_batch();
		check_partials();
	}
	if (read_number(checkup.panel, "greys"))
		check_greys();

	advise(mirror);
	return checkup_end();
}

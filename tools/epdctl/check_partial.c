// SPDX-License-Identifier: GPL-2.0
/* epdctl check: whether partial refreshes are black enough, and leave no ghosts. */
#include "checkup.h"

/* Draws and erases B by @changes partial refreshes. False if the driver made them full ones. */
bool blink(long changes, bool ends_with_b)
{
	enum side side = card_long_end(checkup.card);
	bool with_b = ends_with_b ^ (changes % 2);

	if (!strcmp(checkup.partial, "off"))
		return false;
	card_tiles(checkup.card, side, with_b);
	show_full();
	set("partial", checkup.partial);
	while (changes--) {
		with_b = !with_b;
		card_tiles(checkup.card, side, with_b);
		screen_show(&checkup.screen, checkup.card);
		wait_for_glass();
		if (!last_refresh_was("^partial"))
			break;
	}
	note_refresh();
	return last_refresh_was("^partial");
}

/* The built-in waveform in place of another, and then a pulse that is longer by half. */
static bool strengthen_partial(void)
{
	long pulse = read_number(checkup.panel, "pulse_ms");

	if (!last_refresh_was("builtin")) {
		if (!set("partial", "builtin"))
			return false;
		choose_partial("builtin");
		printf("Trying partial=builtin.\n");
		return true;
	}
	if (pulse >= LONGEST_PULSE_MS)
		return false;
	pulse = MIN(pulse * 3 / 2 / 10 * 10 + 10, LONGEST_PULSE_MS);
	printf("Trying partial_ms=%ld.\n", pulse);
	return set_number("partial_ms", pulse);
}

static void forgo_partials(const char *why)
{
	printf("%s, so partial=off is best: every change will flash.\n", why);
	choose_partial("off");
}

/* Returns whether partial refreshes are in use. */
static bool check_partial(void)
{
	long own_pulse = read_number(checkup.panel, "partial_ms");

	while (blink(1, true)) {
		if (ask("strong", "Tile B came without a flash. Is it as black as A?"))
			return true;
		if (!strengthen_partial()) {
			set_number("partial_ms", own_pulse);
			forgo_partials("Nothing makes it black");
			return false;
		}
	}
	printf("The driver makes no partial refreshes here, so there are none to check.\n");
	return false;
}

static void check_ghosts(void)
{
	long own = checkup.clean_after, changes = MIN(own ?: USUAL_CLEAN_AFTER, USUAL_CLEAN_AFTER);

	printf("Now B will blink.\n");
	while (blink(changes, false)) {
		note_changes(changes);
		if (ask("clean", "Is the place where B was clean white, with no ghost of it?"))
			return;
		changes /= 2;
		if (changes < 2) {
			checkup.clean_after = own;
			forgo_partials("Ghosts come at once");
			return;
		}
		checkup.clean_after = changes;
		printf("Trying clean_after=%ld.\n", checkup.clean_after);
	}
}

void check_partials(void)
{
	if (check_partial())
		check_ghosts();
}

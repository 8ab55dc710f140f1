/* SPDX-License-Identifier: GPL-2.0 */
/* The chips and boards that epdctl knows. Each table ends with an empty entry. */
#ifndef EPDCTL_KNOWN_H
#define EPDCTL_KNOWN_H

#include <stdbool.h>

#define NO_PIN		0

enum pin { BUSY, RESET, DC, PWR, PINS };

struct chip {
	const char *name;
	int sources;
	/* It takes no other size or offset than its glass's own. */
	bool fixed;
	/* Where glass with no offset may start, if not at source 0. */
	int other_first_source;
};

struct wiring {
	int pins[PINS];
	/* These are the overlay's own pins. */
	bool plain;
	/* One of the boards may only ever pull BUSY low. */
	bool busy_pull_up;
	/* The boards that have them, by the level of BUSY at work, as lines for the user. */
	const char *busy_high_names, *busy_low_names;
};

extern const struct chip chips[];
/* One comes before any that has an output on its BUSY, which must not be driven against it. */
extern const struct wiring wirings[];

#endif

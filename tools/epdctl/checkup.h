/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of epdctl check share: the panel in hand, its owner, and the report. */
#ifndef EPDCTL_CHECKUP_H
#define EPDCTL_CHECKUP_H

#include "card.h"
#include "overlay.h"
#include "panel.h"
#include "screen.h"

/* Of partial_ms and of the greys' lengths. */
#define LONGEST_PULSE_MS	1000
/* The driver's own clean_after, and the most changes that are worth the wait. */
#define USUAL_CLEAN_AFTER	10

extern struct checkup {
	struct screen screen;
	const char *panel;
	struct overlay overlay;
	GdkPixbuf *card;
	/* Their names, with black and white first. */
	GStrv inks;
	/* The two controls that are held at other values while a card is drawn. */
	char *partial;
	long clean_after;
} checkup;

/* checkup.c */
void checkup_begin(const char * const *borrowed);
int checkup_end(void);
G_GNUC_PRINTF(1, 2) void fault(const char *fmt, ...);
G_GNUC_NORETURN void give_up(const char *why);
bool ask(const char *topic, const char *question);
bool set(const char *name, const char *value);
bool set_number(const char *name, long value);
bool control_is(const char *name, const char *value);
bool has_property(const char *name);
void choose_partial(const char *value);
void wait_for_glass(void);
bool last_refresh_was(const char *pattern);
long last_busy_ms(void);
void note_refresh(void);
void note_changes(long changes);
void show_full(void);
int show_number(void);
bool number_appears(int number, bool *strong);

/* check_partial.c */
bool blink(long changes, bool ends_with_b);
void check_partials(void);

/* check_inks.c */
bool shades_appear(void);
void check_greys(void);
bool check_colours(void);

/* check_batch.c */
void doubt_batch(void);
void check_batch(void);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Draws the test cards of epdctl check, each in a frame on the picture's outermost pixels. */
#ifndef EPDCTL_CARD_H
#define EPDCTL_CARD_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>

/* In the order of the rotations that turn each to the glass's first column. */
enum side { LEFT, TOP, RIGHT, BOTTOM };

/* LEFT or TOP, whichever is at an end of the card's length. */
enum side card_long_end(GdkPixbuf *card);
/* The word PAPER over a number of two digits, and unless @inks is NULL a patch for each name. */
void card_number(GdkPixbuf *card, int number, char **inks);
/* Four bands from black to white, numbered from 1. */
void card_shades(GdkPixbuf *card);
/* A black tile lettered A at one side, and one lettered B, or nothing, at the opposite. */
void card_tiles(GdkPixbuf *card, enum side side_of_a, bool with_b);

#endif

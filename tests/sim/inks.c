// SPDX-License-Identifier: GPL-2.0
/* Inks by name, and the glass as a picture of them. */
#include "sim.h"

#define SEPARATORS	", \t\r\n"

const char * const sim_ink_names[] = {
	"", "black", "dark-grey", "light-grey", "white", "yellow", "red", "blue", "green", "orange"
};

/* Returns NULL, or what is wrong. */
const char *sim_inks_parse(const char *names, int *inks)
{
	int found = 0;

	while (*(names += strspn(names, SEPARATORS))) {
		size_t len = strcspn(names, SEPARATORS);
		int ink = SIM_BLACK;

		while (strncmp(names, sim_ink_names[ink], len) || sim_ink_names[ink][len]) {
			if (++ink == SIM_INKS)
				return "unknown ink";
		}
		found |= BIT(ink);
		names += len;
	}
	if ((found & SIM_MONO) != SIM_MONO)
		return "black and white must be among them";
	*inks = found;
	return NULL;
}

/* Those of the switch, with the ones that the chip implies or that a waveform has shown. */
int sim_inks(const struct sim *s)
{
	int inks = s->cfg.inks | (s->glass.has_shown_greys ? SIM_GREYS : 0);

	for (int code = 0; code < SIM_CODES; code++)
		inks |= BIT(s->chip->ink[code]);
	return inks & ~BIT(SIM_NO_INK);
}

/* The colour of three-colour glass, or none. */
enum sim_ink sim_third_ink(const struct sim *s)
{
	if (s->chip->code_bits)
		return SIM_NO_INK;
	if (s->cfg.inks & BIT(SIM_RED))
		return SIM_RED;
	return s->cfg.inks & BIT(SIM_YELLOW) ? SIM_YELLOW : SIM_NO_INK;
}

/* A cell with no ink of its waveform's is the nearest of the shades that the glass has. */
static enum sim_ink ink_of(const struct sim_cell *cell, bool greys)
{
	if (cell->ink)
		return cell->ink;
	if (cell->position > SIM_SWING / 2)
		return greys && cell->position < SIM_SWING * 5 / 6 ? SIM_DARK_GREY : SIM_BLACK;
	return greys && cell->position > SIM_SWING / 6 ? SIM_LIGHT_GREY : SIM_WHITE;
}

static bool has_greys(const struct sim *s)
{
	return (s->cfg.inks & SIM_GREYS) || s->glass.has_shown_greys;
}

enum sim_ink sim_glass_ink(const struct sim *s, int cell)
{
	return ink_of(&s->glass.cells[cell], has_greys(s));
}

/* A binary PBM of what is on the dark side. */
void sim_report_pbm(const struct sim *s, struct sim_text *out)
{
	int width = s->cfg.width, height = s->cfg.height, pitch = (width + 7) / 8;
	u8 *bits;

	sim_print(out, "P4\n%d %d\n", width, height);
	bits = sim_append(out, pitch * height);
	for (int y = 0; bits && y < height; y++) {
		for (int x = 0; x < width; x++) {
			if (sim_glass_black(s, y * width + x))
				bits[y * pitch + x / 8] |= 0x80 >> x % 8;
		}
	}
}

/* A binary PGM of each pixel's ink, with 0 for black. */
void sim_report_inks(const struct sim *s, struct sim_text *out)
{
	const struct sim_cell *cells = s->glass.cells;
	int pixels = sim_pixels(s);
	bool greys = has_greys(s);
	u8 *inks;

	sim_print(out, "P5\n%d %d\n255\n", s->cfg.width, s->cfg.height);
	inks = sim_append(out, pixels);
	for (int i = 0; inks && i < pixels; i++)
		inks[i] = ink_of(&cells[i], greys) - SIM_BLACK;
}

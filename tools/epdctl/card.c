// SPDX-License-Identifier: GPL-2.0
/* The test cards of epdctl check. */
#include <stdio.h>
#include <string.h>

#include "card.h"

#define BLACK		0x000000
#define WHITE		0xffffff
#define GREY_STEP	0x555555
#define SHADES		4
#define FRAME		3
/* Leaves all but the frame on glass that shifts the picture by 8 pixels. */
#define MARGIN		11
#define GLYPH_HEIGHT	7
/* With the space that follows a glyph. */
#define GLYPH_WIDTH	6
#define GLYPHS_IN_ROW	15
#define LONGEST_INK	6

static const char glyphs[] = "0123456789ABEPRCDGHIKLNOTUWY";
static const char * const font[] = {
	".###. ..#.. .###. ####. #..#. ##### .###. ##### .###. .###. .###. ####. ##### ####. ####. ",
	"#...# .##.. #...# ....# #..#. #.... #.... ....# #...# #...# #...# #...# #.... #...# #...# ",
	"#...# #.#.. ....# ....# #..#. #.... #.... ....# #...# #...# #...# #...# #.... #...# #...# ",
	"#...# ..#.. ...#. .###. ##### ####. ####. ...#. .###. .#### ##### ####. ####. ####. ####. ",
	"#...# ..#.. ..#.. ....# ...#. ....# #...# ..#.. #...# ....# #...# #...# #.... #.... #.#.. ",
	"#...# ..#.. .#... ....# ...#. ....# #...# ..#.. #...# ....# #...# #...# #.... #.... #..#. ",
	".###. ##### ##### ####. ...#. ####. .###. ..#.. .###. .###. #...# ####. ##### #.... #...# ",

	".###. ####. .###. #...# .###. #...# #.... #...# .###. ##### #...# #...# #...# ",
	"#...# #...# #...# #...# ..#.. #..#. #.... ##..# #...# ..#.. #...# #...# #...# ",
	"#.... #...# #.... #...# ..#.. #.#.. #.... ##..# #...# ..#.. #...# #...# .#.#. ",
	"#.... #...# #.### ##### ..#.. ##... #.... #.#.# #...# ..#.. #...# #.#.# ..#.. ",
	"#.... #...# #...# #...# ..#.. #.#.. #.... #..## #...# ..#.. #...# #.#.# ..#.. ",
	"#...# #...# #...# #...# ..#.. #..#. #.... #..## #...# ..#.. #...# ##.## ..#.. ",
	".###. ####. .###. #...# .###. #...# ##### #...# .###. ..#.. .###. #...# ..#.. ",
};

struct box {
	int x, y, width, height;
};

static void fill(GdkPixbuf *card, struct box box, guint32 rgb)
{
	const guint8 pixel[] = { rgb >> 16, rgb >> 8, rgb };
	int left = MAX(box.x, 0), right = MIN(box.x + box.width, gdk_pixbuf_get_width(card));
	int top = MAX(box.y, 0), bottom = MIN(box.y + box.height, gdk_pixbuf_get_height(card));

	for (int y = top; y < bottom; y++) {
		guint8 *row = gdk_pixbuf_get_pixels(card) + y * gdk_pixbuf_get_rowstride(card);

		for (int x = left; x < right; x++)
			memcpy(row + sizeof(pixel) * x, pixel, sizeof(pixel));
	}
}

static struct box inset(struct box box, int by)
{
	return (struct box) { box.x + by, box.y + by, box.width - 2 * by, box.height - 2 * by };
}

static struct box centre(struct box box, int width, int height)
{
	return (struct box) {
		box.x + (box.width - width) / 2, box.y + (box.height - height) / 2, width, height
	};
}

static struct box half(struct box whole, enum side side)
{
	struct box box = whole;

	if (side == LEFT || side == RIGHT)
		box.width /= 2;
	else
		box.height /= 2;
	box.x += side == RIGHT ? box.width : 0;
	box.y += side == BOTTOM ? box.height : 0;
	return box;
}

/* One of @count strips, which start from LEFT or TOP. */
static struct box strip(struct box box, enum side from, int index, int count)
{
	int *start = from == LEFT ? &box.x : &box.y;
	int *size = from == LEFT ? &box.width : &box.height;

	*size /= count;
	*start += index * *size;
	return box;
}

/* As large as fits. What the font lacks is a space. */
static void write_text(GdkPixbuf *card, struct box box, const char *text, guint32 rgb)
{
	int columns = GLYPH_WIDTH * strlen(text) - 1;
	int dot = MAX(MIN(box.width / columns, box.height / GLYPH_HEIGHT), 1);

	box = centre(box, columns * dot, GLYPH_HEIGHT * dot);
	for (int x = 0; x < columns; x++) {
		const char *letter = strchr(glyphs, g_ascii_toupper(text[x / GLYPH_WIDTH]));
		int glyph = letter ? letter - glyphs : 0;

		for (int y = 0; letter && y < GLYPH_HEIGHT; y++) {
			const char *row = font[glyph / GLYPHS_IN_ROW * GLYPH_HEIGHT + y];
			struct box square = { box.x + x * dot, box.y + y * dot, dot, dot };

			if (row[glyph % GLYPHS_IN_ROW * GLYPH_WIDTH + x % GLYPH_WIDTH] == '#')
				fill(card, square, rgb);
		}
	}
}

/* Returns the room inside. */
static struct box draw_frame(GdkPixbuf *card)
{
	struct box all = { 0, 0, gdk_pixbuf_get_width(card), gdk_pixbuf_get_height(card) };

	fill(card, all, BLACK);
	fill(card, inset(all, FRAME), WHITE);
	return inset(all, MARGIN);
}

enum side card_long_end(GdkPixbuf *card)
{
	return gdk_pixbuf_get_width(card) > gdk_pixbuf_get_height(card) ? LEFT : TOP;
}

/* The driver shows these undithered. */
static guint32 nominal(const char *ink)
{
	static const struct {
		const char *name;
		guint32 rgb;
	} inks[] = {
		{ "white", WHITE }, { "red", 0xff0000 }, { "orange", 0xff8000 },
		{ "yellow", 0xffff00 }, { "green", 0x00ff00 }, { "blue", 0x0000ff },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(inks); i++) {
		if (!strcmp(ink, inks[i].name))
			return inks[i].rgb;
	}
	return BLACK;
}

static void draw_inks(GdkPixbuf *card, struct box room, char **inks)
{
	for (int i = 0; inks[i]; i++) {
		struct box row = inset(strip(room, TOP, i, g_strv_length(inks)), 2);
		struct box patch = strip(row, LEFT, 0, 4);
		g_autofree char *name = g_strdup_printf("%-*s", LONGEST_INK, inks[i]);

		fill(card, patch, BLACK);
		fill(card, inset(patch, 1), nominal(inks[i]));
		row.x += patch.width;
		row.width -= patch.width;
		write_text(card, inset(row, MIN(row.width / 24, row.height / 6)), name, BLACK);
	}
}

void card_number(GdkPixbuf *card, int number, char **inks)
{
	struct box room = draw_frame(card);
	char digits[3];

	if (inks) {
		draw_inks(card, strip(room, card_long_end(card), 1, 2), inks);
		room = strip(room, card_long_end(card), 0, 2);
		room = inset(room, room.width / 24);
	}
	snprintf(digits, sizeof(digits), "%02u", number % 100U);
	write_text(card, inset(half(room, TOP), 3), "PAPER", BLACK);
	write_text(card, inset(half(room, BOTTOM), 3), digits, BLACK);
}

void card_shades(GdkPixbuf *card)
{
	struct box room = draw_frame(card);

	for (int shade = 0; shade < SHADES; shade++) {
		struct box band = strip(room, card_long_end(card), shade, SHADES);
		const char digit[] = { '1' + shade, 0 };

		fill(card, band, shade * GREY_STEP);
		write_text(card, centre(band, band.width / 2, band.height / 2), digit,
			   shade < SHADES / 2 ? WHITE : BLACK);
	}
}

static void draw_tile(GdkPixbuf *card, struct box room, const char *letter)
{
	int size = MIN(room.width, room.height) * 15 / 16;
	struct box tile = centre(room, size, size);

	fill(card, tile, BLACK);
	write_text(card, inset(tile, size / 6), letter, WHITE);
}

void card_tiles(GdkPixbuf *card, enum side side_of_a, bool with_b)
{
	struct box room = draw_frame(card);

	draw_tile(card, half(room, side_of_a), "A");
	if (with_b)
		draw_tile(card, half(room, (side_of_a + 2) % 4), "B");
}

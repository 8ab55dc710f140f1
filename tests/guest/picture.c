// SPDX-License-Identifier: GPL-2.0
/* Pictures to draw, and how the simulated glass differs from one. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

#define NUM_INKS	9

/* In the order of their numbers in inks.pgm. As a grey, a colour is none of the four shades. */
static const struct {
	const char *name;
	uint32_t rgb;
	uint8_t grey;
} inks[NUM_INKS] = {
	{ "black", INK_BLACK, 0x00 }, { "dark-grey", INK_DARK_GREY, 0x55 },
	{ "light-grey", INK_LIGHT_GREY, 0xaa }, { "white", INK_WHITE, 0xff },
	{ "yellow", INK_YELLOW, 0xe2 }, { "red", INK_RED, 0x4c }, { "blue", INK_BLUE, 0x1d },
	{ "green", INK_GREEN, 0x96 }, { "orange", INK_ORANGE, 0x97 },
};

static void paint(struct picture *picture, int x, int y, int width, int height, uint8_t keep,
		  uint8_t toggle)
{
	for (int row = y; row < y + height && row < rig.height; row++) {
		uint8_t *grey = &picture->grey[row * rig.width];

		for (int column = x; column < x + width && column < rig.width; column++)
			grey[column] = (grey[column] & keep) ^ toggle;
	}
}

void picture_fill(struct picture *picture, int x, int y, int width, int height, uint8_t grey)
{
	paint(picture, x, y, width, height, 0, grey);
}

void picture_flip(struct picture *picture, int x, int y, int width, int height)
{
	paint(picture, x, y, width, height, 0xff, 0xff);
}

/* Black and white at random, so that any shift, mirror or lost edge shows. */
void picture_noise(struct picture *picture, unsigned int seed)
{
	for (int i = 0; i < rig.width * rig.height; i++)
		picture->grey[i] = rand_r(&seed) & 0x100 ? 0xff : 0;
}

/* The same with all four shades. */
void picture_grey_noise(struct picture *picture, unsigned int seed)
{
	for (int i = 0; i < rig.width * rig.height; i++)
		picture->grey[i] = (rand_r(&seed) >> 8 & 3) * 0x55;
}

void painting_fill(struct painting *painting, int x, int y, int width, int height, uint32_t rgb)
{
	for (int row = y; row < y + height && row < rig.height; row++) {
		for (int column = x; column < x + width && column < rig.width; column++)
			painting->rgb[row * rig.width + column] = rgb;
	}
}

/* The same with all the inks that the simulated glass has. */
void painting_noise(struct painting *painting, unsigned int seed)
{
	const char *names = sim_text("inks");
	uint32_t choice[NUM_INKS];
	int count = 0;

	for (int ink = 0; ink < NUM_INKS; ink++) {
		if (strstr(names, inks[ink].name))
			choice[count++] = inks[ink].rgb;
	}
	for (int i = 0; i < rig.width * rig.height; i++)
		painting->rgb[i] = choice[(rand_r(&seed) >> 8) % count];
}

void fb_paint(const struct painting *painting)
{
	int fd = fb_open(), size = 4 * rig.width * rig.height;

	if (write(fd, painting->rgb, size) != size)
		err(1, "write to the fbdev");
	close(fd);
}

/* Where in the glass's lines the client's pixel (x, y) is, once the glass is turned clockwise. */
static int glass_index(int x, int y)
{
	int width = rig.rotation % 180 ? rig.height : rig.width;
	int height = rig.rotation % 180 ? rig.width : rig.height;

	for (int turns = rig.rotation / 90; turns; turns--) {
		int was = y;

		y = (turns % 2 ? height : width) - 1 - x;
		x = was;
	}
	return (rig.bottom_up ? height - 1 - y : y) * width + x;
}

/* Each pixel's ink, as the client sees the glass. The next call overwrites it. */
static const uint8_t *read_inks(void)
{
	static uint8_t lines[RIG_PIXELS], turned[RIG_PIXELS];
	char path[64];
	FILE *file;

	snprintf(path, sizeof(path), "/sys/kernel/debug/epdsim/%s/inks.pgm", rig.slot);
	file = fopen(path, "r");
	if (!file || fscanf(file, "P5 %*d %*d 255%*c") == EOF ||
	    fread(lines, rig.width * rig.height, 1, file) != 1)
		err(1, "%s", path);
	fclose(file);
	if (!rig.rotation && !rig.bottom_up)
		return lines;

	for (int y = 0; y < rig.height; y++) {
		int from = glass_index(0, y), step = glass_index(1, y) - from;

		for (int x = 0; x < rig.width; x++)
			turned[y * rig.width + x] = lines[from + x * step];
	}
	return turned;
}

void glass_read(struct picture *picture)
{
	const uint8_t *glass = read_inks();

	for (int i = 0, count = rig.width * rig.height; i < count; i++)
		picture->grey[i] = inks[glass[i]].grey;
}

void glass_read_inks(struct painting *painting)
{
	const uint8_t *glass = read_inks();

	for (int i = 0, count = rig.width * rig.height; i < count; i++)
		painting->rgb[i] = inks[glass[i]].rgb;
}

int glass_ink_differences(const struct painting *painting)
{
	const uint8_t *glass = read_inks();
	int count = 0;

	for (int i = 0; i < rig.width * rig.height; i++)
		count += inks[glass[i]].rgb != painting->rgb[i];
	return count;
}

/* How many pixels have the ink of this nominal colour. */
int glass_count(uint32_t rgb)
{
	const uint8_t *glass = read_inks();
	int count = 0;

	for (int i = 0; i < rig.width * rig.height; i++)
		count += inks[glass[i]].rgb == rgb;
	return count;
}

int glass_differences(const struct picture *picture)
{
	const uint8_t *glass = read_inks();
	int count = 0;

	for (int i = 0; i < rig.width * rig.height; i++)
		count += inks[glass[i]].grey != picture->grey[i];
	return count;
}

int glass_white_permille(void)
{
	static const struct picture black;

	return 1000 * glass_differences(&black) / (rig.width * rig.height);
}

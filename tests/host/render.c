// SPDX-License-Identifier: GPL-2.0
/*
 * XRGB8888 in, the driver's frame out, for tests and scores. With --greys, each pixel comes
 * out as a byte: its shade in sRGB. --list prints each ink's nominal colour and its look.
 */
#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "image/canvas.h"

#define USAGE	"usage: render [--greys | --inks NAME [--saturation N] [--list]]\n" \
		"              DITHER-NUMBER WIDTH HEIGHT [TIMED-RUNS] <in >out"

static const struct option options[] = {
	{ "greys", no_argument, NULL, 'g' },
	{ "inks", required_argument, NULL, 'i' },
	{ "saturation", required_argument, NULL, 's' },
	{ "list", no_argument, NULL, 'l' },
	{}
};

static const struct tinyepd_inks *inks_named(const char *name)
{
	static const struct {
		const char *name;
		const struct tinyepd_inks *inks;
	} sets[] = {
		{ "black", &tinyepd_black_white }, { "red", &tinyepd_black_white_red },
		{ "yellow", &tinyepd_black_white_yellow }, { "four", &tinyepd_four_colours },
		{ "six", &tinyepd_spectra_6 }, { "seven", &tinyepd_seven_colours }, {}
	};

	for (int i = 0; sets[i].name; i++) {
		if (!strcmp(name, sets[i].name))
			return sets[i].inks;
	}
	errx(2, "the inks are black, red, yellow, four, six or seven, not %s", name);
}

static int list(const struct tinyepd_inks *inks)
{
	for (int ink = 0; ink < inks->count; ink++)
		printf("%06x %06x\n", inks->nominal[ink], inks->look[ink]);
	return 0;
}

static int write_shades(const struct tinyepd_shape *shape, const u8 *high, const u8 *low)
{
	for (int y = 0; y < shape->height; y++) {
		for (int x = 0; x < shape->width; x++) {
			int at = y * tinyepd_pitch(shape) + x / 8, bit = 7 - x % 8;

			putchar(0xaa * (high[at] >> bit & 1) + 0x55 * (low[at] >> bit & 1));
		}
	}
	return fflush(stdout) != 0;
}

/* As the driver does it: colour is dithered from a copy. There is a @low plane in greys. */
static void convert(struct tinyepd_canvas canvas[2], const struct tinyepd_pixels *pixels, u8 *frame,
		    u8 *low)
{
	struct tinyepd_rect all = tinyepd_whole(&canvas->shape);

	tinyepd_canvas_load(canvas, pixels, all);
	if (tinyepd_has_colour(canvas->shape.inks)) {
		tinyepd_canvas_copy(&canvas[1], canvas);
		canvas++;
	}
	if (low)
		tinyepd_canvas_dither_greys(canvas, all, frame, low);
	else
		tinyepd_canvas_dither(canvas, all, frame);
}

int main(int argc, char **argv)
{
	struct tinyepd_tone tone = {
		.gamma = TINYEPD_GAMMA_SRGB,
		.threshold = TINYEPD_MID_GREY,
		.saturation = TINYEPD_SATURATION,
	};
	struct tinyepd_shape shape = { .inks = &tinyepd_black_white };
	static struct tinyepd_canvas canvas[2];
	struct tinyepd_pixels pixels = {};
	u8 *input, *frame, *low = NULL;
	bool greys = false, listing = false;

	for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
		if (option == 'g')
			greys = true;
		else if (option == 'i')
			shape.inks = inks_named(optarg);
		else if (option == 's')
			tone.saturation = atoi(optarg);
		else if (option == 'l')
			listing = true;
		else
			errx(2, USAGE);
	}
	if (listing)
		return list(shape.inks);
	argc -= optind;
	argv += optind;
	if (argc < 3 || (greys && tinyepd_has_colour(shape.inks)))
		errx(2, USAGE);
	tone.dither = atoi(argv[0]);
	memcpy(tone.palette, shape.inks->look, sizeof(tone.palette));
	shape.width = atoi(argv[1]);
	shape.height = atoi(argv[2]);
	input = malloc(4 * shape.width * shape.height);
	frame = malloc(tinyepd_frame_size(&shape));
	if (greys)
		low = malloc(tinyepd_frame_size(&shape));
	if (fread(input, 4 * shape.width * shape.height, 1, stdin) != 1)
		errx(1, "too few pixels");

	pixels.base = input;
	pixels.pitch = 4 * shape.width;
	for (int i = 0; i < 2; i++)
		tinyepd_canvas_init(&canvas[i], malloc(tinyepd_canvas_size(&shape)), &shape, 0);
	tinyepd_canvas_set_tone(canvas, &tone);
	for (int runs = argc > 3 ? atoi(argv[3]) : 1; runs; runs--) {
		struct timespec start, end;

		clock_gettime(CLOCK_MONOTONIC, &start);
		convert(canvas, &pixels, frame, low);
		clock_gettime(CLOCK_MONOTONIC, &end);
		if (argc > 3)
			fprintf(stderr, "%.9f\n",
				end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9);
	}
	if (greys)
		return write_shades(&shape, frame, low);
	return fwrite(frame, tinyepd_frame_size(&shape), 1, stdout) != 1;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * render [--greys] DITHER WIDTH HEIGHT: XRGB8888 in, the driver's frame out, for tests
 * and scores. With --greys, each pixel comes out as a byte: its shade in sRGB.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "image/canvas.h"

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

int main(int argc, char **argv)
{
	struct tinyepd_tone tone = { .gamma = TINYEPD_GAMMA_SRGB, .threshold = TINYEPD_MID_GREY };
	struct tinyepd_shape shape = { .inks = &tinyepd_black_white };
	static struct tinyepd_canvas canvas;
	struct tinyepd_pixels pixels = {};
	struct tinyepd_rect all;
	bool greys = argc > 1 && !strcmp(argv[1], "--greys");
	u8 *input, *frame, *low;

	argc -= greys;
	argv += greys;
	if (argc < 4)
		errx(2, "usage: render [--greys] DITHER-NUMBER WIDTH HEIGHT [TIMED-RUNS] <in >out");
	tone.dither = atoi(argv[1]);
	shape.width = atoi(argv[2]);
	shape.height = atoi(argv[3]);
	all = tinyepd_whole(&shape);
	input = malloc(4 * all.x2 * all.y2);
	frame = malloc(tinyepd_frame_size(&shape));
	low = malloc(tinyepd_frame_size(&shape));
	if (fread(input, 4 * all.x2 * all.y2, 1, stdin) != 1)
		errx(1, "too few pixels");

	pixels.base = input;
	pixels.pitch = 4 * all.x2;
	tinyepd_canvas_init(&canvas, malloc(tinyepd_canvas_size(&shape)), &shape, 0);
	tinyepd_canvas_set_tone(&canvas, &tone);
	for (int runs = argc > 4 ? atoi(argv[4]) : 1; runs; runs--) {
		struct timespec start, end;

		clock_gettime(CLOCK_MONOTONIC, &start);
		tinyepd_canvas_load(&canvas, &pixels, all);
		if (greys)
			tinyepd_canvas_dither_greys(&canvas, all, frame, low);
		else
			tinyepd_canvas_dither(&canvas, all, frame);
		clock_gettime(CLOCK_MONOTONIC, &end);
		if (argc > 4)
			fprintf(stderr, "%.9f\n",
				end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9);
	}
	if (greys)
		return write_shades(&shape, frame, low);
	return fwrite(frame, tinyepd_frame_size(&shape), 1, stdout) != 1;
}

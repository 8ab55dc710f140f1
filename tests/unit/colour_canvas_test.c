// SPDX-License-Identifier: GPL-2.0
/* Conversion for colour glass: formats, turns, the controls and odd palettes. */
#include "image/canvas.h"
#include "kselftest_harness.h"

#define WIDTH	61
#define HEIGHT	44
#define PIXELS	(WIDTH * HEIGHT)

static const struct tinyepd_inks * const sets[] = {
	&tinyepd_black_white_red, &tinyepd_black_white_yellow, &tinyepd_four_colours,
	&tinyepd_spectra_6, &tinyepd_seven_colours,
};

static struct tinyepd_shape shape = { WIDTH, HEIGHT };
static struct tinyepd_canvas canvas, copy;
static struct tinyepd_tone tone;
static u32 picture[PIXELS];
static u8 frame[HEIGHT * 32];

static void start(const struct tinyepd_inks *inks, int rotation, int dither)
{
	shape.inks = inks;
	free(canvas.dyes);
	free(copy.dyes);
	tinyepd_canvas_init(&canvas, malloc(tinyepd_canvas_size(&shape)), &shape, rotation);
	tinyepd_canvas_init(&copy, malloc(tinyepd_canvas_size(&shape)), &shape, rotation);
	tone = (struct tinyepd_tone) {
		dither, TINYEPD_GAMMA_SRGB, TINYEPD_MID_GREY, .saturation = TINYEPD_SATURATION
	};
	memcpy(tone.palette, inks->look, sizeof(tone.palette));
}

static void load(const void *base, enum tinyepd_format format, int bits)
{
	int width = tinyepd_canvas_sideways(&canvas) ? HEIGHT : WIDTH;
	struct tinyepd_pixels pixels = { base, (width * bits + 7) / 8, format };

	tinyepd_canvas_load(&canvas, &pixels, (struct tinyepd_rect) { 0, 0, 9, PIXELS / width });
	tinyepd_canvas_load(&canvas, &pixels,
			    (struct tinyepd_rect) { 9, 0, width, PIXELS / width });
}

/* As the driver does it, into a frame of rubbish. */
static void dither(void)
{
	tinyepd_canvas_set_tone(&canvas, &tone);
	tinyepd_canvas_copy(&copy, &canvas);
	memset(frame, rand(), sizeof(frame));
	tinyepd_canvas_dither(&copy, tinyepd_whole(&shape), frame);
}

static void draw(void)
{
	load(picture, TINYEPD_XRGB8888, 32);
	dither();
}

static int ink_at(int x, int y)
{
	int bits = shape.inks->bits, at = x * bits;

	return frame[y * tinyepd_pitch(&shape) + at / 8] >> (8 - bits - at % 8) & ((1 << bits) - 1);
}

/* Fills the glass with @colour, and returns the percentage that gets the ink of @nominal. */
static int share(u32 colour, u32 nominal)
{
	int count = 0;

	for (int i = 0; i < PIXELS; i++)
		picture[i] = colour;
	draw();
	for (int i = 0; i < PIXELS; i++)
		count += shape.inks->nominal[ink_at(i % WIDTH, i / WIDTH)] == nominal;
	return 100 * count / PIXELS;
}

static u32 any_colour(void)
{
	return rand() & 0xffffff;
}

/* Noise, and paper with strokes on it, strewn with the nominal colours. */
static void jumble(void)
{
	u32 paper = any_colour(), pen = any_colour();

	for (int i = 0; i < PIXELS; i++) {
		picture[i] = i < PIXELS / 3 ? any_colour() : paper;
		if (rand() % 16 == 0)
			picture[i] = pen;
		if (rand() % 16 == 0)
			picture[i] = shape.inks->nominal[rand() % shape.inks->count];
	}
}

TEST(nominal_colours_are_their_inks_under_every_tone)
{
	for (int i = 0; i < 5 * 4 * 2; i++) {
		start(sets[i % 5], 0, i / 5 % 4);
		if (i >= 20) {
			tone.gamma = 10 + rand() % 490;
			tone.threshold = rand() % 256;
			tone.saturation = 1 + rand() % 200;
		}
		jumble();
		draw();
		for (int p = 0; p < PIXELS; p++) {
			int ink = tinyepd_ink_for(shape.inks, picture[p]);

			if (ink || !picture[p])
				ASSERT_EQ(ink, ink_at(p % WIDTH, p / WIDTH)) TH_LOG("case %d", i);
		}
		for (int x = WIDTH; x < 64; x++)
			ASSERT_EQ(shape.inks->paper, ink_at(x, i));
	}
}

TEST(each_makers_orange_is_the_ink)
{
	for (int dither = 0; dither < 4; dither++) {
		start(&tinyepd_seven_colours, 0, dither);
		EXPECT_EQ(100, share(0xff8c00, TINYEPD_ORANGE));
		EXPECT_EQ(100, share(0xff8200, TINYEPD_ORANGE));

		/* Hairlines, each beside a blue one. */
		for (int p = 0; p < PIXELS; p++) {
			static const u32 lines[] = { 0xff8c00, TINYEPD_BLUE, TINYEPD_YELLOW };

			picture[p] = lines[min(p % WIDTH % 5, 2)];
		}
		draw();
		for (int x = 0; x < WIDTH; x += 5)
			EXPECT_EQ(TINYEPD_ORANGE, shape.inks->nominal[ink_at(x, 20)]);
	}
}

TEST(colours_turn_and_mirror)
{
	for (int i = 0; i < 8; i++) {
		int width = i % 2 ? HEIGHT : WIDTH;

		start(&tinyepd_spectra_6, i % 4 * 90, TINYEPD_DITHER_AUTO);
		for (int p = 0; p < PIXELS; p++)
			picture[p] = shape.inks->nominal[rand() % 6];
		/* The first draw is flipped where it lies, and the second loaded mirrored. */
		tone.mirror = i / 4;
		for (int p = 0; p < 2 * PIXELS; p++) {
			int x = tone.mirror ? width - 1 - p % width : p % width;
			int y = p % PIXELS / width;
			int lands[][2] = {
				{ x, y }, { y, HEIGHT - 1 - x },
				{ WIDTH - 1 - x, HEIGHT - 1 - y }, { WIDTH - 1 - y, x }
			};

			if (p % PIXELS == 0)
				draw();
			ASSERT_EQ(picture[p % PIXELS],
				  shape.inks->nominal[ink_at(lands[i % 4][0], lands[i % 4][1])]);
		}
	}
}

TEST(every_format_gives_the_frame_that_xrgb8888_does)
{
	static const int depths[] = { [TINYEPD_RGB565] = 16, [TINYEPD_R8] = 8, [TINYEPD_R1] = 1 };
	static u8 raw[2 * PIXELS], expected[sizeof(frame)];

	start(&tinyepd_seven_colours, 180, TINYEPD_DITHER_AUTO);
	for (int i = 0; i < sizeof(raw); i++)
		raw[i] = rand();
	for (int format = TINYEPD_RGB565; format <= TINYEPD_R1; format++) {
		for (int p = 0; p < PIXELS; p++) {
			u32 word = raw[2 * p] | raw[2 * p + 1] << 8, x = p % WIDTH;
			u32 bit = raw[p / WIDTH * 8 + x / 8] >> (7 - x % 8) & 1;
			u32 colours[] = {
				[TINYEPD_RGB565] = (word >> 11) * 33 / 4 << 16 |
						   (word >> 5 & 63) * 65 / 16 << 8 |
						   (word & 31) * 33 / 4,
				[TINYEPD_R8] = raw[p] * 0x010101,
				[TINYEPD_R1] = bit * 0xffffff,
			};

			picture[p] = colours[format] | (u32)rand() << 24;
		}
		draw();
		memcpy(expected, frame, sizeof(frame));
		share(TINYEPD_RED, 0);
		load(raw, format, depths[format]);
		dither();
		EXPECT_EQ(0, memcmp(expected, frame, sizeof(frame))) TH_LOG("format %d", format);
	}
}

TEST(a_new_canvas_is_paper)
{
	start(&tinyepd_four_colours, 90, TINYEPD_DITHER_DIFFUSION);
	dither();
	for (int p = 0; p < PIXELS; p++)
		ASSERT_EQ(1, ink_at(p % WIDTH, p / WIDTH));
}

TEST(invert_swaps_black_and_white_only)
{
	start(&tinyepd_black_white_red, 0, TINYEPD_DITHER_AUTO);
	tone.invert = true;
	EXPECT_EQ(100, share(TINYEPD_WHITE, TINYEPD_BLACK));
	EXPECT_EQ(100, share(TINYEPD_BLACK, TINYEPD_WHITE));
	EXPECT_EQ(100, share(TINYEPD_RED, TINYEPD_RED));
}

TEST(gamma_and_threshold_set_the_light)
{
	for (int dither = 0; dither < 4; dither += 1 + !dither) {
		start(&tinyepd_spectra_6, 0, dither);
		EXPECT_GE(1, abs(21 - share(0x808080, TINYEPD_WHITE)));
		tone.gamma = 110;
		EXPECT_GE(1, abs(46 - share(0x808080, TINYEPD_WHITE)));
	}
	start(&tinyepd_spectra_6, 0, TINYEPD_DITHER_THRESHOLD);
	tone.threshold = 100;
	EXPECT_EQ(100, share(0x646464, TINYEPD_WHITE));
	EXPECT_EQ(100, share(0x636363, TINYEPD_BLACK));
	EXPECT_EQ(100, share(0x2040c0, TINYEPD_BLUE));
}

TEST(saturation_runs_from_grey_to_strong)
{
	int last = -1;

	start(&tinyepd_spectra_6, 0, TINYEPD_DITHER_AUTO);
	for (tone.saturation = 0; tone.saturation <= 200; tone.saturation += 50) {
		int red = share(0xa08080, TINYEPD_RED);

		EXPECT_LT(last, red);
		last = red;
	}
	for (int dither = 0; dither < 4; dither++) {
		start(&tinyepd_seven_colours, 0, dither);
		tone.saturation = 0;
		jumble();
		draw();
		for (int p = 0; p < PIXELS; p++)
			ASSERT_GT(2, ink_at(p % WIDTH, p / WIDTH));
	}
}

TEST(a_stronger_ink_is_used_less)
{
	start(&tinyepd_spectra_6, 0, TINYEPD_DITHER_AUTO);
	EXPECT_LT(35, share(0xa07070, TINYEPD_RED));
	memcpy(tone.palette, shape.inks->nominal, sizeof(tone.palette));
	EXPECT_GE(1, abs(19 - share(0xa07070, TINYEPD_RED)));
}

TEST(any_palette_gives_inks_of_the_glass)
{
	for (int i = 0; i < 100; i++) {
		start(sets[i % 5], 0, i / 5 % 4);
		for (int ink = i % 3 ? 0 : 2; ink < TINYEPD_MOST_INKS; ink++) {
			u32 odd[] = {
				any_colour(), sets[4]->nominal[rand() % 7], rand() & 0x030303
			};

			tone.palette[ink] = odd[i < 60 ? rand() % 3 : i % 3];
		}
		tone.saturation = rand() % 201;
		jumble();
		draw();
		for (int p = 0; p < PIXELS; p++)
			ASSERT_GT(shape.inks->count, ink_at(p % WIDTH, p / WIDTH));
	}
}

TEST_HARNESS_MAIN

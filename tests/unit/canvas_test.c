// SPDX-License-Identifier: GPL-2.0
/* Conversion: formats, rotation, tone and dithering. */
#include <math.h>

#include "image/canvas.h"
#include "kselftest_harness.h"

#define WIDTH	122
#define HEIGHT	250
#define PITCH	16

static struct tinyepd_shape shape = { WIDTH, HEIGHT, &tinyepd_black_white };
static struct tinyepd_canvas canvas;
static u8 grey[HEIGHT][WIDTH], frame[HEIGHT * PITCH], planes[2][HEIGHT * PITCH];
static bool greys;
static const struct tinyepd_rect all = { 0, 0, WIDTH, HEIGHT };

static void start(int rotation, struct tinyepd_tone tone)
{
	free(canvas.errors);
	tinyepd_canvas_init(&canvas, malloc(tinyepd_canvas_size(&shape)), &shape, rotation);
	tinyepd_canvas_set_tone(&canvas, &tone);
}

static struct tinyepd_tone plain(int dither)
{
	return (struct tinyepd_tone) { dither, TINYEPD_GAMMA_SRGB, TINYEPD_MID_GREY };
}

static void draw(struct tinyepd_rect damage)
{
	int pitch = canvas.rotation % 180 ? HEIGHT : WIDTH;
	struct tinyepd_pixels pixels = { grey[0], pitch, TINYEPD_R8 };
	struct tinyepd_rect changed = tinyepd_canvas_load(&canvas, &pixels, damage);

	tinyepd_canvas_dither(&canvas, changed, frame);
	if (greys)
		tinyepd_canvas_dither_greys(&canvas, changed, planes[0], planes[1]);
}

static bool white(const u8 *bits, int x, int y)
{
	return bits[y * PITCH + x / 8] & 0x80 >> x % 8;
}

static int shade(int x, int y)
{
	return 2 * white(planes[0], x, y) + white(planes[1], x, y);
}

static double whiteness(void)
{
	int count = 0;

	for (int i = 0; i < WIDTH * HEIGHT; i++)
		count += white(frame, i % WIDTH, i / WIDTH);
	return (double)count / (WIDTH * HEIGHT);
}

/* Greys at random, with runs of pure black and white and flat patches among them. */
static void jumble(void)
{
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		grey[i / WIDTH][i % WIDTH] = rand();
	for (int i = 0; i < 600; i++) {
		int x = rand() % (WIDTH - 3), y = rand() % (HEIGHT - 3);

		for (int row = 0; row < 4; row++)
			memset(&grey[y + row][x], i % 3 == 2 ? i : i % 3 * 0xff, 4);
	}
}

/* Patches of flat, graded and noisy paper, with letter-like specks, rules and broad strokes. */
static void scribble(int width, int height)
{
	u8 *flat = (u8 *)grey;

	memset(grey, rand(), sizeof(grey));
	for (int i = 0; i < 120; i++) {
		int left = rand() % width, top = rand() % height, kind = i < 30 ? i % 6 : 0;
		int wide = i < 30 || i % 3 == 0 ? 70 : 1 + rand() % 7;
		int tall = i < 30 || i % 3 == 1 ? 70 : 1 + rand() % 7;
		int paper = rand() % 3 ? rand() % 256 : rand() % 2 * 0xff, ink = rand() % 256;

		for (int y = max(top - tall / 2, 0); y < min(top + tall - tall / 2, height); y++) {
			for (int x = max(left - wide / 2, 0);
			     x < min(left + wide - wide / 2, width); x++) {
				int papers[] = { paper, paper, paper, paper, paper + y / 2,
						 paper + rand() % 4 };

				flat[y * width + x] = rand() % 24 < kind ? ink : papers[kind];
			}
		}
	}
}

/* IEC 61966-2-1. */
static double light_of(double value)
{
	value /= 255;
	return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

TEST(pure_black_and_white_pass_under_every_tone)
{
	static const int gammas[] = { 10, 220, 500 }, thresholds[] = { 0, 128, 255 };

	for (int i = 0; i < 4 * 3 * 3 * 2; i++) {
		struct tinyepd_tone tone = {
			i % 4, gammas[i / 4 % 3], thresholds[i / 12 % 3], i / 36
		};

		if (i % 8 == 0)
			jumble();
		else if (i % 8 == 4)
			scribble(WIDTH, HEIGHT);
		start(0, tone);
		draw(all);
		for (int p = 0; p < WIDTH * HEIGHT; p++) {
			int x = p % WIDTH, y = p / WIDTH;

			if (grey[y][x] == 0 || grey[y][x] == 0xff)
				ASSERT_EQ(!!grey[y][x] ^ tone.invert, white(frame, x, y));
		}
		for (int y = 0; y < HEIGHT; y++)
			ASSERT_EQ(0x3f, frame[y * PITCH + PITCH - 1] & 0x3f);
	}
}

TEST(the_four_shades_pass_under_every_tone)
{
	greys = true;
	for (int i = 0; i < 4 * 3 * 2; i++) {
		struct tinyepd_tone tone = {
			i % 4, 100 + i / 4 % 3 * 120, 28 + i / 4 % 3 * 100, i / 12
		};

		scribble(WIDTH, HEIGHT);
		for (int n = 0; n < 100; n++)
			memset(&grey[rand() % HEIGHT][rand() % (WIDTH - 4)], n % 4 * 0x55, 4);
		start(0, tone);
		draw(all);
		for (int p = 0; p < WIDTH * HEIGHT; p++) {
			int x = p % WIDTH, y = p / WIDTH;

			if (grey[y][x] % 0x55 == 0)
				ASSERT_EQ(grey[y][x] / 0x55 ^ 3 * tone.invert, shade(x, y));
		}
		for (int end = PITCH - 1; end < sizeof(frame); end += PITCH)
			ASSERT_EQ(0x3f, planes[0][end] & planes[1][end] & 0x3f);
	}
}

TEST(flat_grey_keeps_its_light_in_four_shades)
{
	greys = true;
	for (int i = 0; i < 2 * 4; i++) {
		struct tinyepd_tone tone = { i % 4, i < 4 ? 220 : 180, TINYEPD_MID_GREY };

		start(0, tone);
		for (int value = 0x29; value < 0xe8; value += 13) {
			double wanted = pow(light_of(value), tone.gamma / 220.0), sum = 0;
			int counts[4] = {};

			if (tone.dither == TINYEPD_DITHER_THRESHOLD)
				wanted = light_of(0x55 * round(value / 85.0));
			memset(grey, value, sizeof(grey));
			draw(all);
			for (int p = 0; p < WIDTH * HEIGHT; p++)
				counts[shade(p % WIDTH, p / WIDTH)]++;
			for (int n = 0; n < 4; n++)
				sum += counts[n] * light_of(0x55 * n);
			ASSERT_TRUE(fabs(sum / (WIDTH * HEIGHT) - wanted) < .004)
				TH_LOG("case %d grey %d", i, value);
		}
	}
}

TEST(flat_grey_keeps_its_light)
{
	for (int gamma = 110; gamma <= 330; gamma += 110) {
		for (int dither = 0; dither < 4; dither += 1 + !dither) {
			start(0, (struct tinyepd_tone) { dither, gamma, TINYEPD_MID_GREY });
			for (int value = 0; value < 256; value += 15) {
				double light = pow(light_of(value), gamma / 220.0);

				if (dither == TINYEPD_DITHER_AUTO && (light < .017 || light > .87))
					light = round(light);
				memset(grey, value, sizeof(grey));
				draw(all);
				ASSERT_TRUE(fabs(whiteness() - light) < .006)
					TH_LOG("dither %d gamma %d grey %d", dither, gamma, value);
			}
		}
	}
}

TEST(threshold_is_where_white_begins)
{
	for (int threshold = 1; threshold < 256; threshold++) {
		start(0, (struct tinyepd_tone) { TINYEPD_DITHER_THRESHOLD, 150, threshold });
		grey[0][0] = threshold - 1;
		grey[0][1] = threshold;
		draw((struct tinyepd_rect) { 0, 0, 2, 1 });
		ASSERT_EQ(1, frame[0] >> 6);
	}
}

TEST(threshold_moves_mid_grey_when_dithering)
{
	start(0, (struct tinyepd_tone) { TINYEPD_DITHER_AUTO, TINYEPD_GAMMA_SRGB, 60 });
	memset(grey, 60, sizeof(grey));
	draw(all);
	ASSERT_TRUE(fabs(whiteness() - light_of(128)) < .006);
}

static u8 grey_of(enum tinyepd_format format, u32 pixel)
{
	struct tinyepd_pixels pixels = { (u8 *)&pixel, 4, format };

	tinyepd_canvas_load(&canvas, &pixels, (struct tinyepd_rect) { 0, 0, 1, 1 });
	return canvas.grey[0];
}

TEST(colours_have_their_luminance)
{
	start(0, plain(0));
	for (u32 value = 0; value < 256; value++)
		ASSERT_EQ(value, grey_of(TINYEPD_XRGB8888, value * 0x010101 | ~value << 24));

	/* BT.709's 0.2126, 0.7152 and 0.0722, encoded as sRGB. */
	EXPECT_EQ(127, grey_of(TINYEPD_XRGB8888, 0xff0000));
	EXPECT_EQ(220, grey_of(TINYEPD_XRGB8888, 0x00ff00));
	EXPECT_EQ(76, grey_of(TINYEPD_XRGB8888, 0x0000ff));
	EXPECT_EQ(127, grey_of(TINYEPD_RGB565, 0xf800));
	EXPECT_EQ(220, grey_of(TINYEPD_RGB565, 0x07e0));
	EXPECT_EQ(76, grey_of(TINYEPD_RGB565, 0x001f));
	EXPECT_EQ(255, grey_of(TINYEPD_RGB565, 0xffff));
	EXPECT_EQ(255, grey_of(TINYEPD_R1, 0x80));
	EXPECT_EQ(0, grey_of(TINYEPD_R1, 0x7f));
}

TEST(eight_pixels_at_a_time_are_as_each_alone)
{
	static u32 source[HEIGHT][WIDTH];
	struct tinyepd_pixels pixels = { (u8 *)source, sizeof(source[0]), TINYEPD_XRGB8888 };

	/* Grey up to a column that differs by row, where just one channel is off. */
	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		int x = i % WIDTH, y = i / WIDTH;

		source[y][x] = x > y / 3 + 8 ? rand() : (rand() & 0xff) * 0x010101;
		source[y][x] ^= (u32)rand() << 24;
		source[y][x] ^= x == y / 3 ? 0x80 << y % 3 * 8 : 0;
	}
	start(0, plain(0));
	for (int y = 0; y < HEIGHT; y++) {
		for (int x = 0; x < WIDTH; x++)
			grey[y][x] = grey_of(TINYEPD_XRGB8888, source[y][x]);
	}

	for (int left = 0; left < 9; left++) {
		struct tinyepd_rect damage = { left, 0, WIDTH, HEIGHT };

		start(0, plain(0));
		tinyepd_canvas_load(&canvas, &pixels, damage);
		for (int y = 0; y < HEIGHT; y++)
			ASSERT_EQ(0, memcmp(&grey[y][left], canvas.grey + y * canvas.stride + left,
					    WIDTH - left));
	}
}

TEST(rotation_is_counter_clockwise)
{
	/* Where the picture's second pixel ends up, if you turn a sheet of paper. */
	static const int lands[][3] = {
		{ 0, 1, 0 }, { 90, 0, 248 }, { 180, 120, 249 }, { 270, 121, 1 }
	};

	memset(grey, 0, sizeof(grey));
	grey[0][1] = 0xff;
	for (int i = 0; i < 4; i++) {
		start(lands[i][0], plain(0));
		draw(i % 2 ? (struct tinyepd_rect) { 0, 0, HEIGHT, WIDTH } : all);
		EXPECT_TRUE(white(frame, lands[i][1], lands[i][2]));
		EXPECT_EQ(1, lround(whiteness() * WIDTH * HEIGHT));
	}
}

TEST(damage_gives_the_same_frame_as_a_whole_redraw)
{
	u8 *flat = grey[0], patched[sizeof(frame)], patched_planes[sizeof(planes)];

	greys = true;
	for (int i = 0; i < 32; i++) {
		int width = i % 2 ? HEIGHT : WIDTH, height = i % 2 ? WIDTH : HEIGHT;
		struct tinyepd_rect whole = { 0, 0, width, height };

		scribble(width, height);
		start(i % 4 * 90, (struct tinyepd_tone) { i / 4 % 4, 220, 128, i / 16 });
		draw(whole);
		for (int n = 0; n < 100; n++) {
			int x = n < 2 ? n * (width - 3) : rand() % (width - 2);
			int y = n < 2 ? n * (height - 1) : rand() % height;

			memset(&flat[y * width + x], n % 3 == 2 ? rand() : n % 3 * 0xff, 3);
			draw((struct tinyepd_rect) { x, y, x + 3, y + 1 });
		}
		memcpy(patched, frame, sizeof(frame));
		memcpy(patched_planes, planes, sizeof(planes));
		draw(whole);
		ASSERT_EQ(0, memcmp(patched, frame, sizeof(frame))) TH_LOG("case %d", i);
		ASSERT_EQ(0, memcmp(patched_planes, planes, sizeof(planes))) TH_LOG("case %d", i);
	}
}

TEST(damage_at_an_edge_renews_the_margin)
{
	u8 patched[sizeof(frame)];

	start(0, plain(TINYEPD_DITHER_AUTO));
	memset(grey, 0xff, sizeof(grey));
	draw(all);
	memset(grey[100], 100, (HEIGHT - 100) * WIDTH);
	draw((struct tinyepd_rect) { 0, 100, WIDTH, HEIGHT });
	memcpy(patched, frame, sizeof(frame));
	draw(all);
	EXPECT_EQ(0, memcmp(patched, frame, sizeof(frame)));
}

TEST(auto_changes_nothing_more_than_sixteen_pixels_away)
{
	u8 before[3][sizeof(frame)];
	int furthest = 0;

	greys = true;
	start(0, plain(TINYEPD_DITHER_AUTO));
	for (int n = 0; n < 400; n++) {
		int x = rand() % WIDTH, y = rand() % HEIGHT;

		if (n % 20 == 0) {
			scribble(WIDTH, HEIGHT);
			draw(all);
		}
		memcpy(before[0], planes[0], sizeof(frame));
		memcpy(before[1], planes[1], sizeof(frame));
		memcpy(before[2], frame, sizeof(frame));
		grey[y][x] = n % 3 == 2 ? rand() : n % 3 * 0xff;
		draw(all);
		for (int at = 0; at < sizeof(frame); at++) {
			int row = at / PITCH, column = at % PITCH * 8;
			u8 moved = (before[0][at] ^ planes[0][at]) |
				   (before[1][at] ^ planes[1][at]) | (before[2][at] ^ frame[at]);

			for (; moved; moved <<= 1, column++) {
				int distance = max(abs(column - x), abs(row - y));

				if (moved & 0x80)
					furthest = max(furthest, distance);
			}
		}
	}
	EXPECT_GE(16, furthest);
	EXPECT_LT(8, furthest) TH_LOG("the changes missed what matters");
}

TEST(auto_keeps_thin_strokes_of_any_flat_colours)
{
	static const u8 pairs[][2] = {
		{ 0xaa, 0 }, { 0x30, 0 }, { 0xaa, 0xff }, { 0xaa, 0x2f },
		{ 0, 0xaa }, { 0xff, 0x55 },
	};

	start(0, plain(TINYEPD_DITHER_AUTO));
	for (int i = 0; i < 4 * ARRAY_SIZE(pairs); i++) {
		u8 ink = pairs[i / 4][0], paper = pairs[i / 4][1];
		int left = 8 + i % 4;

		memset(grey, paper, sizeof(grey));
		for (int y = 10; y < 24; y++)
			memset(&grey[y][left], ink, 2);
		draw(all);
		for (int y = 10; y < 24; y++) {
			for (int x = left - 1; x < left + 3; x++)
				ASSERT_EQ((grey[y][x] == ink) == (ink > paper), white(frame, x, y));
		}
	}
}

TEST(auto_leaves_no_dots_on_nearly_pure_paper)
{
	start(0, plain(TINYEPD_DITHER_AUTO));
	for (int value = 0; value < 256; value++) {
		memset(grey, value, sizeof(grey));
		draw(all);
		if (value <= 0x22 || value >= 0xf0) {
			ASSERT_TRUE(whiteness() == value >> 7);
			continue;
		}
		ASSERT_TRUE(fabs(whiteness() - light_of(value)) < .006);
	}
}

TEST(threshold_sets_the_weight_of_strokes)
{
	static const u8 stroke[] = { 70, 255, 160 };

	for (int i = 0; i < 6; i++) {
		u8 paper = i % 2 ? 0xff : 0;
		int weight = i % 2 ? i / 2 : 2 - i / 2, inked = 0;

		memset(grey, paper, sizeof(grey));
		for (int y = 10; y < 20; y++) {
			for (int x = 0; x < 3; x++)
				grey[y][9 + x] = stroke[x] ^ paper;
		}
		start(0, (struct tinyepd_tone) { TINYEPD_DITHER_AUTO, 220, 28 + i / 2 * 100 });
		draw(all);
		for (int x = 0; x < WIDTH; x++)
			inked += white(frame, x, 15) != !!paper;
		EXPECT_EQ(1 + weight, inked);
	}
}

TEST(marks_tell_ink_from_paper_and_both_from_a_picture)
{
	const struct tinyepd_marks *marks;

	/* A light stroke with a soft side on dark paper, and far from it noise. */
	memset(grey, 0x10, sizeof(grey));
	for (int y = 0; y < HEIGHT; y++) {
		grey[y][10] = 0xc0;
		grey[y][11] = 0x50;
		for (int x = 64; x < WIDTH; x++)
			grey[y][x] = rand();
	}
	start(0, plain(TINYEPD_DITHER_AUTO));
	draw(all);
	marks = tinyepd_find_drawn(&canvas, (struct tinyepd_rect) { 8, 50, 96, 51 }, 50);
	EXPECT_EQ(0xff, marks[1].drawn);
	EXPECT_EQ(0x20, marks[1].ink);
	EXPECT_EQ(0x20, marks[1].light);
	EXPECT_EQ(0x10, marks[1].edge);
	EXPECT_EQ(0, marks[11].drawn);
}

TEST_HARNESS_MAIN

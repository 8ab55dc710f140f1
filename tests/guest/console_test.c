// SPDX-License-Identifier: GPL-2.0
/* The console on a panel that has the "console" parameter. */
#include <linux/kd.h>
#include <sys/ioctl.h>

#include "fb_modes.h"
#include "fixture.h"

TEST_GROUP(panel);

#define CLEAR	"\033[0m\033[H\033[2J\033[?25h\033[?0c"
#define HIDDEN	-1

/* Draws text as it should look, in the font that the console says it has. */
static void expect_text(int row, const char *text, int cursor)
{
	static uint8_t glyphs[512][32];
	struct console_font_op font = {
		.op = KD_FONT_OP_GET, .width = 8, .height = 32, .charcount = 512, .data = glyphs[0],
	};

	if (ioctl(open("/dev/tty1", O_RDWR), KDFONTOP, &font))
		exit(1);
	picture_fill(&picture, 0, 0, RIG_SIDE, RIG_SIDE, 0xff);
	for (int x = 0; x < 8 * (int)strlen(text); x++) {
		for (int y = 0; y < (int)font.height; y++) {
			if (glyphs[(int)text[x / 8]][y] & 0x80 >> x % 8)
				picture_fill(&picture, x, row * font.height + y, 1, 1, 0);
		}
	}
	if (cursor != HIDDEN)
		picture_flip(&picture, 8 * cursor, (row + 1) * font.height - 2, 8, 2);
}

TEST_F(panel, text_is_black_on_white)
{
	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "\nMW#@ \033[31mred\033[34mblue\033[0m$"));
	expect_text(1, "MW#@ redblue$", 13);
	/* Colours are greys; only the ordinary text is bound to be exact. */
	ASSERT_EQ(0, sync_glass());
	EXPECT_GT(20, glass_differences(&picture));
	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "\nMW#@ plain$ "));
	expect_text(1, "MW#@ plain$", 12);
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, cursor_moves_and_leaves_no_trace)
{
	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "abc"));
	ASSERT_EQ(0, sync_glass());
	ASSERT_EQ(0, write_file("/dev/tty1", "\b\b"));
	expect_text(0, "abc", 1);
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, cursor_can_be_hidden)
{
	/* By its mode, and by its shape. */
	static const char * const ways[][2] = {
		{ "\033[?25l", "\033[?25h" }, { "\033[?1c", "\033[?0c" },
	};

	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "abc"));
	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		ASSERT_EQ(0, write_file("/dev/tty1", ways[i][0]));
		expect_text(0, "abc", HIDDEN);
		EXPECT_EQ(0, wrong_pixels());

		ASSERT_EQ(0, write_file("/dev/tty1", ways[i][1]));
		expect_text(0, "abc", 3);
		EXPECT_EQ(0, wrong_pixels());
	}
}

TEST_F(panel, idle_prompt_is_not_refreshed)
{
	long frames;

	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "$ "));
	ASSERT_EQ(0, sync_glass());
	ASSERT_TRUE(goes_idle());
	frames = counter("frames");
	sleep(2);
	EXPECT_EQ(frames, counter("frames"));
}

TEST_F(panel, text_at_each_depth)
{
	static const int depths[] = { 16, 8, 32 };

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		int fd = fb_open();

		ASSERT_EQ(0, fb_set_mode(fd, depths[i], 1));
		close(fd);
		ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "\n\nMW#@\033[H\033[M\n\033[5Cok"));
		expect_text(1, "MW#@ ok", 7);
		EXPECT_EQ(0, wrong_pixels()) TH_LOG("%d bits", depths[i]);

		fd = fb_open();
		EXPECT_EQ(depths[i], fb_var(fd).bits_per_pixel);
		close(fd);
	}
}

TEST_F(panel, comes_back_after_a_drm_client)
{
	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "back"));
	EXPECT_EQ(0, show());
	drm_close();
	expect_text(0, "back", 4);
	EXPECT_EQ(0, wrong_pixels());
}

/* At 8 bits, the map of greys has to be clear of the console's palette. */
static int draw_and_stop(void)
{
	int fd = fb_open();
	uint8_t *map;

	if (fb_set_mode(fd, 8, 2))
		return 1;
	map = fb_map_all(fd) + rig.width * rig.height;
	for (int i = 0; i < rig.width * rig.height; i++)
		map[i] = picture.grey[i] ?: 7;
	return fb_pan(fd, rig.height) ?: raise(SIGSTOP);
}

TEST_F(panel, comes_back_after_an_fbdev_client_is_killed)
{
	struct fb_var_screeninfo var;
	pid_t child;

	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "back"));
	ASSERT_EQ(0, control_set("dither", "threshold"));
	child = IN_CHILD(draw_and_stop());
	ASSERT_EQ(child, waitpid(child, NULL, WUNTRACED));
	EXPECT_EQ(0, wrong_pixels());

	kill(child, SIGKILL);
	status_of(child);
	expect_text(0, "back", 4);
	EXPECT_EQ(0, wrong_pixels());
	var = fb_var(fb_open());
	EXPECT_EQ(32, var.bits_per_pixel);
	EXPECT_EQ(rig.height, var.yres_virtual);
	EXPECT_EQ(0, var.yoffset);
}

TEST_F(panel, copied_picture_is_not_inverted_and_stays)
{
	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "\033[?25l"));
	fb_write(&picture);
	EXPECT_EQ(0, wrong_pixels());
	ASSERT_EQ(0, write_file("/dev/tty1", "\033[?25h"));
}

TEST_F(panel, graphics_mode_keeps_a_picture)
{
	int tty = open("/dev/tty1", O_RDWR);

	ASSERT_EQ(0, write_file("/dev/tty1", CLEAR "back"));
	ASSERT_EQ(0, ioctl(tty, KDSETMODE, KD_GRAPHICS));
	fb_write(&picture);
	EXPECT_EQ(0, wrong_pixels());
	ASSERT_EQ(0, ioctl(tty, KDSETMODE, KD_TEXT));
	expect_text(0, "back", 4);
	EXPECT_EQ(0, wrong_pixels());
}

TEST_HARNESS_MAIN

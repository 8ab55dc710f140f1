// SPDX-License-Identifier: GPL-2.0
/* The fbdev's depths, pages and colour map, and the ways of saying that a frame is complete. */
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "clock.h"
#include "fb_modes.h"
#include "fixture.h"

#define PIXELS		(rig.width * rig.height)
#define SETTLE_US	120000

static const int depths[] = { 16, 8, 32 };
static uint8_t bytes[8 * RIG_SIDE * RIG_SIDE];

static long length_by_reading(int fd)
{
	return pread(fd, bytes, sizeof(bytes), 0);
}

/* For a panel whose overlay line has "bpp". */
TEST_GROUP(overlay);

TEST_F(overlay, sets_the_first_depth)
{
	int property = open(device_path("of_node/tinyepd,bits-per-pixel"), O_RDONLY);
	int fd = fb_open();
	uint8_t cell[4];

	ASSERT_EQ(4, read(property, cell, sizeof(cell)));
	ASSERT_EQ(cell[3], fb_var(fd).bits_per_pixel);
	EXPECT_EQ(PIXELS * cell[3] / 8, length_by_reading(fd));
	fb_render(fd, fb_map_all(fd), &picture);
	EXPECT_EQ(0, wrong_pixels());

	ASSERT_EQ(0, fb_set_mode(fd, 32, 2));
	picture_noise(&picture, 1);
	fb_render(fd, fb_map_all(fd) + 4 * PIXELS, &picture);
	ASSERT_EQ(0, fb_pan(fd, rig.height));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_GROUP(fbdev);

TEST_F(fbdev, has_one_page_until_asked)
{
	int fd = fb_open();

	EXPECT_EQ(rig.height, fb_var(fd).yres_virtual);
	EXPECT_EQ(4 * PIXELS, fb_fix(fd).smem_len);
	EXPECT_EQ(4 * PIXELS, length_by_reading(fd));
	EXPECT_EQ(-1, pwrite(fd, bytes, 1, 4 * PIXELS));
	EXPECT_EQ(ENOSPC, errno);
	EXPECT_EQ(EINVAL, fb_pan(fd, 1));
	EXPECT_EQ(0, fb_pan(fd, 0));

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++)
		ASSERT_EQ(0, fb_set_mode(fd, depths[i], 2));
	EXPECT_EQ(0, sync_glass());
	EXPECT_EQ(0, counter("frames"));
}

TEST_F(fbdev, two_pages_at_each_depth)
{
	static uint8_t back[sizeof(bytes)];
	int fd = fb_open();

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		size_t page;

		ASSERT_EQ(0, fb_set_mode(fd, depths[i], 2));
		EXPECT_EQ(rig.width * depths[i] / 8, fb_fix(fd).line_length);
		picture_noise(&picture, i);
		page = fb_render(fd, bytes, &picture);
		ASSERT_EQ(page, pwrite(fd, bytes, page, page));
		ASSERT_EQ(0, fb_pan(fd, rig.height));
		EXPECT_EQ(0, wrong_pixels()) TH_LOG("%d bits", depths[i]);
		EXPECT_EQ(page, pread(fd, back, sizeof(back), page));
		EXPECT_EQ(0, memcmp(back, bytes, page));

		picture_noise(&picture, 10 + i);
		fb_render(fd, fb_map_all(fd) + 7 * fb_fix(fd).line_length, &picture);
		ASSERT_EQ(0, fb_pan(fd, 7));
		EXPECT_EQ(0, wrong_pixels()) TH_LOG("%d bits", depths[i]);
	}
}

TEST_F(fbdev, hidden_page_costs_nothing)
{
	int fd = fb_open();
	uint8_t *map;

	ASSERT_EQ(0, fb_set_mode(fd, 32, 2));
	map = fb_map_all(fd);
	for (int hidden = 1, shown = 0; hidden >= 0; hidden--, shown++) {
		long frames = counter("frames");

		fb_render(fd, map + hidden * 4 * PIXELS, &picture);
		ASSERT_EQ(4, pwrite(fd, map + hidden * 4 * PIXELS, 4, hidden * 4 * PIXELS));
		ASSERT_EQ(0, sync_glass());
		EXPECT_EQ(frames, counter("frames"));
		ASSERT_EQ(0, fb_pan(fd, hidden * rig.height));
		EXPECT_EQ(0, wrong_pixels());

		/* The corner that shares its page of memory with hidden rows. */
		picture.grey[shown * (PIXELS - 1)] ^= 0xff;
		((uint32_t *)map)[PIXELS - shown] ^= 0xffffff;
		EXPECT_EQ(0, wrong_pixels());
	}
}

TEST_F(fbdev, change_of_depth_keeps_the_picture_and_the_mapping)
{
	static const int tour[] = { 16, 8, 32, 8, 16, 32 };
	int fd = fb_open();
	uint8_t *map = fb_map_all(fd);

	fb_render(fd, map, &picture);
	for (size_t i = 0; i < ARRAY_SIZE(tour); i++) {
		ASSERT_EQ(0, fb_set_mode(fd, tour[i], 1 + i % 2));
		picture.grey[i] ^= 0xff;
		memset(map + i * tour[i] / 8, picture.grey[i], tour[i] / 8);
		/* The end of the mapping is still there. */
		if (tour[i] < 32)
			map[4 * PIXELS - 1] = 0;
		/* Every row is read again. */
		ASSERT_EQ(PIXELS * tour[i] / 8, pwrite(fd, map, PIXELS * tour[i] / 8, 0));
		EXPECT_EQ(0, wrong_pixels()) TH_LOG("step %zu", i);
	}
}

#define REFUSED(...) do {					\
	struct fb_var_screeninfo var = before;			\
								\
	__VA_ARGS__;						\
	EXPECT_EQ(EINVAL, fb_put(fd, &var)) TH_LOG(#__VA_ARGS__);	\
} while (0)

TEST_F(fbdev, refuses_what_it_cannot_do)
{
	int fd = fb_open();
	struct fb_var_screeninfo before = fb_var(fd), after;

	REFUSED(var.bits_per_pixel = 24);
	REFUSED(var.bits_per_pixel = 1);
	REFUSED(var.xres = 640, var.xres_virtual = 640);
	REFUSED(var.yres--);
	REFUSED(var.xres_virtual++);
	REFUSED(var.yres_virtual = 2 * var.yres + 1);
	REFUSED(var.yres_virtual = 1U << 31);
	REFUSED(var.xoffset = 1);
	REFUSED(var.yoffset = 1);
	REFUSED(var.yres_virtual *= 2, var.yoffset = -1);
	REFUSED(var.rotate = FB_ROTATE_UD);
	REFUSED(var.nonstd = 1);
	REFUSED(var.grayscale = 0x56595559);
	REFUSED(var.red.offset = 0, var.blue.offset = 16);
	REFUSED(var.bits_per_pixel = 16, var.red.offset = 10, var.green.offset = 5);
	after = fb_var(fd);
	EXPECT_EQ(0, memcmp(&before, &after, sizeof(after)));
	EXPECT_EQ(-1, ioctl(fd, FBIOGET_VBLANK, bytes));
	EXPECT_EQ(ENOTTY, errno);
}

TEST_F(fbdev, fills_in_what_a_request_leaves_out)
{
	struct fb_var_screeninfo bare = {
		.xres = rig.width, .yres = rig.height, .bits_per_pixel = 16, .pixclock = 39721,
		.activate = FB_ACTIVATE_TEST,
	}, var = bare;
	int fd = fb_open();

	ASSERT_EQ(0, fb_put(fd, &var));
	EXPECT_EQ(11, var.red.offset);
	EXPECT_EQ(6, var.green.length);
	EXPECT_EQ(rig.height, var.yres_virtual);
	EXPECT_EQ(32, fb_var(fd).bits_per_pixel);

	/* SDL 1.2 has mapped the buffer by now, and gets as much as fits in that. */
	fb_map_all(fd);
	bare.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	bare.yres_virtual = 2 * rig.height;
	var = bare;
	var.bits_per_pixel = 32;
	EXPECT_EQ(EINVAL, fb_put(fd, &var));
	ASSERT_EQ(0, fb_put(fd, &bare));
	EXPECT_EQ(16, fb_var(fd).bits_per_pixel);
}

TEST_F(fbdev, mode_outlasts_fbset_but_pages_do_not_outlast_a_flipper)
{
	int fd = fb_open();

	ASSERT_EQ(0, fb_set_mode(fd, 16, 2));
	close(fd);
	fd = fb_open();
	EXPECT_EQ(4 * PIXELS, length_by_reading(fd));
	ASSERT_EQ(0, fb_set_mode(fd, 32, 1));
	close(fd);

	fd = fb_open();
	ASSERT_EQ(0, fb_set_mode(fd, 32, 2));
	fb_render(fd, bytes, &picture);
	ASSERT_EQ(4 * PIXELS, pwrite(fd, bytes, 4 * PIXELS, 4 * PIXELS));
	ASSERT_EQ(0, fb_pan(fd, rig.height));
	close(fd);
	EXPECT_EQ(0, wrong_pixels());

	fd = fb_open();
	EXPECT_EQ(4 * PIXELS, length_by_reading(fd));
	picture.grey[0] ^= 0xff;
	memset(bytes, picture.grey[0], 4);
	ASSERT_EQ(4 * PIXELS, write(fd, bytes, 4 * PIXELS));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(fbdev, eight_bits_are_greys_until_a_map_says_otherwise)
{
	uint16_t levels[256], white = 0xffff, black = 0;
	struct fb_cmap all = { 0, 256, levels, levels, levels };
	struct fb_cmap first = { 0, 1, &white, &white, &white };
	struct fb_cmap last = { 255, 1, &black, &black, &black };
	int fd = fb_open();
	uint8_t *map;

	ASSERT_EQ(0, fb_set_mode(fd, 8, 1));
	ASSERT_EQ(0, ioctl(fd, FBIOGETCMAP, &all));
	EXPECT_EQ(0x8080, levels[128]);
	map = fb_map_all(fd);
	memset(map, 128, PIXELS);
	ASSERT_EQ(0, sync_glass());
	/* sRGB 128 is 21.6% of white's light. */
	EXPECT_GE(10, abs(glass_white_permille() - 216));

	fb_render(fd, map, &picture);
	ASSERT_EQ(0, sync_glass());
	ASSERT_EQ(0, ioctl(fd, FBIOPUTCMAP, &first));
	ASSERT_EQ(0, ioctl(fd, FBIOPUTCMAP, &last));
	picture_flip(&picture, 0, 0, RIG_SIDE, RIG_SIDE);
	EXPECT_EQ(0, wrong_pixels());
	all.start = 1;
	EXPECT_EQ(-1, ioctl(fd, FBIOPUTCMAP, &all));
}

TEST_F(fbdev, waiting_for_vsync_paces_a_loop)
{
	long long start = now_us();
	uint32_t crtc = 0;
	int fd = fb_open();

	for (int i = 0; i < 4; i++)
		ASSERT_EQ(0, ioctl(fd, FBIO_WAITFORVSYNC, &crtc));
	EXPECT_LT(250000, now_us() - start);
}

enum ending { NOTHING, CLOSE, FSYNC, PAN, MSYNC, LATE_MSYNC, MUNMAP, ENDINGS };

static long refreshes(void)
{
	return counter("full_refreshes") + counter("partial_refreshes");
}

/* From before the drawing to the start of its refresh. Mappings outlive their descriptor. */
static long long wait_after(enum ending ending)
{
	int fd = fb_open();
	long before = refreshes();
	uint32_t *map = ending >= MSYNC || !ending ? fb_map(fd) : NULL;
	uint32_t pixel = (picture.grey[0] ^= 0xff) * 0x010101;
	long long start = now_us(), waited;

	if (map)
		*map = pixel;
	else if (write(fd, &pixel, sizeof(pixel)) < 0)
		exit(1);
	if (map || ending == CLOSE)
		close(fd);

	/* By then the page has been handed on, and only the worker waits. */
	if (ending == LATE_MSYNC)
		usleep(70000);
	if (ending == FSYNC)
		fsync(fd);
	else if (ending == PAN)
		fb_pan(fd, 0);
	else if (ending == MSYNC || ending == LATE_MSYNC)
		msync(map, 4, MS_SYNC);
	else if (ending == MUNMAP)
		munmap(map, 4 * PIXELS);

	while (strcmp(control("state"), "refreshing") && refreshes() == before)
		usleep(2000);
	waited = now_us() - start;
	sync_glass();
	if (!map && ending != CLOSE)
		close(fd);
	return waited;
}

/* A busy host only adds time, so one try in many is proof. */
TEST_F(fbdev, complete_frame_does_not_wait)
{
	fb_write(&picture);
	ASSERT_EQ(0, control_set("clean_after", "0"));
	ASSERT_EQ(0, sync_glass());
	for (enum ending ending = ENDINGS - 1; ending; ending--) {
		long long limit = SETTLE_US - 10000 + (ending == LATE_MSYNC ? 50000 : 0);
		int tries = 0;

		while (tries < 200 && wait_after(ending) >= limit)
			tries++;
		ASSERT_GT(200, tries) TH_LOG("ending %d", ending);
	}
	EXPECT_LE(SETTLE_US, wait_after(NOTHING));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_HARNESS_MAIN

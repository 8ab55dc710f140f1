// SPDX-License-Identifier: GPL-2.0
/* Pictures reach the glass, pixel for pixel, by every way of drawing. */
#include <drm_fourcc.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "dmabuf.h"
#include "fixture.h"

TEST_GROUP(panel);

TEST_F(panel, mode_has_the_true_size)
{
	bool sideways = rig.rotation % 180;
	const drmModeConnector *connector = drm_connector();
	struct fb_var_screeninfo var;

	ASSERT_EQ(1, connector->count_modes);
	EXPECT_EQ(rig.width, connector->modes[0].hdisplay);
	EXPECT_EQ(rig.height, connector->modes[0].vdisplay);
	EXPECT_EQ(atoi(getenv(sideways ? "HEIGHT_MM" : "WIDTH_MM")), connector->mmWidth);
	EXPECT_EQ(atoi(getenv(sideways ? "WIDTH_MM" : "HEIGHT_MM")), connector->mmHeight);

	ASSERT_EQ(0, ioctl(fb_open(), FBIOGET_VSCREENINFO, &var));
	EXPECT_EQ(rig.width, var.xres);
	EXPECT_EQ(rig.height, var.yres);
	EXPECT_EQ(32, var.bits_per_pixel);
}

TEST_F(panel, takes_any_sane_timing)
{
	drmModeModeInfo mode = drm_connector()->modes[0];
	uint32_t crtc = drmModeGetResources(drm_fd)->crtcs[0], id = drm_connector()->connector_id;
	struct buffer buffer = {};

	buffer_create(&buffer);
	buffer_draw(&buffer, &picture);
	mode.clock = INT32_MAX;
	EXPECT_EQ(-EINVAL, drmModeSetCrtc(drm_fd, crtc, buffer.id, 0, 0, &id, 1, &mode));
	mode.clock = 25175;
	mode.vscan = 4;
	EXPECT_EQ(-EINVAL, drmModeSetCrtc(drm_fd, crtc, buffer.id, 0, 0, &id, 1, &mode));
	mode.vscan = 0;
	mode.htotal = 800;
	mode.vtotal = 525;
	EXPECT_EQ(0, drmModeSetCrtc(drm_fd, crtc, buffer.id, 0, 0, &id, 1, &mode));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, nobody_draws_so_nothing_is_sent)
{
	long bytes = sim_number("bytes"), resets = sim_number("resets");

	rig_bind(false);
	rig_bind(true);
	close(fb_open());
	drm_open();
	drm_close();
	EXPECT_EQ(0, control_set("invert", "1"));
	EXPECT_EQ(0, sync_glass());
	EXPECT_EQ(bytes, sim_number("bytes"));
	EXPECT_EQ(resets, sim_number("resets"));
}

TEST_F(panel, atomic_commit)
{
	EXPECT_EQ(0, show());
	EXPECT_EQ(1, counter("full_refreshes"));
	EXPECT_TRUE(sim_is("border", "white"));
}

TEST_F(panel, nonblocking_commit)
{
	struct buffer buffer = {};

	buffer_create(&buffer);
	buffer_draw(&buffer, &picture);
	ASSERT_EQ(0, drm_commit(&buffer, NULL, DRM_MODE_ATOMIC_NONBLOCK));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, imported_dma_buf)
{
	struct buffer buffer = { .offset = 4100 };
	struct drm_mode_rect damage = { 8, 8, 40, 20 };

	buffer_import(&buffer);
	buffer_draw(&buffer, &picture);
	ASSERT_EQ(0, drm_commit(&buffer, NULL, 0));
	EXPECT_EQ(0, wrong_pixels());

	picture_flip(&picture, 8, 8, 32, 12);
	buffer_draw(&buffer, &picture);
	ASSERT_EQ(0, drm_commit(&buffer, &damage, 0));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, fbdev_write)
{
	fb_write(&picture);
	EXPECT_EQ(0, wrong_pixels());
	picture_flip(&picture, 3, 70, 50, 9);
	fb_write(&picture);
	EXPECT_EQ(0, wrong_pixels());
}

static bool fb_flip_row(int y)
{
	static uint32_t pixels[RIG_SIDE * RIG_SIDE];
	int row = 4 * rig.width;

	picture_flip(&picture, 0, y, rig.width, 1);
	fb_pixels(&picture, pixels);
	return pwrite(fb_open(), pixels + y * rig.width, row, y * row) == row;
}

TEST_F(panel, fbdev_write_of_one_row)
{
	fb_write(&picture);
	ASSERT_EQ(0, sync_glass());
	ASSERT_TRUE(fb_flip_row(5));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, fbdev_is_hidden_by_a_drm_client)
{
	static const struct picture black;

	ASSERT_EQ(0, show());
	fb_write(&black);
	EXPECT_EQ(0, wrong_pixels());
}

/* A program that only lists the modes is the master for as long as it takes. */
TEST_F(panel, fbdev_is_not_hidden_by_a_master_that_shows_nothing)
{
	ASSERT_EQ(0, show());
	ASSERT_EQ(0, drmDropMaster(drm_fd));
	for (int y = 5; y < 25; y += 10) {
		ASSERT_EQ(0, drmSetMaster(drm_fd));
		picture_flip(&picture, 0, y, rig.width, 1);
		fb_write(&picture);
		EXPECT_EQ(0, wrong_pixels());

		ASSERT_EQ(0, drmDropMaster(drm_fd));
		ASSERT_TRUE(fb_flip_row(y + 5));
		EXPECT_EQ(0, wrong_pixels());
	}
}

TEST_F(panel, fbdev_mmap)
{
	uint32_t *map = fb_map(fb_open());

	fb_pixels(&picture, map);
	EXPECT_EQ(0, wrong_pixels());

	picture_flip(&picture, rig.width - 1, rig.height - 1, 1, 1);
	map[rig.width * rig.height - 1] ^= 0xffffff;
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, frame_appears_without_sync)
{
	fb_pixels(&picture, fb_map(fb_open()));
	ASSERT_TRUE(reaches(counter, "full_refreshes", 1));
	ASSERT_TRUE(goes_idle());
	EXPECT_EQ(0, glass_differences(&picture));
}

TEST_F(panel, formats_with_odd_pitch_offset_and_size)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8,
		FORMAT_R1,
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		struct buffer buffer = {
			.format = formats[i], .width = rig.width + 37, .height = rig.height + 11,
			.pitch = 4 * rig.width + 301, .offset = 4099, .x = 37, .y = 11,
		};

		picture_noise(&picture, i);
		buffer_create(&buffer);
		buffer_draw(&buffer, &picture);
		ASSERT_EQ(0, drm_commit(&buffer, NULL, 0));
		EXPECT_EQ(0, wrong_pixels()) TH_LOG("format %.4s", (char *)&formats[i]);
	}
}

TEST_F(panel, plane_may_jut_out_on_every_side)
{
	struct buffer buffer = { .width = 500, .height = 500, .x = 50, .y = 50, .overhang = 40 };
	struct drm_mode_rect unseen[] = {
		{ 10, 10, 30, 30 }, { 60 + rig.width, 60, 80 + rig.width, 80 },
		{ 60, 60 + rig.height, 80, 80 + rig.height },
	};

	buffer_create(&buffer);
	for (int i = 0; i < 2; i++) {
		picture_noise(&picture, i);
		buffer_draw(&buffer, &picture);
		ASSERT_EQ(0, drm_commit(&buffer, NULL, 0));
		EXPECT_EQ(0, wrong_pixels());
	}
	for (size_t i = 0; i < ARRAY_SIZE(unseen); i++) {
		ASSERT_EQ(0, drm_commit(&buffer, &unseen[i], 0));
		EXPECT_EQ(0, wrong_pixels());
	}
}

TEST_F(panel, damage_is_in_framebuffer_coordinates)
{
	struct buffer buffer = { .width = 500, .height = 500, .x = 21, .y = 13 };
	struct drm_mode_rect corner = { 0, 0, 21 + 9, 13 + 5 };
	struct drm_mode_rect beyond = { 21 + rig.width - 4, 13 + rig.height - 3, 9999, 9999 };

	buffer_create(&buffer);
	buffer_draw(&buffer, &picture);
	ASSERT_EQ(0, drm_commit(&buffer, &corner, 0));
	EXPECT_EQ(0, wrong_pixels());

	picture_flip(&picture, 0, 0, 9, 5);
	picture_flip(&picture, rig.width - 4, rig.height - 3, 4, 3);
	buffer_draw(&buffer, &picture);
	ASSERT_EQ(0, drm_commit(&buffer, &corner, 0));
	ASSERT_EQ(0, drm_commit(&buffer, &beyond, 0));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(panel, grey_is_dithered_in_linear_light)
{
	/* sRGB 128 is 21.6% of white's light. */
	picture_fill(&picture, 0, 0, RIG_SIDE, RIG_SIDE, 128);
	ASSERT_EQ(0, drm_show(&picture));
	ASSERT_EQ(0, sync_glass());
	EXPECT_GE(10, abs(glass_white_permille() - 216));
}

TEST_F(panel, commits_do_not_wait_and_frames_merge)
{
	ASSERT_TRUE(begin_refresh());
	for (int i = 0; i < 8; i++) {
		picture_flip(&picture, 8 * i, 0, 8, 8);
		ASSERT_EQ(0, drm_show(&picture));
	}
	EXPECT_STREQ("refreshing", control("state"));
	EXPECT_EQ(0, counter("full_refreshes"));

	sim_set("hold=0");
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(9, counter("frames"));
	EXPECT_EQ(2, counter("full_refreshes") + counter("partial_refreshes"));
}

TEST_F(panel, sync_waits_for_the_glass)
{
	pid_t child;

	ASSERT_TRUE(begin_refresh());
	child = IN_CHILD(sync_glass());
	EXPECT_TRUE(blocks(child));
	usleep(300000);
	EXPECT_EQ(0, waitpid(child, NULL, WNOHANG));
	sim_set("hold=0");
	EXPECT_EQ(0, status_of(child));
}

TEST_F(panel, busy_is_polled_only_without_an_interrupt)
{
	long reads;

	ASSERT_TRUE(begin_refresh());
	usleep(100000);
	reads = sim_number("busy-reads");
	sleep(1);
	reads = sim_number("busy-reads") - reads;
	EXPECT_EQ(!strcmp(read_file("/sys/module/epdsim/parameters/irq"), "none"), reads > 3);
	sim_set("hold=0");
}

TEST_F(panel, unbind_during_a_refresh)
{
	uint32_t *map = fb_map(fb_open());
	pid_t child;

	ASSERT_TRUE(begin_refresh());
	picture_flip(&picture, 10, 10, 30, 30);
	ASSERT_EQ(0, drm_show(&picture));
	child = IN_CHILD(rig_bind(false));
	usleep(300000);
	sim_set("hold=0");
	ASSERT_EQ(0, status_of(child));
	EXPECT_EQ(0, glass_differences(&picture));

	/* Clients that outlive the device get errors, and harm nothing. */
	map[0] = 1;
	EXPECT_EQ(-ENODEV, drmModeDirtyFB(drm_fd, 1, NULL, 0));
	usleep(200000);
}

TEST_F(panel, unbind_after_a_mapping_was_only_read)
{
	const int bad_page_taint = 1 << 5;
	int fd = fb_open();
	uint32_t *map = fb_map(fd);

	EXPECT_EQ(0, map[0]);
	ASSERT_EQ(0, munmap(map, 4 * rig.width * rig.height));
	close(fd);
	ASSERT_EQ(0, rig_bind(false));
	EXPECT_EQ(0, atoi(read_file("/proc/sys/kernel/tainted")) & bad_page_taint);
}

TEST_HARNESS_MAIN

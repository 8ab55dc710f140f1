// SPDX-License-Identifier: GPL-2.0
/* Many things at once, and things at the worst moment. */
#include <sys/mman.h>
#include <sys/syscall.h>
#include <xf86drmMode.h>

#include "dmabuf.h"
#include "fixture.h"

/* What the controls were left at must not matter to black and white. */
static int ends_exact(void)
{
	crowd_stop();
	return -control_set("invert", "0") ?: show();
}

TEST_GROUP(stress);

TEST_F(stress, controls_change_while_frames_stream)
{
	crowd_start(flip_pages);
	for (int i = 0; i < 3; i++)
		crowd_start(change_controls);
	EXPECT_TRUE(reaches(counter, "full_refreshes", 15));
	EXPECT_EQ(0, ends_exact());
	EXPECT_EQ(0, counter("errors"));
}

TEST_F(stress, unbind_at_any_moment)
{
	for (int round = 0; round < 12; round++) {
		crowd_start(scribble_on_the_fbdev);
		crowd_start(change_controls);
		crowd_start(run_the_selftest);
		crowd_start(flood_the_console);
		if (round % 2)
			crowd_start(flip_pages);
		usleep(100000 + 41000 * round);

		ASSERT_EQ(0, rig_bind(false));
		EXPECT_TRUE(sim_is("high-voltage", "0"));
		EXPECT_TRUE(sim_is("grey", "0"));
		/* The old clients outlive their device, into the life of the next. */
		ASSERT_EQ(0, rig_bind(true));
		usleep(100000);
		crowd_stop();
	}
	EXPECT_EQ(0, ends_exact());
}

TEST_GROUP(shared);

static void use_spidev(unsigned int n)
{
	write_file("/dev/spidev0.2", "\x12\x20\x04 bytes that would upset a panel");
}

TEST_F(shared, two_panels_and_a_spidev_user)
{
	ASSERT_EQ(0, write_file("/dev/spidev0.2", "it is there"));
	crowd_start(use_spidev);
	for (int i = 0; i < 20; i++) {
		EXPECT_EQ(0, show_change(5 * i, 9 * i, 20, 20));
		if (i % 8 == 0 && !access(device_path("selftest"), F_OK))
			EXPECT_STREQ("pass", control("selftest"));
	}
	crowd_stop();
}

/* These need the guest to themselves. */
TEST_GROUP(alone);

static void start_clients_that_hold_nothing(void)
{
	crowd_start(change_controls);
	crowd_start(run_the_selftest);
	crowd_start(flood_the_console);
}

TEST_F(alone, suspend_at_any_moment)
{
	start_clients_that_hold_nothing();
	crowd_start(scribble_on_the_fbdev);
	crowd_start(flip_pages);

	/* The simulator reports a chip that is not at rest, or is spoken to, in a suspend. */
	for (int round = 0; round < 12; round++) {
		usleep(10000 + 37000 * round);
		ASSERT_EQ(0, rig_suspend("0"));
	}
	EXPECT_EQ(12, sim_number("suspends"));
	EXPECT_EQ(0, ends_exact());
	EXPECT_EQ(0, counter("errors"));
}

TEST_F(alone, unload_at_any_moment)
{
	start_clients_that_hold_nothing();
	for (int round = 0; round < 8; round++) {
		int fd = fb_open();
		uint32_t *map = fb_map(fd);

		/* Even a mapping that has outlived its file keeps the module. */
		close(fd);
		map[round] ^= 0xffffff;
		ASSERT_NE(0, syscall(SYS_delete_module, "tinyepd", O_NONBLOCK));
		munmap(map, 4 * rig.width * rig.height);
		usleep(53000 * round);

		ASSERT_EQ(0, syscall(SYS_delete_module, "tinyepd", O_NONBLOCK));
		EXPECT_TRUE(!strcmp(sim_text("state"), "off") || sim_is("state", "asleep"));
		EXPECT_TRUE(sim_is("grey", "0"));
		ASSERT_EQ(0, system("modprobe tinyepd"));
	}
	EXPECT_EQ(0, ends_exact());
}

/* Needs the debug kernel, and the guest to itself. */
TEST_GROUP(starved);

/* Fails this task's next allocation of 2 to 4 kB, or stops that. */
static bool starve(bool on)
{
	static const char * const switches[] = {
		"/sys/kernel/slab/kmalloc-4k/failslab", "/sys/kernel/debug/failslab/cache-filter",
		"/sys/kernel/debug/failslab/task-filter", "/proc/self/make-it-fail",
	};

	if (write_file("/sys/kernel/debug/failslab/probability", "0") ||
	    write_file("/sys/kernel/debug/failslab/verbose", "0") ||
	    write_file("/sys/kernel/debug/failslab/ignore-gfp-wait", "N") ||
	    write_file("/sys/kernel/debug/failslab/times", "1"))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(switches); i++) {
		if (write_file(switches[i], on ? "1" : "0"))
			return false;
	}
	return !on || !write_file("/sys/kernel/debug/failslab/probability", "100");
}

/* Commits a new picture, whose first reading fails. */
static int commit_starved(struct buffer *buffer, struct drm_mode_rect *damage)
{
	int ret;

	/* A udmabuf lists its pages when it is first read, and for 100 that takes 3 kB. */
	*buffer = (struct buffer) { .width = 320, .height = 320 };
	picture_flip(&picture, 20, 20, 9, 9);
	buffer_import(buffer);
	buffer_draw(buffer, &picture);

	if (!starve(true))
		return -1;
	ret = drm_commit(buffer, damage, 0);
	if (atoi(read_file("/sys/kernel/debug/failslab/times")))
		ret = -1;
	return starve(false) ? ret : -1;
}

TEST_F(starved, buffer_that_cannot_be_watched_is_still_shown)
{
	struct buffer buffer;

	ASSERT_EQ(0, show());
	ASSERT_EQ(0, commit_starved(&buffer, NULL));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(0, log_lines("cannot read"));
}

TEST_F(starved, buffer_that_cannot_be_read_fails_sync)
{
	struct drm_mode_rect change = { 20, 20, 29, 29 }, corner = { 0, 0, 1, 1 };
	struct buffer buffer;

	ASSERT_EQ(0, show());
	ASSERT_EQ(0, commit_starved(&buffer, &change));
	EXPECT_EQ(ENOMEM, sync_glass());
	EXPECT_EQ(1, log_lines("cannot read"));

	/* The next commit makes up for it, however small its damage. */
	ASSERT_EQ(0, drm_commit(&buffer, &corner, 0));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_HARNESS_MAIN

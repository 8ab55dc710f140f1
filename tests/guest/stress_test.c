// SPDX-License-Identifier: GPL-2.0
/* Many things at once, and things at the worst moment. */
#include <xf86drmMode.h>

#include "fixture.h"

#define WORKERS	6

static pid_t workers[WORKERS];
static int started;

static void start(void (*step)(unsigned int n))
{
	workers[started] = fork();
	if (!workers[started]) {
		/* The device may vanish under a worker, which then has no more to say. */
		freopen("/dev/null", "w", stderr);
		for (unsigned int seed = getpid();; usleep(5000))
			step(rand_r(&seed));
	}
	started++;
}

static void stop_all(void)
{
	while (started) {
		kill(workers[--started], SIGKILL);
		waitpid(workers[started], NULL, 0);
	}
}

static void scribble_on_the_fbdev(unsigned int n)
{
	static uint32_t *map;

	map = map ?: fb_map(fb_open());
	map[n % (rig.width * rig.height)] ^= 0xffffff;
}

static void flip_pages(unsigned int n)
{
	picture_flip(&picture, n % 100, n / 100 % 200, 9, 9);
	drm_show(&picture);
}

static void change_controls(unsigned int n)
{
	static const char * const changes[][2] = {
		{ "dither", "auto" }, { "dither", "diffusion" }, { "gamma", "1.4" },
		{ "invert", "0" }, { "invert", "1" }, { "threshold", "90" }, { "sync", "1" },
		{ "partial", "off" }, { "partial", "builtin" }, { "partial", "auto" },
		{ "border", "black" }, { "border", "white" }, { "refresh", "full" },
		{ "clean_after", "2" },
	};

	control_set(changes[n % ARRAY_SIZE(changes)][0], changes[n % ARRAY_SIZE(changes)][1]);
	control(n % 3 ? "state" : "hwmon/hwmon*/temp1_input");
}

static void flood_the_console(unsigned int n)
{
	write_file("/dev/kmsg", "<4>a flood of messages, each long enough to wrap\n");
}

/* What the controls were left at must not matter to black and white. */
static int ends_exact(void)
{
	stop_all();
	return -control_set("invert", "0") ?: show();
}

TEST_GROUP(stress);

TEST_F(stress, controls_change_while_frames_stream)
{
	start(flip_pages);
	for (int i = 0; i < 3; i++)
		start(change_controls);
	EXPECT_TRUE(reaches(counter, "full_refreshes", 15));
	EXPECT_EQ(0, ends_exact());
	EXPECT_EQ(0, counter("errors"));
}

TEST_F(stress, unbind_at_any_moment)
{
	for (int round = 0; round < 12; round++) {
		start(scribble_on_the_fbdev);
		start(change_controls);
		start(flood_the_console);
		if (round % 2)
			start(flip_pages);
		usleep(100000 + 41000 * round);

		ASSERT_EQ(0, rig_bind(false));
		EXPECT_TRUE(sim_is("high-voltage", "0"));
		EXPECT_TRUE(sim_is("grey", "0"));
		/* The old clients outlive their device, into the life of the next. */
		ASSERT_EQ(0, rig_bind(true));
		usleep(100000);
		stop_all();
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
	start(use_spidev);
	for (int i = 0; i < 20; i++) {
		EXPECT_EQ(0, show_change(5 * i, 9 * i, 20, 20));
		if (i % 8 == 0 && !access(device_path("selftest"), F_OK))
			EXPECT_STREQ("pass", control("selftest"));
	}
	stop_all();
}

TEST_GROUP(allocation);

TEST_F(allocation, fails_at_every_step_of_the_probe)
{
	int fail = open("/proc/thread-self/fail-nth", O_RDWR), refused = 0;
	int bind = open("/sys/bus/spi/drivers/tinyepd/bind", O_WRONLY);
	char left[16] = "0", fault[32];

	ASSERT_EQ(0, system("echo 0 | tee /sys/kernel/debug/fail*/verbose"));
	ASSERT_EQ(0, system("echo N | tee /sys/kernel/debug/fail*/ignore-gfp-wait"));
	ASSERT_EQ(0, write_file("/sys/kernel/debug/fail_page_alloc/min-order", "0"));

	/* Until a probe needs fewer allocations than the number of the one to fail. */
	for (int nth = 1; !atoi(left); nth++) {
		rig_bind(false);
		snprintf(fault, sizeof(fault), "fail-allocation=%d", nth);
		sim_set(fault);
		refused += pwrite(bind, rig.device, strlen(rig.device), 0) < 0;
		ASSERT_LT(0, pread(fail, left, sizeof(left) - 1, 0));
		ASSERT_EQ(1, write(fail, "0", 1));
	}
	TH_LOG("%d probes failed cleanly", refused);
	EXPECT_LT(30, refused);
	log_lines(" ");
	EXPECT_EQ(0, show());
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Processes that use a panel over and over, until they are killed. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define WORKERS	8

static pid_t workers[WORKERS];
static int started;

void crowd_start(void (*step)(unsigned int n))
{
	workers[started] = fork();
	if (!workers[started]) {
		/* The device may vanish under a worker, which then has no more to say. */
		freopen("/dev/null", "w", stderr);
		for (unsigned int seed = getpid();;) {
			clock_t before = clock();

			step(rand_r(&seed));
			/* On a slow kernel, a crowd that never paused would starve the driver. */
			usleep(5000 + 4 * (clock() - before));
		}
	}
	started++;
}

void crowd_stop(void)
{
	while (started) {
		kill(workers[--started], SIGKILL);
		waitpid(workers[started], NULL, 0);
	}
}

void scribble_on_the_fbdev(unsigned int n)
{
	static uint32_t *map;

	map = map ?: fb_map(fb_open());
	map[n % (rig.width * rig.height)] ^= 0xffffff;
}

void flip_pages(unsigned int n)
{
	static struct picture picture;

	picture_flip(&picture, n % 100, n / 100 % 200, 9, 9);
	drm_show(&picture);
}

void change_controls(unsigned int n)
{
	static const char * const changes[][2] = {
		{ "dither", "auto" }, { "dither", "diffusion" }, { "gamma", "1.4" },
		{ "invert", "0" }, { "invert", "1" }, { "threshold", "90" }, { "sync", "1" },
		{ "partial", "off" }, { "partial", "builtin" }, { "partial", "auto" },
		{ "border", "black" }, { "border", "white" }, { "refresh", "full" },
		{ "clean_after", "2" },
	};
	unsigned int count = sizeof(changes) / sizeof(*changes);

	control_set(changes[n % count][0], changes[n % count][1]);
	control(n % 3 ? "state" : "hwmon/hwmon*/temp1_input");
}

void flood_the_console(unsigned int n)
{
	write_file("/dev/kmsg", "<4>a flood of messages, each long enough to wrap\n");
}

/* It wakes the chip behind the worker's back, if there is read-back. */
void run_the_selftest(unsigned int n)
{
	control("selftest");
	usleep(n % 200000);
}

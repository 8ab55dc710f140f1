// SPDX-License-Identifier: GPL-2.0
/* The guest's part of "make bench". It prints "NAME VALUE" lines; times are microseconds. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drmMode.h>

#include "clock.h"
#include "rig.h"

#define ROUNDS	9
#define BURST	12
#define EVENTS	"/sys/kernel/tracing/events/"

static struct picture picture;
static struct buffer buffer;
static uint32_t *map;

/* A clock's digits, as in GxEPD2's example. */
static void change(void)
{
	picture_flip(&picture, 43, 155, 45, 19);
}

static void draw_for_drm(void)
{
	buffer_draw(&buffer, &picture);
}

static void report_damage(void)
{
	if (drmModeDirtyFB(drm_fd, buffer.id, NULL, 0))
		err(1, "dirty");
}

/* Returns how long the commit held us. */
static long tick(void)
{
	long long start;

	change();
	draw_for_drm();
	start = now_us();
	report_damage();
	return now_us() - start;
}

static void settle(void)
{
	if (sync_glass())
		errx(1, "sync failed");
}

/* From the first reset or byte to the picture, by the model's clock. */
static void time_update(const char *name)
{
	long bytes = sim_number("bytes");

	sim_set("mark");
	printf("commit %ld\n", tick());
	settle();
	printf("%s %ld\n", name, sim_number("picture-us") - sim_number("first-event-us"));
	printf("%s-bytes %ld\n", name, sim_number("bytes") - bytes);
	printf("waveform %ld\n", sim_number("waveform-us"));
}

/* A new picture from sleep, in greys if those are on. */
static void time_whole(void)
{
	control_set("partial", "off");
	for (int i = 0; i < 3; i++) {
		(counter("greys") ? picture_grey_noise : picture_noise)(&picture, 2 + i);
		goes_idle();
		sim_set("mark");
		draw_for_drm();
		report_damage();
		settle();
		printf("whole %ld\n", sim_number("picture-us") - sim_number("first-event-us"));
	}
}

static void draw_for_fbdev(void)
{
	fb_pixels(&picture, map);
}

static void end_fbdev_frame(void)
{
	if (msync(map, 4 * rig.width * rig.height, MS_SYNC))
		err(1, "msync");
}

/* From the finished drawing to the picture. No sync, which would hurry the driver. */
static void time_client(const char *name, void (*draw)(void), void (*finish)(void))
{
	for (int i = 0; i < 2 * ROUNDS; i++) {
		long refreshes, start;

		if (i % 2 == 0)
			goes_idle();
		refreshes = counter("partial_refreshes");
		change();
		draw();
		start = sim_number("time-us");
		finish();
		/* Looking sooner would take the CPU from what is being timed. */
		usleep(200000);
		if (!reaches(counter, "partial_refreshes", refreshes + 1))
			errx(1, "the change did not appear");
		printf("%s-%s %ld\n", name, i % 2 ? "awake" : "asleep",
		       sim_number("picture-us") - start);
		printf("waveform %ld\n", sim_number("waveform-us"));
	}
}

static void time_clients(void)
{
	time_client("DRM", draw_for_drm, report_damage);
	munmap(buffer.map, buffer.pitch * buffer.height);
	drm_close();
	map = fb_map(fb_open());
	draw_for_fbdev();
	settle();
	time_client("fbdev", draw_for_fbdev, end_fbdev_frame);
}

/* Each time the driver's worker has gone to sleep, by the scheduler's trace. */
static long wakeups(void)
{
	FILE *trace = popen("grep -c 'worker_work' /sys/kernel/tracing/trace", "r");
	long count = -1;

	if (!trace || fscanf(trace, "%ld", &count) != 1)
		errx(1, "no trace");
	pclose(trace);
	return count;
}

static void count_wakeups(void)
{
	long before;

	/* A stack for each sleep, and a line for each run of the worker. */
	if (system("mount -t tracefs t /sys/kernel/tracing") ||
	    write_file(EVENTS "sched/sched_switch/trigger",
		       "stacktrace if prev_comm ~ \"kworker*\" && prev_state & 131") ||
	    write_file(EVENTS "workqueue/workqueue_execute_start/enable", "1"))
		errx(1, "cannot trace");

	control_set("refresh", "full");
	becomes(sim_text, "state", "refreshing");
	usleep(50000);
	before = wakeups();
	/* Not sync, which would run the worker once more. */
	goes_idle();
	/* The sleep that was under way has its wake-up too. */
	printf("wakes-refresh %ld\n", wakeups() - before + 1);

	before = wakeups();
	sleep(10);
	printf("wakes-idle %ld\n", wakeups() - before);
}

int main(int argc, char **argv)
{
	long start;

	rig_locate();
	control_set("clean_after", "0");
	picture_noise(&picture, 1);
	buffer_create(&buffer);
	buffer_draw(&buffer, &picture);
	drm_commit(&buffer, NULL, 0);
	settle();

	if (argc > 1 && !strcmp(argv[1], "clients")) {
		time_clients();
		return glass_differences(&picture);
	}

	if (argc > 1 && !strcmp(argv[1], "whole")) {
		time_whole();
		return glass_differences(&picture);
	}

	/* With another argument, only the changes of one burst. */
	if (argc > 1) {
		time_update("asleep");
		for (int i = 0; i < ROUNDS; i++)
			time_update("awake");
		return glass_differences(&picture);
	}

	for (int i = 0; i < ROUNDS; i++) {
		goes_idle();
		time_update("asleep");
		time_update("awake");
	}

	start = sim_number("picture-us");
	for (int i = 0; i < BURST; i++) {
		tick();
		settle();
	}
	printf("burst %ld\n", (sim_number("picture-us") - start) / BURST);
	count_wakeups();
	return glass_differences(&picture);
}

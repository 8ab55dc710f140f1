/* SPDX-License-Identifier: GPL-2.0 */
/* What every guest test starts from: a freshly probed panel, and a picture for it. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include <errno.h>
#include <fcntl.h>
#include <time.h>

#include "kselftest_harness.h"
#include "rig.h"

/* Not a measure of speed: it only ends a test that hangs. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1500

static struct picture picture;

/* A name for a group of tests, which a suite can pick with -f. */
#define TEST_GROUP(name)							\
	FIXTURE(name) {};							\
	FIXTURE_SETUP(name)							\
	{									\
		rig_open();							\
		picture_noise(&picture, getpid());				\
	}									\
	FIXTURE_TEARDOWN(name)							\
	{									\
		EXPECT_TRUE(rig_close());					\
	}									\
	struct needs_a_semicolon

/* Returns how many pixels are wrong after a sync, or a negative error. */
static inline int wrong_pixels(void)
{
	return -sync_glass() ?: glass_differences(&picture);
}

static inline int show(void)
{
	return -drm_show(&picture) ?: wrong_pixels();
}

static inline int show_change(int x, int y, int width, int height)
{
	picture_flip(&picture, x, y, width, height);
	return show();
}

/* Leaves the picture's refresh running until sim_set("hold=0"). */
static inline bool begin_refresh(void)
{
	sim_set("hold=1");
	return !drm_show(&picture) && becomes(sim_text, "state", "refreshing");
}

/* Waits for a child, and returns its exit status. */
static inline int status_of(pid_t child)
{
	int status;

	return waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static inline const char *state_of(const char *stat)
{
	return strstr(read_file(stat), ") S ") ? "asleep" : "not asleep";
}

static inline bool blocks(pid_t child)
{
	char stat[32];

	snprintf(stat, sizeof(stat), "/proc/%d/stat", child);
	return becomes(state_of, stat, "asleep");
}

/* Runs a call in a child, whose exit status is its result. */
#define IN_CHILD(call) ({ pid_t _pid = fork(); if (!_pid) _exit(call); _pid; })

#endif

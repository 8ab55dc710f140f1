// SPDX-License-Identifier: GPL-2.0
/* Thousands of seeded frames and control changes, with faults mixed in. */
#include <err.h>

#include "fixture.h"

/* A leak of 16 bytes a step on each panel would show. */
#define MOST_KB		256
/* A frame of 20 ms at 15 V, in the simulator's 0.1 V ms. */
#define ONE_FRAME	3000

static unsigned int seed = 1;

static bool in_colour(void)
{
	return strcmp(control("inks"), "black white");
}

/* Colour has a break of seconds between refreshes, which no simulator can shorten. */
static int steps(void)
{
	return in_colour() ? 300 : atoi(getenv("STEPS") ?: "10000");
}

static int pick(int count)
{
	return rand_r(&seed) % count;
}

/* Objects in use, once the allocator has given back all that it only keeps at hand. */
static long kilobytes_now(void)
{
	long bytes = 0, objects, size;
	char line[256];
	FILE *slabs;

	if (write_file("/proc/sys/vm/drop_caches", "2") ||
	    system("echo 1 | tee /sys/kernel/slab/*/shrink >/dev/null"))
		errx(1, "cannot shrink the caches");
	slabs = fopen("/proc/slabinfo", "r");
	while (fgets(line, sizeof(line), slabs)) {
		/* The debug kernel's own pool grows to its busiest moment, and stays so. */
		if (sscanf(line, "%*s %ld %*d %ld", &objects, &size) == 2 &&
		    !strstr(line, "debug_objects"))
			bytes += objects * size;
	}
	fclose(slabs);
	return bytes / 1024 + atol(strstr(read_file("/proc/meminfo"), "VmallocUsed:") + 12);
}

/* The lesser of two, as the other panel's test may be passing through an allocation. */
static long kernel_kilobytes(void)
{
	long first = kilobytes_now(), second = kilobytes_now();

	return first < second ? first : second;
}

static int draw_something(int fd)
{
	static uint32_t rows[16 * RIG_SIDE];
	int y = pick(rig.height - 16), height = 1 + pick(16), size = 4 * rig.width * height;

	picture_flip(&picture, pick(rig.width), y, 1 + pick(40), height);
	for (int i = 0; i < rig.width * height; i++)
		rows[i] = picture.grey[y * rig.width + i] * 0x010101;
	return pwrite(fd, rows, size, 4 * rig.width * y) != size;
}

static int change_something(void)
{
	static const char * const changes[][2] = {
		{ "dither", "auto" }, { "dither", "ordered" }, { "dither", "diffusion" },
		{ "gamma", "0.7" }, { "gamma", "3" }, { "threshold", "30" }, { "threshold", "220" },
		{ "clean_after", "0" }, { "clean_after", "10" }, { "full", "builtin" },
		{ "full", "auto" }, { "refresh", "full" },
		{ "border", "black" }, { "border", "white" },
	};
	int i = pick(ARRAY_SIZE(changes));
	int error = control_set(changes[i][0], changes[i][1]);

	return error == EINVAL && in_colour() ? 0 : error;
}

static void break_something(void)
{
	static const char * const faults[] = {
		"fail-transfer=1 deliver=0", "fail-transfer=9 deliver=1", "fail-transfer=30",
		"fail-transfer=14 deliver=0", "late-ms=20",
	};

	sim_set(faults[pick(ARRAY_SIZE(faults))]);
}

/* Between full refreshes a pixel gains at most one pulse, and a frame for each partial. */
static bool charge_is_bounded(void)
{
	static long fulls = -1, partials, start;
	long charge = sim_number("charge");

	if (fulls != sim_number("full")) {
		fulls = sim_number("full");
		partials = sim_number("partial");
		start = sim_number("charge");
		return true;
	}
	return charge <= start + ONE_FRAME * (counter("pulse_ms") / 20 + sim_number("partial") -
					      partials);
}

TEST_GROUP(soak);

TEST_F(soak, exact_at_every_sync)
{
	int fd = fb_open(), syncs = 0, last = steps();
	long warm = 0, grown;

	sim_set("trace=off speedup=50 planes=swap");
	if (counter("greys"))
		picture_grey_noise(&picture, 1);
	fb_write(&picture);
	for (int step = 1; step <= last; step++) {
		int kind = pick(200), wrong;

		if (!kind || step % (last / 10) == 5)
			break_something();
		ASSERT_EQ(0, kind < 10 ? change_something() : draw_something(fd));
		if (pick(10))
			continue;

		wrong = wrong_pixels();
		/* One fault may be under way, and another waiting. */
		for (int tries = 0; wrong == -EIO && tries < 2; tries++)
			wrong = wrong_pixels();
		ASSERT_EQ(0, wrong) TH_LOG("step %d", step);
		ASSERT_TRUE(charge_is_bounded()) TH_LOG("step %d", step);
		sim_set("late-ms=0");
		if (++syncs == last / 100)
			warm = kernel_kilobytes();
	}

	sim_set(NO_FAULTS);
	ASSERT_EQ(0, control_set("min_interval", "0"));
	ASSERT_TRUE(goes_idle());
	/* What the other panel's test holds comes and goes, and a leak only stays. */
	grown = kernel_kilobytes() - warm;
	for (int tries = 0; grown >= MOST_KB && tries < 30; tries++, sleep(2))
		grown = kernel_kilobytes() - warm;
	TH_LOG("%d syncs, %ld partial and %ld full refreshes, %ld errors, %+ld kB", syncs,
	       counter("partial_refreshes"), counter("full_refreshes"), counter("errors"), grown);
	EXPECT_GT(MOST_KB, grown);
	EXPECT_LT(last / 1000, log_lines("SPI controller failed"));
	EXPECT_TRUE(sim_is("imbalance", "0"));
	EXPECT_GE(counter("errors"), new_violations());
	EXPECT_TRUE(forgive(CUT_SHORT));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Needs the debug kernel, whose kmemleak then sees what a failed probe has left. */
#include "fixture.h"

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
		bool bound;

		rig_bind(false);
		snprintf(fault, sizeof(fault), "fail-allocation=%d", nth);
		sim_set(fault);
		bound = pwrite(bind, rig.device, strlen(rig.device), 0) > 0;
		ASSERT_LT(0, pread(fail, left, sizeof(left) - 1, 0));
		ASSERT_EQ(1, write(fail, "0", 1));

		/* Some failures, such as debugfs's, are survived; none leaves half a device. */
		ASSERT_EQ(bound, !access(device_path("drm/card*"), F_OK)) TH_LOG("%s", fault);
		ASSERT_EQ(bound, !access(device_path("sync"), F_OK)) TH_LOG("%s", fault);
		refused += !bound;
		log_lines("probe");
	}
	TH_LOG("%d probes failed cleanly", refused);
	EXPECT_LT(30, refused);
	EXPECT_EQ(0, show());
}

TEST_HARNESS_MAIN

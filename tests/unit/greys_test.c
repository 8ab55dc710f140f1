// SPDX-License-Identifier: GPL-2.0
/* Partial refreshes over greys, for every shade that a pixel can have and want. */
#include "kselftest_harness.h"
#include "refresh/greys.h"

TEST(only_a_wrong_shade_is_driven_and_then_from_the_far_end)
{
	for (int i = 0; i < 32; i++) {
		int has = i & 3, wants = i >> 2 & 3, white = i >> 4;
		int gets = has == wants ? has : 3 * white;
		u8 shown[] = { has >> 1, has & 1 }, wanted[] = { wants >> 1, wants & 1 };
		u8 one_bit = white, old, new;
		bool left = tinyepd_greys_follow(1, shown, wanted, &one_bit, &old, &new);

		EXPECT_EQ(gets != wants, left);
		EXPECT_EQ(gets != has, old != new);
		EXPECT_EQ(gets >> 1, new);

		tinyepd_greys_apply(1, shown, &old, &new);
		EXPECT_EQ(gets, 2 * shown[0] + shown[1]);
	}
}

TEST_HARNESS_MAIN

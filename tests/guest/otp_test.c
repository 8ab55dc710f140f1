// SPDX-License-Identifier: GPL-2.0
/* Glass whose OTP holds less than it should, under both readings of a failed load. */
#include "fixture.h"

#define NO_WAVEFORM	"refresh without a waveform"

static bool is_ssd1683(void)
{
	return !strcmp(control("controller"), "ssd1683");
}

static bool relies_on(const char *kind, const char *waveform)
{
	return !strcmp(getenv(kind), waveform);
}

static int show_first(void)
{
	picture_flip(&picture, 0, 0, RIG_SIDE, RIG_SIDE);
	return show();
}

static int show_small(void)
{
	return show_change(0, 0, 30, 30);
}

/*
 * The driver goes by BUSY's length, which a host that holds the whole guest up
 * can stretch. Then it sees the truth at the next try.
 */
static int once_noticed(int (*draw)(void))
{
	int wrong = draw();

	for (int tries = 0; wrong > 0 && tries < 3; tries++)
		wrong = draw();
	return wrong;
}

TEST_GROUP(otp);

TEST_F(otp, ours_stands_in_where_a_failed_load_keeps_it)
{
	if (!is_ssd() || is_ssd1683())
		SKIP(return, "this chip has no LUT of ours that a load could keep");

	for (int blank = 0; blank < 2; blank++) {
		sim_set(blank ? "otp=blank" : "otp=full");
		ASSERT_EQ(0, control_set("refresh", "full"));
		EXPECT_EQ(0, show_first());
		EXPECT_TRUE(sim_is("waveform", blank ? "uploaded" : getenv("FULL")));
		EXPECT_EQ(0, show_small());
		EXPECT_TRUE(sim_is("waveform", "uploaded") && sim_is("grey", "0"));
		EXPECT_TRUE(sim_number("vcom") < 0 || !strcmp(control("controller"), "ssd1619a"));
	}
}

TEST_F(otp, missing_partial_is_noticed_and_drawn_again)
{
	bool relied = relies_on("PARTIAL", "otp-partial");

	/* With nothing of ours to keep, an SSD1683 must notice under that reading too. */
	sim_set(is_ssd1683() ? "otp=full failed-load=kept" : "otp=full failed-load=cleared");
	ASSERT_EQ(0, show());
	EXPECT_EQ(0, once_noticed(show_small));
	EXPECT_EQ(relied, log_lines("the OTP has no partial waveform"));
	EXPECT_TRUE(forgive(relied ? NO_WAVEFORM : "^$"));

	EXPECT_EQ(0, show_small());
	EXPECT_TRUE(sim_is("waveform", "uploaded"));
	EXPECT_EQ(0, counter("errors"));
}

TEST_F(otp, missing_full_is_noticed_and_drawn_again)
{
	sim_set("otp=blank failed-load=cleared");
	EXPECT_EQ(0, once_noticed(show_first));
	EXPECT_EQ(0, strncmp("full builtin ", control("last_refresh"), 13));
	EXPECT_EQ(0, wrong_pixels());
	EXPECT_EQ(1, log_lines("the OTP has no full waveform"));
	EXPECT_TRUE(forgive(NO_WAVEFORM));

	ASSERT_EQ(0, control_set("refresh", "full"));
	EXPECT_EQ(0, show_first());
}

TEST_F(otp, missing_fast_gives_way_to_the_full_one)
{
	if (control_set("full", "fast"))
		SKIP(return, "this glass has no fast waveform");
	sim_set("otp=partial failed-load=cleared");
	EXPECT_EQ(0, once_noticed(show_first));
	EXPECT_TRUE(sim_is("waveform", "otp-full"));
	EXPECT_EQ(1, log_lines("the OTP has no fast waveform"));
	EXPECT_TRUE(forgive(NO_WAVEFORM));
}

TEST_HARNESS_MAIN

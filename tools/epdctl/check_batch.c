// SPDX-License-Identifier: GPL-2.0
/*
 * epdctl check: which waveforms are in the OTP of glass whose batches differ. Nobody knows
 * what an older batch does when asked for one that it lacks. It may do nothing, which the
 * driver notices, or run its ordinary full refresh, or draw too faintly to see.
 */
#include "checkup.h"

/* On the 7.5" V2 the fast refresh takes 1.2 s, the partial 0.4 s and the ordinary over 4 s. */
#define ORDINARY_MS	2500

/* The driver offers the OTP's greys on such glass, and on no other. */
static bool batches_differ(void)
{
	bool was_on = read_number(checkup.panel, "otp_greys");

	return was_on || (set("otp_greys", "1") && set("otp_greys", "0"));
}

/* The line may be that of another batch, and would then spoil every card. */
void doubt_batch(void)
{
	if (!batches_differ())
		return;
	set("otp_greys", "0");
	if (control_is("full", "fast"))
		set("full", "auto");
	if (!strcmp(checkup.partial, "otp"))
		choose_partial("auto");
}

static bool has_otp_partial(void)
{
	g_autofree char *own = g_strdup(checkup.partial);
	bool has;

	choose_partial("otp");
	has = blink(1, true) && last_refresh_was("^partial otp") && last_busy_ms() < ORDINARY_MS &&
	      ask("quick", "Did tile B appear at once, without the whole panel flashing?");
	if (!has || strcmp(own, "auto"))
		choose_partial(own);
	return has;
}

static bool has_otp_fast(void)
{
	g_autofree char *own = read_text(checkup.panel, "full");
	bool strong = false;
	int number;

	set("full", "fast");
	number = show_number();
	if (last_refresh_was("^full fast") && last_busy_ms() < ORDINARY_MS)
		number_appears(number, &strong);
	if (!strong || strcmp(own, "auto"))
		set("full", own);
	return strong;
}

static bool has_otp_greys(void)
{
	bool has;

	set("otp_greys", "1");
	set("greys", "1");
	has = shades_appear() && last_refresh_was("^grey otp");
	set("greys", "0");
	set_number("otp_greys", has);
	return has;
}

/* Each waveform came with a batch that had those before it. */
void check_batch(void)
{
	long greys = read_number(checkup.panel, "greys");
	const char *found = "none of them, so the driver's own are used";

	if (!batches_differ())
		return;
	printf("Newer batches of this glass have more waveforms in OTP. Trying those.\n");
	/* With greys, every partial refresh is the built-in one. */
	set("greys", "0");
	if (has_otp_partial()) {
		found = "the partial one";
		if (has_otp_fast())
			found = has_otp_greys() ? "the partial, fast and grey ones" :
						  "the partial and fast ones";
	}
	printf("This batch has %s.\n", found);
	set_number("greys", greys);
}

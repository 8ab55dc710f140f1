// SPDX-License-Identifier: GPL-2.0
/* The means of epdctl check: shows cards, asks the owner about them, and keeps the report. */
#include "borrow.h"
#include "checkup.h"
#include "system.h"

struct checkup checkup;

static char *line_at_start;
/* For the report: each refresh that was asked about, and its answers. */
static GString *findings;
/* What no parameter cures. */
static GString *faults;

void checkup_begin(const char * const *borrowed)
{
	g_autofree char *inks = NULL;

	screen_open(&checkup.screen);
	checkup.panel = checkup.screen.panel;
	borrow_controls(checkup.panel, borrowed);
	overlay_read(&checkup.overlay, checkup.panel);
	checkup.card = gdk_pixbuf_new(GDK_COLORSPACE_RGB, false, 8, checkup.screen.mode.hdisplay,
				      checkup.screen.mode.vdisplay);
	inks = read_text(checkup.panel, "inks");
	checkup.inks = g_strsplit(inks ?: "black white", " ", 0);
	checkup.partial = read_text(checkup.panel, "partial");
	checkup.clean_after = read_number(checkup.panel, "clean_after");
	line_at_start = overlay_text(checkup.overlay.line);
	findings = g_string_new(NULL);
	faults = g_string_new(NULL);
}

static void print_report(void)
{
	g_autofree char *glass = read_text(checkup.panel, "of_node/compatible");
	g_autofree char *chip = read_text(checkup.panel, "controller");
	g_autofree char *advised = overlay_text(checkup.overlay.line);

	printf("\nWhether the panel works or not, please paste this into the bug tracker:\n\n");
	print_system();
	printf("panel:  %s, %s, %dx%d, %s\nline:   %s%s\n", glass, chip,
	       checkup.screen.mode.hdisplay, checkup.screen.mode.vdisplay,
	       strrchr(checkup.panel, '/') + 1,
	       checkup.overlay.found ? line_at_start : "unknown", findings->str);
	if (checkup.overlay.changed)
		printf("advice: %s\n", advised);
	fputs(faults->str, stdout);
}

/* Returns the exit status. */
int checkup_end(void)
{
	print_report();
	screen_close(&checkup.screen);
	return faults->len ? EXIT_FAILURE : EXIT_SUCCESS;
}

void fault(const char *fmt, ...)
{
	va_list args;

	g_string_append(faults, "PROBLEM: ");
	va_start(args, fmt);
	g_string_append_vprintf(faults, fmt, args);
	va_end(args);
	g_string_append_c(faults, '\n');
}

void give_up(const char *why)
{
	fault("%s", why);
	print_report();
	exit(EXIT_FAILURE);
}

bool ask(const char *topic, const char *question)
{
	g_autofree char *answer = NULL;
	size_t size = 0;
	bool yes;

	printf("%s [y/n] ", question);
	for (;;) {
		fflush(stdout);
		if (getline(&answer, &size, stdin) < 0)
			give_up("the input ended before the last answer");
		if (matches("(?i)^(y|yes|n|no)$", g_strstrip(answer)))
			break;
		printf("Answer y or n, or stop with Ctrl-C. [y/n] ");
	}
	yes = g_ascii_tolower(*answer) == 'y';
	g_string_append_printf(findings, " %s=%s", topic, yes ? "yes" : "no");
	return yes;
}

/* Returns false if this panel does not take the value. */
bool set(const char *name, const char *value)
{
	return !panel_try_write(checkup.panel, name, value);
}

bool set_number(const char *name, long value)
{
	g_autofree char *text = g_strdup_printf("%ld", value);

	return set(name, text);
}

bool control_is(const char *name, const char *value)
{
	g_autofree char *text = read_text(checkup.panel, name);

	return !g_strcmp0(text, value);
}

/* In the device tree. */
bool has_property(const char *name)
{
	g_autofree char *node = g_build_filename(checkup.panel, "of_node", NULL);

	return exists(node, name);
}

void choose_partial(const char *value)
{
	g_free(checkup.partial);
	checkup.partial = g_strdup(value);
}

void wait_for_glass(void)
{
	char *cause = panel_try_sync(checkup.panel);

	if (cause)
		give_up(g_strconcat(cause, "\n    FIX: check that, and run 'sudo epdctl doctor'",
				    NULL));
}

/* @pattern is for "full|partial|grey WAVEFORM BUSY_MS". */
bool last_refresh_was(const char *pattern)
{
	g_autofree char *last = read_text(checkup.panel, "last_refresh");

	return matches(pattern, last ?: "");
}

long last_busy_ms(void)
{
	g_autofree char *last = read_text(checkup.panel, "last_refresh");
	const char *ms = strrchr(last ?: "", ' ');

	return ms ? atol(ms) : 0;
}

void note_refresh(void)
{
	g_autofree char *last = read_text(checkup.panel, "last_refresh");
	g_auto(GStrv) words = g_strsplit(last ?: "", " ", 0);

	if (g_strv_length(words) != 3)
		return;
	g_string_append_printf(findings, "\n%-7s %s, BUSY %s ms", words[0], words[1], words[2]);
	if (last_refresh_was("^grey builtin"))
		g_string_append_printf(findings, ", greys %ld and %ld ms",
				       read_number(checkup.panel, "light_grey_ms"),
				       read_number(checkup.panel, "dark_grey_ms"));
	else if (last_refresh_was("builtin"))
		g_string_append_printf(findings, ", pulse %ld ms",
				       read_number(checkup.panel, "pulse_ms"));
	g_string_append_c(findings, ':');
}

void note_changes(long changes)
{
	g_string_append_printf(findings, " changes=%ld", changes);
}

void show_full(void)
{
	long before = read_number(checkup.panel, "full_refreshes");

	set("partial", "off");
	screen_show(&checkup.screen, checkup.card);
	wait_for_glass();
	/* The driver skips a picture that it takes to be there already. */
	if (read_number(checkup.panel, "full_refreshes") == before) {
		set("refresh", "full");
		wait_for_glass();
	}
}

/* Returns the number on the card, which on colour glass has the inks too. */
int show_number(void)
{
	static int number;

	/* Paper keeps an earlier card, so each has another number. */
	for (int old = number; number == old;)
		number = g_random_int_range(10, 100);
	card_number(checkup.card, number, checkup.inks[2] ? checkup.inks : NULL);
	show_full();
	note_refresh();
	return number;
}

/* Whether the glass shows that card, and whether it does so well. */
bool number_appears(int number, bool *strong)
{
	g_autofree char *question = NULL;

	question = g_strdup_printf("Does it show the number %d, even if pale or mirrored?", number);
	*strong = false;
	if (!ask("visible", question))
		return false;
	*strong = ask("strong", "Is the number deep black, on white?");
	return true;
}

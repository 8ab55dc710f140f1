// SPDX-License-Identifier: GPL-2.0
/* Tells the user at a terminal how long the glass still needs. */
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "panel.h"

#define PERIOD_US	(G_USEC_PER_SEC / 2)
#define ERASE_LINE	"\r\033[K"

static const int endings[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
static GAsyncQueue *stop;
static GThread *ticker;
static atomic_bool shown;

static void erase(void)
{
	if (shown && write(STDERR_FILENO, ERASE_LINE, strlen(ERASE_LINE)) > 0)
		shown = false;
}

static void interrupted(int number)
{
	erase();
	signal(number, SIG_DFL);
	raise(number);
}

static void *tick(void *panel)
{
	gint64 start = g_get_monotonic_time();

	while (!g_async_queue_timeout_pop(stop, PERIOD_US)) {
		g_autofree char *next = panel_next_picture(panel);
		pid_t foreground = tcgetpgrp(STDERR_FILENO);

		/* A job in the background would write over the prompt. */
		if (foreground > 0 && foreground != getpgrp())
			continue;
		shown = true;
		fprintf(stderr, ERASE_LINE "%d s: %s",
			(int)((g_get_monotonic_time() - start) / G_USEC_PER_SEC),
			next ?: "refreshing");
	}
	return NULL;
}

static void progress_start(const char *panel)
{
	if (!isatty(STDERR_FILENO) || !g_strcmp0(getenv("TERM"), "dumb"))
		return;
	for (size_t i = 0; i < G_N_ELEMENTS(endings); i++)
		if (signal(endings[i], interrupted) == SIG_IGN)
			signal(endings[i], SIG_IGN);
	stop = g_async_queue_new();
	ticker = g_thread_new("progress", tick, (void *)panel);
}

static void progress_stop(void)
{
	if (!ticker)
		return;
	g_async_queue_push(stop, stop);
	g_thread_join(g_steal_pointer(&ticker));
	g_async_queue_unref(stop);
	erase();
}

/* Waits for the glass, and exits if the picture did not reach it. */
void sync_with_progress(const char *panel)
{
	char *cause;

	progress_start(panel);
	cause = panel_try_sync(panel);
	progress_stop();
	if (cause)
		errx(EXIT_FAILURE, "the picture did not reach the glass: %s", cause);
}

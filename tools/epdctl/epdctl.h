/* SPDX-License-Identifier: GPL-2.0 */
#ifndef EPDCTL_H
#define EPDCTL_H

#include <err.h>
#include <getopt.h>
#include <glib.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* Beside EXIT_FAILURE, for when the job could not be done. */
#define EXIT_USAGE	2

/* main.c */
G_GNUC_NORETURN G_GNUC_PRINTF(1, 2) void usage_error(const char *fmt, ...);
int next_option(int argc, char **argv, const char *letters, const struct option *options);

/* Each command gets its own name as argv[0], and returns the exit status. */
int command_waveform(int argc, char **argv);

#endif

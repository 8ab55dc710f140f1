/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the driver's panels, and reads and writes their files. A panel is its sysfs folder. */
#ifndef EPDCTL_PANEL_H
#define EPDCTL_PANEL_H

#include "epdctl.h"

#define DRIVER_FOLDER	"/sys/bus/spi/drivers/tinyepd"

/* What --device gave, or NULL. */
extern const char *chosen_device;

/* The options that every command for a bound panel has. */
#define DEVICE_LETTERS	"d:"
#define DEVICE_OPTION	{ "device", required_argument, NULL, 'd' }

GStrv glob_paths(const char *pattern);
char *read_text(const char *folder, const char *name);
long read_number(const char *folder, const char *name);
bool exists(const char *folder, const char *name);
bool matches(const char *pattern, const char *text);

GStrv panel_list(void);
char *panel_choose(void);
char *panel_node(const char *panel, const char *class);
int panel_try_write(const char *panel, const char *name, const char *value);
char *panel_try_sync(const char *panel);
void panel_size(const char *panel, int *width, int *height);
char *panel_state(const char *panel);
char *panel_next_picture(const char *panel);

/* progress.c */
void sync_with_progress(const char *panel);

/* status.c */
void print_status(const char *panel);

#endif

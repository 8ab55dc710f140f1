/* SPDX-License-Identifier: GPL-2.0 */
/* A setting that a user reads and writes as text. */
#ifndef TINYEPD_CONTROL_H
#define TINYEPD_CONTROL_H

#include <linux/device.h>

#include "image/canvas.h"

#define TINYEPD_LONGEST_VALUE	32

/* A palette is a u32 for each ink, and the others are an int. */
enum tinyepd_control_kind {
	TINYEPD_CONTROL_WORD,
	TINYEPD_CONTROL_FLAG,
	TINYEPD_CONTROL_NUMBER,
	TINYEPD_CONTROL_HUNDREDTHS,
	TINYEPD_CONTROL_PALETTE,
};

struct tinyepd_control {
	struct device_attribute attr;
	const char *property;
	/* Of its value in struct tinyepd_settings. */
	size_t offset;
	enum tinyepd_control_kind kind;
	const char * const *words;
	int least, most;
	bool only_in_colour;
};

int tinyepd_control_normalise(const char *text, char word[TINYEPD_LONGEST_VALUE]);
int tinyepd_control_parse(const struct tinyepd_control *control, const struct tinyepd_inks *inks,
			  const char *text, void *value);
int tinyepd_control_emit(const struct tinyepd_control *control, const struct tinyepd_inks *inks,
			 const void *value, char *buf);

#endif

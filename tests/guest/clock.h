/* SPDX-License-Identifier: GPL-2.0 */
/* The clock of DRM's timestamps. */
#ifndef CLOCK_H
#define CLOCK_H

#include <time.h>

static inline long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

#endif

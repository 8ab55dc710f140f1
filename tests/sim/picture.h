/* SPDX-License-Identifier: GPL-2.0 */
/* The pictures that a trace expects. */
#ifndef SIM_PICTURE_H
#define SIM_PICTURE_H

#include "sim.h"

struct picture {
	int width, height;
	/* An enum sim_ink for each pixel, from the first gate on. */
	u8 *inks;
	bool is_pbm;
};

/* Fills in the inks from a PBM or PNG of the given size. Returns NULL, or what is wrong. */
const char *picture_read(struct picture *picture, FILE *file);

#endif

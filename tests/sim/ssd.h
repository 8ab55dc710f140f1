/* SPDX-License-Identifier: GPL-2.0 */
/* What the model's two SSD16xx files share. */
#ifndef SIM_SSD_H
#define SIM_SSD_H

#include "sim.h"

/* The SSD1677's addresses are wider than its family's. */
#define SSD_WIDE	BIT(SIM_SSD1677)

static inline int ssd_y_mask(const struct sim *s)
{
	return sim_is(s, SSD_WIDE) ? 0x3ff : 0x1ff;
}

/* A gate number, low byte first. */
static inline int ssd_y(const struct sim *s, const u8 *bytes)
{
	return (bytes[0] | bytes[1] << 8) & ssd_y_mask(s);
}

void ssd_display(struct sim *s, bool mode2);

#endif

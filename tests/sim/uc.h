/* SPDX-License-Identifier: GPL-2.0 */
/* What the model's two files for the UC chips and their colour relatives share. */
#ifndef SIM_UC_H
#define SIM_UC_H

#include "sim.h"

#define PSR_REGISTER_LUT	0x20
#define PSR_MONO		0x10
#define PSR_SCAN_UP		0x08
#define PSR_SHIFT_RIGHT		0x04
#define PSR_BOOSTER		0x02
#define PSR_NO_RESET		0x01

/* A coordinate: ten bits, high byte first. */
static inline int uc_pair(const u8 *bytes)
{
	return (bytes[0] & 3) << 8 | bytes[1];
}

struct sim_area uc_screen(const struct sim *s);
struct sim_area uc_area(const struct sim *s);
int uc_temperature(const struct sim *s);
void uc_display(struct sim *s);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A waveform in words. */
#ifndef EPDCTL_PHASES_H
#define EPDCTL_PHASES_H

#include "chip/luts.h"
#include "waveform/file.h"
#include "waveform/safety.h"

/* Prints an entry phase by phase, with its duration and the net drive of each row. */
void print_phases(const struct tinyepd_wave *wave, const struct tinyepd_lut_target *target);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The forms in which makers publish each chip's LUT. */
#ifndef EPDCTL_FORMS_H
#define EPDCTL_FORMS_H

#include <glib.h>

#include "chip/luts.h"

/* Whether the chip takes each row's table with a command of its own. */
bool form_has_registers(const struct tinyepd_lut_format *format);
/* From one or more struct table of the file @path. Exits if they are in no known form. */
struct tinyepd_lut form_read(const struct tinyepd_lut_format *format, GPtrArray *tables,
			     const char *path);

#endif

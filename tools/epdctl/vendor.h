/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the tables of bytes in text as panel makers publish it: C, Python or bare hex. */
#ifndef EPDCTL_VENDOR_H
#define EPDCTL_VENDOR_H

#include <glib.h>

struct table {
	/* What it is assigned to; may be empty. */
	char *name;
	GByteArray *bytes;
	/* If not NULL, why it cannot be used. */
	char *wrong;
};

GPtrArray *vendor_tables(const char *data, gsize size);

#endif

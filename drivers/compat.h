/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between kernel versions. */
#ifndef TINYEPD_COMPAT_H
#define TINYEPD_COMPAT_H

#define TINYEPD_DRIVER_DATE	.date = "0",

#endif

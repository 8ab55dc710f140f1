/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between kernel versions. Kbuild finds each HAVE_ by looking
 * at the headers, as distributions backport and version numbers mislead.
 */
#ifndef TINYEPD_COMPAT_H
#define TINYEPD_COMPAT_H

/* Gone in 6.14. Before 6.11, the VERSION ioctl misbehaves without it. */
#ifdef HAVE_DRM_DRIVER_DATE
#define TINYEPD_DRIVER_DATE	.date = "0",
#else
#define TINYEPD_DRIVER_DATE
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for the kernel's header in a process. */
#ifndef HOST_MINMAX_H
#define HOST_MINMAX_H

#define min(a, b) ({ __auto_type _a = (a); __auto_type _b = (b); _a < _b ? _a : _b; })
#define max(a, b) ({ __auto_type _c = (a); __auto_type _d = (b); _c > _d ? _c : _d; })
#define min3(a, b, c) min(min(a, b), c)
#define max3(a, b, c) max(max(a, b), c)
#define clamp(value, low, high) min(max(value, low), high)
#define swap(a, b) \
	({ __auto_type _e = &(a); __auto_type _f = &(b); __auto_type _g = *_e; \
	   *_e = *_f; *_f = _g; })

#endif

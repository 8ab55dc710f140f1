/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for the kernel's header in a process. */
#ifndef HOST_MATH64_H
#define HOST_MATH64_H

#define div_s64(dividend, divisor) ((s64)(dividend) / (int)(divisor))

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for the kernel's header in a process. */
#define likely(x) __builtin_expect(!!(x), 1)
#define fallthrough __attribute__((__fallthrough__))

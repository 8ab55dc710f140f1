/* SPDX-License-Identifier: GPL-2.0 */
/* The little that the model needs from its host, be it a kernel or a process. */
#ifndef SIM_PORT_H
#define SIM_PORT_H

#ifdef __KERNEL__
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/stdarg.h>
#include <linux/string.h>
#include <linux/types.h>

#define sim_zalloc(size)	kvzalloc(size, GFP_KERNEL)
#define sim_release(p)		kvfree(p)
#define sim_div(a, b)		div64_u64(a, b)
#else
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef int16_t s16;
typedef uint16_t u16;
typedef int32_t s32;
typedef uint32_t u32;
typedef unsigned long long u64;

#define sim_zalloc(size)	calloc(1, size)
#define sim_release(p)		free(p)
#define sim_div(a, b)		((u64)(a) / (b))
#define BIT(n)			(1U << (n))
#ifndef __printf
#define __printf(a, b)		__attribute__((format(printf, a, b)))
#endif
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof((a)[0]))
#endif
#endif

#endif

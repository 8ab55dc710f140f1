/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Kernel code has no vector unit, so eight greys share a u64, a byte each, the
 * leftmost lowest. A test of such "lanes" leaves its answers in the top bit of
 * each byte, and rubbish in the rest.
 */
#ifndef TINYEPD_LANES_H
#define TINYEPD_LANES_H

#include <linux/string.h>
#include <linux/types.h>

#include <asm/byteorder.h>

#define LANES(byte)	(0x0101010101010101ULL * (byte))
#define TOPS		LANES(0x80)
#define RESTS		LANES(0x7f)
#define EVEN_LANES	0x00ff00ff00ff00ffULL

static inline u64 lanes_at(const void *from)
{
	__le64 raw;

	memcpy(&raw, from, sizeof(raw));
	return le64_to_cpu(raw);
}

static inline void lanes_store(u8 *to, u64 lanes)
{
	__le64 raw = cpu_to_le64(lanes);

	memcpy(to, &raw, sizeof(raw));
}

static inline u64 lanes_half(u64 a)
{
	return a >> 1 & RESTS;
}

static inline u64 lanes_quarter(u64 a)
{
	return a >> 2 & LANES(0x3f);
}

static inline u64 lanes_nonzero(u64 a)
{
	return ((a & RESTS) + RESTS) | a;
}

/* Black or white. */
static inline u64 lanes_pure(u64 a)
{
	return TOPS - ((a ^ a >> 1) & RESTS);
}

static inline u64 lanes_not_below(u64 a, u64 b)
{
	/* The mean of a and ~b, rounded up. */
	return (a | ~b) - lanes_half(a ^ ~b);
}

/* @flag is a single bit. */
static inline u64 lanes_flag(u64 a, u8 flag)
{
	return a * (0x80 / flag);
}

static inline bool lanes_all(u64 answers)
{
	return !(~answers & TOPS);
}

/* Widens each answer to its whole lane. */
static inline u64 lanes_mask(u64 answers)
{
	answers &= TOPS;
	return (answers << 1) - (answers >> 7);
}

static inline void lanes_sort(u64 *low, u64 *high)
{
	u64 swap = (*low ^ *high) & lanes_mask(lanes_not_below(*low, *high));

	*low ^= swap;
	*high ^= swap;
}

static inline u64 lanes_max(u64 a, u64 b)
{
	lanes_sort(&a, &b);
	return b;
}

/* Times @share / 256, rounded down. */
static inline u64 lanes_scale(u64 a, unsigned int share)
{
	return ((a & EVEN_LANES) * share >> 8 & EVEN_LANES) |
	       ((a >> 8 & EVEN_LANES) * share & ~EVEN_LANES);
}

/* A quicker lanes_not_below(), for values under 128. */
static inline u64 lanes_reach(u64 a, u64 b)
{
	return (a | TOPS) - b;
}

/* How far @a is above @b, or 0, for values under 128. */
static inline u64 lanes_excess(u64 a, u64 b)
{
	u64 difference = lanes_reach(a, b), above = difference & TOPS;

	return difference & (above - (above >> 7));
}

/* Gathers the eight answers into a byte of a frame. */
static inline u8 lanes_pack(u64 answers)
{
	return (answers >> 7 & LANES(1)) * 0x8040201008040201ULL >> 56;
}

#endif

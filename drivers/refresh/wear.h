/* SPDX-License-Identifier: GPL-2.0 */
/* Where two frames differ, and how partial refreshes have worn the glass. */
#ifndef TINYEPD_WEAR_H
#define TINYEPD_WEAR_H

#include "frame/frame.h"

/**
 * struct tinyepd_change - how two frames differ
 * @rect: round the cells that do
 * @cells: how many those are
 * @colour: some pixel gains or loses a colour
 */
struct tinyepd_change {
	struct tinyepd_rect rect;
	int cells;
	bool colour;
};

/* A square of the glass: its partial refreshes since a full one, and whether it is to have one. */
struct tinyepd_area {
	u16 wear;
	bool changed;
};

struct tinyepd_wear {
	const struct tinyepd_shape *shape;
	/* tinyepd_wear_areas() of them, zeroed by the caller. */
	struct tinyepd_area *areas;
	int most, partials;
};

int tinyepd_wear_areas(const struct tinyepd_shape *shape);
struct tinyepd_change tinyepd_wear_compare(struct tinyepd_wear *wear, const u8 *old, const u8 *new);
void tinyepd_wear_add(struct tinyepd_wear *wear);
void tinyepd_wear_clear(struct tinyepd_wear *wear);

#endif

// SPDX-License-Identifier: GPL-2.0
/* Turns a job's frames into the one-bit planes of a chip's RAM. */
#include <linux/bits.h>

#include "chip/family.h"

#define NOT_BLACK	(~1U)
#define THIRD_INK	BIT(2)

/* The two bits of each pixel pick the row of the LUT that gives its shade. */
static u8 planes_of_shades(const u8 *rows, enum tinyepd_plane plane, u8 high, u8 low)
{
	const u8 pixels[TINYEPD_SHADES] = { ~high & ~low, ~high & low, high & ~low, high & low };
	u8 byte = 0;

	for (int shade = 0; shade < TINYEPD_SHADES; shade++) {
		if (rows[shade] & (plane == TINYEPD_PLANE_OLD ? TINYEPD_ROW_WB : TINYEPD_ROW_BW))
			byte |= pixels[shade];
	}
	return byte;
}

/* Colour counts as white in the black-and-white planes, as some waveforms need that. */
u8 tinyepd_plane_cell(const struct tinyepd_link *link, const struct tinyepd_job *job,
		      enum tinyepd_plane plane, int cell, int y)
{
	const struct tinyepd_shape *shape = &link->glass.shape;
	int at = y * tinyepd_pitch(shape) + cell;

	if (job->recipe.shade_rows)
		return planes_of_shades(job->recipe.shade_rows, plane, job->new[at], job->low[at]);

	switch (plane) {
	case TINYEPD_PLANE_OLD:
		return tinyepd_frame_get_cell(shape, job->old, cell, y, NOT_BLACK);
	case TINYEPD_PLANE_NEW:
		return tinyepd_frame_get_cell(shape, job->new, cell, y, NOT_BLACK);
	case TINYEPD_PLANE_NOT_NEW:
		return tinyepd_frame_get_cell(shape, job->new, cell, y, ~NOT_BLACK);
	default:
		return tinyepd_frame_get_cell(shape, job->new, cell, y,
					      link->invert_ink ? ~THIRD_INK : THIRD_INK);
	}
}

void tinyepd_write_plane(struct tinyepd_link *link, u8 command, const struct tinyepd_job *job,
			 enum tinyepd_plane plane, const struct tinyepd_rect *rect)
{
	struct tinyepd_bus *bus = &link->bus;

	tinyepd_bus_begin(bus, command, tinyepd_plane_bytes(rect));
	for (int y = rect->y1; y < rect->y2; y++) {
		for (int cell = rect->x1 / TINYEPD_CELL; cell < tinyepd_cells(rect->x2); cell++)
			tinyepd_bus_append(bus, tinyepd_plane_cell(link, job, plane, cell, y));
	}
	tinyepd_bus_end(bus);
}

// SPDX-License-Identifier: GPL-2.0
/* The SSD16xx commands that drawing and reading have in common. */
#include "chip/ssd16xx.h"

bool tinyepd_ssd_run(struct tinyepd_link *link, u8 stages, enum tinyepd_task task)
{
	tinyepd_command(&link->bus, SSD_UPDATE_CONTROL_2, stages);
	tinyepd_command(&link->bus, SSD_MASTER_ACTIVATION);
	return tinyepd_bus_wait(&link->bus, task);
}

/* Sixteenths of a degree in two's complement, at the top of two bytes. */
void tinyepd_ssd_set_temperature(struct tinyepd_link *link, int millicelsius)
{
	u16 value = DIV_ROUND_CLOSEST(millicelsius * 16, 1000) * 16;
	const u8 bytes[] = { value >> 8, value & 0xff };

	tinyepd_bus_write(&link->bus, SSD_WRITE_TEMPERATURE, bytes,
			  ssd_variant_of(link)->whole_degrees ? 1 : 2);
}

static int ssd_gate(const struct tinyepd_link *link, int y)
{
	return link->glass.bottom_up ? link->glass.shape.height - 1 - y : y;
}

void tinyepd_ssd_set_window(struct tinyepd_link *link, const struct tinyepd_rect *rect)
{
	int left = link->glass.offset + round_down(rect->x1, TINYEPD_CELL);
	int right = link->glass.offset + round_up(rect->x2, TINYEPD_CELL) - 1;
	int top = ssd_gate(link, rect->y1), bottom = ssd_gate(link, rect->y2 - 1);

	if (ssd_variant_of(link)->large)
		tinyepd_command(&link->bus, SSD_RAM_X_START_END,
				left & 0xff, left >> 8, right & 0xff, right >> 8);
	else
		tinyepd_command(&link->bus, SSD_RAM_X_START_END, left / 8, right / 8);
	tinyepd_command(&link->bus, SSD_RAM_Y_START_END,
			top & 0xff, top >> 8, bottom & 0xff, bottom >> 8);
}

void tinyepd_ssd_rewind(struct tinyepd_link *link, const struct tinyepd_rect *rect)
{
	int left = link->glass.offset + round_down(rect->x1, TINYEPD_CELL);
	int top = ssd_gate(link, rect->y1);

	if (ssd_variant_of(link)->large)
		tinyepd_command(&link->bus, SSD_RAM_X_COUNTER, left & 0xff, left >> 8);
	else
		tinyepd_command(&link->bus, SSD_RAM_X_COUNTER, left / 8);
	tinyepd_command(&link->bus, SSD_RAM_Y_COUNTER, top & 0xff, top >> 8);
}

// SPDX-License-Identifier: GPL-2.0
/* Commands and data over SPI. */
#include <linux/gpio/consumer.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "bus.h"

#define BUFFER_SIZE	SZ_4K

/* Records the first error, with its likely cause in words for the user. */
void tinyepd_bus_fail(struct tinyepd_bus *bus, int error, const char *fmt, ...)
{
	va_list args;

	if (bus->error)
		return;
	bus->error = error;
	va_start(args, fmt);
	vsnprintf(bus->cause, sizeof(bus->cause), fmt, args);
	va_end(args);
}

int tinyepd_bus_take_error(struct tinyepd_bus *bus)
{
	int error = bus->error;

	bus->error = 0;
	return error;
}

static void flush(struct tinyepd_bus *bus, bool data)
{
	struct spi_transfer transfer = {
		.tx_buf = bus->buffer,
		.len = bus->filled,
		.speed_hz = bus->write_hz,
	};
	int ret;

	bus->filled = 0;
	if (bus->error || !transfer.len)
		return;

	gpiod_set_value_cansleep(bus->dc, data);
	ret = spi_sync_transfer(bus->spi, &transfer, 1);
	if (ret)
		tinyepd_bus_fail(bus, ret, "the SPI controller failed a transfer (%pe)",
				 ERR_PTR(ret));
}

static void append(struct tinyepd_bus *bus, const u8 *data, size_t len)
{
	while (len) {
		size_t part = min(len, bus->capacity - bus->filled);

		memcpy(bus->buffer + bus->filled, data, part);
		bus->filled += part;
		data += part;
		len -= part;
		if (bus->filled == bus->capacity)
			flush(bus, true);
	}
}

/* Sends a command, and then the bytes of @rect row by row. */
void tinyepd_bus_write_rect(struct tinyepd_bus *bus, u8 command, const u8 *frame, int pitch,
			    const struct tinyepd_rect *rect)
{
	if (bus->error)
		return;

	/* Armed before the command, so that no BUSY pulse is too short to count. */
	reinit_completion(&bus->released);
	bus->buffer[bus->filled++] = command;
	flush(bus, false);

	for (int y = rect->y1; y < rect->y2; y++)
		append(bus, frame + y * pitch + rect->x1, rect->x2 - rect->x1);
	flush(bus, true);
}

void tinyepd_bus_write(struct tinyepd_bus *bus, u8 command, const u8 *data, size_t len)
{
	tinyepd_bus_write_rect(bus, command, data, 0, &(struct tinyepd_rect) { 0, 0, len, 1 });
}

int tinyepd_bus_init(struct tinyepd_bus *bus, struct spi_device *spi, u32 write_hz)
{
	struct device *dev = &spi->dev;

	bus->spi = spi;
	bus->write_hz = min_not_zero(spi->max_speed_hz, write_hz);
	bus->capacity = min_t(size_t, spi_max_transfer_size(spi), BUFFER_SIZE);
	bus->buffer = devm_kmalloc(dev, BUFFER_SIZE, GFP_KERNEL);
	if (!bus->buffer)
		return -ENOMEM;

	bus->dc = devm_gpiod_get(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(bus->dc))
		return dev_err_probe(dev, PTR_ERR(bus->dc), "cannot get the D/C GPIO\n");

	return tinyepd_bus_init_busy(bus);
}

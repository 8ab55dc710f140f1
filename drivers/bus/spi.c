// SPDX-License-Identifier: GPL-2.0
/* Commands and data over SPI. */
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "bus/bus.h"

/* A whole plane of a 2.13" panel. */
#define BUFFER_SIZE	4000

/* Sends the buffer; on a 4-wire bus as @data or as a command. */
static void bus_flush(struct tinyepd_bus *bus, bool data)
{
	struct spi_transfer transfer = {
		.tx_buf = bus->buffer,
		.rx_buf = bus->sink,
		.len = DIV_ROUND_UP(bus->filled_bits, 8),
		.speed_hz = bus->limits.write_hz,
		.bits_per_word = bus->wiring == TINYEPD_9_BIT_WORDS ? 9 : 8,
	};
	int ret;

	bus->filled_bits = 0;
	if (bus->error || !transfer.len)
		return;

	gpiod_set_value_cansleep(bus->dc, data);
	ret = spi_sync_transfer(bus->spi, &transfer, 1);
	if (ret)
		tinyepd_bus_fail(bus, ret, "the SPI controller failed a transfer (%pe)",
				 ERR_PTR(ret));
}

static void bus_put(struct tinyepd_bus *bus, bool data, u8 byte)
{
	u8 *at = bus->buffer + bus->filled_bits / 8;
	unsigned int used = bus->filled_bits % 8;
	u16 word = data << 8 | byte;

	switch (bus->wiring) {
	case TINYEPD_4_WIRE:
		*at = byte;
		bus->filled_bits += 8;
		break;
	case TINYEPD_9_BIT_WORDS:
		*(u16 *)at = word;
		bus->filled_bits += 16;
		break;
	case TINYEPD_9_BIT_PACKED:
		at[0] = (used ? at[0] : 0) | word >> (1 + used);
		at[1] = word << (7 - used);
		bus->filled_bits += 9;
		break;
	}
	if (bus->filled_bits == 8 * bus->capacity || (!data && bus->dc))
		bus_flush(bus, data);
}

/* Starts a command, which is to have @len bytes appended before tinyepd_bus_end(). */
void tinyepd_bus_begin(struct tinyepd_bus *bus, u8 command, size_t len)
{
	/* Armed before the command, so that no BUSY pulse is too short to count. */
	atomic64_set(&bus->released_at, 0);
	bus->command_at = ktime_get();

	/*
	 * Eight packed words fill nine bytes. No-ops make up the number, and go
	 * first, as the chip may be busy afterwards. A chip without one gets no
	 * padding word, since a zero is a command: it drops the spare bits, fewer
	 * than a word, when chip select rises.
	 */
	if (bus->wiring == TINYEPD_9_BIT_PACKED && bus->limits.no_op) {
		for (size_t words = 1 + len; words % 8; words++)
			bus_put(bus, false, bus->limits.no_op);
	}
	bus_put(bus, false, command);
}

void tinyepd_bus_append(struct tinyepd_bus *bus, u8 byte)
{
	bus_put(bus, true, byte);
}

void tinyepd_bus_end(struct tinyepd_bus *bus)
{
	bus_flush(bus, true);
}

void tinyepd_bus_write(struct tinyepd_bus *bus, u8 command, const u8 *data, size_t len)
{
	tinyepd_bus_begin(bus, command, len);
	while (len--)
		tinyepd_bus_append(bus, *data++);
	tinyepd_bus_end(bus);
}

/* Each command of @script, which may be NULL, follows its length; a length of 0 is the end. */
void tinyepd_bus_script(struct tinyepd_bus *bus, const u8 *script)
{
	for (; script && script[0]; script += 1 + script[0])
		tinyepd_bus_write(bus, script[1], script + 2, script[0] - 1);
}

static int bus_transfer_locked(struct tinyepd_bus *bus, bool data, struct spi_transfer *transfer)
{
	struct spi_message message;

	transfer->speed_hz = bus->limits.read_hz;
	spi_message_init_with_transfers(&message, transfer, 1);
	gpiod_set_value_cansleep(bus->dc, data);
	return spi_sync_locked(bus->spi, &message);
}

/*
 * Reads the answer to a command over the shared data line. A failure is not
 * sticky, as drawing must not depend on this; nor does success prove that the
 * line was driven.
 */
bool tinyepd_bus_read(struct tinyepd_bus *bus, u8 command, u8 *data, size_t len)
{
	struct spi_transfer ask = { .tx_buf = bus->buffer, .len = 1, .cs_change = true };
	struct spi_transfer answer = { .rx_buf = bus->buffer, .len = len };
	struct spi_transfer deselect = {};
	bool busy = false, done = false;

	if (bus->error || !bus->can_read || len > bus->capacity)
		return false;

	/* Chip select must stay low while D/C rises, so nobody else may use the bus. */
	spi_bus_lock(bus->spi->controller);
	bus->buffer[0] = command;
	bus->command_at = ktime_get();
	if (!bus_transfer_locked(bus, false, &ask)) {
		busy = tinyepd_bus_is_busy(bus);
		done = !bus_transfer_locked(bus, true, busy ? &deselect : &answer);
	}
	spi_bus_unlock(bus->spi->controller);

	/* A chip that needs time to measure answers afterwards. Others get the bus till then. */
	if (busy) {
		tinyepd_bus_wait(bus, TINYEPD_TASK_BRIEF);
		answer.speed_hz = bus->limits.read_hz;
		done = done && !bus->error && !spi_sync_transfer(bus->spi, &answer, 1);
	}

	memcpy(data, bus->buffer, len);
	return done;
}

/* Not "spi-3wire", with which the device would vanish on a controller that cannot. */
static int bus_init_reading(struct tinyepd_bus *bus)
{
	struct spi_device *spi = bus->spi;
	const char *obstacle = NULL;

	if (!device_property_read_bool(&spi->dev, "tinyepd,readback"))
		return 0;

	if (!bus->limits.read_hz)
		obstacle = "from this chip";
	else if (!bus->dc)	/* The datasheets disagree on where an answer's ninth bit goes. */
		obstacle = "without a D/C pin";
	else if (!(spi->controller->mode_bits & SPI_3WIRE))
		obstacle = "on this SPI controller";
	if (obstacle) {
		dev_info(&spi->dev, "no read-back %s\n", obstacle);
		return 0;
	}
	bus->can_read = true;
	spi->mode |= SPI_3WIRE;
	return spi_setup(spi);
}

int tinyepd_bus_init(struct tinyepd_bus *bus, struct spi_device *spi,
		     const struct tinyepd_bus_limits *limits)
{
	struct device *dev = &spi->dev;
	int ret;

	bus->spi = spi;
	bus->limits = *limits;
	bus->limits.write_hz = min_not_zero(spi->max_speed_hz, limits->write_hz);
	bus->limits.read_hz = min(bus->limits.write_hz, limits->read_hz);

	bus->dc = devm_gpiod_get_optional(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(bus->dc))
		return dev_err_probe(dev, PTR_ERR(bus->dc), "cannot get the D/C GPIO\n");

	bus->capacity = min_t(size_t, spi_max_transfer_size(spi), BUFFER_SIZE);
	if (!bus->dc) {
		/* An empty mask promises every size, but means that nobody checked. */
		bool native = spi->controller->bits_per_word_mask & SPI_BPW_MASK(9);

		bus->wiring = native ? TINYEPD_9_BIT_WORDS : TINYEPD_9_BIT_PACKED;
		bus->capacity = rounddown(bus->capacity, native ? 2 : 9);
	}
	if (!bus->capacity)
		return dev_err_probe(dev, -EINVAL, "SPI transfers are too short for 9-bit words\n");

	bus->buffer = devm_kmalloc(dev, bus->capacity, GFP_KERNEL);
	if (!bus->buffer)
		return -ENOMEM;

	/*
	 * A Pi 5 with a kernel of about 6.6.51 to 6.6.74 can end a transfer before
	 * its last bits are out, unless it must receive too. Earlier Pis' SPI0, which
	 * has the mode for reading on the data line, needs no such help.
	 */
	if (!(spi->controller->mode_bits & SPI_3WIRE) &&
	    !(spi->controller->flags & (SPI_CONTROLLER_HALF_DUPLEX | SPI_CONTROLLER_NO_RX))) {
		bus->sink = devm_kmalloc(dev, bus->capacity, GFP_KERNEL);
		if (!bus->sink)
			return -ENOMEM;
	}

	ret = bus_init_reading(bus);
	if (ret)
		return ret;
	return tinyepd_bus_init_pins(bus);
}

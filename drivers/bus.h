/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wires to a controller: SPI, D/C, reset and BUSY.
 *
 * Errors are sticky. After the first, every call does nothing until
 * tinyepd_bus_take_error(), so a command sequence reads as in its datasheet.
 */
#ifndef TINYEPD_BUS_H
#define TINYEPD_BUS_H

#include <linux/completion.h>
#include <linux/types.h>

#include "frame.h"

#define TINYEPD_CAUSE_LEN	160

struct gpio_desc;
struct spi_device;

struct tinyepd_bus {
	struct spi_device *spi;
	struct gpio_desc *dc, *reset, *busy;
	u32 write_hz;

	/* All that is sent passes through here, as DMA cannot use the stack or rodata. */
	u8 *buffer;
	size_t capacity, filled;

	/* Completed when BUSY ends. Without that, or while edges go missing, we poll. */
	struct completion released;
	bool polling;

	int error;
	char cause[TINYEPD_CAUSE_LEN];
};

/**
 * enum tinyepd_task - what a command has set the controller doing
 * @TINYEPD_BRIEF: something so short that BUSY may never be seen
 * @TINYEPD_RAMP: turning high voltage on, which always shows on BUSY
 * @TINYEPD_WAVEFORM: a refresh, which always shows and may take 20 s in the cold
 */
enum tinyepd_task {
	TINYEPD_BRIEF,
	TINYEPD_RAMP,
	TINYEPD_WAVEFORM,
};

/* bus.c */
int tinyepd_bus_init(struct tinyepd_bus *bus, struct spi_device *spi, u32 write_hz);
void tinyepd_bus_write(struct tinyepd_bus *bus, u8 command, const u8 *data, size_t len);
void tinyepd_bus_write_rect(struct tinyepd_bus *bus, u8 command, const u8 *frame, int pitch,
			    const struct tinyepd_rect *rect);
__printf(3, 4) void tinyepd_bus_fail(struct tinyepd_bus *bus, int error, const char *fmt, ...);
int tinyepd_bus_take_error(struct tinyepd_bus *bus);

#define tinyepd_command(bus, command, data...)					\
({										\
	const u8 bytes[] = { data };						\
										\
	tinyepd_bus_write(bus, command, bytes, ARRAY_SIZE(bytes));		\
})

/* busy.c */
int tinyepd_bus_init_busy(struct tinyepd_bus *bus);
void tinyepd_bus_reset(struct tinyepd_bus *bus, unsigned int pulse_ms);
void tinyepd_bus_wait(struct tinyepd_bus *bus, enum tinyepd_task task);
void tinyepd_bus_drain(struct tinyepd_bus *bus);

#endif

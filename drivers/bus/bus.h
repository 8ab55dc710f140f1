/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wires to a controller: SPI, D/C, reset and BUSY.
 *
 * Errors are sticky. After the first, every call does nothing until
 * tinyepd_bus_take_error(), so a command sequence reads as in its datasheet.
 */
#ifndef TINYEPD_BUS_H
#define TINYEPD_BUS_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/types.h>
#include <linux/wait.h>

#include "bus/debug.h"

#define TINYEPD_CAUSE_LEN	160

struct gpio_desc;
struct spi_device;

/* Without a D/C pin, a ninth bit in front of each byte takes its place. */
enum tinyepd_wiring {
	TINYEPD_4_WIRE,
	TINYEPD_9_BIT_WORDS,
	TINYEPD_9_BIT_PACKED,
};

/**
 * struct tinyepd_bus_limits - what the bus must know of a chip and its glass
 * @write_hz: the fastest clock for writing
 * @read_hz: and for reading, or 0 if the chip has nothing to be read
 * @no_op: a command that does nothing, or 0 if there is none
 * @reset_ms: how long to hold reset
 * @partial_ms: the longest that a partial refresh may hold BUSY
 * @full_ms: and a full one
 */
struct tinyepd_bus_limits {
	u32 write_hz, read_hz;
	u8 no_op;
	unsigned int reset_ms, partial_ms, full_ms;
};

struct tinyepd_bus {
	struct spi_device *spi;
	struct gpio_desc *dc, *reset, *busy;
	struct tinyepd_bus_limits limits;
	enum tinyepd_wiring wiring;
	bool can_read;

	/* All that is sent passes through here, as DMA cannot use the stack or rodata. */
	u8 *buffer;
	size_t capacity, filled_bits;
	/* If not NULL, where to put what a write receives. */
	u8 *sink;

	/* When BUSY last ended, or 0. Without an interrupt, or while edges go missing, we poll. */
	atomic64_t released_at;
	wait_queue_head_t released;
	bool polling;
	/* When the last command began, and how long after that the last wait ended. */
	ktime_t command_at;
	unsigned int busy_ms;

	int error;
	char cause[TINYEPD_CAUSE_LEN];
};

/**
 * enum tinyepd_task - what a command has set the controller doing
 * @TINYEPD_TASK_NONE: a command with no effect, sent only to see BUSY answer
 * @TINYEPD_TASK_BRIEF: something so short that BUSY may never be seen
 * @TINYEPD_TASK_RAMP: turning high voltage on or off, which always shows on BUSY
 * @TINYEPD_TASK_PARTIAL: a partial refresh, which always shows too
 * @TINYEPD_TASK_FULL: a full refresh
 */
enum tinyepd_task {
	TINYEPD_TASK_NONE,
	TINYEPD_TASK_BRIEF,
	TINYEPD_TASK_RAMP,
	TINYEPD_TASK_PARTIAL,
	TINYEPD_TASK_FULL,
};

/* error.c */
__printf(3, 4) void tinyepd_bus_fail(struct tinyepd_bus *bus, int error, const char *fmt, ...);
int tinyepd_bus_take_error(struct tinyepd_bus *bus);

/* spi.c */
int tinyepd_bus_init(struct tinyepd_bus *bus, struct spi_device *spi,
		     const struct tinyepd_bus_limits *limits);
void tinyepd_bus_write(struct tinyepd_bus *bus, u8 command, const u8 *data, size_t len);
void tinyepd_bus_script(struct tinyepd_bus *bus, const u8 *script);
void tinyepd_bus_begin(struct tinyepd_bus *bus, u8 command, size_t len);
void tinyepd_bus_append(struct tinyepd_bus *bus, u8 byte);
void tinyepd_bus_end(struct tinyepd_bus *bus);
bool tinyepd_bus_read(struct tinyepd_bus *bus, u8 command, u8 *data, size_t len);

#define tinyepd_command(bus, command, data...)					\
({										\
	const u8 bytes[] = { data };						\
										\
	tinyepd_bus_write(bus, command, bytes, ARRAY_SIZE(bytes));		\
})

/* pins.c */
int tinyepd_bus_init_pins(struct tinyepd_bus *bus);
void tinyepd_bus_reset(struct tinyepd_bus *bus);
void tinyepd_bus_ground(struct tinyepd_bus *bus, bool grounded);
bool tinyepd_bus_is_busy(struct tinyepd_bus *bus);
bool tinyepd_bus_disturbed(struct tinyepd_bus *bus);
bool tinyepd_bus_wait(struct tinyepd_bus *bus, enum tinyepd_task task);
void tinyepd_bus_drain(struct tinyepd_bus *bus);

#endif

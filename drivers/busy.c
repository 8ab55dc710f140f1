// SPDX-License-Identifier: GPL-2.0
/* The reset and BUSY lines, and what their behaviour says about the wiring. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "bus.h"

/* From the datasheets' sample code. */
#define RESET_RECOVERY_MS	10
/* Pimoroni allows BUSY 50 ms to rise, the longest of the drivers that work. */
#define LATE_RISE_MS		100
/* An idle level must last this long to be believed. */
#define GLITCH_US		200
#define POLL_MS			10

static const struct {
	/* How long BUSY may take to rise, if it must, and how long to end. */
	unsigned int rise_ms, limit_ms;
	/* How often to look at the line in case its interrupt was lost. */
	unsigned int check_ms;
} tasks[] = {
	[TINYEPD_NOTHING]	 = { .limit_ms =  2000, .check_ms =  500 },
	[TINYEPD_BRIEF]		 = { .limit_ms =  2000, .check_ms =  500 },
	[TINYEPD_RAMP]		 = { .limit_ms =  2000, .check_ms =  500, .rise_ms = 1000 },
	[TINYEPD_SHORT_WAVEFORM] = { .limit_ms =  8000, .check_ms = 1000, .rise_ms = 1000 },
	[TINYEPD_WAVEFORM]	 = { .limit_ms = 30000, .check_ms = 4000, .rise_ms = 1000 },
};

static irqreturn_t busy_ended(int irq, void *data)
{
	struct tinyepd_bus *bus = data;

	complete(&bus->released);
	return IRQ_HANDLED;
}

/* The number that the user gave the overlay, which is not the kernel's own. */
static int pin(struct tinyepd_bus *bus, const char *property)
{
	u32 cells[2];

	return device_property_read_u32_array(&bus->spi->dev, property, cells, 2) ? -1 : cells[1];
}

static bool is_busy(struct tinyepd_bus *bus)
{
	int level = gpiod_get_value_cansleep(bus->busy);

	if (level < 0)
		tinyepd_bus_fail(bus, level, "cannot read BUSY (GPIO %d)", pin(bus, "busy-gpios"));
	return level > 0;
}

/* Returns whether BUSY showed, on the line or by the edge that ended it. */
static bool wait_for_rise(struct tinyepd_bus *bus, enum tinyepd_task task)
{
	ktime_t start = ktime_get();

	for (;;) {
		/* Taken first: were we held up after a look, it would go stale unnoticed. */
		s64 waited = ktime_ms_delta(ktime_get(), start);

		if (is_busy(bus) || bus->error)
			return true;
		/* An edge this soon after a long task began is more likely noise. */
		if (completion_done(&bus->released) &&
		    (!tasks[task].rise_ms || waited >= LATE_RISE_MS))
			return true;
		if (waited >= (tasks[task].rise_ms ?: LATE_RISE_MS))
			return false;
		fsleep(USEC_PER_MSEC);
	}
}

/* fsleep() and msleep() may take twice as long. */
static void pause_us(unsigned int us)
{
	usleep_range(us, us + 50);
}

static bool has_ended(struct tinyepd_bus *bus, enum tinyepd_task task)
{
	if (is_busy(bus))
		return false;
	/* With no work to cut short, a second look is not worth a wake-up. */
	if (task == TINYEPD_NOTHING)
		return true;
	pause_us(GLITCH_US);
	return !is_busy(bus);
}

static bool wait_for_end(struct tinyepd_bus *bus, enum tinyepd_task task)
{
	unsigned long deadline = jiffies + msecs_to_jiffies(tasks[task].limit_ms);
	bool waited = false, edge = false;

	for (;;) {
		unsigned int ms = bus->polling ? POLL_MS : tasks[task].check_ms;
		bool late = time_after(jiffies, deadline);

		if (has_ended(bus, task))
			break;
		if (late)
			return false;
		waited = true;
		edge = wait_for_completion_timeout(&bus->released, msecs_to_jiffies(ms));
	}

	if (waited)
		bus->polling = !edge && !completion_done(&bus->released);
	reinit_completion(&bus->released);
	return true;
}

/* Sleeps until the chip has finished what the last command began; says if BUSY showed. */
bool tinyepd_bus_wait(struct tinyepd_bus *bus, enum tinyepd_task task)
{
	bool seen;

	if (bus->error)
		return false;

	seen = wait_for_rise(bus, task);
	if (!seen && tasks[task].rise_ms)
		tinyepd_bus_fail(bus, -ENXIO,
				 "BUSY (GPIO %d) never asserted: is the panel seated, and powered (pwr=18 on Waveshare HATs)?",
				 pin(bus, "busy-gpios"));
	else if (!wait_for_end(bus, task))
		tinyepd_bus_fail(bus, -ETIMEDOUT,
				 "BUSY (GPIO %d) stuck for %u s: check the flex cable and the supply",
				 pin(bus, "busy-gpios"), tasks[task].limit_ms / 1000);
	return seen;
}

/* Whether BUSY has moved by itself since the last wait, as it does when a chip starts up. */
bool tinyepd_bus_disturbed(struct tinyepd_bus *bus)
{
	/* In this order, so that a pulse which ends between the two is seen by one. */
	return is_busy(bus) || completion_done(&bus->released);
}

/* A transfer that failed may yet have arrived: lets whatever it began finish. */
void tinyepd_bus_drain(struct tinyepd_bus *bus)
{
	wait_for_rise(bus, TINYEPD_BRIEF);
	wait_for_end(bus, TINYEPD_WAVEFORM);
}

/* For a chip that may or may not have become busy. */
bool tinyepd_bus_is_idle(struct tinyepd_bus *bus)
{
	return wait_for_end(bus, TINYEPD_BRIEF);
}

void tinyepd_bus_reset(struct tinyepd_bus *bus)
{
	bool busy_in_reset;

	if (bus->error)
		return;

	/* Some HATs cut the supply on a long pulse. */
	gpiod_set_value_cansleep(bus->reset, 1);
	pause_us(bus->limits.reset_ms * USEC_PER_MSEC);
	busy_in_reset = is_busy(bus);
	reinit_completion(&bus->released);
	gpiod_set_value_cansleep(bus->reset, 0);
	pause_us(RESET_RECOVERY_MS * USEC_PER_MSEC);

	if (tinyepd_bus_is_idle(bus))
		return;

	/* Both families are busy in reset and idle after it, at opposite levels. */
	if (busy_in_reset)
		tinyepd_bus_fail(bus, -ETIMEDOUT,
				 "BUSY (GPIO %d) stuck after a reset (GPIO %d): is the panel seated, and powered (pwr=18 on Waveshare HATs)?",
				 pin(bus, "busy-gpios"), pin(bus, "reset-gpios"));
	else
		tinyepd_bus_fail(bus, -EPROTO,
				 "BUSY (GPIO %d) is inverted: wrong polarity, or the panel has a controller of the other family",
				 pin(bus, "busy-gpios"));
}

int tinyepd_bus_init_busy(struct tinyepd_bus *bus)
{
	struct device *dev = &bus->spi->dev;
	unsigned long edge;
	int irq, ret;

	init_completion(&bus->released);

	/* Not asserted: that would wake a sleeping panel which nobody may draw on. */
	bus->reset = devm_gpiod_get(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(bus->reset))
		return dev_err_probe(dev, PTR_ERR(bus->reset), "cannot get the reset GPIO %d\n",
				     pin(bus, "reset-gpios"));

	bus->busy = devm_gpiod_get(dev, "busy", GPIOD_IN);
	if (IS_ERR(bus->busy))
		return dev_err_probe(dev, PTR_ERR(bus->busy), "cannot get the BUSY GPIO %d\n",
				     pin(bus, "busy-gpios"));

	irq = gpiod_to_irq(bus->busy);
	if (irq == -EPROBE_DEFER)
		return irq;
	bus->polling = irq < 0;
	if (bus->polling)
		return 0;

	edge = gpiod_is_active_low(bus->busy) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	ret = devm_request_any_context_irq(dev, irq, busy_ended, edge, dev_name(dev), bus);
	return ret < 0 ? dev_err_probe(dev, ret, "cannot get the BUSY interrupt\n") : 0;
}

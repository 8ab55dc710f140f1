/* SPDX-License-Identifier: GPL-2.0 */
/* A test-only board: simulated panels behind SPI controllers and a GPIO chip. */
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/workqueue.h>

#include "../sim.h"

#define BOARD_LINES	54
#define BOARD_UNWIRED	(-1)

struct board_panel {
	struct list_head link;
	char slot[8];		/* "spi0-0" */
	int dc, reset, busy, pwr;
	struct sim *sim;

	/* When the model's clock was last brought up to date. */
	ktime_t synced;
	struct hrtimer timer;
	struct work_struct work;
	bool busy_level;
	/* BUSY periods pass this much faster than on glass. A waveform stands still on @hold. */
	int speedup, hold;
	unsigned int busy_reads;

	/* The bits of an unfinished 9-bit word. */
	u32 shift, bits;
	bool read_allowed;
	/* Reads get a floating line instead of the chip: 1 low, 2 high, 3 noise. */
	int floating;
	/* One byte in this many, late in a long command, arrives damaged. */
	int garble;
};

/* Guards every panel and every line. */
extern struct mutex board_lock;
extern struct list_head board_panels;
extern struct platform_driver board_gpio_driver, board_spi_driver, board_thermal_driver;

void board_panel_init(struct board_panel *panel);
void board_panel_enter(struct board_panel *panel);
void board_panel_leave(struct board_panel *panel);
void board_panel_line(struct board_panel *panel, int line, bool level);
struct board_panel *board_panel_at(const char *slot);

bool board_gpio_level(int line);
void board_gpio_edge(int line, bool level);

#endif

// SPDX-License-Identifier: GPL-2.0
/* Reads "KEY=VALUE..." into a panel's wiring, its faults and its model's switches. */
#include "board.h"

#define AT(field) offsetof(struct board_panel, field)

/* The board's own numbers, beside the model's switches. */
static const struct {
	const char *key;
	size_t offset;
	int most;
} numbers[] = {
	{ "dc", AT(dc), BOARD_LINES - 1 },
	{ "reset", AT(reset), BOARD_LINES - 1 },
	{ "busy", AT(busy), BOARD_LINES - 1 },
	{ "pwr", AT(pwr), BOARD_LINES - 1 },
	{ "speedup", AT(speedup), 1000000 },
	{ "hold", AT(hold), 1 },
	{ "busy-fault", AT(faults.busy), BOARD_BUSY_INVERTED },
	{ "late-ms", AT(faults.late_ms), 10000 },
	{ "glitch", AT(faults.glitch), 1 },
	{ "lose-irq", AT(faults.lose_irq), 1 },
	{ "supply-cut", AT(faults.supply_cut), 1 },
	{ "blink", AT(faults.blink), 1 },
	{ "switch-fails", AT(faults.switch_fails), INT_MAX },
	{ "stretch-reset-ms", AT(faults.stretch_reset_ms), 10000 },
	{ "early-end", AT(faults.early_end), 1 },
	{ "fail-transfer", AT(faults.fail_transfer), INT_MAX },
	{ "fail-all", AT(faults.fail_all), 1 },
	{ "deliver", AT(faults.deliver), 1 },
	{ "fail-allocation", AT(faults.fail_allocation), INT_MAX },
	{ "floating", AT(faults.floating), 3 },
	{ "garble", AT(faults.garble), INT_MAX },
};

static const char *apply(struct board_panel *panel, struct sim_config *cfg,
			 const char *key, const char *value)
{
	for (int i = 0; i < ARRAY_SIZE(numbers); i++) {
		unsigned int number;

		if (strcmp(key, numbers[i].key))
			continue;
		if (kstrtouint(value, 0, &number) || number > numbers[i].most)
			return "not a number in range";
		*(int *)((void *)panel + numbers[i].offset) = number;
		return NULL;
	}
	if (panel->sim && !strcmp(key, "trace"))
		return kstrtobool(value, &panel->sim->tracing) ? "not on or off" : NULL;
	if (panel->sim && !strcmp(key, "forgive")) {
		panel->sim->violations = 0;
		panel->sim->rules.len = 0;
		return NULL;
	}
	if (panel->sim && !strcmp(key, "discharge")) {
		sim_glass_discharge(panel->sim);
		return NULL;
	}
	if (!strcmp(key, "mark")) {
		panel->first_event = 0;
		return NULL;
	}
	return sim_config_set(cfg, key, value);
}

int board_configure(struct board_panel *panel, struct sim_config *cfg, char *words)
{
	const char *wrong = NULL, *key = NULL;

	while (!wrong && words && *words) {
		char *value = strsep(&words, "\n ");

		key = strsep(&value, "=");
		wrong = apply(panel, cfg, key, value ?: "");
	}
	if (!wrong)
		wrong = sim_config_check(cfg);
	if (wrong)
		pr_err("epdsim: %s: %s: %s\n", panel->slot, key, wrong);
	return wrong ? -EINVAL : 0;
}

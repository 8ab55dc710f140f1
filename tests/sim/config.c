// SPDX-License-Identifier: GPL-2.0
/* The chips, and the switches for whatever the sources leave open. */
#include "sim.h"

/*
 * Durations are those in GxEPD2's headers and Meshtastic's drivers. Nobody has
 * published the SSD1619A's; its refresh time follows from 25 mAs at 7 mA. The
 * JD79656's ramps are those of its sibling, the JD79653A.
 */
static const struct sim_chip chips[] = {
	/*		  family   sources gates write     read   groups on off  full  fast  part */
	[SIM_SSD1675A] = { &sim_ssd, 160, 296, 20000000, 2500000,  7,  91, 173, 1700, 1400, 450 },
	[SIM_SSD1675B] = { &sim_ssd, 160, 296, 20000000, 2500000, 10,  90, 230, 3600, 1400, 450 },
	[SIM_SSD1619A] = { &sim_ssd, 400, 300, 20000000, 2500000,  7,  91, 173, 3400, 1400, 450 },
	[SIM_SSD1680]  = { &sim_ssd, 176, 296, 20000000, 2500000, 12,  95, 140, 3400, 1400, 440 },
	[SIM_SSD1681]  = { &sim_ssd, 200, 200, 20000000, 2500000, 12,  96, 141, 2400, 1400, 440 },
	[SIM_SSD1683]  = { &sim_ssd, 400, 300, 20000000, 2500000,  0,  96, 268, 3000, 1000, 340 },
	[SIM_JD79656]  = { &sim_jd,  128, 250, 10000000, 6666666,  6, 206,  62, 3400, 1400, 700 },
};

const char * const sim_chip_names[] = {
	"ssd1675a", "ssd1675b", "ssd1619a", "ssd1680", "ssd1681", "ssd1683", "jd79656", NULL
};

const char * const sim_planes_names[] = { "none", "copy", "swap", NULL };
static const char * const reset_names[] = { "cleared", "kept", NULL };
static const char * const sleep_names[] = { "kept", "lost", NULL };
static const char * const otp_names[] = { "blank", "full", "partial", "fast", NULL };
static const char * const no_yes[] = { "no", "yes", NULL };

#define AT(field) __builtin_offsetof(struct sim_config, field)

static const struct {
	const char *key;
	size_t offset;
	const char * const *words;	/* NULL for a number */
} switches[] = {
	{ "controller", AT(chip), sim_chip_names },
	{ "width", AT(width), NULL },
	{ "height", AT(height), NULL },
	/* The source output that is wired to the glass's first column. */
	{ "first-source", AT(first_source), NULL },
	/* What a mode-2 refresh (JD79656: any refresh) does to the RAM planes. */
	{ "planes", AT(planes), sim_planes_names },
	/* What a reset pulse does to the registers of a chip that is awake. */
	{ "reset-registers", AT(reset_keeps), reset_names },
	/* RAM across SSD deep sleep mode 1; only peers' behaviour says it is kept. */
	{ "sleep-ram", AT(sleep_loses_ram), sleep_names },
	{ "otp", AT(otp), otp_names },
	/* JD79656: follow the datasheet where working drivers get away with less. */
	{ "literal-sheet", AT(literal_sheet), no_yes },
	/* Whether a RAM read starts with a dummy byte; Zephyr skips none. */
	{ "read-dummy", AT(read_dummy), no_yes },
	{ "temperature", AT(temperature), NULL },
	{ "external-temperature", AT(external_temperature), NULL },
	{ "supply-mv", AT(supply_mv), NULL },
	/* The high-voltage-ready check fails. */
	{ "weak-booster", AT(weak_booster), no_yes },
	{ "seed", AT(seed), NULL },
};

const struct sim_chip *sim_chip(int id)
{
	return &chips[id];
}

void sim_config_init(struct sim_config *cfg)
{
	*cfg = (struct sim_config) {
		.chip = -1,
		.otp = SIM_OTP_FAST,
		.read_dummy = true,
		.temperature = 25,
		.external_temperature = SIM_NO_SENSOR,
		.supply_mv = 3300,
		.seed = 1,
	};
}

const char *sim_config_set(struct sim_config *cfg, const char *key, const char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(switches); i++) {
		int *field = (int *)((char *)cfg + switches[i].offset);
		const char * const *words = switches[i].words;
		int number;
		char rest;

		if (strcmp(key, switches[i].key))
			continue;
		if (!words) {
			if (sscanf(value, "%d%c", &number, &rest) != 1)
				return "not a number";
			*field = number;
			return NULL;
		}
		for (number = 0; words[number]; number++) {
			if (!strcmp(value, words[number])) {
				*field = number;
				return NULL;
			}
		}
		return "unknown value";
	}
	return "unknown setting";
}

const char *sim_config_check(const struct sim_config *cfg)
{
	if (cfg->chip < 0)
		return "no controller given";
	if (cfg->width <= 0 || cfg->height <= 0)
		return "no size given";
	if (cfg->first_source < 0 || cfg->height > chips[cfg->chip].gates ||
	    cfg->width > chips[cfg->chip].sources - cfg->first_source)
		return "the glass does not fit the controller";
	return NULL;
}

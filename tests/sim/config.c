// SPDX-License-Identifier: GPL-2.0
/* The chips, and the switches for whatever the sources leave open. */
#include "sim.h"

/*
 * Durations are those in GxEPD2's headers and Meshtastic's drivers. Nobody has
 * published the SSD1619A's; its refresh time follows from 25 mAs at 7 mA. The
 * JD79656's ramps are those of its sibling, the JD79653A.
 *
 * Asked for high voltage that is on, a chip runs its ramp again: GxEPD2's 32
 * frames on an SSD1680 take 737 ms, and its 90 on an SSD1675A 1686 ms. So that
 * chip's 173 ms for C3 hold a ramp. Only the SSD1675B's 199 ms leave no room for one.
 *
 * Nobody has published the ramps of the UC8176 and the colour chips, which get the
 * UC8179's, nor the clock limits and RAM sizes of the last three.
 */
#define SEVEN_COLOURS	{ SIM_BLACK, SIM_WHITE, SIM_GREEN, SIM_BLUE, SIM_RED, SIM_YELLOW, \
			  SIM_ORANGE, SIM_WHITE }
#define SPECTRA_6	{ SIM_BLACK, SIM_WHITE, SIM_YELLOW, SIM_RED, SIM_NO_INK, SIM_BLUE, \
			  SIM_GREEN }
#define FOUR_COLOURS	{ SIM_BLACK, SIM_WHITE, SIM_YELLOW, SIM_RED }

#define SSD	(&sim_ssd)
#define JD	(&sim_jd)
#define UC	(&sim_uc)

static const struct sim_chip chips[] = {
	/*		     sources gates groups on again off  full  fast part colour */
	[SIM_SSD1675A]  = { SSD, 160, 296,  7,  91, 91,  82, 1700, 1400, 450, 14600 },
	[SIM_SSD1675B]  = { SSD, 160, 296, 10,  90,  0, 230, 3600, 1400, 450, 14600 },
	[SIM_SSD1619A]  = { SSD, 400, 300,  7,  91, 91,  82, 3400, 1400, 450, 23000 },
	[SIM_SSD1680]   = { SSD, 176, 296, 12,  95, 95, 140, 3400, 1400, 440, 14600 },
	[SIM_SSD1681]   = { SSD, 200, 200, 12,  96, 96, 141, 2400, 1400, 440, 14600 },
	[SIM_SSD1683]   = { SSD, 400, 300,  6,  96, 96, 268, 3000, 1000, 340, 23000 },
	[SIM_SSD1677]   = { SSD, 960, 680, 10,  95, 95, 140, 3400, 1320, 390, 26000 },
	[SIM_JD79656]   = { JD,  128, 250,  6, 206,  1,  62, 3400, 1400, 700 },
	[SIM_UC8176]    = { UC,  400, 300,  7, 130,  1,  40, 4100, 1160, 430, 15500 },
	[SIM_UC8179]    = { UC,  800, 600,  7, 130,  1,  40, 4100, 1160, 430, 26000 },
	[SIM_UC8159]    = { UC,  640, 480,  0, 130,  1,  40, 0, 0, 0, 11300, 4, SEVEN_COLOURS },
	[SIM_AC073TC1A] = { UC,  800, 480,  0, 130,  1,  40, 0, 0, 0, 39000, 4, SEVEN_COLOURS },
	[SIM_E673]      = { UC,  800, 600,  0, 130,  1,  40, 0, 0, 0, 12500, 4, SPECTRA_6 },
	[SIM_JD79661]   = { UC,  176, 296,  0, 130,  1,  40, 0, 0, 0, 21000, 2, FOUR_COLOURS },
};

const char * const sim_chip_names[] = {
	"ssd1675a", "ssd1675b", "ssd1619a", "ssd1680", "ssd1681", "ssd1683", "jd79656",
	"ssd1677", "uc8176", "uc8179", "uc8159", "ac073tc1a", "e673", "jd79661", NULL
};

const char * const sim_planes_names[] = { "none", "copy", "swap", NULL };
static const char * const reset_names[] = { "cleared", "kept", NULL };
static const char * const sleep_names[] = { "kept", "lost", NULL };
static const char * const otp_names[] = { "blank", "full", "partial", "fast", "grey", NULL };
static const char * const miss_names[] = { "nothing", "full", "faint", NULL };
const char * const sim_colour_bit_names[] = { "sheet", "preset", "inverted", NULL };
static const char * const gates_names[] = { "any", "plain", "interlaced", NULL };
static const char * const load_names[] = { "kept", "cleared", NULL };
static const char * const old_plane_names[] = { "ignored", "red", NULL };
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
	/* What a mode-2 refresh (JD and UC: any in black and white) does to the RAM planes. */
	{ "planes", AT(planes), sim_planes_names },
	/* What a reset pulse does to the registers of a chip that is awake. */
	{ "reset-registers", AT(reset_keeps), reset_names },
	/* RAM across SSD deep sleep mode 1; only peers' behaviour says it is kept. */
	{ "sleep-ram", AT(sleep_loses_ram), sleep_names },
	{ "otp", AT(otp), otp_names },
	/* The OTP's waveforms take their time, but are too weak for this glass. */
	{ "otp-weak", AT(otp_weak), no_yes },
	/* What a UC chip runs at a forced temperature for which nothing is stored. */
	{ "otp-miss", AT(otp_miss), miss_names },
	/* The OTP's full refresh on this glass, if it is not the chip's usual one. */
	{ "full-ms", AT(full_ms), NULL },
	/* Which bit is colour on a UC chip; drivers of one 4.2" glass disagree. */
	{ "colour-bit", AT(colour_bit), sim_colour_bit_names },
	/* The LUT and the voltages after a load that finds nothing; one datasheet says kept. */
	{ "failed-load", AT(failed_load_clears), load_names },
	/* What an SSD's OTP full waveform makes of set bits in 26h; the datasheets say red. */
	{ "old-plane", AT(old_plane_red), old_plane_names },
	/* A reset pulse longer than this cuts the supply, as on some Waveshare boards. */
	{ "reset-cuts-ms", AT(reset_cuts_ms), NULL },
	/* JD79656: the voltage flags read low after a refresh. No known driver reads them. */
	{ "flags-drop", AT(flags_drop), no_yes },
	/* JD79656: how long a temperature reading shows on BUSY; the datasheet does not say. */
	{ "sensor-ms", AT(sensor_ms), NULL },
	/* The sources are wired from right to left. */
	{ "mirrored", AT(mirrored), no_yes },
	/* SSD1677: the scan order that the gates are wired for. Recordings do not say. */
	{ "gates", AT(gates), gates_names },
	/* The first gate is the bottom line, which matters only to those who look. */
	{ "bottom-up", AT(bottom_up), no_yes },
	/* From white to black at 15 V and room temperature. */
	{ "ink-ms", AT(ink_ms), NULL },
	/* A pixel shows a ghost after this many changes without a full refresh. */
	{ "ghosts-after", AT(ghosts_after), NULL },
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
		.inks = SIM_MONO,
		.otp = SIM_OTP_GREY,
		.ink_ms = SIM_QUICK_INK_MS,
		.read_dummy = true,
		.temperature = 25,
		.external_temperature = SIM_NO_SENSOR,
		.supply_mv = 3300,
		.seed = 1,
	};
}

const char *sim_config_set(struct sim_config *cfg, const char *key, const char *value)
{
	if (!strcmp(key, "inks"))
		return sim_inks_parse(value, &cfg->inks);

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

static bool inks_fit(const struct sim_chip *chip, int inks)
{
	int others = inks & ~SIM_MONO;

	if (chip->code_bits) {
		for (int code = 0; code < SIM_CODES; code++)
			others &= ~BIT(chip->ink[code]);
		return !others;
	}
	if (others == BIT(SIM_RED) || others == BIT(SIM_YELLOW))
		return chip->colour_ms;
	return !(others & ~SIM_GREYS);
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
	if (!inks_fit(&chips[cfg->chip], cfg->inks))
		return "the controller cannot show those inks";
	if (cfg->full_ms < 0 || cfg->full_ms > 100000)
		return "full-ms is from 0 to 100000";
	if (cfg->ink_ms < 10 || cfg->ink_ms > 100000)
		return "ink-ms is from 10 to 100000";
	return NULL;
}

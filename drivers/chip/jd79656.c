// SPDX-License-Identifier: GPL-2.0
/*
 * Jadard's JD79656. VCOM and the frame rate stay as its maker programmed them,
 * as in the drivers that work on this glass; their encodings are in dispute.
 */
#include "chip/uc.h"

#define PANEL_128_SOURCES	0xc0
/* Of the low-power flags: the gate, and the positive and negative source. */
#define HIGH_VOLTAGES_GOOD	GENMASK(7, 5)
#define SUPPLY_GOOD		BIT(0)

#define JD_SOURCES		128
#define JD_GATES		250
#define JD_PROOF_READS		3

/* There is no soft reset to send: 12h, which resets an SSD, refreshes this chip. */
static void jd_init(struct tinyepd_link *link)
{
	if (!link->external_sensor && !link->bus.can_read)
		return;

	tinyepd_command(&link->bus, UC_POWER_ON_MEASURE);
	tinyepd_bus_wait(&link->bus, TINYEPD_TASK_BRIEF);
	if (link->external_sensor)
		tinyepd_command(&link->bus, UC_SENSOR_ENABLE, SENSOR_EXTERNAL);
}

static void jd_set_data_mode(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	bool both_planes = recipe->partial || recipe->shade_rows;

	tinyepd_command(&link->bus, UC_VCOM_DATA_INTERVAL,
			tinyepd_uc_mono_data_mode(recipe) | (both_planes ? 0 : NEW_PLANE_ONLY));
}

static void jd_load(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	tinyepd_command(&link->bus, UC_PANEL_SETTING, PANEL_128_SOURCES | PANEL_MONO |
			PANEL_DEFAULTS | (recipe->lut ? PANEL_REGISTER_LUT : 0));
	jd_set_data_mode(link, recipe);
	if (recipe->lut) {
		tinyepd_uc_set_levels(link, &recipe->lut->levels);
		tinyepd_uc_write_tables(link, recipe->lut);
	}
}

/* Whole planes, because no two sources agree on the window or resolution commands. */
static void jd_write_plane(struct tinyepd_link *link, u8 command, const struct tinyepd_job *job,
			   enum tinyepd_plane plane)
{
	const struct tinyepd_shape *shape = &link->glass.shape;
	int first = link->glass.offset / TINYEPD_CELL;

	tinyepd_bus_begin(&link->bus, command, JD_GATES * JD_SOURCES / TINYEPD_CELL);
	for (int y = 0; y < JD_GATES; y++) {
		int row = min(y, shape->height - 1);

		for (int cell = -first; cell < JD_SOURCES / TINYEPD_CELL - first; cell++) {
			u8 byte = 0xff;

			if (cell >= 0 && cell < tinyepd_cells(shape->width))
				byte = tinyepd_plane_cell(link, job, plane, cell, row);
			tinyepd_bus_append(&link->bus, byte);
		}
	}
	tinyepd_bus_end(&link->bus);
}

static void jd_write(struct tinyepd_link *link, const struct tinyepd_job *job)
{
	jd_write_plane(link, UC_DATA_START_1, job, TINYEPD_PLANE_OLD);
	jd_write_plane(link, UC_DATA_START_2, job, TINYEPD_PLANE_NEW);
}

static void jd_power_on(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	tinyepd_uc_power_on(link, recipe);
	/* Working drivers send this before, but the datasheet says it counts only now. */
	jd_set_data_mode(link, recipe);
}

static bool jd_high_voltage_is_good(struct tinyepd_link *link)
{
	u8 flags;

	return link->answers && tinyepd_bus_read(&link->bus, UC_LOW_POWER_DETECTION, &flags, 1) &&
	       (flags & HIGH_VOLTAGES_GOOD) == HIGH_VOLTAGES_GOOD;
}

static void jd_display(struct tinyepd_link *link, struct tinyepd_job *job)
{
	bool was_good = jd_high_voltage_is_good(link);

	tinyepd_uc_refresh(link, job);
	/* Without a supply the chip looks busy, and when that returns it looks finished. */
	job->voltage_lost = was_good && !jd_high_voltage_is_good(link);
	if (!job->recipe.partial)
		tinyepd_uc_power_off(link);
}

/*
 * No register can be both written and read. But a floating line gives noise or
 * one level, whereas the chip repeats itself and is not all zeros or all ones.
 */
static bool jd_answers(struct tinyepd_link *link)
{
	u8 seen[JD_PROOF_READS][2];

	for (int i = 0; i < JD_PROOF_READS; i++) {
		if (!tinyepd_bus_read(&link->bus, UC_TEMPERATURE_SENSOR, &seen[i][0], 1) ||
		    !tinyepd_bus_read(&link->bus, UC_LOW_POWER_DETECTION, &seen[i][1], 1) ||
		    abs((s8)seen[i][0] - (s8)seen[0][0]) > 1 || seen[i][1] != seen[0][1])
			return false;
	}
	return seen[0][0] != seen[0][1] || (seen[0][0] != 0 && seen[0][0] != 0xff);
}

static int jd_sense(struct tinyepd_link *link)
{
	u8 bytes[2];

	if (!tinyepd_bus_read(&link->bus, UC_TEMPERATURE_SENSOR, bytes, sizeof(bytes)))
		return TINYEPD_UNKNOWN;
	return 1000 * (s8)bytes[0] + 250 * (bytes[1] >> 6);
}

static void jd_inspect(struct tinyepd_link *link, struct tinyepd_readings *readings)
{
	u8 flags;

	if (!tinyepd_bus_read(&link->bus, UC_LOW_POWER_DETECTION, &flags, 1))
		return;
	readings->high_voltage_ready = (flags & HIGH_VOLTAGES_GOOD) == HIGH_VOLTAGES_GOOD;
	readings->low_supply = !(flags & SUPPLY_GOOD);
}

static const struct tinyepd_family jd_family = {
	.init = jd_init,
	.load = jd_load,
	.write = jd_write,
	.power_on = jd_power_on,
	.display = jd_display,
	.power_off = tinyepd_uc_power_off,
	.sleep = tinyepd_uc_sleep,
};

static const struct tinyepd_readback jd_readback = {
	.answers = jd_answers,
	.sense = jd_sense,
	.inspect = jd_inspect,
};

/* No driver is known to use a shorter reset. */
const struct tinyepd_chip tinyepd_jd79656 = {
	.name = "jd79656", .family = &jd_family, .readback = &jd_readback,
	.sources = JD_SOURCES, .gates = JD_GATES, .lut = &tinyepd_jd79656_lut,
	.write_hz = 10000000, .read_hz = 6600000, .reset_ms = 10, .start_ms = 50,
	.variant = &(const struct uc_variant) {
		.supplies = 0x03, .table_lens = { 56, 42, 56, 56, 56 },
	},
};

// SPDX-License-Identifier: GPL-2.0
/* UltraChip's UC8176 and UC8179, on black-and-white or three-colour glass. */
#include "chip/uc.h"

/* A UC8176's border in three colours. */
#define UC8176_BORDER_WHITE	0x40

/* The first of the two bytes that a UC8179 has for the same setting. */
#define UC8179_BORDER_FLOATING	BIT(7)
#define UC8179_BORDER_AS_WB	0x10
#define UC8179_BORDER_AS_BW	0x20
#define UC8179_BORDER_WHITE	0x10
#define UC8179_COPY_PLANES	BIT(3)
#define UC8179_ONE_IS_WHITE	BIT(0)

/* Where makers keep the partial waveform, on the glass that has one. */
#define UC8179_PARTIAL_CELSIUS	110

static void uc_init(struct tinyepd_link *link)
{
	const struct tinyepd_glass *glass = &link->glass;
	int width = glass->offset + TINYEPD_CELL * tinyepd_cells(glass->shape.width);
	int height = glass->shape.height;

	tinyepd_bus_script(&link->bus, glass->setup);
	tinyepd_command(&link->bus, UC_RESOLUTION, width >> 8, width, height >> 8, height);
	if (link->external_sensor)
		tinyepd_command(&link->bus, UC_SENSOR_ENABLE, SENSOR_EXTERNAL);
}

static u8 uc8179_border(const struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	if (tinyepd_draws_colour(link, recipe))
		return recipe->black_border ? 0 : UC8179_BORDER_WHITE;
	/* As in both working drivers, although we rewrite the planes whatever it does. */
	if (recipe->partial)
		return UC8179_BORDER_FLOATING | UC8179_BORDER_AS_BW | UC8179_COPY_PLANES;
	if (!tinyepd_uc_drives_border(recipe))
		return UC8179_BORDER_FLOATING;
	return recipe->black_border ? UC8179_BORDER_AS_WB : UC8179_BORDER_AS_BW;
}

static void uc8179_load(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	struct tinyepd_bus *bus = &link->bus;
	int millicelsius = recipe->millicelsius;

	tinyepd_command(bus, UC_VCOM_DATA_INTERVAL,
			uc8179_border(link, recipe) | UC8179_ONE_IS_WHITE, VCOM_LEADS_10_LINES);

	if (recipe->partial && tinyepd_from_otp(recipe))
		millicelsius = 1000 * UC8179_PARTIAL_CELSIUS;
	/* Undone as well as done, as a reset pulse may leave another program's in force. */
	tinyepd_command(bus, UC_CASCADE_SETTING,
			millicelsius == TINYEPD_UNKNOWN ? 0 : FIXED_TEMPERATURE);
	if (millicelsius != TINYEPD_UNKNOWN)
		tinyepd_command(bus, UC_FORCE_TEMPERATURE, DIV_ROUND_CLOSEST(millicelsius, 1000));
}

static void uc8176_load(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	u8 mode = tinyepd_uc_mono_data_mode(recipe);

	if (tinyepd_draws_colour(link, recipe))
		mode = (recipe->black_border ? 0 : UC8176_BORDER_WHITE) | ONE_IS_WHITE |
		       VCOM_LEADS_10_LINES;
	tinyepd_command(&link->bus, UC_VCOM_DATA_INTERVAL, mode);
}

static void uc_load(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	const struct tinyepd_lut *lut = recipe->lut;

	tinyepd_command(&link->bus, UC_PANEL_SETTING,
			PANEL_DEFAULTS | (lut ? PANEL_REGISTER_LUT : 0) |
			(tinyepd_draws_colour(link, recipe) ? 0 : PANEL_MONO));
	if (recipe->source == TINYEPD_FROM_FAST_OTP || recipe->source == TINYEPD_FROM_GREY_OTP)
		tinyepd_bus_script(&link->bus, link->glass.fast_setup);
	if (recipe->levels)
		tinyepd_uc_set_levels(link, recipe->levels);
	if (lut) {
		tinyepd_uc_set_levels(link, &lut->levels);
		tinyepd_uc_write_tables(link, lut);
	}
	if (link->vcom_mv)
		tinyepd_command(&link->bus, UC_VCOM_DC,
				tinyepd_vcom_code(link->glass.chip->lut, link->vcom_mv));

	if (uc_variant_of(link)->second_generation)
		uc8179_load(link, recipe);
	else
		uc8176_load(link, recipe);
}

static void uc_enter_window(struct tinyepd_link *link, const struct tinyepd_rect *rect)
{
	int left = link->glass.offset + round_down(rect->x1, TINYEPD_CELL);
	int right = link->glass.offset + round_up(rect->x2, TINYEPD_CELL) - 1;
	int top = rect->y1, bottom = rect->y2 - 1;

	tinyepd_command(&link->bus, UC_PARTIAL_IN);
	tinyepd_command(&link->bus, UC_PARTIAL_WINDOW, left >> 8, left, right >> 8, right,
			top >> 8, top, bottom >> 8, bottom, SCAN_ALL_GATES);
}

/*
 * A window bounds the refresh too. So a partial one needs both planes over its own
 * change and no more, after a sleep as well, and whatever the last one did to them.
 */
static void uc_write(struct tinyepd_link *link, const struct tinyepd_job *job)
{
	const struct tinyepd_recipe *recipe = &job->recipe;
	struct tinyepd_rect rect = tinyepd_whole(&link->glass.shape);

	if (recipe->partial)
		rect = job->changed;
	if (recipe->partial || link->glass.offset)
		uc_enter_window(link, &rect);
	else
		tinyepd_command(&link->bus, UC_PARTIAL_OUT);

	if (tinyepd_draws_colour(link, recipe)) {
		tinyepd_write_plane(link, UC_DATA_START_1, job, TINYEPD_PLANE_NEW, &rect);
		tinyepd_write_plane(link, UC_DATA_START_2, job, TINYEPD_PLANE_COLOUR, &rect);
		return;
	}
	/* As from Waveshare: in a full refresh every pixel changes, whatever was there. */
	tinyepd_write_plane(link, UC_DATA_START_1, job, recipe->partial || recipe->shade_rows ?
			    TINYEPD_PLANE_OLD : TINYEPD_PLANE_NOT_NEW, &rect);
	tinyepd_write_plane(link, UC_DATA_START_2, job, TINYEPD_PLANE_NEW, &rect);
}

static const struct tinyepd_family uc_family = {
	.init = uc_init,
	.load = uc_load,
	.write = uc_write,
	.power_on = tinyepd_uc_power_on,
	.display = tinyepd_uc_display,
	.power_off = tinyepd_uc_power_off,
	.sleep = tinyepd_uc_sleep,
};

#define UC_CHIP										\
	.family = &uc_family, .write_hz = 10000000, .reset_ms = 2, .start_ms = 20,	\
	.tunable = true, .third_ink = true

const struct tinyepd_chip tinyepd_uc8176 = {
	UC_CHIP, .name = "uc8176", .sources = 400, .gates = 300, .lut = &tinyepd_uc8176_lut,
	.variant = &(const struct uc_variant) {
		.supplies = 0x03, .table_lens = { 44, 42, 42, 42, 42 },
	},
};

const struct tinyepd_chip tinyepd_uc8179 = {
	UC_CHIP, .name = "uc8179", .sources = 800, .gates = 600, .lut = &tinyepd_uc8179_lut,
	.otp_partial = true,
	.variant = &(const struct uc_variant) {
		.supplies = 0x07, .table_lens = { 42, 42, 42, 42, 42 }, .second_generation = true,
	},
};

// SPDX-License-Identifier: GPL-2.0
/* Drawing on an SSD16xx. */
#include "chip/ssd16xx.h"

/* What a window costs on the bus besides its pixels, in bytes of one plane. */
#define WINDOW_OVERHEAD		10

static void ssd_init(struct tinyepd_link *link)
{
	const struct ssd_variant *variant = ssd_variant_of(link);
	struct tinyepd_bus *bus = &link->bus;
	int last_gate = link->glass.shape.height - 1;

	link->stale = tinyepd_whole(&link->glass.shape);
	tinyepd_command(bus, SSD_SW_RESET);
	tinyepd_bus_wait(bus, TINYEPD_TASK_BRIEF);

	tinyepd_bus_script(bus, variant->setup);

	/* The TINK-EPD213A50's sample code has 212 gates, which is another glass's count. */
	tinyepd_command(bus, SSD_DRIVER_OUTPUT, last_gate & 0xff, last_gate >> 8, 0);
	tinyepd_command(bus, SSD_DATA_ENTRY_MODE,
			link->glass.bottom_up ? ENTRY_X_THEN_Y_DOWN : ENTRY_X_THEN_Y_UP);
	/* It also forgets this, and the default is a sensor that most modules lack. */
	tinyepd_command(bus, SSD_TEMPERATURE_SENSOR,
			link->external_sensor ? SENSOR_EXTERNAL : SENSOR_INTERNAL);
	tinyepd_bus_script(bus, link->glass.setup);
}

static void ssd_set_levels(struct tinyepd_bus *bus, const struct tinyepd_levels *levels)
{
	if (levels->has & TINYEPD_HAS_GATE)
		tinyepd_command(bus, SSD_GATE_VOLTAGE, levels->gate);
	if (levels->has & TINYEPD_HAS_SOURCE)
		tinyepd_command(bus, SSD_SOURCE_VOLTAGE,
				levels->vsh1, levels->vsh2, levels->vsl);
	if (levels->has & TINYEPD_HAS_VCOM)
		tinyepd_command(bus, SSD_WRITE_VCOM, levels->vcom);
	if (levels->has & TINYEPD_HAS_TIMING) {
		tinyepd_command(bus, SSD_DUMMY_LINE_PERIOD, levels->dummy_lines);
		tinyepd_command(bus, SSD_GATE_LINE_WIDTH, levels->line_time);
	}
	if (levels->has & TINYEPD_HAS_END)
		tinyepd_command(bus, SSD_END_OPTION, levels->end);
}

/* What a load finds replaces the LUT and the voltages. It is said to keep them otherwise. */
static void ssd_load_otp(struct tinyepd_link *link, const struct tinyepd_recipe *recipe,
			 u8 stages)
{
	if (recipe->millicelsius != TINYEPD_UNKNOWN)
		tinyepd_ssd_set_temperature(link, recipe->millicelsius);
	else
		stages |= LOAD_TEMPERATURE;
	tinyepd_ssd_run(link, ENABLE_CLOCK | LOAD_LUT | stages | DISABLE_CLOCK, TINYEPD_TASK_BRIEF);
}

/* Ours first, then the factory's if there are any: they come with the full waveform. */
static void ssd_load_voltages(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	if (recipe->levels) {
		struct tinyepd_levels levels = *recipe->levels;

		/* Where no load would bring the factory's VCOM back, no guess may replace it. */
		if (ssd_variant_of(link)->oldest && !recipe->without_otp &&
		    !link->glass.prefers_levels)
			levels.has &= ~TINYEPD_HAS_VCOM;
		ssd_set_levels(&link->bus, &levels);
	}
	if (recipe->lut && !recipe->without_otp && (recipe->partial || !tinyepd_from_otp(recipe)))
		ssd_load_otp(link, recipe, 0);
}

/* To the OTP's full waveform, a set bit in the old plane means red. */
static bool ssd_bypasses_old(const struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	return !recipe->partial && tinyepd_from_otp(recipe) && !tinyepd_draws_colour(link, recipe);
}

/*
 * That is the sequence after a reset, and nobody says what its mode 2 finds in such an
 * OTP, so it is sent whole. But it would overwrite a temperature or a VCOM of the host's.
 */
static bool ssd_runs_all_stages(const struct tinyepd_link *link,
				const struct tinyepd_recipe *recipe)
{
	return link->glass.all_stages && recipe->millicelsius == TINYEPD_UNKNOWN && !link->vcom_mv;
}

/* Working drivers run an uploaded partial LUT in mode 1 on the first generation only. */
static u8 ssd_mode(const struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	const struct ssd_variant *variant = ssd_variant_of(link);

	if (tinyepd_from_otp(recipe))
		return recipe->partial ? MODE_2 : 0;
	if (recipe->partial)
		return variant->second_generation ? MODE_2 : 0;
	return variant->uploads_in_mode_2 ? MODE_2 : 0;
}

static u8 ssd_border(const struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	const struct ssd_variant *variant = ssd_variant_of(link);
	u8 row = recipe->black_border ? TINYEPD_ROW_BB : TINYEPD_ROW_BW;

	if (recipe->partial)
		return BORDER_AT_VCOM;
	if (recipe->shade_rows)
		row = recipe->shade_rows[recipe->black_border ? 0 : TINYEPD_SHADES - 1];
	return row | (variant->second_generation && !variant->large ? BORDER_FOLLOW_LUT : 0);
}

static void ssd_set_ram_options(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	const struct ssd_variant *variant = ssd_variant_of(link);
	u8 options[2] = {};

	if (ssd_bypasses_old(link, recipe))
		options[0] = BYPASS_RED_RAM;
	/* Some glass starts at source 0 and some at 8; this setting is known to suit both. */
	if (!link->glass.has_offset && link->glass.shape.width <= variant->narrow_sources)
		options[1] = SOURCES_FROM_8;
	tinyepd_bus_write(&link->bus, SSD_UPDATE_CONTROL_1, options,
			  variant->second_generation ? 2 : 1);
}

static void ssd_load(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	struct tinyepd_bus *bus = &link->bus;

	ssd_load_voltages(link, recipe);
	if (recipe->lut) {
		tinyepd_bus_write(bus, SSD_WRITE_LUT, recipe->lut->bytes, recipe->lut->len);
		ssd_set_levels(bus, &link->glass.chip->lut->timing);
		ssd_set_levels(bus, &recipe->lut->levels);
	}
	if (tinyepd_from_otp(recipe) && !ssd_runs_all_stages(link, recipe))
		ssd_load_otp(link, recipe, ssd_mode(link, recipe));

	if (link->vcom_mv)
		tinyepd_command(bus, SSD_WRITE_VCOM,
				tinyepd_vcom_code(link->glass.chip->lut, link->vcom_mv));
	ssd_set_ram_options(link, recipe);
	tinyepd_command(bus, SSD_BORDER_WAVEFORM, ssd_border(link, recipe));
}

static void ssd_write_window(struct tinyepd_link *link, const struct tinyepd_job *job,
			     const struct tinyepd_rect *rect)
{
	bool colour = tinyepd_draws_colour(link, &job->recipe);

	tinyepd_ssd_set_window(link, rect);
	tinyepd_ssd_rewind(link, rect);
	tinyepd_write_plane(link, SSD_WRITE_BW_RAM, job, TINYEPD_PLANE_NEW, rect);

	/* Where a plane takes a tenth of a second, one that nothing reads is not worth sending. */
	if (ssd_variant_of(link)->large && ssd_bypasses_old(link, &job->recipe))
		return;
	tinyepd_ssd_rewind(link, rect);
	tinyepd_write_plane(link, SSD_WRITE_RED_RAM, job,
			    colour ? TINYEPD_PLANE_COLOUR : TINYEPD_PLANE_OLD, rect);
}

/*
 * After a partial refresh a chip may leave its planes, copy one to the other or
 * swap them, depending on its OTP. Whichever it does, they are wrong only where
 * that refresh changed something; so write both there, and over this change.
 */
static void ssd_write(struct tinyepd_link *link, const struct tinyepd_job *job)
{
	struct tinyepd_rect both = tinyepd_rect_join(link->stale, job->changed);

	if (tinyepd_plane_bytes(&both) <= tinyepd_plane_bytes(&link->stale) +
					  tinyepd_plane_bytes(&job->changed) + WINDOW_OVERHEAD) {
		ssd_write_window(link, job, &both);
	} else {
		ssd_write_window(link, job, &link->stale);
		ssd_write_window(link, job, &job->changed);
	}
	link->stale = job->changed;
}

static void ssd_power_on(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	tinyepd_ssd_run(link, ENABLE_CLOCK | ENABLE_ANALOG, TINYEPD_TASK_RAMP);
}

/* Working drivers send C3 to the first generation. It fades the picture on the second. */
static void ssd_power_off(struct tinyepd_link *link)
{
	u8 stages = ENABLE_CLOCK | DISABLE_ANALOG | DISABLE_CLOCK;

	if (!ssd_variant_of(link)->second_generation)
		stages |= ENABLE_ANALOG;
	tinyepd_ssd_run(link, stages, TINYEPD_TASK_RAMP);
}

/*
 * A chip that loses its supply lets BUSY fall just as one that has finished does,
 * so ask it for the least that it can do. No datasheet says how long that shows
 * on BUSY: if it does not, try what must, and ask no more of a chip that passes.
 */
static void ssd_confirm_alive(struct tinyepd_link *link, const struct tinyepd_recipe *recipe)
{
	u8 stages = ENABLE_CLOCK | (recipe->partial ? 0 : DISABLE_CLOCK);

	if (link->pulse_too_brief || tinyepd_ssd_run(link, stages, TINYEPD_TASK_NONE))
		return;

	if (!recipe->partial)
		ssd_power_on(link, recipe);
	ssd_power_off(link);
	if (link->bus.error)
		return;
	link->high_voltage = false;
	link->pulse_too_brief = true;
}

/* High voltage is on, and to ask for it again would cost another ramp. */
static void ssd_display(struct tinyepd_link *link, struct tinyepd_job *job)
{
	const struct tinyepd_recipe *recipe = &job->recipe;
	u8 stages = DISPLAY | ssd_mode(link, recipe);

	if (ssd_runs_all_stages(link, recipe))
		stages = ALL_STAGES;
	else if (!recipe->partial)
		stages |= DISABLE_ANALOG | DISABLE_CLOCK;
	tinyepd_ssd_run(link, stages, recipe->partial ? TINYEPD_TASK_PARTIAL : TINYEPD_TASK_FULL);
	job->busy_ms = link->bus.busy_ms;
	ssd_confirm_alive(link, recipe);
}

/* BUSY stays asserted until the next reset, so there is nothing to wait for. */
static void ssd_sleep(struct tinyepd_link *link)
{
	tinyepd_command(&link->bus, SSD_DEEP_SLEEP,
			link->sleep_drops_ram ? SLEEP_DROP_RAM : SLEEP_KEEP_RAM);
}

const struct tinyepd_family tinyepd_ssd_family = {
	.init = ssd_init,
	.load = ssd_load,
	.write = ssd_write,
	.power_on = ssd_power_on,
	.display = ssd_display,
	.power_off = ssd_power_off,
	.sleep = ssd_sleep,
};

// SPDX-License-Identifier: GPL-2.0
/* Makes a panel from its descriptor and its node in the device tree. */
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "panel/internal.h"

#define VCOM_LEAST_MV	200
#define VCOM_MOST_MV	3000

/* Makes three-colour glass of any that its chip allows. All of its waveforms are in OTP. */
static int probe_ink(struct device *dev, struct tinyepd_glass *glass)
{
	const char *ink;

	if (device_property_read_string(dev, "tinyepd,ink", &ink))
		return 0;
	if (strcasecmp(ink, "red") && strcasecmp(ink, "yellow"))
		return dev_err_probe(dev, -EINVAL, "the ink is red or yellow, not '%s'\n", ink);
	if (!glass->chip->third_ink)
		return dev_err_probe(dev, -EINVAL, "%s takes no choice of ink\n",
				     glass->chip->name);

	if (!tinyepd_has_colour(glass->shape.inks)) {
		glass->pace = &tinyepd_third_ink_pace;
		glass->otp_partial = false;
		glass->otp_unused = false;
		glass->fast_celsius = 0;
		glass->grey_celsius = 0;
	}
	glass->shape.inks = strcasecmp(ink, "red") ? &tinyepd_black_white_yellow :
						     &tinyepd_black_white_red;
	return 0;
}

static int probe_glass(struct device *dev, struct tinyepd_glass *glass)
{
	const struct tinyepd_glass *known = device_get_match_data(dev);
	const struct tinyepd_chip *chip;
	const char *wrong;
	u32 width, height;

	if (!known)
		return dev_err_probe(dev, -ENODEV, "no known compatible in the device tree\n");
	wrong = tinyepd_glass_check(known);
	if (wrong)
		return dev_err_probe(dev, -EINVAL, "the driver's descriptor is wrong: %s\n", wrong);
	*glass = *known;
	chip = glass->chip;

	if (device_property_read_u32(dev, "tinyepd,width", &width))
		width = known->shape.width;
	if (device_property_read_u32(dev, "tinyepd,height", &height))
		height = known->shape.height;
	device_property_read_u32(dev, "width-mm", &glass->width_mm);
	device_property_read_u32(dev, "height-mm", &glass->height_mm);
	if (!device_property_read_u32(dev, "tinyepd,source-offset", &glass->offset))
		glass->has_offset = true;

	if (!width || width > chip->sources || !height || height > chip->gates)
		return dev_err_probe(dev, -EINVAL,
				     "%s needs a width up to %u and a height up to %u\n",
				     chip->name, chip->sources, chip->gates);
	if (glass->offset % 8 || glass->offset > chip->sources - width)
		return dev_err_probe(dev, -EINVAL,
				     "the offset must be a multiple of 8, at most %u\n",
				     chip->sources - width);
	if (chip->fixed &&
	    (width != known->shape.width || height != known->shape.height || glass->offset))
		return dev_err_probe(dev, -EINVAL, "%s takes no other size or offset\n",
				     chip->name);
	glass->shape.width = width;
	glass->shape.height = height;
	return probe_ink(dev, glass);
}

static int probe_options(struct tinyepd_panel *panel)
{
	struct device *dev = panel->dev;
	struct tinyepd_link *link = &panel->link;
	const char *sensor = "internal";
	u32 vcom, sleep_mode = 1;

	device_property_read_string(dev, "tinyepd,sensor", &sensor);
	link->external_sensor = !strcasecmp(sensor, "external");
	if (!link->external_sensor && strcasecmp(sensor, "internal"))
		return dev_err_probe(dev, -EINVAL, "the sensor is internal or external, not '%s'\n",
				     sensor);
	if (link->external_sensor && link->glass.chip->fixed)
		return dev_err_probe(dev, -EINVAL, "%s takes no external sensor\n",
				     link->glass.chip->name);
	device_property_read_string(dev, "tinyepd,thermal-zone", &panel->thermal_zone);

	/* VCOM is always negative, and stickers are not always signed. */
	if (!device_property_read_u32(dev, "tinyepd,vcom-millivolt", &vcom)) {
		link->vcom_mv = min(vcom, -vcom);
		if (link->vcom_mv < VCOM_LEAST_MV || link->vcom_mv > VCOM_MOST_MV)
			return dev_err_probe(dev, -EINVAL, "VCOM must be -%d to -%d mV, not %d\n",
					     VCOM_LEAST_MV, VCOM_MOST_MV, vcom);
	}

	device_property_read_u32(dev, "tinyepd,sleep-mode", &sleep_mode);
	if (sleep_mode != 1 && sleep_mode != 2)
		return dev_err_probe(dev, -EINVAL, "the sleep mode is 1 or 2, not %d\n",
				     sleep_mode);
	link->sleep_drops_ram = sleep_mode == 2;

	link->invert_ink = device_property_read_bool(dev, "tinyepd,invert-ink");
	if (link->invert_ink && link->glass.shape.inks->count != 3)
		return dev_err_probe(dev, -EINVAL, "only a third ink can be inverted\n");

	if (!link->glass.chip->tunable && (panel->thermal_zone || link->vcom_mv))
		return dev_err_probe(dev, -EINVAL, "%s takes neither a thermal zone nor a VCOM\n",
				     link->glass.chip->name);
	return 0;
}

static int probe_bus(struct tinyepd_link *link, struct spi_device *spi)
{
	const struct tinyepd_chip *chip = link->glass.chip;
	const struct tinyepd_bus_limits limits = {
		.write_hz = chip->write_hz,
		.read_hz = chip->readback ? chip->read_hz : 0,
		.no_op = chip->no_op,
		.reset_ms = chip->reset_ms,
		.partial_ms = link->glass.pace->partial_timeout_ms,
		.full_ms = link->glass.pace->full_timeout_ms,
	};

	return tinyepd_bus_init(&link->bus, spi, &limits);
}

/* Sends nothing: the picture from before the probe stays until somebody draws. */
int tinyepd_panel_init(struct tinyepd_panel *panel, struct spi_device *spi)
{
	struct tinyepd_glass *glass = &panel->link.glass;
	int ret;

	panel->dev = &spi->dev;
	mutex_init(&panel->lock);
	panel->readings.millicelsius = TINYEPD_UNKNOWN;
	panel->readings.low_supply = TINYEPD_UNKNOWN;
	panel->readings.high_voltage_ready = TINYEPD_UNKNOWN;

	ret = probe_glass(panel->dev, glass);
	if (ret)
		return ret;
	panel->target.format = tinyepd_has_colour(glass->shape.inks) ? NULL : glass->chip->lut;
	panel->target.gates = glass->shape.height;
	panel->target.levels = glass->levels;

	ret = probe_options(panel);
	if (ret)
		return ret;
	ret = probe_bus(&panel->link, spi);
	if (ret)
		return ret;
	ret = tinyepd_panel_init_supply(panel);
	if (ret)
		return ret;
	return tinyepd_panel_load_file(panel);
}

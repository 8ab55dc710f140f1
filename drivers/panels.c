// SPDX-License-Identifier: GPL-2.0
/* The glass that the driver knows. */
#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>

#include "controller.h"

#define GLASS_2IN13	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49
#define GLASS_4IN2	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64

static const struct tinyepd_panel tink_epd213a50 = { .chip = &tinyepd_ssd1675a, GLASS_2IN13 };
static const struct tinyepd_panel tink_epd42a09 = { .chip = &tinyepd_ssd1619a, GLASS_4IN2 };
static const struct tinyepd_panel lcmen2r13efc1 = { .chip = &tinyepd_jd79656, GLASS_2IN13 };

static const struct tinyepd_panel hink_e0213a189 = {
	.chip = &tinyepd_ssd1680, GLASS_2IN13,
	.otp_partial = true,
};

const struct of_device_id tinyepd_of_ids[] = {
	{ .compatible = "thingwell,tink-epd213a50", .data = &tink_epd213a50 },
	{ .compatible = "tinyepd,generic-2in13", .data = &tink_epd213a50 },
	{ .compatible = "thingwell,tink-epd42a09", .data = &tink_epd42a09 },
	{ .compatible = "holitech,hink-e0213a189", .data = &hink_e0213a189 },
	{ .compatible = "wisevast,lcmen2r13efc1", .data = &lcmen2r13efc1 },
	{}
};
MODULE_DEVICE_TABLE(of, tinyepd_of_ids);

/* The SPI core asks for a module by the first compatible, less its vendor. */
const struct spi_device_id tinyepd_spi_ids[] = {
	{ "tink-epd213a50" }, { "generic-2in13" }, { "tink-epd42a09" }, { "hink-e0213a189" },
	{ "lcmen2r13efc1" },
	{}
};
MODULE_DEVICE_TABLE(spi, tinyepd_spi_ids);

int tinyepd_panel_describe(struct device *dev, struct tinyepd_panel *panel)
{
	const struct tinyepd_panel *known = device_get_match_data(dev);

	if (!known)
		return dev_err_probe(dev, -ENODEV, "no known compatible in the device tree\n");
	*panel = *known;
	return 0;
}

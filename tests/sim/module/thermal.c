// SPDX-License-Identifier: GPL-2.0
/* The board's thermometer, which is the thermal zone "room-thermal". */
#include <linux/mod_devicetable.h>
#include <linux/moduleparam.h>
#include <linux/thermal.h>

#include "board.h"

static int room = 25000;
module_param(room, int, 0644);
MODULE_PARM_DESC(room, "What the thermometer reads, in millidegrees");

static int get_temp(struct thermal_zone_device *zone, int *millicelsius)
{
	*millicelsius = room;
	return 0;
}

static const struct thermal_zone_device_ops thermal_ops = { .get_temp = get_temp };

static int thermal_probe(struct platform_device *pdev)
{
	return PTR_ERR_OR_ZERO(devm_thermal_of_zone_register(&pdev->dev, 0, NULL, &thermal_ops));
}

static const struct of_device_id thermal_match[] = {
	{ .compatible = "tinyepd,sim-thermometer" }, {}
};

struct platform_driver board_thermal_driver = {
	.driver = { .name = "epdsim-thermometer", .of_match_table = thermal_match },
	.probe = thermal_probe,
};

// SPDX-License-Identifier: GPL-2.0
/* The temperature, the voltages and the chip's identity, from wherever they can be had. */
#include <linux/thermal.h>

#include "panel/internal.h"

/* The datasheets' operating range. */
#define COLDEST_MC	0
#define WARMEST_MC	50000

/* The chips' own range, short of the temperatures that select a fast waveform. */
#define ZONE_COLDEST_MC	(-55000)
#define ZONE_WARMEST_MC	85000

/* Looked up each time, as a zone can come and go. */
static bool sensors_read_zone(struct tinyepd_panel *panel, int *millicelsius)
{
	struct thermal_zone_device *zone = thermal_zone_get_zone_by_name(panel->thermal_zone);

	if (!IS_ERR(zone) && !thermal_zone_get_temp(zone, millicelsius)) {
		*millicelsius = clamp(*millicelsius, ZONE_COLDEST_MC, ZONE_WARMEST_MC);
		return true;
	}
	if (tinyepd_first_time(&panel->warned_of_zone))
		dev_warn(panel->dev, "cannot read thermal zone %s, using the panel's sensor\n",
			 panel->thermal_zone);
	return false;
}

void tinyepd_panel_take_temperature(struct tinyepd_panel *panel)
{
	int *now = &panel->readings.millicelsius;

	panel->host_temperature = panel->thermal_zone && sensors_read_zone(panel, now);
	if (!panel->host_temperature && panel->link.answers)
		*now = tinyepd_chip_of(panel)->readback->sense(&panel->link);
	else if (!panel->host_temperature)
		*now = TINYEPD_UNKNOWN;

	if (*now != TINYEPD_UNKNOWN && (*now < COLDEST_MC || *now > WARMEST_MC) &&
	    tinyepd_first_time(&panel->warned_of_temperature))
		dev_warn(panel->dev, "%d C is outside the panel's range of 0 to 50 C\n",
			 *now / 1000);
}

void tinyepd_panel_identify(struct tinyepd_panel *panel)
{
	const struct tinyepd_readback *readback = tinyepd_chip_of(panel)->readback;

	panel->readings.user_id_len = 0;
	panel->readings.version_len = 0;
	if (panel->link.answers && readback->identify)
		readback->identify(&panel->link, &panel->readings);
}

/* Only ever warns: the picture may well come out. */
void tinyepd_panel_inspect(struct tinyepd_panel *panel)
{
	struct tinyepd_readings *readings = &panel->readings;

	readings->low_supply = TINYEPD_UNKNOWN;
	readings->high_voltage_ready = TINYEPD_UNKNOWN;
	if (panel->link.answers)
		tinyepd_chip_of(panel)->readback->inspect(&panel->link, readings);
	if (!readings->high_voltage_ready && tinyepd_first_time(&panel->warned_of_voltage))
		dev_warn(panel->dev, "high voltage is not ready: check the supply and the flex cable\n");
}

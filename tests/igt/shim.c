// SPDX-License-Identifier: GPL-2.0
/* Preloaded into IGT to lift two assumptions, without which five of its tests never start. */
#include <xf86drmMode.h>

#include "shim.h"

/* IGT has no name for an SPI connector, and aborts on a subtest called "(invalid)-1". */
const char *kmstest_connector_type_str(int type)
{
	return drmModeGetConnectorTypeName(type);
}

/* core_hotunplug wants a render node, which a display alone does not have, only to open it. */
int __drm_open_driver_render(int chipset)
{
	return __drm_open_driver(chipset);
}

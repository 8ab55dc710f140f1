/* SPDX-License-Identifier: GPL-2.0 */
/* Functions of libigt, whose headers Debian does not ship. */
const char *kmstest_connector_type_str(int type);
int __drm_open_driver(int chipset);
int __drm_open_driver_render(int chipset);

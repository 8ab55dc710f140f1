/* SPDX-License-Identifier: GPL-2.0 */
/* What this computer is: its board, kernel, system and boot partition. */
#ifndef EPDCTL_SYSTEM_H
#define EPDCTL_SYSTEM_H

#include <stdbool.h>

#define DEVICE_TREE		"/sys/firmware/devicetree/base"
/* The firmware drops the rest of a longer line of config.txt. */
#define LONGEST_CONFIG_LINE	98

const char *boot_folder(void);
char *kernel_release(void);
bool kernel_is_wider_than_system(void);
bool can_boot_32_bits(void);
bool spi0_lacks_chip_selects(void);
const char *installer_command(void);
void print_system(void);

#endif

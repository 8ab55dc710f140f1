/* SPDX-License-Identifier: GPL-2.0 */
/* The little of the GPIO character device that probe and doctor need. */
#ifndef EPDCTL_GPIO_H
#define EPDCTL_GPIO_H

#include <stdbool.h>

int gpio_open_header(void);
char *gpio_user(int chip, unsigned int pin);
int gpio_request(int chip, unsigned int pin, bool output, bool level);
void gpio_set(int line, bool level);
bool gpio_get(int line);

#endif

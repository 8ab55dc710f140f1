/* SPDX-License-Identifier: GPL-2.0 */
/* The little of the GPIO character device that probe and doctor need. */
#ifndef EPDCTL_GPIO_H
#define EPDCTL_GPIO_H

#include <stdbool.h>

enum gpio_use { GPIO_INPUT, GPIO_PULLED_UP, GPIO_HIGH };

int gpio_open_header(void);
char *gpio_user(int chip, unsigned int pin);
int gpio_request(int chip, unsigned int pin, enum gpio_use use);
void gpio_set(int line, bool level);
bool gpio_get(int line);

#endif

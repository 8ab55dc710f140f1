// SPDX-License-Identifier: GPL-2.0
/* Pins, through the GPIO character device. */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "gpio.h"
#include "panel.h"

/* The chip behind the 40-pin header, whose number differs between models and kernels. */
int gpio_open_header(void)
{
	g_auto(GStrv) paths = glob_paths("/dev/gpiochip*");
	int error = ENODEV;

	for (char **path = paths; *path; path++) {
		struct gpiochip_info info = {};
		int chip = open(*path, O_RDWR | O_CLOEXEC);

		if (chip < 0) {
			error = errno;
			continue;
		}
		if (!ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &info) &&
		    g_str_has_prefix(info.label, "pinctrl-"))
			return chip;
		close(chip);
	}
	errno = error;
	return -1;
}

/* Who holds the pin, or NULL. */
char *gpio_user(int chip, unsigned int pin)
{
	struct gpio_v2_line_info info = { .offset = pin };

	if (ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) ||
	    !(info.flags & GPIO_V2_LINE_FLAG_USED))
		return NULL;
	return g_strdup(info.consumer[0] ? info.consumer : "another function");
}

/* Returns a descriptor for the line, or -1. */
int gpio_request(int chip, unsigned int pin, enum gpio_use use)
{
	static const __u64 flags[] = {
		[GPIO_INPUT] = GPIO_V2_LINE_FLAG_INPUT,
		[GPIO_PULLED_UP] = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP,
		[GPIO_HIGH] = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	struct gpio_v2_line_request request = {
		.offsets = { pin },
		.consumer = "epdctl",
		.num_lines = 1,
		.config.flags = flags[use],
	};

	if (use == GPIO_HIGH) {
		struct gpio_v2_line_config_attribute *first = request.config.attrs;

		request.config.num_attrs = 1;
		first->attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
		first->attr.values = 1;
		first->mask = 1;
	}
	return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) ? -1 : request.fd;
}

void gpio_set(int line, bool level)
{
	struct gpio_v2_line_values values = { .bits = level, .mask = 1 };

	if (ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
		err(EXIT_FAILURE, "cannot set a GPIO");
}

bool gpio_get(int line)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	if (ioctl(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
		err(EXIT_FAILURE, "cannot read a GPIO");
	return values.bits & 1;
}

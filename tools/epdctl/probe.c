// SPDX-License-Identifier: GPL-2.0
/*
 * epdctl probe: what is connected, before any overlay is loaded. Chips assert BUSY
 * while reset is held: an SSD high, and all the others low. The glass is not
 * touched, and the chip is left in deep sleep.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "gpio.h"
#include "known.h"
#include "panel.h"
#include "system.h"

#define MS		1000
#define PROBE_HZ	1000000

enum found { FOUND_NOTHING, FOUND_SSD, FOUND_SSD_WITHOUT_SPI, FOUND_BUSY_LOW };

static void send(int spi, int dc, guint8 command, guint8 parameter)
{
	const guint8 bytes[] = { command, parameter };

	for (int i = 0; i < 2; i++) {
		struct spi_ioc_transfer transfer = {
			.tx_buf = (uintptr_t)&bytes[i], .len = 1, .speed_hz = PROBE_HZ,
		};

		gpio_set(dc, i);
		if (ioctl(spi, SPI_IOC_MESSAGE(1), &transfer) < 0)
			err(EXIT_FAILURE, "SPI transfer");
	}
}

static enum found identify(int spi, const int *lines)
{
	bool in_reset, after;

	g_usleep(50 * MS);
	gpio_set(lines[RESET], false);
	g_usleep(2 * MS);
	in_reset = gpio_get(lines[BUSY]);
	gpio_set(lines[RESET], true);
	g_usleep(200 * MS);
	after = gpio_get(lines[BUSY]);

	if (after && in_reset)
		return FOUND_NOTHING;
	if (after) {
		send(spi, lines[DC], 0x07, 0xa5);
		return FOUND_BUSY_LOW;
	}

	/* Deep sleep raises BUSY. That proves SPI, and finds a HAT whose reset cuts the supply. */
	send(spi, lines[DC], 0x10, 0x01);
	g_usleep(100 * MS);
	if (gpio_get(lines[BUSY]))
		return FOUND_SSD;
	return in_reset ? FOUND_SSD_WITHOUT_SPI : FOUND_NOTHING;
}

static enum found try_board(int chip, int spi, const struct wiring *wiring)
{
	enum gpio_use busy = wiring->busy_pull_up ? GPIO_PULLED_UP : GPIO_INPUT;
	const int *pins = wiring->pins;
	enum found found = FOUND_NOTHING;
	bool all_free = true;
	int lines[PINS];

	for (int i = 0; i < PINS; i++) {
		bool absent = i == PWR && pins[i] == NO_PIN;

		lines[i] = absent ? -1 : gpio_request(chip, pins[i], i == BUSY ? busy : GPIO_HIGH);
		if (lines[i] < 0 && !absent) {
			int error = errno;
			g_autofree char *user = gpio_user(chip, pins[i]);

			warnx("cannot use GPIO %d: %s%s", pins[i], user ? "it is held by " : "",
			      user ?: strerror(error));
			all_free &= i == PWR;
		}
	}
	if (all_free)
		found = identify(spi, lines);
	for (int i = 0; i < PINS; i++)
		close(lines[i]);
	return found;
}

static int report(enum found found, const struct wiring *wiring, const char *spidev)
{
	bool low = found == FOUND_BUSY_LOW;
	const char *names = low ? wiring->busy_low_names : wiring->busy_high_names;
	const int *pins = wiring->pins;

	printf("Found %s controller with dc=%d,reset=%d,busy=%d",
	       low ? "a UC, JD or colour" : "an SSD", pins[DC], pins[RESET], pins[BUSY]);
	if (found == FOUND_SSD_WITHOUT_SPI && !spi0_lacks_chip_selects()) {
		printf(", but it ignores %s.\nCheck DIN, CLK, CS and DC, or try 3wire.\n", spidev);
		return EXIT_FAILURE;
	}
	printf(".\nThe chip does not say which glass it has; try one of these.\n\n%s\n", names);
	if (strstr(names, "inky-"))
		printf("An Inky knows its own name: %s inky\n", installer_command());
	if (strstr(names, "waveshare-4in2b-v2"))
		printf("The 4.2\" B V2 is sold with two chips. If it is one, it is the %s kind.\n",
		       low ? "UC" : "SSD");
	if (found == FOUND_SSD_WITHOUT_SPI)
		printf("SPI is untried: spi0-0cs is in the way, until you install.\n");
	if (pins[PWR] != NO_PIN)
		printf("If the board has a PWR pin, add pwr=%d.\n", pins[PWR]);
	return EXIT_SUCCESS;
}

/* Pins that were given may yet be those of known boards. */
static void recognise(struct wiring *given)
{
	int supply = given->pins[PWR];

	for (const struct wiring *known = wirings; known->busy_high_names; known++) {
		if (!memcmp(known->pins, given->pins, PWR * sizeof(*known->pins)))
			*given = *known;
	}
	given->pins[PWR] = supply;
}

int command_probe(int argc, char **argv)
{
	static const struct option options[] = {
		{ "busy", 1, NULL, BUSY }, { "reset", 1, NULL, RESET }, { "dc", 1, NULL, DC },
		{ "pwr", 1, NULL, PWR }, { "spidev", 1, NULL, 's' }, {}
	};
	const char *spidev = "/dev/spidev0.0";
	const struct wiring *wiring = wirings;
	struct wiring given[2] = {};
	int option, chip, spi;
	guint64 pin;

	for (int i = 0; wirings[i].busy_high_names; i++) {
		if (wirings[i].plain)
			given[0] = wirings[i];
	}
	while ((option = next_option(argc, argv, "", options)) != -1) {
		if (option == 's') {
			spidev = optarg;
			continue;
		}
		if (!g_ascii_string_to_unsigned(optarg, 10, 0, 255, &pin, NULL))
			usage_error("'%s' is not a GPIO number", optarg);
		given[0].pins[option] = pin;
		wiring = given;
	}
	no_more_arguments(argc, argv);
	recognise(given);

	spi = open(spidev, O_RDWR);
	if (spi < 0 && errno == ENOENT)
		errx(EXIT_FAILURE, "no %s: %s", spidev, access(DRIVER_FOLDER, F_OK) ?
		     "run 'sudo dtparam spi=on'" : "the overlay is loaded, so use 'epdctl doctor'");
	if (spi < 0 || ioctl(spi, SPI_IOC_WR_MODE, &(guint8) { SPI_MODE_0 }))
		err(EXIT_FAILURE, "%s", spidev);
	chip = gpio_open_header();
	if (chip < 0)
		err(EXIT_FAILURE, "the header's GPIO chip");

	for (; wiring->busy_high_names; wiring++) {
		enum found found = try_board(chip, spi, wiring);

		if (found != FOUND_NOTHING)
			return report(found, wiring, spidev);
	}
	printf("Nothing is connected: BUSY does not follow reset.\n");
	printf("Check the flex cable, or give the pins with --dc, --reset and --busy.\n");
	return EXIT_FAILURE;
}

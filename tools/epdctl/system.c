// SPDX-License-Identifier: GPL-2.0
/* The board, the kernel and the boot partition. */
#include <elf.h>
#include <sys/utsname.h>

#include "panel.h"
#include "system.h"

const char *boot_folder(void)
{
	return exists("/boot/firmware", "config.txt") ? "/boot/firmware" : "/boot";
}

char *kernel_release(void)
{
	return read_text("/proc/sys/kernel", "osrelease") ?: g_strdup("unknown");
}

static bool board_has(const char *soc)
{
	g_autofree char *compatibles = NULL;
	gsize len;

	return g_file_get_contents(DEVICE_TREE "/compatible", &compatibles, &len, NULL) &&
	       memmem(compatibles, len, soc, strlen(soc) + 1);
}

/* Those of its shell, as this program may have been built elsewhere. */
static int system_bits(void)
{
	g_autofree char *shell = read_text("/bin", "sh");

	return shell && g_str_has_prefix(shell, ELFMAG) && shell[EI_CLASS] == ELFCLASS32 ? 32 : 64;
}

bool kernel_is_wider_than_system(void)
{
	struct utsname kernel;

	uname(&kernel);
	return system_bits() == 32 && matches("^(aarch64|armv8l)$", kernel.machine);
}

/* Whether arm_64bit=0 is sure to find a kernel. A Pi 5 has none, nor has a Pi 4 under trixie. */
bool can_boot_32_bits(void)
{
	g_autofree char *config = read_text(boot_folder(), "config.txt");

	if (!config || matches("(?m)^\\s*(kernel|os_prefix)\\s*=", config))
		return false;
	if (board_has("brcm,bcm2711"))
		return exists(boot_folder(), "kernel7l.img");
	return (board_has("brcm,bcm2837") || board_has("brcm,bcm2836")) &&
	       exists(boot_folder(), "kernel7.img");
}

/* Pimoroni's set-up does this, as its library drives the chip select by hand. */
bool spi0_lacks_chip_selects(void)
{
	g_autofree char *config = read_text(boot_folder(), "config.txt");

	return config && matches("(?m)^\\s*dtoverlay\\s*=\\s*spi0-0cs\\b", config);
}

/* The installer, as it is run here. */
const char *installer_command(void)
{
	return exists("/usr/sbin", "tinyepd-setup") ? "sudo tinyepd-setup" : "sudo scripts/install";
}

/* The head of a bug report. */
void print_system(void)
{
	g_autofree char *model = read_text(DEVICE_TREE, "model");
	g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
	g_autofree char *build = read_text("/sys/module/tinyepd", "srcversion");
	g_autofree char *release = kernel_release();
	struct utsname kernel;
	int patch;

	uname(&kernel);
	printf("model:  %s\nsystem: %s, %d-bit\nkernel: %s %s\ndriver: %s\n", model ?: "unknown",
	       system ?: "unknown", system_bits(), release, kernel.machine,
	       !exists("/sys/module", "tinyepd") ? "not loaded" : build ?: "loaded");
	if (board_has("brcm,bcm2712") && sscanf(release, "6.6.%d", &patch) == 1 &&
	    patch >= 51 && patch <= 74)
		puts("WARNING: on a Pi 5, kernels of about 6.6.51 to 6.6.74 can cut an SPI\n"
		     "transfer short. If the picture is missing or garbled: sudo apt full-upgrade");
}

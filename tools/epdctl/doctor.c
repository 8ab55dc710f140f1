// SPDX-License-Identifier: GPL-2.0
/* epdctl doctor: why is my panel blank? Follows the way from config.txt to the glass. */
#include <sys/klog.h>
#include <unistd.h>

#include "gpio.h"
#include "known.h"
#include "panel.h"
#include "system.h"

#define SYSLOG_READ_ALL		3
#define LOG_SIZE		0x100000

static GString *problems;

static G_GNUC_PRINTF(2, 3) void problem(const char *fix, const char *fmt, ...)
{
	va_list args;

	g_string_append(problems, "PROBLEM: ");
	va_start(args, fmt);
	g_string_append_vprintf(problems, fmt, args);
	va_end(args);
	g_string_append_printf(problems, "\n    FIX: %s\n", fix);
}

/* Returns whether config.txt asks for the overlay. */
static bool check_config(bool in_tree)
{
	const char *boot = boot_folder();
	g_autofree char *text = read_text(boot, "config.txt");
	g_auto(GStrv) lines = g_strsplit(text ?: "", "\n", 0);
	bool asked = false;

	printf("\n%s/config.txt%s\n", boot, text ? ":" : " cannot be read");
	for (char **each = lines; *each; each++) {
		const char *line = g_strstrip(*each);
		bool ours = matches("^dtoverlay\\s*=\\s*tinyepd\\b", line);

		if (matches("^(\\[|dtoverlay|dtparam|arm_64bit|kernel|os_prefix|include)", line))
			printf("  %s\n", line);
		asked |= ours;
		if (ours && strlen(line) > LONGEST_CONFIG_LINE)
			problem("move its last parameters to a dtparam= line after it",
				"the firmware cuts the tinyepd line after 98 characters");
	}
	if (spi0_lacks_chip_selects())
		problem("run the installer, which disables that line, and reboot",
			"dtoverlay=spi0-0cs takes away SPI0's chip selects");
	if (asked && !exists(boot, "overlays/tinyepd.dtbo"))
		problem("run the installer again", "%s/overlays/tinyepd.dtbo is missing", boot);
	else if (asked && !in_tree)
		problem("reboot; failing that, put it under [all] and check its spelling",
			"config.txt has the overlay, but the running system does not");
	return asked;
}

static bool check_module(void)
{
	g_autofree char *release = kernel_release();
	g_autofree char *folder = g_build_filename("/lib/modules", release, NULL);
	g_autofree char *modules = read_text(folder, "modules.dep");
	g_autofree char *get_headers = g_strdup_printf("install linux-headers-%s and reboot",
						       strstr(release, "rpi-") ?: release);
	bool loaded = exists("/sys/module", "tinyepd");

	if (loaded || (modules && strstr(modules, "tinyepd.ko")))
		return true;
	if (kernel_is_wider_than_system())
		problem(can_boot_32_bits() ?
			"set arm_64bit=0 in config.txt and reboot, or install the 64-bit system" :
			"install the 64-bit Raspberry Pi OS",
			"a 64-bit kernel under a 32-bit system has no headers to build with");
	else if (!exists(folder, "build"))
		problem(get_headers, "the module is not built for %s, which has no headers",
			release);
	else
		problem("sudo dkms autoinstall", "the module is not built for %s", release);
	return false;
}

static bool names_a_chip(const char *compatibles, gsize len)
{
	const struct chip *chip = chips;

	while (chip->name && !memmem(compatibles, len, chip->name, strlen(chip->name)))
		chip++;
	return chip->name;
}

/* Adds the nodes under @folder that describe a panel of ours. */
static void find_nodes(const char *folder, GPtrArray *nodes)
{
	g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
	g_autofree char *list = g_build_filename(folder, "compatible", NULL);
	g_autofree char *compatibles = NULL;
	const char *name;
	gsize len;

	if (exists(folder, "busy-gpios") && g_file_get_contents(list, &compatibles, &len, NULL) &&
	    names_a_chip(compatibles, len))
		g_ptr_array_add(nodes, g_strdup(folder));
	while (dir && (name = g_dir_read_name(dir))) {
		g_autofree char *path = g_build_filename(folder, name, NULL);

		if (g_file_test(path, G_FILE_TEST_IS_DIR))
			find_nodes(path, nodes);
	}
}

/* The SPI device that the kernel made for a node, or NULL. */
static char *device_of(const char *node)
{
	g_auto(GStrv) links = glob_paths("/sys/bus/spi/devices/*/of_node");

	for (char **link = links; *link; link++) {
		g_autofree char *target = realpath(*link, NULL);

		if (!g_strcmp0(target, node))
			return g_path_get_dirname(*link);
	}
	return NULL;
}

/* Returns whether somebody else holds one of an unbound panel's pins. */
static bool check_pins(const char *node)
{
	static const char * const names[] = { "dc", "reset", "busy" };
	int chip = gpio_open_header();
	bool taken = false;

	for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
		g_autofree char *path = g_strdup_printf("%s/%s-gpios", node, names[i]);
		g_autofree guint32 *cells = NULL;
		g_autofree char *user = NULL;
		gsize len;

		if (g_file_get_contents(path, (char **)&cells, &len, NULL) && len >= 8)
			user = gpio_user(chip, GUINT32_FROM_BE(cells[1]));
		if (user)
			problem("stop that program or remove that overlay, or move the pin",
				"GPIO %u, the panel's %s, is held by '%s'",
				GUINT32_FROM_BE(cells[1]), names[i], user);
		taken |= !!user;
	}
	close(chip);
	return taken;
}

static const char *remedy(const char *panel, const char *cause)
{
	g_autofree char *glass = read_text(panel, "of_node/compatible");

	if (!strstr(cause, "BUSY") || !matches("4in2b-v2", glass ?: ""))
		return "check that; the driver then retries by itself";
	if (g_str_has_suffix(glass, "-uc"))
		return "check that; or this is the kind with an SSD chip, waveshare-4in2b-v2";
	return "check that; or this is the kind with a UC chip, waveshare-4in2b-v2-uc";
}

static void check_bound(const char *panel)
{
	static const char * const readings[] = {
		"selftest", "high_voltage_ready", "user_id", "waveform_version"
	};
	g_autofree char *state = read_text(panel, "state");
	g_autofree char *cause = read_text(panel, "last_error");
	g_autofree char *frames = read_text(panel, "frames");
	g_autofree char *sync = g_build_filename(panel, "sync", NULL);

	printf("\n");
	print_status(panel);
	for (size_t i = 0; i < G_N_ELEMENTS(readings); i++) {
		g_autofree char *value = read_text(panel, readings[i]);

		if (value)
			printf("  %-20s%s\n", readings[i], value);
		/* The self-test does not wait for a refresh in colour, which is no fault. */
		if (value && matches("^fail: (?!a refresh is running)", value))
			problem("as it says; if pictures come out right, just remove 'readback'",
				"the self-test: %s", value + 6);
	}

	if (!g_strcmp0(state, "error"))
		problem(remedy(panel, cause ?: ""), "%s", cause);
	else if (!g_strcmp0(frames, "0"))
		printf("  Nothing has drawn on it yet: try 'epdctl show PICTURE'.\n");
	if (access(sync, W_OK))
		problem("sudo adduser \"$USER\" video, and log in again",
			"you may not use the panel");
}

static void check_node(const char *node, bool has_module)
{
	g_autofree char *device = device_of(node);
	g_autofree char *driver = device ? g_build_filename(device, "driver", NULL) : NULL;

	if (!device)
		problem("enable its bus, and remove whatever else uses its chip select or pins",
			"there is no SPI device for %s", strstr(node, "/base") + 5);
	else if (!access(driver, F_OK))
		check_bound(device);
	else if (check_pins(node) || !has_module)
		return;
	else if (!exists("/sys/module", "tinyepd"))
		problem("sudo modprobe tinyepd", "the module is built, but not loaded");
	else
		problem("see the log above for a refused value, or a pin in use (I2S has 18)",
			"the driver is not bound to %s", strrchr(device, '/') + 1);
}

static void print_log(void)
{
	g_autofree char *log = g_malloc0(LOG_SIZE + 1);
	bool readable = klogctl(SYSLOG_READ_ALL, log, LOG_SIZE) >= 0;
	g_autofree char *deferred = read_text("/sys/kernel/debug", "devices_deferred");
	g_auto(GStrv) lines = g_strsplit(log, "\n", 0);

	printf("\nkernel log%s\n", readable ? ":" : " cannot be read without sudo");
	for (char **line = lines; *line; line++) {
		if (matches("tinyepd|epaper|spi\\d|already (requested|in use)", *line))
			printf("  %s\n", *line + strcspn(*line, ">") + 1);
	}
	if (deferred && *deferred)
		printf("waiting to probe:\n%s\n", deferred);
}

int command_doctor(int argc, char **argv)
{
	static const struct option options[] = { {} };
	g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func(g_free);
	bool has_module;

	next_option(argc, argv, "", options);
	no_more_arguments(argc, argv);
	problems = g_string_new(NULL);
	find_nodes(DEVICE_TREE, nodes);

	print_system();
	if (!check_config(nodes->len) && !nodes->len)
		problem("run the installer and reboot; 'epdctl probe' suggests a panel name",
			"no overlay names a panel");
	has_module = check_module();
	for (guint i = 0; i < nodes->len; i++)
		check_node(nodes->pdata[i], has_module);
	print_log();

	printf("\n%s", problems->len ? problems->str : "No problem found.\n");
	printf("\nIn a bug report, paste all of this and say what the glass shows.\n");
	return problems->len ? EXIT_FAILURE : EXIT_SUCCESS;
}

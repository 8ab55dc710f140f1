// SPDX-License-Identifier: GPL-2.0
/* epdctl status, set and refresh: the driver's sysfs files. */
#include <errno.h>

#include "panel.h"

static const char * const controls[] = {
	"dither", "gamma", "threshold", "invert", "mirror", "partial", "partial_ms", "full",
	"border", "clean_after", "clean_interval", "clear_on_shutdown", "blinking", "greys",
	"otp_greys", "light_grey_ms", "dark_grey_ms", "min_interval", "saturation", "palette", NULL
};

static const char * const facts[] = {
	"due_ms", "last_error", "frames", "full_refreshes", "partial_refreshes", "errors",
	"last_refresh", "pulse_ms", NULL
};

static void print_json_value(const char *value)
{
	if (g_regex_match_simple("^-?(0|[1-9][0-9]*)(\\.[0-9]+)?$", value, 0, 0)) {
		fputs(value, stdout);
		return;
	}
	putchar('"');
	for (; *value; value++) {
		bool special = *value == '"' || *value == '\\' || (guchar)*value < ' ';

		printf(special ? "\\u%04x" : "%c", *value);
	}
	putchar('"');
}

/* Takes @value, which may be NULL for none. */
static void print_field(bool json, const char *name, char *value)
{
	if (value && json) {
		printf(",\n    \"%s\": ", name);
		print_json_value(value);
	} else if (value) {
		printf("  %-20s%s\n", name, value);
	}
	g_free(value);
}

static void print_fields(const char *panel, bool json)
{
	g_autofree char *sensors = g_build_filename(panel, "hwmon/hwmon*", NULL);
	g_auto(GStrv) hwmon = glob_paths(sensors);
	int width, height;

	panel_size(panel, &width, &height);
	print_field(json, "index", read_text(panel, "index"));
	print_field(json, "panel", read_text(panel, "of_node/compatible"));
	print_field(json, "width", g_strdup_printf("%d", width));
	print_field(json, "height", g_strdup_printf("%d", height));
	print_field(json, "fbdev", panel_node(panel, "graphics"));
	print_field(json, "card", panel_node(panel, "drm"));
	print_field(json, "controller", read_text(panel, "controller"));
	print_field(json, "inks", read_text(panel, "inks"));
	print_field(json, "state", panel_state(panel));
	if (!json)
		print_field(json, "next picture", panel_next_picture(panel));
	for (const char * const *name = facts; *name; name++)
		print_field(json, *name, read_text(panel, *name));
	for (const char * const *name = controls; *name; name++)
		print_field(json, *name, read_text(panel, *name));
	if (hwmon[0])
		print_field(json, "millicelsius", read_text(hwmon[0], "temp1_input"));
}

void print_status(const char *panel)
{
	printf("%s\n", strrchr(panel, '/') + 1);
	print_fields(panel, false);
}

int command_status(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, { "json", 0, NULL, 'j' }, {} };
	g_auto(GStrv) panels = NULL;
	bool json = false;

	while (next_option(argc, argv, DEVICE_LETTERS, options) != -1)
		json = true;
	no_more_arguments(argc, argv);

	panels = panel_list();
	for (int i = 0; panels[i]; i++) {
		if (!json) {
			print_status(panels[i]);
			continue;
		}
		printf("%s  {\n    \"device\": \"%s\"", i ? ",\n" : "[\n",
		       strrchr(panels[i], '/') + 1);
		print_fields(panels[i], true);
		printf("\n  }%s", panels[i + 1] ? "" : "\n]\n");
	}
	return EXIT_SUCCESS;
}

/* Both "NAME=VALUE" and "NAME VALUE"; returns the names and values by turns. */
static GStrv parse_settings(char **words)
{
	g_autoptr(GPtrArray) pairs = g_ptr_array_new();

	if (!*words)
		usage_error("set needs NAME=VALUE");
	for (; *words; words++) {
		const char *equals = strchr(*words, '=');
		char *name = g_strdelimit(g_strndup(*words, strcspn(*words, "=")), "-", '_');

		if (!g_strv_contains(controls, name))
			usage_error("'%s' is not a control; they are %s", name,
				    g_strjoinv(", ", (char **)controls));
		if (!equals && !words[1])
			usage_error("%s needs a value", name);
		g_ptr_array_add(pairs, name);
		g_ptr_array_add(pairs, g_strdup(equals ? equals + 1 : *++words));
	}
	g_ptr_array_add(pairs, NULL);
	return (GStrv)g_ptr_array_steal(pairs, NULL);
}

int command_set(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, {} };
	g_autofree char *panel = NULL;
	g_auto(GStrv) pairs = NULL;

	next_option(argc, argv, DEVICE_LETTERS, options);
	pairs = parse_settings(argv + optind);
	panel = panel_choose();

	for (char **pair = pairs; *pair; pair += 2) {
		int error = panel_try_write(panel, pair[0], pair[1]);

		if (error == EINVAL)
			errx(EXIT_FAILURE, "%s cannot be '%s' on this panel; see 'man epdctl'",
			     pair[0], pair[1]);
		if (error == ENOENT)
			errx(EXIT_FAILURE, "this panel, or this version of the driver, has no %s",
			     pair[0]);
		if (error)
			errx(EXIT_FAILURE, "%s: %s", pair[0], strerror(error));
	}
	return EXIT_SUCCESS;
}

int command_refresh(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, {} };
	g_autofree char *panel = NULL;
	int error;

	next_option(argc, argv, DEVICE_LETTERS, options);
	no_more_arguments(argc, argv);
	panel = panel_choose();
	error = panel_try_write(panel, "refresh", "full");
	if (error)
		errx(EXIT_FAILURE, "refresh: %s", strerror(error));
	sync_with_progress(panel);
	return EXIT_SUCCESS;
}

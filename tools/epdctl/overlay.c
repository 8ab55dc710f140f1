// SPDX-License-Identifier: GPL-2.0
/* A panel's line in config.txt. */
#include "overlay.h"
#include "panel.h"
#include "system.h"

#define FDT_STRINGS_CELL	3
#define FDT_PROPERTY		3

/* The names in the installed overlay's __overrides__ node. */
static GStrv read_parameter_names(void)
{
	g_autofree char *path = g_build_filename(boot_folder(), "overlays/tinyepd.dtbo", NULL);
	g_autoptr(GStrvBuilder) names = g_strv_builder_new();
	static const char node[16] = "__overrides__";
	g_autofree char *blob = NULL;
	const guint32 *cells;
	const char *found;
	gsize len;

	if (!g_file_get_contents(path, &blob, &len, NULL))
		return g_strv_builder_end(names);
	cells = (guint32 *)blob;
	found = memmem(blob, len, node, sizeof(node));
	/* A property is a tag, a length, its name's place among the strings, and its value. */
	for (gsize at = found ? (found - blob + sizeof(node)) / 4 : len;
	     at + 3 <= len / 4 && GUINT32_FROM_BE(cells[at]) == FDT_PROPERTY;
	     at += 3 + (GUINT32_FROM_BE(cells[at + 1]) + 3) / 4) {
		gsize strings = GUINT32_FROM_BE(cells[FDT_STRINGS_CELL]);
		gsize name = strings + GUINT32_FROM_BE(cells[at + 2]);

		g_strv_builder_add(names, blob + MIN(name, len));
	}
	return g_strv_builder_end(names);
}

static char *name_of(const char *parameter)
{
	return g_strndup(parameter, strcspn(parameter, "="));
}

/* A dtparam= line may also hold the board's own parameters, which @known leaves out. */
static void add_parameters(GPtrArray *line, const char *text, GStrv known)
{
	g_auto(GStrv) words = g_strsplit(text, ",", 0);

	for (char **word = words; *word; word++) {
		g_autofree char *name = name_of(g_strstrip(*word));

		if (*name && (!known || g_strv_contains((const char **)known, name)))
			g_ptr_array_add(line, g_strdup(*word));
	}
}

static GPtrArray *read_lines(void)
{
	g_autofree char *config = read_text(boot_folder(), "config.txt");
	g_auto(GStrv) rows = g_strsplit(config ?: "", "\n", 0);
	g_auto(GStrv) known = read_parameter_names();
	GPtrArray *lines = g_ptr_array_new(), *line = NULL;

	for (char **each = rows; *each; each++) {
		const char *row = g_strstrip(g_strdelimit(*each, "#", '\0'));

		if (matches("^dtoverlay\\s*=\\s*tinyepd\\s*([,:]|$)", row)) {
			line = g_ptr_array_new_with_free_func(g_free);
			g_ptr_array_add(lines, line);
			row += strcspn(row, ",:");
			add_parameters(line, row + !!*row, NULL);
		} else if (matches("^dtoverlay\\s*=", row)) {
			line = NULL;
		} else if (line && matches("^dtparam\\s*=", row)) {
			add_parameters(line, strchr(row, '=') + 1, known);
		}
	}
	return lines;
}

static bool describes(GPtrArray *line, const char *panel)
{
	g_autofree char *slot = g_strdelimit(g_path_get_basename(panel), ".", '-');
	const char *named = "spi0-0";

	for (guint i = 0; i < line->len; i++) {
		if (matches("^spi\\d-\\d$", line->pdata[i]))
			named = line->pdata[i];
	}
	return !strcmp(named, slot);
}

void overlay_read(struct overlay *overlay, const char *panel)
{
	g_autoptr(GPtrArray) lines = read_lines();
	int count = 0;

	*overlay = (struct overlay) { .other_lines = g_ptr_array_new() };
	for (guint i = 0; i < lines->len; i++) {
		if (describes(lines->pdata[i], panel)) {
			overlay->line = lines->pdata[i];
			count++;
		} else {
			g_ptr_array_add(overlay->other_lines, lines->pdata[i]);
		}
	}
	/* Of two lines, as under [pi4] and [pi5], only the firmware knows which is in force. */
	overlay->found = count == 1;
	if (!overlay->found)
		overlay->line = g_ptr_array_new_with_free_func(g_free);
}

char *overlay_text(GPtrArray *line)
{
	GString *text = g_string_new(NULL);

	for (guint i = 0; i < line->len; i++)
		g_string_append_printf(text, "%s%s", i ? "," : "", (char *)line->pdata[i]);
	return g_string_free(text, false);
}

/* A NULL @value is a flag that is on. A line need not name the @usual value. */
void overlay_set(struct overlay *overlay, const char *name, const char *value, const char *usual)
{
	g_autofree char *wanted = g_strconcat(name, value ? "=" : NULL, value, NULL);
	g_autofree char *before = overlay_text(overlay->line);
	g_autofree char *after = NULL;
	bool there = false;

	for (guint i = overlay->line->len; i--;) {
		g_autofree char *its_name = name_of(overlay->line->pdata[i]);

		if (!strcmp(overlay->line->pdata[i], wanted))
			there = true;
		else if (!strcmp(its_name, name))
			g_ptr_array_remove_index(overlay->line, i);
	}
	if (!there && (!usual || g_strcmp0(value, usual)))
		g_ptr_array_add(overlay->line, g_steal_pointer(&wanted));
	after = overlay_text(overlay->line);
	overlay->changed |= !!strcmp(before, after);
}

static void print_argument(GPtrArray *line)
{
	g_autofree char *text = overlay_text(line);
	g_autofree char *quoted = g_shell_quote(text);

	printf(" %s", matches("^[\\w.,=+/-]+$", text) ? text : quoted);
}

void overlay_print(const struct overlay *overlay)
{
	g_autofree char *text = overlay_text(overlay->line);
	size_t column = strlen("dtoverlay=tinyepd");

	if (!overlay->found) {
		printf("%s/config.txt does not have exactly one line for this panel.\n"
		       "Add this to the one that is in force:\n\n    %s\n", boot_folder(), text);
		return;
	}
	printf("The line for config.txt:\n\n    dtoverlay=tinyepd");
	for (guint i = 0; i < overlay->line->len; i++) {
		const char *parameter = overlay->line->pdata[i];
		bool fits = column + 1 + strlen(parameter) <= LONGEST_CONFIG_LINE;

		printf("%s%s", fits ? "," : "\n    dtparam=", parameter);
		column = (fits ? column + 1 : strlen("dtparam=")) + strlen(parameter);
	}
	if (!overlay->changed) {
		printf("\n\nThat is the line you have.\n");
		return;
	}

	/* The installer replaces the lines of all panels, so it must be given them all. */
	printf("\n\nThis writes it. Then reboot, and check again.\n\n    %s", installer_command());
	print_argument(overlay->line);
	for (guint i = 0; i < overlay->other_lines->len; i++)
		print_argument(overlay->other_lines->pdata[i]);
	putchar('\n');
}

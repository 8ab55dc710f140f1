// SPDX-License-Identifier: GPL-2.0
/* Finds panels, and reads and writes their sysfs files. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "panel.h"

const char *chosen_device;

GStrv glob_paths(const char *pattern)
{
	GStrv paths;
	glob_t found;

	if (glob(pattern, 0, NULL, &found))
		return g_new0(char *, 1);
	paths = g_strdupv(found.gl_pathv);
	globfree(&found);
	return paths;
}

/* Up to any NUL and without its last newline; NULL if it cannot be read. */
char *read_text(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	char *text;

	return g_file_get_contents(path, &text, NULL, NULL) ? g_strchomp(text) : NULL;
}

/* 0 if it cannot be read. */
long read_number(const char *folder, const char *name)
{
	g_autofree char *text = read_text(folder, name);

	return text ? atol(text) : 0;
}

bool exists(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);

	return !access(path, F_OK);
}

bool matches(const char *pattern, const char *text)
{
	return g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

/* "graphics" gives "/dev/fb0" and "drm" "/dev/dri/card0". */
char *panel_node(const char *panel, const char *class)
{
	bool drm = !strcmp(class, "drm");
	g_autofree char *pattern = g_build_filename(panel, class, drm ? "card*" : "fb*", NULL);
	g_auto(GStrv) found = glob_paths(pattern);

	return g_strconcat(drm ? "/dev/dri" : "/dev", found[0] ? strrchr(found[0], '/') : "/?",
			   NULL);
}

static bool is_chosen(const char *panel)
{
	g_autofree char *index = read_text(panel, "index");
	g_autofree char *name = g_strconcat("epaper", index, NULL);
	g_autofree char *fb = panel_node(panel, "graphics");
	g_autofree char *card = panel_node(panel, "drm");
	g_autofree char *wanted = g_path_get_basename(chosen_device);
	const char * const names[] = {
		strrchr(panel, '/') + 1, strrchr(fb, '/') + 1, strrchr(card, '/') + 1,
		name, index, NULL
	};

	return g_strv_contains(names, wanted);
}

/* Every bound panel, or the one that --device names. Exits if there is none. */
GStrv panel_list(void)
{
	GStrv panels = glob_paths(DRIVER_FOLDER "/spi*");
	int kept = 0;

	if (!panels[0])
		errx(EXIT_FAILURE, "no panel found; 'epdctl doctor' says why");
	for (int i = 0; panels[i]; i++) {
		char *panel = g_steal_pointer(&panels[i]);

		if (!chosen_device || is_chosen(panel))
			panels[kept++] = panel;
		else
			g_free(panel);
	}
	if (!kept)
		errx(EXIT_FAILURE, "%s is not a panel; 'epdctl status' lists them", chosen_device);
	return panels;
}

char *panel_choose(void)
{
	g_auto(GStrv) panels = panel_list();

	return g_strdup(panels[0]);
}

/* Returns 0 or an errno, but exits if the user lacks the right. */
int panel_try_write(const char *panel, const char *name, const char *value)
{
	g_autofree char *path = g_build_filename(panel, name, NULL);
	g_autofree char *line = g_strconcat(value, "\n", NULL);
	int fd = open(path, O_WRONLY), error;

	if (fd < 0 && errno == EACCES)
		errx(EXIT_FAILURE, "%s: permission denied; join the group video", path);
	if (fd < 0)
		return errno;
	error = write(fd, line, strlen(line)) < 0 ? errno : 0;
	close(fd);
	return error;
}

/* Waits for the glass. Returns NULL, or why the picture is not there. */
char *panel_try_sync(const char *panel)
{
	long errors = read_number(panel, "errors");
	int error = panel_try_write(panel, "sync", "1");

	if (!error)
		return NULL;
	/* last_error outlives its fault, so it only explains a failure that the driver counted. */
	return (read_number(panel, "errors") > errors ? read_text(panel, "last_error") : NULL) ?:
	       g_strdup(strerror(error));
}

/* From the fbdev's mode, as its virtual size may be that of two pages. Exits if it cannot. */
void panel_size(const char *panel, int *width, int *height)
{
	g_autofree char *fb = panel_node(panel, "graphics");
	g_autofree char *folder = g_build_filename(panel, "graphics", strrchr(fb, '/'), NULL);
	g_autofree char *modes = read_text(folder, "modes");

	if (!modes || sscanf(modes, "%*c:%dx%d", width, height) != 2)
		errx(EXIT_FAILURE, "%s: cannot read the panel's size", folder);
}

/* The word alone, without the seconds that may follow it. */
char *panel_state(const char *panel)
{
	char *state = read_text(panel, "state");

	if (state)
		state[strcspn(state, " ")] = '\0';
	return state;
}

/* When the glass next changes, in words; NULL if nothing is due. */
char *panel_next_picture(const char *panel)
{
	g_autofree char *state = panel_state(panel);
	long seconds = (read_number(panel, "due_ms") + 999) / 1000;

	if (seconds && !g_strcmp0(state, "refreshing"))
		return g_strdup_printf("on the glass in about %ld s", seconds);
	return seconds ? g_strdup_printf("its refresh starts in %ld s", seconds) : NULL;
}

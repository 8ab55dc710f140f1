// SPDX-License-Identifier: GPL-2.0
/* The driver's files, the simulator's and the log, for one panel. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

/* A bound on waiting for something that should happen, not a measure of speed. */
#define PATIENCE_S	60

#define USUAL_SWITCHES	"hold=0 planes=none reset-registers=cleared sleep-ram=kept " \
			"literal-sheet=no temperature=25 supply-mv=3300 weak-booster=no " \
			"read-dummy=yes floating=0 garble=0 failed-load=kept old-plane=ignored " \
			"reset-cuts-ms=0 flags-drop=no sensor-ms=0 mirrored=no " \
			"otp-miss=nothing colour-bit=sheet discharge " NO_FAULTS

struct rig rig;
static int log_fd;

int write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY), error;

	if (fd < 0)
		return errno;
	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	return error;
}

/* Returns the text without its last newline, or the error's. The next call overwrites it. */
const char *read_file(const char *path)
{
	static char text[4096];
	int fd = open(path, O_RDONLY);
	ssize_t len = fd < 0 ? -1 : read(fd, text, sizeof(text) - 1);
	int error = errno;

	close(fd);
	if (len < 0)
		return strerror(error);
	text[len - (len && text[len - 1] == '\n')] = 0;
	return text;
}

/* The first match under the SPI device's folder, or the pattern's own path. */
const char *device_path(const char *pattern)
{
	static char path[PATH_MAX];
	glob_t found;

	snprintf(path, sizeof(path), "/sys/bus/spi/devices/%s/%s", rig.device, pattern);
	if (!glob(path, 0, NULL, &found)) {
		snprintf(path, sizeof(path), "%s", found.gl_pathv[0]);
		globfree(&found);
	}
	return path;
}

static const char *sim_path(const char *name)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/kernel/debug/epdsim/%s/%s", rig.slot, name);
	return path;
}

int control_set(const char *name, const char *text)
{
	return write_file(device_path(name), text);
}

const char *control(const char *name)
{
	return read_file(device_path(name));
}

static long to_long(const char *name, const char *text)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || *end)
		errx(1, "%s is '%s', not a number", name, text);
	return value;
}

long counter(const char *name)
{
	return to_long(name, control(name));
}

int sync_glass(void)
{
	return control_set("sync", "1");
}

void sim_set(const char *settings)
{
	if (write_file(sim_path("control"), settings))
		errx(1, "the simulator refused '%s'", settings);
}

const char *sim_text(const char *key)
{
	static char status[1024];
	char *line, *rest = status;

	snprintf(status, sizeof(status), "%.1000s", read_file(sim_path("status")));
	while ((line = strsep(&rest, "\n"))) {
		if (!strcmp(strsep(&line, " "), key))
			return line;
	}
	errx(1, "the simulator has no '%s'", key);
}

long sim_number(const char *key)
{
	return to_long(key, sim_text(key));
}

bool sim_is(const char *key, const char *value)
{
	if (!strcmp(sim_text(key), value))
		return true;
	printf("# the simulator's %s is '%s', not '%s'\n", key, sim_text(key), value);
	return false;
}

char *sim_trace(void)
{
	FILE *file = fopen(sim_path("bus.trace"), "r");
	char *text = NULL;
	size_t size = 0;

	if (!file || getdelim(&text, &size, 0, file) < 0)
		err(1, "bus.trace");
	fclose(file);
	return text;
}

/* Clears the broken rules, and returns whether each was one of those that "|" separates. */
bool forgive(const char *allowed)
{
	FILE *file = fopen(sim_path("violations.txt"), "r");
	bool all = true;
	char line[256];
	regex_t pattern;

	if (!file || regcomp(&pattern, allowed, REG_EXTENDED | REG_NOSUB))
		err(1, "violations.txt");
	while (fgets(line, sizeof(line), file)) {
		if (!regexec(&pattern, line, 0, NULL, 0))
			continue;
		printf("# broken rule: %s", line);
		all = false;
	}
	regfree(&pattern);
	fclose(file);
	sim_set("forgive");
	rig.violations = 0;
	return all;
}

long new_violations(void)
{
	return sim_number("violations") - rig.violations;
}

bool is_jd(void)
{
	return !strcmp(control("controller"), "jd79656");
}

bool is_ssd(void)
{
	return !strncmp(control("controller"), "ssd", 3);
}

/* Looks less often as a wait goes on, which leaves the CPU to what is being waited for. */
static long pause_after(long waited_us)
{
	long us = 20000 + (waited_us < 1000000 ? waited_us : 1000000) / 10;

	usleep(us);
	return us;
}

bool becomes(const char *(*get)(const char *), const char *name, const char *value)
{
	for (long us = 0; us < PATIENCE_S * 1000000L; us += pause_after(us)) {
		if (!strcmp(get(name), value))
			return true;
	}
	printf("# %s stayed '%s', not '%s'\n", name, get(name), value);
	return false;
}

bool reaches(long (*get)(const char *), const char *name, long least)
{
	for (long us = 0; us < PATIENCE_S * 1000000L; us += pause_after(us)) {
		if (get(name) >= least)
			return true;
	}
	printf("# %s stayed %ld, under %ld\n", name, get(name), least);
	return false;
}

bool goes_idle(void)
{
	return becomes(control, "state", "idle");
}

static bool next_log_line(char *line, size_t size)
{
	struct pollfd log = { log_fd, POLLIN };
	ssize_t len;

	/* EPIPE only says that a flood has overwritten some lines. */
	do {
		poll(&log, 1, PATIENCE_S * 1000);
		len = read(log_fd, line, size - 1);
	} while (len < 0 && errno == EPIPE);
	line[len > 0 ? len : 0] = 0;
	return len > 0;
}

/* Counts the driver's new lines about this panel that hold @text. */
int log_lines(const char *text)
{
	char line[1024], prefix[32], mark[32];
	int count = 0;

	/* Up to a line of our own, as one that another CPU is writing holds back those after it. */
	snprintf(mark, sizeof(mark), "read by %s\n", rig.slot);
	write_file("/dev/kmsg", mark);
	snprintf(prefix, sizeof(prefix), "tinyepd %s: ", rig.device);
	while (next_log_line(line, sizeof(line)) && !strstr(line, mark)) {
		/* The second is the probe's greeting, and the third is the SPI core's line. */
		if (!strstr(line, prefix) || strstr(line, " e-paper, ") ||
		    strstr(line, "SPI transfer"))
			continue;
		count += !!strstr(line, text);
		if (!*text || !strstr(line, text))
			printf("# %s\n", strtok(strstr(line, prefix), "\n"));
	}
	return count;
}

int rig_bind(bool bound)
{
	return write_file(bound ? "/sys/bus/spi/drivers/tinyepd/bind" :
				  "/sys/bus/spi/drivers/tinyepd/unbind", rig.device);
}

/* Suspends every device, and resumes them after this long. */
int rig_suspend(const char *seconds)
{
	return write_file("/sys/module/suspend/parameters/pm_test_delay", seconds) ?:
	       write_file("/sys/power/pm_test", "devices") ?:
	       write_file("/sys/power/state", "freeze");
}

static void restore_switches(void)
{
	FILE *file = fopen("/vm/panels", "r");
	char line[512];

	sim_set(USUAL_SWITCHES);
	while (file && fgets(line, sizeof(line), file)) {
		if (!strncmp(line, rig.slot, strlen(rig.slot)))
			sim_set(line + strlen(rig.slot) + 1);
	}
	fclose(file);
}

void rig_locate(void)
{
	uint8_t cell[4] = {};
	FILE *file;

	snprintf(rig.slot, sizeof(rig.slot), "%s", getenv("SLOT") ?: "spi0-0");
	snprintf(rig.device, sizeof(rig.device), "%.4s.%.1s", rig.slot, rig.slot + 5);

	file = fopen(device_path("of_node/rotation"), "r");
	if (file && fread(cell, sizeof(cell), 1, file) == 1)
		rig.rotation = cell[2] << 8 | cell[3];
	if (file)
		fclose(file);
	rig.width = sim_number(rig.rotation % 180 ? "height" : "width");
	rig.height = sim_number(rig.rotation % 180 ? "width" : "height");
	rig.bottom_up = sim_number("bottom-up");
	if (rig.width > RIG_SIDE || rig.height > RIG_SIDE || rig.width * rig.height > RIG_PIXELS)
		errx(1, "the panel in %s is too large for the rig", rig.slot);
}

/* Each test starts with a fresh probe and the usual switches. */
void rig_open(void)
{
	rig_locate();
	restore_switches();
	rig_bind(false);
	log_fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	lseek(log_fd, 0, SEEK_END);
	if (rig_bind(true))
		errx(1, "the driver did not bind");
	rig.violations = sim_number("violations");
	rig.resets = sim_number("resets");
}

/* Each test must end with the chip at rest, no broken rule and nothing in the log. */
bool rig_close(void)
{
	bool clean = access(device_path("state"), F_OK) || goes_idle();

	if (new_violations()) {
		printf("# broken rules: %s\n", read_file(sim_path("violations.txt")));
		clean = false;
	}
	if (sim_number("resets") != rig.resets && strcmp(sim_text("state"), "off"))
		clean &= sim_is("state", "asleep");
	return clean & sim_is("high-voltage", "0") & sim_is("grey", "0") & !log_lines("");
}

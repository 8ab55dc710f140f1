// SPDX-License-Identifier: GPL-2.0
/* Plays a bus trace on the model and checks the pictures that it expects. */
#define _GNU_SOURCE
#include <ctype.h>
#include <err.h>
#include <getopt.h>
#include <libgen.h>

#include "picture.h"

#define EXIT_BAD_INPUT	2
#define SPACE		" \t\r\n"

static const char usage[] =
	"usage: replay [--strict] [--times] [--set KEY=VALUE]... [--glass FILE] TRACE\n"
	"  --strict  also fail on a broken rule\n"
	"  --times   print the length of each refresh and of each '# step:',\n"
	"            and the pixels left grey in each picture\n"
	"  --set     override one of the model's switches\n"
	"  --glass   write the final picture as a PBM\n";

static struct {
	const char *path;
	unsigned int line, failures, expects;
	struct sim_config cfg;
	struct sim *sim;
	u32 hz;
	bool times;
	char **overrides;
	int num_overrides;
	char step[32];
	u64 step_start;
	u32 step_bytes;
} r = { .hz = 4000000 };

static void bad_line(const char *word, const char *why)
{
	errx(EXIT_BAD_INPUT, "%s:%u: %s: %s", r.path, r.line, word, why);
}

static char *next_word(const char *event)
{
	char *word = strtok(NULL, SPACE);

	if (!word)
		bad_line(event, "an argument is missing");
	return word;
}

static u64 next_value(const char *event, int base, u64 most)
{
	char *word = next_word(event), *end;
	u64 value = strtoull(word, &end, base);

	if (*end || *word == '-' || value > most)
		bad_line(word, "not a number in range");
	return value;
}

static void set(const char *key, const char *value)
{
	const char *wrong = sim_config_set(&r.cfg, key, value);

	if (wrong)
		bad_line(key, wrong);
}

/* The first event ends the header. */
static struct sim *panel(void)
{
	const char *wrong;

	if (r.sim)
		return r.sim;
	for (int i = 0; i < r.num_overrides; i++) {
		char *value = r.overrides[i], *key = strsep(&value, "=");

		set(key, value ? value : "");
	}
	wrong = sim_config_check(&r.cfg);
	if (wrong)
		bad_line("header", wrong);
	r.sim = sim_create(&r.cfg);
	if (!r.sim)
		err(EXIT_BAD_INPUT, "model");
	return r.sim;
}

static void send_data(const char *hex)
{
	for (; *hex; hex += 2) {
		char pair[] = { hex[0], hex[1], 0 };

		if (!isxdigit((u8)pair[0]) || !isxdigit((u8)pair[1]))
			bad_line(pair, "not a hex byte");
		sim_write(r.sim, true, strtoul(pair, NULL, 16), r.hz);
	}
}

/* A PBM tells only dark from light. */
static bool shows(int cell, enum sim_ink ink, bool is_pbm)
{
	if (is_pbm)
		return sim_glass_black(r.sim, cell) == (ink == SIM_BLACK);
	return sim_glass_ink(r.sim, cell) == ink;
}

static void expect(const char *name)
{
	struct picture picture = { r.cfg.width, r.cfg.height, malloc(sim_pixels(r.sim)) };
	char *trace = strdup(r.path), *path;
	const char *unread;
	int wrong = 0;
	FILE *file;

	if (!picture.inks || !trace || asprintf(&path, "%s/%s", dirname(trace), name) < 0)
		err(EXIT_BAD_INPUT, "expect");
	file = fopen(*name == '/' ? name : path, "rb");
	if (!file)
		err(EXIT_BAD_INPUT, "%s:%u: %s", r.path, r.line, name);
	unread = picture_read(&picture, file);
	if (unread)
		bad_line(name, unread);

	sim_complete_refresh(r.sim);
	for (int i = 0; i < sim_pixels(r.sim); i++)
		wrong += !shows(i, picture.inks[i], picture.is_pbm);
	if (wrong)
		printf("%s:%u: %d pixels differ from %s\n", r.path, r.line, wrong, name);
	if (r.times)
		printf("picture %s grey %d\n", name, r.sim->stats.grey);
	r.expects++;
	r.failures += wrong > 0;
	fclose(file);
	free(picture.inks);
	free(path);
	free(trace);
}

static void next_step(const char *name)
{
	u64 now = r.sim ? r.sim->now : 0;
	u32 bytes = r.sim ? r.sim->stats.bytes : 0;

	if (r.times && r.step[0])
		printf("step %s %.1f ms %u bytes\n", r.step, (double)(now - r.step_start) / SIM_MS,
		       bytes - r.step_bytes);
	snprintf(r.step, sizeof(r.step), "%.*s", (int)strcspn(name, SPACE), name);
	r.step_start = now;
	r.step_bytes = bytes;
}

static void command(void)
{
	u64 last_picture = panel()->glass.end;
	const char *hex;

	sim_write(r.sim, false, next_value("cmd", 16, 0xff), r.hz);
	while ((hex = strtok(NULL, SPACE)))
		send_data(hex);

	if (r.times && r.sim->glass.end != last_picture)
		printf("refresh busy %.1f ms waveform %.1f ms picture %.1f ms into the step\n",
		       (double)sim_busy_left(r.sim) / SIM_MS, r.sim->stats.wave_us / 1000.0,
		       (double)(r.sim->glass.end - r.step_start) / SIM_MS);
}

static void read_back(void)
{
	u32 most = panel()->chip->family->read_hz;

	sim_write(r.sim, false, next_value("read", 16, 0xff), r.hz);
	/* A trace has one clock, that of its writes. */
	for (u64 left = next_value("read", 10, 1 << 20); left; left--)
		sim_read(r.sim, r.hz < most ? r.hz : most);
}

static void header(const char *word)
{
	if (!strcmp(word, "size")) {
		set("width", next_word(word));
		set("height", next_word(word));
	} else if (!strcmp(word, "inks")) {
		const char *names = strtok(NULL, "");

		set(word, names ? names : "");
	} else if (!strcmp(word, "spi-hz")) {
		r.hz = next_value(word, 10, 1000000000);
		if (!r.hz)
			bad_line(word, "must not be 0");
	} else {
		set(word, next_word(word));
	}
}

static void play(char *line)
{
	const char *word;

	if (!strncmp(line, "# step: ", 8))
		next_step(line + 8);
	line[strcspn(line, "#")] = 0;
	word = strtok(line, SPACE);
	if (!word)
		return;

	if (!strcmp(word, "cmd")) {
		command();
	} else if (!strcmp(word, "read")) {
		read_back();
	} else if (!strcmp(word, "rst")) {
		sim_reset_pin(panel(), next_value(word, 10, 1));
	} else if (!strcmp(word, "pwr")) {
		sim_power(panel(), next_value(word, 10, 1));
	} else if (!strcmp(word, "delay")) {
		sim_idle(panel(), next_value(word, 10, 1ULL << 50) * SIM_US);
	} else if (!strcmp(word, "wait")) {
		if (panel()->asleep && r.sim->chip->family->busy_asleep)
			sim_rule(r.sim, "wait for BUSY while asleep, which never ends");
		sim_idle(r.sim, sim_busy_left(r.sim));
	} else if (!strcmp(word, "expect")) {
		panel();
		expect(next_word(word));
	} else if (!r.sim) {
		header(word);
	} else {
		bad_line(word, "unknown event");
	}
	if (strtok(NULL, SPACE))
		bad_line(word, "too many arguments");
}

static void save_glass(const char *path)
{
	FILE *file = fopen(path, "wb");
	struct sim_text pbm = {};

	sim_report_pbm(r.sim, &pbm);
	if (!file || pbm.overflowed || fwrite(pbm.buf, pbm.len, 1, file) != 1 || fclose(file))
		err(EXIT_BAD_INPUT, "%s", path);
	free(pbm.buf);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "strict", no_argument, NULL, 's' },
		{ "times", no_argument, NULL, 't' },
		{ "set", required_argument, NULL, 'k' },
		{ "glass", required_argument, NULL, 'g' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	char *line = NULL, *glass = NULL;
	bool strict = false;
	size_t size = 0;
	FILE *file;
	int option;

	r.overrides = calloc(argc, sizeof(*r.overrides));
	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 's') {
			strict = true;
		} else if (option == 't') {
			r.times = true;
		} else if (option == 'k') {
			r.overrides[r.num_overrides++] = optarg;
		} else if (option == 'g') {
			glass = optarg;
		} else {
			fputs(usage, option == 'h' ? stdout : stderr);
			return option == 'h' ? 0 : EXIT_BAD_INPUT;
		}
	}
	if (optind != argc - 1) {
		fputs(usage, stderr);
		return EXIT_BAD_INPUT;
	}

	r.path = argv[optind];
	file = fopen(r.path, "r");
	if (!file)
		err(EXIT_BAD_INPUT, "%s", r.path);
	sim_config_init(&r.cfg);
	while (getline(&line, &size, file) >= 0) {
		bool marked = !r.line++ && !strncmp(line, "\xef\xbb\xbf", 3);

		play(line + (marked ? 3 : 0));
	}
	if (ferror(file))
		err(EXIT_BAD_INPUT, "%s", r.path);
	free(line);

	sim_finish(panel());
	next_step("");
	if (glass)
		save_glass(glass);
	if (r.sim->violations)
		printf("%.*s", (int)r.sim->rules.len, r.sim->rules.buf);
	printf("%u of %u pictures right, %u broken rules\n", r.expects - r.failures, r.expects,
	       r.sim->violations);
	return r.failures || (strict && r.sim->violations);
}

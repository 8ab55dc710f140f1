// SPDX-License-Identifier: GPL-2.0
/* epdctl waveform: makes waveform files and prints them. */
#include <linux/crc32.h>

#include "epdctl.h"
#include "forms.h"
#include "phases.h"
#include "vendor.h"

#define LARGEST_INPUT	(4 << 20)
/* A shorter table is a part of one, or its voltages. */
#define SHORTEST_LUT	8
#define GREYS_SINCE_VERSION	2
#define HALF_SWING_FRAMES	10

/* The options that stand before a text file. */
struct request {
	struct tinyepd_wavefile_entry entry;
	const char *names;
	int vcom_mv;
};

static const struct request fresh_request = { .entry = { .coldest = -128, .warmest = 127 } };

static const struct tinyepd_lut_format * const formats[] = {
	&tinyepd_ssd1675a_lut, &tinyepd_ssd1675b_lut, &tinyepd_ssd1619a_lut, &tinyepd_ssd1677_lut,
	&tinyepd_ssd1680_lut, &tinyepd_ssd1681_lut, &tinyepd_ssd1683_lut, &tinyepd_jd79656_lut,
	&tinyepd_uc8176_lut, &tinyepd_uc8179_lut,
};

static const char * const mode_names[] = {
	[TINYEPD_MODE_FULL] = "full",
	[TINYEPD_MODE_PARTIAL] = "partial",
	[TINYEPD_MODE_GREY] = "grey",
	[TINYEPD_MODE_GREY_INVERTED] = "grey-inverted",
};

static G_GNUC_NORETURN void list_tables(const char *path, const char *why, GPtrArray *tables)
{
	warnx("%s: %s; choose with --name:", path, why);
	for (guint i = 0; i < tables->len; i++) {
		const struct table *table = tables->pdata[i];

		fprintf(stderr, "  %s (%u bytes)\n", table->name, table->bytes->len);
	}
	exit(EXIT_FAILURE);
}

/* The only table, or those named, in that order. */
static GPtrArray *choose_tables(GPtrArray *tables, const char *names, const char *path)
{
	g_auto(GStrv) wanted = g_strsplit(names ?: "", ",", 0);
	GPtrArray *chosen = g_ptr_array_new();

	for (guint i = 0; !names && i < tables->len; i++) {
		struct table *table = tables->pdata[i];

		if (tables->len == 1 || table->bytes->len >= SHORTEST_LUT)
			g_ptr_array_add(chosen, table);
	}
	if (!names && chosen->len != 1)
		list_tables(path, "there are several tables", tables);

	for (char **name = wanted; *name; name++) {
		int found = 0;

		for (guint i = 0; i < tables->len; i++) {
			struct table *table = tables->pdata[i];

			if (!strcmp(table->name, *name) && !found++)
				g_ptr_array_add(chosen, table);
		}
		if (found != 1)
			list_tables(path, found ? "two tables have that name" :
				    "no table has that name", tables);
	}
	return chosen;
}

static struct tinyepd_lut read_lut(const struct tinyepd_lut_format *format, const char *names,
				   const char *path)
{
	size_t size;
	g_autofree char *text = read_input(path, LARGEST_INPUT, &size);
	g_autoptr(GPtrArray) tables = vendor_tables(text, size);
	g_autoptr(GPtrArray) chosen = choose_tables(tables, names, path);

	for (guint i = 0; i < chosen->len; i++) {
		const struct table *table = chosen->pdata[i];

		if (table->wrong)
			errx(EXIT_FAILURE, "%s: %s", path, table->wrong);
	}
	return form_read(format, chosen, path);
}

static const struct tinyepd_lut_format *format_of(const char *chip)
{
	for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
		if (!g_ascii_strcasecmp(chip, formats[i]->chip))
			return formats[i];
	}
	return NULL;
}

static G_GNUC_NORETURN void list_chips(void)
{
	GString *names = g_string_new(formats[0]->chip);

	for (size_t i = 1; i < G_N_ELEMENTS(formats); i++)
		g_string_append_printf(names, ", %s", formats[i]->chip);
	usage_error("--chip is one of %s; colour glass takes no waveform", names->str);
}

static void add_entry(GByteArray *file, const struct tinyepd_lut_format *format,
		      const struct request *request, const char *path)
{
	struct tinyepd_lut lut = read_lut(format, request->names, path);
	const struct tinyepd_levels *given = &request->entry.levels;
	struct tinyepd_wavefile_entry entry = request->entry;

	if (request->vcom_mv && !format->vcom_step_mv)
		errx(EXIT_FAILURE, "%s takes no VCOM", format->chip);

	/* The command line overrules the text. */
	entry.levels = lut.levels;
	entry.levels.has |= given->has;
	if (request->vcom_mv)
		entry.levels.vcom = tinyepd_vcom_code(format, request->vcom_mv);
	if (given->has & TINYEPD_HAS_SOURCE) {
		entry.levels.gate = given->gate;
		entry.levels.vsh1 = given->vsh1;
		entry.levels.vsh2 = given->vsh2;
		entry.levels.vsl = given->vsl;
	}
	entry.lut_len = GUINT16_TO_LE(lut.len);
	g_byte_array_append(file, (u8 *)&entry, sizeof(entry));
	g_byte_array_append(file, lut.bytes, lut.len);
}

static enum tinyepd_mode mode_of(const char *name)
{
	for (size_t mode = 0; mode < G_N_ELEMENTS(mode_names); mode++) {
		if (!g_ascii_strcasecmp(name, mode_names[mode]))
			return mode;
	}
	usage_error("--mode is full, partial, grey or grey-inverted");
}

static void set_option(struct request *request, int option, const char *value)
{
	struct tinyepd_wavefile_entry *entry = &request->entry;
	struct tinyepd_levels *levels = &entry->levels;
	int a, b, c, d;
	char rest;

	if (option == 'n') {
		request->names = value;
	} else if (option == 'm') {
		entry->mode = mode_of(value);
	} else if (option == 't') {
		if (sscanf(value, "%4d:%4d%c", &a, &b, &rest) != 2 || a < -128 || b > 127 || a > b)
			usage_error("--temperature is MIN:MAX, in degrees from -128 to 127");
		entry->coldest = a;
		entry->warmest = b;
	} else if (option == 'c') {
		if (sscanf(value, "%6d%c", &a, &rest) != 1 || abs(a) < 200 || abs(a) > 3000)
			usage_error("--vcom is in millivolts, from -200 to -3000");
		levels->has |= TINYEPD_HAS_VCOM;
		request->vcom_mv = abs(a);
	} else {
		if (sscanf(value, "%4x,%4x,%4x,%4x%c", &a, &b, &c, &d, &rest) != 4 ||
		    ((a | b | c | d) & ~0xff))
			usage_error("--voltages is four register codes in hex, as in 17,41,a8,32");
		levels->has |= TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE;
		levels->gate = a;
		levels->vsh1 = b;
		levels->vsh2 = c;
		levels->vsl = d;
	}
}

/* In a full refresh both of an SSD's planes hold the picture, so no pixel counts as changing. */
static bool drives_only_changes(const struct tinyepd_lut *lut,
				const struct tinyepd_lut_target *target)
{
	struct tinyepd_drive drive = tinyepd_lut_drive(lut, target);

	return !form_has_registers(target->format) &&
	       !drive.push[TINYEPD_ROW_BB] && !drive.push[TINYEPD_ROW_WW];
}

/* Where a row leaves ink that stops at either end: from white, negative, to black. */
static int end_of_row(const struct tinyepd_lut *lut, const struct tinyepd_lut_target *target,
		      enum tinyepd_row row)
{
	static const int push[TINYEPD_RAILS] = { [TINYEPD_VSH1] = 1, [TINYEPD_VSL] = -1 };
	int ink = 0;

	for (unsigned int i = 0; i < target->format->groups; i++) {
		struct tinyepd_group group = target->format->get_group(target, lut, row, i);

		for (unsigned int step = 0; step < group.runs * TINYEPD_PHASES; step++) {
			int phase = step % TINYEPD_PHASES;

			ink += push[group.rail[phase]] * group.frames[phase] *
			       (int)group.pair_runs[phase / 2];
			ink = CLAMP(ink, -HALF_SWING_FRAMES, HALF_SWING_FRAMES);
		}
	}
	return ink;
}

static void warn_of_wrong_mode(const char *path, int number, const struct tinyepd_wave *wave,
			       const struct tinyepd_lut_target *target)
{
	bool inverted = end_of_row(&wave->lut, target, TINYEPD_ROW_BB) <
			end_of_row(&wave->lut, target, TINYEPD_ROW_WW);
	enum tinyepd_mode grey = inverted ? TINYEPD_MODE_GREY_INVERTED : TINYEPD_MODE_GREY;

	if (wave->mode == TINYEPD_MODE_FULL && drives_only_changes(&wave->lut, target))
		warnx("%s: entry %d is no use for a full refresh; is it --mode partial?", path,
		      number);
	if (wave->mode >= TINYEPD_MODE_GREY && wave->mode != grey)
		warnx("%s: entry %d seems to draw a negative; is it --mode %s?", path, number,
		      mode_names[grey]);
}

/*
 * Reads a file with the driver's own code, so what passes here will load. The
 * panel is not known, and is taken to be the chip's usual glass.
 */
static void print_file(const char *path, const u8 *data, size_t size)
{
	struct tinyepd_wavefile_header header = {};
	static struct tinyepd_wavefile file;
	struct tinyepd_lut_target target = {};
	g_autofree char *chip = NULL;
	const char *wrong;

	memcpy(&header, data, MIN(size, sizeof(header)));
	chip = g_strndup(header.chip, sizeof(header.chip));
	wrong = tinyepd_wavefile_parse(&file, data, size, format_of(chip));
	if (wrong)
		errx(EXIT_FAILURE, "%s: refused: %s", path, wrong);

	target.format = format_of(chip);
	target.gates = strcmp(chip, "ssd1619a") ? 250 : 300;
	for (int i = 0; i < file.count; i++) {
		wrong = tinyepd_wave_admit(&file.waves[i], &target);
		if (wrong)
			errx(EXIT_FAILURE, "%s: refused: entry %d %s", path, i + 1, wrong);
	}

	for (int i = 0; i < file.count; i++) {
		const struct tinyepd_wave *wave = &file.waves[i];

		printf("%s%s, %s refresh, %d to %d C\n", i ? "\n" : "", chip,
		       mode_names[wave->mode], wave->coldest, wave->warmest);
		print_phases(wave, &target);
		warn_of_wrong_mode(path, i + 1, wave, &target);
	}
}

static void write_file(const char *path, GByteArray *file, const char *chip, int entries,
		       unsigned int version)
{
	struct tinyepd_wavefile_header header = {
		.version = GUINT16_TO_LE(version),
		.entries = GUINT16_TO_LE(entries),
	};
	g_autoptr(GError) error = NULL;
	guint32 crc;

	memcpy(header.magic, TINYEPD_WAVEFILE_MAGIC, sizeof(header.magic));
	g_strlcpy(header.chip, chip, sizeof(header.chip));
	g_byte_array_prepend(file, (u8 *)&header, sizeof(header));
	crc = GUINT32_TO_LE(~crc32_le(~0U, file->data, file->len));
	g_byte_array_append(file, (u8 *)&crc, sizeof(crc));

	print_file(path, file->data, file->len);
	/* The write replaces the name, which would destroy a device such as /dev/null. */
	if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
		errx(EXIT_FAILURE, "%s: not a regular file", path);
	if (!g_file_set_contents(path, (char *)file->data, file->len, &error))
		errx(EXIT_FAILURE, "%s", error->message);
}

static int make(int argc, char **argv)
{
	static const struct option options[] = {
		{ "chip", required_argument, NULL, 'C' },
		{ "output", required_argument, NULL, 'o' },
		{ "mode", required_argument, NULL, 'm' },
		{ "temperature", required_argument, NULL, 't' },
		{ "name", required_argument, NULL, 'n' },
		{ "vcom", required_argument, NULL, 'c' },
		{ "voltages", required_argument, NULL, 'v' },
		{}
	};
	struct request requests[TINYEPD_WAVEFILE_MAX_ENTRIES + 1] = { fresh_request };
	const char *paths[TINYEPD_WAVEFILE_MAX_ENTRIES], *output = NULL;
	g_autoptr(GByteArray) file = g_byte_array_new();
	const struct tinyepd_lut_format *format = NULL;
	bool unused_options = false;
	int option, count = 0;
	unsigned int version;

	while ((option = next_option(argc, argv, "-o:", options)) != -1) {
		if (option == 'C') {
			format = format_of(optarg);
		} else if (option == 'o') {
			output = optarg;
		} else if (option != 1) {
			set_option(&requests[count], option, optarg);
			unused_options = true;
		} else if (count < TINYEPD_WAVEFILE_MAX_ENTRIES) {
			paths[count++] = optarg;
			requests[count] = fresh_request;
			unused_options = false;
		} else {
			usage_error("a file holds at most %d waveforms", count);
		}
	}
	if (!format)
		list_chips();
	if (!output || !count || unused_options || optind != argc)
		usage_error("give --output, and each text file after the options that describe it");

	/* The oldest version that will do, so that older drivers take what they can. */
	version = MAX(format->since_version, 1);
	for (int i = 0; i < count; i++) {
		add_entry(file, format, &requests[i], paths[i]);
		if (requests[i].entry.mode >= TINYEPD_MODE_GREY)
			version = MAX(version, GREYS_SINCE_VERSION);
	}
	write_file(output, file, format->chip, count, version);
	return EXIT_SUCCESS;
}

int command_waveform(int argc, char **argv)
{
	static const struct option none[] = { {} };
	g_autofree char *data = NULL;
	size_t size;

	if (argc > 1 && !strcmp(argv[1], "make"))
		return make(argc - 1, argv + 1);

	next_option(argc, argv, "", none);
	if (argc - optind != 2 || strcmp(argv[optind], "show"))
		usage_error("the waveform commands are 'make' and 'show FILE'");
	data = read_input(argv[optind + 1], LARGEST_INPUT, &size);
	print_file(argv[optind + 1], (u8 *)data, size);
	return EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0
/* epdctl waveform: makes waveform files and prints them. */
#include <linux/crc32.h>

#include "epdctl.h"
#include "phases.h"
#include "vendor.h"

#define LARGEST_INPUT	(4 << 20)
#define JD_REGISTER_LEN	56

/* The options that stand before a text file. */
struct request {
	struct tinyepd_wavefile_entry entry;
	const char *names;
};

static const struct request fresh_request = { .entry = { .coldest = -128, .warmest = 127 } };

static G_GNUC_NORETURN void list_tables(const char *path, const char *why, GPtrArray *tables)
{
	warnx("%s: %s; choose with --name:", path, why);
	for (guint i = 0; i < tables->len; i++) {
		const struct table *table = tables->pdata[i];

		fprintf(stderr, "  %s (%u bytes)\n", table->name, table->bytes->len);
	}
	exit(EXIT_FAILURE);
}

static void take(GByteArray *bytes, const struct table *table, const char *path)
{
	if (table->wrong)
		errx(EXIT_FAILURE, "%s: %s", path, table->wrong);
	g_byte_array_append(bytes, table->bytes->data, table->bytes->len);
}

/* The only table, or those named, one after another. */
static GByteArray *read_bytes(const char *path, const char *names)
{
	size_t size;
	g_autofree char *text = read_input(path, LARGEST_INPUT, &size);
	g_autoptr(GPtrArray) tables = vendor_tables(text, size);
	g_auto(GStrv) wanted = g_strsplit(names ?: "", ",", 0);
	GByteArray *bytes = g_byte_array_new();

	if (!names && tables->len > 1)
		list_tables(path, "there are several tables", tables);
	if (!names)
		take(bytes, tables->pdata[0], path);

	for (char **name = wanted; *name; name++) {
		int found = 0;

		for (guint i = 0; i < tables->len; i++) {
			const struct table *table = tables->pdata[i];

			if (!strcmp(table->name, *name) && !found++)
				take(bytes, table, path);
		}
		if (found != 1)
			list_tables(path, found ? "two tables have that name" :
				    "no table has that name", tables);
	}
	return bytes;
}

/* Makers append the voltages to an SSD's LUT, in one of three orders. */
static bool split_ssd(GByteArray *bytes, guint lut_len, struct tinyepd_levels *levels)
{
	bool newer = lut_len == tinyepd_ssd1680_lut.len;
	const u8 *tail = bytes->data + MIN(lut_len, bytes->len);
	int extra = (int)bytes->len - (int)lut_len;

	if (extra != 6 && (extra != 7 || newer))
		return !extra;

	levels->has = TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE |
		      (newer ? TINYEPD_HAS_END : TINYEPD_HAS_TIMING);
	if (newer)
		levels->end = *tail++;
	levels->gate = *tail++;
	levels->vsh1 = *tail++;
	levels->vsh2 = *tail++;
	levels->vsl = *tail++;
	if (newer || extra == 7) {
		levels->has |= TINYEPD_HAS_VCOM;
		levels->vcom = *tail++;
	}
	if (!newer) {
		levels->dummy_lines = tail[0];
		levels->line_time = tail[1];
	}
	return true;
}

/* Tables of a register's full length end in groups that black and white leave unused. */
static bool trim_jd(GByteArray *bytes)
{
	static const u8 unused[JD_REGISTER_LEN - TINYEPD_TABLE_LEN];
	bool white_is_short = bytes->len == 4 * JD_REGISTER_LEN + TINYEPD_TABLE_LEN;

	if (!white_is_short && bytes->len != TINYEPD_ROWS * JD_REGISTER_LEN)
		return bytes->len == tinyepd_jd79656_lut.len;

	for (int table = 0; table < TINYEPD_ROWS; table++) {
		guint end = (table + 1) * TINYEPD_TABLE_LEN;

		if (table == 1 && white_is_short)
			continue;
		if (memcmp(bytes->data + end, unused, sizeof(unused)))
			errx(EXIT_FAILURE, "table %d uses more than six groups", table + 1);
		g_byte_array_remove_range(bytes, end, sizeof(unused));
	}
	return true;
}

static const struct tinyepd_lut_format *format_of(const char *chip)
{
	static const struct tinyepd_lut_format * const formats[] = {
		&tinyepd_ssd1675a_lut, &tinyepd_ssd1675b_lut, &tinyepd_ssd1619a_lut,
		&tinyepd_ssd1680_lut, &tinyepd_ssd1681_lut, &tinyepd_jd79656_lut,
	};

	for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
		if (!strcmp(chip, formats[i]->chip))
			return formats[i];
	}
	return NULL;
}

static void add_entry(GByteArray *file, const char *chip, const struct request *request,
		      const char *path)
{
	g_autoptr(GByteArray) bytes = read_bytes(path, request->names);
	const struct tinyepd_levels *given = &request->entry.levels;
	struct tinyepd_wavefile_entry entry = request->entry;
	bool jd = format_of(chip) == &tinyepd_jd79656_lut;
	guint lut_len = format_of(chip)->len;

	if (jd ? !trim_jd(bytes) : !split_ssd(bytes, lut_len, &entry.levels))
		errx(EXIT_FAILURE, "%s: %u bytes, but %s takes %u, %s", path, bytes->len, chip,
		     lut_len, jd ? "266 or 280" : "or those and its voltages");

	/* The command line overrules the text. */
	entry.levels.has |= given->has;
	if (given->has & TINYEPD_HAS_VCOM)
		entry.levels.vcom = given->vcom;
	if (given->has & TINYEPD_HAS_SOURCE) {
		entry.levels.gate = given->gate;
		entry.levels.vsh1 = given->vsh1;
		entry.levels.vsh2 = given->vsh2;
		entry.levels.vsl = given->vsl;
	}
	entry.lut_len = GUINT16_TO_LE(lut_len);
	g_byte_array_append(file, (u8 *)&entry, sizeof(entry));
	g_byte_array_append(file, bytes->data, lut_len);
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
		entry->mode = !g_ascii_strcasecmp(value, "partial");
		if (!entry->mode && g_ascii_strcasecmp(value, "full"))
			usage_error("--mode is full or partial");
	} else if (option == 't') {
		if (sscanf(value, "%4d:%4d%c", &a, &b, &rest) != 2 || a < -128 || b > 127 || a > b)
			usage_error("--temperature is MIN:MAX, in degrees from -128 to 127");
		entry->coldest = a;
		entry->warmest = b;
	} else if (option == 'c') {
		if (sscanf(value, "%6d%c", &a, &rest) != 1 || abs(a) < 200 || abs(a) > 3000)
			usage_error("--vcom is in millivolts, from -200 to -3000");
		levels->has |= TINYEPD_HAS_VCOM;
		levels->vcom = (abs(a) + 12) / 25;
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

	return target->format != &tinyepd_jd79656_lut &&
	       !drive.push[TINYEPD_ROW_BB] && !drive.push[TINYEPD_ROW_WW];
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
		       wave->mode ? "partial" : "full", wave->coldest, wave->warmest);
		print_phases(&wave->lut, &target);
		if (!wave->mode && drives_only_changes(&wave->lut, &target))
			warnx("%s: entry %d is no use for a full refresh; is it --mode partial?",
			      path, i + 1);
	}
}

static void write_file(const char *path, GByteArray *file, const char *chip, int entries)
{
	struct tinyepd_wavefile_header header = {
		.version = GUINT16_TO_LE(1),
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
	g_autofree char *chip = NULL;
	bool unused_options = false;
	int option, count = 0;

	while ((option = next_option(argc, argv, "-o:", options)) != -1) {
		if (option == 'C') {
			chip = g_ascii_strdown(optarg, -1);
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
	if (!chip || !format_of(chip))
		usage_error("--chip is ssd1675a, ssd1675b, ssd1619a, ssd1680, ssd1681 or jd79656");
	if (!output || !count || unused_options || optind != argc)
		usage_error("give --output, and each text file after the options that describe it");

	for (int i = 0; i < count; i++)
		add_entry(file, chip, &requests[i], paths[i]);
	write_file(output, file, chip, count);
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

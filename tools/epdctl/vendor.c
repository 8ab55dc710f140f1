// SPDX-License-Identifier: GPL-2.0
/* Finds the tables of bytes in a panel maker's text. */
#include <stdbool.h>

#include "vendor.h"

/* A shorter list of numbers is an index or a size. */
#define SHORTEST_TABLE	6

struct scanner {
	const char *start, *at;
};

/* Only ASCII matters, so any other character becomes a '?' and the encoding need not be known. */
static char *to_ascii(const guint8 *data, gsize size)
{
	bool big = size >= 2 && data[0] == 0xfe && data[1] == 0xff;
	bool wide = big || (size >= 2 && data[0] == 0xff && data[1] == 0xfe);
	gsize i = wide ? 2 : size >= 3 && !memcmp(data, "\xef\xbb\xbf", 3) ? 3 : 0;
	GString *text = g_string_new(NULL);

	for (; i + wide < size; i += 1 + wide) {
		unsigned int c = wide ? data[i + big] | data[i + !big] << 8 : data[i];

		/* Tables copied from web pages have no-break spaces. */
		if (c == 0xa0 || (!wide && c == 0xc2))
			c = ' ';
		g_string_append_c(text, c && c < 0x80 ? c : '?');
	}
	return g_string_free(text, FALSE);
}

/* Turns comments into spaces, keeping the line ends. */
static void blank_comments(char *at)
{
	while (*at) {
		size_t len = 0;

		if (g_str_has_prefix(at, "/*")) {
			const char *end = strstr(at + 2, "*/");

			len = end ? (size_t)(end + 2 - at) : strlen(at);
		} else if (*at == '#' || g_str_has_prefix(at, "//")) {
			len = strcspn(at, "\r\n");
		}
		at += !len;
		for (; len; len--, at++)
			*at = *at == '\n' ? '\n' : ' ';
	}
}

static size_t word_len(const char *at)
{
	size_t len = 0;

	while (g_ascii_isalnum(at[len]) || at[len] == '_')
		len++;
	return len;
}

static void complain(struct table *table, const struct scanner *scanner, const char *why)
{
	int line = 1;

	if (table->wrong)
		return;
	for (const char *c = scanner->start; c < scanner->at; c++)
		line += *c == '\n';
	table->wrong = g_strdup_printf("line %d: '%.*s' %s", line,
				       (int)CLAMP(word_len(scanner->at), 1, 20), scanner->at, why);
}

static bool has_prefix(const char *word, char letter)
{
	return word[0] == '0' && g_ascii_tolower(word[1]) == letter;
}

/* A number as C and Python write it. */
static bool read_literal(GByteArray *bytes, const char *word, size_t len)
{
	bool binary = has_prefix(word, 'b');
	const char *digits = word + (binary ? 2 : 0);
	guint64 value;
	guint8 byte;
	char *end;

	if (!g_ascii_isdigit(*digits))
		return false;
	value = g_ascii_strtoull(digits, &end, binary ? 2 : 0);
	end += g_ascii_tolower(*end) == 'u';
	byte = value;
	g_byte_array_append(bytes, &byte, 1);
	return end == word + len && value <= 0xff;
}

/* Pairs of hex digits, as in "80", "804a40" or "80h". */
static bool read_hex(GByteArray *bytes, const char *word, size_t len)
{
	len -= len == 3 && g_ascii_tolower(word[2]) == 'h';
	for (; len >= 2 && g_ascii_isxdigit(word[0]) && g_ascii_isxdigit(word[1]); len -= 2) {
		guint8 byte = g_ascii_xdigit_value(word[0]) << 4 | g_ascii_xdigit_value(word[1]);

		g_byte_array_append(bytes, &byte, 1);
		word += 2;
	}
	return !len;
}

/* Reads to the bracket that closes the one just passed, or to the end. */
static struct table *read_table(struct scanner *scanner, char *name, bool hex)
{
	struct table *table = g_new0(struct table, 1);
	int depth = 1;

	table->name = name;
	table->bytes = g_byte_array_new();
	while (*scanner->at && depth) {
		size_t len = word_len(scanner->at);

		if (len && !(hex ? read_hex : read_literal)(table->bytes, scanner->at, len))
			complain(table, scanner, "is not a byte");
		else if (strchr("[{(", *scanner->at))
			depth++;
		else if (strchr("]})", *scanner->at))
			depth--;
		else if (!len && !g_ascii_isspace(*scanner->at) && !strchr(",\\", *scanner->at))
			complain(table, scanner, "does not belong in a table of bytes");
		scanner->at += MAX(len, 1);
	}
	return table;
}

static void free_table(void *data)
{
	struct table *table = data;

	g_byte_array_unref(table->bytes);
	g_free(table->name);
	g_free(table->wrong);
	g_free(table);
}

/* The last word outside brackets before an '=', as in "u8 lut[153] PROGMEM =". */
static void note_name(const char *word, size_t len, int depth, char **name)
{
	g_autofree char *copy = g_strndup(word, len);

	if (depth || g_ascii_isdigit(*word) || !strcmp(copy, "PROGMEM"))
		return;
	g_free(*name);
	*name = g_steal_pointer(&copy);
}

/* Tables that are the value of an assignment, perhaps wrapped as in "bytes([...])". */
static void find_assigned(struct scanner scanner, GPtrArray *tables)
{
	g_autofree char *name = g_strdup("");
	bool assigning = false;
	int depth = 0;

	while (*scanner.at) {
		size_t len = word_len(scanner.at);
		char c = *scanner.at;

		if (len && !assigning)
			note_name(scanner.at, len, depth, &name);
		scanner.at += MAX(len, 1);

		if (assigning && strchr("[{(", c)) {
			struct table *table = read_table(&scanner, g_strdup(name), false);

			if (table->bytes->len >= SHORTEST_TABLE)
				g_ptr_array_add(tables, table);
			else
				free_table(table);
			assigning = false;
		} else if (c == '=') {
			assigning = true;
		} else if (c == '[' || c == ']') {
			depth = c == '[';
		} else if (!g_ascii_isspace(c) && !g_ascii_isalpha(c) && c != '\\') {
			assigning = false;
		} else if (len && !g_str_has_prefix(scanner.at - len, "byte")) {
			assigning = false;
		}
	}
}

/* Returns at least one struct table. */
GPtrArray *vendor_tables(const char *data, gsize size)
{
	GPtrArray *tables = g_ptr_array_new_with_free_func(free_table);
	g_autofree char *text = to_ascii((const guint8 *)data, size);
	struct scanner scanner = { text, text };
	bool hex;

	blank_comments(text);
	find_assigned(scanner, tables);
	if (tables->len)
		return tables;

	/* Then the whole text is one table: hex, unless it is spelt as source code. */
	g_strdelimit(text, ";", ' ');
	hex = !strpbrk(text, "[{(") && !strstr(text, "0x") && !strstr(text, "0X");
	g_ptr_array_add(tables, read_table(&scanner, g_strdup(""), hex));
	return tables;
}

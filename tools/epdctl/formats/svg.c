// SPDX-License-Identifier: GPL-2.0
/* SVG. Its loader drops what it cannot reach or draw without a word, so that is seen to first. */
#include <zlib.h>

#include "source.h"

#define LARGEST_TEXT		(48 << 20)
#define DEEPEST_LINK		4
/* Measured: librsvg's tree, and its surface with a layer or two and the copy that we get. */
#define BYTES_PER_ELEMENT	2500
#define BYTES_PER_PIXEL		16

#define COMMENT		"<!--.*?-->"
#define TAG		"<(?:\\w+:)?"
#define SVG_START	"^(?:\\xef\\xbb\\xbf)?(?:\\s++|<\\?.*?\\?>|" COMMENT \
			"|<!DOCTYPE[^>[]*+(?:\\[.*?\\]\\s*)?>)*+" TAG "svg\\b"
/* What precedes the quotes, the element's name, and the target. */
#define LINK		"(" TAG "(image|feImage|use)\\b[^>]*?\\s(?:\\w+:)?href\\s*=\\s*)" \
			"(?|\"([^\"#][^\"]*+)\"|'([^'#][^']*+)')"
/* An element with some text within it. */
#define WITH_TEXT(name)	"<(" name ")\\b[^>]*+(?<!/)>(?:\\s++|<(?!/\\1)[^>]*+>)*+[^<]"

static const struct {
	const char *pattern, *what;
	bool essential;
} beyond_librsvg[] = {
	/* In a switch, plain text follows as a stand-in. */
	{ "<switch\\b[^>]*+>\\s*<foreignObject(*SKIP)(*FAIL)|" WITH_TEXT("foreignObject"),
	  "HTML text", true },
	{ WITH_TEXT("flowRoot"), "flowed text", true },
	{ WITH_TEXT("textPath"), "text on a path", true },
	{ "<\\?xml-stylesheet|@import", "linked style sheet" },
	{ TAG "script\\b", "script" },
	{ TAG "animate", "animation" },
};

struct drawing {
	struct source *source;
	const char *folder;
	int depth;
};

static GString *prepare(const struct drawing *drawing, struct source *file);

static GRegex *compile(const char *pattern)
{
	return g_regex_new(pattern, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
}

static bool contains(const GString *text, const char *pattern)
{
	g_autofree char *uncommented = g_strconcat(COMMENT "(*SKIP)(*FAIL)|", pattern, NULL);
	g_autoptr(GRegex) regex = compile(*pattern == '^' ? pattern : uncommented);

	return g_regex_match_full(regex, text->str, text->len, 0, 0, NULL, NULL);
}

static GString *from_gzip(const struct source *file)
{
	z_stream stream = { .next_in = file->data, .avail_in = file->size };
	GString *text = g_string_new(NULL);
	int status = inflateInit2(&stream, MAX_WBITS + 16);
	Bytef chunk[1 << 16];

	while (status == Z_OK && text->len <= LARGEST_TEXT) {
		stream.next_out = chunk;
		stream.avail_out = sizeof(chunk);
		status = inflate(&stream, Z_NO_FLUSH);
		g_string_append_len(text, (char *)chunk, sizeof(chunk) - stream.avail_out);
	}
	inflateEnd(&stream);
	if (status == Z_BUF_ERROR)
		refuse_truncated(file);
	if (status < 0)
		refuse_damaged(file, "bad gzip data");
	if (!contains(text, SVG_START))
		refuse(file, "this is compressed; unpack it with gunzip");
	return text;
}

static GString *from_utf16(const struct source *file)
{
	g_autofree char *utf8 = g_convert((char *)file->data, file->size, "UTF-8", "UTF-16", NULL,
					  NULL, NULL);
	/* The declaration would name the old encoding. */
	const char *end = utf8 && g_str_has_prefix(utf8, "<?xml ") ? strstr(utf8, "?>") : NULL;

	return g_string_new(end ? end + 2 : utf8);
}

/* NULL if it is no SVG. */
static GString *read_svg(const struct source *file)
{
	g_autoptr(GString) text = NULL;
	size_t blanks = 0;

	if (file->size < 2)
		return NULL;
	/* Templates leave blank lines before the declaration, where XML allows none. */
	while (blanks < file->size - 1 && g_ascii_isspace(file->data[blanks]))
		blanks++;

	if (!memcmp(file->data, "\x1f\x8b", 2))
		text = from_gzip(file);
	else if (!memcmp(file->data, "\xff\xfe", 2) || !memcmp(file->data, "\xfe\xff", 2))
		text = from_utf16(file);
	else if (file->data[blanks] == '<' || file->data[0] == 0xef)
		text = g_string_new_len((char *)file->data + blanks,
					MIN(file->size - blanks, LARGEST_TEXT + 1));
	if (!text || !contains(text, SVG_START))
		return NULL;
	if (text->len > LARGEST_TEXT)
		refuse(file, "too large: over %d MB of SVG; export a PNG", LARGEST_TEXT >> 20);
	return g_steal_pointer(&text);
}

static void keep_text(GMarkupParseContext *context, const char *text, gsize size, void *kept,
		      GError **error)
{
	*(char **)kept = g_strndup(text, size);
}

/* Takes @text, and resolves XML's entities in it. */
static char *unescape(char *text)
{
	static const GMarkupParser parser = { .text = keep_text };
	char *plain = NULL;
	g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &plain,
									    NULL);
	g_autofree char *element = g_strconcat("<a>", text, "</a>", NULL);

	if (!g_markup_parse_context_parse(context, element, -1, NULL) || !plain)
		return text;
	g_free(text);
	return plain;
}

static guint8 *read_data_uri(const char *uri, size_t *size)
{
	const char *body = strchr(uri, ',') ?: ",";
	g_autofree char *text = g_uri_unescape_string(body + 1, NULL) ?: g_strdup(body + 1);

	if (g_strstr_len(uri, strcspn(uri, ","), ";base64"))
		return g_base64_decode(text, size);
	*size = strlen(text);
	return (guint8 *)g_steal_pointer(&text);
}

static char *path_of_link(const struct drawing *drawing, const char *target)
{
	g_autofree char *path = g_filename_from_uri(target, NULL, NULL);
	char *whole;

	if (!path && g_uri_peek_scheme(target))
		refuse(drawing->source, "it links to %s, which is not fetched; embed that picture",
		       target);
	if (!path)
		path = g_uri_unescape_string(target, NULL) ?: g_strdup(target);
	whole = g_canonicalize_filename(path, drawing->folder);
	if (!g_file_test(whole, G_FILE_TEST_IS_REGULAR))
		refuse(drawing->source, "it links to %s, which is missing; supply or embed it",
		       whole);
	return whole;
}

/* Upright, and with no more pixels than can be of use. */
static GBytes *as_png(struct source *file)
{
	g_autoptr(GdkPixbuf) whole = decode_raster(file);
	int width = gdk_pixbuf_get_width(whole), height = gdk_pixbuf_get_height(whole);
	double scale = scale_to_decode(file, width, height);
	int across = scaled(width, scale), down = scaled(height, scale);
	g_autoptr(GdkPixbuf) small = gdk_pixbuf_scale_simple(whole, across, down,
							     GDK_INTERP_BILINEAR);
	g_autoptr(GdkPixbuf) turned = upright(small, file->orientation);
	char *png = NULL;
	size_t size = 0;

	gdk_pixbuf_save_to_buffer(turned, &png, &size, "png", NULL, "compression", "1", NULL);
	/* What librsvg will hold of it. */
	file->held = 8.0 * across * down;
	return g_bytes_new_take(png, size);
}

static void append_picture(const struct drawing *drawing, const char *target, GString *out)
{
	struct source *source = drawing->source;
	bool embedded = g_str_has_prefix(target, "data:");
	g_autofree char *path = embedded ? NULL : path_of_link(drawing, target);
	g_autofree char *folder = path ? g_path_get_dirname(path) : g_strdup(drawing->folder);
	g_autofree char *name = g_strdup_printf("%s: %s", source->name, path ?: "a picture in it");
	int side = MAX(MAX(source->width, source->height), 512);
	struct source file = { name, NULL, 0, side, side, .held = source->held + source->size };
	g_autofree guint8 *data = embedded ? read_data_uri(target, &file.size) :
					     (guint8 *)read_input(path, LARGEST_FILE, &file.size);
	g_autofree char *base64 = NULL;
	g_autoptr(GBytes) bytes = NULL;
	GString *text;

	if (drawing->depth == DEEPEST_LINK)
		refuse(source, "its links go round in a circle, or too deep; export a PNG");
	file.data = data;
	text = prepare(&(struct drawing) { source, folder, drawing->depth + 1 }, &file);
	bytes = text ? g_string_free_to_bytes(text) : as_png(&file);
	source->held += text ? 0 : file.held;
	base64 = g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
	g_string_append_printf(out, "\"data:image/%s;base64,%s\"", text ? "svg+xml" : "png",
			       base64);
}

static gboolean embed_link(const GMatchInfo *match, GString *out, void *data)
{
	const struct drawing *drawing = data;
	g_autofree char *start = g_match_info_fetch(match, 1);
	g_autofree char *element = g_match_info_fetch(match, 2);
	g_autofree char *target = unescape(g_match_info_fetch(match, 3));

	if (!strcmp(element, "use"))
		refuse(drawing->source, "it uses a part of %.99s; copy that in, or export a PNG",
		       target);
	g_string_append(out, start);
	append_picture(drawing, target, out);
	return false;
}

/* Returns the file's text with every picture embedded, or NULL if it is no SVG. */
static GString *prepare(const struct drawing *drawing, struct source *file)
{
	g_autoptr(GString) text = read_svg(file);
	g_autoptr(GRegex) links = NULL;
	g_autofree char *whole = NULL;
	g_autoptr(GError) error = NULL;

	if (!text)
		return NULL;
	for (size_t i = 0; i < G_N_ELEMENTS(beyond_librsvg); i++) {
		if (!contains(text, beyond_librsvg[i].pattern))
			continue;
		if (beyond_librsvg[i].essential)
			refuse(file, "its %s cannot be drawn; turn it into paths, or export a PNG",
			       beyond_librsvg[i].what);
		warnx("%s: shown without its %s", file->name, beyond_librsvg[i].what);
	}

	drawing->source->held += 3.0 * text->len;
	for (const char *at = text->str; (at = strchr(at, '<')); at++)
		drawing->source->held += at[1] == '/' ? 0 : BYTES_PER_ELEMENT;
	if (!fits_in_memory(drawing->source, 0))
		refuse(file, "too large: it has more shapes than fit in memory; export a PNG");

	links = compile(COMMENT "(*SKIP)(*FAIL)|" LINK);
	whole = g_regex_replace_eval(links, text->str, text->len, 0, 0, embed_link, (void *)drawing,
				     &error);
	if (error)
		refuse_damaged(file, error->message);
	return g_string_new(whole);
}

GdkPixbuf *decode_svg(struct source *source)
{
	g_autofree char *path = g_canonicalize_filename(source->name, NULL);
	g_autofree char *folder = g_path_get_dirname(path);
	g_autoptr(GString) text = prepare(&(struct drawing) { source, folder }, source);
	struct source whole = *source;

	if (!text)
		return NULL;
	whole.data = (guint8 *)text->str;
	whole.size = text->len;
	if (!fits_in_memory(&whole, 0))
		refuse(source, "too large: it has more pictures than fit in memory; export a PNG");
	return run_loader(&whole, "svg", BYTES_PER_PIXEL);
}

// SPDX-License-Identifier: GPL-2.0
/* What the decoders share: refusals, the memory to spare, geometry and safe reading. */
#include <sys/resource.h>

#include "source.h"

#define MB		(1024 * 1024)
/* A Pi Zero can give this much and go on working. A larger machine gives a fifth of its own. */
#define SMALL_SHARE	(220.0 * MB)
#define LARGE_SHARE	0.2

void refuse(const struct source *source, const char *fmt, ...)
{
	va_list args;
	char *cause;

	va_start(args, fmt);
	cause = g_strdup_vprintf(fmt, args);
	va_end(args);
	errx(EXIT_FAILURE, "%s: %s", source->name, cause);
}

void refuse_truncated(const struct source *source)
{
	refuse(source, "the picture is truncated; copy or download it again");
}

void refuse_damaged(const struct source *source, const char *cause)
{
	refuse(source, "cannot be decoded (%s); copy it again, or save it as PNG or JPEG",
	       g_strchomp(g_strdup(cause)));
}

void note_first_only(const struct source *source, const char *what)
{
	warnx("%s: only the first of its %s is shown", source->name, what);
}

static double system_memory(const char *name)
{
	g_autofree char *text = NULL;
	const char *line;

	g_file_get_contents("/proc/meminfo", &text, NULL, NULL);
	line = text ? strstr(text, name) : NULL;
	return line ? atof(line + strlen(name)) * 1024 : G_MAXINT;
}

static double spare_memory(const struct source *source)
{
	double total = MIN(system_memory("MemTotal:"), G_MAXSSIZE), share;
	struct rlimit limit;

	if (!getrlimit(RLIMIT_AS, &limit))
		total = MIN(total, limit.rlim_cur);
	share = MAX(SMALL_SHARE, LARGE_SHARE * total) - source->size - source->held;
	return MIN(share, system_memory("MemAvailable:"));
}

bool fits_in_memory(const struct source *source, double bytes)
{
	return bytes <= spare_memory(source);
}

/* To be called before decoding, as by the time an allocation fails a Pi has long been stuck. */
void require_memory(const struct source *source, int width, int height, double bytes)
{
	if (!fits_in_memory(source, bytes))
		refuse(source, "too large: %d by %d pixels need %.0f MB, with %.0f MB to spare; %s",
		       width, height, bytes / MB, MAX(spare_memory(source), 0) / MB,
		       source->placement == PLACE_CENTRE ? "crop it or scale it down" :
		       "scale it down, or save it as a baseline JPEG");
}

GdkPixbuf *new_picture(const struct source *source, bool alpha, int width, int height)
{
	GdkPixbuf *pixbuf = gdk_pixbuf_new(GDK_COLORSPACE_RGB, alpha, 8, width, height);

	if (!pixbuf)
		refuse(source, "too large: out of memory; scale it down");
	return pixbuf;
}

bool is_sideways(const struct source *source)
{
	return source->orientation >= 5 && source->orientation <= 8;
}

/* For a picture of this size, as it is stored. */
double scale_to_page(const struct source *source, int width, int height)
{
	double across = (double)(is_sideways(source) ? source->height : source->width) / width;
	double down = (double)(is_sideways(source) ? source->width : source->height) / height;

	if (source->placement == PLACE_CENTRE)
		return 1;
	return source->placement == PLACE_FIT ? MIN(across, down) : MAX(across, down);
}

/* Twice the need keeps it sharp through the second scaling. */
double scale_to_decode(const struct source *source, int width, int height)
{
	return MIN(2 * scale_to_page(source, width, height), 1);
}

int scaled(int length, double scale)
{
	return CLAMP(length * scale + 0.5, 1, G_MAXINT);
}

/* Returns a new reference. */
GdkPixbuf *upright(GdkPixbuf *pixbuf, int orientation)
{
	g_autofree char *text = g_strdup_printf("%d", orientation);

	gdk_pixbuf_remove_option(pixbuf, "orientation");
	gdk_pixbuf_set_option(pixbuf, "orientation", text);
	return gdk_pixbuf_apply_embedded_orientation(pixbuf);
}

struct span span_from(struct span span, guint64 offset)
{
	span.at += MIN(offset, (size_t)(span.end - span.at));
	return span;
}

/* Reads a number, and moves on. */
guint32 take(struct span *span, int bytes)
{
	guint32 value = 0;

	for (int i = 0; i < bytes && span->at < span->end; i++)
		value |= (guint32)*span->at++ << 8 * (span->little_endian ? i : bytes - 1 - i);
	return value;
}

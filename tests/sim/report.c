// SPDX-License-Identifier: GPL-2.0
/* The model's text output: the bus trace and the status. */
#include "sim.h"

#define LONGEST_LINE	256
#define LONGEST_TEXT	(64 << 20)

static bool make_room(struct sim_text *text, size_t more)
{
	size_t size = text->size ? text->size : 4096;
	char *buf;

	if (text->len + more < text->size)
		return !text->overflowed;
	while (size <= text->len + more)
		size *= 2;
	buf = size <= LONGEST_TEXT && !text->overflowed ? sim_zalloc(size) : NULL;
	if (!buf) {
		text->overflowed = true;
		return false;
	}
	if (text->len)
		memcpy(buf, text->buf, text->len);
	sim_release(text->buf);
	text->buf = buf;
	text->size = size;
	return true;
}

/* Adds @len zeros for the caller to fill in, or returns NULL. */
u8 *sim_append(struct sim_text *text, size_t len)
{
	if (!make_room(text, len))
		return NULL;
	text->len += len;
	return memset(text->buf + text->len - len, 0, len);
}

void sim_vprint(struct sim_text *text, const char *fmt, va_list args)
{
	if (!make_room(text, LONGEST_LINE))
		return;
	vsnprintf(text->buf + text->len, LONGEST_LINE, fmt, args);
	text->len += strlen(text->buf + text->len);
}

void sim_print(struct sim_text *text, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	sim_vprint(text, fmt, args);
	va_end(args);
}

/* Ends the open line, and writes down the time that has passed since. */
void sim_trace_flush(struct sim *s)
{
	u64 us = sim_div(s->trace_idle, SIM_US);

	if (s->trace_open && s->read_count)
		sim_print(&s->trace, " %u", s->read_count);
	if (s->trace_open)
		sim_print(&s->trace, "\n");
	if (s->tracing && s->trace_wait)
		sim_print(&s->trace, "wait\n");
	if (s->tracing && us)
		sim_print(&s->trace, "delay %llu\n", us);
	s->trace_open = false;
	s->trace_wait = false;
	s->trace_idle -= us * SIM_US;
}

void sim_trace_pin(struct sim *s, const char *pin, bool level)
{
	sim_trace_flush(s);
	if (s->tracing)
		sim_print(&s->trace, "%s %d\n", pin, level);
}

void sim_trace_command(struct sim *s, u32 hz)
{
	if (hz > s->trace_hz)
		s->trace_hz = hz;
	s->trace_open = s->tracing;
	if (s->trace_open)
		sim_print(&s->trace, "cmd %02x", s->code);
}

void sim_trace_data(struct sim *s, u8 byte)
{
	static const char hex[] = "0123456789abcdef";
	struct sim_text *text = &s->trace;

	if (!s->trace_open || !make_room(text, 3))
		return;
	if (!s->count)
		text->buf[text->len++] = ' ';
	text->buf[text->len++] = hex[byte >> 4];
	text->buf[text->len++] = hex[byte & 15];
}

/* The first byte read shows that the open "cmd CC" line is a "read CC N" line. */
void sim_trace_read(struct sim *s)
{
	if (!s->trace_open || s->trace.overflowed || s->count || s->read_count > 1)
		return;
	s->trace.len -= strlen("cmd CC");
	sim_print(&s->trace, "read %02x", s->code);
}

static void print_inks(const struct sim *s, struct sim_text *out)
{
	sim_print(out, "inks");
	for (int ink = SIM_BLACK; ink < SIM_INKS; ink++) {
		if (sim_inks(s) & BIT(ink))
			sim_print(out, " %s", sim_ink_names[ink]);
	}
	sim_print(out, "\n");
}

void sim_report_trace(struct sim *s, struct sim_text *out)
{
	const struct sim_config *cfg = &s->cfg;

	sim_trace_flush(s);
	sim_print(out, "controller %s\nsize %d %d\nfirst-source %d\n",
		  sim_chip_names[cfg->chip], cfg->width, cfg->height, cfg->first_source);
	sim_print(out, "spi-hz %u\nplanes %s\nreset-registers %s\n",
		  s->trace_hz ? s->trace_hz : 4000000, sim_planes_names[cfg->planes],
		  cfg->reset_keeps ? "kept" : "cleared");
	print_inks(s, out);
	if (cfg->colour_bit)
		sim_print(out, "colour-bit %s\n", sim_colour_bit_names[cfg->colour_bit]);
	if (cfg->mirrored)
		sim_print(out, "mirrored yes\n");
	if (s->trace.overflowed)
		sim_print(out, "# too long: the end is missing\n");
	if (s->trace.len && make_room(out, s->trace.len)) {
		memcpy(out->buf + out->len, s->trace.buf, s->trace.len);
		out->len += s->trace.len;
	}
}

static const char *state_name(const struct sim *s)
{
	if (!s->powered)
		return "off";
	if (s->asleep)
		return "asleep";
	if (s->glass.running)
		return "refreshing";
	return s->in_reset || sim_busy_left(s) ? "busy" : "awake";
}

void sim_report_status(const struct sim *s, struct sim_text *out)
{
	static const char * const sources[] = { "none", "otp-full", "otp-partial", "otp-fast",
						"uploaded", "otp-grey" };
	const struct sim_stats *stats = &s->stats;

	sim_print(out, "state %s\nhigh-voltage %d\nviolations %u\n",
		  state_name(s), s->high_voltage, s->violations);
	sim_print(out, "full %u\npartial %u\nbytes %u\nresets %u\nsleep-mode %u\n",
		  stats->full, stats->partial, stats->bytes, stats->resets, stats->sleep_mode);
	sim_print(out, "waveform %s\nwaveform-us %u\nwaveform-temperature %d\nvcom %d\n",
		  sources[stats->source], stats->wave_us, stats->wave_temperature, stats->vcom);
	sim_print(out, "grey %d\nborder %s\ncharge %d\nimbalance %d\n", stats->grey,
		  sim_ink_names[sim_glass_ink(s, sim_pixels(s))], stats->charge, stats->imbalance);
	print_inks(s, out);
	sim_print(out, "width %d\nheight %d\nbottom-up %d\n", s->cfg.width, s->cfg.height,
		  s->cfg.bottom_up);
	sim_print(out, "ghosts %d\nramps %u\n", stats->ghosts, stats->ramps);
	sim_print(out, "time-us %llu\npicture-us %llu\n",
		  sim_div(s->now, SIM_US), sim_div(s->glass.end, SIM_US));
}

// SPDX-License-Identifier: GPL-2.0
/* What the families share: supply, reset, BUSY, time and the framing of commands. */
#include "sim.h"

/* The vendors say "never" and give no figure. */
#define HIGH_VOLTAGE_IDLE_LIMIT	(10000 * SIM_MS)
#define START_UP_TIME		(1 * SIM_MS)
#define SUPPLY_TO_RESET		(10 * SIM_MS)

void sim_rule(struct sim *s, const char *fmt, ...)
{
	va_list args;

	s->violations++;
	sim_print(&s->rules, "%llu ms: ", sim_div(s->now, SIM_MS));
	va_start(args, fmt);
	sim_vprint(&s->rules, fmt, args);
	va_end(args);
	sim_print(&s->rules, "\n");
}

u32 sim_random(struct sim *s)
{
	s->random = s->random * 1664525 + 1013904223;
	return s->random >> 16;
}

static size_t ram_size(const struct sim_chip *chip)
{
	return sim_pitch(chip) * chip->gates * (chip->code_bits ? 1 : 2);
}

static void scramble_ram(struct sim *s)
{
	u8 *end = s->ram + ram_size(s->chip);

	for (u8 *byte = s->ram; byte < end; byte++)
		*byte = sim_random(s);
}

static void clear_registers(struct sim *s)
{
	s->clock_on = false;
	s->high_voltage = false;
	s->chip->family->defaults(s);
}

/*
 * Takes new switches, unless memory is short. Another controller comes with new RAM,
 * and another size with new glass.
 */
bool sim_configure(struct sim *s, const struct sim_config *cfg)
{
	const struct sim_chip *chip = sim_chip(cfg->chip);
	bool resized = cfg->width != s->cfg.width || cfg->height != s->cfg.height;
	size_t count = cfg->width * cfg->height + 1;
	u8 *ram = chip != s->chip ? sim_zalloc(ram_size(chip)) : NULL;
	struct sim_cell *cells = resized ? sim_zalloc(count * (sizeof(*cells) + 1)) : NULL;

	if ((chip != s->chip && !ram) || (resized && !cells)) {
		sim_release(ram);
		sim_release(cells);
		return false;
	}
	if (ram || cells)
		sim_complete_refresh(s);
	s->cfg = *cfg;
	s->chip = chip;
	if (ram) {
		sim_release(s->ram);
		s->ram = ram;
		s->command = NULL;
		scramble_ram(s);
	}
	if (cells) {
		sim_release(s->glass.cells);
		s->glass.cells = cells;
		s->glass.row = (u8 *)(cells + count);
		sim_glass_init(s);
	}
	return true;
}

struct sim *sim_create(const struct sim_config *cfg)
{
	struct sim *s = sim_zalloc(sizeof(*s));

	if (!s)
		return NULL;
	s->random = cfg->seed;
	s->code = -1;
	s->powered = true;
	if (!sim_configure(s, cfg)) {
		sim_release(s);
		return NULL;
	}
	clear_registers(s);
	return s;
}

void sim_destroy(struct sim *s)
{
	if (!s)
		return;
	sim_release(s->ram);
	sim_release(s->glass.cells);
	sim_release(s->rules.buf);
	sim_release(s->trace.buf);
	sim_release(s);
}

u64 sim_free_at(const struct sim *s)
{
	return s->busy_until > s->now ? s->busy_until : s->now;
}

u64 sim_busy_left(const struct sim *s)
{
	return sim_free_at(s) - s->now;
}

void sim_busy_for(struct sim *s, u64 ns)
{
	s->busy_until = sim_free_at(s) + ns;
}

bool sim_busy_pin(const struct sim *s)
{
	const struct sim_family *family = s->chip->family;
	bool busy = s->in_reset || sim_busy_left(s) || (s->asleep && family->busy_asleep);

	return s->powered && busy == family->busy_level;
}

static void apply_habit(struct sim *s)
{
	const struct sim_habit *habit = &s->habit;

	for (int y = habit->area.top; y < habit->area.bottom; y++) {
		u8 *old = sim_ram(s, SIM_OLD, y), *new = sim_ram(s, SIM_NEW, y);

		for (int x = habit->area.left / 8; x < habit->area.right / 8; x++) {
			u8 was = old[x];

			old[x] = new[x];
			if (habit->planes == SIM_PLANES_SWAP)
				new[x] = was;
		}
	}
}

/* Lets a running waveform play to its end, whatever the time. */
void sim_complete_refresh(struct sim *s)
{
	if (!s->glass.running)
		return;
	sim_glass_stop(s, s->glass.end);
	if (s->habit.planes != SIM_PLANES_NONE)
		apply_habit(s);
}

/* Says what becomes of all of both planes at the end of the refresh that is starting. */
void sim_set_habit(struct sim *s, enum sim_planes planes)
{
	s->habit = (struct sim_habit) { planes, { 0, 0, s->chip->sources, s->chip->gates } };
}

static void pass_time(struct sim *s, u64 ns)
{
	s->now += ns;
	if (s->now >= s->glass.end)
		sim_complete_refresh(s);
}

void sim_idle(struct sim *s, u64 ns)
{
	u64 left = sim_busy_left(s);
	u64 since = s->busy_until > s->last_event ? s->busy_until : s->last_event;
	u64 limit = since + HIGH_VOLTAGE_IDLE_LIMIT;
	bool was_within = s->now <= limit;

	s->trace_idle += ns;
	if (left && ns >= left) {
		s->trace_wait = true;
		s->trace_idle = ns - left;
	}
	pass_time(s, ns);
	if (s->high_voltage && was_within && s->now > limit)
		sim_rule(s, "high voltage left on for 10 s");
}

static void end_command(struct sim *s)
{
	const struct sim_command *c = s->command;

	if (c && (s->count < c->least || (c->most != SIM_ANY && s->count > c->most)))
		sim_rule(s, "wrong parameter count: command %02x with %u bytes", s->code, s->count);
	s->command = NULL;
	s->code = -1;
}

static void interrupt(struct sim *s, const char *by)
{
	end_command(s);
	if (s->glass.running) {
		sim_rule(s, "%s during a refresh", by);
		sim_glass_stop(s, s->now);
	}
	s->busy_until = s->now;
}

void sim_power(struct sim *s, bool on)
{
	sim_trace_pin(s, "pwr", on);
	if (on == s->powered)
		return;

	interrupt(s, "supply cut");
	s->powered = on;
	s->asleep = false;
	clear_registers(s);
	scramble_ram(s);
	if (on)
		sim_busy_for(s, START_UP_TIME);
}

/*
 * Where reset also switches the supply, a long pulse is a power cycle. The
 * datasheets then want a wait, and a reset after it.
 */
static void end_reset_pulse(struct sim *s)
{
	if (!s->cfg.reset_cuts_ms || s->now - s->reset_edge <= s->cfg.reset_cuts_ms * SIM_MS)
		return;
	clear_registers(s);
	scramble_ram(s);
	s->needs_reset = true;
}

void sim_reset_pin(struct sim *s, bool level)
{
	bool released = s->in_reset && level;

	sim_trace_pin(s, "rst", level);
	s->in_reset = !level;
	if (!s->powered)
		return;

	if (!level) {
		interrupt(s, "reset");
		if (s->now - s->reset_edge >= SUPPLY_TO_RESET)
			s->needs_reset = false;
		if (s->asleep || !s->cfg.reset_keeps)
			clear_registers(s);
	} else if (released) {
		s->stats.resets++;
		end_reset_pulse(s);
		/* Waveshare's drivers talk at once to a chip that was awake. */
		if (s->asleep)
			sim_busy_for(s, START_UP_TIME);
		else
			s->trace_wait = true;
		s->asleep = false;
	}
	s->reset_edge = s->now;
}

void sim_sleep(struct sim *s, bool keep_ram)
{
	if (s->high_voltage)
		sim_rule(s, "high voltage left on at deep sleep");
	s->high_voltage = false;
	s->asleep = true;
	s->stats.sleep_mode = keep_ram ? 1 : 2;
	if (!keep_ram)
		scramble_ram(s);
}

static const struct sim_command *find_command(const struct sim *s, u8 code)
{
	const struct sim_family *family = s->chip->family;

	for (int i = 0; i < family->num_commands; i++) {
		const struct sim_command *c = &family->commands[i];

		if (c->code == code && sim_is(s, c->chips))
			return c;
	}
	return NULL;
}

static void begin_command(struct sim *s, u8 code)
{
	const struct sim_command *c = find_command(s, code);

	s->code = code;
	s->count = 0;
	s->read_count = 0;
	s->too_fast = false;

	if (!s->powered) {
		sim_rule(s, "command %02x without a supply", code);
	} else if (s->in_reset) {
		sim_rule(s, "command %02x during reset", code);
	} else if (s->needs_reset) {
		sim_rule(s, "command %02x with no reset since the supply returned", code);
	} else if (s->asleep) {
		sim_rule(s, "command %02x while asleep", code);
	} else if (!c) {
		sim_rule(s, "unknown command %02x", code);
	} else if (c->flags & SIM_PROGRAMS) {
		sim_rule(s, "OTP programming command %02x", code);
	} else {
		if (sim_busy_left(s) && !(c->flags & SIM_EVEN_BUSY))
			sim_rule(s, "command %02x while BUSY", code);
		s->command = c;
		s->chip->family->command(s);
	}
}

static void clock_byte(struct sim *s, u32 hz)
{
	pass_time(s, sim_div(8000 * SIM_MS, hz));
	s->last_event = s->now;
	s->stats.bytes++;
}

static void check_clock(struct sim *s, u32 hz, u32 limit)
{
	if (hz <= limit || s->too_fast)
		return;
	s->too_fast = true;
	sim_rule(s, "clock over the limit: %u Hz, at most %u", hz, limit);
}

void sim_write(struct sim *s, bool data, u8 byte, u32 hz)
{
	clock_byte(s, hz);
	if (!data) {
		end_command(s);
		sim_trace_flush(s);
		begin_command(s, byte);
		sim_trace_command(s, hz);
	} else if (s->code < 0) {
		sim_rule(s, "data without a command");
	} else {
		sim_trace_data(s, byte);
		if (s->command && !s->asleep)
			s->chip->family->data(s, byte);
		s->count++;
	}
	check_clock(s, hz, s->chip->family->write_hz);
}

/* Returns the byte, or -1 if the chip leaves the line floating. */
int sim_read(struct sim *s, u32 hz)
{
	int byte = -1;

	clock_byte(s, hz);
	check_clock(s, hz, s->chip->family->read_hz);
	if (s->command && (s->command->flags & SIM_READS))
		byte = s->chip->family->read(s);
	else if (s->command && !s->read_count)
		sim_rule(s, "read after command %02x, which returns nothing", s->code);
	s->read_count++;
	sim_trace_read(s);
	return byte;
}

/* The host is done with the panel. */
void sim_finish(struct sim *s)
{
	sim_idle(s, sim_busy_left(s));
	sim_trace_flush(s);
	end_command(s);
	if (s->high_voltage)
		sim_rule(s, "high voltage left on at the end");
}

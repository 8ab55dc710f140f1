// SPDX-License-Identifier: GPL-2.0
/*
 * The ink. Each pixel moves between white and black in proportion to volts
 * times time, and stops at either end. No waveform is recognised: a picture
 * appears because the pulses put it there.
 *
 * Part of the pigment lags: a push takes it a share of the way that it has left. So
 * late pulses count for more than early ones, and a long push ends darker than one
 * that is just enough. That is too fine to tell black from white, but it orders greys.
 */
#include "sim.h"

#define SWING		SIM_SWING
/* Shades that are closer than this look the same. */
#define LEAST_STEP	(SWING / 500)

/* Measured refreshes take about this much longer than their frames add up to. */
#define LEAD_IN		(10 * SIM_MS)

static int limit(int value, int low, int high)
{
	return value < low ? low : value > high ? high : value;
}

/* More than a tenth of the way from either end. */
static bool stranded(int position)
{
	return abs(position - SWING / 2) < SWING * 4 / 10;
}

static bool cell_grey(const struct sim_cell *cell)
{
	return !cell->ink && stranded(cell->position);
}

static bool cell_black(const struct sim_cell *cell)
{
	if (cell->ink)
		return cell->ink != SIM_LIGHT_GREY && cell->ink != SIM_YELLOW;
	return cell->position > SWING / 2;
}

void sim_glass_init(struct sim *s)
{
	for (int i = 0; i <= sim_pixels(s); i++)
		s->glass.cells[i].position = sim_random(s) & 0x100 ? SWING : 0;
	s->stats.grey = 0;
	s->stats.ghosts = 0;
	s->stats.charge = 0;
}

void sim_glass_discharge(struct sim *s)
{
	for (int i = 0; i <= sim_pixels(s); i++)
		s->glass.cells[i].charge = 0;
	s->stats.charge = 0;
}

static void mirror_rows(struct sim *s)
{
	for (int y = 0; y < s->cfg.height; y++) {
		u8 *left = s->glass.row + y * s->cfg.width, *right = left + s->cfg.width - 1;

		for (; left < right; left++, right--) {
			u8 was = *left;

			*left = *right;
			*right = was;
		}
	}
}

/* Plays the waveform, once the chip is free, on the rows chosen in glass.row. */
void sim_glass_start(struct sim *s, enum sim_source source)
{
	struct sim_glass *glass = &s->glass;
	u64 length = LEAD_IN;
	bool driven = false;

	for (int frame = 0; frame < glass->wave.frames; frame++) {
		length += glass->wave.frame_us[frame] * SIM_US;
		for (int row = 0; row < SIM_ROWS; row++)
			driven |= glass->wave.decivolts[row][frame] != 0;
	}
	if (!driven)
		sim_rule(s, "refresh without a waveform");
	if (glass->wave.frames == SIM_MAX_FRAMES)
		sim_rule(s, "waveform of %d frames or more", SIM_MAX_FRAMES);

	if (s->cfg.mirrored)
		mirror_rows(s);
	glass->running = true;
	glass->start = sim_free_at(s) + LEAD_IN;
	sim_busy_for(s, length);
	glass->end = s->busy_until;
	s->stats.source = source;
	s->stats.wave_us = sim_div(length, SIM_US);
}

/* Any run of pulses amounts to one shift between two stops. */
struct travel {
	int shift, low, high;
	/* Where the lagging pigment ends, from half way. */
	int lag;
	s32 charge;
	bool to_white, to_black;
	/* The grey or colour that it ends as. */
	u8 ink;
};

/* A maker's own waveform suits its glass, however slow the ink. */
static int ink_ms(const struct sim *s)
{
	if (s->glass.wave.from_host)
		return s->cfg.ink_ms;
	return s->glass.wave.faint ? 40 * SIM_QUICK_INK_MS : SIM_QUICK_INK_MS;
}

static int lag_after(int lag, int step)
{
	return lag + ((step > 0 ? SWING : 0) - lag) * limit(abs(step), 0, SWING) / SWING;
}

static struct travel travel_of(const struct sim *s, int row, u64 when)
{
	const struct sim_wave *wave = &s->glass.wave;
	struct travel t = { .high = SWING, .lag = SWING / 2 };
	int sluggishness = sim_sluggishness(s->cfg.temperature);
	u64 time = s->glass.start;

	for (int frame = 0; frame < wave->frames && time < when; frame++) {
		int push = wave->decivolts[row][frame] * (int)wave->frame_us[frame] / 1000;
		int step = push * 100 / sluggishness * SIM_QUICK_INK_MS / ink_ms(s);

		t.shift += step;
		t.low = limit(t.low + step, 0, SWING);
		t.high = limit(t.high + step, 0, SWING);
		t.lag = lag_after(t.lag, step);
		t.charge += wave->from_host ? push : 0;
		t.to_white |= push < 0;
		t.to_black |= push > 0;
		time += wave->frame_us[frame] * SIM_US;
	}
	return t;
}

/* How dark a row looks, if it does not matter where it began. */
static int shade(const struct travel *t)
{
	return ((t->low + t->high) / 2 + t->lag) / 2;
}

static bool same_shade(const struct travel *a, const struct travel *b)
{
	return abs(shade(a) - shade(b)) < LEAST_STEP;
}

/*
 * Greys are judged by order. There are some if every row forgets where it began, the
 * lightest is solid white, the darkest is solid black, and another stops on the way.
 */
static bool name_greys(struct travel *travel)
{
	struct travel *by_shade[SIM_ROWS], *white, *light, *dark, *black;

	for (int row = 0; row < SIM_ROWS; row++) {
		int at = row;

		if (travel[row].high - travel[row].low > SWING / 10)
			return false;
		for (; at && shade(by_shade[at - 1]) > shade(&travel[row]); at--)
			by_shade[at] = by_shade[at - 1];
		by_shade[at] = &travel[row];
	}
	white = by_shade[0];
	light = by_shade[1];
	dark = by_shade[2];
	black = by_shade[3];
	if (white->high > SWING / 10 || black->low < SWING * 9 / 10 ||
	    !(stranded(light->high) || stranded(dark->low)))
		return false;

	light->ink = SIM_LIGHT_GREY;
	dark->ink = SIM_DARK_GREY;
	if (same_shade(light, dark)) {
		light->ink = shade(light) > SWING / 2 ? SIM_DARK_GREY : SIM_LIGHT_GREY;
		dark->ink = light->ink;
	}
	if (same_shade(light, white))
		light->ink = SIM_NO_INK;
	if (same_shade(dark, black))
		dark->ink = SIM_NO_INK;
	return true;
}

/* A colour waveform that is too weak or is cut short leaves mud, as does a code with no ink. */
static void take_ink(struct travel *t, enum sim_ink ink)
{
	t->to_white = true;
	t->to_black = true;
	t->ink = ink > SIM_WHITE ? ink : SIM_NO_INK;
	t->low = SWING / 2;
	if (ink == SIM_BLACK || ink == SIM_WHITE)
		t->low = ink == SIM_BLACK ? SWING : 0;
	t->high = t->low;
}

static void plan_travel(struct sim *s, struct travel *travel, u64 when)
{
	struct sim_glass *glass = &s->glass;
	bool whole = when >= glass->end, coloured = false;

	for (int row = 0; row < SIM_ROWS; row++)
		travel[row] = travel_of(s, row, when);
	if (when <= glass->start)
		return;

	for (int code = 0; code < SIM_CODES; code++) {
		enum sim_ink ink = glass->wave.ink[code];

		coloured |= ink != SIM_NO_INK;
		if (ink || (coloured && s->chip->code_bits))
			take_ink(&travel[code], whole && !glass->wave.faint ? ink : SIM_NO_INK);
	}
	if (whole && !coloured && !sim_third_ink(s))
		glass->has_shown_greys |= name_greys(travel);
}

/* Returns how many more of the cells are stranded than before. */
static int move_cells(struct sim_glass *glass, int first, int end, const struct travel *travel,
		      bool flashes)
{
	struct sim_cell *cells = glass->cells;
	const u8 *rows = glass->row;
	u32 driven = 0;
	int grey = 0;

	for (int code = 0; code < SIM_CODES; code++)
		driven |= travel[code].to_white || travel[code].to_black ? BIT(code) : 0;

	for (int i = first; i < end; i++) {
		const struct travel *t;
		struct sim_cell was, now;

		if (!(driven & BIT(rows[i]))) {
			if (flashes && rows[i] != SIM_UNDRIVEN)
				cells[i].changes = 0;
			continue;
		}
		t = &travel[rows[i]];
		was = cells[i];
		now.charge = was.charge + t->charge;
		now.position = limit(was.position + t->shift, t->low, t->high);
		now.ink = t->ink;
		now.changes = flashes ? 0 : was.changes;
		if (!flashes && cell_black(&was) != cell_black(&now) && now.changes < 0xff)
			now.changes++;
		grey += cell_grey(&now) - cell_grey(&was);
		cells[i] = now;
	}
	return grey;
}

static int largest_charge(const struct sim_cell *cells, int count)
{
	int largest = 0;

	for (int i = 0; i < count; i++) {
		if (abs(cells[i].charge) > largest)
			largest = abs(cells[i].charge);
	}
	return largest;
}

/* Moves the ink as far as the waveform has taken it by @when. */
void sim_glass_stop(struct sim *s, u64 when)
{
	struct travel travel[SIM_CODES] = {};
	struct sim_glass *glass = &s->glass;
	int pixels = sim_pixels(s);
	bool flashes = false;

	plan_travel(s, travel, when);
	for (int row = 0; row < SIM_ROWS; row++)
		flashes |= travel[row].to_white && travel[row].to_black;
	for (int row = 0; flashes && row < SIM_ROWS; row++) {
		if (abs(travel[row].charge) > s->stats.imbalance)
			s->stats.imbalance = abs(travel[row].charge);
	}

	s->stats.grey += move_cells(glass, 0, pixels, travel, flashes);
	move_cells(glass, pixels, pixels + 1, travel, flashes);
	if (glass->wave.from_host)
		s->stats.charge = largest_charge(glass->cells, pixels);
	s->stats.ghosts = 0;
	for (int i = 0; s->cfg.ghosts_after && i < pixels; i++)
		s->stats.ghosts += glass->cells[i].changes >= s->cfg.ghosts_after;

	if (flashes)
		s->stats.full++;
	else
		s->stats.partial++;
	glass->running = false;
}

/* Whether it is on the dark side. */
bool sim_glass_black(const struct sim *s, int cell)
{
	return cell_black(&s->glass.cells[cell]);
}

/* Whether it is stranded between the ends, and not as a grey or colour of its waveform's. */
bool sim_glass_grey(const struct sim *s, int cell)
{
	return cell_grey(&s->glass.cells[cell]);
}

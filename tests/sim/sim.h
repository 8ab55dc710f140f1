/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model of an SPI e-paper panel: bytes, pin levels and time go in; BUSY, the
 * glass, broken rules and a bus trace come out.
 *
 * It is written from the datasheets and shares nothing with the driver. Change
 * it only on the word of a datasheet or of a driver that works on real glass.
 */
#ifndef SIM_H
#define SIM_H

#include "port.h"

#define SIM_US			1000ULL
#define SIM_MS			1000000ULL
#define SIM_MAX_FRAMES		8192
#define SIM_MAX_PARAMS		256
#define SIM_NO_SENSOR		1000
/* The quickest ink: the SSD1675A vendor's full waveform ends in 155 ms at 15 V. */
#define SIM_QUICK_INK_MS	150

/* The drive of a maker's waveform, in 0.1 V. */
#define SIM_FULL_DRIVE		150
/* From white to black: the quickest ink's 0.1 V ms. */
#define SIM_SWING		(SIM_FULL_DRIVE * SIM_QUICK_INK_MS)

/* Two planes pick one of four waveforms for a pixel: 2 * old + new, 1 = white. */
#define SIM_ROWS		4
/* Packed colour picks one of up to sixteen. */
#define SIM_CODES		16
#define SIM_UNDRIVEN		SIM_CODES

enum sim_chip_id {
	SIM_SSD1675A, SIM_SSD1675B, SIM_SSD1619A, SIM_SSD1680, SIM_SSD1681, SIM_SSD1683,
	SIM_JD79656, SIM_SSD1677, SIM_UC8176, SIM_UC8179,
	SIM_UC8159, SIM_AC073TC1A, SIM_E673, SIM_JD79661,
};

/* The numbers in inks.pgm are these, less one. */
enum sim_ink {
	SIM_NO_INK, SIM_BLACK, SIM_DARK_GREY, SIM_LIGHT_GREY, SIM_WHITE,
	SIM_YELLOW, SIM_RED, SIM_BLUE, SIM_GREEN, SIM_ORANGE, SIM_INKS
};

#define SIM_MONO		(BIT(SIM_BLACK) | BIT(SIM_WHITE))
#define SIM_GREYS		(BIT(SIM_DARK_GREY) | BIT(SIM_LIGHT_GREY))

enum sim_planes { SIM_PLANES_NONE, SIM_PLANES_COPY, SIM_PLANES_SWAP };

/* What the maker stored; each level includes the ones before it. */
enum sim_otp { SIM_OTP_BLANK, SIM_OTP_FULL, SIM_OTP_PARTIAL, SIM_OTP_FAST, SIM_OTP_GREY };

enum sim_source {
	SIM_WAVE_NONE, SIM_WAVE_FULL, SIM_WAVE_PARTIAL, SIM_WAVE_FAST, SIM_WAVE_HOST, SIM_WAVE_GREY
};

enum sim_miss { SIM_MISS_NOTHING, SIM_MISS_FULL, SIM_MISS_FAINT };
enum sim_colour_bit { SIM_COLOUR_SHEET, SIM_COLOUR_PRESET, SIM_COLOUR_INVERTED };
enum sim_gates { SIM_GATES_ANY, SIM_GATES_PLAIN, SIM_GATES_INTERLACED };

/* The switches and the surroundings; config.c has their names and meanings. */
struct sim_config {
	int chip;
	int width, height;
	int inks;		/* a bit for each enum sim_ink */
	int first_source;
	int planes;
	int reset_keeps;
	int sleep_loses_ram;
	int otp, otp_weak, otp_miss, full_ms;
	int colour_bit;
	int failed_load_clears;
	int old_plane_red;
	int reset_cuts_ms;
	int flags_drop, sensor_ms;
	int mirrored, gates, bottom_up;
	int ink_ms, ghosts_after;
	int literal_sheet;
	int read_dummy;
	int temperature, external_temperature;
	int supply_mv;
	int weak_booster;
	int seed;
};

struct sim_text {
	char *buf;
	size_t len, size;
	bool overflowed;
};

/* A waveform, unrolled into frames. Positive volts drive the ink to black. */
struct sim_wave {
	int frames;
	bool from_host, faint;
	/* Some phase has the third, weak level, by which colour is drawn up. */
	bool weak_level;
	/* Coloured pigment is not modelled: a row that has an ink here ends as that ink. */
	u8 ink[SIM_CODES];
	u32 frame_us[SIM_MAX_FRAMES];
	s16 decivolts[SIM_ROWS][SIM_MAX_FRAMES];
};

struct sim_cell {
	/* Net drive from all uploaded waveforms so far, in 0.1 V ms. */
	s32 charge;
	/* From 0 for white to SIM_SWING for black. */
	s16 position;
	/* Changes of colour since the last full refresh. */
	u8 changes;
	/* The grey or colour that the last waveform to drive it gave it, if any. */
	u8 ink;
};

struct sim_glass {
	/* One a pixel, row by row, and then one for the border. */
	struct sim_cell *cells;
	u8 *row;
	struct sim_wave wave;
	bool running, has_shown_greys;
	u64 start, end;
};

struct sim_stats {
	u32 full, partial, bytes, resets, ramps, sleep_mode;
	/* Of the last refresh. */
	enum sim_source source;
	u32 wave_us;
	int vcom, wave_temperature;
	/* The largest net drive that an uploaded full waveform gave any pixel. */
	s32 imbalance;
	/* Of the glass now: the pixels left stranded or with a ghost, and the largest charge. */
	s32 grey, ghosts, charge;
};

/* Of RAM, in pixels. The right and bottom edges are outside. */
struct sim_area {
	int left, top, right, bottom;
};

struct sim_habit {
	enum sim_planes planes;
	struct sim_area area;
};

struct sim {
	struct sim_config cfg;
	const struct sim_chip *chip;

	u64 now, busy_until, last_event, reset_edge;
	bool powered, in_reset, needs_reset, asleep, clock_on, high_voltage;

	/* The command in progress, and every command's parameters as last written. */
	const struct sim_command *command;
	int code;
	u32 count, read_count;
	bool too_fast;
	u8 reg[256][SIM_MAX_PARAMS];
	u16 length[256];

	u8 *ram;
	int x, y;
	/* UC: what the plane that is being written covers. */
	struct sim_area filling;
	/* The waveform in the LUT register, and the one that the host last asked for. */
	enum sim_source loaded, sought;
	int loaded_temperature;
	struct sim_habit habit;
	bool windowed, sensing, refreshed;
	u8 status;

	struct sim_glass glass;
	struct sim_stats stats;
	u32 random;

	u32 violations;
	struct sim_text rules, trace;
	u32 trace_hz;
	u64 trace_idle;
	bool tracing, trace_wait, trace_open;
};

enum { SIM_OLD, SIM_NEW };

#define SIM_ANY		0xffff
#define SIM_PROGRAMS	BIT(0)
#define SIM_READS	BIT(1)
#define SIM_EVEN_BUSY	BIT(2)

struct sim_command {
	u8 code;
	u16 least, most;	/* parameter bytes */
	u16 chips;		/* a bit for each enum sim_chip_id */
	u8 flags;
};

struct sim_family {
	const struct sim_command *commands;
	int num_commands;
	bool busy_level, busy_asleep;
	u32 write_hz, read_hz;
	void (*defaults)(struct sim *s);
	void (*command)(struct sim *s);
	void (*data)(struct sim *s, u8 byte);
	u8 (*read)(struct sim *s);
};

struct sim_chip {
	const struct sim_family *family;
	int sources, gates;
	int lut_groups;
	/* Milliseconds at room temperature. @again_ms: turning on what is already on. */
	int on_ms, again_ms, off_ms, full_ms, fast_ms, partial_ms;
	/* A full refresh of colour glass. */
	int colour_ms;
	/* Chips with a code for each pixel: its bits, and the ink of each code. */
	int code_bits;
	u8 ink[SIM_CODES];
};

extern const struct sim_family sim_ssd, sim_jd, sim_uc;
extern const char * const sim_chip_names[], * const sim_planes_names[];
extern const char * const sim_colour_bit_names[];

/* config.c. The functions that return a string return NULL or what is wrong. */
void sim_config_init(struct sim_config *cfg);
const char *sim_config_set(struct sim_config *cfg, const char *key, const char *value);
const char *sim_config_check(const struct sim_config *cfg);
const struct sim_chip *sim_chip(int id);

/* core.c: the panel's pins. */
struct sim *sim_create(const struct sim_config *cfg);
bool sim_configure(struct sim *s, const struct sim_config *cfg);
void sim_destroy(struct sim *s);
void sim_idle(struct sim *s, u64 ns);
void sim_power(struct sim *s, bool on);
void sim_reset_pin(struct sim *s, bool level);
void sim_write(struct sim *s, bool data, u8 byte, u32 hz);
int sim_read(struct sim *s, u32 hz);
bool sim_busy_pin(const struct sim *s);
u64 sim_busy_left(const struct sim *s);
void sim_finish(struct sim *s);

/* core.c: for the families. */
__printf(2, 3) void sim_rule(struct sim *s, const char *fmt, ...);
void sim_busy_for(struct sim *s, u64 ns);
u64 sim_free_at(const struct sim *s);
void sim_sleep(struct sim *s, bool keep_ram);
void sim_complete_refresh(struct sim *s);
void sim_set_habit(struct sim *s, enum sim_planes planes);
u32 sim_random(struct sim *s);

static inline bool sim_is(const struct sim *s, unsigned int chips)
{
	return chips & BIT(s->cfg.chip);
}

static inline int sim_pitch(const struct sim_chip *chip)
{
	return chip->sources / 8 * (chip->code_bits ? chip->code_bits : 1);
}

/* A line of RAM. Packed colour has one plane, the first. */
static inline u8 *sim_ram(const struct sim *s, int plane, int y)
{
	return s->ram + (plane * s->chip->gates + y) * sim_pitch(s->chip);
}

static inline bool sim_bit(const u8 *line, unsigned int x)
{
	return line[x / 8] & (0x80 >> x % 8);
}

static inline int sim_pixels(const struct sim *s)
{
	return s->cfg.width * s->cfg.height;
}

/* wave.c */
int sim_sluggishness(int celsius);
void sim_wave_begin(struct sim *s, bool from_host);
void sim_wave_add(struct sim *s, int frames, u32 frame_us, const s16 decivolts[SIM_ROWS]);
void sim_wave_factory(struct sim *s, enum sim_source source, int temperature);
void sim_wave_colour(struct sim *s, enum sim_source source, int temperature);
void sim_wave_take_colour(struct sim *s);
int sim_paired_level(const u8 *group, int groups, int frame);

/* glass.c */
void sim_glass_init(struct sim *s);
void sim_glass_start(struct sim *s, enum sim_source source);
void sim_glass_stop(struct sim *s, u64 when);
void sim_glass_discharge(struct sim *s);
bool sim_glass_black(const struct sim *s, int cell);
bool sim_glass_grey(const struct sim *s, int cell);

/* inks.c */
extern const char * const sim_ink_names[];
const char *sim_inks_parse(const char *names, int *inks);
int sim_inks(const struct sim *s);
enum sim_ink sim_third_ink(const struct sim *s);
enum sim_ink sim_glass_ink(const struct sim *s, int cell);
void sim_report_pbm(const struct sim *s, struct sim_text *out);
void sim_report_inks(const struct sim *s, struct sim_text *out);

/* report.c */
u8 *sim_append(struct sim_text *text, size_t len);
__printf(2, 3) void sim_print(struct sim_text *text, const char *fmt, ...);
__printf(2, 0) void sim_vprint(struct sim_text *text, const char *fmt, va_list args);
void sim_trace_pin(struct sim *s, const char *pin, bool level);
void sim_trace_command(struct sim *s, u32 hz);
void sim_trace_data(struct sim *s, u8 byte);
void sim_trace_read(struct sim *s);
void sim_trace_flush(struct sim *s);
void sim_report_trace(struct sim *s, struct sim_text *out);
void sim_report_status(const struct sim *s, struct sim_text *out);

#endif

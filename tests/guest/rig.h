/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One panel from both sides: the driver's files and devices, and the simulator's.
 * Which panel is given by $SLOT. A helper that cannot do its job ends the test.
 */
#ifndef RIG_H
#define RIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RIG_SIDE	800
#define RIG_PIXELS	(RIG_SIDE * 480)

#define NO_FAULTS	"busy-fault=0 late-ms=0 lose-irq=0 supply-cut=0 fail-transfer=0 " \
			"fail-all=0 switch-fails=0"
/* What the chip sees when the transfer with a command's parameters is lost. */
#define CUT_SHORT	"wrong parameter count: command .. with 0 bytes"

/* Older libdrm lacks it. */
#define FORMAT_R1	fourcc_code('R', '1', ' ', ' ')

/* Greys as a client sees them, row by row at the rig's width. */
struct picture {
	uint8_t grey[RIG_PIXELS];
};

/* The inks' nominal colours. */
enum {
	INK_BLACK = 0x000000, INK_DARK_GREY = 0x555555, INK_LIGHT_GREY = 0xaaaaaa,
	INK_WHITE = 0xffffff, INK_YELLOW = 0xffff00, INK_RED = 0xff0000, INK_BLUE = 0x0000ff,
	INK_GREEN = 0x00ff00, INK_ORANGE = 0xff8000,
};

/* The same in colour: XRGB8888, as the fbdev takes it. */
struct painting {
	uint32_t rgb[RIG_PIXELS];
};

struct rig {
	char slot[8], device[8];
	int width, height, rotation;
	bool bottom_up;
	long violations, resets;
};

extern struct rig rig;

/* rig.c. The functions that write return 0 or an errno. */
void rig_open(void);
bool rig_close(void);
void rig_locate(void);
int rig_bind(bool bound);
int rig_suspend(const char *seconds);
int write_file(const char *path, const char *text);
const char *read_file(const char *path);
const char *device_path(const char *pattern);
int control_set(const char *name, const char *text);
const char *control(const char *name);
long counter(const char *name);
int sync_glass(void);
void sim_set(const char *settings);
const char *sim_text(const char *key);
long sim_number(const char *key);
bool sim_is(const char *key, const char *value);
char *sim_trace(void);
bool forgive(const char *allowed);
long new_violations(void);
bool is_jd(void);
bool is_ssd(void);
bool becomes(const char *(*get)(const char *), const char *name, const char *value);
bool reaches(long (*get)(const char *), const char *name, long least);
bool goes_idle(void);
int log_lines(const char *text);

/* picture.c */
void picture_fill(struct picture *picture, int x, int y, int width, int height, uint8_t grey);
void picture_flip(struct picture *picture, int x, int y, int width, int height);
void picture_noise(struct picture *picture, unsigned int seed);
void picture_grey_noise(struct picture *picture, unsigned int seed);
void glass_read(struct picture *picture);
int glass_differences(const struct picture *picture);
int glass_white_permille(void);
void painting_fill(struct painting *painting, int x, int y, int width, int height, uint32_t rgb);
void painting_noise(struct painting *painting, unsigned int seed);
void fb_paint(const struct painting *painting);
void glass_read_inks(struct painting *painting);
int glass_ink_differences(const struct painting *painting);
int glass_count(uint32_t rgb);

/* crowd.c. A step gets a random number. */
void crowd_start(void (*step)(unsigned int n));
void crowd_stop(void);
void scribble_on_the_fbdev(unsigned int n);
void flip_pages(unsigned int n);
void change_controls(unsigned int n);
void flood_the_console(unsigned int n);
void run_the_selftest(unsigned int n);

/* client.c */
struct buffer {
	uint32_t format, width, height, pitch, offset;
	/* Where the picture starts, and how far the plane juts out on each side, in pixels. */
	int x, y, overhang;
	uint32_t id;
	uint8_t *map;
};

struct drm_mode_rect;
struct _drmModeConnector;

extern int drm_fd;

void drm_open(void);
void drm_close(void);
const struct _drmModeConnector *drm_connector(void);
void buffer_create(struct buffer *buffer);
void buffer_draw(struct buffer *buffer, const struct picture *picture);
int drm_commit(const struct buffer *buffer, const struct drm_mode_rect *damage, uint32_t flags);
int drm_set_active(bool active);
int drm_show(const struct picture *picture);
int fb_open(void);
void fb_pixels(const struct picture *picture, uint32_t *pixels);
void fb_write(const struct picture *picture);
uint32_t *fb_map(int fd);

#endif

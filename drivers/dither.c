// SPDX-License-Identifier: GPL-2.0
/*
 * From the grey copy to a frame.
 *
 * Kernel code has no vector unit, so eight greys share a u64, a byte each. A
 * comparison of such "lanes" leaves its answers in the top bit of each byte.
 */
#include <linux/string.h>

#include <asm/byteorder.h>

#include "canvas.h"

#define LANES(byte)	(0x0101010101010101ULL * (byte))
#define TOPS		LANES(0x80)
#define RESTS		LANES(0x7f)

/* The least step between flat colours that counts as ink on paper, in sRGB. */
#define INK_STEP	40

static inline u64 lanes_at(const u8 *grey)
{
	__le64 raw;

	memcpy(&raw, grey, sizeof(raw));
	return le64_to_cpu(raw);
}

static inline u64 nonzero(u64 a)
{
	return ((a & RESTS) + RESTS) | a;
}

static inline u64 not_below(u64 a, u64 b)
{
	return (a & ~b) | (~(a ^ b) & ((a | TOPS) - (b & RESTS)));
}

/* Gathers the eight answers into a byte of a frame. */
static inline u8 pack(u64 answers)
{
	return (answers >> 7 & LANES(1)) * 0x8040201008040201ULL >> 56;
}

/*
 * Which of eight pixels have pure black (low byte) and pure white (third byte)
 * within two columns.
 */
static inline u32 pure_beside(const u8 *grey)
{
	u64 left = lanes_at(grey - 2), right = lanes_at(grey + 2);
	u32 pure = (pack(~nonzero(left)) | pack(~nonzero(~left)) << 16) << 4 |
		   (pack(~nonzero(right)) | pack(~nonzero(~right)) << 16);

	return pure | pure >> 1 | pure >> 2 | pure >> 3 | pure >> 4;
}

struct neighbours {
	u64 darker, lighter, similar;
};

static inline void compare(struct neighbours *found, u64 here, u64 there)
{
	u64 difference = (here >> 1 | TOPS) - (there >> 1 & RESTS), rest = difference & RESTS;
	u64 darker = difference & (rest + LANES(0x80 - INK_STEP / 2));
	u64 lighter = ~(difference | (rest + LANES(INK_STEP / 2 - 1)));

	found->darker |= darker;
	found->lighter |= lighter;
	found->similar |= nonzero(here ^ there) & ~(darker | lighter);
}

/*
 * Overrules the noise where it would shred text. Two things are common in
 * drawings and rare in photographs:
 *
 * - Flat ink. Each of a pixel's four neighbours is exactly its colour or far
 *   from it. On the light side of such an edge it is white, on the dark black.
 * - Pure paper. Within two pixels of pure black, all that is light is white,
 *   and the other way round. This keeps anti-aliased and thick strokes solid.
 */
static inline u8 sharpen(u8 white, const u8 *grey, long stride, u64 threshold, u32 pure)
{
	struct neighbours found = {};
	u64 here = lanes_at(grey);
	u8 light = pack(not_below(here, threshold)), near_black = pure, near_white = pure >> 16;

	compare(&found, here, lanes_at(grey - 1));
	compare(&found, here, lanes_at(grey + 1));
	compare(&found, here, lanes_at(grey - stride));
	compare(&found, here, lanes_at(grey + stride));

	white |= pack(found.darker & ~(found.lighter | found.similar));
	white &= ~pack(found.lighter & ~(found.darker | found.similar));
	return (white | (light & near_black)) & ~(~light & near_white);
}

static inline u8 against_tile(const struct tinyepd_canvas *canvas, const u8 *grey,
			      unsigned int byte, unsigned int y)
{
	return pack(not_below(lanes_at(grey),
			     lanes_at(&canvas->tile[y % TINYEPD_TILE][8 * byte % TINYEPD_TILE])));
}

static void dither_plain(const struct tinyepd_canvas *canvas, struct tinyepd_rect area, u8 *frame)
{
	int pitch = tinyepd_pitch(canvas->width);

	for (int y = area.y1; y < area.y2; y++) {
		const u8 *row = canvas->grey + y * canvas->stride;

		for (int byte = area.x1; byte < area.x2; byte++)
			frame[y * pitch + byte] = against_tile(canvas, row + 8 * byte, byte, y);
	}
}

/* Goes down each column of bytes, so that the last five rows of pure_beside() are at hand. */
static void dither_auto(const struct tinyepd_canvas *canvas, struct tinyepd_rect area, u8 *frame)
{
	long pitch = tinyepd_pitch(canvas->width), stride = canvas->stride;
	u64 threshold = LANES(canvas->tone.threshold);

	for (int byte = area.x1; byte < area.x2; byte++) {
		const u8 *grey = canvas->grey + area.y1 * stride + 8 * byte;
		u32 a = pure_beside(grey - 2 * stride), b = pure_beside(grey - stride);
		u32 c = pure_beside(grey), d = pure_beside(grey + stride);

		for (int y = area.y1; y < area.y2; y++, grey += stride) {
			u32 e = pure_beside(grey + 2 * stride);

			frame[y * pitch + byte] = sharpen(against_tile(canvas, grey, byte, y), grey,
							  stride, threshold, a | b | c | d | e);
			a = b;
			b = c;
			c = d;
			d = e;
		}
	}
}

/* Floyd and Steinberg's weights, each row in the opposite direction to the last. */
static void dither_diffusion(struct tinyepd_canvas *canvas, u8 *frame)
{
	int width = canvas->width, pitch = tinyepd_pitch(width);
	int *below = canvas->errors + 1;

	memset(canvas->errors, 0, (width + 2) * sizeof(*below));
	memset(frame, 0, pitch * canvas->height);

	for (int y = 0; y < canvas->height; y++, frame += pitch) {
		const u8 *row = canvas->grey + y * canvas->stride;
		int step = y % 2 ? -1 : 1, x = y % 2 ? width - 1 : 0;
		int last = 0;

		below[x - step] = 0;
		for (int left = width; left; left--, x += step) {
			int error = canvas->light[row[x]] + (below[x] + 7 * last) / 16;

			if (row[x] == 0xff || (row[x] && error >= 0x8000)) {
				frame[x / 8] |= 0x80 >> x % 8;
				error -= 0xffff;
			}
			below[x - step] += 3 * error;
			below[x] = 5 * error + last;
			last = error;
		}
	}
}

/**
 * tinyepd_canvas_dither() - bring a frame up to date with the canvas
 * @canvas: the canvas
 * @changed: the pixels of the glass whose grey may have changed
 * @frame: the result of the last call, under the same tone
 */
void tinyepd_canvas_dither(struct tinyepd_canvas *canvas, struct tinyepd_rect changed, u8 *frame)
{
	int pitch = tinyepd_pitch(canvas->width);
	u8 padding = (1 << (8 * pitch - canvas->width)) - 1;
	struct tinyepd_rect area = {
		.x1 = max(changed.x1 - TINYEPD_REACH, 0) / 8,
		.y1 = max(changed.y1 - TINYEPD_REACH, 0),
		.x2 = min(tinyepd_pitch(changed.x2 + TINYEPD_REACH), pitch),
		.y2 = min(changed.y2 + TINYEPD_REACH, canvas->height),
	};

	if (canvas->tone.dither == TINYEPD_DITHER_DIFFUSION) {
		area = (struct tinyepd_rect) { 0, 0, pitch, canvas->height };
		dither_diffusion(canvas, frame);
	} else if (canvas->tone.dither == TINYEPD_DITHER_AUTO) {
		dither_auto(canvas, area, frame);
	} else {
		dither_plain(canvas, area, frame);
	}

	for (int y = area.y1; y < area.y2; y++) {
		u8 *row = frame + y * pitch;

		for (int byte = area.x1; canvas->tone.invert && byte < area.x2; byte++)
			row[byte] = ~row[byte];
		row[pitch - 1] |= padding;
	}
}

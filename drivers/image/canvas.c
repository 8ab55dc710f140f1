// SPDX-License-Identifier: GPL-2.0
/* Reads a client's pixels into the grey copy, turned to lie as the glass does. */
#include "image/canvas.h"
#include "image/colour.h"
#include "image/lanes.h"

static int canvas_stride(int width)
{
	return 8 * tinyepd_cells(width) + 2 * TINYEPD_MARGIN;
}

static size_t canvas_errors_size(int width)
{
	return (width + 2) * sizeof(int);
}

static int canvas_rows(int height)
{
	return (height + TINYEPD_BLOCK - 1) / TINYEPD_BLOCK * TINYEPD_BLOCK + 2 * TINYEPD_MARGIN;
}

static size_t canvas_marks_size(int width)
{
	return tinyepd_cells(width) * sizeof(struct tinyepd_marks);
}

/* What colour glass needs beyond the rest. It comes first, as it must be aligned. */
static size_t canvas_colour_size(const struct tinyepd_shape *shape)
{
	if (!tinyepd_has_colour(shape->inks))
		return 0;
	return tinyepd_colour_size(shape, canvas_stride(shape->width));
}

size_t tinyepd_canvas_size(const struct tinyepd_shape *shape)
{
	return canvas_colour_size(shape) +
	       canvas_errors_size(shape->width) + max(shape->width, shape->height) +
	       canvas_marks_size(shape->width) + tinyepd_paper_size(shape->width) +
	       canvas_stride(shape->width) * canvas_rows(shape->height);
}

/* @memory holds tinyepd_canvas_size() bytes. The canvas starts white and needs a tone. */
void tinyepd_canvas_init(struct tinyepd_canvas *canvas, void *memory,
			 const struct tinyepd_shape *shape, int rotation)
{
	u8 *next = memory;

	memset(memory, 0xff, tinyepd_canvas_size(shape));
	canvas->shape = *shape;
	canvas->rotation = rotation;
	canvas->tone.mirror = false;
	canvas->stride = canvas_stride(shape->width);
	canvas->colours = NULL;
	if (tinyepd_has_colour(shape->inks))
		tinyepd_colour_init(canvas, next);
	next += canvas_colour_size(shape);
	canvas->errors = (int *)next;
	next += canvas_errors_size(shape->width);
	canvas->marks = (struct tinyepd_marks *)next;
	next += canvas_marks_size(shape->width);
	tinyepd_paper_init(canvas, next);
	canvas->line = next + tinyepd_paper_size(shape->width);
	canvas->grey = canvas->line + max(shape->width, shape->height) +
		       TINYEPD_MARGIN * (canvas->stride + 1);
}

/* Luminance is a sum of linear light; a sum of the encoded values darkens colours. */
static inline u8 canvas_grey(u8 red, u8 green, u8 blue)
{
	return tinyepd_grey[(tinyepd_red_light[red] + tinyepd_green_light[green] +
			     tinyepd_blue_light[blue]) >> 4];
}

/* Whether eight XRGB8888 pixels all have equal red, green and blue. */
static inline bool canvas_all_grey(const u8 *from)
{
	u64 a = lanes_at(from), b = lanes_at(from + 8);
	u64 c = lanes_at(from + 16), d = lanes_at(from + 24);

	return !(((a ^ a >> 8) | (b ^ b >> 8) | (c ^ c >> 8) | (d ^ d >> 8)) & 0xffff0000ffffULL);
}

static inline u64 canvas_blues(const u8 *from)
{
	u64 pair = lanes_at(from);

	return (pair & 0xff) | (pair >> 24 & 0xff00);
}

static inline u64 canvas_greys(const u8 *from)
{
	u64 pair = lanes_at(from);

	return canvas_grey(pair >> 16, pair >> 8, pair) |
	       (u64)canvas_grey(pair >> 48, pair >> 40, pair >> 32) << 8;
}

static void canvas_load_xrgb8888(u8 *to, const u8 *row, int x, int end)
{
	const u8 *from = row + 4 * x, *stop = from + 4 * ((end - x) & ~7);

	/* Most of what is drawn for paper is grey already, and needs no table. */
	for (; from != stop && canvas_all_grey(from); from += 32, to += 8)
		lanes_store(to, canvas_blues(from) | canvas_blues(from + 8) << 16 |
				canvas_blues(from + 16) << 32 | canvas_blues(from + 24) << 48);
	for (; from != stop; from += 32, to += 8)
		lanes_store(to, canvas_greys(from) | canvas_greys(from + 8) << 16 |
				canvas_greys(from + 16) << 32 | canvas_greys(from + 24) << 48);
	for (; from != row + 4 * end; from += 4)
		*to++ = canvas_grey(from[2], from[1], from[0]);
}

static void canvas_load_rgb565(u8 *to, const u8 *row, int x, int end)
{
	for (; x < end; x++) {
		unsigned int pixel = row[2 * x] | row[2 * x + 1] << 8;
		u8 red = pixel >> 8 & 0xf8, green = pixel >> 3 & 0xfc, blue = pixel << 3;

		*to++ = canvas_grey(red | red >> 5, green | green >> 6, blue | blue >> 5);
	}
}

static void canvas_load_r8(u8 *to, const u8 *row, int x, int end)
{
	memcpy(to, row + x, end - x);
}

static void canvas_load_r1(u8 *to, const u8 *row, int x, int end)
{
	for (; x < end; x++)
		*to++ = row[x / 8] & (0x80 >> x % 8) ? 0xff : 0;
}

static void (* const loaders[])(u8 *to, const u8 *row, int x, int end) = {
	[TINYEPD_XRGB8888] = canvas_load_xrgb8888,
	[TINYEPD_RGB565] = canvas_load_rgb565,
	[TINYEPD_R8] = canvas_load_r8,
	[TINYEPD_R1] = canvas_load_r1,
};

static int canvas_picture_width(const struct tinyepd_canvas *canvas)
{
	return tinyepd_canvas_sideways(canvas) ? canvas->shape.height : canvas->shape.width;
}

/* Where a rectangle of the picture lies on the glass: mirrored, then turned counter-clockwise. */
static struct tinyepd_rect canvas_turn(const struct tinyepd_canvas *canvas, struct tinyepd_rect r)
{
	int width = canvas->shape.width, height = canvas->shape.height;

	if (canvas->tone.mirror)
		r = (struct tinyepd_rect) { canvas_picture_width(canvas) - r.x2, r.y1,
					    canvas_picture_width(canvas) - r.x1, r.y2 };

	switch (canvas->rotation) {
	case 90:
		return (struct tinyepd_rect) { r.y1, height - r.x2, r.y2, height - r.x1 };
	case 180:
		return (struct tinyepd_rect) { width - r.x2, height - r.y2,
					       width - r.x1, height - r.y1 };
	case 270:
		return (struct tinyepd_rect) { width - r.y2, r.x1, width - r.y1, r.x2 };
	default:
		return r;
	}
}

static long canvas_offset(const struct tinyepd_canvas *canvas, int x, int y)
{
	struct tinyepd_rect pixel = { .x1 = x, .y1 = y, .x2 = x + 1, .y2 = y + 1 };

	pixel = canvas_turn(canvas, pixel);
	return (long)pixel.y1 * canvas->stride + pixel.x1;
}

static void canvas_repeat_edges(struct tinyepd_canvas *canvas, struct tinyepd_rect changed)
{
	int height = canvas->shape.height, below = canvas_rows(height) - height - TINYEPD_MARGIN;
	long stride = canvas->stride;
	u8 *top = canvas->grey - TINYEPD_MARGIN, *bottom = top + (height - 1) * stride;

	for (int y = changed.y1; y < changed.y2; y++) {
		u8 *left = canvas->grey + y * stride, *right = left + canvas->shape.width - 1;

		memset(left - TINYEPD_MARGIN, *left, TINYEPD_MARGIN);
		memset(right + 1, *right, stride - canvas->shape.width - TINYEPD_MARGIN);
	}
	for (int i = 1; changed.y1 == 0 && i <= TINYEPD_MARGIN; i++)
		memcpy(top - i * stride, top, stride);
	for (int i = 1; changed.y2 == height && i <= below; i++)
		memcpy(bottom + i * stride, bottom, stride);
}

/* Swaps the left and right of the picture that the canvas holds. */
void tinyepd_canvas_flip(struct tinyepd_canvas *canvas)
{
	int width = canvas_picture_width(canvas);
	int height = canvas->shape.width * canvas->shape.height / width;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width / 2; x++) {
			long left = canvas_offset(canvas, x, y);
			long right = canvas_offset(canvas, width - 1 - x, y);

			swap(canvas->grey[left], canvas->grey[right]);
			if (canvas->colours)
				swap(canvas->colours[left], canvas->colours[right]);
		}
	}
	canvas_repeat_edges(canvas, tinyepd_whole(&canvas->shape));
}

/**
 * tinyepd_canvas_load() - copy a part of the picture
 * @canvas: the canvas
 * @pixels: the client's buffer
 * @damage: the part, which must lie within the picture
 *
 * Return: the pixels of the glass that the part covers.
 */
struct tinyepd_rect tinyepd_canvas_load(struct tinyepd_canvas *canvas,
					const struct tinyepd_pixels *pixels,
					struct tinyepd_rect damage)
{
	long right = canvas_offset(canvas, 1, 0) - canvas_offset(canvas, 0, 0);
	long down = canvas_offset(canvas, 0, 1) - canvas_offset(canvas, 0, 0);
	const u8 *row = pixels->base + (pixels->y + damage.y1) * pixels->pitch;
	u8 *to = canvas->grey + canvas_offset(canvas, damage.x1, damage.y1), *line = canvas->line;
	int x = pixels->x + damage.x1, count = damage.x2 - damage.x1;
	struct tinyepd_rect changed = canvas_turn(canvas, damage);

	for (int y = damage.y1; y < damage.y2; y++, row += pixels->pitch, to += down) {
		if (canvas->colours) {
			tinyepd_colour_load(canvas, to - canvas->grey, right, pixels->format, row,
					    x, x + count);
			continue;
		}
		loaders[pixels->format](right == 1 ? to : line, row, x, x + count);
		for (int i = 0; right != 1 && i < count; i++)
			to[i * right] = line[i];
	}
	canvas_repeat_edges(canvas, changed);
	return changed;
}

/* Copies the picture and its tone to a canvas of the same shape and rotation. */
void tinyepd_canvas_copy(struct tinyepd_canvas *to, const struct tinyepd_canvas *from)
{
	long margin = TINYEPD_MARGIN * (from->stride + 1);

	memcpy(to->grey - margin, from->grey - margin,
	       from->stride * canvas_rows(from->shape.height));
	if (from->colours)
		memcpy(to->colours, from->colours, from->stride * from->shape.height * sizeof(u32));
	to->tone = from->tone;
	memcpy(to->light, from->light, sizeof(to->light));
	memcpy(to->tile, from->tile, sizeof(to->tile));
	memcpy(to->place, from->place, sizeof(to->place));
}

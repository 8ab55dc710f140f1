// SPDX-License-Identifier: GPL-2.0
/* Reads a binary PBM, or a PNG in the inks' nominal colours. Only replay has this. */
#include <ctype.h>
#include <zlib.h>

#include "picture.h"

#define CUT_SHORT	"the picture is cut short"
#define LONGEST_CHUNK	(64 << 20)

enum { PNG_GREY, PNG_RGB = 2, PNG_PALETTE, PNG_GREY_ALPHA, PNG_RGBA = 6 };

struct png {
	int depth, type, channels, pitch;
	u8 palette[256][3];
	/* Each line has its filter's number in front. */
	u8 *lines;
	z_stream stream;
};

static int pbm_number(FILE *file)
{
	bool comment = false;
	int c, value;

	do {
		c = getc(file);
		comment = c == '#' || (comment && c != '\n');
	} while (c != EOF && (comment || isspace(c)));
	ungetc(c, file);
	return fscanf(file, "%9d", &value) == 1 ? value : -1;
}

static const char *read_pbm(struct picture *picture, FILE *file)
{
	u8 *ink = picture->inks;
	int byte = 0;

	if (getc(file) != '4' || pbm_number(file) != picture->width ||
	    pbm_number(file) != picture->height || !isspace(getc(file)))
		return "not a binary PBM of the glass's size";

	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			if (x % 8 == 0)
				byte = getc(file);
			if (byte == EOF)
				return CUT_SHORT;
			*ink++ = byte & 0x80 >> x % 8 ? SIM_BLACK : SIM_WHITE;
		}
	}
	return NULL;
}

static u32 big_endian(const u8 *bytes)
{
	return (u32)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static const char *take_header(struct png *png, const struct picture *picture, const u8 *data)
{
	static const u8 channels[] = {
		[PNG_GREY] = 1, [PNG_RGB] = 3, [PNG_PALETTE] = 1,
		[PNG_GREY_ALPHA] = 2, [PNG_RGBA] = 4
	};

	if (big_endian(data) != (u32)picture->width || big_endian(data + 4) != (u32)picture->height)
		return "not a PNG of the glass's size";
	png->depth = data[8];
	png->type = data[9];
	png->channels = data[9] < sizeof(channels) ? channels[data[9]] : 0;
	if (!png->channels || !png->depth || 8 % png->depth || data[12])
		return "only PNGs of up to 8 bits that are not interlaced are read";

	png->pitch = 1 + (picture->width * png->channels * png->depth + 7) / 8;
	png->lines = calloc(picture->height, png->pitch);
	png->stream.next_out = png->lines;
	png->stream.avail_out = picture->height * png->pitch;
	return png->lines && inflateInit(&png->stream) == Z_OK ? NULL : "out of memory";
}

static const char *take_chunk(struct png *png, const struct picture *picture, const u8 *type,
			      u8 *data, u32 len)
{
	if (!memcmp(type, "IHDR", 4) && len == 13 && !png->lines)
		return take_header(png, picture, data);
	if (!memcmp(type, "PLTE", 4) && len <= sizeof(png->palette))
		memcpy(png->palette, data, len);
	if (memcmp(type, "IDAT", 4) || !len || !png->stream.avail_out)
		return NULL;

	png->stream.next_in = data;
	png->stream.avail_in = len;
	return inflate(&png->stream, Z_NO_FLUSH) < 0 ? "the picture is damaged" : NULL;
}

static const char *read_chunks(struct png *png, const struct picture *picture, FILE *file)
{
	const char *wrong = NULL;
	u8 head[8];

	while (!wrong && fread(head, sizeof(head), 1, file) == 1 && memcmp(head + 4, "IEND", 4)) {
		u32 len = big_endian(head);
		/* Its checksum follows. */
		u8 *data = len <= LONGEST_CHUNK ? malloc(len + 4) : NULL;

		if (data && fread(data, len + 4, 1, file) == 1)
			wrong = take_chunk(png, picture, head + 4, data, len);
		else
			wrong = CUT_SHORT;
		free(data);
	}
	return !wrong && (!png->lines || png->stream.avail_out) ? CUT_SHORT : wrong;
}

static int predict(int filter, int left, int up, int corner)
{
	int to_left = abs(up - corner), to_up = abs(left - corner);
	int to_corner = abs(left + up - 2 * corner);

	switch (filter) {
	case 1:
		return left;
	case 2:
		return up;
	case 3:
		return (left + up) / 2;
	case 4:
		if (to_left <= to_up && to_left <= to_corner)
			return left;
		return to_up <= to_corner ? up : corner;
	default:
		return 0;
	}
}

static void unfilter(const struct png *png, int y)
{
	int back = (png->channels * png->depth + 7) / 8, pitch = png->pitch;
	u8 *line = png->lines + y * pitch;

	for (int i = 1; i < pitch; i++)
		line[i] += predict(line[0], i > back ? line[i - back] : 0, y ? line[i - pitch] : 0,
				   y && i > back ? line[i - back - pitch] : 0);
}

static enum sim_ink ink_at(const struct png *png, int x, int y)
{
	static const u32 nominal[SIM_INKS] = {
		[SIM_BLACK] = 0x000000, [SIM_DARK_GREY] = 0x555555, [SIM_LIGHT_GREY] = 0xaaaaaa,
		[SIM_WHITE] = 0xffffff, [SIM_YELLOW] = 0xffff00, [SIM_RED] = 0xff0000,
		[SIM_BLUE] = 0x0000ff, [SIM_GREEN] = 0x00ff00, [SIM_ORANGE] = 0xff8000,
	};
	int bit = x * png->channels * png->depth, most = BIT(png->depth) - 1;
	const u8 *at = png->lines + y * png->pitch + 1 + bit / 8;
	int value = *at >> (8 - png->depth - bit % 8) & most;
	u32 rgb = value * 255 / most * 0x010101;

	if (png->type == PNG_PALETTE)
		at = png->palette[value];
	if (png->type == PNG_PALETTE || (png->channels >= 3 && png->depth == 8))
		rgb = at[0] << 16 | at[1] << 8 | at[2];
	for (int ink = SIM_BLACK; ink < SIM_INKS; ink++) {
		if (nominal[ink] == rgb)
			return ink;
	}
	return SIM_NO_INK;
}

static const char *read_png(struct picture *picture, FILE *file)
{
	struct png png = {};
	const char *wrong = read_chunks(&png, picture, file);

	for (int y = 0; !wrong && y < picture->height; y++) {
		u8 *inks = picture->inks + y * picture->width;

		unfilter(&png, y);
		for (int x = 0; x < picture->width; x++) {
			inks[x] = ink_at(&png, x, y);
			if (!inks[x])
				wrong = "a colour is not that of any ink";
		}
	}
	inflateEnd(&png.stream);
	free(png.lines);
	return wrong;
}

const char *picture_read(struct picture *picture, FILE *file)
{
	int first = getc(file);
	char magic[7];

	picture->is_pbm = first == 'P';
	if (picture->is_pbm)
		return read_pbm(picture, file);
	if (first != 0x89 || fread(magic, sizeof(magic), 1, file) != 1 ||
	    memcmp(magic, "PNG\r\n\x1a\n", sizeof(magic)))
		return "neither a binary PBM nor a PNG";
	return read_png(picture, file);
}

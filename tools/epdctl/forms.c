// SPDX-License-Identifier: GPL-2.0
/* Takes a LUT and its voltages out of the forms in which makers publish them. */
#include "epdctl.h"
#include "forms.h"
#include "vendor.h"

#define SUPPLIES	(TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE)
/* A UC8179 has a table for the border too, which the driver does not use. */
#define MOST_TABLES	(TINYEPD_ROWS + 1)
#define UC_HEAD_LEN	6
#define UC_TAIL_LEN	7
#define UC8179_50_HZ	6

/* The lengths of tables that come in one piece. Each list of these ends with an empty one. */
struct cut {
	u8 lens[MOST_TABLES];
};

static const struct cut jd_cuts[] = {
	{ { 42, 42, 42, 42, 42 } }, { { 56, 42, 56, 56, 56 } }, { { 56, 56, 56, 56, 56 } }, {}
};

static const struct cut uc_cuts[] = {
	{ { 42, 42, 42, 42, 42 } }, { { 42, 42, 42, 42, 42, 42 } },
	{ { 44, 42, 42, 42, 42 } }, { { 44, 42, 42, 42, 42, 42 } },
	{ { 60, 42, 60, 60, 60 } }, { { 60, 42, 60, 60, 60, 42 } },
	{ { 60, 60, 60, 60, 60 } }, { { 60, 60, 60, 60, 60, 42 } }, { { 60, 60, 60, 60, 60, 60 } },
	/* Waveshare pads some. */
	{ { 42, 42, 42, 42, 42, 31 } }, {}
};

bool form_has_registers(const struct tinyepd_lut_format *format)
{
	return !g_str_has_prefix(format->chip, "ssd");
}

/* Makers append the voltages to an SSD's LUT, in an order that depends on its registers. */
static bool read_ssd(const struct tinyepd_lut_format *format, GByteArray *bytes,
		     struct tinyepd_lut *lut)
{
	int extra = (int)bytes->len - (int)format->len;
	struct tinyepd_levels *levels = &lut->levels;
	bool end = format->timing.has & TINYEPD_HAS_END;
	bool timing = format->timing.has & TINYEPD_HAS_TIMING;
	const u8 *tail;

	if (extra < 0)
		return false;
	memcpy(lut->bytes, bytes->data, format->len);
	/* An SSD1677's may end in two bytes that go nowhere. */
	if (end ? extra != 6 : extra != 7 && extra != 5 + timing)
		return !extra;

	tail = bytes->data + format->len;
	levels->has = SUPPLIES | format->timing.has;
	if (end)
		levels->end = *tail++;
	levels->gate = *tail++;
	levels->vsh1 = *tail++;
	levels->vsh2 = *tail++;
	levels->vsl = *tail++;
	if (!timing || extra == 7) {
		levels->has |= TINYEPD_HAS_VCOM;
		levels->vcom = *tail++;
	}
	if (timing) {
		levels->dummy_lines = tail[0];
		levels->line_time = tail[1];
	}
	return true;
}

/* A table may stop after its last group, or go on with groups that black and white never run. */
static void take_tables(const struct tinyepd_lut_format *format, const struct cut *cut,
			const u8 *data, struct tinyepd_lut *lut, const char *path)
{
	for (int table = 0; table < TINYEPD_ROWS; data += cut->lens[table++]) {
		int len = cut->lens[table], group_len = TINYEPD_TABLE_LEN / format->groups;
		int groups = MIN(len, TINYEPD_TABLE_LEN) / group_len;

		memcpy(lut->bytes + table * TINYEPD_TABLE_LEN, data, groups * group_len);
		for (int i = groups * group_len; i < len; i++) {
			if (data[i])
				errx(EXIT_FAILURE, "%s: table %d uses more than %d whole groups",
				     path, table + 1, groups);
		}
	}
}

/* Waveshare's two ways to give a UC8179's supplies, whose bytes have other settings on top. */
static void take_uc_levels(const u8 *bytes, bool head, struct tinyepd_lut *lut, const char *path)
{
	if ((head ? bytes[0] >> 4 : bytes[0]) != UC8179_50_HZ)
		errx(EXIT_FAILURE, "%s: its frame rate is not the 50 Hz of the driver", path);
	lut->levels = (struct tinyepd_levels) {
		.has = SUPPLIES | TINYEPD_HAS_VCOM,
		.gate = bytes[head ? 0 : 6] & 0x07,
		.vsh1 = bytes[1] & 0x3f,
		.vsl = bytes[2] & 0x3f,
		.vsh2 = bytes[3] & 0x3f,
		.vcom = bytes[head ? 5 : 4],
	};
}

static bool read_cut(const struct tinyepd_lut_format *format, const struct cut *cut,
		     GByteArray *bytes, struct tinyepd_lut *lut, const char *path)
{
	bool with_levels = format == &tinyepd_uc8179_lut;
	const u8 *data = bytes->data;
	int extra = bytes->len;

	for (int table = 0; table < MOST_TABLES; table++)
		extra -= cut->lens[table];
	if (with_levels && extra == UC_HEAD_LEN) {
		take_uc_levels(data, true, lut, path);
		data += extra;
	} else if (with_levels && extra == UC_TAIL_LEN) {
		take_uc_levels(data + bytes->len - extra, false, lut, path);
	} else if (extra) {
		return false;
	}
	take_tables(format, cut, data, lut, path);
	return true;
}

/* Tables that were named one by one have whatever lengths they have. */
static bool cut_as_named(GPtrArray *tables, struct cut *cut)
{
	for (guint i = 0; i < MIN(tables->len, MOST_TABLES); i++) {
		const struct table *table = tables->pdata[i];

		if (table->bytes->len > G_MAXUINT8)
			return false;
		if (i < TINYEPD_ROWS || table->bytes->len != UC_TAIL_LEN)
			cut->lens[i] = table->bytes->len;
	}
	return tables->len >= TINYEPD_ROWS;
}

static bool read_registers(const struct tinyepd_lut_format *format, GPtrArray *tables,
			   GByteArray *bytes, struct tinyepd_lut *lut, const char *path)
{
	const struct cut *cut = format == &tinyepd_jd79656_lut ? jd_cuts : uc_cuts;
	struct cut named = {};

	if (cut == uc_cuts && cut_as_named(tables, &named))
		return read_cut(format, &named, bytes, lut, path);
	while (cut->lens[0] && !read_cut(format, cut, bytes, lut, path))
		cut++;
	return cut->lens[0];
}

struct tinyepd_lut form_read(const struct tinyepd_lut_format *format, GPtrArray *tables,
			     const char *path)
{
	g_autoptr(GByteArray) bytes = g_byte_array_new();
	struct tinyepd_lut lut = { .len = format->len };
	const char *others;

	for (guint i = 0; i < tables->len; i++) {
		const struct table *table = tables->pdata[i];

		g_byte_array_append(bytes, table->bytes->data, table->bytes->len);
	}
	if (form_has_registers(format) ? read_registers(format, tables, bytes, &lut, path) :
					 read_ssd(format, bytes, &lut))
		return lut;

	if (!form_has_registers(format))
		others = "or those and its voltages";
	else if (format == &tinyepd_jd79656_lut)
		others = "266 or 280";
	else
		others = "or five tables of up to 60, as in --name vcom,ww,bw,wb,bb";
	errx(EXIT_FAILURE, "%s: %u bytes, but %s takes %u, %s", path, bytes->len, format->chip,
	     format->len, others);
}

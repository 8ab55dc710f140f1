// SPDX-License-Identifier: GPL-2.0
/* JPEG, through libjpeg, which shrinks a photograph as it decodes it. */
#include "source.h"

#include <jpeglib.h>
#include <jerror.h>

#define MASK_SIZE	sizeof(guint64)
/* 64 MB of them. Fewer are not worth the time that packing takes. */
#define MANY_BLOCKS	500000

/*
 * Until its last scan, a progressive JPEG is held as coefficients: 288 MB of them for
 * 48 megapixels. Most are zero, so this stands in for libjpeg's arrays and keeps a block as
 * a mask and the others. Only the few rows that libjpeg last asked for are spelt out.
 */
struct jvirt_barray_control {
	JDIMENSION width, first, unsaved;
	JBLOCKARRAY window;
	guint8 *scratch, **rows;
};

static jvirt_barray_ptr sparse_request(j_common_ptr jpeg, int pool, boolean zero, JDIMENSION width,
				       JDIMENSION height, JDIMENSION most_rows)
{
	jvirt_barray_ptr array = g_new0(struct jvirt_barray_control, 1);
	GPtrArray *garbage = jpeg->client_data;

	array->width = width;
	array->window = jpeg->mem->alloc_barray(jpeg, pool, width, most_rows);
	array->scratch = jpeg->mem->alloc_large(jpeg, pool, width * (MASK_SIZE + sizeof(JBLOCK)));
	array->rows = g_new0(guint8 *, height + 1);
	g_ptr_array_add(garbage, array);
	return array;
}

static void sparse_free(void *data)
{
	jvirt_barray_ptr array = data;

	g_strfreev((char **)array->rows);
	g_free(array);
}

static void sparse_pack(jvirt_barray_ptr array, JBLOCKROW blocks, guint8 **row)
{
	guint8 *to = array->scratch;

	for (JDIMENSION x = 0; x < array->width; x++) {
		JCOEF *kept = (JCOEF *)(to + MASK_SIZE);
		guint64 mask = 0, four;

		for (int group = 0; group < DCTSIZE2; group += 4) {
			memcpy(&four, &blocks[x][group], sizeof(four));
			for (int i = group; four && i < group + 4; i++) {
				*kept = blocks[x][i];
				mask |= (guint64)!!*kept << i;
				kept += !!*kept;
			}
		}
		memcpy(to, &mask, MASK_SIZE);
		to = (guint8 *)kept;
	}
	g_free(*row);
	*row = g_memdup2(array->scratch, to - array->scratch);
}

static void sparse_unpack(jvirt_barray_ptr array, JBLOCKROW blocks, const guint8 *from)
{
	memset(blocks, 0, array->width * sizeof(JBLOCK));
	for (JDIMENSION x = 0; from && x < array->width; x++) {
		guint64 mask;

		memcpy(&mask, from, MASK_SIZE);
		for (from += MASK_SIZE; mask; mask &= mask - 1, from += sizeof(JCOEF))
			blocks[x][__builtin_ctzll(mask)] = *(const JCOEF *)from;
	}
}

static JBLOCKARRAY sparse_access(j_common_ptr jpeg, jvirt_barray_ptr array, JDIMENSION first,
				 JDIMENSION count, boolean writable)
{
	for (JDIMENSION y = 0; y < array->unsaved; y++)
		sparse_pack(array, array->window[y], &array->rows[array->first + y]);
	for (JDIMENSION y = 0; y < count; y++)
		sparse_unpack(array, array->window[y], array->rows[first + y]);
	array->first = first;
	array->unsaved = writable ? count : 0;
	return array->window;
}

/* Returns the bytes that the coefficients will take. */
static double plan_scans(j_decompress_ptr jpeg, size_t file_size)
{
	double blocks = 0;

	if (!jpeg_has_multiple_scans(jpeg))
		return 0;
	for (int i = 0; i < jpeg->num_components; i++)
		blocks += (double)jpeg->comp_info[i].width_in_blocks *
			  jpeg->comp_info[i].height_in_blocks;
	if (blocks < MANY_BLOCKS)
		return blocks * sizeof(JBLOCK);

	jpeg->mem->request_virt_barray = sparse_request;
	jpeg->mem->access_virt_barray = sparse_access;
	/* In the file, a coefficient takes four bits or more. */
	return blocks * (MASK_SIZE + sizeof(JCOEF)) + 2.0 * file_size * sizeof(JCOEF);
}

struct errors {
	struct jpeg_error_mgr manager;
	const struct source *source;
};

static void on_error(j_common_ptr jpeg)
{
	const struct source *source = ((struct errors *)jpeg->err)->source;
	char cause[JMSG_LENGTH_MAX];

	if (jpeg->err->msg_code == JWRN_JPEG_EOF)
		refuse_truncated(source);
	jpeg->err->format_message(jpeg, cause);
	refuse_damaged(source, cause);
}

/* After these warnings, libjpeg would paint what is missing grey and call it success. */
static void on_message(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
	    code == JWRN_MUST_RESYNC)
		on_error(jpeg);
}

static void read_cmyk_row(j_decompress_ptr jpeg, JSAMPROW cmyk, guint8 *rgb)
{
	/* Adobe's programs store it inverted, which is as light rather than as ink. */
	int flip = jpeg->saw_Adobe_marker ? 0 : 255;

	jpeg_read_scanlines(jpeg, &cmyk, 1);
	for (JDIMENSION x = 0; x < jpeg->output_width; x++, cmyk += 4)
		for (int i = 0; i < 3; i++)
			*rgb++ = (cmyk[i] ^ flip) * (cmyk[3] ^ flip) / 255;
}

static void read_rows(j_decompress_ptr jpeg, GdkPixbuf *pixbuf)
{
	g_autofree JSAMPROW cmyk = g_malloc(4 * jpeg->output_width);

	jpeg_start_decompress(jpeg);
	for (JSAMPROW row = gdk_pixbuf_get_pixels(pixbuf);
	     jpeg->output_scanline < jpeg->output_height; row += gdk_pixbuf_get_rowstride(pixbuf)) {
		if (jpeg->out_color_space == JCS_CMYK)
			read_cmyk_row(jpeg, cmyk, row);
		else
			jpeg_read_scanlines(jpeg, &row, 1);
	}
}

GdkPixbuf *decode_jpeg(struct source *source)
{
	g_autoptr(GPtrArray) arrays = g_ptr_array_new_with_free_func(sparse_free);
	struct errors errors = { .source = source };
	struct jpeg_decompress_struct jpeg = {
		.err = jpeg_std_error(&errors.manager), .client_data = arrays
	};
	GdkPixbuf *pixbuf;
	double scale;

	errors.manager.error_exit = on_error;
	errors.manager.emit_message = on_message;
	jpeg_create_decompress(&jpeg);
	jpeg_mem_src(&jpeg, source->data, source->size);
	jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
	jpeg_read_header(&jpeg, true);
	for (jpeg_saved_marker_ptr app = jpeg.marker_list; app; app = app->next)
		if (!source->orientation && app->data_length > 4 && !memcmp(app->data, "Exif", 4))
			source->orientation = exif_orientation(app->data, app->data_length);

	scale = scale_to_decode(source, jpeg.image_width, jpeg.image_height);
	while (jpeg.scale_denom < DCTSIZE && 2 * jpeg.scale_denom * scale <= 1)
		jpeg.scale_denom *= 2;
	if (jpeg.out_color_space != JCS_CMYK)
		jpeg.out_color_space = JCS_RGB;
	jpeg_calc_output_dimensions(&jpeg);
	require_memory(source, jpeg.image_width, jpeg.image_height,
		       3.0 * jpeg.output_width * jpeg.output_height +
		       plan_scans(&jpeg, source->size));

	pixbuf = new_picture(source, false, jpeg.output_width, jpeg.output_height);
	read_rows(&jpeg, pixbuf);
	jpeg_destroy_decompress(&jpeg);
	return pixbuf;
}

// SPDX-License-Identifier: GPL-2.0
/* libFuzzer on the reader of makers' text. */
#include "vendor.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
	GPtrArray *tables = vendor_tables((const char *)data, size);

	g_assert(tables->len);
	for (guint i = 0; i < tables->len; i++) {
		const struct table *table = tables->pdata[i];

		g_assert(table->name && table->bytes->len <= size);
	}
	g_ptr_array_unref(tables);
	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* The fbdev's memory: what its first mode needs, until a program asks for more. */
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "display/fbdev.h"

/*
 * The fbdev core reads the buffer's address and size with no lock, so it may pair
 * the first address with a later size. That is harmless, as each mapping lasts and
 * has the full length, with the first page standing in for those not yet there.
 */
static void *buffer_map(struct tinyepd_fbdev_buffer *buffer, unsigned int wanted)
{
	for (; buffer->owned < wanted; buffer->owned++) {
		buffer->pages[buffer->owned] = alloc_page(GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
		if (!buffer->pages[buffer->owned])
			return NULL;
	}
	for (unsigned int i = wanted; i < buffer->count; i++)
		buffer->pages[i] = buffer->pages[0];
	return vmap(buffer->pages, buffer->count, VM_MAP, PAGE_KERNEL);
}

/* On some kernels, deferred I/O leaves its mapping on the pages that a program only read. */
static void buffer_free_last_page(struct tinyepd_fbdev_buffer *buffer)
{
	struct page *page = buffer->pages[--buffer->owned];

	page_folio(page)->mapping = NULL;
	__free_page(page);
}

/* Free it even if this fails. */
int tinyepd_fbdev_buffer_init(struct tinyepd_fbdev_buffer *buffer, size_t size, size_t most)
{
	buffer->count = PFN_UP(most);
	buffer->pages = kvcalloc(buffer->count, sizeof(*buffer->pages), GFP_KERNEL);
	if (buffer->pages)
		buffer->first = buffer_map(buffer, PFN_UP(size));
	return buffer->first ? 0 : -ENOMEM;
}

/* Returns the address of at least @size bytes, or NULL. Programs' mappings stay good. */
void *tinyepd_fbdev_buffer_get(struct tinyepd_fbdev_buffer *buffer, size_t size)
{
	unsigned int owned = buffer->owned;

	if (buffer->grown)
		return buffer->grown;
	if (PFN_UP(size) <= owned)
		return buffer->first;

	buffer->grown = buffer_map(buffer, buffer->count);
	while (!buffer->grown && buffer->owned > owned)
		buffer_free_last_page(buffer);
	return buffer->grown;
}

void tinyepd_fbdev_buffer_free(struct tinyepd_fbdev_buffer *buffer)
{
	vunmap(buffer->first);
	vunmap(buffer->grown);
	while (buffer->owned)
		buffer_free_last_page(buffer);
	kvfree(buffer->pages);
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for the kernel's header in a process. */
#ifndef HOST_MATH_H
#define HOST_MATH_H

#include <stdlib.h>

static inline unsigned long int_sqrt(unsigned int square)
{
	unsigned int root = 0;

	for (unsigned int bit = 1 << 15; bit; bit >>= 1)
		root |= (root | bit) * (root | bit) <= square ? bit : 0;
	return root;
}

#endif

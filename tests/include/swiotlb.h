/* SPDX-License-Identifier: MIT */
#ifndef TESTS_SWIOTLB_H
#define TESTS_SWIOTLB_H

#include <stdbool.h>
#include <string.h>

/*
 * Whether a kernel with this command line bounces all DMA. udmabuf then keeps a
 * bounce buffer of its own, and DMA_BUF_IOCTL_SYNC puts its stale bytes back.
 */
static inline bool swiotlb_forced(const char *cmdline)
{
	const char *option = strstr(cmdline, "swiotlb=");
	size_t length = option ? strcspn(option, " ") : 0;

	return option && (memmem(option, length, "=force", 6) ||
			  memmem(option, length, ",force", 6));
}

#endif /* TESTS_SWIOTLB_H */

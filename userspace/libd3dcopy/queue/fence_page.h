/* SPDX-License-Identifier: MIT */
#ifndef D3C_QUEUE_FENCE_PAGE_H
#define D3C_QUEUE_FENCE_PAGE_H

#include <stdalign.h>

#include "base/util.h"

#define D3C_FENCE_PEAKS 500U

/**
 * struct d3c_fence_memory - What processes share; none of it is trusted
 * @value: The fence's value.
 * @changes: A futex, which changes after it.
 * @pad: Unused. Release 1.1 knows the members up to here.
 * @falls: How often the value has gone down.
 * @peaks: A ring of the values that it last fell from.
 */
struct d3c_fence_memory {
	alignas(8) atomic_uint_least64_t value;
	atomic_uint changes;
	uint32_t pad;
	atomic_uint_least64_t falls;
	atomic_uint_least64_t peaks[D3C_FENCE_PEAKS];
};

/**
 * struct d3c_fence_page - One device's view of a shared fence
 * @memory: The mapping; NULL if the fence is not shared.
 * @fd: Its file.
 * @only_rises: Release 1.1 made it, so it has no room for falls.
 * @falls_seen: How many of the falls this device's waiters have heard of.
 */
struct d3c_fence_page {
	struct d3c_fence_memory *memory;
	int fd;
	bool only_rises;
	uint64_t falls_seen;
};

/* Opens the page behind @fd or, if that is -1, makes one with @value. */
int d3c_fence_page_open(struct d3c_fence_page *page, int fd, uint64_t value);
void d3c_fence_page_close(struct d3c_fence_page *page);

void d3c_fence_page_store(struct d3c_fence_page *page, uint64_t value);

/* The highest value since the last call; needs the device's lock. */
uint64_t d3c_fence_page_peak(struct d3c_fence_page *page);

#endif /* D3C_QUEUE_FENCE_PAGE_H */

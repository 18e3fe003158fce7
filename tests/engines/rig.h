/* SPDX-License-Identifier: MIT */
#ifndef ENGINE_RIG_H
#define ENGINE_RIG_H

#include <d3dcopy.h>

#include "must.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define MIB ((size_t)1 << 20)

/* What the driver counted for one list, and how long the caller waited. */
struct cost {
	uint64_t hardware_bytes;
	uint64_t cpu_bytes;
	uint64_t submits;
	uint64_t descriptors;
	uint64_t interrupts;
	uint64_t ns;
};

/* A device with a queue, and a list that is open for recording. */
struct rig {
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
	struct d3dcopy_fence *fence;
	uint64_t fence_value;
};

/* Any failure ends the program, whose exit releases everything. */
struct rig rig_open(const char *adapter);
/* Runs what was recorded, and opens the list again. */
struct cost rig_run(struct rig *rig);
struct d3dcopy_resource *rig_buffer(struct rig *rig,
				    enum d3dcopy_heap_type type, size_t size);
void *map(struct d3dcopy_resource *buffer);
/* No two words are equal, and none is zero. */
void fill(uint32_t *words, size_t size);

#endif

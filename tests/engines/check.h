/* SPDX-License-Identifier: MIT */
#ifndef ENGINE_CHECK_H
#define ENGINE_CHECK_H

#include <d3dcopy.h>

#define MIB ((size_t)1 << 20)

#define must(condition) \
	((condition) ? (void)0 : must_fail(__FILE__, __LINE__, #condition))
_Noreturn void must_fail(const char *file, int line, const char *condition);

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

uint64_t now_ns(void);
struct rig rig_open(const char *adapter);
struct cost rig_run(struct rig *rig);
struct d3dcopy_resource *rig_buffer(struct rig *rig,
				    enum d3dcopy_heap_type type, size_t size);
void *map(struct d3dcopy_resource *buffer);
void fill(uint32_t *words, size_t size);

void check_frame(void);
void check_fragmented_frame(void);
void check_mips(void);
void check_instructions(void);
void check_vram(void);
void set_display(const char *registers, bool on);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_HEAP_H
#define D3C_CORE_HEAP_H

#include "core/device.h"
#include "core/heap_rules.h"

/**
 * struct d3dcopy_heap - Memory, with the rules of what may go in it
 * @refs: The program's reference, and one for each resource.
 * @device: Its device.
 * @desc: Its description, with the alignment resolved.
 * @memory: Its memory.
 * @address: Its GPU address.
 * @foreign: It is another's memory, and so has only that one's size.
 * @usage: The device's total that counts it; NULL for imported memory.
 * @map_lock: Guards the first mapping of @memory.
 */
struct d3dcopy_heap {
	atomic_uint refs;
	struct d3dcopy_device *device;
	struct d3dcopy_heap_desc desc;
	struct d3c_memory memory;
	uint64_t address;
	bool foreign;
	atomic_uint_least64_t *usage;
	pthread_mutex_t map_lock;
};

/* The properties of a heap that the CPU and copies may both read and write. */
#define D3C_HEAP_READ_WRITE                              \
	((struct d3dcopy_heap_properties){               \
		.type = D3DCOPY_HEAP_CUSTOM,             \
		.cpu_page = D3DCOPY_CPU_PAGE_WRITE_BACK, \
		.pool = D3DCOPY_POOL_L0,                 \
	})

/* @desc has been checked. A NULL @out stops short of the allocation. */
int d3c_heap_allocate(const struct d3c_call *call, enum d3c_heap_caller caller,
		      struct d3dcopy_device *device,
		      const struct d3dcopy_heap_desc *desc,
		      struct d3dcopy_heap **out);

/*
 * Makes a heap of the memory behind @fd, with bits of &enum d3c_memory_flags.
 * Without a @desc it is a foreign heap.
 */
int d3c_heap_import(const struct d3c_call *call, struct d3dcopy_device *device,
		    int fd, uint32_t flags,
		    const struct d3dcopy_heap_desc *desc,
		    struct d3dcopy_heap **out);

/* The same for the program's own memory, which is always foreign. */
int d3c_heap_import_pointer(const struct d3c_call *call,
			    struct d3dcopy_device *device, void *pointer,
			    size_t bytes, uint32_t flags,
			    struct d3dcopy_heap **out);

/* Maps the heap, if that is still to do. It reports nothing. */
int d3c_heap_map(struct d3dcopy_heap *heap);

/* Maps the heap, and brackets the CPU's access. */
int d3c_heap_begin_access(const struct d3c_call *call,
			  struct d3dcopy_heap *heap, bool write, void **base);
void d3c_heap_end_access(struct d3dcopy_heap *heap, bool write);

static inline bool d3c_heap_is_read_only(const struct d3dcopy_heap *heap)
{
	return heap->memory.flags & D3C_MEMORY_READ_ONLY;
}

#endif /* D3C_CORE_HEAP_H */

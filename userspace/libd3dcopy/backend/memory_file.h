/* SPDX-License-Identifier: MIT */
#ifndef D3C_BACKEND_MEMORY_FILE_H
#define D3C_BACKEND_MEMORY_FILE_H

#include "backend/backend.h"

/* Fills @memory from a copy of @fd: its size, kind and whether it is writable. */
int d3c_memory_file_open(struct d3c_memory *memory, int fd);

/* Maps the whole of @fd, from @offset, as @memory. */
int d3c_memory_file_map(struct d3c_memory *memory, int fd, uint64_t offset);

/*
 * Bracket the CPU's use of a dma-buf, and do nothing for other memory.
 * Beginning waits for the implicit fences that the access conflicts with.
 */
int d3c_memory_begin_access(const struct d3c_memory *memory, bool write);
void d3c_memory_end_access(const struct d3c_memory *memory, bool write);

/*
 * A sync_file of the implicit fences that an access must wait for, and the
 * reverse. Both fail with -ENOTTY before Linux 6.0.
 */
int d3c_memory_get_fence(const struct d3c_memory *memory, bool write);
int d3c_memory_add_fence(const struct d3c_memory *memory, int fd, bool write);

/* Each returns a descriptor of zeroed memory whose size cannot change. */
int d3c_memfd_create(uint64_t size);
int d3c_dmabuf_create(uint64_t size);

/* Whether this process may use one of the kernel's dma-buf allocators. */
bool d3c_dmabuf_can_create(void);

#endif /* D3C_BACKEND_MEMORY_FILE_H */

// SPDX-License-Identifier: MIT
/* In-process memory: from malloc, an anonymous mapping or a file. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "cpu/cpu.h"

/* Smaller allocations come from malloc, to spare the process's map count. */
#define MIN_MAPPING (64 * KIB)
#define SMALL_ALIGNMENT 256
#define HUGE_PAGE (2 * MIB)

static bool is_mapping(const struct d3c_memory *memory)
{
	return memory->fd >= 0 || memory->size >= MIN_MAPPING;
}

static int map_private(struct d3c_memory *memory)
{
	size_t size = round_up(memory->size, sysconf(_SC_PAGESIZE));
	size_t slack = size >= HUGE_PAGE ? HUGE_PAGE : 0;
	char *start = mmap(NULL, size + slack, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (start == MAP_FAILED)
		return -ENOMEM;

	if (slack) {
		size_t head = -(uintptr_t)start % HUGE_PAGE;

		if (head)
			munmap(start, head);
		start += head;
		munmap(start + size, slack - head);
		madvise(start, size, MADV_HUGEPAGE);
	}
	memory->cpu = start;
	return 0;
}

static int create_shared(struct d3c_backend *backend, struct d3c_memory *memory)
{
	int fd = d3c_dmabuf_create(memory->size);

	/* Only another in-process adapter will be able to open a memfd. */
	if (fd >= 0)
		memory->flags |= D3C_MEMORY_DMABUF;
	else
		fd = d3c_memfd_create(memory->size);
	if (fd < 0)
		return fd;

	memory->fd = fd;
	return d3c_cpu_memory_import(backend, memory);
}

int d3c_cpu_memory_create(struct d3c_backend *backend,
			  struct d3c_memory *memory)
{
	if (memory->flags & D3C_MEMORY_SHARED)
		return create_shared(backend, memory);
	if (is_mapping(memory))
		return map_private(memory);

	if (posix_memalign(&memory->cpu, SMALL_ALIGNMENT, memory->size))
		return -ENOMEM;
	memset(memory->cpu, 0, memory->size);
	return 0;
}

int d3c_cpu_memory_import(struct d3c_backend *backend,
			  struct d3c_memory *memory)
{
	(void)backend;
	if (memory->flags & D3C_MEMORY_POINTER)
		return 0;
	return d3c_memory_file_map(memory, memory->fd, 0);
}

void d3c_cpu_memory_destroy(struct d3c_backend *backend,
			    struct d3c_memory *memory)
{
	(void)backend;
	if (memory->flags & D3C_MEMORY_POINTER)
		return;
	if (is_mapping(memory))
		munmap(memory->cpu, memory->size);
	else
		free(memory->cpu);
}

// SPDX-License-Identifier: MIT
/*
 * A shared fence keeps its value in a memfd, and announces changes through a
 * futex. A value may be gone before another process looks, so each one that the
 * fence falls from is noted there too, and still meets that process's waits.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "queue/fence_page.h"
#include "queue/watcher.h"

static void note_peak(struct d3c_fence_memory *memory, uint64_t peak)
{
	uint64_t falls = memory->falls;

	do
		memory->peaks[falls % D3C_FENCE_PEAKS] = peak;
	while (!atomic_compare_exchange_weak(&memory->falls, &falls,
					     falls + 1));
}

void d3c_fence_page_store(struct d3c_fence_page *page, uint64_t value)
{
	struct d3c_fence_memory *memory = page->memory;
	uint64_t old = memory->value;

	do {
		if (value < old && page->only_rises)
			return;
		if (value < old)
			note_peak(memory, old);
	} while (!atomic_compare_exchange_strong(&memory->value, &old, value));
	d3c_futex_announce(&memory->changes);
}

uint64_t d3c_fence_page_peak(struct d3c_fence_page *page)
{
	const struct d3c_fence_memory *memory = page->memory;
	/* The value first: a fall is noted before it happens. */
	uint64_t peak = memory->value;
	uint64_t falls = page->only_rises ? 0 : memory->falls;
	uint64_t unseen = min_u64(falls - page->falls_seen, D3C_FENCE_PEAKS);

	for (; unseen; unseen--)
		peak = max_u64(
			peak,
			memory->peaks[(falls - unseen) % D3C_FENCE_PEAKS]);
	page->falls_seen = falls;
	return peak;
}

/* A page that its sender could shrink would make this process fault. */
static int adopt_file(struct d3c_fence_page *page, int fd)
{
	int seals = fcntl(fd, F_GET_SEALS);
	struct stat status;

	if (seals < 0 || !(seals & F_SEAL_SHRINK) || fstat(fd, &status) ||
	    status.st_size < (off_t)offsetof(struct d3c_fence_memory, falls))
		return -EINVAL;
	page->only_rises = status.st_size < (off_t)sizeof(*page->memory);

	fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return fd < 0 ? d3c_errno() : fd;
}

int d3c_fence_page_open(struct d3c_fence_page *page, int fd, uint64_t value)
{
	struct d3c_fence_memory *memory;
	int err;

	page->fd = fd < 0 ? d3c_memfd_create(sizeof(*memory)) :
			    adopt_file(page, fd);
	if (page->fd < 0)
		return page->fd;

	memory = mmap(NULL, sizeof(*memory), PROT_READ | PROT_WRITE, MAP_SHARED,
		      page->fd, 0);
	if (memory == MAP_FAILED) {
		err = d3c_errno();
		close(page->fd);
		return err;
	}
	if (fd < 0)
		memory->value = value;
	page->memory = memory;
	page->falls_seen = page->only_rises ? 0 : memory->falls;
	return 0;
}

void d3c_fence_page_close(struct d3c_fence_page *page)
{
	munmap(page->memory, sizeof(*page->memory));
	close(page->fd);
}

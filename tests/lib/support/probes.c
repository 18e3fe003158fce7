// SPDX-License-Identifier: MIT
/*
 * The linker's --wrap sends the static library's calls here. Unlike replacing
 * malloc(), that also works under the sanitizers.
 */
#include <malloc.h>

#include "harness.h"
#include "probes.h"
#include "wraps.h"

static _Thread_local struct usage usage;
static _Thread_local uint64_t doomed;

static bool may_allocate(size_t bytes)
{
	usage.allocated_bytes += bytes;
	if (++usage.allocations != doomed)
		return true;
	errno = ENOMEM;
	return false;
}

static bool may_grow(void *old, size_t bytes)
{
	return may_allocate(bytes - MIN(bytes, malloc_usable_size(old)));
}

void *__wrap_malloc(size_t size)
{
	return may_allocate(size) ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
	return may_allocate(count * size) ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *old, size_t size)
{
	return may_grow(old, size) ? __real_realloc(old, size) : NULL;
}

void *__wrap_reallocarray(void *old, size_t count, size_t size)
{
	if (!may_grow(old, count * size))
		return NULL;
	return __real_reallocarray(old, count, size);
}

void *__wrap_aligned_alloc(size_t align, size_t size)
{
	return may_allocate(size) ? __real_aligned_alloc(align, size) : NULL;
}

int __wrap_posix_memalign(void **block, size_t align, size_t size)
{
	if (!may_allocate(size))
		return ENOMEM;
	return __real_posix_memalign(block, align, size);
}

char *__wrap_strdup(const char *text)
{
	return may_allocate(strlen(text) + 1) ? __real_strdup(text) : NULL;
}

void *__wrap_mmap64(void *at, size_t size, int prot, int flags, int fd,
		    off_t offset)
{
	if (!may_allocate(size))
		return MAP_FAILED;
	return __real_mmap64(at, size, prot, flags, fd, offset);
}

int __wrap_drmIoctl(int fd, unsigned long request, void *argument)
{
	usage.ioctls++;
	return __real_drmIoctl(fd, request, argument);
}

struct usage thread_usage(void)
{
	return usage;
}

void fail_allocation(unsigned int nth)
{
	doomed = usage.allocations + nth;
}

bool allocation_failed(void)
{
	bool failed = usage.allocations >= doomed;

	doomed = 0;
	return failed;
}

// SPDX-License-Identifier: MIT
/* Counts allocations, in every library, by standing in front of glibc's. */
#include <malloc.h>

#include "allocations.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);

static _Thread_local size_t made;

void *malloc(size_t size)
{
	made++;
	return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
	made++;
	return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
	made++;
	return __libc_realloc(ptr, size);
}

size_t allocations_made(void)
{
	return made;
}

size_t allocations_bytes(void)
{
	struct mallinfo2 info = mallinfo2();

	return info.uordblks + info.hblkhd;
}

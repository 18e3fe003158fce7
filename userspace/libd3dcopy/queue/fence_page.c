// SPDX-License-Identifier: MIT
/*
 * A shared fence keeps its value in a memfd, and announces changes through a
 * futex. A value may be gone before another process looks, so each one that the
 * fence falls from is noted there too, and still meets that process's waits.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdalign.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/futex.h>

#include "backend/memory_file.h"
#include "base/thread.h"
#include "queue/fence.h"

#define PEAKS 500U

/**
 * struct d3c_fence_page - What processes share; none of it is trusted
 * @value: The fence's value.
 * @changes: The futex.
 * @pad: Unused.
 * @falls: How often the value has gone down.
 * @peaks: A ring of the values that it last fell from.
 */
struct d3c_fence_page {
	alignas(8) atomic_uint_least64_t value;
	atomic_uint changes;
	uint32_t pad;
	atomic_uint_least64_t falls;
	atomic_uint_least64_t peaks[PEAKS];
};

static void announce(struct d3c_fence_page *page)
{
	page->changes++;
	syscall(SYS_futex, &page->changes, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

static void note_peak(struct d3c_fence_page *page, uint64_t peak)
{
	uint64_t falls = page->falls;

	do
		page->peaks[falls % PEAKS] = peak;
	while (!atomic_compare_exchange_weak(&page->falls, &falls, falls + 1));
}

void d3c_fence_page_store(struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3c_fence_page *page = fence->page;
	uint64_t old = page->value;

	do
		if (value < old)
			note_peak(page, old);
	while (!atomic_compare_exchange_strong(&page->value, &old, value));
	announce(page);
}

uint64_t d3c_fence_page_peak(struct d3dcopy_fence *fence)
{
	uint64_t falls = fence->page->falls;
	uint64_t unseen = min_u64(falls - fence->falls_seen, PEAKS);
	uint64_t peak = fence->page->value;

	for (; unseen; unseen--)
		peak = max_u64(peak,
			       fence->page->peaks[(falls - unseen) % PEAKS]);
	fence->falls_seen = falls;
	return peak;
}

static void *watch(void *data)
{
	struct d3dcopy_fence *fence = data;
	struct d3c_fence_page *page = fence->page;

	for (;;) {
		uint32_t changes = page->changes;

		if (fence->stop_watching)
			return NULL;

		d3c_device_lock(fence->device);
		d3c_fence_wake(fence, d3c_fence_page_peak(fence));
		d3c_device_unlock(fence->device);
		syscall(SYS_futex, &page->changes, FUTEX_WAIT, changes, NULL,
			NULL, 0);
	}
}

/* A page that its sender could shrink would make this process fault. */
static int adopt_file(int fd)
{
	int seals = fcntl(fd, F_GET_SEALS);
	struct stat status;

	if (seals < 0 || !(seals & F_SEAL_SHRINK) || fstat(fd, &status) ||
	    status.st_size < (off_t)sizeof(struct d3c_fence_page))
		return -EINVAL;

	fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return fd < 0 ? d3c_errno() : fd;
}

int d3c_fence_page_open(struct d3dcopy_fence *fence, int fd)
{
	struct d3c_fence_page *page;
	int err;

	fence->page_fd = fd < 0 ? d3c_memfd_create(sizeof(*page)) :
				  adopt_file(fd);
	if (fence->page_fd < 0)
		return fence->page_fd;

	page = mmap(NULL, sizeof(*page), PROT_READ | PROT_WRITE, MAP_SHARED,
		    fence->page_fd, 0);
	if (page == MAP_FAILED) {
		err = d3c_errno();
		close(fence->page_fd);
		return err;
	}
	if (fd < 0)
		page->value = fence->own_value;
	fence->page = page;
	fence->falls_seen = page->falls;
	fence->value = &page->value;

	err = d3c_thread_start(&fence->watcher, "d3dcopy-fence", watch, fence);
	if (err)
		d3c_fence_page_close(fence);
	return err;
}

void d3c_fence_page_stop(struct d3dcopy_fence *fence)
{
	fence->stop_watching = true;
	announce(fence->page);
	pthread_join(fence->watcher, NULL);
}

void d3c_fence_page_close(struct d3dcopy_fence *fence)
{
	munmap(fence->page, sizeof(*fence->page));
	close(fence->page_fd);
}

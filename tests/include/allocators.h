/* SPDX-License-Identifier: MIT */
#ifndef TESTS_ALLOCATORS_H
#define TESTS_ALLOCATORS_H

/* Each returns a dma-buf, or -1 if that exporter cannot be opened. */

#include <fcntl.h>
#include <linux/dma-heap.h>
#include <linux/udmabuf.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "must.h"

#define SYSTEM_HEAP "/dev/dma_heap/system"

static inline int udmabuf_create(size_t size, bool writable)
{
	struct udmabuf_create args = { .size = size };
	int device = open("/dev/udmabuf", O_RDWR | O_CLOEXEC);
	int memfd, dmabuf;

	/* It has no read-only form. */
	must(writable);
	if (device < 0)
		return -1;

	memfd = memfd_create("test", MFD_ALLOW_SEALING);
	must(memfd >= 0 && !ftruncate(memfd, (off_t)size));
	must(!fcntl(memfd, F_ADD_SEALS, F_SEAL_SHRINK));
	args.memfd = memfd;
	dmabuf = ioctl(device, UDMABUF_CREATE, &args);
	must(dmabuf >= 0);
	close(memfd);
	close(device);
	return dmabuf;
}

static inline int system_heap_create(size_t size, bool writable)
{
	struct dma_heap_allocation_data args = {
		.len = size,
		.fd_flags = writable ? O_RDWR : O_RDONLY,
	};
	int heap = open(SYSTEM_HEAP, O_RDONLY | O_CLOEXEC);

	if (heap < 0)
		return -1;
	must(!ioctl(heap, DMA_HEAP_IOCTL_ALLOC, &args));
	close(heap);
	return (int)args.fd;
}

#endif /* TESTS_ALLOCATORS_H */

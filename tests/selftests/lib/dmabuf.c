// SPDX-License-Identifier: MIT
/* PRIME, and access to a dma-buf from the CPU. */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "dmabuf.h"
#include "machine.h"
#include "pattern.h"
#include "swiotlb.h"
#include "text.h"

int prime_export(int fd, uint32_t handle, bool writable)
{
	struct drm_prime_handle args = {
		.handle = handle,
		.flags = DRM_CLOEXEC | (writable ? DRM_RDWR : 0),
	};

	return call(fd, DRM_IOCTL_PRIME_HANDLE_TO_FD, &args) ?: args.fd;
}

int prime_import(int fd, int dmabuf, uint32_t *handle)
{
	struct drm_prime_handle args = { .fd = dmabuf };
	int err = call(fd, DRM_IOCTL_PRIME_FD_TO_HANDLE, &args);

	*handle = args.handle;
	return err;
}

static size_t dmabuf_size(int dmabuf)
{
	off_t size = lseek(dmabuf, 0, SEEK_END);

	must(size > 0);
	return size;
}

struct buffer buffer_import(const struct client *client, int dmabuf)
{
	struct buffer buffer = { .size = dmabuf_size(dmabuf) };

	must(!prime_import(client->fd, dmabuf, &buffer.handle));
	return buffer;
}

/*
 * udmabuf makes a DMA mapping of its own at the first bracket. It keeps that
 * bracket's direction, so all are for both. Where all DMA bounces, it gets none.
 */
static void bracket(int dmabuf, uint64_t edge)
{
	struct dma_buf_sync sync = { edge | DMA_BUF_SYNC_RW };

	if (!strstr(read_fdinfo(dmabuf), "udmabuf") ||
	    !swiotlb_forced(read_text("/proc/cmdline") ?: ""))
		must(!call(dmabuf, DMA_BUF_IOCTL_SYNC, &sync));
}

static void *begin_access(int dmabuf, int protection)
{
	void *map = mmap(NULL, dmabuf_size(dmabuf), protection, MAP_SHARED,
			 dmabuf, 0);

	must(map != MAP_FAILED);
	bracket(dmabuf, DMA_BUF_SYNC_START);
	return map;
}

static void end_access(int dmabuf, void *map)
{
	bracket(dmabuf, DMA_BUF_SYNC_END);
	must(!munmap(map, dmabuf_size(dmabuf)));
}

void dmabuf_fill(int dmabuf, uint64_t seed)
{
	void *map = begin_access(dmabuf, PROT_READ | PROT_WRITE);

	pattern_fill(map, dmabuf_size(dmabuf), seed);
	end_access(dmabuf, map);
}

bool dmabuf_equals(int dmabuf, const void *expected)
{
	void *map = begin_access(dmabuf, PROT_READ);
	bool equal = bytes_equal(expected, map, dmabuf_size(dmabuf));

	end_access(dmabuf, map);
	return equal;
}

bool dmabuf_holds(int dmabuf, uint64_t seed)
{
	size_t size = dmabuf_size(dmabuf);
	void *expected = malloc(size);
	bool equal;

	must(expected);
	pattern_fill(expected, size, seed);
	equal = dmabuf_equals(dmabuf, expected);
	free(expected);
	return equal;
}

int dmabuf_fence(int dmabuf, uint32_t access)
{
	struct dma_buf_export_sync_file args = { .flags = access };

	must(!call(dmabuf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &args));
	return args.fd;
}

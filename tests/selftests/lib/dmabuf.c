// SPDX-License-Identifier: MIT
/* PRIME, and dma-bufs from other drivers. */

#include <fcntl.h>
#include <glob.h>
#include <linux/dma-heap.h>
#include <linux/udmabuf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "dmabuf.h"
#include "machine.h"

/* Neither libdrm nor the kernel's exported headers has vgem's interface. */
struct vgem_attach {
	uint32_t handle;
	uint32_t write;
	uint32_t fence;
	uint32_t pad;
};

struct vgem_signal {
	uint32_t fence;
	uint32_t flags;
};

#define VGEM_ATTACH DRM_IOWR(DRM_COMMAND_BASE + 1, struct vgem_attach)
#define VGEM_SIGNAL DRM_IOW(DRM_COMMAND_BASE + 2, struct vgem_signal)

int udmabuf_create(size_t size, bool writable)
{
	struct udmabuf_create args = { .size = size };
	int device = open("/dev/udmabuf", O_RDWR);
	int memfd, dmabuf;

	/* It has no read-only form. */
	must(writable);
	if (device < 0)
		return -1;

	memfd = memfd_create("selftest", MFD_ALLOW_SEALING);
	must(memfd >= 0 && !ftruncate(memfd, (off_t)size));
	must(!fcntl(memfd, F_ADD_SEALS, F_SEAL_SHRINK));
	args.memfd = memfd;
	dmabuf = ioctl(device, UDMABUF_CREATE, &args);
	must(dmabuf >= 0);
	close(memfd);
	close(device);
	return dmabuf;
}

int system_heap_create(size_t size, bool writable)
{
	struct dma_heap_allocation_data args = {
		.len = size,
		.fd_flags = writable ? O_RDWR : O_RDONLY,
	};
	int heap = open("/dev/dma_heap/system", O_RDONLY);

	if (heap < 0)
		return -1;
	must(!call(heap, DMA_HEAP_IOCTL_ALLOC, &args));
	close(heap);
	return (int)args.fd;
}

/* The primary node, since a render node cannot make dumb buffers. */
static int vgem(void)
{
	static int fd = -1;
	glob_t nodes;

	if (fd >= 0 || glob("/dev/dri/card*", 0, NULL, &nodes))
		return fd;

	for (size_t i = 0; i < nodes.gl_pathc && fd < 0; i++) {
		fd = open(nodes.gl_pathv[i], O_RDWR);
		if (fd >= 0 && !driver_is(fd, "vgem")) {
			close(fd);
			fd = -1;
		}
	}
	globfree(&nodes);
	return fd;
}

bool vgem_present(void)
{
	return vgem() >= 0;
}

int vgem_create(size_t size, bool writable)
{
	struct drm_mode_create_dumb args = {
		.width = KIB,
		.height = size / KIB,
		.bpp = 8,
	};
	int dmabuf;

	if (!vgem_present())
		return -1;
	must(!call(vgem(), DRM_IOCTL_MODE_CREATE_DUMB, &args));
	dmabuf = prime_export(vgem(), args.handle, writable);
	must(dmabuf >= 0);
	must(!handle_close(vgem(), args.handle));
	return dmabuf;
}

uint32_t vgem_fence_attach(int dmabuf, bool write)
{
	struct vgem_attach args = { .write = write };

	must(!prime_import(vgem(), dmabuf, &args.handle));
	must(!call(vgem(), VGEM_ATTACH, &args));
	must(!handle_close(vgem(), args.handle));
	return args.fence;
}

int vgem_fence_signal(uint32_t fence)
{
	struct vgem_signal args = { .fence = fence };

	return call(vgem(), VGEM_SIGNAL, &args);
}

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
 * bracket's direction, so all are for both. Where every mapping bounces, each
 * later bracket puts stale bytes back, so there it gets none.
 */
static void bracket(int dmabuf, uint64_t edge)
{
	struct dma_buf_sync sync = { edge | DMA_BUF_SYNC_RW };

	if (!strstr(read_fdinfo(dmabuf), "udmabuf") || !swiotlb_forced())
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

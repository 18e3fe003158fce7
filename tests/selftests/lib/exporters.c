// SPDX-License-Identifier: MIT
/* Buffers and fences from other drivers. */

#include <fcntl.h>
#include <glob.h>
#include <linux/dma-heap.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "dmabuf.h"
#include "exporters.h"
#include "vgem.h"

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

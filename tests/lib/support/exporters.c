// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <sys/mman.h>
#include <xf86drm.h>

#include "allocators.h"
#include "exporters.h"
#include "harness.h"
#include "swiotlb.h"
#include "vgem.h"

static int need_exporter(int fd, const char *name)
{
	skip_unless(fd >= 0, name);
	own_fd(fd);
	need_ability(D3DCOPY_ADAPTER_DMABUF_IMPORT);
	return fd;
}

static int sized_memfd(size_t size)
{
	int fd = own_fd(memfd_create("frame", MFD_CLOEXEC | MFD_ALLOW_SEALING));

	assert_ok(ftruncate(fd, size));
	assert_ok(fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK));
	return fd;
}

static int from_memfd(size_t size, bool writable)
{
	char path[32];

	need_ability(D3DCOPY_ADAPTER_POINTER_IMPORT);
	if (writable)
		return sized_memfd(size);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", sized_memfd(size));
	return own_fd(open(path, O_RDONLY | O_CLOEXEC));
}

static bool all_dma_bounces(void)
{
	char line[1024];

	return fgets(line, sizeof(line), need_file("/proc/cmdline")) &&
	       swiotlb_forced(line);
}

static int from_udmabuf(size_t size, bool writable)
{
	skip_unless(writable, "an exporter of read-only buffers");
	skip_unless(!all_dma_bounces(), "udmabuf without swiotlb=force");
	return need_exporter(udmabuf_create(size, writable), "/dev/udmabuf");
}

static int from_system_heap(size_t size, bool writable)
{
	return need_exporter(system_heap_create(size, writable), SYSTEM_HEAP);
}

static int export_from_vgem(struct vgem *vgem, size_t size, bool writable)
{
	struct drm_mode_create_dumb create = { size / 4096, 1024, 32 };
	int fd;

	vgem->device = need_exporter(vgem_open(), "vgem");
	assert_ok(drmIoctl(vgem->device, DRM_IOCTL_MODE_CREATE_DUMB, &create));
	vgem->handle = create.handle;
	assert_ok(drmPrimeHandleToFD(vgem->device, create.handle,
				     DRM_CLOEXEC | (writable ? DRM_RDWR : 0),
				     &fd));
	return own_fd(fd);
}

int from_vgem(size_t size, bool writable)
{
	return export_from_vgem(&(struct vgem){}, size, writable);
}

const struct exporter exporters[] = {
	{ "memfd", from_memfd },
	{ "udmabuf", from_udmabuf },
	{ "system heap", from_system_heap },
	{ "vgem", from_vgem },
};

int any_foreign_fd(size_t size, bool writable)
{
	if (fx.adapter->flags & D3DCOPY_ADAPTER_POINTER_IMPORT)
		return from_memfd(size, writable);
	if (!access(SYSTEM_HEAP, R_OK))
		return from_system_heap(size, writable);
	return from_vgem(size, writable);
}

static void unmap_foreign(struct foreign *foreign)
{
	munmap(foreign->bytes, foreign->size);
}

struct foreign *map_foreign(int fd, size_t size)
{
	struct foreign *foreign = new_memory(sizeof(*foreign));

	foreign->fd = fd;
	foreign->size = size;
	foreign->bytes =
		mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	assert_ptr_not_equal(foreign->bytes, MAP_FAILED);
	return own(foreign, unmap_foreign);
}

struct foreign *new_foreign(const struct exporter *exporter, size_t size,
			    uint64_t seed)
{
	struct foreign *foreign =
		map_foreign(exporter->create(size, true), size);

	fill_foreign(foreign, seed);
	return foreign;
}

static void sync_foreign(struct foreign *foreign, uint64_t flags)
{
	struct dma_buf_sync sync = { flags };

	/* A memfd needs no bracket. */
	if (drmIoctl(foreign->fd, DMA_BUF_IOCTL_SYNC, &sync))
		assert_int_equal(errno, ENOTTY);
}

/*
 * udmabuf maps itself in the direction of the first access and keeps that, so
 * anything less than both ways would upset DMA API debugging later.
 */
void fill_foreign(struct foreign *foreign, uint64_t seed)
{
	sync_foreign(foreign, DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW);
	fill_pattern(foreign->bytes, foreign->size, seed);
	sync_foreign(foreign, DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW);
}

uint8_t *read_foreign(struct foreign *foreign)
{
	uint8_t *copy = new_memory(foreign->size);

	sync_foreign(foreign, DMA_BUF_SYNC_START | DMA_BUF_SYNC_READ);
	memcpy(copy, foreign->bytes, foreign->size);
	sync_foreign(foreign, DMA_BUF_SYNC_END | DMA_BUF_SYNC_READ);
	return copy;
}

struct d3dcopy_resource *import_buffer(int fd, uint32_t flags)
{
	struct d3dcopy_resource *buffer;

	assert_ok(d3dcopy_buffer_import_dmabuf(fx.device, fd, flags, &buffer));
	return own(buffer, d3dcopy_resource_release);
}

struct vgem new_vgem(size_t size, uint64_t seed)
{
	struct vgem vgem;

	vgem.buffer = map_foreign(export_from_vgem(&vgem, size, true), size);
	fill_foreign(vgem.buffer, seed);
	return vgem;
}

void vgem_attach_fence(struct vgem *vgem, bool write)
{
	struct vgem_attach attach = { vgem->handle, write };

	assert_ok(drmIoctl(vgem->device, VGEM_ATTACH, &attach));
	vgem->fence = attach.fence;
}

void vgem_signal_fence(struct vgem *vgem)
{
	struct vgem_signal signal = { vgem->fence };

	assert_ok(drmIoctl(vgem->device, VGEM_SIGNAL, &signal));
}

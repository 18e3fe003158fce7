// SPDX-License-Identifier: MIT
/* Buffers and fences from other drivers. */

#include "dmabuf.h"
#include "exporters.h"
#include "vgem.h"

static int vgem(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = vgem_open();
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

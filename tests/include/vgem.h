/* SPDX-License-Identifier: MIT */
#ifndef TESTS_VGEM_H
#define TESTS_VGEM_H

/* vgem's ioctls. Neither libdrm-dev nor linux-libc-dev has vgem_drm.h. */

#include <drm.h>
#include <stdint.h>

/* Only its primary node makes buffers. */
#define VGEM_CARDS "/sys/devices/platform/vgem/drm/card*"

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

#endif /* TESTS_VGEM_H */

/* SPDX-License-Identifier: MIT */
#ifndef TESTS_VGEM_H
#define TESTS_VGEM_H

/* vgem's ioctls. Neither libdrm-dev nor linux-libc-dev has vgem_drm.h. */

#include <drm.h>
#include <fcntl.h>
#include <glob.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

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

/* Opens its primary node, since a render node cannot make buffers; else -1. */
static inline int vgem_open(void)
{
	char path[64];
	glob_t cards;

	/* It is a platform device in older kernels, and a faux one in newer. */
	if (glob("/sys/devices/*/vgem/drm/card*", 0, NULL, &cards))
		return -1;
	snprintf(path, sizeof(path), "/dev/dri%s",
		 strrchr(*cards.gl_pathv, '/'));
	globfree(&cards);
	return open(path, O_RDWR | O_CLOEXEC);
}

#endif /* TESTS_VGEM_H */

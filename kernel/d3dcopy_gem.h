/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_GEM_H
#define D3DCOPY_GEM_H

#include <drm/drm_file.h>

int d3dcopy_bo_create_ioctl(struct drm_device *drm, void *data,
			    struct drm_file *file);
int d3dcopy_bo_mmap_offset_ioctl(struct drm_device *drm, void *data,
				 struct drm_file *file);

#endif /* D3DCOPY_GEM_H */

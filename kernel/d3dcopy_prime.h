/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_PRIME_H
#define D3DCOPY_PRIME_H

#include <drm/drm_gem.h>

struct d3dcopy_device;

int d3dcopy_prime_handle_to_fd(struct drm_device *drm, struct drm_file *file,
			       u32 handle, u32 flags, int *fd);
struct dma_buf *d3dcopy_prime_export(struct drm_gem_object *obj, int flags);
int d3dcopy_prime_vmap(struct drm_gem_object *obj, struct iosys_map *map);
struct drm_gem_object *d3dcopy_prime_import(struct drm_device *drm,
					    struct dma_buf *dmabuf);
void d3dcopy_prime_unplug(struct d3dcopy_device *ddev);

#endif /* D3DCOPY_PRIME_H */

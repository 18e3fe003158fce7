/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_BO_H
#define D3DCOPY_BO_H

#include <linux/iosys-map.h>

#include <drm/drm_gem.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_device.h"
#include "d3dcopy_dma.h"

enum d3dcopy_share_mode {
	D3DCOPY_PRIVATE,
	D3DCOPY_SHARED_READ_ONLY,
	D3DCOPY_SHARED_WRITABLE,
};

/**
 * struct d3dcopy_bo - A buffer in system memory, device memory or a dma-buf
 *
 * Its memory and mappings are set up with it and outlast its jobs, which so
 * need neither locks nor allocations to reach it.
 */
struct d3dcopy_bo {
	/** @base: The GEM object. */
	struct drm_gem_object base;
	/** @size: Bytes that packets may reach. */
	u64 size;
	/** @flags: DRM_D3DCOPY_BO_* bits. */
	u32 flags;
	/** @read_only: It was imported from a read-only dma-buf. */
	bool read_only;
	/** @map: Kernel mapping of the whole buffer, unless @dma has no_cpu. */
	struct iosys_map map;
	/** @dma: Its addresses for &d3dcopy_device.dma_dev. */
	struct d3dcopy_dma dma;
	/** @share_mode: The mode of its dma-buf, which is set once. */
	atomic_t share_mode;
	/** @incoherent_peer: A device that does not snoop may share it. */
	bool incoherent_peer;
	/** @pages: System memory: every page. */
	struct page **pages;
	/** @sgt: Import: the mapping that @dma describes. */
	struct sg_table *sgt;
	/** @attach: Import: where @sgt is from, if the exporter made it. */
	struct dma_buf_attachment *attach;
	/** @owner: Import from its own device: the buffer that jobs use. */
	struct d3dcopy_bo *owner;
	/** @link: In &d3dcopy_device.mapped or &d3dcopy_device.imports. */
	struct list_head link;
	/** @io_address: Device memory: where the CPU finds it on the bus. */
	phys_addr_t io_address;
	/** @scratch: Device memory: what mappings show after unbind. */
	struct page *scratch;
	/** @priv: Device memory: the engine's allocation. */
	void *priv;
};

static inline struct d3dcopy_bo *to_d3dcopy_bo(struct drm_gem_object *obj)
{
	return container_of(obj, struct d3dcopy_bo, base);
}

static inline bool d3dcopy_bo_is_shared(const struct d3dcopy_bo *bo)
{
	return atomic_read(&bo->share_mode) != D3DCOPY_PRIVATE;
}

/*
 * Whether CPU access maintains caches for other drivers' devices. A bounced
 * mapping holds nothing of theirs, and syncing it could undo a job's work.
 */
static inline bool d3dcopy_bo_syncs_for_peers(const struct d3dcopy_bo *bo)
{
	return READ_ONCE(bo->incoherent_peer) && !bo->dma.bounced;
}

static inline struct d3dcopy_bo *
d3dcopy_bo_alloc(struct drm_device *drm, u64 size,
		 const struct drm_gem_object_funcs *funcs)
{
	struct d3dcopy_bo *bo = kzalloc_obj(*bo, GFP_KERNEL_ACCOUNT);

	if (!bo)
		return NULL;

	bo->size = size;
	bo->base.funcs = funcs;
	drm_gem_private_object_init(drm, &bo->base, PAGE_ALIGN(size));
	return bo;
}

static inline void d3dcopy_bo_free(struct d3dcopy_bo *bo)
{
	drm_gem_object_release(&bo->base);
	kfree(bo);
}

#endif /* D3DCOPY_BO_H */

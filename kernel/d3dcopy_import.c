// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Imported memory
 *
 * An import is mapped for the CPU and for DMA once, for all of a device's
 * clients. Those calls take the reservation lock, which a running job may not.
 * Nor can a job call dma_buf_begin_cpu_access(), which would wait for the job's
 * own fence; it maintains caches through the DMA mapping instead.
 *
 * An import that the engine cannot reach is left to the CPU. So is one that
 * would be bounced, as stale bytes would be copied over what others have
 * written. Both are mapped for &d3dcopy_device.cache_dev, for the caches' sake.
 *
 * For a device that does not snoop, exporters such as the heaps invalidate the
 * whole buffer when it is unmapped, which discards what the CPU has written. A
 * job may hold the last reference, so that would happen after its fence, while
 * the owner writes again. For such a device the driver therefore maps the pages
 * behind the kernel mapping itself, and unmaps them with no maintenance. The
 * exporter still maps memory that can move or that is not ordinary RAM.
 */

#include <linux/dma-buf.h>
#include <linux/dma-map-ops.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_import.h"

static struct dma_buf *dmabuf_of(const struct d3dcopy_bo *bo)
{
	return bo->base.import_attach->dmabuf;
}

static const void *ram_address(const struct d3dcopy_bo *bo)
{
	return bo->map.is_iomem ? NULL : bo->map.vaddr;
}

/* The errors that a second attempt may not meet; others are the exporter's no. */
static int passing_error(int err)
{
	return err == -ENOMEM || err == -ERESTARTSYS || err == -EINTR ? err : 0;
}

/*
 * dma_buf_vmap_unlocked(), without its warning when the exporter fails. Whether
 * that happens is the client's choice, and nothing tells beforehand.
 */
static int vmap_quietly(struct dma_buf *dmabuf, struct iosys_map *map)
{
	struct iosys_map first = {};
	int err = 0;

	if (!dmabuf->ops->vmap)
		return -EINVAL;

	d3dcopy_compat_vmap_lock(dmabuf);
	if (!dmabuf->vmapping_counter) {
		err = dmabuf->ops->vmap(dmabuf, &first);
		if (!err && iosys_map_is_null(&first))
			err = -EINVAL;
		if (!err)
			dmabuf->vmap_ptr = first;
	}
	if (!err) {
		dmabuf->vmapping_counter++;
		*map = dmabuf->vmap_ptr;
	}
	d3dcopy_compat_vmap_unlock(dmabuf);
	return err;
}

/* Some exporters unmap only at detach, so this mapping has its own attachment. */
static struct sg_table *map_by_exporter(struct d3dcopy_bo *bo,
					struct device *dev)
{
	struct dma_buf_attachment *attach = dma_buf_attach(dmabuf_of(bo), dev);
	struct sg_table *sgt;

	if (IS_ERR(attach))
		return ERR_CAST(attach);

	sgt = dma_buf_map_attachment_unlocked(attach, DMA_BIDIRECTIONAL);
	if (IS_ERR(sgt))
		dma_buf_detach(attach->dmabuf, attach);
	else
		bo->attach = attach;
	return sgt;
}

void d3dcopy_import_unmap(struct d3dcopy_bo *bo)
{
	if (bo->attach) {
		dma_buf_unmap_attachment_unlocked(bo->attach, bo->sgt,
						  DMA_BIDIRECTIONAL);
		dma_buf_detach(dmabuf_of(bo), bo->attach);
	} else if (bo->sgt) {
		d3dcopy_dma_unmap_sgt(bo->dma.dev, bo->sgt, DMA_BIDIRECTIONAL);
	}
	bo->attach = NULL;
	bo->sgt = NULL;
	d3dcopy_dma_fini(&bo->dma);
}

/* Success can leave @bo->dma empty. */
static int map_for(struct d3dcopy_bo *bo, struct device *dev)
{
	struct sg_table *sgt = NULL;
	int err;

	if (!dev_is_dma_coherent(dev) && !dmabuf_of(bo)->ops->pin)
		sgt = d3dcopy_dma_map_memory(dev, ram_address(bo), bo->size);
	if (!sgt)
		sgt = map_by_exporter(bo, dev);
	if (IS_ERR(sgt))
		return passing_error(PTR_ERR(sgt));

	bo->sgt = sgt;
	err = d3dcopy_dma_init_sgt(&bo->dma, dev, sgt, ram_address(bo));
	if (err || bo->dma.bounced)
		d3dcopy_import_unmap(bo);
	return err;
}

static int init_with_cpu(struct d3dcopy_bo *bo, struct d3dcopy_device *ddev)
{
	struct device *dev = ddev->dma_dev;
	int err;

	if (d3dcopy_mapping_repeats(ram_address(bo), bo->size))
		return d3dcopy_refuse(
			&ddev->drm, -ENXIO,
			"exporter's kernel mapping repeats a page");

	if (dev != ddev->cache_dev && dev &&
	    d3dcopy_dma_reaches(dev, ram_address(bo), bo->size)) {
		err = map_for(bo, dev);
		/* It may only be DMA addresses that have run out. */
		if (bo->dma.count || (err && err != -ENOMEM))
			return err;
	}
	if (!ddev->cache_dev)
		return 0;

	err = map_for(bo, ddev->cache_dev);
	bo->dma.cpu_only = true;
	return err;
}

/* With no kernel mapping, only a mapping that cannot bounce shows where it is. */
static int map_if_reached(struct d3dcopy_bo *bo, struct d3dcopy_device *ddev)
{
	bool reached = d3dcopy_dma_reaches_all(ddev->dma_dev);
	int err = 0;

	if (!reached && ddev->cache_dev) {
		err = map_for(bo, ddev->cache_dev);
		reached = d3dcopy_dma_reaches_mapped(ddev->dma_dev, &bo->dma);
		d3dcopy_import_unmap(bo);
	}
	return reached ? map_for(bo, ddev->dma_dev) : err;
}

static int init_without_cpu(struct d3dcopy_bo *bo, struct d3dcopy_device *ddev)
{
	int err = 0;

	if (ddev->info.flags & DRM_D3DCOPY_ENGINE_HARDWARE)
		err = map_if_reached(bo, ddev);
	if (!err && !bo->dma.count)
		err = d3dcopy_refuse(
			&ddev->drm, -ENXIO,
			"exporter has no kernel mapping, and no hardware reaches it");

	/* Not every exporter has cleaned the zeroes that it filled it with. */
	if (!err && !dev_is_dma_coherent(bo->dma.dev))
		d3dcopy_dma_clean_ram(&bo->dma);
	bo->dma.no_cpu = true;
	return err;
}

/* Map an attached buffer. d3dcopy_import_fini() follows, even a failure. */
int d3dcopy_import_init(struct d3dcopy_bo *bo)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(bo->base.dev);
	int err = vmap_quietly(dmabuf_of(bo), &bo->map);

	if (!err)
		return init_with_cpu(bo, ddev);
	return passing_error(err) ?: init_without_cpu(bo, ddev);
}

void d3dcopy_import_fini(struct d3dcopy_bo *bo)
{
	d3dcopy_import_unmap(bo);
	if (iosys_map_is_set(&bo->map))
		dma_buf_vunmap_unlocked(dmabuf_of(bo), &bo->map);
}

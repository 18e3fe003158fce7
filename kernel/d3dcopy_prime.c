// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Sharing
 *
 * A dma-buf's file mode says whether its holder may write. A read-only one is
 * therefore always imported as a separate, read-only object, even on the
 * device that exported it. There it is not mapped again: jobs use the original.
 *
 * Once a device that does not snoop has mapped an exported buffer, the start of
 * CPU access cleans and then invalidates all of it. A write between those steps
 * would be lost, so meanwhile no job writes it and clients' mappings fault.
 */

#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>

#include <drm/drm_drv.h>
#include <drm/drm_prime.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_import.h"
#include "d3dcopy_prime.h"

static int claim_share_mode(struct d3dcopy_bo *bo, u32 flags)
{
	struct drm_device *drm = bo->base.dev;
	int mode = flags & DRM_RDWR ? D3DCOPY_SHARED_WRITABLE :
				      D3DCOPY_SHARED_READ_ONLY;
	int before;

	if (!(to_d3dcopy_device(drm)->info.flags & DRM_D3DCOPY_ENGINE_EXPORT))
		return d3dcopy_refuse(drm, -EOPNOTSUPP, "engine cannot export");
	if (bo->flags & DRM_D3DCOPY_BO_NO_CPU_ACCESS)
		return d3dcopy_refuse(drm, -EPERM, "buffer cannot be exported");

	before = atomic_cmpxchg(&bo->share_mode, D3DCOPY_PRIVATE, mode);
	if (before == D3DCOPY_PRIVATE || before == mode)
		return 0;
	if (before == D3DCOPY_SHARED_READ_ONLY)
		return d3dcopy_refuse(drm, -EACCES, "dma-buf is read-only");
	return d3dcopy_refuse(drm, -EBUSY, "dma-buf is already writable");
}

/*
 * DRM keeps one dma-buf for a buffer and returns it whatever mode is asked
 * for. Refuse rather than hand out more access, or less, than was meant.
 */
int d3dcopy_prime_handle_to_fd(struct drm_device *drm, struct drm_file *file,
			       u32 handle, u32 flags, int *fd)
{
	struct drm_gem_object *obj = drm_gem_object_lookup(file, handle);
	int err;

	if (!obj)
		return d3dcopy_refuse(drm, -ENOENT, "unknown buffer");

	err = claim_share_mode(to_d3dcopy_bo(obj), flags);
	drm_gem_object_put(obj);
	if (err)
		return err;

	return drm_gem_prime_handle_to_fd(drm, file, handle, flags, fd);
}

static void sync_caches(struct d3dcopy_bo *bo, bool invalidate)
{
	struct drm_device *drm = bo->base.dev;
	int idx;

	/* Unbind takes the DMA mapping away. */
	if (!drm_dev_enter(drm, &idx))
		return;

	if (bo->dma.need_sync && d3dcopy_bo_syncs_for_peers(bo)) {
		if (invalidate)
			drm_vma_node_unmap(&bo->base.vma_node,
					   drm->anon_inode->i_mapping);
		d3dcopy_dma_sync_for_device(&bo->dma, 0, bo->size);
		if (invalidate)
			d3dcopy_dma_sync_for_cpu(&bo->dma, 0, bo->size);
	}
	drm_dev_exit(idx);
}

/* The lock holds off both new jobs and faults, so nothing is awaited under it. */
static int lock_without_writers(struct dma_resv *resv)
{
	for (;;) {
		long ret = dma_resv_wait_timeout(resv, DMA_RESV_USAGE_WRITE,
						 true, MAX_SCHEDULE_TIMEOUT);

		if (ret >= 0)
			ret = dma_resv_lock_interruptible(resv, NULL);
		if (ret || dma_resv_test_signaled(resv, DMA_RESV_USAGE_WRITE))
			return ret;
		dma_resv_unlock(resv);
	}
}

static int d3dcopy_prime_begin_cpu_access(struct dma_buf *dmabuf,
					  enum dma_data_direction dir)
{
	/* The core waits too, but only after the caches have been cleared. */
	int err = lock_without_writers(dmabuf->resv);

	if (err)
		return err;

	sync_caches(to_d3dcopy_bo(dmabuf->priv), true);
	dma_resv_unlock(dmabuf->resv);
	return 0;
}

static int d3dcopy_prime_end_cpu_access(struct dma_buf *dmabuf,
					enum dma_data_direction dir)
{
	if (dir != DMA_FROM_DEVICE)
		sync_caches(to_d3dcopy_bo(dmabuf->priv), false);
	return 0;
}

/* DRM's helper would cut the segments for the exporter, not the importer. */
static struct sg_table *d3dcopy_prime_map(struct dma_buf_attachment *attach,
					  enum dma_data_direction dir)
{
	struct d3dcopy_bo *bo = to_d3dcopy_bo(attach->dmabuf->priv);
	struct sg_table *sgt;

	sgt = d3dcopy_dma_map_sgt(attach->dev, bo->pages,
				  bo->size >> PAGE_SHIFT, dir);
	if (IS_ERR(sgt))
		return sgt;

	if (dma_need_sync(attach->dev, sg_dma_address(sgt->sgl)))
		WRITE_ONCE(bo->incoherent_peer, true);

	/* Even the zeroes of a new buffer may have got no further than a cache. */
	dma_sync_sgtable_for_device(attach->dev, sgt, dir);
	return sgt;
}

static const struct dma_buf_ops d3dcopy_dmabuf_ops = {
	.map_dma_buf = d3dcopy_prime_map,
	.unmap_dma_buf = drm_gem_unmap_dma_buf,
	.release = drm_gem_dmabuf_release,
	.mmap = drm_gem_dmabuf_mmap,
	.vmap = drm_gem_dmabuf_vmap,
	.vunmap = drm_gem_dmabuf_vunmap,
	.begin_cpu_access = d3dcopy_prime_begin_cpu_access,
	.end_cpu_access = d3dcopy_prime_end_cpu_access,
};

struct dma_buf *d3dcopy_prime_export(struct drm_gem_object *obj, int flags)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);
	int err;

	/* Again: the handle may name another buffer by now. */
	err = claim_share_mode(to_d3dcopy_bo(obj), flags);
	if (err)
		return ERR_PTR(err);

	/* A mapping of the dma-buf finds its pages by this offset. */
	err = drm_gem_create_mmap_offset(obj);
	if (err)
		return ERR_PTR(err);

	info.ops = &d3dcopy_dmabuf_ops;
	info.size = obj->size;
	info.flags = flags;
	info.priv = obj;
	info.resv = obj->resv;
	return drm_gem_dmabuf_export(obj->dev, &info);
}

int d3dcopy_prime_vmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	*map = to_d3dcopy_bo(obj)->map;
	return 0;
}

/* The buffer behind a dma-buf that @drm exported, or NULL. */
static struct d3dcopy_bo *own_bo(struct drm_device *drm, struct dma_buf *dmabuf)
{
	struct drm_gem_object *obj = dmabuf->priv;

	if (dmabuf->ops != &d3dcopy_dmabuf_ops || obj->dev != drm)
		return NULL;
	return to_d3dcopy_bo(obj);
}

/* Also undoes an import that got no further than its attachment. */
static void d3dcopy_prime_destroy(struct drm_gem_object *obj)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(obj->dev);
	struct d3dcopy_bo *bo = to_d3dcopy_bo(obj);

	mutex_lock(&ddev->bo_lock);
	list_del(&bo->link);
	d3dcopy_import_fini(bo);
	mutex_unlock(&ddev->bo_lock);

	drm_prime_gem_destroy(obj, NULL);
	d3dcopy_bo_free(bo);
}

static const struct drm_gem_object_funcs d3dcopy_import_funcs = {
	.free = d3dcopy_prime_destroy,
};

static struct drm_gem_object *create_import(struct d3dcopy_device *ddev,
					    struct dma_buf *dmabuf,
					    bool writable)
{
	struct dma_buf_attachment *attach;
	struct d3dcopy_bo *bo;
	int err;

	bo = d3dcopy_bo_alloc(&ddev->drm, dmabuf->size, &d3dcopy_import_funcs);
	if (!bo)
		return ERR_PTR(-ENOMEM);

	/* DRM keeps this one beyond unbind, so the driver never maps it. */
	attach = dma_buf_attach(dmabuf, ddev->drm.dev);
	if (IS_ERR(attach)) {
		d3dcopy_bo_free(bo);
		return ERR_CAST(attach);
	}

	get_dma_buf(dmabuf);
	INIT_LIST_HEAD(&bo->link);
	bo->base.import_attach = attach;
	bo->base.resv = dmabuf->resv;
	bo->read_only = !writable;
	bo->incoherent_peer = true;
	atomic_set(&bo->share_mode, writable ? D3DCOPY_SHARED_WRITABLE :
					       D3DCOPY_SHARED_READ_ONLY);

	bo->owner = own_bo(&ddev->drm, dmabuf);
	err = bo->owner ? 0 : d3dcopy_import_init(bo);
	if (err) {
		drm_gem_object_put(&bo->base);
		return ERR_PTR(err);
	}

	mutex_lock(&ddev->bo_lock);
	list_add(&bo->link, &ddev->imports);
	mutex_unlock(&ddev->bo_lock);
	return &bo->base;
}

static struct drm_gem_object *find_import(struct d3dcopy_device *ddev,
					  struct dma_buf *dmabuf)
{
	struct drm_gem_object *found = NULL;
	struct d3dcopy_bo *bo;

	mutex_lock(&ddev->bo_lock);
	list_for_each_entry(bo, &ddev->imports, link) {
		if (bo->base.import_attach->dmabuf != dmabuf)
			continue;
		if (kref_get_unless_zero(&bo->base.refcount)) {
			found = &bo->base;
			break;
		}
		/* It is being freed. DMA debugging cannot tell two mappings apart. */
		d3dcopy_import_unmap(bo);
	}
	mutex_unlock(&ddev->bo_lock);
	return found;
}

/* DRM runs one import at a time on a device. */
struct drm_gem_object *d3dcopy_prime_import(struct drm_device *drm,
					    struct dma_buf *dmabuf)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(drm);
	bool writable = dmabuf->file->f_mode & FMODE_WRITE;
	struct d3dcopy_bo *owner = own_bo(drm, dmabuf);
	struct drm_gem_object *obj;
	int idx;

	if (!(ddev->info.flags & DRM_D3DCOPY_ENGINE_IMPORT))
		return ERR_PTR(d3dcopy_refuse(drm, -EOPNOTSUPP,
					      "engine cannot import"));

	if (owner && writable) {
		drm_gem_object_get(&owner->base);
		return &owner->base;
	}

	if (!drm_dev_enter(drm, &idx))
		return ERR_PTR(-ENODEV);
	obj = find_import(ddev, dmabuf);
	if (!obj)
		obj = create_import(ddev, dmabuf, writable);
	drm_dev_exit(idx);
	return obj;
}

/*
 * After the last job. Exporters sync every mapping of theirs, which they cannot
 * do for a device that has lost its driver.
 */
void d3dcopy_prime_unplug(struct d3dcopy_device *ddev)
{
	struct d3dcopy_bo *bo;

	mutex_lock(&ddev->bo_lock);
	list_for_each_entry(bo, &ddev->imports, link)
		if (!bo->dma.stuck)
			d3dcopy_import_unmap(bo);
	mutex_unlock(&ddev->bo_lock);
}

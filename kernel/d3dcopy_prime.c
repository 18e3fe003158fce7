// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Sharing
 *
 * An import is attached, mapped for the CPU and mapped for DMA once, for all of
 * a device's clients. Those calls take the reservation lock, which a running job
 * may not. Nor can a job call dma_buf_begin_cpu_access(), which would wait for
 * the job's own fence; it maintains caches through the DMA mapping instead.
 *
 * A dma-buf's file mode says whether its holder may write. A read-only one is
 * therefore always imported as a separate, read-only object, even on the
 * device that exported it.
 */

#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>

#include <drm/drm_drv.h>
#include <drm/drm_prime.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_device.h"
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
	int idx;

	/* The mapping means nothing once its device has lost its driver. */
	if (!d3dcopy_bo_syncs_for_peers(bo) ||
	    !drm_dev_enter(bo->base.dev, &idx))
		return;

	d3dcopy_dma_sync_for_device(&bo->dma, 0, bo->size);
	if (invalidate)
		d3dcopy_dma_sync_for_cpu(&bo->dma, 0, bo->size);
	drm_dev_exit(idx);
}

static int d3dcopy_prime_begin_cpu_access(struct dma_buf *dmabuf,
					  enum dma_data_direction dir)
{
	long ret;

	/* The core waits too, but only after the caches have been cleared. */
	ret = dma_resv_wait_timeout(dmabuf->resv, DMA_RESV_USAGE_WRITE, true,
				    MAX_SCHEDULE_TIMEOUT);
	if (ret < 0)
		return ret;

	sync_caches(to_d3dcopy_bo(dmabuf->priv), true);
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
	size_t max_segment = min_t(size_t, dma_get_max_seg_size(attach->dev),
				   dma_max_mapping_size(attach->dev));
	struct sg_table *sgt = kzalloc_obj(*sgt, GFP_KERNEL);
	int err;

	if (!sgt)
		return ERR_PTR(-ENOMEM);

	err = sg_alloc_table_from_pages_segment(
		sgt, bo->pages, bo->size >> PAGE_SHIFT, 0, bo->size,
		max_t(size_t, max_segment, PAGE_SIZE), GFP_KERNEL_ACCOUNT);
	if (!err)
		err = dma_map_sgtable(attach->dev, sgt, dir,
				      DMA_ATTR_SKIP_CPU_SYNC);
	if (err) {
		sg_free_table(sgt);
		kfree(sgt);
		return ERR_PTR(err);
	}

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

/* The buffer behind a dma-buf of any d3dcopy device, or NULL. */
static struct d3dcopy_bo *exported_bo(struct dma_buf *dmabuf)
{
	return dmabuf->ops == &d3dcopy_dmabuf_ops ?
		       to_d3dcopy_bo(dmabuf->priv) :
		       NULL;
}

static void unmap_import(struct d3dcopy_bo *bo)
{
	if (!bo->sgt)
		return;

	dma_buf_unmap_attachment_unlocked(bo->base.import_attach, bo->sgt,
					  DMA_BIDIRECTIONAL);
	bo->sgt = NULL;
	d3dcopy_dma_fini(&bo->dma);
}

static const void *ram_address(const struct d3dcopy_bo *bo)
{
	return bo->map.is_iomem ? NULL : bo->map.vaddr;
}

/*
 * An import that cannot be mapped is left to the CPU. So is one that would be
 * bounced: its exporter would copy stale bytes over what others have written.
 */
static int map_import(struct d3dcopy_bo *bo, struct device *dev)
{
	struct d3dcopy_bo *owner = exported_bo(bo->base.import_attach->dmabuf);
	struct sg_table *sgt;
	int err;

	/* Borrow a mapping for the same device: the dma-buf keeps it alive. */
	if (owner && owner->dma.dev == dev) {
		bo->dma = owner->dma;
		return 0;
	}

	if (!dev || !d3dcopy_dma_reaches(dev, ram_address(bo), bo->size))
		return 0;

	sgt = dma_buf_map_attachment_unlocked(bo->base.import_attach,
					      DMA_BIDIRECTIONAL);
	if (IS_ERR(sgt)) {
		err = PTR_ERR(sgt);
		return err == -ERESTARTSYS || err == -EINTR ? err : 0;
	}

	bo->sgt = sgt;
	err = d3dcopy_dma_init_sgt(&bo->dma, dev, sgt, ram_address(bo));
	if (err || bo->dma.bounced)
		unmap_import(bo);
	return err;
}

/* Also undoes an import that got no further than its attachment. */
static void d3dcopy_prime_destroy(struct drm_gem_object *obj)
{
	struct dma_buf *dmabuf = obj->import_attach->dmabuf;
	struct d3dcopy_device *ddev = to_d3dcopy_device(obj->dev);
	struct d3dcopy_bo *bo = to_d3dcopy_bo(obj);

	mutex_lock(&ddev->import_lock);
	list_del(&bo->import_link);
	unmap_import(bo);
	mutex_unlock(&ddev->import_lock);

	if (iosys_map_is_set(&bo->map))
		dma_buf_vunmap_unlocked(dmabuf, &bo->map);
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

	attach = dma_buf_attach(dmabuf, ddev->dma_dev ?: ddev->drm.dev);
	if (IS_ERR(attach)) {
		d3dcopy_bo_free(bo);
		return ERR_CAST(attach);
	}

	get_dma_buf(dmabuf);
	INIT_LIST_HEAD(&bo->import_link);
	bo->base.import_attach = attach;
	bo->base.resv = dmabuf->resv;
	bo->read_only = !writable;
	bo->incoherent_peer = true;
	atomic_set(&bo->share_mode, writable ? D3DCOPY_SHARED_WRITABLE :
					       D3DCOPY_SHARED_READ_ONLY);

	/* Every engine leaves some bytes to the CPU. */
	err = dma_buf_vmap_unlocked(dmabuf, &bo->map);
	if (err && err != -ENOMEM && err != -ERESTARTSYS && err != -EINTR)
		err = d3dcopy_refuse(&ddev->drm, -ENXIO,
				     "exporter has no kernel mapping");
	if (!err && d3dcopy_mapping_repeats(ram_address(bo), bo->size))
		err = d3dcopy_refuse(
			&ddev->drm, -ENXIO,
			"exporter's kernel mapping repeats a page");
	if (!err)
		err = map_import(bo, ddev->dma_dev);
	if (err) {
		drm_gem_object_put(&bo->base);
		return ERR_PTR(err);
	}

	mutex_lock(&ddev->import_lock);
	list_add(&bo->import_link, &ddev->imports);
	mutex_unlock(&ddev->import_lock);
	return &bo->base;
}

static struct drm_gem_object *find_import(struct d3dcopy_device *ddev,
					  struct dma_buf *dmabuf)
{
	struct drm_gem_object *found = NULL;
	struct d3dcopy_bo *bo;

	mutex_lock(&ddev->import_lock);
	list_for_each_entry(bo, &ddev->imports, import_link) {
		if (bo->base.import_attach->dmabuf == dmabuf &&
		    kref_get_unless_zero(&bo->base.refcount)) {
			found = &bo->base;
			break;
		}
	}
	mutex_unlock(&ddev->import_lock);
	return found;
}

/* DRM runs one import at a time on a device. */
struct drm_gem_object *d3dcopy_prime_import(struct drm_device *drm,
					    struct dma_buf *dmabuf)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(drm);
	bool writable = dmabuf->file->f_mode & FMODE_WRITE;
	struct d3dcopy_bo *owner = exported_bo(dmabuf);
	struct drm_gem_object *obj;
	int idx;

	if (!(ddev->info.flags & DRM_D3DCOPY_ENGINE_IMPORT))
		return ERR_PTR(d3dcopy_refuse(drm, -EOPNOTSUPP,
					      "engine cannot import"));

	if (owner && owner->base.dev == drm && writable) {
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

	mutex_lock(&ddev->import_lock);
	list_for_each_entry(bo, &ddev->imports, import_link)
		unmap_import(bo);
	mutex_unlock(&ddev->import_lock);
}

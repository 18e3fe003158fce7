// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Setting up the DRM device that stands for one engine instance, and taking it
 * away again.
 */

#include <linux/dma-mapping.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include <drm/drm_drv.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_prime.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_ctx.h"
#include "d3dcopy_engine.h"
#include "d3dcopy_gem.h"
#include "d3dcopy_pages.h"
#include "d3dcopy_prime.h"
#include "d3dcopy_stats.h"
#include "d3dcopy_submit.h"

/* What an array of pages and a kernel mapping can hold, whatever the RAM. */
#define MAX_BO_SIZE (IS_ENABLED(CONFIG_64BIT) ? 256ULL * SZ_1G : SZ_1G)

static const struct drm_d3dcopy_limits default_limits = {
	.max_job_bytes = SZ_256M,
	.max_job_rows = SZ_256K,
	.max_stream_size = SZ_128K,
	.max_buffers = 256,
	.max_syncs = 64,
	.max_queued_jobs = 64,
	.max_contexts = 64,
};

#define D3DCOPY_IOCTL(name, function)                                 \
	DRM_IOCTL_DEF_DRV(D3DCOPY_##name, d3dcopy_##function##_ioctl, \
			  DRM_RENDER_ALLOW)

static const struct drm_ioctl_desc d3dcopy_ioctls[] = {
	D3DCOPY_IOCTL(QUERY, query),
	D3DCOPY_IOCTL(BO_CREATE, bo_create),
	D3DCOPY_IOCTL(BO_MMAP_OFFSET, bo_mmap_offset),
	D3DCOPY_IOCTL(CTX_CREATE, ctx_create),
	D3DCOPY_IOCTL(CTX_DESTROY, ctx_destroy),
	D3DCOPY_IOCTL(SUBMIT, submit),
	D3DCOPY_IOCTL(CTX_STATE, ctx_state),
	D3DCOPY_IOCTL(CTX_WAIT, ctx_wait),
};

static const struct file_operations d3dcopy_fops = {
	.owner = THIS_MODULE,
	DRM_GEM_FOPS,
	.show_fdinfo = d3dcopy_show_fdinfo,
};

static const struct drm_driver d3dcopy_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_RENDER | DRIVER_SYNCOBJ |
			   DRIVER_SYNCOBJ_TIMELINE,
	.open = d3dcopy_client_open,
	.postclose = d3dcopy_ctx_postclose,
	.debugfs_init = d3dcopy_debugfs_init,
	.prime_handle_to_fd = d3dcopy_prime_handle_to_fd,
	.gem_prime_import = d3dcopy_prime_import,
	.ioctls = d3dcopy_ioctls,
	.num_ioctls = ARRAY_SIZE(d3dcopy_ioctls),
	.fops = &d3dcopy_fops,
	.name = "d3dcopy",
	.desc = "Direct3D 12 style copy queues",
	.major = 1,
	.minor = 1,
	D3DCOPY_DRIVER_COMPAT
};

/*
 * A platform device that no firmware describes does no DMA and has no limits.
 * It snoops only where the architecture says that every device does.
 */
static struct device *as_cache_device(struct device *dev)
{
	if (!dev_is_platform(dev) || dev_fwnode(dev) ||
	    dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)))
		return NULL;
	dma_set_max_seg_size(dev, UINT_MAX);

	/* A bounce buffer would be a second, stale copy that nothing reads. */
	return d3dcopy_dma_bounces(dev) ? NULL : dev;
}

/**
 * d3dcopy_device_create() - Allocate a device for an engine to describe
 * @parent: The device being probed. It owns the result, which becomes its
 *	driver data.
 * @ops: The engine.
 *
 * Return: The device, or an error pointer.
 */
struct d3dcopy_device *
d3dcopy_device_create(struct device *parent,
		      const struct d3dcopy_engine_ops *ops)
{
	struct d3dcopy_device *ddev;

	ddev = devm_drm_dev_alloc(parent, &d3dcopy_drm_driver,
				  struct d3dcopy_device, drm);
	if (IS_ERR(ddev))
		return ddev;

	ddev->priv = drmm_kzalloc(&ddev->drm, ops->priv_size, GFP_KERNEL);
	if (!ddev->priv)
		return ERR_PTR(-ENOMEM);

	INIT_LIST_HEAD(&ddev->mapped);
	INIT_LIST_HEAD(&ddev->imports);
	mutex_init(&ddev->bo_lock);
	ddev->cache_dev = as_cache_device(parent);
	ddev->ops = ops;
	strscpy(ddev->info.name, ops->name, sizeof(ddev->info.name));
	ddev->info.alignment = 1;
	ddev->limits = default_limits;
	ddev->limits.max_bo_size =
		min_t(u64, (u64)totalram_pages() << PAGE_SHIFT, MAX_BO_SIZE);
	dev_set_drvdata(parent, ddev);
	return ddev;
}

static void put_dma_device(struct drm_device *drm, void *dev)
{
	put_device(dev);
}

/**
 * d3dcopy_device_register() - Open the device to clients
 * @ddev: The device, whose engine must be ready for jobs.
 *
 * Return: 0 or an error.
 */
int d3dcopy_device_register(struct d3dcopy_device *ddev)
{
	int err;

	err = drmm_add_action_or_reset(&ddev->drm, put_dma_device,
				       get_device(ddev->dma_dev));
	if (err)
		return err;

	err = d3dcopy_sched_init(ddev);
	if (err)
		return err;

	return drm_dev_register(&ddev->drm, 0);
}

/* Unmap all that is not &d3dcopy_dma.stuck from an engine that has stopped. */
void d3dcopy_device_unmap(struct d3dcopy_device *ddev)
{
	d3dcopy_pages_unplug(ddev);
	d3dcopy_prime_unplug(ddev);
}

/**
 * d3dcopy_device_unregister() - Take the engine away from its clients
 * @ddev: The device.
 *
 * Stops the running job, revokes mappings of device memory and unmaps buffers
 * from the engine. Open files, buffers and fences stay valid.
 */
void d3dcopy_device_unregister(struct d3dcopy_device *ddev)
{
	drm_dev_unplug(&ddev->drm);
	d3dcopy_sched_unplug(&ddev->sched);
	if (ddev->ops->stop)
		ddev->ops->stop(ddev);
	d3dcopy_device_unmap(ddev);
}

/**
 * d3dcopy_device_suspend() - Finish the running job and leave the engine idle
 * @parent: The device given to d3dcopy_device_create().
 *
 * Return: 0.
 */
int d3dcopy_device_suspend(struct device *parent)
{
	struct d3dcopy_device *ddev = dev_get_drvdata(parent);

	d3dcopy_sched_suspend(&ddev->sched);
	return 0;
}

/**
 * d3dcopy_device_resume() - Give the engine jobs again
 * @parent: The device given to d3dcopy_device_create().
 *
 * Return: 0.
 */
int d3dcopy_device_resume(struct device *parent)
{
	struct d3dcopy_device *ddev = dev_get_drvdata(parent);

	d3dcopy_sched_resume(&ddev->sched);
	return 0;
}

DEFINE_SIMPLE_DEV_PM_OPS(d3dcopy_pm_ops, d3dcopy_device_suspend,
			 d3dcopy_device_resume);

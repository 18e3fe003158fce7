/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_COMPAT_H
#define D3DCOPY_COMPAT_H

/*
 * The driver is written for the newest kernel. This gives older ones its
 * interfaces, as far as compat.mk found them missing. A header is included
 * here before any of its names is redefined.
 */

#include <linux/dma-buf.h>
#include <linux/dma-fence.h>
#include <linux/dma-resv.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include <drm/drm_file.h>
#include <drm/drm_gem.h>
#include <drm/gpu_scheduler.h>

#ifdef D3DCOPY_HAVE_DRM_TIMEOUT_H
#include <drm/drm_timeout.h>
#else
#include <drm/drm_utils.h>
#endif

/* Modules, memory and devices */

#ifdef D3DCOPY_HAVE_UNQUOTED_NS
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)
#endif

#ifndef kzalloc_obj
#define kzalloc_obj(object, gfp) kzalloc(sizeof(object), gfp)
#define kzalloc_objs(object, count, gfp) kcalloc(count, sizeof(object), gfp)
#define kvmalloc_objs(object, count, gfp) \
	kvmalloc_array(count, sizeof(object), gfp)
#endif

#ifndef D3DCOPY_HAVE_VM_FLAGS_SET
static inline void vm_flags_set(struct vm_area_struct *vma, vm_flags_t flags)
{
	vma->vm_flags |= flags;
}
#endif

#ifndef D3DCOPY_HAVE_VMA_GET_PAGE_PROT
#define vma_get_page_prot(vma) vm_get_page_prot((vma)->vm_flags)
#endif

/*
 * For a platform driver's remove function that returns void: the shim follows
 * the function, and the other macro gives what the driver is to call.
 */
#ifdef D3DCOPY_HAVE_VOID_REMOVE
#define D3DCOPY_PLATFORM_REMOVE_SHIM(...)
#define D3DCOPY_PLATFORM_REMOVE(function) (function)
#else
#define D3DCOPY_PLATFORM_REMOVE_SHIM(function)                   \
	static int function##_shim(struct platform_device *pdev) \
	{                                                        \
		return function(pdev), 0;                        \
	}
#define D3DCOPY_PLATFORM_REMOVE(function) function##_shim
#endif

/* dma-buf */

#ifdef D3DCOPY_HAVE_DMA_BUF_UNLOCKED
#define d3dcopy_compat_vmap_lock(dmabuf) dma_resv_lock((dmabuf)->resv, NULL)
#define d3dcopy_compat_vmap_unlock(dmabuf) dma_resv_unlock((dmabuf)->resv)
#else
#define d3dcopy_compat_vmap_lock(dmabuf) mutex_lock(&(dmabuf)->lock)
#define d3dcopy_compat_vmap_unlock(dmabuf) mutex_unlock(&(dmabuf)->lock)
#define dma_buf_vunmap_unlocked dma_buf_vunmap
#define dma_buf_map_attachment_unlocked dma_buf_map_attachment
#define dma_buf_unmap_attachment_unlocked dma_buf_unmap_attachment
#endif

/* dma_fence */

#ifdef D3DCOPY_HAVE_FENCE_INLINE_LOCK
#define D3DCOPY_FENCE_SIZE sizeof(struct dma_fence)
#define d3dcopy_compat_fence_lock(fence) ((void)(fence), NULL)
#define d3dcopy_compat_fence_detach(fence) ((void)(fence))
#else
/*
 * Here a fence has no lock of its own, and uses its operations until it is
 * freed. So it is given a lock and, once signalled, those of the stub fence.
 */
struct d3dcopy_compat_fence {
	/* First, for dma_fence_free(). */
	struct dma_fence base;
	/* Guards @base. */
	spinlock_t lock;
	/* Fetched early, as dma_fence_get_stub() is not safe in interrupts. */
	const struct dma_fence_ops *stub_ops;
};

#define D3DCOPY_FENCE_SIZE sizeof(struct d3dcopy_compat_fence)

static inline spinlock_t *d3dcopy_compat_fence_lock(struct dma_fence *base)
{
	struct d3dcopy_compat_fence *fence =
		container_of(base, struct d3dcopy_compat_fence, base);
	struct dma_fence *stub = dma_fence_get_stub();

	spin_lock_init(&fence->lock);
	fence->stub_ops = stub->ops;

	/*
	 * The lock's class and name must outlive the module too. To lockdep a
	 * key is only a static address, and no other class uses the stub's.
	 */
	lockdep_set_class_and_name(&fence->lock, (struct lock_class_key *)stub,
				   stub->ops->get_driver_name(stub));
	dma_fence_put(stub);
	return &fence->lock;
}

static inline void d3dcopy_compat_fence_detach(struct dma_fence *base)
{
	struct d3dcopy_compat_fence *fence =
		container_of(base, struct d3dcopy_compat_fence, base);

	WRITE_ONCE(base->ops, fence->stub_ops);
}
#endif

/* DRM and GEM */

/* Without it, a request for a read-only dma-buf could get a writable one. */
#ifndef D3DCOPY_HAVE_PRIME_HANDLE_TO_FD
#error "The first releases of Linux 6.6 hide drm_gem_prime_handle_to_fd(): use a later 6.6.y"
#endif

#ifndef D3DCOPY_HAVE_GEM_IS_IMPORTED
#define drm_gem_is_imported(obj) (!!(obj)->import_attach)
#endif

/* Both became defaults in the release that dropped the second. */
#ifdef D3DCOPY_HAVE_GEM_PRIME_MMAP
#define D3DCOPY_DRIVER_PRIME                              \
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle, \
	.gem_prime_mmap = drm_gem_prime_mmap,
#else
#define D3DCOPY_DRIVER_PRIME
#endif

/* DRM_IOCTL_VERSION needs a date for as long as the field exists. */
#ifdef D3DCOPY_HAVE_DRIVER_DATE
#define D3DCOPY_DRIVER_COMPAT .date = "0", D3DCOPY_DRIVER_PRIME
#else
#define D3DCOPY_DRIVER_COMPAT D3DCOPY_DRIVER_PRIME
#endif

static inline u64 d3dcopy_compat_client_id(struct drm_file *file)
{
#ifdef D3DCOPY_HAVE_FILE_CLIENT_ID
	return file->client_id;
#else
	static atomic64_t last;

	return atomic64_inc_return(&last);
#endif
}

/* drm_sched */

#if !defined(D3DCOPY_HAVE_SCHED_INIT_ARGS) ||     \
	!defined(D3DCOPY_HAVE_SCHED_SUBMIT_WQ) || \
	!defined(D3DCOPY_HAVE_SCHED_NUM_RQS)
struct d3dcopy_compat_sched_args {
	const struct drm_sched_backend_ops *ops;
	/* Where there is none, the scheduler has a real-time thread. */
	struct workqueue_struct *submit_wq;
	u32 num_rqs;
	u32 credit_limit;
	long timeout;
	const char *name;
	struct device *dev;
};

static inline int
d3dcopy_compat_sched_init(struct drm_gpu_scheduler *sched,
			  const struct d3dcopy_compat_sched_args *args)
{
#ifdef D3DCOPY_HAVE_SCHED_INIT_ARGS
	const struct drm_sched_init_args known = {
		.ops = args->ops,
#ifdef D3DCOPY_HAVE_SCHED_SUBMIT_WQ
		.submit_wq = args->submit_wq,
#endif
#ifdef D3DCOPY_HAVE_SCHED_NUM_RQS
		.num_rqs = args->num_rqs,
#endif
		.credit_limit = args->credit_limit,
		.timeout = args->timeout,
		.name = args->name,
		.dev = args->dev,
	};

	return drm_sched_init(sched, &known);
#else
	return drm_sched_init(sched, args->ops,
#ifdef D3DCOPY_HAVE_SCHED_SUBMIT_WQ
			      args->submit_wq,
#endif
#ifdef D3DCOPY_HAVE_SCHED_NUM_RQS
			      args->num_rqs,
#endif
			      args->credit_limit, 0, args->timeout, NULL, NULL,
			      args->name, args->dev);
#endif
}

#define drm_sched_init_args d3dcopy_compat_sched_args
#define drm_sched_init d3dcopy_compat_sched_init
#endif

#if !defined(D3DCOPY_HAVE_JOB_CREDITS)
#define drm_sched_job_init(job, entity, credits, owner, ...) \
	((void)(credits), drm_sched_job_init(job, entity, owner))
#elif !defined(D3DCOPY_HAVE_JOB_CLIENT_ID)
#define drm_sched_job_init(job, entity, credits, owner, ...) \
	drm_sched_job_init(job, entity, credits, owner)
#endif

#endif /* D3DCOPY_COMPAT_H */

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_COMPAT_H
#define D3DCOPY_COMPAT_H

/* Every difference between supported kernels, as compat.mk found them. */

#include <linux/dma-buf.h>
#include <linux/mm.h>
#include <linux/platform_device.h>

#include <drm/drm_file.h>
#include <drm/gpu_scheduler.h>

#ifndef D3DCOPY_HAVE_DMA_BUF_UNLOCKED
#define dma_buf_vmap_unlocked dma_buf_vmap
#define dma_buf_vunmap_unlocked dma_buf_vunmap
#define dma_buf_map_attachment_unlocked dma_buf_map_attachment
#define dma_buf_unmap_attachment_unlocked dma_buf_unmap_attachment
#endif

#ifndef D3DCOPY_HAVE_VM_FLAGS_SET
static inline void vm_flags_set(struct vm_area_struct *vma, vm_flags_t flags)
{
	vma->vm_flags |= flags;
}
#endif

#ifdef D3DCOPY_HAVE_GEM_PRIME_MMAP
#define D3DCOPY_DRIVER_PRIME_MMAP .gem_prime_mmap = drm_gem_prime_mmap,
#else
#define D3DCOPY_DRIVER_PRIME_MMAP
#endif

/* DRM_IOCTL_VERSION needs a date for as long as the field exists. */
#ifdef D3DCOPY_HAVE_DRIVER_DATE
#define D3DCOPY_DRIVER_DATE .date = "0",
#else
#define D3DCOPY_DRIVER_DATE
#endif

#ifdef FOP_UNSIGNED_OFFSET
#define D3DCOPY_FOP_FLAGS .fop_flags = FOP_UNSIGNED_OFFSET,
#else
#define D3DCOPY_FOP_FLAGS
#endif

/* Initialises a platform driver with a remove function that returns void. */
#ifdef D3DCOPY_HAVE_VOID_REMOVE
#define D3DCOPY_PLATFORM_REMOVE(function) .remove = (function)
#else
#define D3DCOPY_PLATFORM_REMOVE(function) .remove_new = (function)
#endif

static inline u64 d3dcopy_compat_client_id(struct drm_file *file,
					   atomic64_t *last)
{
#ifdef D3DCOPY_HAVE_FILE_CLIENT_ID
	return file->client_id;
#else
	return atomic64_inc_return(last);
#endif
}

/*
 * A scheduler with no timeout, and no limit on the jobs that it hands over.
 * Older kernels run it on a real-time thread instead of @submit_wq.
 */
static inline int
d3dcopy_compat_sched_init(struct drm_gpu_scheduler *sched,
			  const struct drm_sched_backend_ops *ops,
			  struct workqueue_struct *submit_wq, const char *name,
			  struct device *dev)
{
#if defined(D3DCOPY_HAVE_SCHED_INIT_ARGS)
	const struct drm_sched_init_args args = {
		.ops = ops,
#ifdef D3DCOPY_HAVE_SCHED_SUBMIT_WQ
		.submit_wq = submit_wq,
		.num_rqs = DRM_SCHED_PRIORITY_COUNT,
#endif
		.credit_limit = INT_MAX,
		.timeout = MAX_SCHEDULE_TIMEOUT,
		.name = name,
		.dev = dev,
	};

	return drm_sched_init(sched, &args);
#elif defined(D3DCOPY_HAVE_SCHED_SUBMIT_WQ)
	return drm_sched_init(sched, ops, submit_wq, DRM_SCHED_PRIORITY_COUNT,
			      INT_MAX, 0, MAX_SCHEDULE_TIMEOUT, NULL, NULL,
			      name, dev);
#else
	return drm_sched_init(sched, ops, INT_MAX, 0, MAX_SCHEDULE_TIMEOUT,
			      NULL, NULL, name, dev);
#endif
}

static inline int d3dcopy_compat_job_init(struct drm_sched_job *job,
					  struct drm_sched_entity *entity,
					  u64 client_id)
{
#if defined(D3DCOPY_HAVE_JOB_CLIENT_ID)
	return drm_sched_job_init(job, entity, 1, NULL, client_id);
#elif defined(D3DCOPY_HAVE_JOB_CREDITS)
	return drm_sched_job_init(job, entity, 1, NULL);
#else
	return drm_sched_job_init(job, entity, NULL);
#endif
}

#endif /* D3DCOPY_COMPAT_H */

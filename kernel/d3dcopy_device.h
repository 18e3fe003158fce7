/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DEVICE_H
#define D3DCOPY_DEVICE_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_device.h>
#include <drm/drm_print.h>
#include <drm/gpu_scheduler.h>

#include "d3dcopy_counters.h"
#include "d3dcopy_drm.h"

struct d3dcopy_bo;
struct d3dcopy_device;
struct d3dcopy_job;

/**
 * struct d3dcopy_engine_ops - What an engine is and does
 *
 * @run and @reset are on the fence signalling path: they may sleep, but may
 * neither allocate with reclaim nor take a reservation lock. They are called
 * from one thread, and never while the device is suspended.
 */
struct d3dcopy_engine_ops {
	/** @name: For &drm_d3dcopy_engine.name. */
	const char *name;

	/** @priv_size: The size of &d3dcopy_device.priv. */
	size_t priv_size;

	/**
	 * @run: Start or continue a job.
	 *
	 * Returns 0 if the job is complete, -ETIMEDOUT if one of the engine's
	 * own bounded waits expired, or another error. An engine that works
	 * from interrupts returns -EINPROGRESS and calls, even before it has
	 * returned, either d3dcopy_job_done() or, to have @run called again,
	 * d3dcopy_job_resume(). A job that counts nothing for a whole timeout
	 * is hung.
	 */
	int (*run)(struct d3dcopy_job *job);

	/**
	 * @reset: Stop the hardware and make it ready for another job.
	 *
	 * Called when a job fails, hangs or is cut short by unbind, before its
	 * fence signals; the hardware may be idle already. On return nothing
	 * may touch the job any more. If the hardware cannot be stopped, the
	 * engine must keep the buffers from being reused. Optional.
	 */
	void (*reset)(struct d3dcopy_device *ddev);

	/**
	 * @stop: Let go of the hardware at unbind, after the last job and
	 * while buffers are still mapped for it. Optional.
	 */
	void (*stop)(struct d3dcopy_device *ddev);

	/**
	 * @bo_init: Back a new buffer with zeroed device memory.
	 *
	 * Sets &d3dcopy_bo.map, &d3dcopy_bo.io_address and &d3dcopy_bo.priv.
	 * Runs inside drm_dev_enter(), beside jobs and other calls of itself.
	 * Optional: without it buffers are in system memory.
	 */
	int (*bo_init)(struct d3dcopy_bo *bo);

	/**
	 * @bo_fini: Undo @bo_init. The hardware may be gone by now, but
	 * &d3dcopy_device.priv is not.
	 */
	void (*bo_fini)(struct d3dcopy_bo *bo);
};

/**
 * struct d3dcopy_sched - A device's scheduler and the ring behind it
 */
struct d3dcopy_sched {
	/** @base: Resolves dependencies and orders each context's jobs. */
	struct drm_gpu_scheduler base;
	/** @submit_wq: Where @base runs. */
	struct workqueue_struct *submit_wq;
	/** @ring: Ordered workqueue on which ready jobs meet the engine. */
	struct workqueue_struct *ring;
	/** @wait: Where the ring waits for the hardware. */
	wait_queue_head_t wait;
	/** @suspended: The system is going to sleep: jobs keep off the engine. */
	bool suspended;
};

/**
 * struct d3dcopy_device - One engine instance and its render node
 *
 * The engine fills in @info, @dma_dev and @priv, and may lower @limits, between
 * d3dcopy_device_create() and d3dcopy_device_register().
 */
struct d3dcopy_device {
	/** @drm: The DRM device, which open files keep beyond unbind. */
	struct drm_device drm;
	/** @ops: The engine. */
	const struct d3dcopy_engine_ops *ops;
	/** @priv: The engine's own state, zeroed at first. Lasts as @drm does. */
	void *priv;
	/** @info: What clients are told of the engine. */
	struct drm_d3dcopy_engine info;
	/** @limits: What clients may ask for. */
	struct drm_d3dcopy_limits limits;
	/**
	 * @dma_dev: The device that system memory and imports are mapped for,
	 * or NULL. The core holds a reference from registration on.
	 */
	struct device *dma_dev;
	/**
	 * @cache_dev: A device that reaches all memory without bouncing, and
	 * through which the CPU's caches are maintained; or NULL.
	 */
	struct device *cache_dev;
	/** @mapped: Its own buffers in system memory, unreferenced. */
	struct list_head mapped;
	/** @imports: Its imported buffers, unreferenced. */
	struct list_head imports;
	/** @bo_lock: Guards both lists, and the unmapping of their buffers. */
	struct mutex bo_lock;
	/** @counters: Totals over all clients. */
	struct d3dcopy_counters counters;
	/** @sched: Feeds jobs to the engine. */
	struct d3dcopy_sched sched;
};

static inline struct d3dcopy_device *to_d3dcopy_device(struct drm_device *drm)
{
	return container_of(drm, struct d3dcopy_device, drm);
}

/* Log why a client's request is refused, for drm.debug=2, and yield @err. */
#define d3dcopy_refuse(drm, err, why)      \
	({                                 \
		drm_dbg(drm, "%s\n", why); \
		(err);                     \
	})

#endif /* D3DCOPY_DEVICE_H */

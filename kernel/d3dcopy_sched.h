/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_SCHED_H
#define D3DCOPY_SCHED_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/gpu_scheduler.h>

struct d3dcopy_device;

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

int d3dcopy_sched_init(struct d3dcopy_device *ddev);
void d3dcopy_sched_run_work(struct work_struct *work);
void d3dcopy_sched_unplug(struct d3dcopy_sched *sched);
void d3dcopy_sched_suspend(struct d3dcopy_sched *sched);
void d3dcopy_sched_resume(struct d3dcopy_sched *sched);

#endif /* D3DCOPY_SCHED_H */

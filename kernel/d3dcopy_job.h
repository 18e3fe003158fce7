/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_JOB_H
#define D3DCOPY_JOB_H

#include <linux/kref.h>
#include <linux/workqueue.h>

#include <drm/gpu_scheduler.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_stream.h"

struct d3dcopy_ctx;

/**
 * struct d3dcopy_fault - The fault injected into one job
 */
struct d3dcopy_fault {
	/** @request: Milliseconds of delay, an error to end with, or 0. */
	int request;
	/** @deadline: When a delay ends, in jiffies. */
	unsigned long deadline;
	/** @tick: Advances the job during a delay. */
	struct delayed_work tick;
};

/**
 * struct d3dcopy_job - One submit
 *
 * Engines use @ddev and the functions below; the rest is the core's.
 */
struct d3dcopy_job {
	/** @base: The scheduler's job. */
	struct drm_sched_job base;
	/** @ref: One for the scheduler, one for @retire. */
	struct kref ref;
	/** @ddev: The device. */
	struct d3dcopy_device *ddev;
	/** @ctx: The context, referenced. */
	struct d3dcopy_ctx *ctx;
	/** @fence: What clients wait on. */
	struct dma_fence *fence;
	/** @stream: The checked packets. */
	void *stream;
	/** @stream_size: Their size in bytes. */
	u32 stream_size;
	/** @stream_offset: Where d3dcopy_job_next_copy() reads next. */
	u32 stream_offset;
	/** @objs: The buffer table, referenced. */
	struct drm_gem_object **objs;
	/** @obj_count: Its length. */
	u32 obj_count;
	/** @bytes: Bytes that the packets copy. */
	u64 bytes;
	/** @link: In &d3dcopy_client.ready. */
	struct list_head link;
	/** @run: The job's place on the ring. */
	struct work_struct run;
	/** @retire: Drops the buffers, away from the signalling path. */
	struct work_struct retire;
	/** @start: When the engine got the job, or 0. */
	ktime_t start;
	/** @result: -EINPROGRESS until the engine or the watchdog sets it. */
	atomic_t result;
	/** @resume: The engine wants to be called again. */
	atomic_t resume;
	/** @cpu_only: It started while the engine was suspended. */
	bool cpu_only;
	/** @incomplete: The CPU was given a buffer that it cannot reach. */
	bool incomplete;
	/** @progress: Changes whenever the job advances. */
	atomic_t progress;
	/** @counters: Added to the client's and the device's at the end. */
	struct d3dcopy_counters counters;
#ifdef CONFIG_DRM_D3DCOPY_DEBUG
	/** @fault: What a test wants to go wrong. */
	struct d3dcopy_fault fault;
#endif
};

/**
 * d3dcopy_job_bo() - Look up a buffer that a packet names
 * @job: The job.
 * @index: A checked copy's source or destination index.
 *
 * Return: The buffer.
 */
static inline struct d3dcopy_bo *d3dcopy_job_bo(const struct d3dcopy_job *job,
						u32 index)
{
	return to_d3dcopy_bo(job->objs[index]);
}

/**
 * d3dcopy_job_count() - Count work, which also shows that the job advances
 * @job: The running job.
 * @counter: D3DCOPY_HARDWARE_BYTES, once they have been moved,
 *	D3DCOPY_DESCRIPTORS or D3DCOPY_INTERRUPTS. The core counts the others.
 * @amount: What to add.
 *
 * Context: Any.
 */
static inline void d3dcopy_job_count(struct d3dcopy_job *job,
				     enum d3dcopy_counter counter, u64 amount)
{
	atomic64_add(amount, &job->counters.value[counter]);
	atomic_inc(&job->progress);
}

/* For engines, from any context. */
bool d3dcopy_job_next_copy(struct d3dcopy_job *job,
			   struct drm_d3dcopy_copy *copy);
void d3dcopy_job_resume(struct d3dcopy_job *job);

/* For the core. */
struct d3dcopy_job *d3dcopy_job_create(struct d3dcopy_ctx *ctx);
void d3dcopy_job_abandon(struct d3dcopy_job *job);
void d3dcopy_job_arm(struct d3dcopy_job *job);
void d3dcopy_job_put(struct d3dcopy_job *job);

#endif /* D3DCOPY_JOB_H */

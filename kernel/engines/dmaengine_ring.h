/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_RING_H
#define D3DCOPY_DMAENGINE_RING_H

#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "dmaengine_plan.h"

/* A power of two, so that positions can wrap. */
#define D3DCOPY_RING_SLOTS 64

struct d3dcopy_bo;
struct d3dcopy_ring;
struct dma_chan;

/**
 * struct d3dcopy_slot - A descriptor that the provider was given
 * @ring: The ring.
 * @src: The buffer that it reads.
 * @dst: The buffer that it writes.
 * @run: Which of their bytes.
 * @done: It has completed, but an earlier one has not.
 */
struct d3dcopy_slot {
	struct d3dcopy_ring *ring;
	struct d3dcopy_bo *src;
	struct d3dcopy_bo *dst;
	struct d3dcopy_run run;
	bool done;
};

/**
 * enum d3dcopy_ring_wake - What a completion owes the job
 * @D3DCOPY_WAKE_NOTHING: The job is not waiting.
 * @D3DCOPY_WAKE_RESUME: To have it run again.
 * @D3DCOPY_WAKE_FINISH: To signal its fence.
 */
enum d3dcopy_ring_wake {
	D3DCOPY_WAKE_NOTHING,
	D3DCOPY_WAKE_RESUME,
	D3DCOPY_WAKE_FINISH,
};

/**
 * struct d3dcopy_ring - A DMA channel and the descriptors in flight on it
 *
 * Positions count descriptors and wrap: @retired <= @completed <= @submitted.
 * What @lock does not guard belongs to the thread that runs jobs, or to
 * @renew while @usable is false.
 */
struct d3dcopy_ring {
	/** @chan: The channel, or NULL if @renew could not get it back. */
	struct dma_chan *chan;
	/** @limits: What it is given to do. */
	struct d3dcopy_chan_limits limits;
	/** @plan: Where the running job stands. */
	struct d3dcopy_plan plan;
	/** @slots: Indexed by position. */
	struct d3dcopy_slot slots[D3DCOPY_RING_SLOTS];
	/** @submitted: The next descriptor's position. */
	u32 submitted;
	/** @retired: The CPU can see what all before this one wrote. */
	u32 retired;

	/**
	 * @lock: Guards @job, @completed, @failed, @wake, @wake_at and each
	 * slot's done flag against completion callbacks.
	 */
	spinlock_t lock;
	/** @job: The job that completions count towards, or NULL. */
	struct d3dcopy_job *job;
	/** @completed: All descriptors before this one have completed. */
	u32 completed;
	/** @failed: One of them reported an error. */
	bool failed;
	/** @wake: What to do once @completed reaches @wake_at. */
	enum d3dcopy_ring_wake wake;
	/** @wake_at: A position. */
	u32 wake_at;
	/** @drain: Woken by completions that have no job any more. */
	wait_queue_head_t drain;

	/** @usable: False from a hang until @renew has run. */
	bool usable;
	/** @unstoppable: The provider could not terminate the hung channel. */
	bool unstoppable;
	/** @renew: Gives a hung channel back and asks for it again. */
	struct work_struct renew;
};

int d3dcopy_ring_init(struct d3dcopy_ring *ring, const char *name);
void d3dcopy_ring_fini(struct d3dcopy_ring *ring);
int d3dcopy_ring_run(struct d3dcopy_ring *ring, struct d3dcopy_job *job);
void d3dcopy_ring_reset(struct d3dcopy_ring *ring);

#endif /* D3DCOPY_DMAENGINE_RING_H */

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_RING_H
#define D3DCOPY_DMAENGINE_RING_H

#include <linux/spinlock.h>
#include <linux/wait.h>

#include "dmaengine_channel.h"

struct d3dcopy_ring;

/**
 * struct d3dcopy_slot - A descriptor that the provider was given
 * @callback: Its end.
 * @ring: The ring.
 * @src: The buffer that it reads.
 * @dst: The buffer that it writes.
 * @run: Which of their bytes.
 */
struct d3dcopy_slot {
	struct d3dcopy_callback callback;
	struct d3dcopy_ring *ring;
	struct d3dcopy_bo *src;
	struct d3dcopy_bo *dst;
	struct d3dcopy_run run;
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
 * What @lock does not guard belongs to the thread that runs jobs.
 */
struct d3dcopy_ring {
	/** @channel: The channel. */
	struct d3dcopy_channel channel;
	/** @plan: Where the running job stands. */
	struct d3dcopy_plan plan;
	/** @slots: Indexed by position. */
	struct d3dcopy_slot slots[D3DCOPY_RING_SLOTS];
	/** @submitted: The next descriptor's position. */
	u32 submitted;
	/** @retired: The CPU can see what all before this one wrote. */
	u32 retired;

	/**
	 * @lock: Guards @job, @completed, @done, @failed, @wake and @wake_at
	 * against completion callbacks.
	 */
	spinlock_t lock;
	/** @job: The job that completions count towards, or NULL. */
	struct d3dcopy_job *job;
	/** @completed: All descriptors before this one have completed. */
	u32 completed;
	/** @done: The slots after it that have completed too. */
	DECLARE_BITMAP(done, D3DCOPY_RING_SLOTS);
	/** @failed: A descriptor reported an error. */
	bool failed;
	/** @wake: What to do once @completed reaches @wake_at. */
	enum d3dcopy_ring_wake wake;
	/** @wake_at: A position. */
	u32 wake_at;
	/** @drain: Woken by completions that have no job any more. */
	wait_queue_head_t drain;
};

int d3dcopy_ring_init(struct d3dcopy_ring *ring, const char *name);
int d3dcopy_ring_run(struct d3dcopy_ring *ring, struct d3dcopy_job *job);
void d3dcopy_ring_reset(struct d3dcopy_ring *ring);

#endif /* D3DCOPY_DMAENGINE_RING_H */

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_CHANNEL_H
#define D3DCOPY_DMAENGINE_CHANNEL_H

#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "dmaengine_plan.h"
#include "dmaengine_trial.h"

/* How long a descriptor that no job waits for gets to end by itself. */
#define D3DCOPY_DESCRIPTOR_TIMEOUT (HZ / 2)

struct d3dcopy_bo;
struct drm_device;

/**
 * enum d3dcopy_channel_state - The way back from a hang
 * @D3DCOPY_CHANNEL_READY: Jobs may use it.
 * @D3DCOPY_CHANNEL_HUNG: Its provider cannot stop the descriptors in flight.
 * @D3DCOPY_CHANNEL_STOPPED: It has yet to pass a trial.
 */
enum d3dcopy_channel_state {
	D3DCOPY_CHANNEL_READY,
	D3DCOPY_CHANNEL_HUNG,
	D3DCOPY_CHANNEL_STOPPED,
};

/**
 * struct d3dcopy_channel - A DMA channel that can copy memory
 *
 * The members after @recover, and @provider, belong to the thread that runs jobs
 * while the channel is ready, and to @recover otherwise. The completion that
 * ends a job clears @pinned on that thread's behalf.
 */
struct d3dcopy_channel {
	/** @provider: The channel itself. */
	struct d3dcopy_provider provider;
	/** @limits: What it is given to do. */
	struct d3dcopy_chan_limits limits;
	/** @drm: The device whose memory this is. */
	struct drm_device *drm;
	/** @lock: Guards @state and @closed. Nests inside the ring's lock. */
	spinlock_t lock;
	/** @state: Whether it can be used. */
	enum d3dcopy_channel_state state;
	/** @closed: It is being released, and @recover is not to run. */
	bool closed;
	/** @changed: Woken when @state changes. */
	wait_queue_head_t changed;
	/** @recover: Tries a stopped channel. */
	struct delayed_work recover;
	/** @trial: Its copies at load and after a hang. */
	struct d3dcopy_trial trial;
	/** @failures: Attempts at recovery since it hung. */
	unsigned int failures;
	/** @held: The buffers of the descriptors that hung, referenced. */
	struct d3dcopy_bo *held[2 * D3DCOPY_RING_SLOTS];
	/** @held_count: How many. */
	unsigned int held_count;
	/** @running_on: A transfer may have outlived its termination. */
	bool running_on;
	/** @pinned: The module is referenced, for what may yet happen. */
	bool pinned;
};

int d3dcopy_channel_request(struct d3dcopy_channel *channel, const char *name);
int d3dcopy_channel_prove(struct d3dcopy_channel *channel);
void d3dcopy_channel_release(struct d3dcopy_channel *channel);
bool d3dcopy_channel_ready(struct d3dcopy_channel *channel);
bool d3dcopy_channel_claim(struct d3dcopy_channel *channel);
void d3dcopy_channel_idle(struct d3dcopy_channel *channel);
void d3dcopy_channel_hold(struct d3dcopy_channel *channel,
			  struct d3dcopy_bo *bo);
void d3dcopy_channel_hung(struct d3dcopy_channel *channel, bool stopped);
void d3dcopy_channel_drained(struct d3dcopy_channel *channel);

#endif /* D3DCOPY_DMAENGINE_CHANNEL_H */

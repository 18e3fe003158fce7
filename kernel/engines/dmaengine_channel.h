/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_CHANNEL_H
#define D3DCOPY_DMAENGINE_CHANNEL_H

#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

/* Descriptors in flight at most; a power of two, so that positions can wrap. */
#define D3DCOPY_RING_SLOTS 64
/* How long a descriptor that no job waits for gets to end by itself. */
#define D3DCOPY_DESCRIPTOR_TIMEOUT (HZ / 2)

struct d3dcopy_bo;
struct d3dcopy_chan_limits;
struct dma_chan;

/**
 * enum d3dcopy_channel_state - The way back from a hang
 * @D3DCOPY_CHANNEL_READY: Jobs may use it.
 * @D3DCOPY_CHANNEL_HUNG: Its provider cannot stop the descriptors in flight.
 * @D3DCOPY_CHANNEL_STOPPED: It is to be released and requested again.
 * @D3DCOPY_CHANNEL_PROBING: A trial copy has yet to complete.
 * @D3DCOPY_CHANNEL_PROVEN: It has. If its bytes arrived, the held buffers are
 *	let go; if not, the channel stays in this state.
 * @D3DCOPY_CHANNEL_CLOSED: It is being released for good.
 */
enum d3dcopy_channel_state {
	D3DCOPY_CHANNEL_READY,
	D3DCOPY_CHANNEL_HUNG,
	D3DCOPY_CHANNEL_STOPPED,
	D3DCOPY_CHANNEL_PROBING,
	D3DCOPY_CHANNEL_PROVEN,
	D3DCOPY_CHANNEL_CLOSED,
};

/**
 * struct d3dcopy_channel - A DMA channel that can copy memory
 *
 * The members after @recover, and @chan, belong to the thread that runs jobs
 * while the channel is ready, and to @recover otherwise. The completion that
 * ends a job clears @pinned on that thread's behalf.
 */
struct d3dcopy_channel {
	/** @chan: The channel, or NULL if it could not be requested again. */
	struct dma_chan *chan;
	/** @lock: Guards @state. Nests inside the ring's lock. */
	spinlock_t lock;
	/** @state: Whether it can be used. */
	enum d3dcopy_channel_state state;
	/** @changed: Woken when @state changes. */
	wait_queue_head_t changed;
	/** @recover: Acts on @state. It never waits for the hardware. */
	struct work_struct recover;
	/** @held: The buffers of the descriptors that hung, referenced. */
	struct d3dcopy_bo *held[2 * D3DCOPY_RING_SLOTS];
	/** @held_count: How many. */
	unsigned int held_count;
	/** @unstoppable: The provider may call back even after a release. */
	bool unstoppable;
	/** @pinned: The module is referenced, for callbacks that may come. */
	bool pinned;
	/** @scratch: The memory of the trial copy. */
	void *scratch;
	/** @scratch_address: Its DMA address. */
	dma_addr_t scratch_address;
};

int d3dcopy_channel_request(struct d3dcopy_channel *channel, const char *name,
			    struct d3dcopy_chan_limits *limits);
void d3dcopy_channel_release(struct d3dcopy_channel *channel);
bool d3dcopy_channel_ready(struct d3dcopy_channel *channel);
bool d3dcopy_channel_claim(struct d3dcopy_channel *channel);
void d3dcopy_channel_idle(struct d3dcopy_channel *channel);
void d3dcopy_channel_hold(struct d3dcopy_channel *channel,
			  struct d3dcopy_bo *bo);
void d3dcopy_channel_hung(struct d3dcopy_channel *channel, bool stopped);
void d3dcopy_channel_drained(struct d3dcopy_channel *channel);

#endif /* D3DCOPY_DMAENGINE_CHANNEL_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_QUEUE_FENCE_H
#define D3C_QUEUE_FENCE_H

#include "base/pairing.h"
#include "queue/fence_page.h"
#include "queue/watcher.h"

struct d3c_wait;

/* One fence's part in a wait. It is in the fence's heap until its key is reached. */
struct d3c_waiter {
	struct d3c_pairing node;
	struct d3c_wait *wait;
};

/**
 * struct d3c_wait - A wait for all or any of some fences
 * @waiters: One for each fence.
 * @count: How many there are.
 * @remaining: How many more must be met; 0 once it is over.
 * @done: Called once, under the device's lock, when it is over or the device
 *	is lost. It may free the wait.
 */
struct d3c_wait {
	struct d3c_waiter *waiters;
	uint32_t count;
	uint32_t remaining;
	void (*done)(struct d3c_wait *wait);
};

/* A queue's promise to store a value. */
struct d3c_signal {
	struct d3c_link link;
	struct d3dcopy_fence *fence;
	uint64_t value;
};

/**
 * struct d3dcopy_fence - A 64-bit value that can be waited on
 * @device: Its device, whose lock guards the lists and @released.
 * @flags: Bits of &enum d3dcopy_fence_flags.
 * @value: Points at @own_value, or into @page.
 * @own_value: The value of a fence that is not shared.
 * @waiters: Unmet waiters, the lowest value on top.
 * @signals: Queued signals, in the order they were made.
 * @released: The program has let go; it lives until its signals are done.
 * @listener: Wakes the waiters when the device is lost.
 * @changed: Broadcast when it is stored, or a signal of it is issued.
 * @page: A shared fence's memory.
 * @watch: Passes on what other devices store there.
 */
struct d3dcopy_fence {
	struct d3dcopy_device *device;
	uint32_t flags;
	atomic_uint_least64_t *value;
	atomic_uint_least64_t own_value;
	struct d3c_pairing *waiters;
	struct d3c_link signals;
	bool released;
	struct d3c_loss_listener listener;
	pthread_cond_t changed;

	struct d3c_fence_page page;
	struct d3c_watch watch;
};

/* Makes a fence; a shared one from the page behind @fd, unless that is -1. */
int d3c_fence_new(const struct d3c_call *call, struct d3dcopy_device *device,
		  uint64_t value, uint32_t flags, int fd,
		  struct d3dcopy_fence **out);

/* Refuses NULL, and a fence of another device. */
int d3c_fence_check(const struct d3c_call *call,
		    const struct d3dcopy_device *device,
		    const struct d3dcopy_fence *fence);

/* The rest need the device's lock. */
void d3c_fence_store(struct d3dcopy_fence *fence, uint64_t value);

/* The first queued signal that would meet a wait for @value, or NULL. */
struct d3c_signal *d3c_fence_find_signal(struct d3dcopy_fence *fence,
					 uint64_t value);

/* Ends a promise, kept or not. This may free the fence. */
void d3c_signal_end(struct d3c_signal *signal);

/* Needs @wait's waiters, count and callback, which may run at once. */
void d3c_wait_start(struct d3c_wait *wait, struct d3dcopy_fence *const *fences,
		    const uint64_t *values, bool any);
void d3c_wait_cancel(struct d3c_wait *wait);

#endif /* D3C_QUEUE_FENCE_H */

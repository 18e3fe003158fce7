/* SPDX-License-Identifier: MIT */
#ifndef D3C_QUEUE_WATCHER_H
#define D3C_QUEUE_WATCHER_H

#include "core/device.h"

struct d3c_watcher;

/**
 * struct d3c_watch - A futex that other processes change
 * @word: The futex.
 * @look: Called under the device's lock whenever it may have changed, for as long
 *	as the watch is armed. Returns whether it is to stay so.
 * @watcher: The thread that has it; NULL once it is stopped.
 * @link: In that thread's armed watches.
 */
struct d3c_watch {
	atomic_uint *word;
	bool (*look)(struct d3c_watch *watch);
	struct d3c_watcher *watcher;
	struct d3c_link link;
};

/* Changes a futex, and wakes all that watch it in any process. */
void d3c_futex_announce(atomic_uint *word);

/* These two take the device's lock. A watch starts out disarmed. */
int d3c_watch_start(struct d3dcopy_device *device, struct d3c_watch *watch);
void d3c_watch_stop(struct d3c_watch *watch);

/* Needs the lock. */
void d3c_watch_arm(struct d3c_watch *watch);

#endif /* D3C_QUEUE_WATCHER_H */

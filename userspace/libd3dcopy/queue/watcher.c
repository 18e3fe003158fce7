// SPDX-License-Identifier: MIT
/*
 * Threads that sleep on the futexes of shared fences. One serves as many as
 * futex_waitv() takes, or a single one before Linux 5.16.
 */
#include <limits.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/futex.h>

#include "base/thread.h"
#include "queue/watcher.h"

/* Older headers lack these. No system call has the number -1. */
#ifndef SYS_futex_waitv
#define SYS_futex_waitv (-1)
#endif
#define MAX_FUTEXES 128
#define FUTEX_OF_32_BITS 2

struct futex_entry {
	uint64_t value;
	uint64_t address;
	uint32_t flags;
	uint32_t reserved;
};

/**
 * struct d3c_watcher - One such thread; all under its device's lock
 * @device: Its device, which the owners of its watches keep alive.
 * @link: In the device's watchers, while it has room.
 * @armed: The watches that it sleeps on.
 * @count: Its watches, armed or not. It exits when there are none.
 * @capacity: How many it can have.
 * @bell: Wakes it: @own_bell, or the futex of the only watch that it can have.
 * @own_bell: See @bell.
 * @thread: The thread.
 */
struct d3c_watcher {
	struct d3dcopy_device *device;
	struct d3c_link link;
	struct d3c_link armed;
	unsigned int count;
	unsigned int capacity;
	atomic_uint *bell;
	atomic_uint own_bell;
	pthread_t thread;
};

void d3c_futex_announce(atomic_uint *word)
{
	(*word)++;
	syscall(SYS_futex, word, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

static struct futex_entry entry_of(const atomic_uint *word)
{
	return (struct futex_entry){ *word, (uintptr_t)word, FUTEX_OF_32_BITS,
				     0 };
}

/* Each futex is read before the look at it, so that no change is slept through. */
static unsigned int look_around(struct d3c_watcher *watcher,
				struct futex_entry *entries)
{
	struct d3c_link *link, *next;
	unsigned int count = 0;

	entries[count++] = entry_of(watcher->bell);
	for (link = watcher->armed.next; link != &watcher->armed; link = next) {
		struct d3c_watch *watch =
			container_of(link, struct d3c_watch, link);

		next = link->next;
		entries[count] = entry_of(watch->word);
		if (!watch->look(watch))
			d3c_link_remove(link);
		else if (watch->word != watcher->bell)
			count++;
	}
	return count;
}

static void *run_watcher(void *data)
{
	struct futex_entry entries[MAX_FUTEXES];
	struct d3c_watcher *watcher = data;

	d3c_device_lock(watcher->device);
	while (watcher->count) {
		unsigned int count = look_around(watcher, entries);

		/* A futex that is unmapped meanwhile only ends the sleep. */
		d3c_device_unlock(watcher->device);
		if (count > 1)
			syscall(SYS_futex_waitv, entries, count, 0, NULL, 0);
		else
			syscall(SYS_futex, watcher->bell, FUTEX_WAIT,
				(uint32_t)entries->value, NULL, NULL, 0);
		d3c_device_lock(watcher->device);
	}
	d3c_device_unlock(watcher->device);
	return NULL;
}

static struct d3c_watcher *new_watcher(struct d3dcopy_device *device,
				       atomic_uint *word)
{
	bool many = syscall(SYS_futex_waitv, NULL, 0, 0, NULL, 0) < 0 &&
		    errno == EINVAL;
	struct d3c_watcher *watcher = calloc(1, sizeof(*watcher));

	if (!watcher)
		return NULL;
	watcher->device = device;
	watcher->capacity = many ? MAX_FUTEXES - 1 : 1;
	watcher->bell = many ? &watcher->own_bell : word;
	d3c_link_init(&watcher->link);
	d3c_link_init(&watcher->armed);
	if (d3c_thread_start(&watcher->thread, "d3dcopy-fence", run_watcher,
			     watcher)) {
		free(watcher);
		return NULL;
	}
	return watcher;
}

/* Only those with room are listed, so that none has to be searched for. */
static void relist(struct d3c_watcher *watcher)
{
	d3c_link_remove(&watcher->link);
	if (watcher->count && watcher->count < watcher->capacity)
		d3c_link_append(&watcher->device->watchers, &watcher->link);
}

int d3c_watch_start(struct d3dcopy_device *device, struct d3c_watch *watch)
{
	d3c_link_init(&watch->link);
	d3c_device_lock(device);
	watch->watcher = d3c_link_alone(&device->watchers) ?
				 new_watcher(device, watch->word) :
				 container_of(device->watchers.next,
					      struct d3c_watcher, link);
	if (watch->watcher) {
		watch->watcher->count++;
		relist(watch->watcher);
	}
	d3c_device_unlock(device);
	return watch->watcher ? 0 : -ENOMEM;
}

void d3c_watch_stop(struct d3c_watch *watch)
{
	struct d3c_watcher *watcher = watch->watcher;
	bool last;

	d3c_device_lock(watcher->device);
	watch->watcher = NULL;
	d3c_link_remove(&watch->link);
	last = !--watcher->count;
	relist(watcher);
	d3c_futex_announce(watcher->bell);
	d3c_device_unlock(watcher->device);

	if (last) {
		pthread_join(watcher->thread, NULL);
		free(watcher);
	}
}

void d3c_watch_arm(struct d3c_watch *watch)
{
	if (!watch->watcher || !d3c_link_alone(&watch->link))
		return;
	d3c_link_append(&watch->watcher->armed, &watch->link);
	d3c_futex_announce(watch->watcher->bell);
}

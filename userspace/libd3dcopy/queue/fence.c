// SPDX-License-Identifier: MIT
/**
 * DOC: Fences
 *
 * A D3D12 fence may go down, and a wait counts from the moment it is made, so
 * no kernel timeline can stand for one. Each wait instead puts a waiter on the
 * fence, and each store takes off those that it meets, for good.
 */
#include <stdlib.h>

#include "base/check.h"
#include "queue/fence.h"

#define KNOWN_FLAGS                                                  \
	(D3DCOPY_FENCE_SHARED | D3DCOPY_FENCE_SHARED_CROSS_ADAPTER | \
	 D3DCOPY_FENCE_NON_MONITORED)

void d3c_wait_cancel(struct d3c_wait *wait)
{
	uint32_t i;

	for (i = 0; i < wait->count; i++)
		d3c_pairing_remove(&wait->waiters[i].node);
	wait->remaining = 0;
}

/* Returns whether that ended the wait, which may then be gone. */
static bool meet_one(struct d3c_wait *wait)
{
	if (--wait->remaining)
		return false;
	d3c_wait_cancel(wait);
	wait->done(wait);
	return true;
}

/* Returns whether there was a waiter to meet. */
static bool meet_waiters(struct d3dcopy_fence *fence, uint64_t value)
{
	bool met = false;

	for (; fence->waiters && fence->waiters->key <= value; met = true) {
		struct d3c_pairing *node = fence->waiters;

		d3c_pairing_remove(node);
		meet_one(container_of(node, struct d3c_waiter, node)->wait);
	}
	return met;
}

static void tell_sleepers(struct d3dcopy_fence *fence)
{
	pthread_cond_broadcast(&fence->changed);
	pthread_cond_broadcast(&fence->device->changed);
}

static void wake(struct d3dcopy_fence *fence, uint64_t value)
{
	meet_waiters(fence, value);
	tell_sleepers(fence);
}

/* It stays armed for one more look, as the next wait tends to follow at once. */
static bool look(struct d3c_watch *watch)
{
	struct d3dcopy_fence *fence =
		container_of(watch, struct d3dcopy_fence, watch);
	bool wanted = fence->waiters;

	wake(fence, d3c_fence_page_peak(&fence->page));
	return wanted;
}

void d3c_wait_start(struct d3c_wait *wait, struct d3dcopy_fence *const *fences,
		    const uint64_t *values, bool any)
{
	uint32_t i;

	wait->remaining = any ? 1 : wait->count;
	for (i = 0; i < wait->count; i++) {
		wait->waiters[i] = (struct d3c_waiter){ .node.key = values[i],
							.wait = wait };

		/* What a shared fence has fallen from must not meet this wait. */
		if (fences[i]->page.memory &&
		    meet_waiters(fences[i],
				 d3c_fence_page_peak(&fences[i]->page)))
			tell_sleepers(fences[i]);
	}

	for (i = 0; i < wait->count; i++) {
		if (d3dcopy_fence_get_value(fences[i]) >= values[i]) {
			if (meet_one(wait))
				return;
			continue;
		}
		d3c_pairing_add(&fences[i]->waiters, &wait->waiters[i].node);
		d3c_watch_arm(&fences[i]->watch);
	}
}

void d3c_fence_store(struct d3dcopy_fence *fence, uint64_t value)
{
	if (fence->page.memory)
		d3c_fence_page_store(&fence->page, value);
	else
		atomic_store_explicit(fence->value, value,
				      memory_order_release);
	wake(fence, value);
}

static void lost(struct d3c_loss_listener *listener)
{
	wake(container_of(listener, struct d3dcopy_fence, listener),
	     UINT64_MAX);
}

static int share(struct d3dcopy_fence *fence, int fd)
{
	int err = d3c_fence_page_open(&fence->page, fd, fence->own_value);

	if (err)
		return err;
	fence->value = &fence->page.memory->value;
	fence->watch.word = &fence->page.memory->changes;
	fence->watch.look = look;
	err = d3c_watch_start(fence->device, &fence->watch);
	if (err)
		d3c_fence_page_close(&fence->page);
	return err;
}

int d3c_fence_new(const struct d3c_call *call, struct d3dcopy_device *device,
		  uint64_t value, uint32_t flags, int fd,
		  struct d3dcopy_fence **out)
{
	struct d3dcopy_fence *fence;
	int err;

	if (d3c_check_flags(call, D3DCOPY_MSG_CREATE_FENCE_INVALID_FLAGS, flags,
			    KNOWN_FLAGS))
		return -EINVAL;
	if (flags & D3DCOPY_FENCE_SHARED_CROSS_ADAPTER &&
	    !(flags & D3DCOPY_FENCE_SHARED))
		return d3c_invalid(call, D3DCOPY_MSG_CREATE_FENCE_INVALID_FLAGS,
				   WHY("SHARED_CROSS_ADAPTER alone",
				       "SHARED with it", "set both flags"));
	err = d3c_device_check(call, device);
	if (err || !out)
		return err;

	fence = calloc(1, sizeof(*fence));
	if (!fence)
		return d3c_no_memory(call);
	fence->device = device;
	fence->flags = flags;
	fence->own_value = value;
	fence->value = &fence->own_value;
	fence->listener.lost = lost;
	fence->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
	d3c_link_init(&fence->signals);

	err = flags & D3DCOPY_FENCE_SHARED ? share(fence, fd) : 0;
	if (err) {
		free(fence);
		return d3c_fail_system(call, err, "mapping a shared fence");
	}

	d3c_device_lock(d3c_device_get(device));
	d3c_link_append(&device->listeners, &fence->listener.link);
	d3c_device_unlock(device);
	*out = fence;
	return 0;
}

int d3dcopy_fence_create(struct d3dcopy_device *device, uint64_t value,
			 uint32_t flags, struct d3dcopy_fence **fence)
{
	struct d3c_call call = d3c_call(&device->log, "CreateFence");

	if (fence)
		*fence = NULL;
	return d3c_fence_new(&call, device, value, flags, -1, fence);
}

/* The caller has a reference on the device besides the fence's. */
static void free_if_unneeded(struct d3dcopy_fence *fence)
{
	if (!fence->released || !d3c_link_alone(&fence->signals))
		return;

	wake(fence, UINT64_MAX);
	d3c_link_remove(&fence->listener.link);
	if (fence->page.memory)
		d3c_fence_page_close(&fence->page);
	pthread_cond_destroy(&fence->changed);
	d3dcopy_device_release(fence->device);
	free(fence);
}

void d3c_signal_end(struct d3c_signal *signal)
{
	d3c_link_remove(&signal->link);
	free_if_unneeded(signal->fence);
}

void d3dcopy_fence_release(struct d3dcopy_fence *fence)
{
	struct d3dcopy_device *device;

	if (!fence)
		return;
	if (fence->page.memory)
		d3c_watch_stop(&fence->watch);

	device = d3c_device_get(fence->device);
	d3c_device_lock(device);
	fence->released = true;
	free_if_unneeded(fence);
	d3c_device_unlock(device);
	d3dcopy_device_release(device);
}

struct d3c_signal *d3c_fence_find_signal(struct d3dcopy_fence *fence,
					 uint64_t value)
{
	struct d3c_link *link;

	list_for_each(link, &fence->signals) {
		struct d3c_signal *signal =
			container_of(link, struct d3c_signal, link);

		if (signal->value >= value)
			return signal;
	}
	return NULL;
}

uint32_t d3dcopy_fence_get_flags(const struct d3dcopy_fence *fence)
{
	return fence->flags;
}

uint64_t d3dcopy_fence_get_value(const struct d3dcopy_fence *fence)
{
	return fence->device->removed ? UINT64_MAX : *fence->value;
}

int d3c_fence_check(const struct d3c_call *call,
		    const struct d3dcopy_device *device,
		    const struct d3dcopy_fence *fence)
{
	if (!fence)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("NULL", "a fence", "pass one"));
	return d3c_device_check_owner(call, device, fence->device, "a fence");
}

int d3dcopy_fence_signal(struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3dcopy_device *device = fence->device;
	struct d3c_call call = d3c_call(&device->log, "Fence::Signal");
	int err;

	/* A thread that this wakes may release the fence and the device. */
	d3c_device_lock(d3c_device_get(device));
	err = d3c_device_check(&call, device);
	if (!err)
		d3c_fence_store(fence, value);
	d3c_device_unlock(device);
	d3dcopy_device_release(device);
	return err;
}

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

static struct d3c_waiter *waiter_of(struct d3c_link *link)
{
	return container_of(link, struct d3c_waiter, link);
}

void d3c_wait_cancel(struct d3c_wait *wait)
{
	uint32_t i;

	for (i = 0; i < wait->count; i++)
		d3c_link_remove(&wait->waiters[i].link);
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

void d3c_wait_start(struct d3c_wait *wait, struct d3dcopy_fence *const *fences,
		    const uint64_t *values, bool any)
{
	uint32_t i;

	wait->remaining = any ? 1 : wait->count;
	for (i = 0; i < wait->count; i++) {
		wait->waiters[i].value = values[i];
		wait->waiters[i].wait = wait;
		d3c_link_init(&wait->waiters[i].link);

		/* What a shared fence has fallen from must not meet this wait. */
		if (fences[i]->page)
			d3c_fence_wake(fences[i],
				       d3c_fence_page_peak(fences[i]));
	}

	for (i = 0; i < wait->count; i++) {
		struct d3c_link *head = &fences[i]->waiters, *at = head->prev;

		if (d3dcopy_fence_get_value(fences[i]) >= values[i]) {
			if (meet_one(wait))
				return;
			continue;
		}

		/* Values mostly rise, so the place is near the end. */
		while (at != head && waiter_of(at)->value > values[i])
			at = at->prev;
		d3c_link_after(at, &wait->waiters[i].link);
	}
}

void d3c_fence_wake(struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3c_link *head = &fence->waiters;

	while (!d3c_link_alone(head) && waiter_of(head->next)->value <= value)
		meet_one(waiter_of(d3c_link_pop(head))->wait);
	pthread_cond_broadcast(&fence->device->changed);
}

void d3c_fence_store(struct d3dcopy_fence *fence, uint64_t value)
{
	if (fence->page)
		d3c_fence_page_store(fence, value);
	else
		atomic_store_explicit(fence->value, value,
				      memory_order_release);
	d3c_fence_wake(fence, value);
}

static void lost(struct d3c_loss_listener *listener)
{
	d3c_fence_wake(container_of(listener, struct d3dcopy_fence, listener),
		       UINT64_MAX);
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
	d3c_link_init(&fence->waiters);
	d3c_link_init(&fence->signals);

	err = flags & D3DCOPY_FENCE_SHARED ? d3c_fence_page_open(fence, fd) : 0;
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

	d3c_fence_wake(fence, UINT64_MAX);
	d3c_link_remove(&fence->listener.link);
	if (fence->page)
		d3c_fence_page_close(fence);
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
	if (fence->page)
		d3c_fence_page_stop(fence);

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

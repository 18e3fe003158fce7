// SPDX-License-Identifier: MIT
#include <pthread.h>

#include "harness.h"
#include "waiter.h"

struct waiter {
	pthread_t thread;
	struct d3dcopy_fence *fence;
	uint64_t value;
	int status;
};

static void *wait_for_fence(void *data)
{
	struct waiter *waiter = data;

	waiter->status =
		d3dcopy_fence_wait(waiter->fence, waiter->value, PATIENCE);
	return NULL;
}

static void join(struct waiter *waiter)
{
	pthread_join(waiter->thread, NULL);
}

struct waiter *start_waiter(struct d3dcopy_fence *fence, uint64_t value)
{
	struct waiter *waiter = new_memory(sizeof(*waiter));

	waiter->fence = fence;
	waiter->value = value;
	assert_ok(
		pthread_create(&waiter->thread, NULL, wait_for_fence, waiter));
	/* It is then most likely asleep, though tests hold either way. */
	usleep(MOMENT / 1000);
	return own(waiter, join);
}

int finish_waiter(struct waiter *waiter)
{
	drop(waiter);
	return waiter->status;
}

// SPDX-License-Identifier: MIT
/* The program's own waits: blocking, or through an eventfd. */
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/check.h"
#include "base/thread.h"
#include "queue/advance.h"

struct request {
	struct d3dcopy_fence *const *fences;
	const uint64_t *values;
	uint32_t count;
	uint32_t flags;
};

struct sleeper {
	struct d3c_wait wait;
	struct d3dcopy_device *device;
	pthread_cond_t woken;
	bool lost;
};

struct notifier {
	struct d3c_wait wait;
	int eventfd;
};

static int check_request(const struct d3c_call *call,
			 const struct d3dcopy_device *device,
			 const struct request *request)
{
	uint32_t i;

	if (d3c_check_flags(
		    call,
		    D3DCOPY_MSG_SETEVENTONMULTIPLEFENCECOMPLETION_INVALIDFLAGS,
		    request->flags, D3DCOPY_WAIT_ANY))
		return -EINVAL;
	if (!request->count || !request->fences || !request->values)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("no fences",
				       "at least one, with a value",
				       "skip the call"));

	for (i = 0; i < request->count; i++)
		if (d3c_fence_check(call, device, request->fences[i]))
			return -EINVAL;
	return 0;
}

static int timed_out(void)
{
	d3c_set_last_error("the wait timed out");
	return -ETIMEDOUT;
}

static void wake_sleeper(struct d3c_wait *wait)
{
	struct sleeper *sleeper = container_of(wait, struct sleeper, wait);

	sleeper->lost = sleeper->device->removed;
	pthread_cond_signal(&sleeper->woken);
}

static void help_signal(const struct d3c_wait *wait,
			struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3c_signal *signal = d3c_fence_find_signal(fence, value);
	struct d3c_op *op;

	if (!signal)
		return;
	op = container_of(signal, struct d3c_op, signal);
	d3c_queue_help(op->queue, op->serial, wait);
}

static int sleep_on(const struct d3c_call *call, struct sleeper *sleeper,
		    const struct request *request, uint64_t timeout)
{
	struct d3dcopy_device *device = sleeper->device;
	struct d3c_wait *wait = &sleeper->wait;
	uint64_t deadline = d3c_deadline(timeout);
	int err = 0;

	d3c_wait_start(wait, request->fences, request->values, request->flags);

	/* A copy cannot be cut short for a deadline, or for another fence. */
	if (wait->remaining && wait->count == 1 && deadline == UINT64_MAX)
		help_signal(wait, request->fences[0], request->values[0]);

	while (wait->remaining && !err)
		err = d3c_cond_wait(&sleeper->woken, &device->lock, deadline);
	if (wait->remaining) {
		d3c_wait_cancel(wait);
		return timed_out();
	}
	return sleeper->lost ? d3c_device_check(call, device) : 0;
}

int d3dcopy_device_wait_fences(struct d3dcopy_device *device,
			       struct d3dcopy_fence *const *fences,
			       const uint64_t *values, uint32_t count,
			       uint32_t flags, uint64_t timeout)
{
	struct d3c_call call = d3c_call(&device->log, "WaitForFences");
	struct request request = { fences, values, count, flags };
	struct d3c_waiter only;
	struct sleeper sleeper = {
		.wait = { &only, count, 0, wake_sleeper },
		.device = device,
		.woken = PTHREAD_COND_INITIALIZER,
	};
	int err = check_request(&call, device, &request);

	if (err)
		return err;
	if (count > 1)
		sleeper.wait.waiters = calloc(count, sizeof(only));
	if (!sleeper.wait.waiters)
		return d3c_no_memory(&call);

	/* Another thread may end the wait by releasing everything. */
	d3c_device_lock(d3c_device_get(device));
	err = sleep_on(&call, &sleeper, &request, timeout);
	d3c_device_unlock(device);
	d3dcopy_device_release(device);

	pthread_cond_destroy(&sleeper.woken);
	if (count > 1)
		free(sleeper.wait.waiters);
	return err;
}

int d3dcopy_fence_wait(struct d3dcopy_fence *fence, uint64_t value,
		       uint64_t timeout)
{
	if (*fence->value >= value && !fence->device->removed)
		return 0;
	return d3dcopy_device_wait_fences(fence->device, &fence, &value, 1, 0,
					  timeout);
}

static void notifier_free(struct notifier *notifier)
{
	if (notifier->eventfd >= 0)
		close(notifier->eventfd);
	free(notifier->wait.waiters);
	free(notifier);
}

static void notify(struct d3c_wait *wait)
{
	struct notifier *notifier = container_of(wait, struct notifier, wait);

	eventfd_write(notifier->eventfd, 1);
	notifier_free(notifier);
}

int d3dcopy_device_notify_fences(struct d3dcopy_device *device,
				 struct d3dcopy_fence *const *fences,
				 const uint64_t *values, uint32_t count,
				 uint32_t flags, int eventfd)
{
	struct d3c_call call = d3c_call(&device->log, "SetEventOnCompletion");
	struct request request = { fences, values, count, flags };
	struct notifier *notifier;
	int err = check_request(&call, device, &request);

	if (err)
		return err;

	notifier = calloc(1, sizeof(*notifier));
	if (!notifier)
		return d3c_no_memory(&call);
	notifier->wait.waiters = calloc(count, sizeof(struct d3c_waiter));
	notifier->wait.count = count;
	notifier->wait.done = notify;

	/* The program's number may mean another file by the time it fires. */
	notifier->eventfd = d3c_dup(&call, eventfd);
	if (notifier->eventfd < 0)
		err = notifier->eventfd;
	else if (!notifier->wait.waiters)
		err = d3c_no_memory(&call);
	if (err) {
		notifier_free(notifier);
		return err;
	}

	d3c_device_lock(device);
	d3c_wait_start(&notifier->wait, fences, values, flags);
	d3c_device_unlock(device);
	return 0;
}

int d3dcopy_fence_notify(struct d3dcopy_fence *fence, uint64_t value,
			 int eventfd)
{
	return d3dcopy_device_notify_fences(fence->device, &fence, &value, 1, 0,
					    eventfd);
}

int d3dcopy_queue_wait_idle(struct d3dcopy_queue *queue, uint64_t timeout)
{
	struct d3dcopy_device *device = queue->device;
	struct d3c_call call = d3c_call(&device->log, "WaitIdle");
	uint64_t deadline = d3c_deadline(timeout);
	uint64_t serial;
	int err = 0;

	d3c_device_lock(device);
	serial = queue->serial;
	if (deadline == UINT64_MAX)
		d3c_queue_help(queue, serial, NULL);

	while (queue->retired < serial && !device->removed && !err)
		err = d3c_queue_sleep(queue, serial, deadline);
	err = d3c_device_check(&call, device);
	if (!err && queue->retired < serial)
		err = timed_out();
	if (!err)
		queue->announced = max_u64(queue->announced, serial);
	d3c_device_unlock(device);
	return err;
}

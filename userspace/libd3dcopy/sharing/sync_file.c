// SPDX-License-Identifier: MIT
/* Fences to and from the rest of Linux. */
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/sync_file.h>

#include "base/check.h"
#include "base/thread.h"
#include "queue/advance.h"

/*
 * Returns -EAGAIN while the kernel knows of no work that reaches @value, or the
 * backend needs earlier work retired first. Then @news is what to sleep on.
 */
static int try_export(struct d3dcopy_fence *fence, uint64_t value, int *fd,
		      pthread_cond_t **news)
{
	struct d3c_backend *backend = fence->device->backend;
	struct d3c_link *link;

	*news = &fence->device->changed;
	if (*fence->value >= value)
		return backend->ops->export_sync_file(backend, NULL, 0, fd);

	list_for_each(link, &fence->signals) {
		struct d3c_op *op =
			container_of(link, struct d3c_op, signal.link);

		if (op->signal.value >= value && op->issued)
			return backend->ops->export_sync_file(
				backend, op->queue->backend, op->point, fd);
	}
	*news = &fence->changed;
	return -EAGAIN;
}

static void advance_all(struct d3dcopy_device *device)
{
	struct d3c_link *link;

	list_for_each(link, &device->queues) {
		d3c_queue_advance(d3c_queue(link));
		d3c_queue_kick(d3c_queue(link));
	}
}

static void wait_met(struct d3c_wait *wait)
{
	(void)wait;
}

/* A shared fence hears of other processes only while it has a waiter. */
static int sleep_on_fence(struct d3dcopy_fence *fence, uint64_t value,
			  pthread_cond_t *news, uint64_t deadline)
{
	struct d3c_waiter waiter;
	struct d3c_wait wait = { &waiter, 1, 0, wait_met };
	int err = 0;

	d3c_wait_start(&wait, &fence, &value, false);
	if (wait.remaining)
		err = d3c_cond_wait(news, &fence->device->lock, deadline);
	d3c_wait_cancel(&wait);
	return err;
}

int d3dcopy_fence_export_sync_file(struct d3dcopy_fence *fence, uint64_t value,
				   uint64_t timeout, int *fd)
{
	struct d3dcopy_device *device = fence->device;
	struct d3c_call call = d3c_call(&device->log, "ExportSyncFile");
	uint64_t deadline = d3c_deadline(timeout);
	pthread_cond_t *news = &fence->changed;
	int err = d3c_device_check_able(
		&call, device, D3DCOPY_ADAPTER_SYNC_FILE_EXPORT,
		"make a sync_file (d3dcopy_fence_notify() gives an eventfd instead)");

	*fd = -1;
	if (err)
		return err;

	d3c_device_lock(device);
	/* A wait may be met, and its queue's thread not yet awake. */
	advance_all(device);
	do {
		err = d3c_device_check(&call, device) ?:
			      try_export(fence, value, fd, &news);
	} while (err == -EAGAIN &&
		 !sleep_on_fence(fence, value, news, deadline));
	d3c_device_unlock(device);

	if (err != -EAGAIN)
		return err ? d3c_device_fail(&call, device, err,
					     "making a sync_file") :
			     0;

	d3c_set_last_error(
		"no sync_file can be made yet: no signal of that value is queued, or a wait holds it back");
	return -ETIMEDOUT;
}

static int push_file(const struct d3c_call *call, struct d3dcopy_queue *queue,
		     struct d3c_op *op)
{
	int err = d3c_device_check(call, queue->device);

	if (err)
		return err;

	if (op->kind == D3C_OP_POLL && queue->interrupt < 0) {
		queue->interrupt = eventfd(0, EFD_CLOEXEC);
		if (queue->interrupt < 0) {
			err = d3c_errno();
			return d3c_fail_system(call, err, "making an eventfd");
		}
	}
	d3c_queue_push(queue, op);
	d3c_queue_kick(queue);
	return 0;
}

int d3dcopy_queue_wait_sync_file(struct d3dcopy_queue *queue, int fd)
{
	struct d3c_call call = d3c_call(&queue->device->log, "WaitSyncFile");
	struct sync_file_info info = { 0 };
	struct d3c_op *op;
	int err;

	fd = d3c_dup(&call, fd);
	if (fd < 0)
		return fd;
	op = calloc(1, sizeof(*op));
	if (!op) {
		close(fd);
		return d3c_no_memory(&call);
	}

	op->file.fd = fd;
	op->file.bounded = !ioctl(fd, SYNC_IOC_FILE_INFO, &info);
	op->kind = op->file.bounded && d3c_queue_ops(queue)->submit_sync_file ?
			   D3C_OP_SYNC_FILE :
			   D3C_OP_POLL;

	d3c_device_lock(queue->device);
	err = push_file(&call, queue, op);
	d3c_device_unlock(queue->device);
	if (err) {
		close(fd);
		free(op);
	}
	return err;
}

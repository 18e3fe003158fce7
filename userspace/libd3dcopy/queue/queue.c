// SPDX-License-Identifier: MIT
/* The queue object, and its signals and waits. */
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/thread.h"
#include "queue/advance.h"

static void *run_queue(void *data)
{
	struct d3dcopy_queue *queue = data;

	d3c_device_lock(queue->device);
	while (!queue->stop) {
		d3c_queue_advance(queue);
		if (!d3c_queue_serve(queue))
			pthread_cond_wait(&queue->work, &queue->device->lock);
	}
	d3c_device_unlock(queue->device);
	return NULL;
}

/* Gets the thread to see that the queue's work is to be dropped. */
static void interrupt(struct d3dcopy_queue *queue)
{
	if (queue->interrupt >= 0)
		eventfd_write(queue->interrupt, 1);
	pthread_cond_signal(&queue->work);
}

static void lost(struct d3c_loss_listener *listener)
{
	struct d3dcopy_queue *queue =
		container_of(listener, struct d3dcopy_queue, listener);

	interrupt(queue);
	pthread_cond_broadcast(&queue->moved);
}

static int start(struct d3dcopy_queue *queue)
{
	struct d3c_backend *backend = queue->device->backend;
	int err = backend->ops->queue_create(backend, &queue->backend);

	if (err)
		return err;
	err = d3c_thread_start(&queue->thread, "d3dcopy-queue", run_queue,
			       queue);
	if (err)
		backend->ops->queue_destroy(queue->backend);
	return err;
}

bool d3dcopy_queue_type_supported(enum d3dcopy_list_type type)
{
	return (uint32_t)type <= D3DCOPY_LIST_COPY &&
	       type != D3DCOPY_LIST_BUNDLE;
}

int d3dcopy_queue_create(struct d3dcopy_device *device,
			 enum d3dcopy_list_type type,
			 struct d3dcopy_queue **out)
{
	struct d3c_call call = d3c_call(&device->log, "CreateCommandQueue");
	struct d3dcopy_queue *queue;
	int err;

	if (out)
		*out = NULL;
	if (!d3dcopy_queue_type_supported(type))
		return d3c_invalid(&call, D3DCOPY_MSG_CREATE_QUEUE_INVALID_TYPE,
				   WHY("queue type %u",
				       "DIRECT, COMPUTE or COPY",
				       "use COPY for copies"),
				   type);
	err = d3c_device_check(&call, device);
	if (err || !out)
		return err;

	queue = malloc(sizeof(*queue));
	if (!queue)
		return d3c_no_memory(&call);
	*queue = (struct d3dcopy_queue){
		.device = device,
		.type = type,
		.listener.lost = lost,
		.next = &queue->ops,
		.work = PTHREAD_COND_INITIALIZER,
		.moved = PTHREAD_COND_INITIALIZER,
		.awaited = UINT64_MAX,
		.interrupt = -1,
	};
	d3c_link_init(&queue->ops);

	err = start(queue);
	if (err) {
		free(queue);
		if (err == -ENOSPC)
			return d3c_fail(
				&call, err, D3DCOPY_MSG_UNSUPPORTED,
				WHY("one queue too many", "at most %u",
				    "release one, or open another device"),
				device->backend->info.max_queues);
		return d3c_device_fail(&call, device, err, "making a queue");
	}

	d3c_device_lock(d3c_device_get(device));
	queue->id = ++device->serial;
	d3c_link_append(&device->queues, &queue->link);
	d3c_link_append(&device->listeners, &queue->listener.link);
	d3c_device_unlock(device);
	*out = queue;
	return 0;
}

/* Whether only the program, or another device, can get it to move. */
static bool is_at_rest(const struct d3dcopy_queue *queue)
{
	const struct d3c_op *head = d3c_queue_head(queue);

	if (!head)
		return true;
	if (head->kind == D3C_OP_WAIT)
		return head->wait.wait.remaining &&
		       *head->wait.fence->value < head->wait.waiter.node.key;
	return head->kind == D3C_OP_POLL && !head->file.bounded &&
	       !poll(&(struct pollfd){ .fd = head->file.fd, .events = POLLIN },
		     1, 0);
}

static bool all_at_rest(struct d3dcopy_device *device)
{
	struct d3c_link *link;

	list_for_each(link, &device->queues)
		if (!is_at_rest(d3c_queue(link)))
			return false;
	return true;
}

static void drain(struct d3dcopy_queue *queue)
{
	struct d3dcopy_device *device = queue->device;
	struct d3c_call call = d3c_call(&device->log, "CommandQueue::Release");

	while (d3c_queue_head(queue)) {
		if (!queue->abandoned && all_at_rest(device)) {
			d3c_report(
				&call, D3DCOPY_MSG_QUEUE_RELEASED_WHILE_STALLED,
				WHY("work behind a wait that nothing queued will meet, which is dropped",
				    "an idle queue",
				    "signal what it waits for, and wait for it before releasing it"));
			queue->abandoned = true;
			interrupt(queue);
		}
		pthread_cond_wait(&device->changed, &device->lock);
	}
}

void d3dcopy_queue_release(struct d3dcopy_queue *queue)
{
	if (!queue)
		return;

	d3c_device_lock(queue->device);
	drain(queue);
	d3c_link_remove(&queue->link);
	d3c_link_remove(&queue->listener.link);
	queue->stop = true;
	pthread_cond_signal(&queue->work);
	d3c_device_unlock(queue->device);

	pthread_join(queue->thread, NULL);
	pthread_cond_destroy(&queue->work);
	pthread_cond_destroy(&queue->moved);
	if (queue->interrupt >= 0)
		close(queue->interrupt);
	d3c_queue_ops(queue)->queue_destroy(queue->backend);
	d3dcopy_device_release(queue->device);
	free(queue);
}

static int push_signal(const struct d3c_call *call, struct d3dcopy_queue *queue,
		       struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3c_op *op;

	if (!d3c_queue_head(queue)) {
		queue->announced = queue->serial;
		d3c_fence_store(fence, value);
		return 0;
	}

	op = malloc(sizeof(*op));
	if (!op)
		return d3c_no_memory(call);
	*op = (struct d3c_op){
		.kind = D3C_OP_SIGNAL,
		.signal = { .fence = fence, .value = value },
	};
	d3c_link_append(&fence->signals, &op->signal.link);
	d3c_queue_push(queue, op);
	return 0;
}

/* Fences are stored inside any queue's advance, so the thread takes over. */
static void wait_met(struct d3c_wait *wait)
{
	struct d3c_op *op = container_of(wait, struct d3c_op, wait.wait);

	pthread_cond_signal(&op->queue->work);
}

static int push_wait(const struct d3c_call *call, struct d3dcopy_queue *queue,
		     struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3c_op *op;

	if (*fence->value >= value)
		return 0;

	op = malloc(sizeof(*op));
	if (!op)
		return d3c_no_memory(call);
	*op = (struct d3c_op){
		.queue = queue,
		.kind = D3C_OP_WAIT,
		.wait.wait = { &op->wait.waiter, 1, 0, wait_met },
		.wait.fence = fence,
	};
	d3c_wait_start(&op->wait.wait, &fence, &value, false);
	d3c_queue_push(queue, op);
	return 0;
}

static int push_fence_op(struct d3dcopy_queue *queue, bool signal,
			 struct d3dcopy_fence *fence, uint64_t value)
{
	struct d3dcopy_device *device = queue->device;
	struct d3c_call call =
		d3c_call(&device->log, signal ? "CommandQueue::Signal" :
						"CommandQueue::Wait");
	int err = d3c_fence_check(&call, device, fence);

	if (err)
		return err;

	d3c_device_lock(device);
	err = d3c_device_check(&call, device);
	if (!err)
		err = signal ? push_signal(&call, queue, fence, value) :
			       push_wait(&call, queue, fence, value);
	d3c_queue_kick(queue);
	d3c_device_unlock(device);
	return err;
}

int d3dcopy_queue_signal(struct d3dcopy_queue *queue,
			 struct d3dcopy_fence *fence, uint64_t value)
{
	return push_fence_op(queue, true, fence, value);
}

int d3dcopy_queue_wait(struct d3dcopy_queue *queue, struct d3dcopy_fence *fence,
		       uint64_t value)
{
	return push_fence_op(queue, false, fence, value);
}

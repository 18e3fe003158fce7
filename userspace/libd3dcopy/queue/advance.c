// SPDX-License-Identifier: MIT
/**
 * DOC: Queues
 *
 * A queue is a list of operations that are issued in order and retired in
 * order. Issuing stops at an unmet wait, so the kernel never sees work that
 * depends on something a program has yet to do. It never blocks, and any caller
 * does it. Retiring a job does block, to run it or to wait for the kernel; the
 * queue's thread does that, unless a caller that would sleep anyway is first.
 */
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/thread.h"
#include "queue/advance.h"
#include "queue/hold.h"

static void lose(struct d3dcopy_queue *queue, int err, const char *what)
{
	struct d3c_call call =
		d3c_call(&queue->device->log, "ExecuteCommandLists");
	enum d3dcopy_removed_reason reason = D3DCOPY_REMOVED_FAULT;

	if (err == -ETIMEDOUT)
		reason = D3DCOPY_REMOVED_HUNG;
	else if (err == -ENODEV)
		reason = D3DCOPY_REMOVED_UNPLUGGED;
	else if (err != -EIO)
		d3c_report_system(&call, err, what);
	d3c_device_lose(queue->device, reason);
}

static bool submitted(struct d3dcopy_queue *queue, int err)
{
	if (err == -EBUSY)
		queue->throttled = true;
	else if (err)
		lose(queue, err, "submitting a job");
	return !err;
}

static bool issue_execute(struct d3dcopy_queue *queue, struct d3c_op *op)
{
	const struct d3c_backend_ops *ops = d3c_queue_ops(queue);
	int err;

	/* Its caller has long returned, so this is the only way to fail. */
	if (d3c_execute_check(queue, op, op->serial)) {
		d3c_device_lose(queue->device, D3DCOPY_REMOVED_INVALID_CALL);
		return false;
	}
	if (!ops->submit)
		return true;

	err = ops->submit(queue->backend, &op->execute.job);
	queue->point = op->execute.job.point;
	return submitted(queue, err);
}

static bool issue(struct d3dcopy_queue *queue, struct d3c_op *op)
{
	int err;

	switch (op->kind) {
	case D3C_OP_EXECUTE:
		return issue_execute(queue, op);
	case D3C_OP_WAIT:
		return !op->wait.wait.remaining;
	case D3C_OP_POLL:
		return op->file.ready;
	case D3C_OP_CALL:
		return op->call.done;
	case D3C_OP_SYNC_FILE:
		err = d3c_queue_ops(queue)->submit_sync_file(
			queue->backend, op->file.fd, &queue->point);
		queue->sync_files += !err;
		return submitted(queue, err);
	default:
		pthread_cond_broadcast(&op->signal.fence->changed);
		return true;
	}
}

static void end_signal(struct d3c_signal *signal, bool done)
{
	struct d3dcopy_fence *fence = signal->fence;

	/* Other devices must not wait for ever for one that is lost. */
	if (done)
		d3c_fence_store(fence, signal->value);
	else if (fence->page.memory && fence->device->removed)
		d3c_fence_store(fence, UINT64_MAX);
	d3c_signal_end(signal);
}

static void retire_head(struct d3dcopy_queue *queue, bool done)
{
	struct d3c_op *op = d3c_op(d3c_link_pop(&queue->ops));

	if (!op->issued)
		queue->next = queue->ops.next;
	queue->retired = op->serial;

	switch (op->kind) {
	case D3C_OP_EXECUTE:
		d3c_execute_fini(&op->execute);
		break;
	case D3C_OP_SIGNAL:
		queue->announced = op->serial;
		end_signal(&op->signal, done);
		break;
	case D3C_OP_WAIT:
		d3c_wait_cancel(&op->wait.wait);
		break;
	case D3C_OP_CALL:
		break;
	default:
		queue->sync_files -= op->kind == D3C_OP_SYNC_FILE && op->issued;
		close(op->file.fd);
	}
	if (op->release)
		op->release(op);
	else
		free(op);
}

static bool is_dropping(const struct d3dcopy_queue *queue)
{
	return queue->abandoned || queue->device->removed;
}

/* The program may free its pages once the op is gone, so the engine must be done. */
static bool is_using_pointers(const struct d3c_op *op)
{
	const struct d3c_job *job = &op->execute.job;

	if (op->kind != D3C_OP_EXECUTE || !job->point)
		return false;
	for (uint32_t i = 0; i < job->stream_count; i++)
		if (d3c_stream_has_pointer(&job->streams[i]))
			return true;
	return false;
}

static bool needs_thread(const struct d3c_op *head)
{
	if (is_dropping(head->queue))
		return is_using_pointers(head);
	if (!head->issued)
		return head->kind == D3C_OP_POLL || head->kind == D3C_OP_CALL ||
		       head->queue->throttled;
	if (head->kind == D3C_OP_EXECUTE)
		return head->execute.job.stream_count;
	return head->kind == D3C_OP_SYNC_FILE;
}

static bool step(struct d3dcopy_queue *queue)
{
	struct d3c_op *op = d3c_queue_head(queue);

	if (op && !queue->serving && (is_dropping(queue) || op->issued) &&
	    !needs_thread(op)) {
		retire_head(queue, !is_dropping(queue));
		return true;
	}
	if (queue->next == &queue->ops || queue->throttled ||
	    is_dropping(queue))
		return false;

	op = d3c_op(queue->next);
	if (!issue(queue, op))
		return is_dropping(queue);
	op->issued = true;
	op->point = queue->point;
	queue->next = op->link.next;
	return true;
}

static void tell_sleepers(struct d3dcopy_queue *queue)
{
	if (queue->retired >= queue->awaited) {
		queue->awaited = UINT64_MAX;
		pthread_cond_broadcast(&queue->moved);
	}
	pthread_cond_broadcast(&queue->device->changed);
}

void d3c_queue_advance(struct d3dcopy_queue *queue)
{
	bool moved = false;

	while (step(queue))
		moved = true;
	if (moved)
		tell_sleepers(queue);
}

void d3c_queue_push(struct d3dcopy_queue *queue, struct d3c_op *op)
{
	op->queue = queue;
	op->serial = ++queue->serial;
	d3c_link_append(&queue->ops, &op->link);
	if (queue->next == &queue->ops)
		queue->next = &op->link;
	d3c_queue_advance(queue);
}

static struct d3c_op *unserved_head(const struct d3dcopy_queue *queue)
{
	struct d3c_op *head = d3c_queue_head(queue);

	if (!head || queue->serving || !needs_thread(head))
		return NULL;
	return head;
}

void d3c_queue_kick(struct d3dcopy_queue *queue)
{
	if (unserved_head(queue))
		pthread_cond_signal(&queue->work);
}

/* Returns 0 when @fd is ready, or when the queue is to drop its work. */
static int poll_file(int fd, int interrupt)
{
	struct pollfd fds[] = {
		{ .fd = fd, .events = POLLIN },
		{ .fd = interrupt, .events = POLLIN },
	};

	while (poll(fds, ARRAY_SIZE(fds), -1) < 0)
		if (errno != EINTR)
			return d3c_errno();
	return 0;
}

bool d3c_queue_serve(struct d3dcopy_queue *queue)
{
	const struct d3c_backend_ops *ops = d3c_queue_ops(queue);
	struct d3c_op *op = unserved_head(queue);
	uint64_t point;
	int err;

	if (!op)
		return false;
	point = op->issued ? op->point : queue->point;

	queue->serving = true;
	d3c_device_unlock(queue->device);
	if (op->kind == D3C_OP_POLL)
		err = poll_file(op->file.fd, queue->interrupt);
	else if (op->kind == D3C_OP_CALL)
		err = op->call.run(op);
	else if (ops->run)
		err = ops->run(queue->backend, &op->execute.job);
	else
		err = ops->wait(queue->backend, point);
	d3c_device_lock(queue->device);
	queue->serving = false;
	queue->throttled = false;

	/* There is no more to wait for, even if the wait failed. */
	if (op->kind == D3C_OP_EXECUTE &&
	    (err || (is_dropping(queue) && point >= op->execute.job.point)))
		op->execute.job.point = 0;
	if (err)
		lose(queue, err, "running a job");
	else if (op->kind == D3C_OP_POLL)
		op->file.ready = true;
	else if (op->kind == D3C_OP_CALL)
		op->call.done = true;
	else if (op->issued)
		retire_head(queue, true);

	d3c_queue_advance(queue);
	tell_sleepers(queue);
	return true;
}

void d3c_queue_help(struct d3dcopy_queue *queue, uint64_t serial,
		    const struct d3c_wait *wait)
{
	while (d3c_queue_ops(queue)->run && queue->retired < serial &&
	       (!wait || wait->remaining)) {
		const struct d3c_op *head = unserved_head(queue);

		/* What another driver's fence waits for may be this thread. */
		if (!head || head->kind != D3C_OP_EXECUTE ||
		    head->execute.has_dmabuf)
			break;
		d3c_queue_serve(queue);
	}
	d3c_queue_kick(queue);
}

int d3c_queue_sleep(struct d3dcopy_queue *queue, uint64_t serial,
		    uint64_t deadline)
{
	queue->awaited = min_u64(queue->awaited, serial);
	return d3c_cond_wait(&queue->moved, &queue->device->lock, deadline);
}

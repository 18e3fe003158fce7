/* SPDX-License-Identifier: MIT */
#ifndef D3C_QUEUE_OP_H
#define D3C_QUEUE_OP_H

#include "queue/fence.h"
#include "record/allocator.h"

enum d3c_op_kind {
	D3C_OP_EXECUTE,
	D3C_OP_SIGNAL,
	D3C_OP_WAIT,
	/* A sync_file that the backend waits for. */
	D3C_OP_SYNC_FILE,
	/* A descriptor that the queue's thread polls. */
	D3C_OP_POLL,
	/* A function, called when all before it is done; it holds the rest. */
	D3C_OP_CALL,
};

/* A list's commands, kept from a reset while they are queued. */
struct d3c_held {
	struct d3dcopy_allocator *allocator;
	struct d3c_recording *recording;
};

/**
 * struct d3c_execute - One ExecuteCommandLists
 * @job: Its streams.
 * @held: Its lists.
 * @count: How many there are.
 * @rows: Rows that it copies.
 * @has_dmabuf: Running it may mean waiting for other drivers.
 * @checked: The debug layer has been over it.
 */
struct d3c_execute {
	struct d3c_job job;
	struct d3c_held *held;
	uint32_t count;
	uint64_t rows;
	bool has_dmabuf;
	bool checked;
};

/**
 * struct d3c_op - Something queued
 * @link: In its queue.
 * @queue: Its queue.
 * @kind: Which of the last five members it has.
 * @issued: Nothing before it holds it back, and any submit is made.
 * @serial: Its place on the queue, from 1.
 * @point: Once issued, the backend's point at which it is done.
 * @release: If set, it is called in place of free(), under the device's lock.
 * @execute: Lists to run.
 * @signal: A value to store.
 * @wait: A fence to wait for.
 * @file: A descriptor to wait for. A bounded one is a sync_file.
 * @call: A function, which runs without the lock. Its failure loses the device.
 */
struct d3c_op {
	struct d3c_link link;
	struct d3dcopy_queue *queue;
	enum d3c_op_kind kind;
	bool issued;
	uint64_t serial;
	uint64_t point;
	void (*release)(struct d3c_op *op);
	union {
		struct d3c_execute execute;
		struct d3c_signal signal;
		struct {
			struct d3c_wait wait;
			struct d3c_waiter waiter;
			struct d3dcopy_fence *fence;
		} wait;
		struct {
			int fd;
			bool bounded;
			bool ready;
		} file;
		struct {
			int (*run)(struct d3c_op *op);
			bool done;
		} call;
	};
};

/**
 * struct d3dcopy_queue - A command queue; all under its device's lock
 * @device: Its device.
 * @type: The type of its lists.
 * @backend: The backend's queue.
 * @id: Its number on the device.
 * @link: In the device's queues.
 * @listener: Wakes it when the device is lost.
 * @ops: What is queued, oldest first.
 * @next: The first op that is not issued, or @ops.
 * @serial: The last op's.
 * @retired: The serial of the last that is done.
 * @announced: The last that a signal or an idle wait has shown to be done.
 * @point: The backend's last point.
 * @sync_files: Issued sync_file waits that are not done.
 * @throttled: The backend takes no more until something finishes.
 * @serving: A thread has dropped the lock to finish the first op.
 * @abandoned: What is left is to be dropped.
 * @stop: The thread is to exit.
 * @thread: Finishes ops when no caller does.
 * @work: Wakes that thread.
 * @moved: Wakes the callers that wait for it.
 * @awaited: The least serial that one of them needs retired.
 * @interrupt: An eventfd that ends its polling; -1 until needed.
 */
struct d3dcopy_queue {
	struct d3dcopy_device *device;
	enum d3dcopy_list_type type;
	struct d3c_backend_queue *backend;
	uint64_t id;
	struct d3c_link link;
	struct d3c_loss_listener listener;

	struct d3c_link ops;
	struct d3c_link *next;
	uint64_t serial;
	uint64_t retired;
	uint64_t announced;
	uint64_t point;
	uint32_t sync_files;
	bool throttled;
	bool serving;
	bool abandoned;
	bool stop;

	pthread_t thread;
	pthread_cond_t work;
	pthread_cond_t moved;
	uint64_t awaited;
	int interrupt;
};

static inline struct d3c_op *d3c_op(const struct d3c_link *link)
{
	return container_of(link, struct d3c_op, link);
}

static inline struct d3dcopy_queue *d3c_queue(const struct d3c_link *link)
{
	return container_of(link, struct d3dcopy_queue, link);
}

/* The oldest op, or NULL. */
static inline struct d3c_op *d3c_queue_head(const struct d3dcopy_queue *queue)
{
	return d3c_link_alone(&queue->ops) ? NULL : d3c_op(queue->ops.next);
}

static inline const struct d3c_backend_ops *
d3c_queue_ops(const struct d3dcopy_queue *queue)
{
	return queue->device->backend->ops;
}

/* Whether the backend has done an op that the queue may not have retired. */
static inline bool d3c_op_is_done(const struct d3c_op *op)
{
	const struct d3c_backend_ops *ops = d3c_queue_ops(op->queue);

	return op->issued && ops->completed &&
	       ops->completed(op->queue->backend) >= op->point;
}

#endif /* D3C_QUEUE_OP_H */

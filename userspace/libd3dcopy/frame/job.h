/* SPDX-License-Identifier: MIT */
#ifndef D3C_FRAME_JOB_H
#define D3C_FRAME_JOB_H

#include "frame/plan.h"
#include "queue/advance.h"

/**
 * struct d3dcopy_copier - A queue for frames, and what it keeps between them
 * @device: Its device, which the queue keeps alive.
 * @queue: Its queue.
 * @host: A queue of the in-process backend, which runs inside @queue's order.
 *	On the in-process adapter it is that queue's own.
 * @lock: Guards the rest, and every store's reach. It comes before the device's.
 * @files: The import cache.
 * @staging: Memory that both movers reach, or NULL. Jobs run in order, so all
 *	of them share it.
 */
struct d3dcopy_copier {
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
	struct d3c_backend_queue *host;

	pthread_mutex_t lock;
	struct d3c_files files;
	struct d3dcopy_heap *staging;
};

enum d3c_step_kind {
	D3C_STEP_HOST,
	D3C_STEP_ENGINE,
	/* The host again, for what the engine has put in the staging heap. */
	D3C_STEP_UNSTAGE,
	D3C_STEPS
};

/**
 * struct d3c_step - One mover's share of a frame copy, as a queue takes it
 * @op: Its place in the queue; set only if it has @bytes.
 * @job: The copy.
 * @bytes: Bytes that it copies.
 * @stream: Its stream, which is made of the next two.
 * @packets: At most one for each plane.
 * @memories: Their buffer table.
 * @stores: The same table as stores.
 * @written: A bit for each entry that is written.
 */
struct d3c_step {
	struct d3c_op op;
	struct d3c_frame_job *job;
	uint64_t bytes;
	struct d3c_stream stream;
	struct drm_d3dcopy_copy packets[D3DCOPY_FRAME_MAX_PLANES];
	struct d3c_memory *memories[D3C_PLAN_STORES];
	struct d3c_store *stores[D3C_PLAN_STORES];
	uint32_t written;
};

/**
 * struct d3c_frame_job - One frame copy; on the stack if its caller waits
 * @copier: Its copier.
 * @plan: What it copies.
 * @staging: Its hold on the staging heap, if that has a heap.
 * @steps: Who copies what, in order.
 * @event: An eventfd to write at its end, which it owns; -1 if its caller waits.
 */
struct d3c_frame_job {
	struct d3dcopy_copier *copier;
	struct d3c_plan plan;
	struct d3c_store staging;
	struct d3c_step steps[D3C_STEPS];
	int event;
};

/* Does all that can fail. On success the job must be finished. */
int d3c_frame_job_init(struct d3c_frame_job *job, const struct d3c_call *call,
		       struct d3dcopy_copier *copier,
		       const struct d3c_frame *dst, const struct d3c_frame *src,
		       const struct d3dcopy_frame_options *box);
void d3c_frame_job_fini(struct d3c_frame_job *job);

#endif /* D3C_FRAME_JOB_H */

// SPDX-License-Identifier: MIT
/* The copier object, and a frame copy's way through its queue. */
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/check.h"
#include "frame/job.h"

/**
 * struct request - The arguments of a copy, checked
 * @call: The call.
 * @dst: The destination.
 * @src: The source.
 * @options: The options, with the rectangle filled in.
 * @after: The fence to wait for, or -1.
 */
struct request {
	struct d3c_call call;
	struct d3c_frame dst;
	struct d3c_frame src;
	struct d3dcopy_frame_options options;
	int after;
};

static int open_host(const struct d3c_call *call, struct d3dcopy_copier *copier)
{
	struct d3c_backend *backend;
	int err;

	if (copier->device->backend->ops->run) {
		copier->host = copier->queue->backend;
		return 0;
	}

	err = d3c_cpu_backend_create(&backend);
	if (!err) {
		err = backend->ops->queue_create(backend, &copier->host);
		if (err)
			backend->ops->destroy(backend);
	}
	return err ? d3c_no_memory(call) : 0;
}

int d3dcopy_copier_create(struct d3dcopy_device *device, uint32_t flags,
			  struct d3dcopy_copier **out)
{
	struct d3c_call call =
		d3c_call(device ? &device->log : NULL, "CreateCopier");
	struct d3dcopy_copier *copier;
	int err = 0;

	*out = NULL;
	if (d3c_check_flags(&call, D3DCOPY_MSG_INVALID_ARGUMENT, flags, 0))
		return -EINVAL;
	copier = calloc(1, sizeof(*copier));
	if (!copier)
		return d3c_no_memory(&call);
	pthread_mutex_init(&copier->lock, NULL);

	if (device)
		copier->device = d3c_device_get(device);
	else
		err = d3dcopy_device_create(NULL, 0, &copier->device);
	if (!err) {
		copier->files.backend = copier->device->backend;
		err = d3dcopy_queue_create(copier->device, D3DCOPY_LIST_COPY, &copier->queue) ?:
			      open_host(&call, copier);
	}
	if (err)
		d3dcopy_copier_release(copier);
	else
		*out = copier;
	return err;
}

void d3dcopy_copier_release(struct d3dcopy_copier *copier)
{
	if (!copier)
		return;

	d3dcopy_queue_release(copier->queue);
	if (copier->host && !copier->device->backend->ops->run) {
		struct d3c_backend *backend = copier->host->backend;

		backend->ops->queue_destroy(copier->host);
		backend->ops->destroy(backend);
	}
	d3c_files_forget(&copier->files, -1);
	d3dcopy_heap_release(copier->staging);
	d3dcopy_device_release(copier->device);
	pthread_mutex_destroy(&copier->lock);
	free(copier);
}

struct d3dcopy_device *
d3dcopy_copier_get_device(const struct d3dcopy_copier *copier)
{
	return copier->device;
}

void d3dcopy_copier_forget(struct d3dcopy_copier *copier, int fd)
{
	pthread_mutex_lock(&copier->lock);
	d3c_files_forget(&copier->files, fd);
	pthread_mutex_unlock(&copier->lock);
}

/* Returns 1 if the fence to wait for has signalled, 0 if not, or an error. */
static int poll_after(const struct request *request, int timeout)
{
	struct pollfd after = { .fd = request->after, .events = POLLIN };
	int ready;

	if (request->after == -1)
		return 1;
	do
		ready = after.fd < 0 ? 0 : poll(&after, 1, timeout);
	while (ready < 0 && errno == EINTR);

	if (ready < 0) {
		ready = d3c_errno();
		return d3c_fail_system(&request->call, ready,
				       "waiting for a fence");
	}
	if (after.fd < 0 || after.revents & POLLNVAL)
		return d3c_invalid(&request->call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("the fence %d, which is not open",
				       "a descriptor, or -1 for none",
				       "check that its creation succeeded"),
				   after.fd);
	return ready;
}

static void keep_step(struct d3c_op *op)
{
	(void)op;
}

static void free_job(struct d3c_frame_job *job)
{
	if (job->event >= 0)
		close(job->event);
	free(job);
}

/* The program may free its memory once it is told, so that comes last. */
static void end_job(struct d3c_op *op)
{
	struct d3c_frame_job *job = container_of(op, struct d3c_step, op)->job;

	d3c_frame_job_fini(job);
	eventfd_write(job->event, 1);
	free_job(job);
}

/* Needs the device's lock. A job with an event may be gone when this returns. */
static void push(struct d3dcopy_queue *queue, struct d3c_frame_job *job)
{
	struct d3c_step *last = &job->steps[D3C_STEPS - 1];

	while (!last->bytes)
		last--;
	for (struct d3c_step *step = job->steps; step < last; step++) {
		step->op.release = keep_step;
		if (step->bytes)
			d3c_queue_push(queue, &step->op);
	}
	last->op.release = job->event < 0 ? keep_step : end_job;
	d3c_queue_push(queue, &last->op);
}

/* A caller that would sleep anyway does the queue's work, and wakes nobody. */
static void work_or_sleep(struct d3dcopy_queue *queue)
{
	if (!d3c_queue_serve(queue))
		d3c_queue_sleep(queue, 0, UINT64_MAX);
}

static int copy_and_wait(struct d3dcopy_copier *copier,
			 const struct request *request)
{
	struct d3dcopy_queue *queue = copier->queue;
	struct d3c_frame_job job;
	uint64_t serial;
	int err = d3c_frame_job_init(&job, &request->call, copier,
				     &request->dst, &request->src,
				     &request->options);

	if (err)
		return err;

	/* Outside the queue, so that other threads' copies are not held up. */
	err = poll_after(request, -1);
	if (err > 0) {
		d3c_device_lock(copier->device);
		push(queue, &job);
		for (serial = queue->serial; queue->retired < serial;)
			work_or_sleep(queue);
		d3c_queue_kick(queue);
		d3c_device_unlock(copier->device);
		err = d3c_device_check(&request->call, copier->device);
	}
	d3c_frame_job_fini(&job);
	return err;
}

static bool is_issued(const struct d3dcopy_queue *queue, uint64_t serial)
{
	return queue->next == &queue->ops ||
	       d3c_op(queue->next)->serial > serial;
}

/* Whether the engine uses the program's own pages. */
static bool borrows_pages(const struct d3c_frame_job *job)
{
	const struct d3c_step *step = &job->steps[D3C_STEP_ENGINE];

	return step->bytes && d3c_stream_has_pointer(&step->stream);
}

/* A fence must not let the program free pages that are still imported. */
static int export_job(struct d3dcopy_queue *queue, uint64_t serial,
		      bool borrows, int *file)
{
	struct d3c_backend *backend = queue->device->backend;
	struct d3c_link *link;
	uint64_t point = 0;

	if (!is_issued(queue, serial) || (borrows && queue->retired < serial))
		return -EAGAIN;
	/* Other threads' jobs may have been issued since. */
	list_for_each(link, &queue->ops)
		if (d3c_op(link)->serial == serial)
			point = d3c_op(link)->point;
	return backend->ops->export_sync_file(backend, queue->backend, point,
					      file);
}

/* Queues the job, and swaps the eventfd in @fence for a sync_file if it can. */
static int push_fenced(struct d3dcopy_copier *copier, struct d3c_frame_job *job,
		       const struct request *request, int *fence)
{
	bool needed = request->options.flags & D3DCOPY_FRAME_COPY_SYNC_FILE;
	struct d3c_backend *backend = copier->device->backend;
	struct d3dcopy_queue *queue = copier->queue;
	bool borrows = borrows_pages(job);
	int file = -1, err = -EOPNOTSUPP;
	uint64_t serial;

	d3c_device_lock(copier->device);
	push(queue, job);
	serial = queue->serial;

	/* This leaves a descriptor free for it. */
	if (needed)
		close(*fence);
	while (backend->info.flags & D3DCOPY_ADAPTER_SYNC_FILE_EXPORT) {
		err = export_job(queue, serial, borrows, &file);
		if (err != -EAGAIN || !needed)
			break;
		work_or_sleep(queue);
	}
	if (err)
		file = -1;

	/* With no fence to give, the copy must not outlast the call. */
	if (needed && file < 0)
		d3c_device_lose(copier->device, D3DCOPY_REMOVED_FAULT);
	d3c_queue_kick(queue);
	d3c_device_unlock(copier->device);

	if (!needed && file >= 0)
		close(*fence);
	if (needed || file >= 0)
		*fence = file;
	return d3c_device_check(&request->call, copier->device);
}

/* The job has its own descriptor, as the program may close the one it gets. */
static int make_event(const struct d3c_call *call, struct d3c_frame_job *job,
		      int *fence)
{
	int err;

	job->event = eventfd(0, EFD_CLOEXEC);
	if (job->event < 0) {
		err = d3c_errno();
		return d3c_fail_system(call, err, "making an eventfd");
	}
	*fence = d3c_dup(call, job->event);
	return *fence < 0 ? *fence : 0;
}

static int copy_with_fence(struct d3dcopy_copier *copier,
			   const struct request *request, int *out)
{
	int ready = poll_after(request, 0), fence = -1, err;
	struct d3c_frame_job *job;

	if (ready < 0)
		return ready;
	job = malloc(sizeof(*job));
	if (!job)
		return d3c_no_memory(&request->call);
	err = d3c_frame_job_init(job, &request->call, copier, &request->dst,
				 &request->src, &request->options);
	if (err) {
		free(job);
		return err;
	}

	err = make_event(&request->call, job, &fence);
	if (!err && !ready)
		err = d3dcopy_queue_wait_sync_file(copier->queue,
						   request->after);
	if (err) {
		d3c_frame_job_fini(job);
		free_job(job);
	} else {
		err = push_fenced(copier, job, request, &fence);
	}

	if (!err)
		*out = fence;
	else if (fence >= 0)
		close(fence);
	return err;
}

static int read_options(struct request *request,
			const struct d3dcopy_device *device,
			const struct d3dcopy_frame_options *options)
{
	const struct d3c_call *call = &request->call;

	request->options = (struct d3dcopy_frame_options){ 0 };
	if (!options)
		return 0;
	if (d3c_check_struct(call, &options->size, sizeof(*options)) ||
	    d3c_check_flags(call, D3DCOPY_MSG_INVALID_ARGUMENT, options->flags,
			    D3DCOPY_FRAME_COPY_SYNC_FILE))
		return -EINVAL;

	request->options = *options;
	if (!(options->flags & D3DCOPY_FRAME_COPY_SYNC_FILE))
		return 0;
	return d3c_device_check_able(call, device,
				     D3DCOPY_ADAPTER_SYNC_FILE_EXPORT,
				     "make a sync_file");
}

int d3dcopy_frame_copy(struct d3dcopy_copier *copier,
		       const struct d3dcopy_frame *dst,
		       const struct d3dcopy_frame *src,
		       const struct d3dcopy_frame_options *options, int after,
		       int *fence)
{
	struct request request;
	const struct d3c_call *call = &request.call;
	int err;

	request.call = d3c_call(&copier->device->log, "CopyFrame");
	request.after = after;
	if (fence)
		*fence = -1;

	err = d3c_device_check(call, copier->device);
	if (!err)
		err = read_options(&request, copier->device, options);
	if (!err)
		err = d3c_frame_resolve(call, "source", src, &request.src);
	if (!err)
		err = d3c_frame_resolve(call, "destination", dst, &request.dst);
	if (!err)
		err = d3c_frame_check_pair(call, &request.dst, &request.src,
					   &request.options);
	if (err)
		return err;
	return fence ? copy_with_fence(copier, &request, fence) :
		       copy_and_wait(copier, &request);
}

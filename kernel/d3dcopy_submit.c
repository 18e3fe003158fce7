// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Submission
 *
 * A submit has two phases. The first does all that can fail: it copies the
 * client's arrays and packets once, checks that copy, locks the buffers and
 * collects the fences to wait for. The second publishes the job's fence and
 * queues the job, and cannot fail.
 *
 * Which buffers are read and written is derived from the packets. A reader
 * waits for the buffer's writers and a writer for everyone, and the job's fence
 * is added to the buffer in the same role.
 */

#include <linux/dma-fence-chain.h>
#include <linux/dma-resv.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_syncobj.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_ctx.h"
#include "d3dcopy_fault.h"
#include "d3dcopy_job.h"
#include "d3dcopy_submit.h"
#include "d3dcopy_trace.h"

#define MAX_STRIDE 256
#define BUFFER_FLAGS \
	(DRM_D3DCOPY_BUFFER_READ_ONLY | DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT)

struct submit_signal {
	struct drm_syncobj *syncobj;
	struct dma_fence_chain *chain;
	u64 point;
};

struct submit {
	const struct drm_d3dcopy_submit *args;
	struct drm_device *drm;
	struct drm_file *file;
	struct d3dcopy_job *job;

	/* For each entry of the buffer table. */
	u32 *buffer_flags;
	struct d3dcopy_stream_buffer *access;

	struct submit_signal *signals;
	u32 signal_count;
	struct ww_acquire_ctx ticket;
};

static int check_array(struct drm_device *drm,
		       const struct drm_d3dcopy_array *array, u32 max_count,
		       size_t element_size)
{
	if (array->count > max_count)
		return d3dcopy_refuse(drm, -E2BIG, "array too long");
	if (array->count &&
	    (array->stride < element_size || array->stride > MAX_STRIDE))
		return d3dcopy_refuse(drm, -EINVAL, "bad array stride");
	return 0;
}

static int check_args(struct drm_device *drm,
		      const struct drm_d3dcopy_submit *args)
{
	const struct drm_d3dcopy_limits *limits =
		&to_d3dcopy_device(drm)->limits;
	int err;

	if (args->flags)
		return d3dcopy_refuse(drm, -EINVAL, "unknown submit flags");
	if (args->pad)
		return d3dcopy_refuse(drm, -EINVAL, "padding is not zero");
	if (args->stream_size > limits->max_stream_size)
		return d3dcopy_refuse(drm, -E2BIG, "stream too long");

	err = check_array(drm, &args->buffers, limits->max_buffers,
			  sizeof(struct drm_d3dcopy_buffer));
	if (err)
		return err;
	err = check_array(drm, &args->waits, limits->max_syncs,
			  sizeof(struct drm_d3dcopy_sync));
	if (err)
		return err;
	return check_array(drm, &args->signals, limits->max_syncs,
			   sizeof(struct drm_d3dcopy_sync));
}

static __always_inline int read_element(struct submit *submit,
					const struct drm_d3dcopy_array *array,
					u32 index, void *element, size_t size)
{
	u64 address;
	int err;

	if (check_add_overflow(array->pointer, (u64)index * array->stride,
			       &address))
		return -EFAULT;

	err = copy_struct_from_user(
		element, size, d3dcopy_user_pointer(address), array->stride);
	if (err == -E2BIG)
		return d3dcopy_refuse(submit->drm, -EINVAL,
				      "unknown field in an array element");
	return err;
}

static int read_sync(struct submit *submit,
		     const struct drm_d3dcopy_array *array, u32 index,
		     struct drm_d3dcopy_sync *sync)
{
	int err = read_element(submit, array, index, sync, sizeof(*sync));

	if (!err && sync->flags)
		return d3dcopy_refuse(submit->drm, -EINVAL,
				      "unknown sync flags");
	return err;
}

static int lookup_buffers(struct submit *submit)
{
	const struct drm_d3dcopy_array *array = &submit->args->buffers;
	struct d3dcopy_job *job = submit->job;
	u32 i;

	job->objs = kzalloc_objs(*job->objs, array->count, GFP_KERNEL_ACCOUNT);
	submit->buffer_flags = kzalloc_objs(*submit->buffer_flags, array->count,
					    GFP_KERNEL_ACCOUNT);
	submit->access =
		kzalloc_objs(*submit->access, array->count, GFP_KERNEL_ACCOUNT);
	if (!job->objs || !submit->buffer_flags || !submit->access)
		return -ENOMEM;

	for (i = 0; i < array->count; i++) {
		struct drm_d3dcopy_buffer entry;
		struct d3dcopy_bo *bo;
		int err = read_element(submit, array, i, &entry, sizeof(entry));

		if (err)
			return err;
		if (entry.flags & ~BUFFER_FLAGS)
			return d3dcopy_refuse(submit->drm, -EINVAL,
					      "unknown buffer table flags");

		job->objs[i] =
			drm_gem_object_lookup(submit->file, entry.handle);
		if (!job->objs[i])
			return d3dcopy_refuse(submit->drm, -ENOENT,
					      "unknown buffer");
		job->obj_count++;

		bo = d3dcopy_job_bo(job, i);
		submit->buffer_flags[i] = entry.flags;
		submit->access[i].size = bo->size;
		submit->access[i].read_only =
			bo->read_only ||
			(entry.flags & DRM_D3DCOPY_BUFFER_READ_ONLY);

		if (bo->owner) {
			job->objs[i] = &bo->owner->base;
			drm_gem_object_get(job->objs[i]);
			drm_gem_object_put(&bo->base);
		}
	}
	return 0;
}

static int read_stream(struct submit *submit)
{
	struct d3dcopy_job *job = submit->job;
	u32 size = submit->args->stream_size;
	struct d3dcopy_stream_check check = {
		.buffers = submit->access,
		.buffer_count = job->obj_count,
		.max_bytes = job->ddev->limits.max_job_bytes,
		.max_rows = job->ddev->limits.max_job_rows,
	};
	int err;

	if (!size)
		return 0;

	job->stream = kvmalloc(size, GFP_KERNEL_ACCOUNT);
	if (!job->stream)
		return -ENOMEM;
	if (copy_from_user(job->stream,
			   d3dcopy_user_pointer(submit->args->stream), size))
		return -EFAULT;

	err = d3dcopy_stream_check(job->stream, size, &check);
	if (err) {
		drm_dbg(submit->drm, "packet at byte %zu: %s\n",
			check.error_offset, check.error);
		return err;
	}

	job->stream_size = size;
	job->bytes = check.bytes;
	return 0;
}

static bool is_aligned(const struct drm_d3dcopy_copy *copy, u32 alignment)
{
	u64 bits = copy->src_offset | copy->dst_offset | copy->row_bytes;

	if (copy->rows > 1)
		bits |= copy->src_row_pitch | copy->dst_row_pitch;
	if (copy->slices > 1)
		bits |= copy->src_slice_pitch | copy->dst_slice_pitch;
	return IS_ALIGNED(bits, alignment);
}

/* Hardware must be able to do all of a copy that the CPU can do none of. */
static int check_hardware_only(struct submit *submit)
{
	struct d3dcopy_job *job = submit->job;
	struct drm_d3dcopy_copy copy;
	bool any = false;
	u32 i;

	for (i = 0; i < job->obj_count; i++)
		any |= d3dcopy_job_bo(job, i)->dma.no_cpu;

	while (any && d3dcopy_job_next_copy(job, &copy)) {
		struct d3dcopy_bo *src = d3dcopy_job_bo(job, copy.src_buffer);
		struct d3dcopy_bo *dst = d3dcopy_job_bo(job, copy.dst_buffer);

		if (!src->dma.no_cpu && !dst->dma.no_cpu)
			continue;
		if (!d3dcopy_dma_is_for_engine(&src->dma) ||
		    !d3dcopy_dma_is_for_engine(&dst->dma))
			return d3dcopy_refuse(
				submit->drm, -ENXIO,
				"one buffer has no kernel mapping, and the engine cannot reach the other");
		if (!is_aligned(&copy, job->ddev->info.alignment))
			return d3dcopy_refuse(
				submit->drm, -ENXIO,
				"buffer has no kernel mapping, and the copy is not aligned for the engine");
	}
	job->stream_offset = 0;
	return 0;
}

/* Takes the reference to @fence. */
static int add_dependency(struct submit *submit, struct dma_fence *fence)
{
	/* With wrapped numbers, an old fence could displace a pending one. */
	if (dma_fence_is_signaled(fence)) {
		dma_fence_put(fence);
		return 0;
	}
	return drm_sched_job_add_dependency(&submit->job->base, fence);
}

static int add_waits(struct submit *submit)
{
	const struct drm_d3dcopy_array *array = &submit->args->waits;
	u32 i;

	for (i = 0; i < array->count; i++) {
		struct drm_d3dcopy_sync sync;
		struct dma_fence *fence;
		int err = read_sync(submit, array, i, &sync);

		if (!err)
			err = d3dcopy_client_find_fence(
				submit->file, sync.handle, sync.point, &fence);
		if (!err)
			err = add_dependency(submit, fence);
		if (err)
			return err;
	}
	return 0;
}

static int lookup_signals(struct submit *submit)
{
	const struct drm_d3dcopy_array *array = &submit->args->signals;
	u32 i;

	submit->signals = kzalloc_objs(*submit->signals, array->count,
				       GFP_KERNEL_ACCOUNT);
	if (!submit->signals)
		return -ENOMEM;

	for (i = 0; i < array->count; i++) {
		struct submit_signal *signal = &submit->signals[i];
		struct drm_d3dcopy_sync sync;
		int err = read_sync(submit, array, i, &sync);

		if (err)
			return err;

		signal->syncobj = drm_syncobj_find(submit->file, sync.handle);
		if (!signal->syncobj)
			return d3dcopy_refuse(submit->drm, -ENOENT,
					      "unknown syncobj");
		submit->signal_count++;

		signal->point = sync.point;
		if (sync.point) {
			signal->chain = dma_fence_chain_alloc();
			if (!signal->chain)
				return -ENOMEM;
		}
	}
	return 0;
}

static bool is_used(const struct d3dcopy_stream_buffer *access)
{
	return access->read || access->written;
}

static int add_buffer_waits(struct submit *submit, u32 index)
{
	struct dma_resv *resv = submit->job->objs[index]->resv;
	enum dma_resv_usage usage =
		dma_resv_usage_rw(submit->access[index].written);
	struct dma_resv_iter cursor;
	struct dma_fence *fence;
	int err;

	/* An exporter's own clears and moves are not the client's to skip. */
	if (submit->buffer_flags[index] & DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT)
		usage = DMA_RESV_USAGE_KERNEL;

	dma_resv_for_each_fence(&cursor, resv, usage, fence) {
		err = add_dependency(submit, dma_fence_get(fence));
		if (err)
			return err;

		/* Each costs a search, and a buffer can have very many readers. */
		if (fatal_signal_pending(current))
			return -EINTR;
		cond_resched();
	}
	return dma_resv_reserve_fences(resv, 1);
}

static void unlock_buffers(struct submit *submit)
{
	drm_gem_unlock_reservations(submit->job->objs, submit->job->obj_count,
				    &submit->ticket);
}

static int lock_buffers(struct submit *submit)
{
	struct d3dcopy_job *job = submit->job;
	int err;
	u32 i;

	err = drm_gem_lock_reservations(job->objs, job->obj_count,
					&submit->ticket);
	if (err == -EALREADY)
		return d3dcopy_refuse(submit->drm, -EINVAL,
				      "buffer is in the table twice");
	if (err)
		return err;

	for (i = 0; i < job->obj_count && !err; i++)
		if (is_used(&submit->access[i]))
			err = add_buffer_waits(submit, i);
	if (err)
		unlock_buffers(submit);
	return err;
}

static void signal_syncobj(struct submit_signal *signal,
			   struct dma_fence *fence)
{
	if (signal->chain)
		drm_syncobj_add_point(signal->syncobj, signal->chain, fence,
				      signal->point);
	else
		drm_syncobj_replace_fence(signal->syncobj, fence);
	signal->chain = NULL;
}

/* Unlocks the buffers, and gives the job to the scheduler. */
static void publish(struct submit *submit)
{
	struct d3dcopy_job *job = submit->job;
	struct d3dcopy_ctx *ctx = job->ctx;
	u32 i;

	mutex_lock(&ctx->submit_lock);
	d3dcopy_job_arm(job);
	d3dcopy_fault_arm(job);
	trace_d3dcopy_job_submit(job, 0);

	for (i = 0; i < job->obj_count; i++)
		if (is_used(&submit->access[i]))
			dma_resv_add_fence(job->objs[i]->resv, job->fence,
					   submit->access[i].written ?
						   DMA_RESV_USAGE_WRITE :
						   DMA_RESV_USAGE_READ);
	for (i = 0; i < submit->signal_count; i++)
		signal_syncobj(&submit->signals[i], job->fence);

	/* Once it is pushed, the job and its buffers can go at any moment. */
	unlock_buffers(submit);
	drm_sched_entity_push_job(&job->base);
	mutex_unlock(&ctx->submit_lock);
}

static int submit_job(struct submit *submit)
{
	int err;
	u32 i;

	err = lookup_buffers(submit);
	if (!err)
		err = read_stream(submit);
	if (!err)
		err = check_hardware_only(submit);
	if (!err)
		err = add_waits(submit);
	if (!err)
		err = lookup_signals(submit);
	if (!err)
		err = lock_buffers(submit);

	if (err)
		d3dcopy_job_abandon(submit->job);
	else
		publish(submit);

	for (i = 0; i < submit->signal_count; i++) {
		dma_fence_chain_free(submit->signals[i].chain);
		drm_syncobj_put(submit->signals[i].syncobj);
	}
	kfree(submit->signals);
	kfree(submit->access);
	kfree(submit->buffer_flags);
	return err;
}

int d3dcopy_submit_ioctl(struct drm_device *drm, void *data,
			 struct drm_file *file)
{
	struct submit submit = { .args = data, .drm = drm, .file = file };
	struct d3dcopy_ctx *ctx;
	int err;

	err = check_args(drm, submit.args);
	if (err)
		return err;

	ctx = d3dcopy_ctx_lookup(file->driver_priv, submit.args->ctx);
	if (!ctx)
		return d3dcopy_refuse(drm, -ENOENT, "unknown context");

	submit.job = d3dcopy_job_create(ctx);
	err = IS_ERR(submit.job) ? PTR_ERR(submit.job) : submit_job(&submit);

	d3dcopy_ctx_put(ctx);
	return err;
}

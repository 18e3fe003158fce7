// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The life of a job: it is created, then either abandoned or armed. An armed one
 * is retired once d3dcopy_sched.c has finished it.
 */

#include <linux/slab.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_ctx.h"
#include "d3dcopy_fence.h"
#include "d3dcopy_job.h"

static void drop_payload(struct d3dcopy_job *job)
{
	while (job->obj_count)
		drm_gem_object_put(job->objs[--job->obj_count]);
	kfree(job->objs);
	kvfree(job->stream);
}

static void d3dcopy_job_retire(struct work_struct *work)
{
	struct d3dcopy_job *job =
		container_of(work, struct d3dcopy_job, retire);

	/* A job finishes before the ring has let go of it. */
	flush_work(&job->run);
	drop_payload(job);
	d3dcopy_job_put(job);
}

/* Make an empty job with a place in @ctx, which the caller keeps referenced. */
struct d3dcopy_job *d3dcopy_job_create(struct d3dcopy_ctx *ctx)
{
	struct d3dcopy_job *job;
	int err;

	err = d3dcopy_ctx_reserve(ctx);
	if (err)
		return ERR_PTR(err);

	err = -ENOMEM;
	job = kzalloc_obj(*job, GFP_KERNEL_ACCOUNT);
	if (!job)
		goto unreserve;

	job->fence = d3dcopy_fence_alloc();
	if (!job->fence)
		goto free_job;

	err = drm_sched_job_init(&job->base, &ctx->entity, 1, NULL,
				 ctx->client->id);
	if (err)
		goto free_fence;

	job->ctx = ctx;
	job->ddev = ctx->client->ddev;
	atomic_set(&job->result, -EINPROGRESS);
	INIT_WORK(&job->retire, d3dcopy_job_retire);
	return job;

free_fence:
	d3dcopy_fence_free(job->fence);
free_job:
	kfree(job);
unreserve:
	d3dcopy_ctx_unreserve(ctx, -ECANCELED);
	return ERR_PTR(err);
}

/* Free a job that has not been armed. */
void d3dcopy_job_abandon(struct d3dcopy_job *job)
{
	drop_payload(job);
	drm_sched_job_cleanup(&job->base);
	d3dcopy_fence_free(job->fence);
	d3dcopy_ctx_unreserve(job->ctx, -ECANCELED);
	kfree(job);
}

/* Give the job its fence. It must be pushed before the lock is dropped. */
void d3dcopy_job_arm(struct d3dcopy_job *job)
{
	struct d3dcopy_ctx *ctx = job->ctx;

	lockdep_assert_held(&ctx->submit_lock);

	kref_init(&job->ref);
	kref_get(&job->ref);
	kref_get(&ctx->ref);
	drm_sched_job_arm(&job->base);
	d3dcopy_fence_init(job->fence, ctx->fence_context, ++ctx->seqno);
	d3dcopy_client_count(ctx->client, D3DCOPY_SUBMITS, 1);
}

static void d3dcopy_job_release(struct kref *ref)
{
	struct d3dcopy_job *job = container_of(ref, struct d3dcopy_job, ref);

	dma_fence_put(job->fence);
	d3dcopy_ctx_put(job->ctx);
	kfree(job);
}

void d3dcopy_job_put(struct d3dcopy_job *job)
{
	kref_put(&job->ref, d3dcopy_job_release);
}

/**
 * d3dcopy_job_next_copy() - Take the job's next packet
 * @job: The running job.
 * @copy: Receives the packet, with as few rows and slices as can be.
 *
 * Return: False if none is left.
 */
bool d3dcopy_job_next_copy(struct d3dcopy_job *job,
			   struct drm_d3dcopy_copy *copy)
{
	if (job->stream_offset == job->stream_size)
		return false;

	job->stream_offset +=
		d3dcopy_packet_decode(job->stream + job->stream_offset, copy);
	d3dcopy_copy_join(copy);
	return true;
}

/**
 * d3dcopy_job_resume() - Have &d3dcopy_engine_ops.run called again
 * @job: The running job.
 *
 * Context: Any.
 */
void d3dcopy_job_resume(struct d3dcopy_job *job)
{
	struct d3dcopy_sched *sched = &job->ddev->sched;

	atomic_set_release(&job->resume, 1);
	wake_up(&sched->wait);
}

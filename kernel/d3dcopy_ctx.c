// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Contexts: ordered queues of jobs, which are lost when one of those fails.
 */

#include <linux/slab.h>

#include <drm/drm_drv.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_ctx.h"

/*
 * The entity is empty by now. One with jobs is never killed: some kernels would
 * wait there for foreign fences, uninterruptibly, and none would call run_job,
 * which signals the fence that clients hold.
 */
static void d3dcopy_ctx_release_work(struct work_struct *work)
{
	struct d3dcopy_ctx *ctx =
		container_of(work, struct d3dcopy_ctx, release);

	drm_sched_entity_fini(&ctx->entity);
	mutex_destroy(&ctx->submit_lock);
	d3dcopy_client_put(ctx->client);
	kfree_rcu(ctx, rcu);
}

static void d3dcopy_ctx_release(struct kref *ref)
{
	d3dcopy_cleanup_queue(
		&container_of(ref, struct d3dcopy_ctx, ref)->release);
}

void d3dcopy_ctx_put(struct d3dcopy_ctx *ctx)
{
	kref_put(&ctx->ref, d3dcopy_ctx_release);
}

struct d3dcopy_ctx *d3dcopy_ctx_lookup(struct d3dcopy_client *client, u32 id)
{
	struct d3dcopy_ctx *ctx;

	xa_lock(&client->contexts);
	ctx = xa_load(&client->contexts, id);
	if (ctx)
		kref_get(&ctx->ref);
	xa_unlock(&client->contexts);
	return ctx;
}

/* Drops the reference of a context whose id can no longer be looked up. */
static void d3dcopy_ctx_destroy(struct d3dcopy_ctx *ctx)
{
	struct d3dcopy_client *client = ctx->client;

	spin_lock_irq(&client->lock);
	ctx->destroyed = true;
	if (!ctx->queued)
		client->context_count--;
	spin_unlock_irq(&client->lock);

	d3dcopy_ctx_put(ctx);
}

/* Closing a file destroys its contexts, the last of which frees the client. */
void d3dcopy_ctx_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct d3dcopy_client *client = file->driver_priv;
	struct d3dcopy_ctx *ctx;
	unsigned long id;

	xa_for_each(&client->contexts, id, ctx)
		d3dcopy_ctx_destroy(ctx);
	xa_destroy(&client->contexts);
	d3dcopy_client_put(client);

	/* The buffers of finished jobs are gone by the time close() returns. */
	d3dcopy_cleanup_flush();
}

bool d3dcopy_ctx_is_cancelled(struct d3dcopy_ctx *ctx)
{
	bool cancelled;

	spin_lock_irq(&ctx->client->lock);
	cancelled = ctx->destroyed || ctx->status != DRM_D3DCOPY_CTX_OK;
	spin_unlock_irq(&ctx->client->lock);
	return cancelled;
}

/* Take a place in the queue, before any memory is spent on the job. */
int d3dcopy_ctx_reserve(struct d3dcopy_ctx *ctx)
{
	struct d3dcopy_client *client = ctx->client;
	struct drm_device *drm = &client->ddev->drm;
	int err = 0;

	spin_lock_irq(&client->lock);
	if (ctx->destroyed)
		err = d3dcopy_refuse(drm, -ENOENT, "unknown context");
	else if (ctx->status != DRM_D3DCOPY_CTX_OK)
		err = d3dcopy_refuse(drm, -ECANCELED, "context is lost");
	else if (ctx->queued >= client->ddev->limits.max_queued_jobs)
		err = d3dcopy_refuse(drm, -EBUSY, "too many queued jobs");
	else
		ctx->queued++;
	spin_unlock_irq(&client->lock);
	return err;
}

/* Give the place back. @result is -ECANCELED for a job that never started. */
void d3dcopy_ctx_unreserve(struct d3dcopy_ctx *ctx, int result)
{
	struct d3dcopy_client *client = ctx->client;
	unsigned long flags;

	spin_lock_irqsave(&client->lock, flags);
	if (!result)
		ctx->completed++;
	else if (result == -ETIMEDOUT)
		ctx->status = DRM_D3DCOPY_CTX_HUNG;
	else if (result == -EIO)
		ctx->status = DRM_D3DCOPY_CTX_FAULT;

	if (!--ctx->queued && ctx->destroyed)
		client->context_count--;
	spin_unlock_irqrestore(&client->lock, flags);
}

static struct d3dcopy_ctx *d3dcopy_ctx_create(struct d3dcopy_client *client)
{
	struct drm_gpu_scheduler *sched = &client->ddev->sched.base;
	struct d3dcopy_ctx *ctx;
	bool full;
	int err;

	ctx = kzalloc_obj(*ctx, GFP_KERNEL_ACCOUNT);
	if (!ctx)
		return ERR_PTR(-ENOMEM);

	err = drm_sched_entity_init(&ctx->entity, DRM_SCHED_PRIORITY_NORMAL,
				    &sched, 1, NULL);
	if (err)
		goto free_ctx;

	spin_lock_irq(&client->lock);
	full = client->context_count >= client->ddev->limits.max_contexts;
	if (!full)
		client->context_count++;
	spin_unlock_irq(&client->lock);
	if (full) {
		err = d3dcopy_refuse(&client->ddev->drm, -ENOSPC,
				     "too many contexts");
		goto fini_entity;
	}

	kref_init(&ctx->ref);
	mutex_init(&ctx->submit_lock);
	INIT_WORK(&ctx->release, d3dcopy_ctx_release_work);
	ctx->fence_context = dma_fence_context_alloc(1);
	ctx->client = client;
	kref_get(&client->ref);
	return ctx;

fini_entity:
	drm_sched_entity_fini(&ctx->entity);
free_ctx:
	kfree(ctx);
	return ERR_PTR(err);
}

int d3dcopy_ctx_create_ioctl(struct drm_device *drm, void *data,
			     struct drm_file *file)
{
	struct d3dcopy_client *client = file->driver_priv;
	struct drm_d3dcopy_ctx_create *args = data;
	struct d3dcopy_ctx *ctx;
	int err;

	if (args->flags)
		return d3dcopy_refuse(drm, -EINVAL, "unknown context flags");

	ctx = d3dcopy_ctx_create(client);
	if (IS_ERR(ctx))
		return PTR_ERR(ctx);

	/* Another thread can destroy it as soon as it has an id. */
	kref_get(&ctx->ref);
	err = xa_alloc(&client->contexts, &ctx->id, ctx, xa_limit_31b,
		       GFP_KERNEL);
	if (err)
		d3dcopy_ctx_destroy(ctx);
	else
		args->ctx = ctx->id;
	d3dcopy_ctx_put(ctx);
	return err;
}

int d3dcopy_ctx_destroy_ioctl(struct drm_device *drm, void *data,
			      struct drm_file *file)
{
	struct d3dcopy_client *client = file->driver_priv;
	struct drm_d3dcopy_ctx_destroy *args = data;
	struct d3dcopy_ctx *ctx;

	if (args->pad)
		return d3dcopy_refuse(drm, -EINVAL, "padding is not zero");

	ctx = xa_erase(&client->contexts, args->ctx);
	if (!ctx)
		return d3dcopy_refuse(drm, -ENOENT, "unknown context");

	d3dcopy_ctx_destroy(ctx);
	return 0;
}

static int read_state(struct drm_file *file, u32 id, u32 *status,
		      u64 *completed)
{
	struct d3dcopy_client *client = file->driver_priv;
	struct d3dcopy_ctx *ctx = d3dcopy_ctx_lookup(client, id);

	if (!ctx)
		return d3dcopy_refuse(&client->ddev->drm, -ENOENT,
				      "unknown context");

	spin_lock_irq(&client->lock);
	*status = ctx->status;
	*completed = ctx->completed;
	spin_unlock_irq(&client->lock);

	d3dcopy_ctx_put(ctx);
	return 0;
}

int d3dcopy_ctx_state_ioctl(struct drm_device *drm, void *data,
			    struct drm_file *file)
{
	struct drm_d3dcopy_ctx_state *args = data;

	return read_state(file, args->ctx, &args->status, &args->completed);
}

int d3dcopy_ctx_wait_ioctl(struct drm_device *drm, void *data,
			   struct drm_file *file)
{
	struct drm_d3dcopy_ctx_wait *args = data;
	struct dma_fence *fence;
	long ret;

	if (args->flags)
		return d3dcopy_refuse(drm, -EINVAL, "unknown wait flags");

	ret = d3dcopy_client_find_fence(file, args->syncobj, args->point,
					&fence);
	if (ret)
		return ret;

	ret = dma_fence_wait_timeout(
		fence, true, drm_timeout_abs_to_jiffies(args->deadline_ns));
	/* This thread may have woken late, or a timeline have yet to follow. */
	if (!ret)
		ret = dma_fence_is_signaled(fence);
	dma_fence_put(fence);
	if (ret <= 0)
		return ret ?: -ETIME;

	/* A job that unbind cut short leaves no trace in its context. */
	if (drm_dev_is_unplugged(drm))
		return -ENODEV;
	return read_state(file, args->ctx, &args->status, &args->completed);
}

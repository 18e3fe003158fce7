/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_CTX_H
#define D3DCOPY_CTX_H

#include <linux/kref.h>
#include <linux/mutex.h>

#include <drm/gpu_scheduler.h>

#include "d3dcopy_client.h"

/**
 * struct d3dcopy_ctx - A queue of jobs
 *
 * &d3dcopy_client.lock guards @queued, @completed, @status and @destroyed.
 */
struct d3dcopy_ctx {
	/** @ref: One for its id, one for each job and each ioctl using it. */
	struct kref ref;
	/** @client: Its owner, referenced. */
	struct d3dcopy_client *client;
	/** @id: Its name in ioctls. */
	u32 id;
	/** @entity: Its queue in the scheduler. */
	struct drm_sched_entity entity;
	/** @submit_lock: Keeps @seqno in the order of @entity's jobs. */
	struct mutex submit_lock;
	/** @fence_context: The timeline of its jobs' fences. */
	u64 fence_context;
	/** @seqno: The latest point on that timeline. */
	u64 seqno;
	/** @queued: Unfinished jobs, with those being submitted. */
	u32 queued;
	/** @completed: Jobs that ran to their end. */
	u64 completed;
	/** @status: Whether a job has failed. */
	enum drm_d3dcopy_ctx_status status;
	/** @destroyed: Its id is gone. */
	bool destroyed;
	/** @release: Frees it, away from the scheduler's thread. */
	struct work_struct release;
	/** @rcu: Outlasts a dependency's callback that is still returning. */
	struct rcu_head rcu;
};

struct d3dcopy_ctx *d3dcopy_ctx_lookup(struct d3dcopy_client *client, u32 id);
void d3dcopy_ctx_put(struct d3dcopy_ctx *ctx);
void d3dcopy_ctx_postclose(struct drm_device *drm, struct drm_file *file);

bool d3dcopy_ctx_is_cancelled(struct d3dcopy_ctx *ctx);
int d3dcopy_ctx_reserve(struct d3dcopy_ctx *ctx);
void d3dcopy_ctx_unreserve(struct d3dcopy_ctx *ctx, int result);

int d3dcopy_ctx_create_ioctl(struct drm_device *drm, void *data,
			     struct drm_file *file);
int d3dcopy_ctx_destroy_ioctl(struct drm_device *drm, void *data,
			      struct drm_file *file);
int d3dcopy_ctx_state_ioctl(struct drm_device *drm, void *data,
			    struct drm_file *file);
int d3dcopy_ctx_wait_ioctl(struct drm_device *drm, void *data,
			   struct drm_file *file);

#endif /* D3DCOPY_CTX_H */

// SPDX-License-Identifier: MIT
/* A kernel context, and the syncobjs that follow its jobs. */
#include <stdlib.h>

#include "node/node.h"

static int node_fd(const struct d3c_node_queue *queue)
{
	return d3c_node(queue->base.backend)->fd;
}

void d3c_node_queue_destroy(struct d3c_backend_queue *base)
{
	struct d3c_node_queue *queue = d3c_node_queue(base);
	struct drm_d3dcopy_ctx_destroy args = { .ctx = queue->ctx };

	if (queue->latest)
		drmSyncobjDestroy(node_fd(queue), queue->latest);
	if (queue->timeline)
		drmSyncobjDestroy(node_fd(queue), queue->timeline);
	if (queue->ctx)
		d3c_node_ioctl(base->backend, DRM_IOCTL_D3DCOPY_CTX_DESTROY,
			       &args);
	d3c_index_fini(&queue->handles);
	d3c_vector_fini(&queue->buffers);
	d3c_vector_fini(&queue->packets);
	free(queue);
}

int d3c_node_queue_create(struct d3c_backend *backend,
			  struct d3c_backend_queue **base)
{
	struct d3c_node_queue *queue = calloc(1, sizeof(*queue));
	struct drm_d3dcopy_ctx_create args = { 0 };
	int err;

	if (!queue)
		return -ENOMEM;
	queue->base.backend = backend;

	err = d3c_node_ioctl(backend, DRM_IOCTL_D3DCOPY_CTX_CREATE, &args);
	queue->ctx = args.ctx;
	if (!err && (drmSyncobjCreate(node_fd(queue), 0, &queue->timeline) ||
		     drmSyncobjCreate(node_fd(queue), 0, &queue->latest)))
		err = d3c_errno();
	if (err) {
		d3c_node_queue_destroy(&queue->base);
		return err;
	}
	*base = &queue->base;
	return 0;
}

static struct drm_d3dcopy_array array(const void *data, size_t size,
				      size_t stride)
{
	return (struct drm_d3dcopy_array){
		.pointer = (uintptr_t)data,
		.count = size / stride,
		.stride = stride,
	};
}

int d3c_node_queue_flush(struct d3c_node_queue *queue, uint32_t wait)
{
	struct drm_d3dcopy_sync waits = { .handle = wait };
	struct drm_d3dcopy_sync signals[] = {
		{ .handle = queue->timeline, .point = queue->point + 1 },
		{ .handle = queue->latest },
	};
	struct drm_d3dcopy_submit args = {
		.ctx = queue->ctx,
		.stream = (uintptr_t)queue->packets.data,
		.stream_size = queue->packets.size,
		.buffers = array(queue->buffers.data, queue->buffers.size,
				 sizeof(struct drm_d3dcopy_buffer)),
		.waits = array(&waits, wait ? sizeof(waits) : 0, sizeof(waits)),
		.signals = array(signals, sizeof(signals), sizeof(*signals)),
	};
	int err = d3c_node_ioctl(queue->base.backend, DRM_IOCTL_D3DCOPY_SUBMIT,
				 &args);

	queue->packets.size = 0;
	queue->buffers.size = 0;
	d3c_index_clear(&queue->handles);
	if (!err)
		queue->point++;

	/* A wait for the earlier jobs will tell why the context was lost. */
	return err == -ECANCELED ? -EBUSY : err;
}

int d3c_node_submit_sync_file(struct d3c_backend_queue *base, int fd,
			      uint64_t *point)
{
	struct d3c_node_queue *queue = d3c_node_queue(base);
	uint32_t syncobj;
	int err;

	if (drmSyncobjCreate(node_fd(queue), 0, &syncobj))
		return d3c_errno();

	if (drmSyncobjImportSyncFile(node_fd(queue), syncobj, fd))
		err = d3c_errno();
	else
		err = d3c_node_queue_flush(queue, syncobj);
	drmSyncobjDestroy(node_fd(queue), syncobj);

	*point = queue->point;
	return err;
}

static int get_state(struct d3c_node_queue *queue,
		     struct drm_d3dcopy_ctx_state *state)
{
	*state = (struct drm_d3dcopy_ctx_state){ .ctx = queue->ctx };
	return d3c_node_ioctl(queue->base.backend, DRM_IOCTL_D3DCOPY_CTX_STATE,
			      state);
}

static int wait_for_state(struct d3c_node_queue *queue, uint64_t point,
			  struct drm_d3dcopy_ctx_state *state)
{
	struct drm_d3dcopy_ctx_wait args = {
		.ctx = queue->ctx,
		.syncobj = queue->timeline,
		.point = point,
		.deadline_ns = INT64_MAX,
	};
	int err;

	/* Version 1.0 of the driver needs two calls. */
	if (!d3c_node(queue->base.backend)->minor) {
		err = drmSyncobjTimelineWait(node_fd(queue), &queue->timeline,
					     &point, 1, INT64_MAX, 0, NULL);
		return err ?: get_state(queue, state);
	}

	err = d3c_node_ioctl(queue->base.backend, DRM_IOCTL_D3DCOPY_CTX_WAIT,
			     &args);
	state->status = args.status;
	state->completed = args.completed;
	return err;
}

int d3c_node_wait(struct d3c_backend_queue *base, uint64_t point)
{
	struct d3c_node_queue *queue = d3c_node_queue(base);
	struct drm_d3dcopy_ctx_state state;
	int err;

	if (!point)
		return 0;

	err = wait_for_state(queue, point, &state);
	if (err || state.completed >= point)
		return err;

	if (state.status == DRM_D3DCOPY_CTX_HUNG)
		return -ETIMEDOUT;
	/* Nothing but an unbind cancels the jobs of a healthy context. */
	return state.status == DRM_D3DCOPY_CTX_OK ? -ENODEV : -EIO;
}

uint64_t d3c_node_completed(struct d3c_backend_queue *base)
{
	struct drm_d3dcopy_ctx_state state;

	return get_state(d3c_node_queue(base), &state) ? 0 : state.completed;
}

int d3c_node_export_sync_file(struct d3c_backend *backend,
			      struct d3c_backend_queue *base, uint64_t point,
			      int *fd)
{
	struct d3c_node_queue *queue = point ? d3c_node_queue(base) : NULL;
	int node = d3c_node(backend)->fd;
	uint32_t syncobj;
	int err = 0;

	if (queue && point == queue->point)
		return drmSyncobjExportSyncFile(node, queue->latest, fd) ?
			       d3c_errno() :
			       0;

	if (drmSyncobjCreate(node, DRM_SYNCOBJ_CREATE_SIGNALED, &syncobj))
		return d3c_errno();
	if ((queue &&
	     drmSyncobjTransfer(node, syncobj, 0, queue->timeline, point, 0)) ||
	    drmSyncobjExportSyncFile(node, syncobj, fd))
		err = d3c_errno();
	drmSyncobjDestroy(node, syncobj);
	return err;
}

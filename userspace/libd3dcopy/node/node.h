/* SPDX-License-Identifier: MIT */
#ifndef D3C_NODE_NODE_H
#define D3C_NODE_NODE_H

#include <pthread.h>

#include <xf86drm.h>

#include "backend/backend.h"
#include "base/index.h"
#include "base/vector.h"
#include "d3dcopy_drm.h"

/**
 * struct d3c_node - The DRM backend: one open render node
 * @base: What every backend has.
 * @fd: The node.
 * @path: Its path.
 * @engine: Its engine.
 * @minor: The driver's minor version.
 * @lock: Guards @handle_refs, and the opening and closing of GEM handles.
 * @handle_refs: A uint32_t for each GEM handle. Importing a dma-buf again gives
 *	the same handle, which the kernel does not count.
 */
struct d3c_node {
	struct d3c_backend base;
	int fd;
	char *path;
	struct drm_d3dcopy_engine engine;
	int minor;
	pthread_mutex_t lock;
	struct d3c_vector handle_refs;
};

/**
 * struct d3c_node_queue - A kernel context
 * @base: What every backend's queue has.
 * @ctx: The context.
 * @timeline: A syncobj whose point n is the context's nth job.
 * @latest: A syncobj with the last job's fence, which unlike a timeline point
 *	shows that job's error in a sync_file.
 * @point: How many jobs have been submitted.
 * @packets: The stream of the submit that is being built.
 * @buffers: Its table of &struct drm_d3dcopy_buffer.
 * @handles: The place of each GEM handle in that table.
 */
struct d3c_node_queue {
	struct d3c_backend_queue base;
	uint32_t ctx;
	uint32_t timeline;
	uint32_t latest;
	uint64_t point;
	struct d3c_vector packets;
	struct d3c_vector buffers;
	struct d3c_index handles;
};

static inline struct d3c_node *d3c_node(struct d3c_backend *backend)
{
	return container_of(backend, struct d3c_node, base);
}

static inline struct d3c_node_queue *
d3c_node_queue(struct d3c_backend_queue *queue)
{
	return container_of(queue, struct d3c_node_queue, base);
}

static inline int d3c_node_ioctl(struct d3c_backend *backend,
				 unsigned long request, void *argument)
{
	return drmIoctl(d3c_node(backend)->fd, request, argument) ?
		       d3c_errno() :
		       0;
}

int d3c_node_memory_create(struct d3c_backend *backend,
			   struct d3c_memory *memory);
int d3c_node_memory_import(struct d3c_backend *backend,
			   struct d3c_memory *memory);
int d3c_node_memory_map(struct d3c_backend *backend, struct d3c_memory *memory);
void d3c_node_memory_destroy(struct d3c_backend *backend,
			     struct d3c_memory *memory);

int d3c_node_queue_create(struct d3c_backend *backend,
			  struct d3c_backend_queue **base);
void d3c_node_queue_destroy(struct d3c_backend_queue *base);
/* Submits the queue's packets and buffers, behind syncobj @wait if not 0. */
int d3c_node_queue_flush(struct d3c_node_queue *queue, uint32_t wait);
int d3c_node_submit_sync_file(struct d3c_backend_queue *base, int fd,
			      uint64_t *point);
int d3c_node_wait(struct d3c_backend_queue *base, uint64_t point);
uint64_t d3c_node_completed(struct d3c_backend_queue *base);
int d3c_node_export_sync_file(struct d3c_backend *backend,
			      struct d3c_backend_queue *base, uint64_t point,
			      int *fd);

int d3c_node_submit(struct d3c_backend_queue *base, struct d3c_job *job);

#endif /* D3C_NODE_NODE_H */

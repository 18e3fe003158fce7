// SPDX-License-Identifier: MIT
/* The DRM backend: opening a render node, and asking what it is. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "node/node.h"

#define DRIVER_NAME "d3dcopy"
#define DRIVER_MAJOR 1

static int query(struct d3c_backend *backend, uint32_t type, void *result,
		 uint32_t size)
{
	struct drm_d3dcopy_query args = {
		.type = type,
		.size = size,
		.pointer = (uintptr_t)result,
	};

	return d3c_node_ioctl(backend, DRM_IOCTL_D3DCOPY_QUERY, &args);
}

static int get_counter(struct d3c_backend *backend,
		       enum d3dcopy_counter counter, uint64_t *value)
{
	struct drm_d3dcopy_counters counters = { 0 };
	const __u64 *members[] = {
		[D3DCOPY_COUNTER_HARDWARE_BYTES] = &counters.hardware_bytes,
		[D3DCOPY_COUNTER_CPU_BYTES] = &counters.cpu_bytes,
		[D3DCOPY_COUNTER_SUBMITS] = &counters.submits,
		[D3DCOPY_COUNTER_DESCRIPTORS] = &counters.descriptors,
		[D3DCOPY_COUNTER_INTERRUPTS] = &counters.interrupts,
	};
	int err = query(backend, DRM_D3DCOPY_QUERY_CLIENT_COUNTERS, &counters,
			sizeof(counters));

	*value = *members[counter];
	return err;
}

static void destroy(struct d3c_backend *backend)
{
	struct d3c_node *node = d3c_node(backend);

	if (node->fd >= 0)
		close(node->fd);
	d3c_vector_fini(&node->handle_refs);
	free(node->path);
	free(node);
}

static const struct d3c_backend_ops ops = {
	.destroy = destroy,
	.get_counter = get_counter,
	.memory_create = d3c_node_memory_create,
	.memory_import = d3c_node_memory_import,
	.memory_map = d3c_node_memory_map,
	.memory_destroy = d3c_node_memory_destroy,
	.queue_create = d3c_node_queue_create,
	.queue_destroy = d3c_node_queue_destroy,
	.submit = d3c_node_submit,
	.submit_sync_file = d3c_node_submit_sync_file,
	.wait = d3c_node_wait,
	.completed = d3c_node_completed,
	.export_sync_file = d3c_node_export_sync_file,
};

/* Driver ioctls share their numbers, so none may go to another driver. */
static bool is_ours(struct d3c_node *node)
{
	drmVersionPtr version = drmGetVersion(node->fd);
	bool ours = version && version->name &&
		    !strcmp(version->name, DRIVER_NAME) &&
		    version->version_major == DRIVER_MAJOR;

	if (ours)
		node->minor = version->version_minor;
	drmFreeVersion(version);
	return ours;
}

static uint32_t adapter_flags(uint32_t engine)
{
	uint32_t flags = D3DCOPY_ADAPTER_SYNC_FILE_EXPORT |
			 D3DCOPY_ADAPTER_GPU_UPLOAD;

	if (engine & DRM_D3DCOPY_ENGINE_HARDWARE)
		flags |= D3DCOPY_ADAPTER_HARDWARE;
	if (engine & DRM_D3DCOPY_ENGINE_LOCAL_MEMORY)
		flags |= D3DCOPY_ADAPTER_LOCAL_MEMORY;
	if (engine & DRM_D3DCOPY_ENGINE_IMPORT)
		flags |= D3DCOPY_ADAPTER_DMABUF_IMPORT;
	if (engine & DRM_D3DCOPY_ENGINE_EXPORT)
		flags |= D3DCOPY_ADAPTER_DMABUF_EXPORT |
			 D3DCOPY_ADAPTER_SHARED_HEAPS;
	return flags;
}

static int open_node(struct d3c_node *node)
{
	struct drm_d3dcopy_limits limits = { 0 };
	int err;

	node->fd = open(node->path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (node->fd < 0)
		return d3c_errno();
	if (!is_ours(node))
		return -ENOTTY;

	err = query(&node->base, DRM_D3DCOPY_QUERY_ENGINE, &node->engine,
		    sizeof(node->engine));
	if (!err)
		err = query(&node->base, DRM_D3DCOPY_QUERY_LIMITS, &limits,
			    sizeof(limits));

	node->base.info = (struct d3dcopy_adapter_info){
		.engine = node->engine.name,
		.provider = node->engine.provider,
		.node = node->path,
		.flags = adapter_flags(node->engine.flags),
		.alignment = node->engine.alignment,
		.min_hardware_bytes = node->engine.min_hardware_bytes,
		.local_memory = node->engine.local_memory,
		.max_heap_size = limits.max_bo_size,
		.max_job_bytes = limits.max_job_bytes,
		.max_job_rows = limits.max_job_rows,
		.max_stream_size = limits.max_stream_size,
		.max_buffers = limits.max_buffers,
		.max_queued_jobs = limits.max_queued_jobs,
		.max_queues = limits.max_contexts,
	};
	return err;
}

int d3c_node_backend_create(const char *path, struct d3c_backend **backend)
{
	struct d3c_node *node = calloc(1, sizeof(*node));
	int err;

	if (!node)
		return -ENOMEM;
	node->base.ops = &ops;
	node->fd = -1;
	pthread_mutex_init(&node->lock, NULL);

	/* The real path is what tells adapters apart in shared handles. */
	node->path = realpath(path, NULL);
	err = node->path ? open_node(node) : d3c_errno();
	if (err) {
		destroy(&node->base);
		return err;
	}
	*backend = &node->base;
	return 0;
}

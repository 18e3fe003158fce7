// SPDX-License-Identifier: MIT
/* Memory as GEM objects, and the count of each handle's users. */
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>

#include "backend/memory_file.h"
#include "node/node.h"

/* Needs the node's lock. Closes a new handle that it cannot count. */
static int handle_get(struct d3c_node *node, uint32_t handle)
{
	struct d3c_vector *refs = &node->handle_refs;
	size_t needed = ((size_t)handle + 1) * sizeof(uint32_t);

	if (needed > refs->size) {
		size_t more = needed - refs->size;
		void *added = d3c_vector_push(refs, more);

		if (!added) {
			drmCloseBufferHandle(node->fd, handle);
			return -ENOMEM;
		}
		memset(added, 0, more);
	}
	((uint32_t *)refs->data)[handle]++;
	return 0;
}

void d3c_node_memory_destroy(struct d3c_backend *backend,
			     struct d3c_memory *memory)
{
	struct d3c_node *node = d3c_node(backend);

	if (memory->cpu)
		munmap(memory->cpu, memory->size);

	pthread_mutex_lock(&node->lock);
	if (!--((uint32_t *)node->handle_refs.data)[memory->handle])
		drmCloseBufferHandle(node->fd, memory->handle);
	pthread_mutex_unlock(&node->lock);
}

int d3c_node_memory_create(struct d3c_backend *backend,
			   struct d3c_memory *memory)
{
	struct drm_d3dcopy_bo_create args = { .size = memory->size };
	struct d3c_node *node = d3c_node(backend);
	int err;

	if (!(memory->flags & (D3C_MEMORY_MAPPABLE | D3C_MEMORY_SHARED)))
		args.flags = DRM_D3DCOPY_BO_NO_CPU_ACCESS;
	err = d3c_node_ioctl(backend, DRM_IOCTL_D3DCOPY_BO_CREATE, &args);
	if (err)
		return err;
	memory->handle = args.handle;

	pthread_mutex_lock(&node->lock);
	err = handle_get(node, args.handle);
	pthread_mutex_unlock(&node->lock);
	if (err || !(memory->flags & D3C_MEMORY_SHARED))
		return err;

	memory->flags |= D3C_MEMORY_DMABUF;
	if (drmPrimeHandleToFD(node->fd, args.handle, DRM_CLOEXEC | DRM_RDWR,
			       &memory->fd)) {
		err = d3c_errno();
		d3c_node_memory_destroy(backend, memory);
	}
	return err;
}

int d3c_node_memory_import(struct d3c_backend *backend,
			   struct d3c_memory *memory)
{
	struct d3c_node *node = d3c_node(backend);
	int err;

	pthread_mutex_lock(&node->lock);
	if (drmPrimeFDToHandle(node->fd, memory->fd, &memory->handle))
		err = d3c_errno();
	else
		err = handle_get(node, memory->handle);
	pthread_mutex_unlock(&node->lock);
	return err;
}

int d3c_node_memory_map(struct d3c_backend *backend, struct d3c_memory *memory)
{
	struct drm_d3dcopy_bo_mmap_offset args = { .handle = memory->handle };
	int err;

	if (memory->fd >= 0)
		return d3c_memory_file_map(memory, memory->fd, 0);

	err = d3c_node_ioctl(backend, DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET, &args);
	if (err)
		return err;
	return d3c_memory_file_map(memory, d3c_node(backend)->fd, args.offset);
}

// SPDX-License-Identifier: MIT
/* Bringing a plane's memory within reach of the engine, or of the CPU. */
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "frame/store.h"

static void identify(struct d3c_store *store, int fd)
{
	struct stat status;

	if (fd >= 0 && !fstat(fd, &status)) {
		store->dev = status.st_dev;
		store->ino = status.st_ino;
	}
}

void d3c_store_init_pointer(struct d3c_store *store, const void *pointer,
			    size_t bytes, bool write)
{
	*store = (struct d3c_store){
		.address = (uintptr_t)pointer,
		.memories[D3C_HOST] = {
			.size = bytes,
			.cpu = (void *)pointer,
			.flags = D3C_MEMORY_POINTER |
				 (write ? 0 : D3C_MEMORY_READ_ONLY),
			.fd = -1,
		},
	};
}

/* To the CPU copy a heap is a pointer, which is set for each access. */
void d3c_store_init_heap(struct d3c_store *store, struct d3dcopy_heap *heap)
{
	pthread_mutex_lock(&heap->map_lock);
	d3c_store_init_pointer(store, heap->memory.cpu, 0, true);
	pthread_mutex_unlock(&heap->map_lock);

	d3c_ref(&heap->refs);
	store->heap = heap;
	store->memories[D3C_HOST].size = heap->memory.size;
	identify(store, heap->memory.fd);
}

int d3c_store_init_file(struct d3c_store *store, int fd)
{
	int err;

	*store = (struct d3c_store){ 0 };
	err = d3c_memory_file_open(&store->memories[D3C_HOST], fd);
	if (!err)
		identify(store, store->memories[D3C_HOST].fd);
	return err;
}

bool d3c_store_suits(const struct d3c_store *store,
		     const struct d3c_backend *backend)
{
	/* The in-process adapter is the host. */
	if (backend->ops->run || store->errors[D3C_ENGINE])
		return false;
	return store->heap ||
	       backend->info.flags & (d3c_store_is_dmabuf(store) ?
					      D3DCOPY_ADAPTER_DMABUF_IMPORT :
					      D3DCOPY_ADAPTER_POINTER_IMPORT);
}

static int map(struct d3c_store *store, const struct d3c_backend *backend)
{
	struct d3c_memory *memory = &store->memories[D3C_HOST];

	if (!store->heap)
		return memory->cpu ? 0 :
				     d3c_memory_file_map(memory, memory->fd, 0);
	if (backend->ops->run || d3c_heap_is_cpu_visible(&store->heap->desc))
		return d3c_heap_map(store->heap);
	return -EOPNOTSUPP;
}

static int import(struct d3c_store *store, struct d3c_backend *backend)
{
	struct d3c_memory *memory = &store->memories[D3C_ENGINE];

	if (!d3c_store_suits(store, backend))
		return -EOPNOTSUPP;
	if (store->heap)
		return 0;

	/* The engine knows a file by its descriptor, and maps it if it must. */
	*memory = store->memories[D3C_HOST];
	if (memory->fd >= 0)
		memory->cpu = NULL;
	return backend->ops->memory_import(backend, memory);
}

int d3c_store_reach(struct d3c_store *store, struct d3c_backend *backend,
		    enum d3c_mover mover)
{
	int err;

	if (store->tried[mover])
		return store->errors[mover];
	err = mover == D3C_HOST ? map(store, backend) : import(store, backend);

	/* There may be room another time. */
	if (err != -ENOMEM) {
		store->tried[mover] = true;
		store->errors[mover] = err;
	}
	return err;
}

void d3c_store_fini(struct d3c_store *store, struct d3c_backend *backend)
{
	struct d3c_memory *host = &store->memories[D3C_HOST];

	if (store->heap)
		d3dcopy_heap_release(store->heap);
	else if (store->tried[D3C_ENGINE] && !store->errors[D3C_ENGINE])
		backend->ops->memory_destroy(backend,
					     &store->memories[D3C_ENGINE]);

	if (host->fd < 0)
		return;
	if (host->cpu)
		munmap(host->cpu, host->size);
	close(host->fd);
}

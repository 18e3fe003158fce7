// SPDX-License-Identifier: MIT
/* A heap's memory, from allocation or import to release. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "core/heap.h"
#include "layout/desc.h"

static struct d3dcopy_heap *heap_new(struct d3dcopy_device *device,
				     uint32_t flags)
{
	struct d3dcopy_heap *heap = calloc(1, sizeof(*heap));

	if (!heap)
		return NULL;
	heap->refs = 1;
	heap->device = d3c_device_get(device);
	heap->memory.flags = flags;
	heap->memory.fd = -1;
	pthread_mutex_init(&heap->map_lock, NULL);
	return heap;
}

static void heap_free(struct d3dcopy_heap *heap)
{
	if (heap->usage)
		*heap->usage -= heap->desc.bytes;
	if (heap->memory.fd >= 0)
		close(heap->memory.fd);
	pthread_mutex_destroy(&heap->map_lock);
	d3dcopy_device_release(heap->device);
	free(heap);
}

static void heap_describe(struct d3dcopy_heap *heap,
			  const struct d3dcopy_heap_desc *desc)
{
	heap->desc = *desc;
	heap->address =
		atomic_fetch_add(&heap->device->next_address,
				 round_up(desc->bytes, D3C_MSAA_ALIGNMENT));
}

static int out_of_memory(const struct d3c_call *call,
			 enum d3c_heap_caller caller,
			 const struct d3dcopy_adapter_info *info,
			 uint64_t bytes)
{
	return d3c_fail(
		call, -ENOMEM,
		caller == D3C_EXPLICIT_HEAP ?
			D3DCOPY_MSG_CREATEHEAP_OUTOFMEMORY_RETURN :
			D3DCOPY_MSG_CREATERESOURCEANDHEAP_OUTOFMEMORY_RETURN,
		WHY("the %s adapter out of memory for %" PRIu64 " bytes",
		    "that much free %s; its limit for one heap is %" PRIu64,
		    "release resources and reset the allocators that used them, or ask for less"),
		info->engine, bytes, info->local_memory ? "VRAM" : "memory",
		info->max_heap_size);
}

static uint32_t memory_flags(const struct d3dcopy_heap_desc *desc)
{
	const struct d3dcopy_heap_properties *properties = &desc->properties;

	if (desc->flags & D3DCOPY_HEAP_SHARED)
		return D3C_MEMORY_SHARED;
	if (!d3c_heap_is_cpu_visible(desc))
		return D3C_MEMORY_LOCAL;
	if (properties->type == D3DCOPY_HEAP_GPU_UPLOAD)
		return D3C_MEMORY_MAPPABLE | D3C_MEMORY_LOCAL;
	if (properties->type == D3DCOPY_HEAP_READBACK ||
	    properties->cpu_page == D3DCOPY_CPU_PAGE_WRITE_BACK)
		return D3C_MEMORY_MAPPABLE | D3C_MEMORY_CACHED;
	return D3C_MEMORY_MAPPABLE;
}

static void count_usage(struct d3dcopy_heap *heap)
{
	struct d3dcopy_device *device = heap->device;
	bool local = device->backend->info.local_memory &&
		     heap->memory.flags & D3C_MEMORY_LOCAL;

	heap->usage = local ? &device->local_usage : &device->system_usage;
	*heap->usage += heap->desc.bytes;
}

static int check_gpu_upload(const struct d3c_call *call,
			    enum d3c_heap_caller caller,
			    const struct d3dcopy_adapter_info *info)
{
	if (info->flags & D3DCOPY_ADAPTER_GPU_UPLOAD)
		return 0;
	return d3c_invalid(
		call,
		caller == D3C_EXPLICIT_HEAP ?
			D3DCOPY_MSG_CREATEHEAP_UNRECOGNIZEDHEAPTYPE :
			D3DCOPY_MSG_CREATERESOURCEANDHEAP_UNRECOGNIZEDHEAPTYPE,
		WHY("a GPU_UPLOAD heap on the %s adapter",
		    "an adapter whose own memory the CPU can map",
		    "check D3DCOPY_ADAPTER_GPU_UPLOAD, and use an UPLOAD heap without it"),
		info->engine);
}

int d3c_heap_allocate(const struct d3c_call *call, enum d3c_heap_caller caller,
		      struct d3dcopy_device *device,
		      const struct d3dcopy_heap_desc *desc,
		      struct d3dcopy_heap **out)
{
	struct d3c_backend *backend = device->backend;
	bool shared = desc->flags & D3DCOPY_HEAP_SHARED;
	struct d3dcopy_heap *heap;
	int err = d3c_device_check(call, device);

	if (!err && shared)
		err = d3c_device_check_able(call, device,
					    D3DCOPY_ADAPTER_SHARED_HEAPS,
					    "share heaps");
	if (!err && desc->properties.type == D3DCOPY_HEAP_GPU_UPLOAD)
		err = check_gpu_upload(call, caller, &backend->info);
	if (err)
		return err;
	if (desc->bytes > backend->info.max_heap_size)
		return out_of_memory(call, caller, &backend->info, desc->bytes);
	if (!out)
		return 0;

	heap = heap_new(device, memory_flags(desc));
	if (!heap)
		return d3c_no_memory(call);
	heap->memory.size = desc->bytes;

	err = backend->ops->memory_create(backend, &heap->memory);
	if (err) {
		heap_free(heap);
		if (err == -ENOMEM)
			return out_of_memory(call, caller, &backend->info,
					     desc->bytes);
		return d3c_device_fail(call, device, err, "allocating a heap");
	}
	heap_describe(heap, desc);
	count_usage(heap);
	*out = heap;
	return 0;
}

int d3dcopy_heap_create(struct d3dcopy_device *device,
			const struct d3dcopy_heap_desc *desc,
			struct d3dcopy_heap **heap)
{
	struct d3c_call call = d3c_call(&device->log, "CreateHeap");
	struct d3dcopy_heap_desc resolved;

	if (heap)
		*heap = NULL;
	if (!desc)
		return d3c_invalid(&call, D3DCOPY_MSG_CREATEHEAP_NULLDESC,
				   WHY("NULL", "a heap description",
				       "pass one"));

	resolved = *desc;
	if (d3c_heap_resolve(&call, &resolved))
		return -EINVAL;
	return d3c_heap_allocate(&call, D3C_EXPLICIT_HEAP, device, &resolved,
				 heap);
}

static int open_file(const struct d3c_call *call, struct d3dcopy_heap *heap,
		     int fd, uint64_t bytes)
{
	int err = d3c_memory_file_open(&heap->memory, fd);

	if (err == -EBADF || err == -EINVAL)
		return d3c_invalid(
			call, D3DCOPY_MSG_IMPORT_INVALID,
			WHY("descriptor %d, which is %s",
			    "a dma-buf that can be read",
			    "pass the descriptor that its exporter gave"),
			fd,
			err == -EBADF ? "not open" : "not memory, or is empty");
	if (err)
		return d3c_fail_system(call, err, "taking the descriptor");

	if (heap->memory.size < bytes)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_SHARED_HANDLE,
				   WHY("%" PRIu64 " bytes of memory",
				       "the %" PRIu64 " that the handle states",
				       "pass a handle that this library made"),
				   heap->memory.size, bytes);
	return 0;
}

static int import_memory(const struct d3c_call *call, struct d3dcopy_heap *heap)
{
	struct d3c_backend *backend = heap->device->backend;
	int err = backend->ops->memory_import(backend, &heap->memory);
	char buffer[80];

	if (!err)
		return 0;
	/* From mmap(), -ENODEV is about the file and not the adapter. */
	if (err == -ENOMEM || (err == -ENODEV && !backend->ops->run))
		return d3c_device_fail(call, heap->device, err, "importing");

	return d3c_fail(
		call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
		WHY("%s that the %s adapter cannot use (%s)",
		    "a dma-buf that its exporter can map for it",
		    "allocate from /dev/dma_heap/system or /dev/udmabuf, or use another adapter"),
		heap->memory.flags & D3C_MEMORY_DMABUF	? "a dma-buf" :
		heap->memory.flags & D3C_MEMORY_POINTER ? "a pointer" :
							  "a plain file",
		backend->info.engine, strerror_r(-err, buffer, sizeof(buffer)));
}

/* Takes over @heap, whose memory is described but not yet the backend's. */
static int finish_import(const struct d3c_call *call, struct d3dcopy_heap *heap,
			 const struct d3dcopy_heap_desc *desc,
			 struct d3dcopy_heap **out)
{
	struct d3dcopy_heap_desc foreign = {
		.bytes = heap->memory.size,
		.properties = D3C_HEAP_READ_WRITE,
		.alignment = D3C_DEFAULT_ALIGNMENT,
	};
	int err = import_memory(call, heap);

	if (err) {
		heap_free(heap);
		return err;
	}
	heap->foreign = !desc;
	heap_describe(heap, desc ?: &foreign);
	*out = heap;
	return 0;
}

int d3c_heap_import(const struct d3c_call *call, struct d3dcopy_device *device,
		    int fd, uint32_t flags,
		    const struct d3dcopy_heap_desc *desc,
		    struct d3dcopy_heap **out)
{
	struct d3dcopy_heap *heap;
	int err = d3c_device_check(call, device);

	if (!err)
		err = d3c_device_check_able(call, device,
					    D3DCOPY_ADAPTER_DMABUF_IMPORT,
					    "import memory");
	if (err)
		return err;

	heap = heap_new(device, flags);
	if (!heap)
		return d3c_no_memory(call);
	err = open_file(call, heap, fd, desc ? desc->bytes : 0);
	if (err) {
		heap_free(heap);
		return err;
	}
	return finish_import(call, heap, desc, out);
}

int d3c_heap_import_pointer(const struct d3c_call *call,
			    struct d3dcopy_device *device, void *pointer,
			    size_t bytes, uint32_t flags,
			    struct d3dcopy_heap **out)
{
	struct d3dcopy_heap *heap;
	int err = d3c_device_check(call, device);

	if (err)
		return err;
	if (!pointer || !bytes || bytes > UINTPTR_MAX - (uintptr_t)pointer)
		return d3c_invalid(call, D3DCOPY_MSG_IMPORT_INVALID,
				   WHY("%zu bytes at %p",
				       "a range of the program's memory",
				       "pass its address and its size"),
				   bytes, pointer);
	err = d3c_device_check_able(call, device,
				    D3DCOPY_ADAPTER_POINTER_IMPORT,
				    "reach the program's own memory");
	if (err)
		return err;

	heap = heap_new(device, flags | D3C_MEMORY_POINTER);
	if (!heap)
		return d3c_no_memory(call);
	heap->memory.cpu = pointer;
	heap->memory.size = bytes;
	return finish_import(call, heap, NULL, out);
}

const struct d3dcopy_heap_desc *
d3dcopy_heap_get_desc(const struct d3dcopy_heap *heap)
{
	return &heap->desc;
}

void d3dcopy_heap_release(struct d3dcopy_heap *heap)
{
	struct d3c_backend *backend;

	if (!heap || !d3c_unref(&heap->refs))
		return;

	backend = heap->device->backend;
	backend->ops->memory_destroy(backend, &heap->memory);
	heap_free(heap);
}

int d3c_heap_map(struct d3dcopy_heap *heap)
{
	struct d3c_backend *backend = heap->device->backend;
	int err = 0;

	pthread_mutex_lock(&heap->map_lock);
	if (!heap->memory.cpu)
		err = backend->ops->memory_map(backend, &heap->memory);
	pthread_mutex_unlock(&heap->map_lock);
	return err;
}

int d3c_heap_begin_access(const struct d3c_call *call,
			  struct d3dcopy_heap *heap, bool write, void **base)
{
	int err = d3c_device_check(call, heap->device);

	if (err)
		return err;

	err = d3c_heap_map(heap) ?:
				   d3c_memory_begin_access(&heap->memory, write);
	if (err && heap->memory.fd >= 0)
		return d3c_fail_system(call, err == -ENODEV ? -EOPNOTSUPP : err,
				       "mapping a dma-buf");
	if (err)
		return d3c_device_fail(call, heap->device, err,
				       "mapping a heap");

	*base = heap->memory.cpu;
	return 0;
}

void d3c_heap_end_access(struct d3dcopy_heap *heap, bool write)
{
	d3c_memory_end_access(&heap->memory, write);
}

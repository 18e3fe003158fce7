// SPDX-License-Identifier: MIT
/* CreateSharedHandle and OpenSharedHandle. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "core/resource.h"
#include "queue/fence.h"
#include "sharing/envelope.h"

/*
 * The version covers this structure, the texture layout and the start of the fence
 * page. Raising it parts this library from every released one.
 */
#define NOTE_MAGIC "d3dcopy"
#define NOTE_VERSION 1

/* What a handle says. It comes from another process, so all is checked again. */
struct note {
	char magic[8];
	uint32_t version;
	uint32_t kind;
	char adapter[64];

	uint64_t heap_bytes;
	uint64_t heap_alignment;
	uint32_t heap_type;
	uint32_t cpu_page;
	uint32_t pool;
	/* The heap's, or the fence's. */
	uint32_t flags;

	uint64_t alignment;
	uint64_t width;
	uint32_t dimension;
	uint32_t height;
	uint16_t depth_or_array_size;
	uint16_t mip_levels;
	uint32_t format;
	uint32_t sample_count;
	uint32_t sample_quality;
	uint32_t layout;
	uint32_t resource_flags;
};

_Static_assert(sizeof(struct note) == 160, "one layout on 32 and 64 bits");

static const char *const kind_names[] = {
	[D3DCOPY_SHARED_HEAP] = "heap",
	[D3DCOPY_SHARED_RESOURCE] = "committed resource",
	[D3DCOPY_SHARED_FENCE] = "fence",
};

static struct note new_note(const struct d3dcopy_device *device,
			    enum d3dcopy_shared_kind kind)
{
	const struct d3dcopy_adapter_info *info = &device->backend->info;
	struct note note = {
		.magic = NOTE_MAGIC,
		.version = NOTE_VERSION,
		.kind = kind,
	};

	/* Release 1.1 knows an adapter by its node, which Vulkan's lack. */
	if (!strcmp(info->engine, D3C_VULKAN))
		snprintf(note.adapter, sizeof(note.adapter), "%016" PRIx64,
			 info->luid);
	else
		snprintf(note.adapter, sizeof(note.adapter), "%s", info->node);
	return note;
}

static struct note heap_note(const struct d3dcopy_heap *heap,
			     enum d3dcopy_shared_kind kind)
{
	struct note note = new_note(heap->device, kind);

	note.heap_bytes = heap->desc.bytes;
	note.heap_alignment = heap->desc.alignment;
	note.heap_type = heap->desc.properties.type;
	note.cpu_page = heap->desc.properties.cpu_page;
	note.pool = heap->desc.properties.pool;
	note.flags = heap->desc.flags & ~D3DCOPY_HEAP_ALLOW_DISPLAY;
	return note;
}

static int make_handle(struct d3dcopy_device *device, const struct note *note,
		       bool shareable, int fd, int *handle)
{
	struct d3c_call call = d3c_call(&device->log, "CreateSharedHandle");

	*handle = -1;
	if (!shareable || fd < 0)
		return d3c_invalid(
			&call,
			D3DCOPY_MSG_DEVICE_CREATE_SHARED_HANDLE_INVALIDARG,
			WHY("an object that cannot be shared",
			    "a %s with the SHARED flag",
			    "create it so; for a placed resource, share its heap"),
			kind_names[note->kind]);

	fd = d3c_envelope_seal(note, sizeof(*note), fd);
	if (fd < 0)
		return d3c_fail_system(&call, fd, "making the handle");
	*handle = fd;
	return 0;
}

int d3dcopy_heap_share(struct d3dcopy_heap *heap, int *handle)
{
	struct note note = heap_note(heap, D3DCOPY_SHARED_HEAP);

	return make_handle(heap->device, &note,
			   note.flags & D3DCOPY_HEAP_SHARED, heap->memory.fd,
			   handle);
}

int d3dcopy_resource_share(struct d3dcopy_resource *resource, int *handle)
{
	const struct d3dcopy_resource_desc *desc = &resource->desc;
	const struct d3dcopy_heap *heap = d3c_resource_heap(resource);
	struct note note = heap_note(heap, D3DCOPY_SHARED_RESOURCE);

	note.alignment = desc->alignment;
	note.width = desc->width;
	note.dimension = desc->dimension;
	note.height = desc->height;
	note.depth_or_array_size = desc->depth_or_array_size;
	note.mip_levels = desc->mip_levels;
	note.format = desc->format;
	note.sample_count = desc->sample_count;
	note.sample_quality = desc->sample_quality;
	note.layout = desc->layout;
	note.resource_flags = desc->flags;
	return make_handle(resource->device, &note,
			   resource->committed &&
				   note.flags & D3DCOPY_HEAP_SHARED,
			   heap->memory.fd, handle);
}

int d3dcopy_fence_share(struct d3dcopy_fence *fence, int *handle)
{
	struct note note = new_note(fence->device, D3DCOPY_SHARED_FENCE);

	note.flags = fence->flags;
	return make_handle(fence->device, &note, fence->page.memory,
			   fence->page.fd, handle);
}

static enum d3dcopy_shared_kind read_note(int handle, struct note *note)
{
	if (d3c_envelope_peek(handle, note, sizeof(*note), NULL) ||
	    memcmp(note->magic, NOTE_MAGIC, sizeof(note->magic)) != 0 ||
	    note->version != NOTE_VERSION ||
	    note->kind >= ARRAY_SIZE(kind_names))
		return D3DCOPY_SHARED_NONE;
	return note->kind;
}

enum d3dcopy_shared_kind d3dcopy_shared_get_kind(int handle)
{
	struct note note;

	return read_note(handle, &note);
}

/* Returns the descriptor that the handle carries. */
static int open_handle(const struct d3c_call *call,
		       const struct d3dcopy_device *device, int handle,
		       enum d3dcopy_shared_kind kind, struct note *note)
{
	uint32_t cross = kind == D3DCOPY_SHARED_FENCE ?
				 D3DCOPY_FENCE_SHARED_CROSS_ADAPTER :
				 D3DCOPY_HEAP_SHARED_CROSS_ADAPTER;
	struct note ours = new_note(device, kind), again;
	int fd, err;

	if (read_note(handle, note) != kind)
		return d3c_invalid(
			call, D3DCOPY_MSG_INVALID_SHARED_HANDLE,
			WHY("descriptor %d, which carries none", "a shared %s",
			    "pass what CreateSharedHandle gave; import a dma-buf instead of opening it"),
			handle, kind_names[kind]);
	if (!(note->flags & cross) &&
	    memcmp(note->adapter, ours.adapter, sizeof(ours.adapter)) != 0)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_SHARED_HANDLE,
				   WHY("a %s of another adapter",
				       "one that may cross adapters",
				       "create it with SHARED_CROSS_ADAPTER"),
				   kind_names[kind]);

	err = d3c_envelope_peek(handle, &again, sizeof(again), &fd);
	return err ? d3c_fail_system(call, err, "opening the handle") : fd;
}

static struct d3c_call open_call(struct d3dcopy_device *device)
{
	return d3c_call(&device->log, "OpenSharedHandle");
}

static int open_heap(struct d3dcopy_device *device, int handle,
		     enum d3dcopy_shared_kind kind, struct note *note,
		     struct d3dcopy_heap **heap)
{
	struct d3c_call call = open_call(device);
	int fd = open_handle(&call, device, handle, kind, note);
	struct d3dcopy_heap_desc desc;
	int err;

	*heap = NULL;
	if (fd < 0)
		return fd;

	desc = (struct d3dcopy_heap_desc){
		.bytes = note->heap_bytes,
		.properties = { note->heap_type, note->cpu_page, note->pool },
		.alignment = note->heap_alignment,
		.flags = note->flags | D3DCOPY_HEAP_SHARED,
	};
	err = d3c_heap_resolve(&call, &desc) ?:
		      d3c_heap_import(&call, device, fd, 0, &desc, heap);
	close(fd);
	return err;
}

int d3dcopy_heap_open_shared(struct d3dcopy_device *device, int handle,
			     struct d3dcopy_heap **heap)
{
	struct note note;

	return open_heap(device, handle, D3DCOPY_SHARED_HEAP, &note, heap);
}

int d3dcopy_resource_open_shared(struct d3dcopy_device *device, int handle,
				 struct d3dcopy_resource **resource)
{
	struct d3c_call call = open_call(device);
	struct d3dcopy_resource_desc desc;
	struct d3dcopy_heap *heap;
	struct note note;
	int err = open_heap(device, handle, D3DCOPY_SHARED_RESOURCE, &note,
			    &heap);

	*resource = NULL;
	if (err)
		return err;

	desc = (struct d3dcopy_resource_desc){
		.dimension = note.dimension,
		.alignment = note.alignment,
		.width = note.width,
		.height = note.height,
		.depth_or_array_size = note.depth_or_array_size,
		.mip_levels = note.mip_levels,
		.format = note.format,
		.sample_count = note.sample_count,
		.sample_quality = note.sample_quality,
		.layout = note.layout,
		.flags = note.resource_flags,
	};
	err = d3c_resource_adopt(&call, heap, &desc, resource);
	d3dcopy_heap_release(heap);
	return err;
}

int d3dcopy_fence_open_shared(struct d3dcopy_device *device, int handle,
			      struct d3dcopy_fence **fence)
{
	struct d3c_call call = open_call(device);
	struct note note;
	int fd =
		open_handle(&call, device, handle, D3DCOPY_SHARED_FENCE, &note);
	int err;

	*fence = NULL;
	if (fd < 0)
		return fd;

	err = d3c_fence_new(&call, device, 0, note.flags | D3DCOPY_FENCE_SHARED,
			    fd, fence);
	close(fd);
	return err;
}

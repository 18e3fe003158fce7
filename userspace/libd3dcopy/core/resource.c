// SPDX-License-Identifier: MIT
/* The resource object. */
#include <stdlib.h>
#include <string.h>

#include "core/resource.h"

static int track(struct d3dcopy_resource *resource, uint32_t state)
{
	const struct d3dcopy_resource_desc *desc = &resource->desc;
	bool buffer = d3c_desc_is_buffer(desc);
	struct d3c_tracked initial = {
		.committed.enhanced = resource->enhanced,
		.committed.uninitialized =
			d3c_resource_needs_initializing(resource),
		.decays = buffer ||
			  desc->flags & D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS,
	};
	uint32_t i;

	if (!resource->enhanced && !buffer)
		initial.committed.bits = state;
	else if (resource->enhanced && !initial.decays)
		initial.committed.layout = state;

	resource->tracked = calloc(resource->subresources, sizeof(initial));
	if (!resource->tracked)
		return -ENOMEM;
	for (i = 0; i < resource->subresources; i++)
		resource->tracked[i] = initial;
	return 0;
}

static void bind_heaps(struct d3dcopy_resource *resource,
		       struct d3dcopy_heap *const *heaps)
{
	enum d3dcopy_heap_type type = heaps[0]->desc.properties.type;
	uint32_t plane;

	resource->readable = type != D3DCOPY_HEAP_READBACK;
	resource->writable = type != D3DCOPY_HEAP_UPLOAD;

	for (plane = 0; plane < resource->layout.planes; plane++) {
		struct d3dcopy_heap *heap = heaps[plane] ?: heaps[0];

		d3c_ref(&heap->refs);
		resource->bindings[plane] =
			(struct d3c_binding){ resource, heap };
		if (d3c_heap_is_read_only(heap))
			resource->writable = false;
	}
}

int d3c_resource_new(const struct d3c_call *call,
		     const struct d3c_placement *placement,
		     struct d3dcopy_resource **out)
{
	const struct d3c_layout *layout = &placement->layout;
	size_t levels = layout->level_count * sizeof(*layout->levels);
	struct d3dcopy_resource *resource =
		calloc(1, sizeof(*resource) + levels);
	struct d3dcopy_heap *heap = placement->heaps[0];

	if (!resource)
		return d3c_no_memory(call);

	resource->refs = 1;
	resource->device = heap->device;
	resource->offset = placement->offset;
	resource->desc = placement->desc;
	resource->committed = placement->committed;
	resource->enhanced = placement->enhanced;
	resource->subresources =
		d3c_desc_plane_subresources(&placement->desc) * layout->planes;
	resource->layout = *layout;
	resource->layout.levels = resource->levels;
	if (levels)
		memcpy(resource->levels, layout->levels, levels);

	if (heap->device->log.debug && !placement->untracked &&
	    !d3c_heap_fixes_state(&heap->desc) &&
	    track(resource, placement->state)) {
		free(resource);
		return d3c_no_memory(call);
	}

	bind_heaps(resource, placement->heaps);
	*out = resource;
	return 0;
}

void d3c_resource_put(struct d3dcopy_resource *resource)
{
	uint32_t plane;

	if (!d3c_unref(&resource->refs))
		return;

	for (plane = 0; plane < resource->layout.planes; plane++)
		d3dcopy_heap_release(resource->bindings[plane].heap);
	free(resource->tracked);
	free(resource->name);
	free(resource);
}

static void forget_address(struct d3dcopy_resource *resource)
{
	if (!resource->listed)
		return;

	d3c_device_lock(resource->device);
	d3c_link_remove(&resource->addressed);
	d3c_device_unlock(resource->device);
}

void d3dcopy_resource_release(struct d3dcopy_resource *resource)
{
	if (!resource)
		return;
	forget_address(resource);
	resource->released = true;
	d3c_resource_put(resource);
}

const struct d3dcopy_resource_desc *
d3dcopy_resource_get_desc(const struct d3dcopy_resource *resource)
{
	return &resource->desc;
}

const struct d3dcopy_heap_desc *
d3dcopy_resource_get_heap_desc(const struct d3dcopy_resource *resource)
{
	return &d3c_resource_heap(resource)->desc;
}

int d3dcopy_resource_set_name(struct d3dcopy_resource *resource,
			      const char *name)
{
	return d3c_name_set(&resource->device->log, &resource->name, name);
}

struct d3c_surface d3c_resource_surface(const struct d3dcopy_resource *resource,
					uint32_t subresource)
{
	uint32_t mips = resource->desc.mip_levels;
	uint32_t slices = d3c_desc_slices(&resource->desc);
	uint32_t slice = subresource / mips % slices;
	uint32_t plane = subresource / mips / slices;
	struct d3c_surface surface =
		resource->levels[plane * mips + subresource % mips];

	surface.offset +=
		resource->offset + slice * resource->layout.array_pitch;
	return surface;
}

int d3c_resource_refuse_write(const struct d3c_call *call,
			      enum d3dcopy_message_id id,
			      const struct d3dcopy_resource *resource)
{
	if (d3c_resource_heap(resource)->foreign ||
	    d3c_heap_is_read_only(d3c_resource_heap(resource)))
		return d3c_fail(
			call, -EACCES, D3DCOPY_MSG_READ_ONLY,
			WHY("a write to a read-only dma-buf", "a writable one",
			    "have it exported with O_RDWR, and import it without D3DCOPY_IMPORT_READ_ONLY"));

	return d3c_invalid(call, id,
			   WHY("a destination on an UPLOAD heap",
			       "one on a DEFAULT, READBACK or CUSTOM heap",
			       "copy to a READBACK buffer to get data back"));
}

int d3c_resource_refuse_read(const struct d3c_call *call,
			     enum d3dcopy_message_id id)
{
	return d3c_invalid(call, id,
			   WHY("a source on a READBACK heap",
			       "one on a DEFAULT, UPLOAD or CUSTOM heap",
			       "copy from an UPLOAD buffer to send data"));
}

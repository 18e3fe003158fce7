// SPDX-License-Identifier: MIT
/* Map and Unmap, which hand a subresource between the CPU and the context. */
#include "context/resource.h"
#include "context/rules.h"

/* What a map lacks, or NULL. */
static const char *map_needs(const struct d3dcopy_context_desc *desc,
			     enum d3dcopy_map_type type, uint32_t flags)
{
	uint32_t access = 0;

	switch (type) {
	case D3DCOPY_MAP_WRITE_DISCARD:
	case D3DCOPY_MAP_WRITE_NO_OVERWRITE:
		if (desc->usage != D3DCOPY_USAGE_DYNAMIC)
			return "a DYNAMIC resource for this type";
		return flags ? "no flags, as this type never waits" : NULL;
	case D3DCOPY_MAP_READ:
	case D3DCOPY_MAP_WRITE:
	case D3DCOPY_MAP_READ_WRITE:
		break;
	default:
		return "a map type that exists";
	}

	if (type != D3DCOPY_MAP_WRITE)
		access |= D3DCOPY_CPU_ACCESS_READ;
	if (type != D3DCOPY_MAP_READ)
		access |= D3DCOPY_CPU_ACCESS_WRITE;
	if (desc->usage != D3DCOPY_USAGE_STAGING || access & ~desc->cpu_access)
		return "a STAGING resource with the CPU access of this type";
	return flags & ~D3DCOPY_MAP_DO_NOT_WAIT ? "no flag but DO_NOT_WAIT" :
						  NULL;
}

static int wait_for(struct d3dcopy_context *context, uint64_t value,
		    uint32_t flags)
{
	int err = 0;

	if (value > context->flushed_value)
		err = d3dcopy_context_flush(context);
	if (err)
		return err;

	if (flags & D3DCOPY_MAP_DO_NOT_WAIT &&
	    d3dcopy_fence_get_value(context->fence) < value) {
		d3c_set_last_error("work on the resource is not finished");
		return -EAGAIN;
	}
	return d3dcopy_fence_wait(context->fence, value,
				  D3DCOPY_TIMEOUT_INFINITE);
}

/* Queued work keeps the old memory, and the program gets new. */
static int discard(const struct d3c_call *call,
		   struct d3dcopy_context_resource *resource)
{
	struct d3dcopy_resource *memory;
	int err;

	if (d3dcopy_fence_get_value(resource->context->fence) >=
	    resource->last_use)
		return 0;

	err = d3c_context_allocate(call, resource, &memory);
	if (err)
		return err;
	err = d3dcopy_resource_set_name(memory, resource->resource->name);
	if (err) {
		d3dcopy_resource_release(memory);
		return err;
	}

	d3dcopy_resource_release(resource->resource);
	resource->resource = memory;
	resource->last_use = 0;
	resource->last_write = 0;
	return 0;
}

static int claim(const struct d3c_call *call,
		 struct d3dcopy_context_resource *resource,
		 uint32_t subresource, enum d3dcopy_map_type type,
		 uint32_t flags)
{
	struct d3c_call about =
		d3c_call_about(call, resource->resource, subresource);
	const char *needed = map_needs(&resource->desc, type, flags);

	if (needed)
		return d3c_invalid(
			&about, D3DCOPY_MSG_CONTEXT_INVALID_MAP,
			WHY("map type %u with flags %#x on usage %u", "%s",
			    "change the type, or copy through a STAGING resource"),
			type, flags, resource->desc.usage, needed);
	if (d3c_context_check_unmapped(call, resource, subresource))
		return -EPERM;

	if (type == D3DCOPY_MAP_WRITE_NO_OVERWRITE)
		return 0;
	if (type == D3DCOPY_MAP_WRITE_DISCARD)
		return discard(call, resource);
	return wait_for(resource->context,
			type == D3DCOPY_MAP_READ ? resource->last_write :
						   resource->last_use,
			flags);
}

int d3dcopy_context_map(struct d3dcopy_context *context,
			struct d3dcopy_context_resource *resource,
			uint32_t subresource, enum d3dcopy_map_type type,
			uint32_t flags,
			struct d3dcopy_subresource_memory *mapped)
{
	struct d3c_call call = d3c_context_call(context, "Map");
	const struct d3dcopy_resource *memory;
	struct d3c_surface surface;
	void *base;
	int err;

	*mapped = (struct d3dcopy_subresource_memory){ 0 };
	err = d3c_context_check_resource(&call, context, resource, subresource) ?:
		      claim(&call, resource, subresource, type, flags);
	if (err)
		return err;

	/* The memory is private, so its access needs no end. */
	memory = resource->resource;
	err = d3c_heap_begin_access(&call, d3c_resource_heap(memory), true,
				    &base);
	if (err)
		return err;

	if (d3c_resource_is_buffer(memory)) {
		mapped->data = base;
		mapped->row_pitch = (intptr_t)memory->layout.bytes;
		mapped->slice_pitch = mapped->row_pitch;
	} else {
		surface = d3c_resource_surface(memory, subresource);
		mapped->data = (char *)base + surface.offset;
		mapped->row_pitch = (intptr_t)surface.row_pitch;
		mapped->slice_pitch = (intptr_t)surface.slice_pitch;
	}
	resource->mapped[subresource] = true;
	resource->map_count++;
	return 0;
}

void d3dcopy_context_unmap(struct d3dcopy_context *context,
			   struct d3dcopy_context_resource *resource,
			   uint32_t subresource)
{
	struct d3c_call call = d3c_context_call(context, "Unmap");

	if (d3c_context_check_resource(&call, context, resource, subresource))
		return;

	if (!resource->mapped[subresource]) {
		call = d3c_call_about(&call, resource->resource, subresource);
		d3c_report_not_mapped(&call);
		return;
	}
	resource->mapped[subresource] = false;
	resource->map_count--;
}

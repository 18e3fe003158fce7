// SPDX-License-Identifier: MIT
/* D3D11's usages, and resources made from them. */
#include <stdlib.h>

#include "base/check.h"
#include "context/resource.h"
#include "context/update.h"

#define CPU_ACCESS (D3DCOPY_CPU_ACCESS_READ | D3DCOPY_CPU_ACCESS_WRITE)
#define OUTPUT_BINDS                                               \
	(D3DCOPY_BIND_STREAM_OUTPUT | D3DCOPY_BIND_RENDER_TARGET | \
	 D3DCOPY_BIND_DEPTH_STENCIL | D3DCOPY_BIND_UNORDERED_ACCESS)
#define KNOWN_BINDS                                                 \
	(OUTPUT_BINDS | D3DCOPY_BIND_VERTEX_BUFFER |                \
	 D3DCOPY_BIND_INDEX_BUFFER | D3DCOPY_BIND_CONSTANT_BUFFER | \
	 D3DCOPY_BIND_SHADER_RESOURCE | D3DCOPY_BIND_DECODER |      \
	 D3DCOPY_BIND_VIDEO_ENCODER)
#define MAX_STRUCTURE_STRIDE 2048

/* What a description lacks for its usage, or NULL. */
static const char *usage_needs(const struct d3dcopy_context_desc *desc,
			       uint32_t subresources, bool has_data)
{
	bool output = desc->bind_flags & OUTPUT_BINDS ||
		      desc->shape.sample_count > 1;

	switch (desc->usage) {
	case D3DCOPY_USAGE_DEFAULT:
		return desc->cpu_access ? "no CPU access for DEFAULT" : NULL;
	case D3DCOPY_USAGE_IMMUTABLE:
		if (!has_data)
			return "initial data for IMMUTABLE";
		if (desc->cpu_access || output)
			return "no CPU access, output binding or multisampling for IMMUTABLE";
		return NULL;
	case D3DCOPY_USAGE_DYNAMIC:
		if (desc->cpu_access != D3DCOPY_CPU_ACCESS_WRITE)
			return "CPU write access alone for DYNAMIC";
		if (output || subresources > 1)
			return "one subresource, and no output binding or multisampling, for DYNAMIC";
		return NULL;
	case D3DCOPY_USAGE_STAGING:
		if (!desc->cpu_access)
			return "CPU access for STAGING";
		if (desc->bind_flags || output)
			return "no binding or multisampling for STAGING, which only takes part in copies";
		return NULL;
	default:
		return "DEFAULT, IMMUTABLE, DYNAMIC or STAGING";
	}
}

static const char *shape_needs(const struct d3dcopy_context_desc *desc,
			       bool has_data)
{
	uint32_t stride = desc->structure_stride;
	bool buffer = d3c_desc_is_buffer(&desc->shape);

	if (desc->shape.flags || desc->shape.alignment ||
	    (!buffer && desc->shape.layout))
		return "no D3D12 flags, alignment or texture layout";
	if (desc->shape.width > UINT32_MAX)
		return "a size below 4 GiB";
	if (stride && (!buffer || stride % 4 || stride > MAX_STRUCTURE_STRIDE ||
		       desc->shape.width % stride))
		return "a structure stride only on a buffer whose size it divides, a multiple of 4 up to 2048";
	if (has_data && desc->shape.sample_count > 1)
		return "no initial data with multisampling";
	return NULL;
}

static int resolve_desc(const struct d3c_call *call,
			const struct d3dcopy_context_desc *desc, bool has_data,
			struct d3dcopy_context_desc *resolved)
{
	enum d3dcopy_message_id id = D3DCOPY_MSG_CONTEXT_INVALID_DESC;
	struct d3dcopy_resource_desc shape;
	const char *needed;

	if (d3c_check_struct(call, &desc->size, sizeof(*desc)) ||
	    d3c_check_flags(call, id, desc->bind_flags, KNOWN_BINDS) ||
	    d3c_check_flags(call, id, desc->cpu_access, CPU_ACCESS))
		return -EINVAL;

	*resolved = *desc;
	shape = desc->shape;
	if (desc->bind_flags & D3DCOPY_BIND_DEPTH_STENCIL)
		shape.flags |= D3DCOPY_RESOURCE_DEPTH_STENCIL;
	if (desc->bind_flags & D3DCOPY_BIND_RENDER_TARGET)
		shape.flags |= D3DCOPY_RESOURCE_RENDER_TARGET;
	/* D3D11 multisamples without a target binding; D3D12 wants one. */
	if (shape.sample_count > 1 && !shape.flags)
		shape.flags = D3DCOPY_RESOURCE_RENDER_TARGET;

	needed = shape_needs(desc, has_data);
	if (!needed) {
		if (d3c_desc_resolve(call, &shape, &resolved->shape))
			return -EINVAL;
		needed = usage_needs(
			desc, d3c_desc_plane_subresources(&resolved->shape),
			has_data);
	}
	if (!needed)
		return 0;

	return d3c_invalid(
		call, id,
		WHY("usage %u with bindings %#x, CPU access %#x and stride %u",
		    "%s", "change the description"),
		desc->usage, desc->bind_flags, desc->cpu_access,
		desc->structure_stride, needed);
}

int d3c_context_allocate(const struct d3c_call *call,
			 const struct d3dcopy_context_resource *resource,
			 struct d3dcopy_resource **memory)
{
	struct d3dcopy_heap_desc heap = { .properties.type =
						  D3DCOPY_HEAP_DEFAULT };
	struct d3c_surface levels[D3C_MAX_LEVELS];
	struct d3c_placement placement = {
		.desc = resource->desc.shape,
		.layout = d3c_layout_of(&resource->desc.shape, true, levels),
		.untracked = true,
	};

	if (resource->desc.cpu_access)
		heap.properties = D3C_HEAP_READ_WRITE;
	return d3c_resource_commit(call, resource->context->device, &heap,
				   &placement, memory);
}

int d3dcopy_context_create_resource(
	struct d3dcopy_context *context,
	const struct d3dcopy_context_desc *desc,
	const struct d3dcopy_subresource_data *initial,
	struct d3dcopy_context_resource **out)
{
	struct d3c_call call = d3c_context_call(context, "CreateResource");
	struct d3dcopy_context_resource *resource;
	struct d3dcopy_context_desc resolved;
	uint32_t i, count;
	int err;

	*out = NULL;
	if (resolve_desc(&call, desc, initial, &resolved))
		return -EINVAL;

	count = d3c_desc_plane_subresources(&resolved.shape);
	resource = calloc(1, sizeof(*resource) + count * sizeof(bool));
	if (!resource)
		return d3c_no_memory(&call);
	d3c_ref(&context->refs);
	resource->context = context;
	resource->desc = resolved;
	resource->subresources = count;

	err = d3c_context_allocate(&call, resource, &resource->resource);
	for (i = 0; initial && !err && i < count; i++)
		err = d3c_context_upload(&call, resource, i, NULL, &initial[i]);
	if (err)
		d3dcopy_context_resource_release(resource);
	else
		*out = resource;
	return err;
}

int d3dcopy_context_resource_set_name(struct d3dcopy_context_resource *resource,
				      const char *name)
{
	return d3dcopy_resource_set_name(resource->resource, name);
}

void d3dcopy_context_resource_release(struct d3dcopy_context_resource *resource)
{
	if (!resource)
		return;
	d3dcopy_resource_release(resource->resource);
	d3dcopy_context_release(resource->context);
	free(resource);
}

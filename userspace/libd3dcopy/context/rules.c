// SPDX-License-Identifier: MIT
/* The rules that copies, updates and maps share. */
#include "context/rules.h"

int d3c_context_check_resource(const struct d3c_call *call,
			       const struct d3dcopy_context *context,
			       const struct d3dcopy_context_resource *resource,
			       uint32_t subresource)
{
	struct d3c_call about;

	if (!resource)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("NULL", "a resource",
				       "check that its creation succeeded"));
	if (resource->context != context)
		return d3c_invalid(call, D3DCOPY_MSG_WRONG_DEVICE,
				   WHY("a resource of another context",
				       "one of this context",
				       "create it here"));

	about = d3c_call_about(call, resource->resource, subresource);
	return d3c_check_subresources(&about, D3DCOPY_MSG_INVALID_ARGUMENT,
				      subresource, 1, resource->subresources);
}

int d3c_context_check_unmapped(const struct d3c_call *call,
			       const struct d3dcopy_context_resource *resource,
			       uint32_t subresource)
{
	struct d3c_call about =
		d3c_call_about(call, resource->resource, subresource);

	if (subresource == D3DCOPY_ALL_SUBRESOURCES ?
		    !resource->map_count :
		    !resource->mapped[subresource])
		return 0;
	return d3c_fail(&about, -EPERM, D3DCOPY_MSG_CONTEXT_MAPPED_RESOURCE,
			WHY("a mapped resource",
			    "one that the CPU has given back",
			    "unmap it first"));
}

int d3c_context_check_destination(const struct d3c_call *call,
				  const struct d3dcopy_context_resource *dst,
				  uint32_t subresource)
{
	struct d3c_call about =
		d3c_call_about(call, dst->resource, subresource);

	if (dst->desc.usage == D3DCOPY_USAGE_IMMUTABLE)
		return d3c_invalid(
			&about, D3DCOPY_MSG_CONTEXT_IMMUTABLE_DESTINATION,
			WHY("an IMMUTABLE destination",
			    "one that may be written", "create it as DEFAULT"));
	if (dst->desc.bind_flags & D3DCOPY_BIND_DEPTH_STENCIL &&
	    dst->context->level < D3DCOPY_LEVEL_10_0)
		return d3c_invalid(&about, D3DCOPY_MSG_CONTEXT_FEATURE_LEVEL,
				   WHY("a depth-stencil destination at level 9",
				       "feature level 10_0 or higher",
				       "raise the context's level"));
	return d3c_context_check_unmapped(call, dst, subresource);
}

int d3c_context_check_chroma(const struct d3c_call *call,
			     const struct d3dcopy_resource *resource,
			     const struct d3dcopy_box *box)
{
	const struct d3dcopy_format_info *format =
		&d3c_formats[resource->desc.format];

	if (resource->layout.planes == 1 ||
	    !((box->left | box->right) % format->align_width ||
	      (box->top | box->bottom) % format->align_height))
		return 0;

	return d3c_invalid(
		call, D3DCOPY_MSG_COPYTEXTUREREGION_INVALIDSRCBOX,
		WHY("a region from (%u, %u) to (%u, %u)",
		    "edges on multiples of %ux%u, for the chroma of %s",
		    "round them out"),
		box->left, box->top, box->right, box->bottom,
		format->align_width, format->align_height, format->name);
}

struct d3dcopy_box
d3c_context_plane_box(const struct d3dcopy_resource *resource, uint32_t plane,
		      const struct d3dcopy_box *box)
{
	const struct d3dcopy_plane_info *info =
		&d3c_formats[resource->desc.format].planes[plane];
	struct d3dcopy_box part = *box;

	part.left /= info->sub_x;
	part.right /= info->sub_x;
	part.top /= info->sub_y;
	part.bottom /= info->sub_y;
	return part;
}

// SPDX-License-Identifier: MIT
/* The context's copies: D3D11's own rules, on top of those it shares. */
#include "context/rules.h"

static int check_pair(const struct d3c_call *call,
		      const struct d3dcopy_context_resource *dst,
		      const struct d3dcopy_context_resource *src)
{
	const struct d3dcopy_format_info *to =
		&d3c_formats[dst->desc.shape.format];
	const struct d3dcopy_format_info *from =
		&d3c_formats[src->desc.shape.format];
	uint32_t a = dst->desc.structure_stride, b = src->desc.structure_stride;
	struct d3c_call about =
		d3c_call_about(call, dst->resource, D3DCOPY_ALL_SUBRESOURCES);

	if (a && b && a != b)
		return d3c_invalid(&about,
				   D3DCOPY_MSG_CONTEXT_RESOURCE_MISMATCH,
				   WHY("structure strides of %u and %u",
				       "equal ones", "create both alike"),
				   b, a);
	if (d3c_format_match(to, from) == D3C_FORMATS_REINTERPRET &&
	    dst->context->level < D3DCOPY_LEVEL_10_1)
		return d3c_invalid(&about, D3DCOPY_MSG_CONTEXT_FEATURE_LEVEL,
				   WHY("a reinterpreting copy from %s to %s",
				       "feature level 10_1 or higher",
				       "raise the context's level"),
				   from->name, to->name);
	return 0;
}

static int begin_copy(struct d3dcopy_context *context, const char *name,
		      const struct d3dcopy_context_resource *dst, uint32_t to,
		      const struct d3dcopy_context_resource *src, uint32_t from,
		      struct d3dcopy_list **list)
{
	struct d3c_call call = d3c_context_call(context, name);
	int err = d3c_context_check_destination(&call, dst, to);

	if (!err)
		err = d3c_context_check_unmapped(&call, src, from);
	if (!err)
		err = check_pair(&call, dst, src);
	return err ?: d3c_context_begin(context, name, list);
}

int d3dcopy_context_copy_resource(struct d3dcopy_context *context,
				  struct d3dcopy_context_resource *dst,
				  struct d3dcopy_context_resource *src)
{
	struct d3c_call call = d3c_context_call(context, "CopyResource");
	struct d3dcopy_list *list;
	int err;

	if (d3c_context_check_resource(&call, context, dst, 0) ||
	    d3c_context_check_resource(&call, context, src, 0))
		return -EINVAL;

	err = begin_copy(context, call.name, dst, D3DCOPY_ALL_SUBRESOURCES, src,
			 D3DCOPY_ALL_SUBRESOURCES, &list);
	if (!err)
		err = d3c_copy_resource(list, dst->resource, src->resource);
	if (err)
		return err == -D3C_EFORMAT ? -EINVAL : err;
	return d3c_context_end(context, dst, src);
}

/* One side of CopySubresourceRegion. */
struct region {
	struct d3dcopy_context_resource *resource;
	uint32_t subresource;
	struct d3dcopy_box box;
};

static int copy_bytes(struct d3dcopy_list *list, const struct region *dst,
		      const struct region *src, uint64_t bytes)
{
	if (dst->box.top || dst->box.front || src->box.top || src->box.front ||
	    src->box.bottom != 1 || src->box.back != 1)
		return d3c_invalid(&list->call,
				   D3DCOPY_MSG_COPYTEXTUREREGION_INVALIDSRCBOX,
				   WHY("rows or slices in a buffer",
				       "only a range of bytes",
				       "run the other axes from 0 to 1"));
	return d3c_copy_buffer(list, dst->resource->resource, dst->box.left,
			       src->resource->resource, src->box.left, bytes);
}

/* What holds for the first plane holds for the rest, so none is half done. */
static int copy_planes(struct d3dcopy_list *list, const struct region *dst,
		       const struct region *src)
{
	struct d3dcopy_resource *to = dst->resource->resource;
	struct d3dcopy_resource *from = src->resource->resource;
	const struct d3dcopy_format_info *a = &d3c_formats[to->desc.format];
	const struct d3dcopy_format_info *b = &d3c_formats[from->desc.format];
	uint32_t plane;
	int err;

	if (!d3c_format_match(a, b)) {
		d3c_report_formats(&list->call,
				   D3DCOPY_MSG_COPYTEXTUREREGION_FORMATMISMATCH,
				   a, b);
		return -EINVAL;
	}

	err = d3c_context_check_chroma(&list->call, from, &src->box) ?:
		      d3c_context_check_chroma(&list->call, to, &dst->box);
	for (plane = 0; !err && plane < from->layout.planes; plane++) {
		struct d3dcopy_box at =
			d3c_context_plane_box(to, plane, &dst->box);
		struct d3dcopy_box box =
			d3c_context_plane_box(from, plane, &src->box);
		struct d3dcopy_location into = {
			.resource = to,
			.subresource = d3c_context_plane_index(
				dst->resource, dst->subresource, plane),
		};
		struct d3dcopy_location out_of = {
			.resource = from,
			.subresource = d3c_context_plane_index(
				src->resource, src->subresource, plane),
		};

		err = d3c_copy_texture(list, &into, at.left, at.top, at.front,
				       &out_of, &box);
	}
	return err;
}

static int copy_region(struct d3dcopy_list *list, const struct region *dst,
		       struct region *src, const struct d3dcopy_box *box)
{
	const struct d3dcopy_resource *from = src->resource->resource;
	struct d3c_surface surface;

	if (dst->resource->desc.shape.dimension != from->desc.dimension)
		return d3c_invalid(
			&list->call, D3DCOPY_MSG_CONTEXT_RESOURCE_MISMATCH,
			WHY("resources of different dimensions",
			    "two buffers, or two textures of one",
			    "use UpdateSubresource, or D3D12's CopyTextureRegion"));
	if (box && d3c_box_is_empty(box)) {
		d3c_report_empty_box(&list->call,
				     D3DCOPY_MSG_COPYTEXTUREREGION_EMPTYBOX,
				     box);
		return 0;
	}

	if (d3c_resource_is_buffer(from)) {
		src->box = box ? *box :
				 (struct d3dcopy_box){ .bottom = 1, .back = 1 };
		return copy_bytes(list, dst, src,
				  box ? box->right - box->left :
					from->desc.width);
	}

	surface = d3c_resource_surface(from, src->subresource);
	src->box = box ? *box : d3c_surface_box(&surface);
	return copy_planes(list, dst, src);
}

int d3dcopy_context_copy_subresource_region(
	struct d3dcopy_context *context, struct d3dcopy_context_resource *dst,
	uint32_t dst_subresource, uint32_t x, uint32_t y, uint32_t z,
	struct d3dcopy_context_resource *src, uint32_t src_subresource,
	const struct d3dcopy_box *box)
{
	struct d3c_call call =
		d3c_context_call(context, "CopySubresourceRegion");
	struct region to = { dst, dst_subresource, { x, y, z, x, y, z } };
	struct region from = { .resource = src,
			       .subresource = src_subresource };
	struct d3dcopy_list *list;
	int err;

	if (d3c_context_check_resource(&call, context, dst, dst_subresource) ||
	    d3c_context_check_resource(&call, context, src, src_subresource))
		return -EINVAL;

	err = begin_copy(context, call.name, dst, dst_subresource, src,
			 src_subresource, &list);
	if (!err)
		err = copy_region(list, &to, &from, box);
	return err ?: d3c_context_end(context, dst, src);
}

// SPDX-License-Identifier: MIT
#include <string.h>

#include "layout/surface.h"

static uint32_t level_extent(uint64_t extent, uint32_t mip, uint32_t align)
{
	return (uint32_t)round_up(max_u64(extent >> mip, 1), align);
}

struct d3c_surface
d3c_surface_of_level(const struct d3dcopy_resource_desc *desc, uint32_t plane,
		     uint32_t mip)
{
	const struct d3dcopy_format_info *format = &d3c_formats[desc->format];

	return (struct d3c_surface){
		.format = d3c_format_plane(format, plane),
		.width = level_extent(desc->width, mip, format->align_width) /
			 format->planes[plane].sub_x,
		.height =
			level_extent(desc->height, mip, format->align_height) /
			format->planes[plane].sub_y,
		.depth = level_extent(d3c_desc_depth(desc), mip, 1),
		.samples = 1,
		.plane = (uint8_t)plane,
	};
}

struct d3c_surface
d3c_surface_of_footprint(const struct d3dcopy_footprint *footprint)
{
	struct d3c_surface surface = {
		.format = &d3c_formats[footprint->format],
		.offset = footprint->offset,
		.width = footprint->width,
		.height = footprint->height,
		.depth = footprint->depth,
		.samples = 1,
	};

	d3c_surface_set_pitch(&surface, footprint->row_pitch);
	return surface;
}

struct d3dcopy_footprint
d3c_surface_footprint(const struct d3c_surface *surface)
{
	return (struct d3dcopy_footprint){
		.offset = surface->offset,
		.format = surface->format->format,
		.width = surface->width,
		.height = surface->height,
		.depth = surface->depth,
		.row_pitch = surface->row_pitch,
	};
}

uint64_t d3c_surface_span(const struct d3c_surface *surface)
{
	uint64_t span = (uint64_t)d3c_surface_rows(surface) * surface->depth;

	if (__builtin_mul_overflow(span - 1, surface->row_pitch, &span) ||
	    __builtin_add_overflow(span, d3c_surface_row_bytes(surface), &span))
		return UINT64_MAX;
	return span;
}

int d3c_surface_check_box(const struct d3c_call *call,
			  enum d3dcopy_message_id outside,
			  enum d3dcopy_message_id unaligned,
			  const struct d3c_surface *surface,
			  const struct d3dcopy_box *box)
{
	const struct d3dcopy_format_info *format = surface->format;

	if (max_u64(box->left, box->right) > surface->width ||
	    max_u64(box->top, box->bottom) > surface->height ||
	    max_u64(box->front, box->back) > surface->depth)
		return d3c_invalid(
			call, outside,
			WHY("a box from (%u, %u, %u) to (%u, %u, %u)",
			    "one inside %ux%ux%u",
			    "size it for this mip level and plane; an axis that is not used runs from 0 to 1"),
			box->left, box->top, box->front, box->right,
			box->bottom, box->back, surface->width, surface->height,
			surface->depth);

	/* Block sizes are powers of two. */
	if ((box->left | box->right) % format->block_width ||
	    (box->top | box->bottom) % format->block_height)
		return d3c_invalid(
			call, unaligned,
			WHY("a box from (%u, %u) to (%u, %u)",
			    "edges on the %ux%u blocks of %s",
			    "round them out to whole blocks, even on a mip level that is smaller than one"),
			box->left, box->top, box->right, box->bottom,
			format->block_width, format->block_height,
			format->name);
	return 0;
}

void d3c_report_empty_box(const struct d3c_call *call,
			  enum d3dcopy_message_id id,
			  const struct d3dcopy_box *box)
{
	d3c_report(call, id,
		   WHY("an empty box from (%u, %u, %u) to (%u, %u, %u)",
		       "each end past its start, if anything is to be copied",
		       "run an axis that is not used from 0 to 1"),
		   box->left, box->top, box->front, box->right, box->bottom,
		   box->back);
}

int d3c_check_data(const struct d3c_call *call, const void *data)
{
	if (data)
		return 0;
	return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
			   WHY("a NULL data pointer",
			       "the address of the texels",
			       "pass one for each subresource"));
}

void d3c_surface_crop(struct d3c_surface *surface,
		      const struct d3dcopy_box *box)
{
	const struct d3dcopy_format_info *format = surface->format;
	uint64_t column = box->left / format->block_width;
	uint64_t row = box->top / format->block_height;

	if (box->right - box->left != surface->width)
		surface->owns_padding = false;

	surface->offset += box->front * surface->slice_pitch +
			   row * surface->row_pitch +
			   column * format->block_bytes * surface->samples;
	surface->width = box->right - box->left;
	surface->height = box->bottom - box->top;
	surface->depth = box->back - box->front;
}

static void copy_rows(const struct d3c_surface *shape,
		      const struct d3dcopy_subresource_memory *to,
		      const struct d3dcopy_subresource_data *from)
{
	size_t bytes = (size_t)d3c_surface_row_bytes(shape);
	intptr_t rows = (intptr_t)d3c_surface_rows(shape);
	intptr_t slice, row;

	for (slice = 0; slice < (intptr_t)shape->depth; slice++) {
		char *dst = (char *)to->data + slice * to->slice_pitch;
		const char *src =
			(const char *)from->data + slice * from->slice_pitch;

		for (row = 0; row < rows; row++)
			memcpy(dst + row * to->row_pitch,
			       src + row * from->row_pitch, bytes);
	}
}

void d3c_surface_write(const struct d3c_surface *surface, void *base,
		       const struct d3dcopy_subresource_data *from)
{
	struct d3dcopy_subresource_memory to = {
		.data = (char *)base + surface->offset,
		.row_pitch = (intptr_t)surface->row_pitch,
		.slice_pitch = (intptr_t)surface->slice_pitch,
	};

	copy_rows(surface, &to, from);
}

void d3c_surface_read(const struct d3c_surface *surface, const void *base,
		      const struct d3dcopy_subresource_memory *to)
{
	struct d3dcopy_subresource_data from = {
		.data = (const char *)base + surface->offset,
		.row_pitch = (intptr_t)surface->row_pitch,
		.slice_pitch = (intptr_t)surface->slice_pitch,
	};

	copy_rows(surface, to, &from);
}

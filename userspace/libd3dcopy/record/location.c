// SPDX-License-Identifier: MIT
/* The rules of one side of CopyTextureRegion. */
#include "record/copy.h"

struct location_ids {
	struct d3c_side_ids side;
	enum d3dcopy_message_id type, dimension, subresource, offset;
	enum d3dcopy_message_id unknown_format, format, stencil_format;
	enum d3dcopy_message_id extents, pitch, placement;
};

#define ID(name) D3DCOPY_MSG_COPYTEXTUREREGION_##name
#define LOCATION_IDS(write, S)                                             \
	{                                                                  \
		.side = { write, ID(NULL##S), ID(INVALID##S##RESOURCE) },  \
		.type = ID(UNRECOGNIZED##S##TYPE),                         \
		.dimension = ID(INVALID##S##RESOURCEDIMENSION),            \
		.subresource = ID(INVALID##S##SUBRESOURCE),                \
		.offset = ID(INVALID##S##OFFSET),                          \
		.unknown_format = ID(UNRECOGNIZED##S##FORMAT),             \
		.format = ID(INVALID##S##FORMAT),                          \
		.stencil_format = ID(INVALID##S##DSPLACEDFOOTPRINTFORMAT), \
		.extents = ID(INVALID##S##DIMENSIONS),                     \
		.pitch = ID(INVALID##S##ROWPITCH),                         \
		.placement = ID(INVALID##S##PLACEMENT),                    \
	}

static const struct location_ids dst_ids = LOCATION_IDS(true, DST);
static const struct location_ids src_ids = LOCATION_IDS(false, SRC);

static int check_format(const struct d3c_call *call,
			const struct location_ids *ids, DXGI_FORMAT number)
{
	const struct d3dcopy_format_info *format =
		d3dcopy_format_get_info(number);

	if (!format)
		return d3c_invalid(call, ids->unknown_format,
				   WHY("a footprint of format %u",
				       "a format that exists",
				       "take it from GetCopyableFootprints"),
				   number);
	if (format->plane_count > 1)
		return d3c_invalid(
			call,
			d3c_format_has_stencil(format) ? ids->stencil_format :
							 ids->format,
			WHY("a footprint of the planar format %s",
			    "one plane's format: %s or %s",
			    "copy each plane with its own footprint from GetCopyableFootprints"),
			format->name, d3c_format_plane(format, 0)->name,
			d3c_format_plane(format, 1)->name);
	if (number && !(format->flags & D3DCOPY_FORMAT_TEXTURE2D))
		return d3c_invalid(call, ids->format,
				   WHY("a footprint of format %s",
				       "one that a texture can have",
				       "take it from GetCopyableFootprints"),
				   format->name);
	return 0;
}

static int check_alignment(const struct d3c_call *call,
			   const struct location_ids *ids,
			   const struct d3c_side *side)
{
	const struct d3dcopy_heap *heap = d3c_resource_heap(side->resource);
	const struct d3c_surface *surface = &side->surface;
	uint64_t row_bytes = d3c_surface_row_bytes(surface);
	uint32_t offset = D3DCOPY_PLACEMENT_ALIGNMENT;
	uint32_t pitch = D3DCOPY_PITCH_ALIGNMENT;

	/* Others lay an import out, but a heap from an address is Direct3D's. */
	if (heap->foreign && !(heap->desc.flags & D3DCOPY_HEAP_SHARED)) {
		offset = 1;
		pitch = 1;
	} else if (side->resource->device->flags &
		   D3DCOPY_DEVICE_UNRESTRICTED_PITCH) {
		/* What was valid stays so, though 12 does not divide 256. */
		if (surface->offset % offset)
			offset = surface->format->block_bytes;
		if (surface->row_pitch % pitch)
			pitch = surface->format->block_bytes;
	}

	if (surface->offset % offset)
		return d3c_invalid(call, ids->offset,
				   WHY("the footprint offset %" PRIu64,
				       "a multiple of %u",
				       "round it up, to %" PRIu64),
				   surface->offset, offset,
				   round_up(surface->offset, offset));
	if (surface->row_pitch % pitch || surface->row_pitch < row_bytes)
		return d3c_invalid(
			call, ids->pitch,
			WHY("the row pitch %u",
			    "a multiple of %u that holds the row's %" PRIu64
			    " bytes",
			    "lay the rows out %" PRIu64 " bytes apart"),
			surface->row_pitch, pitch, row_bytes,
			round_up(row_bytes, pitch));
	return 0;
}

static int resolve_footprint(const struct d3c_call *call,
			     const struct location_ids *ids,
			     const struct d3dcopy_footprint *footprint,
			     struct d3c_side *side)
{
	const struct d3dcopy_format_info *format;
	uint64_t span;

	if (check_format(call, ids, footprint->format))
		return -EINVAL;

	format = &d3c_formats[footprint->format];
	if (!footprint->width || !footprint->height || !footprint->depth ||
	    footprint->width % format->block_width ||
	    footprint->height % format->block_height)
		return d3c_invalid(
			call, ids->extents,
			WHY("a footprint of %ux%ux%u",
			    "one or more whole %ux%u blocks of %s",
			    "round it up, even for a mip level that is smaller than a block"),
			footprint->width, footprint->height, footprint->depth,
			format->block_width, format->block_height,
			format->name);

	side->surface = d3c_surface_of_footprint(footprint);
	if (check_alignment(call, ids, side))
		return -EINVAL;

	span = d3c_surface_span(&side->surface);
	if (!range_fits(footprint->offset, span, side->resource->desc.width))
		return d3c_invalid(
			call, ids->placement,
			WHY("a footprint of %" PRIu64
			    " bytes at offset %" PRIu64,
			    "all of it inside the buffer's %" PRIu64
			    " bytes, however small the box",
			    "size the buffer with GetCopyableFootprints"),
			span, footprint->offset, side->resource->desc.width);

	side->surface.offset += side->resource->offset;
	return 0;
}

int d3c_resolve_location(const struct d3dcopy_list *list, bool write,
			 const struct d3dcopy_location *location,
			 struct d3c_side *side)
{
	const struct location_ids *ids = write ? &dst_ids : &src_ids;
	struct d3dcopy_resource *resource = location ? location->resource :
						       NULL;
	struct d3c_call call;
	bool footprint;

	if (!d3c_side_is_usable(list, resource, write))
		return d3c_check_side(list, &ids->side, resource) ?: -EINVAL;

	*side = (struct d3c_side){ .resource = resource };
	call = d3c_call_about(&list->call, resource, D3DCOPY_ALL_SUBRESOURCES);
	footprint = location->type == D3DCOPY_LOCATION_FOOTPRINT;

	if (!footprint && location->type != D3DCOPY_LOCATION_SUBRESOURCE)
		return d3c_invalid(&call, ids->type,
				   WHY("a %s of location type %u",
				       "a subresource index or a footprint",
				       "set the location's type"),
				   d3c_side_name(&ids->side), location->type);
	if (footprint != d3c_resource_is_buffer(resource))
		return d3c_invalid(
			&call, ids->dimension,
			WHY("a %s given as %s",
			    "a footprint for a buffer, an index for a texture",
			    "change the location's type"),
			d3c_side_name(&ids->side),
			footprint ? "a footprint in a texture" :
				    "a subresource of a buffer");
	if (footprint)
		return resolve_footprint(&call, ids, &location->footprint,
					 side);

	call.subresource = location->subresource;
	if (d3c_check_subresources(&call, ids->subresource,
				   location->subresource, 1,
				   resource->subresources))
		return -EINVAL;
	side->subresource = location->subresource;
	side->surface = d3c_resource_surface(resource, side->subresource);
	return 0;
}

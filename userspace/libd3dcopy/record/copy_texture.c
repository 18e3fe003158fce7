// SPDX-License-Identifier: MIT
/* CopyTextureRegion: the rules between its two sides. */
#include "record/copy.h"

#define ID(name) D3DCOPY_MSG_COPYTEXTUREREGION_##name

static struct d3c_call about(const struct d3dcopy_list *list,
			     const struct d3c_side *side)
{
	return d3c_call_about(&list->call, side->resource, side->subresource);
}

static bool covers(const struct d3c_surface *surface,
		   const struct d3dcopy_box *box)
{
	return box->right - box->left == surface->width &&
	       box->bottom - box->top == surface->height &&
	       box->back - box->front == surface->depth;
}

/*
 * Microsoft's page forbids copying part of such a subresource, and D3D11 drops
 * the call. D3D12 on Windows copies it, so only the debug layer objects there.
 */
static int check_whole(const struct d3dcopy_list *list,
		       const struct d3c_side *dst, const struct d3c_side *src,
		       const struct d3dcopy_box *to, bool whole_source)
{
	enum d3dcopy_message_id id = ID(INVALIDDSTDIMENSIONS);
	const char *found = "a destination larger than the source";
	struct d3c_call call = about(list, whole_source ? dst : src);

	if ((!list->internal && !call.log->debug) ||
	    (!d3c_desc_copies_only_whole(&dst->resource->desc) &&
	     !d3c_desc_copies_only_whole(&src->resource->desc)))
		return 0;

	if (!whole_source) {
		id = ID(INVALIDSRCBOX);
		found = "a partial box";
	} else if (to->left || to->top || to->front) {
		id = ID(INVALIDDSTCOORDINATES);
		found = "a destination offset";
	} else if (covers(&dst->surface, to)) {
		return 0;
	}

	d3c_report(&call, id,
		   WHY("%s in a depth-stencil or multisampled copy",
		       "a whole subresource on both sides",
		       "use equal sizes, offsets of 0 and no box"),
		   found);
	return list->internal ? -EINVAL : d3c_debug_result(call.log);
}

/* Works out where @from lands when its corner goes to @to's. */
static int place_box(const struct d3c_call *call, const struct d3c_surface *dst,
		     const struct d3c_surface *from, struct d3dcopy_box *to)
{
	const struct d3dcopy_format_info *format = dst->format;
	uint64_t width = (uint64_t)from->width / from->format->block_width *
			 format->block_width;
	uint64_t height =
		(uint64_t)d3c_surface_rows(from) * format->block_height;

	if (to->left % format->block_width || to->top % format->block_height)
		return d3c_invalid(call, ID(INVALIDDSTCOORDINATES),
				   WHY("the destination offset (%u, %u)",
				       "a corner of the %ux%u blocks of %s",
				       "round it down to a whole block"),
				   to->left, to->top, format->block_width,
				   format->block_height, format->name);

	if (!range_fits(to->left, width, dst->width) ||
	    !range_fits(to->top, height, dst->height) ||
	    !range_fits(to->front, from->depth, dst->depth))
		return d3c_invalid(
			call, ID(DSTREGIONOUTOFBOUNDS),
			WHY("%" PRIu64 "x%" PRIu64 "x%u texels at (%u, %u, %u)",
			    "a region inside the destination's %ux%ux%u",
			    "pass a smaller source box, or move the region"),
			width, height, from->depth, to->left, to->top,
			to->front, dst->width, dst->height, dst->depth);

	to->right = to->left + width;
	to->bottom = to->top + height;
	to->back = to->front + from->depth;
	return 0;
}

static int check_pair(const struct d3c_call *call, const struct d3c_side *dst,
		      const struct d3c_side *src)
{
	const struct d3dcopy_resource_desc *to = &dst->resource->desc;
	const struct d3dcopy_resource_desc *from = &src->resource->desc;

	if (!d3c_format_match(dst->surface.format, src->surface.format)) {
		d3c_report_formats(call, ID(FORMATMISMATCH),
				   dst->surface.format, src->surface.format);
		return -EINVAL;
	}

	if (to->sample_count != from->sample_count)
		return d3c_invalid(
			call, ID(INVALIDDSTRESOURCE),
			WHY("a copy from %u samples to %u",
			    "equal counts; a footprint has 1",
			    "copy between multisampled textures only; a copy never resolves"),
			from->sample_count, to->sample_count);
	return 0;
}

static bool is_within(const struct d3c_side *dst, const struct d3c_side *src)
{
	return dst->resource == src->resource &&
	       dst->subresource == src->subresource;
}

/* Whether two cropped sides of one subresource have a byte in common. */
static bool overlap(const struct d3c_surface *a, const struct d3c_surface *b)
{
	uint64_t bytes = d3c_surface_row_bytes(a);
	uint64_t rows = d3c_surface_rows(a), count = rows * a->depth;
	uint64_t i = 0, j = 0;

	/* The rows of each ascend, and both have as many, of one length. */
	while (i < count && j < count) {
		uint64_t x = a->offset + i / rows * a->slice_pitch +
			     i % rows * a->row_pitch;
		uint64_t y = b->offset + j / rows * b->slice_pitch +
			     j % rows * b->row_pitch;

		if (d3c_ranges_overlap(x, bytes, y, bytes))
			return true;
		i += x < y;
		j += y < x;
	}
	return false;
}

static int log_uses(struct d3dcopy_list *list, const struct d3c_side *dst,
		    const struct d3c_side *src, enum d3c_event_kind write)
{
	if (is_within(dst, src))
		write = D3C_EVENT_READ_WRITE;
	else if (d3c_recording_use(list->recording, &list->call, src->resource,
				   src->subresource, D3C_EVENT_READ))
		return -ENOMEM;
	return d3c_recording_use(list->recording, &list->call, dst->resource,
				 dst->subresource, write);
}

static int crop_source(const struct d3dcopy_list *list, struct d3c_side *src,
		       const struct d3dcopy_box *box)
{
	struct d3c_call call = about(list, src);

	if (d3c_surface_check_box(&call, ID(SRCREGIONOUTOFBOUNDS),
				  ID(INVALIDSRCBOX), &src->surface, box))
		return -EINVAL;

	d3c_surface_crop(&src->surface, box);
	return 0;
}

int d3c_copy_texture(struct d3dcopy_list *list,
		     const struct d3dcopy_location *dst_location, uint32_t x,
		     uint32_t y, uint32_t z,
		     const struct d3dcopy_location *src_location,
		     const struct d3dcopy_box *box)
{
	struct d3dcopy_box to = { .left = x, .top = y, .front = z };
	struct d3c_side dst, src;
	bool whole;
	struct d3c_call call;
	int err;

	err = d3c_resolve_location(list, true, dst_location, &dst) ?:
		      d3c_resolve_location(list, false, src_location, &src);
	if (err)
		return err;
	call = about(list, &dst);
	if ((is_within(&dst, &src) &&
	     d3c_check_within(list, dst.resource, dst.subresource, false)) ||
	    check_pair(&call, &dst, &src))
		return -EINVAL;

	if (box && d3c_box_is_empty(box)) {
		d3c_report_empty_box(&call, ID(EMPTYBOX), box);
		return 0;
	}

	whole = !box || covers(&src.surface, box);
	if ((box && crop_source(list, &src, box)) ||
	    place_box(&call, &dst.surface, &src.surface, &to) ||
	    check_whole(list, &dst, &src, &to, whole))
		return -EINVAL;
	whole = covers(&dst.surface, &to);
	d3c_surface_crop(&dst.surface, &to);
	if (is_within(&dst, &src) && overlap(&dst.surface, &src.surface))
		return d3c_refuse_same(&call, dst.resource, dst.subresource);

	if (log_uses(list, &dst, &src,
		     whole ? D3C_EVENT_WRITE_WHOLE : D3C_EVENT_WRITE_PART) ||
	    d3c_recording_surfaces(list->recording, &dst, &src))
		return d3c_list_no_memory(&call);
	return 0;
}

void d3dcopy_list_copy_texture_region(struct d3dcopy_list *list,
				      const struct d3dcopy_location *dst,
				      uint32_t x, uint32_t y, uint32_t z,
				      const struct d3dcopy_location *src,
				      const struct d3dcopy_box *box)
{
	if (d3c_list_enter(list, "CopyTextureRegion"))
		d3c_list_leave(list,
			       d3c_copy_texture(list, dst, x, y, z, src, box));
}

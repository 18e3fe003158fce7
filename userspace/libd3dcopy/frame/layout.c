// SPDX-License-Identifier: MIT
#include <drm_fourcc.h>

#include "base/check.h"
#include "frame/layout.h"

#define INVALID D3DCOPY_MSG_IMPORT_INVALID
#define MISMATCH D3DCOPY_MSG_COPYTEXTUREREGION_FORMATMISMATCH
#define BAD_BOX D3DCOPY_MSG_COPYTEXTUREREGION_INVALIDSRCBOX

/* No file is larger, and below it no sum of offsets and sizes can wrap. */
#define MAX_OFFSET ((uint64_t)INT64_MAX)

/* One direction of a rectangle, in pixels. */
struct axis {
	uint32_t src;
	uint32_t dst;
	uint32_t length;
	uint32_t src_extent;
	uint32_t dst_extent;
	uint32_t step;
};

static int refuse_modifier(const struct d3c_call *call, const char *found,
			   uint64_t modifier)
{
	return d3c_fail(
		call, -EOPNOTSUPP, D3DCOPY_MSG_IMPORT_MODIFIER,
		WHY("%s with the modifier %s",
		    "DRM_FORMAT_MOD_LINEAR, or a whole copy between frames of one modifier, size, pitches and offsets",
		    "ask the producer for a linear frame, or give both the same stated layout"),
		found, d3c_modifier_name(modifier).text);
}

/* The pitch of a later plane that is padded in proportion to the first. */
static uint64_t scale_pitch(const struct d3c_fourcc_plane *first,
			    const struct d3c_fourcc_plane *plane,
			    uint64_t pitch)
{
	return pitch * plane->bytes * first->samples /
	       ((uint64_t)first->bytes * plane->samples * plane->xsub);
}

static int place_planes(const struct d3c_call *call, struct d3c_frame *frame)
{
	const struct d3c_fourcc_plane *shapes = frame->format->planes;
	struct d3dcopy_frame *desc = &frame->desc;
	uint32_t first_pitch = desc->planes[0].pitch;

	desc->plane_count = d3c_fourcc_planes(frame->format);
	if (!first_pitch)
		desc->planes[0].pitch = d3c_plane_bytes(shapes, desc->width);

	for (uint32_t i = 1; i < desc->plane_count; i++) {
		struct d3dcopy_frame_plane *plane = &desc->planes[i];
		uint64_t pitch =
			max_u64(scale_pitch(shapes, &shapes[i], first_pitch),
				d3c_plane_bytes(&shapes[i], desc->width));

		if (plane->memory.kind || plane->offset || plane->pitch)
			return d3c_invalid(
				call, INVALID,
				WHY("%s plane %u described, but a plane count of 0",
				    "a count of %u, or the first plane alone",
				    "set plane_count"),
				frame->role, i, desc->plane_count);
		if (pitch > UINT32_MAX)
			return d3c_invalid(
				call, INVALID,
				WHY("the pitch %" PRIu64 " for %s plane %u",
				    "at most %u", "check the first plane's"),
				pitch, frame->role, i, UINT32_MAX);
		plane->pitch = pitch;
		plane->offset =
			plane[-1].offset +
			(uint64_t)plane[-1].pitch *
				d3c_plane_rows(&shapes[i - 1], desc->height);
	}
	return 0;
}

static int check_linear(const struct d3c_call *call, struct d3c_frame *frame)
{
	const struct d3dcopy_frame *desc = &frame->desc;

	frame->format = d3c_fourcc_find(desc->fourcc);
	if (!frame->format)
		return d3c_fail(
			call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
			WHY("the %s format %s",
			    "one with a known linear layout",
			    "pass a DRM_FORMAT_ code; V4L2's go through d3dcopy_frame_from_v4l2()"),
			frame->role, d3c_fourcc_name(desc->fourcc).text);
	if (!desc->plane_count && place_planes(call, frame))
		return -EINVAL;
	if (desc->plane_count != d3c_fourcc_planes(frame->format))
		return d3c_invalid(call, INVALID,
				   WHY("%u %s planes", "%u for %s",
				       "give each its offset and pitch"),
				   desc->plane_count, frame->role,
				   d3c_fourcc_planes(frame->format),
				   d3c_fourcc_name(desc->fourcc).text);

	for (uint32_t i = 0; i < desc->plane_count; i++) {
		const struct d3dcopy_frame_plane *plane = &desc->planes[i];
		uint32_t row =
			d3c_plane_bytes(&frame->format->planes[i], desc->width);

		if (plane->pitch < row)
			return d3c_invalid(call, INVALID,
					   WHY("the pitch %u for %s plane %u",
					       "at least its row's %u bytes",
					       "give the pitch in bytes"),
					   plane->pitch, frame->role, i, row);
		if (plane->offset > MAX_OFFSET)
			return d3c_invalid(
				call, INVALID,
				WHY("%s plane %u at offset %" PRIu64,
				    "at most %" PRIu64, "check its offset"),
				frame->role, i, plane->offset, MAX_OFFSET);
	}
	return 0;
}

int d3c_frame_resolve(const struct d3c_call *call, const char *role,
		      const struct d3dcopy_frame *desc, struct d3c_frame *frame)
{
	if (d3c_check_struct(call, &desc->size, sizeof(*desc)) ||
	    d3c_check_flags(call, INVALID, desc->flags, 0))
		return -EINVAL;
	if (desc->width - 1 >= D3DCOPY_FRAME_MAX_EXTENT ||
	    desc->height - 1 >= D3DCOPY_FRAME_MAX_EXTENT)
		return d3c_invalid(call, INVALID,
				   WHY("a %s size of %ux%u",
				       "1 to %u pixels each way",
				       "check its width and height"),
				   role, desc->width, desc->height,
				   D3DCOPY_FRAME_MAX_EXTENT);

	frame->desc = *desc;
	frame->format = NULL;
	frame->role = role;
	if (desc->modifier == DRM_FORMAT_MOD_LINEAR)
		return check_linear(call, frame);

	/* That stands for a layout which only its driver knows. */
	if (desc->modifier == DRM_FORMAT_MOD_INVALID)
		return refuse_modifier(call, "a frame", desc->modifier);
	if (desc->plane_count > D3DCOPY_FRAME_MAX_PLANES)
		return d3c_invalid(
			call, INVALID,
			WHY("%u %s planes", "at most %u", "check plane_count"),
			desc->plane_count, role, D3DCOPY_FRAME_MAX_PLANES);
	if (!desc->plane_count)
		return refuse_modifier(call, "no stated planes",
				       desc->modifier);
	return 0;
}

int d3dcopy_frame_resolve(struct d3dcopy_frame *frame, uint64_t *bytes)
{
	struct d3c_call call = d3c_call(NULL, "ResolveFrame");
	struct d3c_frame resolved;
	int err = d3c_frame_resolve(&call, "frame", frame, &resolved);
	uint64_t end = 0;

	if (err)
		return err;
	if (!resolved.format)
		return refuse_modifier(&call, "a frame", frame->modifier);

	*frame = resolved.desc;
	for (uint32_t i = 0; i < frame->plane_count; i++) {
		uint64_t rows = d3c_plane_rows(&resolved.format->planes[i],
					       frame->height);

		end = max_u64(end, frame->planes[i].offset +
					   rows * frame->planes[i].pitch);
	}
	if (bytes)
		*bytes = end;
	return 0;
}

static bool same_layout(const struct d3dcopy_frame *a,
			const struct d3dcopy_frame *b)
{
	if (a->modifier != b->modifier || a->width != b->width ||
	    a->height != b->height || a->plane_count != b->plane_count)
		return false;
	for (uint32_t i = 0; i < a->plane_count; i++)
		if (a->planes[i].offset != b->planes[i].offset ||
		    a->planes[i].pitch != b->planes[i].pitch)
			return false;
	return true;
}

/* Moves the edges out to whole steps, or in where a frame has no room. */
static struct axis nearest(struct axis axis)
{
	uint32_t end = round_up(axis.src + axis.length, axis.step);
	uint32_t src_room, dst_room;

	axis.src -= axis.src % axis.step;
	axis.dst -= axis.dst % axis.step;
	src_room = axis.src_extent - axis.src;
	dst_room = axis.dst_extent - axis.dst;

	axis.length = min_u64(end - axis.src, min_u64(src_room, dst_room));
	if (src_room != dst_room)
		axis.length -= axis.length % axis.step;
	return axis;
}

static bool same_axis(const struct axis *a, const struct axis *b)
{
	return a->src == b->src && a->dst == b->dst && a->length == b->length;
}

static int check_steps(const struct d3c_call *call,
		       const struct d3c_frame *frame, struct axis x,
		       struct axis y)
{
	const struct d3c_fourcc *format = frame->format;
	struct axis near_x, near_y;

	/* In every format the largest group is a multiple of the others. */
	for (uint32_t i = 0; i < frame->desc.plane_count; i++) {
		const struct d3c_fourcc_plane *plane = &format->planes[i];

		x.step =
			max_u64(x.step, (uint64_t)plane->samples * plane->xsub);
		y.step = max_u64(y.step, plane->ysub);
	}
	if (format->bayer) {
		x.step *= x.step % 2 + 1;
		y.step = 2;
	}

	near_x = nearest(x);
	near_y = nearest(y);
	if (same_axis(&x, &near_x) && same_axis(&y, &near_y))
		return 0;
	return d3c_invalid(
		call, BAD_BOX,
		WHY("%ux%u from (%u, %u) to (%u, %u), which splits a chroma sample, packed group or Bayer cell of %s",
		    "edges on multiples of %ux%u pixels, or at the far edge of both frames",
		    "the nearest valid rectangle is %ux%u from (%u, %u) to (%u, %u)%s"),
		x.length, y.length, x.src, y.src, x.dst, y.dst,
		d3c_fourcc_name(frame->desc.fourcc).text, x.step, y.step,
		near_x.length, near_y.length, near_x.src, near_y.src,
		near_x.dst, near_y.dst,
		near_x.length && near_y.length ? "" : ", so use larger frames");
}

static int check_inside(const struct d3c_call *call,
			const struct d3c_frame *frame, uint32_t x, uint32_t y,
			const struct d3dcopy_frame_options *box)
{
	if (box->width && range_fits(x, box->width, frame->desc.width) &&
	    box->height && range_fits(y, box->height, frame->desc.height))
		return 0;
	return d3c_invalid(call, BAD_BOX,
			   WHY("a rectangle of %ux%u at (%u, %u)",
			       "one that is not empty, inside the %s's %ux%u",
			       "check its place and size"),
			   box->width, box->height, x, y, frame->role,
			   frame->desc.width, frame->desc.height);
}

int d3c_frame_check_pair(const struct d3c_call *call,
			 const struct d3c_frame *dst,
			 const struct d3c_frame *src,
			 struct d3dcopy_frame_options *box)
{
	const struct d3dcopy_frame *to = &dst->desc, *from = &src->desc;
	bool moved = box->src_x || box->src_y || box->dst_x || box->dst_y;
	bool unstated = !moved && !box->width && !box->height;
	bool whole;

	if (to->fourcc != from->fourcc)
		return d3c_invalid(
			call, MISMATCH,
			WHY("the destination format %s", "the source's, %s",
			    "use one format, as a copy converts nothing"),
			d3c_fourcc_name(to->fourcc).text,
			d3c_fourcc_name(from->fourcc).text);
	if (unstated) {
		box->width = from->width;
		box->height = from->height;
	}
	whole = !moved && box->width == from->width &&
		box->height == from->height;

	if (!dst->format || !src->format) {
		if (whole && same_layout(to, from))
			return 0;
		return refuse_modifier(call,
				       whole ? "different layouts, one" :
					       "a part of a frame",
				       from->modifier ?: to->modifier);
	}

	if (unstated &&
	    (to->width != from->width || to->height != from->height))
		return d3c_invalid(
			call, BAD_BOX,
			WHY("a destination of %ux%u", "the source's %ux%u",
			    "give a rectangle, as a copy scales nothing"),
			to->width, to->height, from->width, from->height);
	if (unstated)
		return 0;
	if (check_inside(call, src, box->src_x, box->src_y, box) ||
	    check_inside(call, dst, box->dst_x, box->dst_y, box))
		return -EINVAL;
	return check_steps(call, src,
			   (struct axis){ box->src_x, box->dst_x, box->width,
					  from->width, to->width, 1 },
			   (struct axis){ box->src_y, box->dst_y, box->height,
					  from->height, to->height, 1 });
}

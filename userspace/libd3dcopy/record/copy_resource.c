// SPDX-License-Identifier: MIT
/* CopyResource. */
#include <stdio.h>

#include "record/copy.h"

static const struct d3c_side_ids dst_ids = {
	true,
	D3DCOPY_MSG_COPYRESOURCE_NULLDST,
	D3DCOPY_MSG_COPYRESOURCE_INVALIDDSTRESOURCE,
};

static const struct d3c_side_ids src_ids = {
	false,
	D3DCOPY_MSG_COPYRESOURCE_NULLSRC,
	D3DCOPY_MSG_COPYRESOURCE_INVALIDSRCRESOURCE,
};

static struct d3c_text describe(const struct d3dcopy_resource_desc *desc)
{
	struct d3c_text out;

	if (d3c_desc_is_buffer(desc))
		snprintf(out.text, sizeof(out.text),
			 "a buffer of %" PRIu64 " bytes", desc->width);
	else
		snprintf(out.text, sizeof(out.text),
			 "a %uD %s texture of %" PRIu64
			 "x%ux%u (mips %u, samples %u, quality %u)",
			 desc->dimension - 1, d3c_formats[desc->format].name,
			 desc->width, desc->height, desc->depth_or_array_size,
			 desc->mip_levels, desc->sample_count,
			 desc->sample_quality);
	return out;
}

static bool same_blocks(const struct d3dcopy_resource *a,
			const struct d3dcopy_resource *b)
{
	uint32_t mip;

	for (mip = 0; mip < a->desc.mip_levels; mip++) {
		const struct d3c_surface *x = &a->levels[mip];
		const struct d3c_surface *y = &b->levels[mip];

		if (x->width / x->format->block_width !=
			    y->width / y->format->block_width ||
		    d3c_surface_rows(x) != d3c_surface_rows(y))
			return false;
	}
	return true;
}

/* What the two must have in common and do not, or NULL. */
static const char *mismatch(const struct d3dcopy_resource *dst,
			    const struct d3dcopy_resource *src,
			    enum d3c_format_match match)
{
	const struct d3dcopy_resource_desc *a = &dst->desc, *b = &src->desc;

	if (a->dimension != b->dimension)
		return "dimension";
	if (a->sample_count != b->sample_count ||
	    a->sample_quality != b->sample_quality)
		return "sample count and quality";
	if (a->mip_levels != b->mip_levels)
		return "number of mip levels";
	if (a->depth_or_array_size != b->depth_or_array_size)
		return "depth or array size";

	if (match != D3C_FORMATS_REINTERPRET && a->width == b->width &&
	    a->height == b->height)
		return NULL;
	if (match == D3C_FORMATS_SAME_FAMILY)
		return "size";
	return same_blocks(dst, src) ? NULL : "number of blocks at each level";
}

/* Then nothing but padding lies between its texels, in the usual places. */
static bool has_private_layout(const struct d3dcopy_resource *resource)
{
	return d3c_resource_is_buffer(resource) ||
	       resource->levels[0].owns_padding;
}

static int record(struct d3c_recording *recording, struct d3dcopy_resource *dst,
		  struct d3dcopy_resource *src)
{
	uint32_t i;
	int err = 0;

	if (has_private_layout(dst) && has_private_layout(src))
		return d3c_recording_bytes(recording, dst, 0, src, 0,
					   src->layout.bytes);

	for (i = 0; !err && i < src->subresources; i++) {
		struct d3c_side to = { dst, i, d3c_resource_surface(dst, i) };
		struct d3c_side from = { src, i, d3c_resource_surface(src, i) };

		err = d3c_recording_surfaces(recording, &to, &from);
	}
	return err;
}

int d3c_copy_resource(struct d3dcopy_list *list, struct d3dcopy_resource *dst,
		      struct d3dcopy_resource *src)
{
	int err = d3c_check_side(list, &dst_ids, dst) ?:
			  d3c_check_side(list, &src_ids, src);
	const struct d3dcopy_format_info *to, *from;
	enum d3c_format_match match;
	struct d3c_call call;
	const char *differs;

	if (err)
		return err;
	if (dst == src)
		return d3c_refuse_same(&list->call, dst,
				       D3DCOPY_ALL_SUBRESOURCES);

	call = d3c_call_about(&list->call, dst, D3DCOPY_ALL_SUBRESOURCES);
	to = &d3c_formats[dst->desc.format];
	from = &d3c_formats[src->desc.format];
	match = d3c_format_match(to, from);
	differs = mismatch(dst, src, match);
	if (differs)
		return d3c_invalid(
			&call, dst_ids.heap,
			WHY("a copy from %s to %s", "the same %s",
			    "create both from one description, or use CopyTextureRegion or CopyBufferRegion"),
			describe(&src->desc).text, describe(&dst->desc).text,
			differs);
	if (match == D3C_FORMATS_DIFFER) {
		d3c_report_formats(&call, dst_ids.heap, to, from);
		return -D3C_EFORMAT;
	}

	if (d3c_recording_use(list->recording, &call, src,
			      D3DCOPY_ALL_SUBRESOURCES, D3C_EVENT_READ) ||
	    d3c_recording_use(list->recording, &call, dst,
			      D3DCOPY_ALL_SUBRESOURCES,
			      D3C_EVENT_WRITE_WHOLE) ||
	    record(list->recording, dst, src))
		return d3c_list_no_memory(&call);
	return 0;
}

void d3dcopy_list_copy_resource(struct d3dcopy_list *list,
				struct d3dcopy_resource *dst,
				struct d3dcopy_resource *src)
{
	int err;

	if (!d3c_list_enter(list, "CopyResource"))
		return;

	err = d3c_copy_resource(list, dst, src);
	if (err == -D3C_EFORMAT)
		err = d3c_debug_result(&list->device->log);
	d3c_list_leave(list, err);
}

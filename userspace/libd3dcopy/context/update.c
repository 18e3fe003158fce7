// SPDX-License-Identifier: MIT
/* UpdateSubresource, and initial data: the program's texels into a resource. */
#include "context/rules.h"
#include "context/update.h"

#define UPLOAD_CHUNK (1 * MIB)
#define STAGING_ALIGNMENT 64
#define INVALID D3DCOPY_MSG_CONTEXT_INVALID_UPDATE

/* Finds @bytes of upload memory. Batches keep the earlier chunks alive. */
static int reserve(struct d3dcopy_context *context, uint64_t bytes,
		   uint64_t *offset)
{
	*offset = round_up(context->upload_used, STAGING_ALIGNMENT);

	if (!context->upload ||
	    !range_fits(*offset, bytes, context->upload->desc.width)) {
		int err;

		d3dcopy_resource_release(context->upload);
		err = d3dcopy_buffer_create(context->device,
					    D3DCOPY_HEAP_UPLOAD,
					    max_u64(bytes, UPLOAD_CHUNK),
					    &context->upload);
		if (err)
			return err;
		*offset = 0;
	}
	context->upload_used = *offset + bytes;
	context->staged += bytes;
	return 0;
}

/* Stages texels for @dst, packed, and records their copy. */
static int stage(struct d3dcopy_context *context, struct d3dcopy_list *list,
		 const struct d3c_side *dst,
		 const struct d3dcopy_subresource_data *from)
{
	struct d3c_side src = { .surface = dst->surface };
	int err;

	src.surface.plane = 0;
	src.surface.owns_padding = false;
	d3c_surface_set_pitch(&src.surface,
			      d3c_surface_row_bytes(&src.surface));

	err = reserve(context, d3c_surface_span(&src.surface),
		      &src.surface.offset);
	if (err)
		return err;
	src.resource = context->upload;

	err = d3c_resource_write(&list->call, src.resource, &src.surface, from);
	if (!err && d3c_recording_surfaces(list->recording, dst, &src))
		return d3c_list_no_memory(&list->call);
	return err;
}

/* A buffer is one row of bytes. */
static struct d3c_surface surface_of(const struct d3dcopy_context_resource *dst,
				     uint32_t subresource, uint32_t plane)
{
	if (d3c_resource_is_buffer(dst->resource))
		return d3c_surface_of_level(&dst->resource->desc, 0, 0);
	return d3c_resource_surface(dst->resource,
				    d3c_context_plane_index(dst, subresource,
							    plane));
}

/* Stages the texels in @list or, without one, writes them at once. */
static int put_planes(const struct d3c_call *call, struct d3dcopy_list *list,
		      struct d3dcopy_context_resource *dst,
		      uint32_t subresource, const struct d3dcopy_box *box,
		      struct d3dcopy_subresource_data from)
{
	intptr_t luma_pitch = from.row_pitch;
	int64_t luma_bytes = 1;
	uint32_t plane;
	int err = 0;

	for (plane = 0; !err && plane < dst->resource->layout.planes; plane++) {
		struct d3dcopy_box part =
			d3c_context_plane_box(dst->resource, plane, box);
		struct d3c_side side = { dst->resource, subresource,
					 surface_of(dst, subresource, plane) };
		int64_t bytes;

		d3c_surface_crop(&side.surface, &part);
		bytes = (int64_t)d3c_surface_row_bytes(&side.surface);
		if (plane)
			from.row_pitch =
				(intptr_t)(luma_pitch * bytes / luma_bytes);
		else
			luma_bytes = bytes;

		err = list ? stage(dst->context, list, &side, &from) :
			     d3c_resource_write(call, dst->resource,
						&side.surface, &from);
		from.data = (const char *)from.data +
			    from.row_pitch *
				    (intptr_t)d3c_surface_rows(&side.surface);
	}
	return err;
}

int d3c_context_upload(const struct d3c_call *call,
		       struct d3dcopy_context_resource *dst,
		       uint32_t subresource, const struct d3dcopy_box *box,
		       const struct d3dcopy_subresource_data *from)
{
	struct d3c_call about =
		d3c_call_about(call, dst->resource, subresource);
	struct d3c_surface surface = surface_of(dst, subresource, 0);
	struct d3dcopy_box whole = d3c_surface_box(&surface);
	struct d3dcopy_list *list;
	int err;

	if (!box)
		box = &whole;
	if (d3c_box_is_empty(box)) {
		d3c_report_empty_box(
			&about, D3DCOPY_MSG_WRITETOSUBRESOURCE_EMPTYBOX, box);
		return 0;
	}
	if (d3c_surface_check_box(&about, INVALID, INVALID, &surface, box) ||
	    d3c_context_check_chroma(&about, dst->resource, box) ||
	    d3c_check_data(&about, from->data))
		return -EINVAL;

	/* A queued copy could land on top of a WRITE_NO_OVERWRITE map's bytes. */
	if (dst->desc.usage == D3DCOPY_USAGE_DYNAMIC)
		return put_planes(&about, NULL, dst, subresource, box, *from);

	err = d3c_context_begin(dst->context, call->name, &list) ?:
		      put_planes(&about, list, dst, subresource, box, *from);
	return err ?: d3c_context_end(dst->context, dst, NULL);
}

int d3dcopy_context_update_subresource(
	struct d3dcopy_context *context, struct d3dcopy_context_resource *dst,
	uint32_t subresource, const struct d3dcopy_box *box,
	const struct d3dcopy_subresource_data *from)
{
	struct d3c_call call = d3c_context_call(context, "UpdateSubresource");
	int err =
		d3c_context_check_resource(&call, context, dst, subresource) ?:
			d3c_context_check_destination(&call, dst, subresource);

	if (err)
		return err;

	call = d3c_call_about(&call, dst->resource, subresource);
	if (dst->desc.usage == D3DCOPY_USAGE_DYNAMIC ||
	    d3c_desc_copies_only_whole(&dst->desc.shape))
		return d3c_invalid(
			&call, INVALID,
			WHY("a DYNAMIC, depth-stencil or multisampled destination",
			    "an ordinary DEFAULT or STAGING one",
			    "map a DYNAMIC resource; copy into the others"));
	return d3c_context_upload(&call, dst, subresource, box, from);
}

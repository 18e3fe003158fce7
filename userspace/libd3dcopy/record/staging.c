// SPDX-License-Identifier: MIT
/* UpdateSubresources and its reverse: whole subresources through a buffer. */
#include "layout/footprint.h"
#include "record/copy.h"

/**
 * struct transfer - Subresources, and the buffer that holds their footprints
 * @walk: At the first of them.
 * @buffer: The buffer.
 * @count: How many there are.
 * @total: Bytes that they span.
 */
struct transfer {
	struct d3c_footprints walk;
	struct d3dcopy_resource *buffer;
	uint32_t count;
	uint64_t total;
};

static int refuse_buffer(const struct d3c_call *call, const char *found,
			 const char *needed)
{
	return d3c_invalid(call, D3DCOPY_MSG_INVALID_INTERMEDIATE,
			   WHY("%s", "%s",
			       "stage through an UPLOAD or READBACK buffer"),
			   found, needed);
}

static int plan(const struct d3c_call *call, struct transfer *transfer,
		const struct d3dcopy_resource_desc *desc, uint32_t first,
		uint64_t offset)
{
	const struct d3dcopy_resource *buffer = transfer->buffer;
	struct d3c_footprints walk;
	struct d3c_call about;
	uint32_t i;

	if (!buffer || !d3c_resource_is_buffer(buffer))
		return refuse_buffer(call, "an intermediate that is no buffer",
				     "a buffer");
	if (d3c_footprints_start(call, &transfer->walk, desc, first,
				 transfer->count, offset))
		return -EINVAL;

	walk = transfer->walk;
	for (i = 0; i < transfer->count; i++)
		d3c_footprints_next(&walk);
	transfer->total = walk.total;

	about = d3c_call_about(call, buffer, D3DCOPY_ALL_SUBRESOURCES);
	if (!walk.total || !range_fits(offset, walk.total, buffer->desc.width))
		return d3c_invalid(
			&about, D3DCOPY_MSG_INVALID_INTERMEDIATE,
			WHY("%u subresources of %" PRIu64
			    " bytes at offset %" PRIu64,
			    "one or more, inside the buffer's %" PRIu64
			    " bytes",
			    "size it with GetRequiredIntermediateSize"),
			transfer->count, walk.total, offset,
			buffer->desc.width);
	return 0;
}

static int check_visible(const struct d3c_call *call,
			 const struct d3dcopy_resource *buffer, bool write)
{
	const struct d3dcopy_heap *heap = d3c_resource_heap(buffer);

	if (!d3c_heap_is_cpu_visible(&heap->desc) ||
	    (write && d3c_heap_is_read_only(heap)))
		return refuse_buffer(call, "a buffer that the CPU cannot use",
				     "one that it can map");
	return 0;
}

static struct d3c_surface next_in_heap(struct transfer *transfer)
{
	struct d3c_surface surface = d3c_footprints_next(&transfer->walk);

	surface.offset += transfer->buffer->offset;
	return surface;
}

static int fill(const struct d3c_call *call, struct transfer transfer,
		const struct d3dcopy_subresource_data *data)
{
	int err = check_visible(call, transfer.buffer, true);
	uint32_t i;

	for (i = 0; !err && i < transfer.count; i++)
		err = d3c_check_data(call, data ? data[i].data : NULL);

	for (i = 0; !err && i < transfer.count; i++) {
		struct d3c_surface surface = next_in_heap(&transfer);

		err = d3c_resource_write(call, transfer.buffer, &surface,
					 &data[i]);
	}
	return err;
}

static int record_next(struct d3dcopy_list *list, struct transfer *transfer,
		       struct d3dcopy_resource *resource, bool upload)
{
	struct d3dcopy_location inner = {
		.resource = resource,
		.subresource = transfer->walk.next,
	};
	struct d3c_surface surface = d3c_footprints_next(&transfer->walk);
	struct d3dcopy_location outer = {
		.resource = transfer->buffer,
		.type = D3DCOPY_LOCATION_FOOTPRINT,
		.footprint = d3c_surface_footprint(&surface),
	};

	if (!d3c_desc_is_buffer(&transfer->walk.desc))
		return d3c_copy_texture(list, upload ? &inner : &outer, 0, 0, 0,
					upload ? &outer : &inner, NULL);
	if (upload)
		return d3c_copy_buffer(list, resource, 0, transfer->buffer,
				       surface.offset, surface.width);
	return d3c_copy_buffer(list, transfer->buffer, surface.offset, resource,
			       0, surface.width);
}

/* Returns the bytes used, or 0. As in D3DX12, only a bad copy fails the list. */
static uint64_t record(struct d3dcopy_list *list, struct transfer *transfer,
		       struct d3dcopy_resource *resource, bool upload)
{
	uint32_t i;
	int err = 0;

	for (i = 0; !err && i < transfer->count; i++)
		err = record_next(list, transfer, resource, upload);
	d3c_list_leave(list, err);
	return err ? 0 : transfer->total;
}

uint64_t d3dcopy_list_update_subresources(
	struct d3dcopy_list *list, struct d3dcopy_resource *dst,
	struct d3dcopy_resource *upload, uint64_t offset, uint32_t first,
	uint32_t count, const struct d3dcopy_subresource_data *data)
{
	struct transfer transfer = { .buffer = upload, .count = count };

	if (!d3c_list_enter(list, "UpdateSubresources") ||
	    plan(&list->call, &transfer, dst ? &dst->desc : NULL, first,
		 offset) ||
	    fill(&list->call, transfer, data))
		return 0;
	return record(list, &transfer, dst, true);
}

uint64_t d3dcopy_list_readback_subresources(struct d3dcopy_list *list,
					    struct d3dcopy_resource *readback,
					    uint64_t offset,
					    struct d3dcopy_resource *src,
					    uint32_t first, uint32_t count)
{
	struct transfer transfer = { .buffer = readback, .count = count };

	if (!d3c_list_enter(list, "ReadbackSubresources") ||
	    plan(&list->call, &transfer, src ? &src->desc : NULL, first,
		 offset))
		return 0;
	return record(list, &transfer, src, false);
}

int d3dcopy_buffer_read_subresources(
	struct d3dcopy_resource *readback, uint64_t offset,
	const struct d3dcopy_resource_desc *desc, uint32_t first,
	uint32_t count, const struct d3dcopy_subresource_memory *to)
{
	struct d3c_call call =
		d3c_call(&readback->device->log, "ReadSubresources");
	struct transfer transfer = { .buffer = readback, .count = count };
	int err = plan(&call, &transfer, desc, first, offset) ?:
			  check_visible(&call, readback, false);
	uint32_t i;

	for (i = 0; !err && i < count; i++)
		err = d3c_check_data(&call, to ? to[i].data : NULL);

	for (i = 0; !err && i < count; i++) {
		struct d3c_surface surface = next_in_heap(&transfer);

		err = d3c_resource_read(&call, readback, &surface, &to[i]);
	}
	return err;
}

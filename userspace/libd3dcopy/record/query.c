// SPDX-License-Identifier: MIT
/* Timestamps. The backend writes them to a buffer, so resolving is a copy. */
#include <stdlib.h>

#include "record/copy.h"
#include "record/query.h"

#define QUERY_BYTES ((uint64_t)sizeof(uint64_t))
#define LAST_HEAP_TYPE 7

struct d3dcopy_query_heap {
	struct d3dcopy_resource *buffer;
	bool for_copy_lists;
};

int d3c_check_timestamps(const struct d3c_call *call,
			 const struct d3dcopy_device *device)
{
	if (device->backend->info.timestamp_frequency)
		return 0;
	return d3c_fail(
		call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
		WHY("the %s adapter, which cannot tell when a copy ends",
		    "an adapter with timestamps",
		    "check its timestamp frequency first, or time a fence"),
		device->backend->info.engine);
}

int d3dcopy_query_heap_create(struct d3dcopy_device *device,
			      enum d3dcopy_query_heap_type type, uint32_t count,
			      struct d3dcopy_query_heap **heap)
{
	struct d3c_call call = d3c_call(&device->log, "CreateQueryHeap");
	bool for_copy_lists = type == D3DCOPY_QUERY_HEAP_COPY_QUEUE_TIMESTAMP;
	struct d3dcopy_resource *buffer;
	int err;

	if (heap)
		*heap = NULL;
	if (!count || (uint32_t)type > LAST_HEAP_TYPE)
		return d3c_invalid(
			&call, D3DCOPY_MSG_CREATEQUERY_HEAP_INVALID_PARAMETERS,
			WHY("%u queries of heap type %u",
			    "at least one, of a type that exists",
			    "change the description"),
			count, type);
	if (type != D3DCOPY_QUERY_HEAP_TIMESTAMP && !for_copy_lists)
		return d3c_fail(&call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
				WHY("query heap type %u",
				    "TIMESTAMP or COPY_QUEUE_TIMESTAMP",
				    "leave the queries about drawing out"),
				type);

	err = d3c_check_timestamps(&call, device) ?:
		      d3c_buffer_create_hidden(&call, device,
					       D3DCOPY_HEAP_DEFAULT,
					       count * QUERY_BYTES,
					       heap ? &buffer : NULL);
	if (err || !heap)
		return err;

	*heap = malloc(sizeof(**heap));
	if (!*heap) {
		d3c_resource_put(buffer);
		return d3c_no_memory(&call);
	}
	**heap = (struct d3dcopy_query_heap){ buffer, for_copy_lists };
	return 0;
}

void d3dcopy_query_heap_release(struct d3dcopy_query_heap *heap)
{
	if (heap)
		d3dcopy_resource_release(heap->buffer);
	free(heap);
}

static int check_queries(const struct d3dcopy_list *list,
			 enum d3dcopy_message_id id,
			 const struct d3dcopy_query_heap *heap, uint32_t first,
			 uint32_t count)
{
	uint64_t total;

	if (d3c_list_check_resource(list, id, heap ? heap->buffer : NULL,
				    "a query heap") ||
	    !heap)
		return -EINVAL;
	if (heap->for_copy_lists != (list->type == D3DCOPY_LIST_COPY))
		return d3c_invalid(
			&list->call, id,
			WHY("a query heap that is not for a %s list",
			    "COPY_QUEUE_TIMESTAMP for a COPY list, and TIMESTAMP for the others",
			    "create the heap with that type"),
			d3c_list_type_name(list->type));

	total = heap->buffer->desc.width / QUERY_BYTES;
	if (!range_fits(first, count, total))
		return d3c_invalid(&list->call, id,
				   WHY("%u queries from index %u",
				       "a range inside the heap's %" PRIu64,
				       "create a larger heap"),
				   count, first, total);
	return 0;
}

void d3dcopy_list_write_timestamp(struct d3dcopy_list *list,
				  struct d3dcopy_query_heap *heap,
				  uint32_t index)
{
	int err;

	if (!d3c_list_enter(list, "EndQuery"))
		return;

	err = check_queries(list,
			    D3DCOPY_MSG_BEGIN_END_QUERY_INVALID_PARAMETERS,
			    heap, index, 1);
	if (!err && d3c_recording_stamp(list->recording, heap->buffer,
					index * QUERY_BYTES))
		err = d3c_list_no_memory(&list->call);
	d3c_list_leave(list, err);
}

void d3dcopy_list_resolve_timestamps(struct d3dcopy_list *list,
				     struct d3dcopy_query_heap *heap,
				     uint32_t first, uint32_t count,
				     struct d3dcopy_resource *dst,
				     uint64_t offset)
{
	enum d3dcopy_message_id id =
		D3DCOPY_MSG_RESOLVE_QUERY_DATA_INVALID_PARAMETERS;
	int err;

	if (!d3c_list_enter(list, "ResolveQueryData"))
		return;

	err = check_queries(list, id, heap, first, count);
	if (!err && offset % QUERY_BYTES)
		err = d3c_invalid(&list->call, id,
				  WHY("the offset %" PRIu64, "a multiple of 8",
				      "align it"),
				  offset);
	if (!err)
		err = d3c_copy_buffer(list, dst, offset, heap->buffer,
				      first * QUERY_BYTES, count * QUERY_BYTES);
	d3c_list_leave(list, err);
}

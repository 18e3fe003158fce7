// SPDX-License-Identifier: MIT
/* Barrier. As with ResourceBarrier, nothing is recorded but for the debug layer. */
#include "base/check.h"
#include "core/barrier_layout.h"
#include "record/barrier.h"

static int check_layout(const struct d3c_call *call,
			enum d3dcopy_list_type type,
			const struct d3dcopy_resource *texture, uint32_t layout)
{
	if (d3c_barrier_layout_check(call, &texture->desc, layout))
		return -EINVAL;
	if (d3dcopy_barrier_layout_supported(type, layout))
		return 0;
	return d3c_invalid(
		call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_LAYOUT,
		WHY("the layout %s in a %s list",
		    "a layout that such a list knows",
		    "record this barrier in another type of list; for a copy queue, keep the texture in COMMON"),
		d3c_barrier_layout(layout)->name, d3c_list_type_name(type));
}

static int check_range(const struct d3c_call *call,
		       const struct d3dcopy_resource *texture,
		       const struct d3dcopy_subresource_range *range)
{
	enum d3dcopy_message_id id =
		D3DCOPY_MSG_OUT_OF_BOUNDS_BARRIER_SUBRESOURCE_RANGE;
	uint32_t slices = d3c_desc_slices(&texture->desc);

	if (!range->mips && range->first_mip == D3DCOPY_ALL_SUBRESOURCES)
		return 0;
	if (!range->mips)
		return d3c_check_subresources(call, id, range->first_mip, 1,
					      texture->subresources);

	if (range_fits(range->first_mip, range->mips,
		       texture->desc.mip_levels) &&
	    range_fits(range->first_slice, range->slices, slices) &&
	    range_fits(range->first_plane, range->planes,
		       texture->layout.planes))
		return 0;
	return d3c_invalid(
		call, id,
		WHY("%u mips from %u, %u slices from %u and %u planes from %u",
		    "a range inside its %u mips, %u slices and %u planes",
		    "shorten the range"),
		range->mips, range->first_mip, range->slices,
		range->first_slice, range->planes, range->first_plane,
		texture->desc.mip_levels, slices, texture->layout.planes);
}

static int check_target(const struct d3c_call *call,
			enum d3dcopy_list_type type,
			const struct d3dcopy_enhanced_barrier *barrier)
{
	const struct d3dcopy_resource *resource = barrier->resource;
	bool buffer = d3c_resource_is_buffer(resource);

	if (buffer != (barrier->scope == D3DCOPY_SCOPE_BUFFER))
		return d3c_invalid(
			call,
			D3DCOPY_MSG_INCOMPATIBLE_BARRIER_RESOURCE_DIMENSION,
			WHY("a %s in the other type of barrier",
			    "a barrier of its own type", "change the type"),
			buffer ? "buffer" : "texture");
	if (!buffer)
		return d3c_check_flags(call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_VALUES, barrier->flags, D3DCOPY_TEXTURE_BARRIER_DISCARD) ?:
			       check_range(call, resource, &barrier->range) ?:
			       check_layout(call, type, resource, barrier->layout_before) ?:
			       check_layout(call, type, resource,
					    barrier->layout_after);

	if (barrier->offset || (barrier->bytes != UINT64_MAX &&
				barrier->bytes != resource->desc.width))
		return d3c_invalid(
			call,
			D3DCOPY_MSG_BUFFER_BARRIER_SUBREGION_OUT_OF_BOUNDS,
			WHY("%" PRIu64 " bytes at offset %" PRIu64,
			    "the whole buffer",
			    "use offset 0 and size UINT64_MAX"),
			barrier->bytes, barrier->offset);
	return 0;
}

/* The copy accesses that are over once the barrier has passed. */
static uint32_t waits_for(const struct d3dcopy_enhanced_barrier *barrier)
{
	if (!(barrier->sync_before &
	      (D3DCOPY_SYNC_ALL | D3DCOPY_SYNC_COPY | D3DCOPY_SYNC_SPLIT)))
		return 0;
	/* A write must also be flushed, unless its result is given up. */
	if (barrier->access_before &&
	    !(barrier->access_before &
	      (D3C_ACCESS(COPY_DEST) | D3C_ACCESS(NO_ACCESS))))
		return D3C_ACCESS(COPY_SOURCE);
	return D3C_COPY_ACCESS;
}

static int log_range(struct d3c_recording *recording, struct d3c_event *event,
		     const struct d3dcopy_subresource_range *range)
{
	const struct d3dcopy_resource_desc *desc = &event->resource->desc;
	uint32_t i, count = range->mips * range->slices * range->planes;
	int err = 0;

	if (!range->mips) {
		event->subresource = range->first_mip;
		return d3c_recording_log(recording, event);
	}

	for (i = 0; !err && i < count; i++) {
		uint32_t slice =
			range->first_slice + i / range->mips % range->slices;
		uint32_t plane =
			range->first_plane + i / range->mips / range->slices;

		event->subresource =
			range->first_mip + i % range->mips +
			desc->mip_levels *
				(slice + d3c_desc_slices(desc) * plane);
		event->continues = i;
		err = d3c_recording_log(recording, event);
	}
	return err;
}

static int log_barrier(struct d3dcopy_list *list,
		       const struct d3dcopy_enhanced_barrier *barrier)
{
	struct d3c_event event = {
		.call = list->call.name,
		.position = list->call.position,
		.waits = waits_for(barrier),
		.access = barrier->access_after,
		.kind = D3C_EVENT_GLOBAL,
	};

	if (barrier->scope == D3DCOPY_SCOPE_GLOBAL)
		return d3c_recording_log_global(list->recording, &event);
	if (!barrier->resource->tracked)
		return 0;

	event.resource = barrier->resource;
	event.kind = barrier->sync_before == D3DCOPY_SYNC_SPLIT ?
			     D3C_EVENT_END_LAYOUT :
		     barrier->sync_after == D3DCOPY_SYNC_SPLIT ?
			     D3C_EVENT_BEGIN_LAYOUT :
			     D3C_EVENT_LAYOUT;
	if (barrier->scope == D3DCOPY_SCOPE_BUFFER)
		return d3c_recording_log(list->recording, &event);

	event.before = barrier->layout_before;
	event.after = barrier->layout_after;
	event.discards = barrier->flags & D3DCOPY_TEXTURE_BARRIER_DISCARD;
	return log_range(list->recording, &event, &barrier->range);
}

static int record_barrier(struct d3dcopy_list *list,
			  const struct d3dcopy_enhanced_barrier *barrier)
{
	struct d3c_call call = list->call;

	if ((uint32_t)barrier->scope > D3DCOPY_SCOPE_BUFFER)
		return d3c_invalid(&call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_TYPE,
				   WHY("barrier type %u",
				       "GLOBAL, TEXTURE or BUFFER",
				       "set the barrier's type"),
				   barrier->scope);

	if (barrier->scope != D3DCOPY_SCOPE_GLOBAL) {
		if (d3c_list_check_resource(
			    list, D3DCOPY_MSG_RESOURCE_BARRIER_NULL_POINTER,
			    barrier->resource, "a resource"))
			return -EINVAL;
		call = d3c_call_about(&call, barrier->resource,
				      D3DCOPY_ALL_SUBRESOURCES);
		if (check_target(&call, list->type, barrier))
			return -EINVAL;
	}

	if (!call.log->debug)
		return 0;
	if (!d3c_barrier_is_consistent(&call, list->type, barrier) &&
	    call.log->strict)
		return -EINVAL;
	return log_barrier(list, barrier) ? d3c_list_no_memory(&call) : 0;
}

void d3dcopy_list_enhanced_barriers(
	struct d3dcopy_list *list,
	const struct d3dcopy_enhanced_barrier *barriers, uint32_t count)
{
	uint32_t i;

	if (!d3c_list_enter_barriers(list, "Barrier", barriers, count))
		return;

	list->enhanced = true;
	for (i = 0; i < count; i++)
		d3c_list_leave(list, record_barrier(list, &barriers[i]));
}

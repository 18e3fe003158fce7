// SPDX-License-Identifier: MIT
/* ResourceBarrier. A queue runs in order, so barriers are only checked. */
#include "base/check.h"
#include "record/barrier.h"

#define ID(name) D3DCOPY_MSG_RESOURCE_BARRIER_##name
#define SPLIT_FLAGS (D3DCOPY_BARRIER_BEGIN_ONLY | D3DCOPY_BARRIER_END_ONLY)
#define COMPUTE_STATES                                      \
	(D3C_COPY_STATES | D3DCOPY_STATE_UNORDERED_ACCESS | \
	 D3DCOPY_STATE_NON_PIXEL_SHADER_RESOURCE |          \
	 D3DCOPY_STATE_VERTEX_AND_CONSTANT_BUFFER |         \
	 D3DCOPY_STATE_INDIRECT_ARGUMENT)

static int check_states(const struct d3c_call *call,
			enum d3dcopy_list_type type,
			const struct d3dcopy_barrier *barrier)
{
	const struct d3dcopy_resource *resource = barrier->resource;
	const struct d3dcopy_heap_desc *heap =
		&d3c_resource_heap(resource)->desc;
	uint32_t alien = barrier->before | barrier->after;

	if (d3c_state_check(call, &resource->desc, heap, barrier->before) ||
	    d3c_state_check(call, &resource->desc, heap, barrier->after))
		return -EINVAL;

	if (d3c_heap_fixes_state(heap) && !barrier->after)
		return d3c_invalid(
			call, ID(INVALID_HEAP),
			WHY("an UPLOAD or READBACK resource going to COMMON",
			    "it to stay in its heap's state",
			    "remove the barrier"));

	alien &= type == D3DCOPY_LIST_COPY ? ~D3C_COPY_STATES : ~COMPUTE_STATES;
	if (alien && type != D3DCOPY_LIST_DIRECT)
		return d3c_invalid(call, ID(INVALID_COMMAND_LIST_TYPE),
				   WHY("the state %s in a %s list",
				       "a state that such a list knows",
				       "record this barrier in a DIRECT list"),
				   d3c_state_name(alien).text,
				   d3c_list_type_name(type));

	if (barrier->before == barrier->after && call->log->debug) {
		d3c_report(call, ID(MATCHING_STATES),
			   WHY("a barrier from %s to the same state",
			       "two different states", "remove the barrier"),
			   d3c_state_name(barrier->before).text);
		return d3c_debug_result(call->log);
	}
	return 0;
}

static int log_barrier(struct d3dcopy_list *list,
		       const struct d3dcopy_barrier *barrier,
		       enum d3c_event_kind kind, uint32_t subresource)
{
	struct d3c_event event = {
		.resource = barrier->resource,
		.call = list->call.name,
		.position = list->call.position,
		.subresource = subresource,
		.before = barrier->before,
		.after = barrier->after,
		.kind = kind,
	};

	if (event.resource->tracked &&
	    d3c_recording_log(list->recording, &event))
		return d3c_list_no_memory(&list->call);
	return 0;
}

static int record_transition(struct d3dcopy_list *list,
			     const struct d3dcopy_barrier *barrier)
{
	static const enum d3c_event_kind kinds[] = {
		[0] = D3C_EVENT_TRANSITION,
		[D3DCOPY_BARRIER_BEGIN_ONLY] = D3C_EVENT_BEGIN_SPLIT,
		[D3DCOPY_BARRIER_END_ONLY] = D3C_EVENT_END_SPLIT,
	};
	uint32_t subresource = barrier->subresource;
	struct d3c_call call;

	if (!barrier->resource)
		return d3c_invalid(&list->call, ID(NULL_POINTER),
				   WHY("a transition of NULL", "a resource",
				       "check that its creation succeeded"));

	call = d3c_call_about(&list->call, barrier->resource, subresource);
	if (barrier->flags >= ARRAY_SIZE(kinds))
		return d3c_invalid(&call, ID(INVALID_COMBINED_FLAGS),
				   WHY("both BEGIN_ONLY and END_ONLY",
				       "one of them at most",
				       "use no flag for a whole barrier"));
	if (subresource != D3DCOPY_ALL_SUBRESOURCES &&
	    d3c_check_subresources(&call, ID(INVALID_SUBRESOURCE), subresource,
				   1, barrier->resource->subresources))
		return -EINVAL;

	return check_states(&call, list->type, barrier) ?:
		       log_barrier(list, barrier, kinds[barrier->flags],
				   subresource);
}

static int check_owner(const struct d3dcopy_list *list,
		       const struct d3dcopy_resource *resource)
{
	if (!resource)
		return 0;
	return d3c_device_check_owner(&list->call, list->device,
				      resource->device, "a resource");
}

static int record_aliasing(struct d3dcopy_list *list,
			   const struct d3dcopy_barrier *barrier)
{
	const struct d3dcopy_resource *resource = barrier->resource;

	if (check_owner(list, barrier->alias_before))
		return -EINVAL;
	if (!resource || !d3c_resource_needs_initializing(resource))
		return 0;
	return log_barrier(list, barrier, D3C_EVENT_ACTIVATE,
			   D3DCOPY_ALL_SUBRESOURCES);
}

static int record_barrier(struct d3dcopy_list *list,
			  const struct d3dcopy_barrier *barrier)
{
	const struct d3c_call *call = &list->call;

	if ((uint32_t)barrier->type > D3DCOPY_BARRIER_UAV)
		return d3c_invalid(call, ID(INVALID_TYPE),
				   WHY("barrier type %u",
				       "TRANSITION, ALIASING or UAV",
				       "set the barrier's type"),
				   barrier->type);
	if (d3c_check_flags(call, ID(INVALID_FLAGS), barrier->flags,
			    SPLIT_FLAGS) ||
	    check_owner(list, barrier->resource))
		return -EINVAL;

	if (barrier->type == D3DCOPY_BARRIER_TRANSITION)
		return record_transition(list, barrier);
	if (barrier->flags)
		return d3c_invalid(call, ID(INVALID_SPLIT_BARRIER),
				   WHY("a split aliasing or UAV barrier",
				       "only transitions to be split",
				       "clear its flags"));
	if (barrier->type == D3DCOPY_BARRIER_ALIASING)
		return record_aliasing(list, barrier);
	return 0;
}

bool d3c_list_enter_barriers(struct d3dcopy_list *list, const char *name,
			     const void *barriers, uint32_t count)
{
	if (!d3c_list_enter(list, name))
		return false;

	if (!count)
		d3c_report(&list->call, ID(ZERO_BARRIERS),
			   WHY("no barriers", "at least one", "skip the call"));
	d3c_list_leave(list, d3c_list_check_array(list, ID(NULL_POINTER),
						  barriers, count, "barriers"));
	return barriers;
}

void d3dcopy_list_barriers(struct d3dcopy_list *list,
			   const struct d3dcopy_barrier *barriers,
			   uint32_t count)
{
	uint32_t i;

	if (!d3c_list_enter_barriers(list, "ResourceBarrier", barriers, count))
		return;
	for (i = 0; i < count; i++)
		d3c_list_leave(list, record_barrier(list, &barriers[i]));
}

void d3dcopy_list_transition(struct d3dcopy_list *list,
			     struct d3dcopy_resource *resource, uint32_t before,
			     uint32_t after)
{
	struct d3dcopy_barrier barrier = {
		.resource = resource,
		.subresource = D3DCOPY_ALL_SUBRESOURCES,
		.before = before,
		.after = after,
	};

	d3dcopy_list_barriers(list, &barrier, 1);
}

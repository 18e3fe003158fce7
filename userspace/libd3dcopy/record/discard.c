// SPDX-License-Identifier: MIT
/* DiscardResource. It is a hint that no adapter needs, so it is only checked. */
#include "record/list.h"

#define ID(name) D3DCOPY_MSG_DISCARD_##name

static int check_region(const struct d3dcopy_list *list,
			const struct d3dcopy_resource *resource,
			const struct d3dcopy_discard_region *region)
{
	struct d3c_call call =
		d3c_call_about(&list->call, resource, D3DCOPY_ALL_SUBRESOURCES);

	if (d3c_check_subresources(&call, ID(INVALID_SUBRESOURCE_RANGE),
				   region->first, region->count,
				   resource->subresources))
		return -EINVAL;
	if (!region->rect_count)
		return 0;

	if (resource->desc.dimension != D3DCOPY_DIMENSION_TEXTURE2D)
		return d3c_invalid(&call, ID(NO_RECTS_FOR_NON_TEXTURE2D),
				   WHY("rectangles", "a 2D texture for them",
				       "discard whole subresources"));
	if (resource->desc.mip_levels > 1 && region->count > 1)
		return d3c_invalid(
			&call, ID(ONE_SUBRESOURCE_FOR_MIPS_WITH_RECTS),
			WHY("rectangles in %u subresources of a texture with mips",
			    "one subresource", "discard each by itself"),
			region->count);
	return d3c_list_check_array(list, D3DCOPY_MSG_INVALID_ARGUMENT,
				    region->rects, region->rect_count,
				    "rectangles");
}

/* A target is discarded in the state in which its list would draw to it. */
static void set_needs(struct d3c_event *event, enum d3dcopy_list_type type)
{
	uint32_t flags = event->resource->desc.flags;

	if (type == D3DCOPY_LIST_COMPUTE) {
		event->after = D3DCOPY_STATE_UNORDERED_ACCESS;
		event->access = D3DCOPY_ACCESS_UNORDERED_ACCESS;
	} else if (type == D3DCOPY_LIST_DIRECT &&
		   flags & D3DCOPY_RESOURCE_RENDER_TARGET) {
		event->after = D3DCOPY_STATE_RENDER_TARGET;
		event->access = D3DCOPY_ACCESS_RENDER_TARGET;
	} else if (type == D3DCOPY_LIST_DIRECT &&
		   flags & D3DCOPY_RESOURCE_DEPTH_STENCIL) {
		event->after = D3DCOPY_STATE_DEPTH_WRITE;
		event->access = D3DCOPY_ACCESS_DEPTH_STENCIL_WRITE;
	}
}

static int record(struct d3dcopy_list *list, struct d3dcopy_resource *resource,
		  const struct d3dcopy_discard_region *region)
{
	struct d3c_event event = {
		.resource = resource,
		.call = list->call.name,
		.position = list->call.position,
		.kind = D3C_EVENT_DISCARD,
		.discards = !region || !region->rect_count,
	};
	uint32_t i;

	if (d3c_list_check_resource(list, D3DCOPY_MSG_INVALID_ARGUMENT,
				    resource, "a resource") ||
	    (region && check_region(list, resource, region)))
		return -EINVAL;

	set_needs(&event, list->type);
	for (i = 0; resource->tracked && i < (region ? region->count : 1);
	     i++) {
		event.subresource = region ? region->first + i :
					     D3DCOPY_ALL_SUBRESOURCES;
		event.continues = i;
		if (d3c_recording_log(list->recording, &event))
			return d3c_list_no_memory(&list->call);
	}
	return 0;
}

void d3dcopy_list_discard(struct d3dcopy_list *list,
			  struct d3dcopy_resource *resource,
			  const struct d3dcopy_discard_region *region)
{
	if (d3c_list_enter(list, "DiscardResource"))
		d3c_list_leave(list, record(list, resource, region));
}

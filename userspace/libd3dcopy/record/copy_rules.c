// SPDX-License-Identifier: MIT
/* Rules that more than one copy command has. */
#include "record/copy.h"

int d3c_check_side(const struct d3dcopy_list *list,
		   const struct d3c_side_ids *ids,
		   const struct d3dcopy_resource *resource)
{
	struct d3c_call call;

	if (d3c_side_is_usable(list, resource, ids->write))
		return 0;
	if (!resource)
		return d3c_invalid(&list->call, ids->null,
				   WHY("a NULL %s", "a resource",
				       "check that its creation succeeded"),
				   d3c_side_name(ids));

	call = d3c_call_about(&list->call, resource, D3DCOPY_ALL_SUBRESOURCES);
	if (d3c_device_check_owner(&call, list->device, resource->device,
				   "a resource"))
		return -EINVAL;
	return ids->write ?
		       d3c_resource_refuse_write(&call, ids->heap, resource) :
		       d3c_resource_refuse_read(&call, ids->heap);
}

int d3c_refuse_same(const struct d3c_call *call,
		    const struct d3dcopy_resource *resource,
		    uint32_t subresource)
{
	struct d3c_call about = d3c_call_about(call, resource, subresource);

	return d3c_invalid(
		&about, D3DCOPY_MSG_COPY_ON_SAME_SUBRESOURCE,
		WHY("one subresource as both source and destination",
		    "two; only with enhanced barriers will separate parts of one do",
		    "copy through a second resource"));
}

int d3c_check_within(const struct d3dcopy_list *list,
		     const struct d3dcopy_resource *resource,
		     uint32_t subresource, bool overlap)
{
	if (overlap || !(list->enhanced || resource->enhanced))
		return d3c_refuse_same(&list->call, resource, subresource);
	return 0;
}

void d3c_report_formats(const struct d3c_call *call, enum d3dcopy_message_id id,
			const struct d3dcopy_format_info *dst,
			const struct d3dcopy_format_info *src)
{
	d3c_report(
		call, id,
		WHY("a copy from %s to %s",
		    "formats of one typeless family, such as %s, or a pair that can be reinterpreted",
		    "use matching formats, or copy through a buffer; a copy never converts"),
		src->name, dst->name, d3c_formats[src->family].name);
}

// SPDX-License-Identifier: MIT
/* CopyBufferRegion. */
#include "record/copy.h"

struct buffer_ids {
	struct d3c_side_ids side;
	enum d3dcopy_message_id dimension;
	enum d3dcopy_message_id range;
};

static const struct buffer_ids dst_ids = {
	{ true, D3DCOPY_MSG_COPYBUFFERREGION_NULLDST,
	  D3DCOPY_MSG_COPYBUFFERREGION_INVALID_DST_RESOURCE },
	D3DCOPY_MSG_COPYBUFFERREGION_INVALIDDSTRESOURCEDIMENSION,
	D3DCOPY_MSG_COPYBUFFERREGION_DSTRANGEOUTOFBOUNDS,
};

static const struct buffer_ids src_ids = {
	{ false, D3DCOPY_MSG_COPYBUFFERREGION_NULLSRC,
	  D3DCOPY_MSG_COPYBUFFERREGION_INVALID_SRC_RESOURCE },
	D3DCOPY_MSG_COPYBUFFERREGION_INVALIDSRCRESOURCEDIMENSION,
	D3DCOPY_MSG_COPYBUFFERREGION_SRCRANGEOUTOFBOUNDS,
};

static __cold int refuse(const struct d3dcopy_list *list,
			 const struct buffer_ids *ids,
			 const struct d3dcopy_resource *buffer, uint64_t offset,
			 uint64_t bytes)
{
	struct d3c_call call;

	if (!d3c_side_is_usable(list, buffer, ids->side.write))
		return d3c_check_side(list, &ids->side, buffer);

	call = d3c_call_about(&list->call, buffer, D3DCOPY_ALL_SUBRESOURCES);
	if (!d3c_resource_is_buffer(buffer))
		return d3c_invalid(&call, ids->dimension,
				   WHY("a texture as the %s", "a buffer",
				       "use CopyTextureRegion"),
				   d3c_side_name(&ids->side));
	return d3c_invalid(&call, ids->range,
			   WHY("%" PRIu64 " bytes at offset %" PRIu64,
			       "a range inside the %s's %" PRIu64 " bytes",
			       "copy less, or make the buffer larger"),
			   bytes, offset, d3c_side_name(&ids->side),
			   buffer->desc.width);
}

static inline bool is_valid(const struct d3dcopy_list *list,
			    const struct d3dcopy_resource *buffer, bool write,
			    uint64_t offset, uint64_t bytes)
{
	return d3c_side_is_usable(list, buffer, write) &&
	       d3c_resource_is_buffer(buffer) &&
	       range_fits(offset, bytes, buffer->desc.width);
}

int d3c_copy_buffer(struct d3dcopy_list *list, struct d3dcopy_resource *dst,
		    uint64_t dst_offset, struct d3dcopy_resource *src,
		    uint64_t src_offset, uint64_t bytes)
{
	struct d3c_recording *recording = list->recording;
	const struct d3c_call *call = &list->call;

	if (!is_valid(list, dst, true, dst_offset, bytes))
		return refuse(list, &dst_ids, dst, dst_offset, bytes);
	if (!is_valid(list, src, false, src_offset, bytes))
		return refuse(list, &src_ids, src, src_offset, bytes);
	if (dst == src &&
	    d3c_check_within(list, dst, 0,
			     d3c_ranges_overlap(dst_offset, bytes, src_offset,
						bytes)))
		return -EINVAL;
	if (!bytes)
		return 0;

	if ((dst != src &&
	     d3c_recording_use(recording, call, src, 0, D3C_EVENT_READ)) ||
	    d3c_recording_use(recording, call, dst, 0,
			      dst == src ? D3C_EVENT_READ_WRITE :
					   D3C_EVENT_WRITE_PART) ||
	    d3c_recording_bytes(recording, dst, dst_offset, src, src_offset,
				bytes))
		return d3c_list_no_memory(call);
	return 0;
}

void d3dcopy_list_copy_buffer_region(struct d3dcopy_list *list,
				     struct d3dcopy_resource *dst,
				     uint64_t dst_offset,
				     struct d3dcopy_resource *src,
				     uint64_t src_offset, uint64_t bytes)
{
	if (d3c_list_enter(list, "CopyBufferRegion"))
		d3c_list_leave(list, d3c_copy_buffer(list, dst, dst_offset, src,
						     src_offset, bytes));
}

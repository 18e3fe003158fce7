/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_CONVERT_H
#define D3DCOM_CONVERT_H

/* Direct3D's structures as the library's. Most are alike and need no copy. */

#include "object.h"

#define SAME_SIZE(ours, theirs) \
	_Static_assert(sizeof(struct d3dcopy_##ours) == sizeof(theirs), #theirs)

#define SAME_PLACE(ours, our_member, theirs, their_member)            \
	_Static_assert(offsetof(struct d3dcopy_##ours, our_member) == \
			       offsetof(theirs, their_member),        \
		       #their_member)

SAME_SIZE(resource_desc, D3D12_RESOURCE_DESC);
SAME_PLACE(resource_desc, width, D3D12_RESOURCE_DESC, Width);
SAME_PLACE(resource_desc, mip_levels, D3D12_RESOURCE_DESC, MipLevels);
SAME_PLACE(resource_desc, sample_count, D3D12_RESOURCE_DESC, SampleDesc);
SAME_PLACE(resource_desc, flags, D3D12_RESOURCE_DESC, Flags);
SAME_SIZE(footprint, D3D12_PLACED_SUBRESOURCE_FOOTPRINT);
SAME_PLACE(footprint, row_pitch, D3D12_PLACED_SUBRESOURCE_FOOTPRINT,
	   Footprint.RowPitch);
SAME_SIZE(placement, D3D12_RESOURCE_ALLOCATION_INFO1);
SAME_PLACE(placement, offset, D3D12_RESOURCE_ALLOCATION_INFO1, Offset);
SAME_PLACE(placement, bytes, D3D12_RESOURCE_ALLOCATION_INFO1, SizeInBytes);
SAME_SIZE(box, D3D12_BOX);
SAME_PLACE(box, right, D3D12_BOX, right);
SAME_SIZE(range, D3D12_RANGE);
SAME_SIZE(clear_value, D3D12_CLEAR_VALUE);
SAME_PLACE(resource_desc, flags, D3D12_RESOURCE_DESC1, Flags);
SAME_SIZE(subresource_range, D3D12_BARRIER_SUBRESOURCE_RANGE);
SAME_SIZE(rect, D3D12_RECT);
SAME_SIZE(discard_region, D3D12_DISCARD_REGION);
SAME_PLACE(discard_region, first, D3D12_DISCARD_REGION, FirstSubresource);
SAME_SIZE(immediate, D3D12_WRITEBUFFERIMMEDIATE_PARAMETER);

static inline const struct d3dcopy_resource_desc *
to_desc(const D3D12_RESOURCE_DESC *desc)
{
	return (const struct d3dcopy_resource_desc *)desc;
}

/* What the newer description adds is for sampler feedback, whose formats are refused. */
static inline const D3D12_RESOURCE_DESC *
to_older_desc(const D3D12_RESOURCE_DESC1 *desc)
{
	return (const D3D12_RESOURCE_DESC *)desc;
}

static inline const struct d3dcopy_box *to_box(const D3D12_BOX *box)
{
	return (const struct d3dcopy_box *)box;
}

static inline const struct d3dcopy_range *to_range(const D3D12_RANGE *range)
{
	return (const struct d3dcopy_range *)range;
}

static inline const struct d3dcopy_clear_value *
to_clear_value(const D3D12_CLEAR_VALUE *clear)
{
	return (const struct d3dcopy_clear_value *)clear;
}

static inline struct d3dcopy_heap_properties
to_heap_properties(const D3D12_HEAP_PROPERTIES *properties)
{
	return (struct d3dcopy_heap_properties){
		.type = (uint32_t)properties->Type,
		.cpu_page = (uint32_t)properties->CPUPageProperty,
		.pool = (uint32_t)properties->MemoryPoolPreference,
	};
}

/* The nodes that a heap's properties name. */
static inline UINT to_node_mask(const D3D12_HEAP_PROPERTIES *properties)
{
	return properties->CreationNodeMask | properties->VisibleNodeMask;
}

static inline D3D12_HEAP_PROPERTIES
from_heap_properties(const struct d3dcopy_heap_properties *properties)
{
	return (D3D12_HEAP_PROPERTIES){
		.Type = (UINT)properties->type,
		.CPUPageProperty = (UINT)properties->cpu_page,
		.MemoryPoolPreference = (UINT)properties->pool,
		.CreationNodeMask = D3DCOM_NODE_MASK,
		.VisibleNodeMask = D3DCOM_NODE_MASK,
	};
}

static inline LUID from_luid(uint64_t luid)
{
	return (LUID){ (ULONG)luid, (LONG)(luid >> 32) };
}

/* A handle is a file descriptor. What cannot be one becomes -1. */
static inline int to_fd(HANDLE handle)
{
	return (uintptr_t)handle <= INT_MAX ? (int)(uintptr_t)handle : -1;
}

#endif /* D3DCOM_CONVERT_H */

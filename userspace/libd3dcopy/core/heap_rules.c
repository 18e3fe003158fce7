// SPDX-License-Identifier: MIT
/* The rules of a heap's description. */
#include "base/check.h"
#include "core/device.h"
#include "core/heap_rules.h"
#include "layout/desc.h"

#define DENY_FLAGS                                                      \
	(D3DCOPY_HEAP_DENY_BUFFERS | D3DCOPY_HEAP_DENY_RT_DS_TEXTURES | \
	 D3DCOPY_HEAP_DENY_NON_RT_DS_TEXTURES)
#define KNOWN_FLAGS                                                      \
	(DENY_FLAGS | D3DCOPY_HEAP_SHARED | D3DCOPY_HEAP_ALLOW_DISPLAY | \
	 D3DCOPY_HEAP_SHARED_CROSS_ADAPTER |                             \
	 D3DCOPY_HEAP_ALLOW_SHADER_ATOMICS |                             \
	 D3DCOPY_HEAP_CREATE_NOT_RESIDENT | D3DCOPY_HEAP_CREATE_NOT_ZEROED)

static const struct heap_ids {
	enum d3dcopy_message_id type, page, pool, properties;
	enum d3dcopy_message_id unknown_flags, flags;
} heap_ids[] = {
	[D3C_EXPLICIT_HEAP] = {
		D3DCOPY_MSG_CREATEHEAP_UNRECOGNIZEDHEAPTYPE,
		D3DCOPY_MSG_CREATEHEAP_UNRECOGNIZEDCPUPAGEPROPERTIES,
		D3DCOPY_MSG_CREATEHEAP_UNRECOGNIZEDMEMORYPOOL,
		D3DCOPY_MSG_CREATEHEAP_INVALIDPROPERTIES,
		D3DCOPY_MSG_CREATEHEAP_UNRECOGNIZEDMISCFLAGS,
		D3DCOPY_MSG_CREATEHEAP_INVALIDMISCFLAGS,
	},
	[D3C_COMMITTED_HEAP] = {
		D3DCOPY_MSG_CREATERESOURCEANDHEAP_UNRECOGNIZEDHEAPTYPE,
		D3DCOPY_MSG_CREATERESOURCEANDHEAP_UNRECOGNIZEDCPUPAGEPROPERTIES,
		D3DCOPY_MSG_CREATERESOURCEANDHEAP_UNRECOGNIZEDMEMORYPOOL,
		D3DCOPY_MSG_CREATERESOURCEANDHEAP_INVALIDHEAPPROPERTIES,
		D3DCOPY_MSG_CREATERESOURCEANDHEAP_UNRECOGNIZEDHEAPMISCFLAGS,
		D3DCOPY_MSG_CREATERESOURCEANDHEAP_INVALIDHEAPMISCFLAGS,
	},
};

/* The CPU page property of each type that is not custom. */
static const enum d3dcopy_cpu_page type_pages[] = {
	[D3DCOPY_HEAP_DEFAULT] = D3DCOPY_CPU_PAGE_NOT_AVAILABLE,
	[D3DCOPY_HEAP_UPLOAD] = D3DCOPY_CPU_PAGE_WRITE_COMBINE,
	[D3DCOPY_HEAP_READBACK] = D3DCOPY_CPU_PAGE_WRITE_BACK,
	[D3DCOPY_HEAP_GPU_UPLOAD] = D3DCOPY_CPU_PAGE_WRITE_COMBINE,
};

int d3dcopy_device_get_custom_heap_properties(
	struct d3dcopy_device *device, enum d3dcopy_heap_type type,
	struct d3dcopy_heap_properties *properties)
{
	struct d3c_call call =
		d3c_call(&device->log, "GetCustomHeapProperties");

	if ((uint32_t)type >= ARRAY_SIZE(type_pages) || !type_pages[type] ||
	    (type == D3DCOPY_HEAP_GPU_UPLOAD &&
	     !(device->backend->info.flags & D3DCOPY_ADAPTER_GPU_UPLOAD)))
		return d3c_invalid(
			&call,
			D3DCOPY_MSG_GETCUSTOMHEAPPROPERTIES_INVALIDHEAPTYPE,
			WHY("heap type %u",
			    "DEFAULT, UPLOAD, READBACK or, where the adapter has it, GPU_UPLOAD",
			    "pass one of those"),
			type);

	*properties = (struct d3dcopy_heap_properties){
		.type = D3DCOPY_HEAP_CUSTOM,
		.cpu_page = type_pages[type],
		.pool = D3DCOPY_POOL_L0,
	};
	return 0;
}

bool d3c_heap_is_cpu_visible(const struct d3dcopy_heap_desc *desc)
{
	return desc->properties.type != D3DCOPY_HEAP_DEFAULT &&
	       desc->properties.cpu_page != D3DCOPY_CPU_PAGE_NOT_AVAILABLE;
}

static int check_properties(const struct d3c_call *call,
			    const struct heap_ids *ids,
			    const struct d3dcopy_heap_properties *heap)
{
	bool custom = heap->type == D3DCOPY_HEAP_CUSTOM;
	enum d3dcopy_message_id id = ids->properties;
	const char *needed;

	if (heap->type < D3DCOPY_HEAP_DEFAULT ||
	    heap->type > D3DCOPY_HEAP_GPU_UPLOAD) {
		id = ids->type;
		needed = "type DEFAULT, UPLOAD, READBACK, CUSTOM or GPU_UPLOAD";
	} else if ((uint32_t)heap->cpu_page > D3DCOPY_CPU_PAGE_WRITE_BACK) {
		id = ids->page;
		needed = "a CPU page property that exists";
	} else if ((uint32_t)heap->pool > D3DCOPY_POOL_L1) {
		id = ids->pool;
		needed = "a memory pool that exists";
	} else if (!custom && (heap->cpu_page || heap->pool)) {
		needed = "both UNKNOWN, as the type is not CUSTOM";
	} else if (custom &&
		   (!heap->cpu_page || heap->pool != D3DCOPY_POOL_L0)) {
		needed = "a page property, and pool L0, the only one here";
	} else {
		return 0;
	}

	return d3c_invalid(
		call, id,
		WHY("heap type %u with CPU page property %u and pool %u", "%s",
		    "change the heap's properties"),
		heap->type, heap->cpu_page, heap->pool, needed);
}

int d3c_heap_check_type(const struct d3c_call *call,
			enum d3c_heap_caller caller,
			const struct d3dcopy_heap_desc *desc)
{
	const struct heap_ids *ids = &heap_ids[caller];
	uint32_t flags = desc->flags;
	const char *needed;

	if (check_properties(call, ids, &desc->properties) ||
	    d3c_check_flags(call, ids->unknown_flags, flags, KNOWN_FLAGS))
		return -EINVAL;

	if (flags & D3DCOPY_HEAP_ALLOW_DISPLAY && caller == D3C_EXPLICIT_HEAP)
		needed = "ALLOW_DISPLAY only for a committed resource";
	else if (flags & D3DCOPY_HEAP_SHARED && d3c_heap_is_cpu_visible(desc))
		needed = "SHARED only on a heap that the CPU cannot see";
	else if (flags & D3DCOPY_HEAP_SHARED_CROSS_ADAPTER &&
		 (!(flags & D3DCOPY_HEAP_SHARED) || flags & DENY_FLAGS))
		needed = "SHARED_CROSS_ADAPTER with SHARED and no DENY flag";
	else
		return 0;

	return d3c_invalid(call, ids->flags,
			   WHY("heap flags %#x", "%s", "change the flags"),
			   flags, needed);
}

int d3c_heap_resolve(const struct d3c_call *call,
		     struct d3dcopy_heap_desc *desc)
{
	if (!desc->bytes)
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATEHEAP_INVALIDSIZE,
			WHY("a size of 0", "at least 1 byte",
			    "size it with GetResourceAllocationInfo"));

	if (!desc->alignment)
		desc->alignment = D3C_DEFAULT_ALIGNMENT;
	if (desc->alignment != D3C_DEFAULT_ALIGNMENT &&
	    desc->alignment != D3C_MSAA_ALIGNMENT)
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATEHEAP_INVALIDALIGNMENT,
			WHY("alignment %" PRIu64, "0, 64 KiB or 4 MiB",
			    "use 0, or 4 MiB for multisampling"),
			desc->alignment);

	return d3c_heap_check_type(call, D3C_EXPLICIT_HEAP, desc);
}

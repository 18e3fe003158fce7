// SPDX-License-Identifier: MIT
/* The layouts of enhanced barriers. Texels lie the same way in all of them. */
#include "core/barrier_layout.h"
#include "core/state.h"

#define DIRECT (1U << D3DCOPY_LIST_DIRECT)
#define COMPUTE (1U << D3DCOPY_LIST_COMPUTE)
#define BOTH (DIRECT | COMPUTE)
#define ANY (BOTH | 1U << D3DCOPY_LIST_COPY)

#define READS (D3C_ACCESS(SHADER_RESOURCE) | D3C_ACCESS(COPY_SOURCE))
#define DIRECT_READS                              \
	(READS | D3C_ACCESS(DEPTH_STENCIL_READ) | \
	 D3C_ACCESS(SHADING_RATE_SOURCE) | D3C_ACCESS(RESOLVE_SOURCE))
#define COMMON_ACCESS (READS | D3C_ACCESS(COPY_DEST))
#define QUEUE_COMMON_ACCESS (COMMON_ACCESS | D3C_ACCESS(UNORDERED_ACCESS))

#define LAYOUT(name, access, lists, flag) \
	[D3DCOPY_BARRIER_LAYOUT_##        \
		name] = { #name, (access), (lists), (lists), (flag) }
/* A layout for the one access that it is named after. */
#define SINGLE(prefix, name, lists, flag) \
	LAYOUT(prefix##name, D3C_ACCESS(name), lists, flag)
#define UAV D3DCOPY_RESOURCE_UNORDERED_ACCESS

static const struct d3c_barrier_layout layouts[] = {
	LAYOUT(COMMON, COMMON_ACCESS, ANY, 0),
	LAYOUT(DIRECT_QUEUE_COMMON, QUEUE_COMMON_ACCESS, DIRECT, 0),
	LAYOUT(COMPUTE_QUEUE_COMMON, QUEUE_COMMON_ACCESS, COMPUTE, 0),
	LAYOUT(GENERIC_READ, READS, BOTH, 0),
	SINGLE(, UNORDERED_ACCESS, BOTH, UAV),
	SINGLE(, SHADER_RESOURCE, BOTH, 0),
	SINGLE(, COPY_SOURCE, BOTH, 0),
	SINGLE(, COPY_DEST, BOTH, 0),
	LAYOUT(DIRECT_QUEUE_GENERIC_READ, DIRECT_READS, DIRECT, 0),
	SINGLE(DIRECT_QUEUE_, UNORDERED_ACCESS, DIRECT, UAV),
	SINGLE(DIRECT_QUEUE_, SHADER_RESOURCE, DIRECT, 0),
	SINGLE(DIRECT_QUEUE_, COPY_SOURCE, DIRECT, 0),
	SINGLE(DIRECT_QUEUE_, COPY_DEST, DIRECT, 0),
	LAYOUT(COMPUTE_QUEUE_GENERIC_READ, READS, COMPUTE, 0),
	SINGLE(COMPUTE_QUEUE_, UNORDERED_ACCESS, COMPUTE, UAV),
	SINGLE(COMPUTE_QUEUE_, SHADER_RESOURCE, COMPUTE, 0),
	SINGLE(COMPUTE_QUEUE_, COPY_SOURCE, COMPUTE, 0),
	SINGLE(COMPUTE_QUEUE_, COPY_DEST, COMPUTE, 0),
	SINGLE(, RENDER_TARGET, DIRECT, D3DCOPY_RESOURCE_RENDER_TARGET),
	SINGLE(, DEPTH_STENCIL_READ, DIRECT, D3DCOPY_RESOURCE_DEPTH_STENCIL),
	LAYOUT(DEPTH_STENCIL_WRITE, D3C_DEPTH_ACCESS, DIRECT, D3DCOPY_RESOURCE_DEPTH_STENCIL),
	SINGLE(, RESOLVE_SOURCE, DIRECT, 0),
	SINGLE(, RESOLVE_DEST, DIRECT, 0),
	SINGLE(, SHADING_RATE_SOURCE, DIRECT, 0),
	[D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_GENERIC_READ_COMPUTE_QUEUE_ACCESSIBLE] = {
		"DIRECT_QUEUE_GENERIC_READ_COMPUTE_QUEUE_ACCESSIBLE",
		DIRECT_READS, DIRECT, BOTH, 0,
	},
};

const struct d3c_barrier_layout *d3c_barrier_layout(uint32_t layout)
{
	static const struct d3c_barrier_layout undefined = { "UNDEFINED", 0,
							     ANY, ANY, 0 };

	if (layout == D3DCOPY_BARRIER_LAYOUT_UNDEFINED)
		return &undefined;
	if (layout >= ARRAY_SIZE(layouts) || !layouts[layout].name)
		return NULL;
	return &layouts[layout];
}

bool d3dcopy_barrier_layout_supported(enum d3dcopy_list_type type,
				      uint32_t layout)
{
	const struct d3c_barrier_layout *known = d3c_barrier_layout(layout);

	return known && (uint32_t)type <= D3DCOPY_LIST_COPY &&
	       known->barriers & 1U << type;
}

int d3c_barrier_layout_check(const struct d3c_call *call,
			     const struct d3dcopy_resource_desc *desc,
			     uint32_t layout)
{
	const struct d3c_barrier_layout *known = d3c_barrier_layout(layout);
	const char *needed;

	if (!known)
		return d3c_invalid(call, D3DCOPY_MSG_UNSUPPORTED_BARRIER_LAYOUT,
				   WHY("layout %u",
				       "one of a direct, compute or copy queue",
				       "use another layout"),
				   layout);
	if (layout == D3DCOPY_BARRIER_LAYOUT_UNDEFINED)
		return 0;

	if (d3c_desc_is_buffer(desc))
		needed = "UNDEFINED for a buffer";
	else if (layout && desc->flags & D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS)
		needed = "COMMON for a SIMULTANEOUS_ACCESS texture";
	else if (known->flag & ~desc->flags)
		needed = "a texture with the flag for that use";
	else if (known->access == D3C_ACCESS(SHADER_RESOURCE) &&
		 desc->flags & D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE)
		needed = "a texture without the DENY_SHADER_RESOURCE flag";
	else
		return 0;

	return d3c_invalid(call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_LAYOUT,
			   WHY("the layout %s", "%s",
			       "use another layout, or create the resource so"),
			   known->name, needed);
}

struct d3c_text d3c_access_name(uint32_t access)
{
	static const char *const names[] = {
		"VERTEX_BUFFER",
		"CONSTANT_BUFFER",
		"INDEX_BUFFER",
		"RENDER_TARGET",
		"UNORDERED_ACCESS",
		"DEPTH_STENCIL_WRITE",
		"DEPTH_STENCIL_READ",
		"SHADER_RESOURCE",
		"STREAM_OUTPUT",
		"INDIRECT_ARGUMENT",
		"COPY_DEST",
		"COPY_SOURCE",
		"RESOLVE_DEST",
		"RESOLVE_SOURCE",
		"ACCELERATION_STRUCTURE_READ",
		"ACCELERATION_STRUCTURE_WRITE",
		"SHADING_RATE_SOURCE",
	};

	if (access & D3C_ACCESS(NO_ACCESS))
		return (struct d3c_text){ "NO_ACCESS" };
	return d3c_bits_name(access, names, ARRAY_SIZE(names));
}

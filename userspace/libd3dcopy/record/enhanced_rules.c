// SPDX-License-Identifier: MIT
/* Which syncs, accesses and layouts go together in an enhanced barrier. */
#include "core/barrier_layout.h"
#include "record/barrier.h"

#define SYNC(name) D3DCOPY_SYNC_##name
#define ACCESS(name) D3DCOPY_ACCESS_##name

#define SHADERS                                                         \
	(SYNC(DRAW) | SYNC(VERTEX_SHADING) | SYNC(PIXEL_SHADING) |      \
	 SYNC(COMPUTE_SHADING) | SYNC(RAYTRACING) | SYNC(ALL_SHADING) | \
	 SYNC(NON_PIXEL_SHADING))
#define STRUCTURES                                                        \
	(SYNC(EMIT_POSTBUILD_INFO) | SYNC(BUILD_ACCELERATION_STRUCTURE) | \
	 SYNC(COPY_ACCELERATION_STRUCTURE))
#define VERTICES                                                 \
	(SYNC(DRAW) | SYNC(VERTEX_SHADING) | SYNC(ALL_SHADING) | \
	 SYNC(NON_PIXEL_SHADING))
#define GRAPHICS_SYNC                                                      \
	(SYNC(DRAW) | SYNC(INDEX_INPUT) | SYNC(VERTEX_SHADING) |           \
	 SYNC(PIXEL_SHADING) | SYNC(DEPTH_STENCIL) | SYNC(RENDER_TARGET) | \
	 SYNC(RESOLVE))
#define COPY_SYNC (SYNC(ALL) | SYNC(COPY) | SYNC(SPLIT))
#define DIRECT_SYNC                                         \
	(COPY_SYNC | GRAPHICS_SYNC | SHADERS | STRUCTURES | \
	 SYNC(EXECUTE_INDIRECT) | SYNC(CLEAR_UNORDERED_ACCESS_VIEW))

#define STRUCTURE_ACCESS                       \
	(ACCESS(ACCELERATION_STRUCTURE_READ) | \
	 ACCESS(ACCELERATION_STRUCTURE_WRITE))
#define GRAPHICS_ACCESS                                                    \
	(ACCESS(INDEX_BUFFER) | ACCESS(RENDER_TARGET) | D3C_DEPTH_ACCESS | \
	 ACCESS(STREAM_OUTPUT) | ACCESS(RESOLVE_DEST) |                    \
	 ACCESS(RESOLVE_SOURCE) | ACCESS(SHADING_RATE_SOURCE))
#define DIRECT_ACCESS (2 * ACCESS(SHADING_RATE_SOURCE) - 1)
#define WRITE_ACCESS                                           \
	(ACCESS(RENDER_TARGET) | ACCESS(UNORDERED_ACCESS) |    \
	 ACCESS(DEPTH_STENCIL_WRITE) | ACCESS(STREAM_OUTPUT) | \
	 ACCESS(COPY_DEST) | ACCESS(RESOLVE_DEST))

/* The work, beside ALL, that can make each access. */
static const struct {
	uint32_t access, sync;
} makers[] = {
	{ ACCESS(VERTEX_BUFFER) | ACCESS(STREAM_OUTPUT), VERTICES },
	{ ACCESS(CONSTANT_BUFFER), SHADERS },
	{ ACCESS(INDEX_BUFFER), SYNC(DRAW) | SYNC(INDEX_INPUT) },
	{ ACCESS(RENDER_TARGET), SYNC(DRAW) | SYNC(RENDER_TARGET) },
	{ ACCESS(UNORDERED_ACCESS),
	  SHADERS | STRUCTURES | SYNC(CLEAR_UNORDERED_ACCESS_VIEW) },
	{ D3C_DEPTH_ACCESS, SYNC(DRAW) | SYNC(DEPTH_STENCIL) },
	{ ACCESS(SHADER_RESOURCE) | STRUCTURE_ACCESS, SHADERS | STRUCTURES },
	{ ACCESS(INDIRECT_ARGUMENT), SYNC(EXECUTE_INDIRECT) },
	{ D3C_COPY_ACCESS, SYNC(COPY) },
	{ ACCESS(RESOLVE_DEST) | ACCESS(RESOLVE_SOURCE), SYNC(RESOLVE) },
	{ ACCESS(SHADING_RATE_SOURCE),
	  SYNC(DRAW) | SYNC(PIXEL_SHADING) | SYNC(ALL_SHADING) },
};

/* What each type of list knows. */
static const struct {
	uint32_t access, sync;
} lists[] = {
	[D3DCOPY_LIST_DIRECT] = { DIRECT_ACCESS, DIRECT_SYNC },
	[D3DCOPY_LIST_COMPUTE] = { DIRECT_ACCESS & ~GRAPHICS_ACCESS,
				   DIRECT_SYNC & ~GRAPHICS_SYNC },
	[D3DCOPY_LIST_COPY] = { D3C_COPY_ACCESS, COPY_SYNC },
};

/* One side of a barrier; its name is "Before" or "After". */
struct half {
	const char *name;
	uint32_t sync, access, layout;
};

static const char *wrong_sync(enum d3dcopy_list_type type,
			      const struct half *half)
{
	size_t i;

	if (half->sync & ~lists[type].sync)
		return "only work that this type of list can do";
	if (half->sync & SYNC(SPLIT))
		return half->sync == SYNC(SPLIT) ? NULL : "SPLIT alone";
	if (!half->sync && half->access != ACCESS(NO_ACCESS))
		return "NO_ACCESS with the sync NONE";

	for (i = 0; i < ARRAY_SIZE(makers); i++)
		if (half->access & makers[i].access &&
		    !(half->sync & (makers[i].sync | SYNC(ALL))))
			return "work that makes each of those accesses";
	return NULL;
}

static uint32_t possible_access(const struct d3dcopy_resource *resource)
{
	enum d3dcopy_heap_type heap =
		d3c_resource_heap(resource)->desc.properties.type;
	uint32_t flags = resource->desc.flags, access = DIRECT_ACCESS;

	if (heap == D3DCOPY_HEAP_READBACK)
		return ACCESS(COPY_DEST) | ACCESS(RESOLVE_DEST);
	if (heap == D3DCOPY_HEAP_UPLOAD)
		access &= ~WRITE_ACCESS;
	if (!(flags & D3DCOPY_RESOURCE_RENDER_TARGET))
		access &= ~ACCESS(RENDER_TARGET);
	if (!(flags & D3DCOPY_RESOURCE_UNORDERED_ACCESS))
		access &= ~ACCESS(UNORDERED_ACCESS);
	if (!(flags & D3DCOPY_RESOURCE_DEPTH_STENCIL))
		access &= ~D3C_DEPTH_ACCESS;
	if (flags & D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE)
		access &= ~ACCESS(SHADER_RESOURCE);
	return access;
}

static const char *wrong_access(enum d3dcopy_list_type type,
				const struct d3dcopy_enhanced_barrier *barrier,
				const struct half *half)
{
	if (half->access & ACCESS(NO_ACCESS))
		return half->access == ACCESS(NO_ACCESS) ? NULL :
							   "NO_ACCESS alone";
	if (half->access & ~lists[type].access)
		return "only accesses that this type of list can make";
	if (barrier->scope == D3DCOPY_SCOPE_GLOBAL)
		return NULL;
	if (half->access & ~possible_access(barrier->resource))
		return "only accesses that the resource's flags and heap allow";
	if (barrier->scope == D3DCOPY_SCOPE_BUFFER)
		return NULL;

	if (half->layout == D3DCOPY_BARRIER_LAYOUT_UNDEFINED)
		return barrier->layout_before == barrier->layout_after ?
			       NULL :
			       "NO_ACCESS with the layout UNDEFINED";
	if (!(barrier->resource->desc.flags &
	      D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS) &&
	    half->access & ~d3c_barrier_layout(half->layout)->access)
		return "only accesses that the layout on that side allows";
	return NULL;
}

static bool check_half(const struct d3c_call *call, enum d3dcopy_list_type type,
		       const struct d3dcopy_enhanced_barrier *barrier,
		       const struct half *half)
{
	const char *access = wrong_access(type, barrier, half);
	const char *needed = access ?: wrong_sync(type, half);

	if (needed)
		d3c_report(call,
			   access ? D3DCOPY_MSG_INCOMPATIBLE_BARRIER_ACCESS :
				    D3DCOPY_MSG_INCOMPATIBLE_BARRIER_SYNC,
			   WHY("Sync%s %#x with Access%s %#x (%s) in a %s list",
			       "%s", "change the %s"),
			   half->name, half->sync, half->name, half->access,
			   d3c_access_name(half->access).text,
			   d3c_list_type_name(type), needed,
			   access ? "access" : "sync");
	return !needed;
}

bool d3c_barrier_is_consistent(const struct d3c_call *call,
			       enum d3dcopy_list_type type,
			       const struct d3dcopy_enhanced_barrier *barrier)
{
	struct half before = { "Before", barrier->sync_before,
			       barrier->access_before, barrier->layout_before };
	struct half after = { "After", barrier->sync_after,
			      barrier->access_after, barrier->layout_after };

	if (barrier->scope == D3DCOPY_SCOPE_TEXTURE && barrier->flags &&
	    barrier->layout_before != D3DCOPY_BARRIER_LAYOUT_UNDEFINED) {
		d3c_report(call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_VALUES,
			   WHY("the flag DISCARD",
			       "LayoutBefore UNDEFINED with it",
			       "use that layout, or clear the flag"));
		return false;
	}
	return check_half(call, type, barrier, &before) &&
	       check_half(call, type, barrier, &after);
}

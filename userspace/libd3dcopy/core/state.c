// SPDX-License-Identifier: MIT
/* Which resource states exist, and which a resource may be in. */
#include <stdio.h>
#include <string.h>

#include "base/check.h"
#include "core/state.h"
#include "layout/desc.h"

static const char *const bit_names[] = {
	"VERTEX_AND_CONSTANT_BUFFER",
	"INDEX_BUFFER",
	"RENDER_TARGET",
	"UNORDERED_ACCESS",
	"DEPTH_WRITE",
	"DEPTH_READ",
	"NON_PIXEL_SHADER_RESOURCE",
	"PIXEL_SHADER_RESOURCE",
	"STREAM_OUT",
	"INDIRECT_ARGUMENT",
	"COPY_DEST",
	"COPY_SOURCE",
	"RESOLVE_DEST",
	"RESOLVE_SOURCE",
};

#define KNOWN_STATES ((1U << ARRAY_SIZE(bit_names)) - 1)

struct d3c_text d3c_bits_name(uint32_t bits, const char *const *names,
			      size_t count)
{
	struct d3c_text name = { "" };
	size_t bit;

	if (!bits)
		return (struct d3c_text){ "COMMON" };

	for (bit = 0; bit < count; bit++) {
		size_t at = strlen(name.text);

		if (bits & 1U << bit)
			snprintf(name.text + at, sizeof(name.text) - at, "%s%s",
				 at ? "|" : "", names[bit]);
	}
	return name;
}

struct d3c_text d3c_state_name(uint32_t state)
{
	if (state == D3DCOPY_STATE_GENERIC_READ)
		return (struct d3c_text){ "GENERIC_READ" };
	return d3c_bits_name(state, bit_names, ARRAY_SIZE(bit_names));
}

static const char *missing_flag(uint32_t flags, uint32_t state)
{
	if (state & D3DCOPY_STATE_RENDER_TARGET &&
	    !(flags & D3DCOPY_RESOURCE_RENDER_TARGET))
		return "with the RENDER_TARGET flag";
	if (state & D3DCOPY_STATE_UNORDERED_ACCESS &&
	    !(flags & D3DCOPY_RESOURCE_UNORDERED_ACCESS))
		return "with the UNORDERED_ACCESS flag";
	if (state & D3C_DEPTH_STATES &&
	    !(flags & D3DCOPY_RESOURCE_DEPTH_STENCIL))
		return "with the DEPTH_STENCIL flag";
	if (state & D3C_SHADER_STATES &&
	    flags & D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE)
		return "without the DENY_SHADER_RESOURCE flag";
	return NULL;
}

static int refuse(const struct d3c_call *call, enum d3dcopy_message_id id,
		  uint32_t state, const char *resource)
{
	return d3c_invalid(call, id,
			   WHY("the state %s", "for that state, a resource %s",
			       "use another state, or create the resource so"),
			   d3c_state_name(state).text, resource);
}

int d3c_state_check(const struct d3c_call *call,
		    const struct d3dcopy_resource_desc *desc,
		    const struct d3dcopy_heap_desc *heap, uint32_t state)
{
	const char *flag = missing_flag(desc->flags, state);
	bool msaa = desc->sample_count > 1;

	if (d3c_check_flags(call, D3DCOPY_MSG_RESOURCE_BARRIER_RESERVED_BITS,
			    state, KNOWN_STATES))
		return -EINVAL;
	if (state & D3C_WRITE_STATES && state & (state - 1))
		return d3c_invalid(
			call, D3DCOPY_MSG_RESOURCE_BARRIER_INVALID_COMBINATION,
			WHY("the state %s",
			    "one write state alone, or only read states",
			    "pick the state that the next use needs"),
			d3c_state_name(state).text);

	if (heap->properties.type == D3DCOPY_HEAP_UPLOAD &&
	    state & ~D3DCOPY_STATE_GENERIC_READ)
		return refuse(call, D3DCOPY_MSG_RESOURCE_BARRIER_INVALID_HEAP,
			      state,
			      "off the UPLOAD heap, which is GENERIC_READ");
	if (heap->properties.type == D3DCOPY_HEAP_READBACK &&
	    state & ~(D3DCOPY_STATE_COPY_DEST | D3DCOPY_STATE_RESOLVE_DEST))
		return refuse(call, D3DCOPY_MSG_RESOURCE_BARRIER_INVALID_HEAP,
			      state,
			      "off the READBACK heap, which is COPY_DEST");

	if (flag)
		return refuse(call,
			      D3DCOPY_MSG_RESOURCE_BARRIER_MISSING_BIND_FLAGS,
			      state, flag);
	if (!d3c_desc_is_buffer(desc) &&
	    state & (msaa ? D3DCOPY_STATE_RESOLVE_DEST :
			    D3DCOPY_STATE_RESOLVE_SOURCE))
		return refuse(
			call, D3DCOPY_MSG_RESOURCE_BARRIER_SAMPLE_COUNT, state,
			msaa ? "with one sample" : "with several samples");
	return 0;
}

/* SPDX-License-Identifier: MIT */
#ifndef D3C_CONTEXT_RULES_H
#define D3C_CONTEXT_RULES_H

#include "context/context.h"

/* Refuses NULL, another context's resource, and a subresource past the last. */
int d3c_context_check_resource(const struct d3c_call *call,
			       const struct d3dcopy_context *context,
			       const struct d3dcopy_context_resource *resource,
			       uint32_t subresource);

/* Refuses a mapped subresource; any, with D3DCOPY_ALL_SUBRESOURCES. */
int d3c_context_check_unmapped(const struct d3c_call *call,
			       const struct d3dcopy_context_resource *resource,
			       uint32_t subresource);

/* The rules for whatever a command writes. */
int d3c_context_check_destination(const struct d3c_call *call,
				  const struct d3dcopy_context_resource *dst,
				  uint32_t subresource);

/* Refuses a video box that would cut through chroma. */
int d3c_context_check_chroma(const struct d3c_call *call,
			     const struct d3dcopy_resource *resource,
			     const struct d3dcopy_box *box);

/* The part of @plane that lies under a box of the first plane. */
struct d3dcopy_box
d3c_context_plane_box(const struct d3dcopy_resource *resource, uint32_t plane,
		      const struct d3dcopy_box *box);

/* D3D12's index for one plane of a D3D11 subresource. */
static inline uint32_t
d3c_context_plane_index(const struct d3dcopy_context_resource *resource,
			uint32_t subresource, uint32_t plane)
{
	return subresource + plane * resource->subresources;
}

#endif /* D3C_CONTEXT_RULES_H */

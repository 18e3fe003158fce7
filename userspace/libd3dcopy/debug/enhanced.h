/* SPDX-License-Identifier: MIT */
#ifndef D3C_DEBUG_ENHANCED_H
#define D3C_DEBUG_ENHANCED_H

#include "debug/event.h"

/* At Close, the layout of a subresource that has had no barrier in the list. */
#define D3C_LAYOUT_NOT_KNOWN (D3DCOPY_BARRIER_LAYOUT_UNDEFINED - 1)

/* The tracker's steps for enhanced barriers. Each says whether all was well. */

bool d3c_enhanced_check_layout(const struct d3c_call *call,
			       enum d3dcopy_list_type type,
			       const struct d3c_state *now, uint32_t access);
bool d3c_enhanced_use(const struct d3c_call *call, enum d3dcopy_list_type type,
		      struct d3c_state *now, uint32_t access);
bool d3c_enhanced_barrier(const struct d3c_call *call,
			  const struct d3c_event *event,
			  struct d3c_tracked *slot);
void d3c_enhanced_global(const struct d3c_event *event, struct d3c_state *now);

/* A legacy barrier takes the subresource back to states. */
bool d3c_enhanced_leave(const struct d3c_call *call, struct d3c_state *now);

#endif /* D3C_DEBUG_ENHANCED_H */

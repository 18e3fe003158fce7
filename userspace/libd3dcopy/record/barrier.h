/* SPDX-License-Identifier: MIT */
#ifndef D3C_RECORD_BARRIER_H
#define D3C_RECORD_BARRIER_H

#include "record/list.h"

/* As d3c_list_enter(), for a call that takes barriers of either kind. */
bool d3c_list_enter_barriers(struct d3dcopy_list *list, const char *name,
			     const void *barriers, uint32_t count);

/*
 * For the debug layer: whether an enhanced barrier's syncs, accesses and
 * layouts suit one another, its resource and its list. If not, it says why.
 */
bool d3c_barrier_is_consistent(const struct d3c_call *call,
			       enum d3dcopy_list_type type,
			       const struct d3dcopy_enhanced_barrier *barrier);

#endif /* D3C_RECORD_BARRIER_H */

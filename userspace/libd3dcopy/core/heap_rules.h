/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_HEAP_RULES_H
#define D3C_CORE_HEAP_RULES_H

#include "base/report.h"

/* Whose call it is: their messages have ids of their own. */
enum d3c_heap_caller {
	D3C_EXPLICIT_HEAP,
	D3C_COMMITTED_HEAP
};

int d3c_heap_check_type(const struct d3c_call *call,
			enum d3c_heap_caller caller,
			const struct d3dcopy_heap_desc *desc);
/* Checks all of an explicit heap's description, and resolves its alignment. */
int d3c_heap_resolve(const struct d3c_call *call,
		     struct d3dcopy_heap_desc *desc);
bool d3c_heap_is_cpu_visible(const struct d3dcopy_heap_desc *desc);

#endif /* D3C_CORE_HEAP_RULES_H */

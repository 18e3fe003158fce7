/* SPDX-License-Identifier: MIT */
#ifndef D3C_CONTEXT_RESOURCE_H
#define D3C_CONTEXT_RESOURCE_H

#include "context/context.h"

/* Makes new memory for a resource, which the caller is to put in place. */
int d3c_context_allocate(const struct d3c_call *call,
			 const struct d3dcopy_context_resource *resource,
			 struct d3dcopy_resource **memory);

#endif /* D3C_CONTEXT_RESOURCE_H */

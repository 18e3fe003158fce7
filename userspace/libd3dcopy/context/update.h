/* SPDX-License-Identifier: MIT */
#ifndef D3C_CONTEXT_UPDATE_H
#define D3C_CONTEXT_UPDATE_H

#include "context/context.h"

/* Updates any resource: a DYNAMIC one at once, and the others in order. */
int d3c_context_upload(const struct d3c_call *call,
		       struct d3dcopy_context_resource *dst,
		       uint32_t subresource, const struct d3dcopy_box *box,
		       const struct d3dcopy_subresource_data *from);

#endif /* D3C_CONTEXT_UPDATE_H */

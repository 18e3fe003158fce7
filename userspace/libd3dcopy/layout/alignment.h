/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_ALIGNMENT_H
#define D3C_LAYOUT_ALIGNMENT_H

#include "base/report.h"
#include "layout/shape.h"

/* Checks and resolves the alignment of a texture that is otherwise valid. */
int d3c_desc_resolve_alignment(const struct d3c_call *call,
			       struct d3dcopy_resource_desc *desc);

#endif /* D3C_LAYOUT_ALIGNMENT_H */

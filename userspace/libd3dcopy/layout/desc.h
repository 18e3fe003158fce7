/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_DESC_H
#define D3C_LAYOUT_DESC_H

#include "base/report.h"
#include "layout/shape.h"

#define D3C_NO_CASTS (&(const struct d3dcopy_format_list){ 0 })

/*
 * Checks a description, and gives it back with its mip count and alignment
 * resolved. Every other function that takes one expects it in that form.
 */
int d3c_desc_resolve(const struct d3c_call *call,
		     const struct d3dcopy_resource_desc *desc,
		     struct d3dcopy_resource_desc *resolved);

/*
 * The same for a resource that may be cast. NULL @casts stands for a list that
 * was checked when the resource was made, and is not known here.
 */
int d3c_desc_resolve_cast(const struct d3c_call *call,
			  const struct d3dcopy_resource_desc *desc,
			  const struct d3dcopy_format_list *casts,
			  struct d3dcopy_resource_desc *resolved);

/* Refuses subresources past the last of @total. */
int d3c_check_subresources(const struct d3c_call *call,
			   enum d3dcopy_message_id id, uint32_t first,
			   uint32_t count, uint32_t total);

#endif /* D3C_LAYOUT_DESC_H */

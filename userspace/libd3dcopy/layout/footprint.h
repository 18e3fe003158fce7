/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_FOOTPRINT_H
#define D3C_LAYOUT_FOOTPRINT_H

#include "layout/surface.h"

/**
 * struct d3c_footprints - A walk over subresources in Windows' buffer layout
 * @desc: The resolved description.
 * @next: The subresource that comes next.
 * @base_offset: Added to every offset.
 * @total: Bytes spanned so far.
 */
struct d3c_footprints {
	struct d3dcopy_resource_desc desc;
	uint32_t next;
	uint64_t base_offset;
	uint64_t total;
};

/* Checks the arguments; d3c_footprints_next() may then run @count times. */
int d3c_footprints_start(const struct d3c_call *call,
			 struct d3c_footprints *walk,
			 const struct d3dcopy_resource_desc *desc,
			 uint32_t first, uint32_t count, uint64_t base_offset);
struct d3c_surface d3c_footprints_next(struct d3c_footprints *walk);

int d3c_get_copyable_footprints(struct d3c_log *log,
				const struct d3dcopy_resource_desc *desc,
				uint32_t first, uint32_t count,
				uint64_t base_offset,
				struct d3dcopy_footprint *footprints,
				uint32_t *rows, uint64_t *row_bytes,
				uint64_t *total);

#endif /* D3C_LAYOUT_FOOTPRINT_H */

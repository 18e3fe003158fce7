/* SPDX-License-Identifier: MIT */
#ifndef CLI_STAGING_H
#define CLI_STAGING_H

#include <d3dcopy.h>

/* A texture's subresources, as they lie in an upload or readback buffer. */
struct staging {
	struct d3dcopy_resource_desc desc;
	uint32_t count;
	struct d3dcopy_footprint *footprints;
	uint32_t *rows;
	uint64_t *row_bytes;
	uint64_t total;
};

/* Gives 0, or -1 after recording a failure, with nothing to undo. */
int staging_init(struct staging *staging,
		 const struct d3dcopy_resource_desc *desc);
void staging_fini(struct staging *staging);

/* Where one subresource lies in a buffer, as one side of a copy. */
struct d3dcopy_location staging_location(const struct staging *staging,
					 struct d3dcopy_resource *buffer,
					 uint32_t index);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef CLI_DDS_H
#define CLI_DDS_H

#include <stdio.h>

#include "dds/format.h"
#include "dds/header.h"

struct dds {
	/* All that precedes the payload, a palette included. */
	uint8_t header[DDS_DX10_WORDS * 4 + 256 * 4];
	size_t header_bytes;
	struct dds_format format;
	enum d3dcopy_dimension dimension;
	uint32_t width;
	uint32_t height;
	uint32_t depth;
	/* Array slices, with each face of a cube as one. */
	uint32_t slices;
	/* The slices that one element of a DX10 array, or a legacy file, has. */
	uint32_t faces;
	uint32_t mips;
	uint64_t payload_bytes;
	/* Names the field that was not believed; else empty. */
	char warning[256];
};

/* Functions that return int give 0, or -1 after recording a failure. */

/* Allocates nothing. A regular file is also fitted to its length. */
int dds_read_header(FILE *file, struct dds *dds);

/*
 * Leaves the file at its trailing bytes. The caller frees the payload. A pipe
 * that ends early is fitted now, which changes @dds.
 */
int dds_fit_payload(FILE *file, struct dds *dds, uint8_t **payload);

/* The bytes of a level of one slice, in the planes before plane_end. */
uint64_t dds_level_bytes(const struct dds *dds, uint32_t mip,
			 uint32_t plane_end);

static inline uint32_t mip_extent(uint32_t extent, uint32_t mip)
{
	return extent >> mip ?: 1;
}

#endif

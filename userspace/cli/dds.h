/* SPDX-License-Identifier: MIT */
#ifndef CLI_DDS_H
#define CLI_DDS_H

#include <stdio.h>

#include <d3dcopy.h>

#define DDS_FOURCC(s)                                                 \
	((uint32_t)(uint8_t)(s)[0] | (uint32_t)(uint8_t)(s)[1] << 8 | \
	 (uint32_t)(uint8_t)(s)[2] << 16 | (uint32_t)(uint8_t)(s)[3] << 24)

/* The header's little-endian words, counted from the start of the file. */
enum dds_word {
	DDS_MAGIC,
	DDS_SIZE,
	DDS_FLAGS,
	DDS_HEIGHT,
	DDS_WIDTH,
	DDS_PITCH,
	DDS_DEPTH,
	DDS_MIPS,
	DDS_PF_SIZE = 19,
	DDS_PF_FLAGS,
	DDS_PF_FOURCC,
	DDS_PF_BITS,
	DDS_PF_MASKS,
	DDS_CAPS = 27,
	DDS_CAPS2,
	DDS_LEGACY_WORDS = 32,
	DDS_DX10_FORMAT = DDS_LEGACY_WORDS,
	DDS_DX10_DIMENSION,
	DDS_DX10_MISC,
	DDS_DX10_ARRAY,
	DDS_DX10_WORDS = 37,
};

enum dds_pixel_flags {
	DDPF_ALPHAPIXELS = 0x1,
	DDPF_ALPHA = 0x2,
	DDPF_FOURCC = 0x4,
	DDPF_PALETTE4 = 0x8,
	DDPF_PALETTE8 = 0x20,
	DDPF_RGB = 0x40,
	DDPF_LUMINANCE = 0x20000,
	DDPF_BUMPDUDV = 0x80000,
};

/* One block of a plane, and the texels that it covers. */
struct dds_block {
	uint32_t bytes;
	uint32_t width;
	uint32_t height;
};

/* How a file stores texels. Depth and stencil share one plane there. */
struct dds_format {
	char name[48];
	/* DXGI_FORMAT_UNKNOWN where DXGI has no such format. */
	DXGI_FORMAT dxgi;
	uint32_t plane_count;
	struct dds_block planes[3];
	uint32_t palette_bytes;
};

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
int dds_format_from_dxgi(uint32_t number, struct dds_format *format);
int dds_format_from_legacy(const uint32_t *words, struct dds_format *format);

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

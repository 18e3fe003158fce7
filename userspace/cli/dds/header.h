/* SPDX-License-Identifier: MIT */
/* The fields of a DDS header, as they lie in a file. */
#ifndef CLI_DDS_HEADER_H
#define CLI_DDS_HEADER_H

#include <stdint.h>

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

#endif

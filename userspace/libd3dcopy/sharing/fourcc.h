/* SPDX-License-Identifier: MIT */
#ifndef D3C_SHARING_FOURCC_H
#define D3C_SHARING_FOURCC_H

#include "base/report.h"

/**
 * struct d3c_fourcc_plane - How one plane of a linear format is stored
 * @bytes: Bytes in a group: the shortest run that holds whole samples. 0 past
 *	the last plane.
 * @samples: Samples in a group. A chroma pair counts as one.
 * @word: A row that ends inside a group still has whole words of this size.
 * @xsub: Pixels across for each sample.
 * @ysub: Pixels down for each sample.
 */
struct d3c_fourcc_plane {
	uint8_t bytes;
	uint8_t samples;
	uint8_t word;
	uint8_t xsub;
	uint8_t ysub;
};

/**
 * struct d3c_fourcc - Formats that differ only in what their bits mean
 * @codes: Their codes, and then 0.
 * @planes: Their planes.
 * @dxgi: The format of a texture that can hold them, if there is one.
 * @bayer: Colours repeat in cells of 2x2 pixels.
 */
struct d3c_fourcc {
	const uint32_t *codes;
	struct d3c_fourcc_plane planes[D3DCOPY_FRAME_MAX_PLANES];
	DXGI_FORMAT dxgi;
	bool bayer;
};

/* NULL if the code is unknown, or has no linear layout. */
const struct d3c_fourcc *d3c_fourcc_find(uint32_t code);

static inline uint32_t d3c_fourcc_planes(const struct d3c_fourcc *format)
{
	uint32_t count = 1;

	while (count < D3DCOPY_FRAME_MAX_PLANES && format->planes[count].bytes)
		count++;
	return count;
}

/* For messages: each gives the name, and then the number. */
struct d3c_text d3c_fourcc_name(uint32_t code);
struct d3c_text d3c_modifier_name(uint64_t modifier);

#endif /* D3C_SHARING_FOURCC_H */

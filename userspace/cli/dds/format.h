/* SPDX-License-Identifier: MIT */
#ifndef CLI_DDS_FORMAT_H
#define CLI_DDS_FORMAT_H

#include <d3dcopy.h>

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

/* These give 0, or -1 after recording a failure. */
int dds_format_from_dxgi(uint32_t number, struct dds_format *format);
int dds_format_from_legacy(const uint32_t *words, struct dds_format *format);

#endif

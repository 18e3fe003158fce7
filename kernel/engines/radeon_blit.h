/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_RADEON_BLIT_H
#define D3DCOPY_RADEON_BLIT_H

#include <linux/types.h>

#include "d3dcopy_drm.h"

/* Below this, a row costs more in register writes than the CPU needs for it. */
#define D3DCOPY_BLIT_MIN_ROW 16

/**
 * struct d3dcopy_blit_side - The source or the destination of a blit
 * @offset: Where the surface starts in VRAM, in bytes.
 * @pitch: Bytes from one of its rows to the next.
 * @x: The rectangle's left edge, in pixels.
 * @y: The rectangle's top edge.
 */
struct d3dcopy_blit_side {
	u32 offset;
	u32 pitch;
	u32 x;
	u32 y;
};

/**
 * struct d3dcopy_blit - A source-copy blit that the chip can run
 * @src: What is read.
 * @dst: What is written.
 * @cpp: Bytes in a pixel, 1 or 4.
 * @width: In pixels.
 * @height: In rows.
 */
struct d3dcopy_blit {
	struct d3dcopy_blit_side src;
	struct d3dcopy_blit_side dst;
	u32 cpp;
	u32 width;
	u32 height;
};

typedef int (*d3dcopy_blit_fn)(void *data, const struct d3dcopy_blit *blit);

bool d3dcopy_blit_suits(const struct drm_d3dcopy_copy *copy);
int d3dcopy_blit_lower(const struct drm_d3dcopy_copy *copy, u32 src_base,
		       u32 dst_base, d3dcopy_blit_fn emit, void *data);

#endif /* D3DCOPY_RADEON_BLIT_H */

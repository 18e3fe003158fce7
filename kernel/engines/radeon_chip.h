/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_RADEON_CHIP_H
#define D3DCOPY_RADEON_CHIP_H

#include <linux/types.h>

struct d3dcopy_blit;

/**
 * struct d3dcopy_rv100 - The 2D engine of a Radeon RV100; one user at a time
 * @regs: The register BAR.
 * @vram_base: Where VRAM starts in the chip's own address space.
 * @fifo_room: Entries of the command FIFO that are known to be free.
 */
struct d3dcopy_rv100 {
	void __iomem *regs;
	u32 vram_base;
	u32 fifo_room;
};

bool d3dcopy_rv100_displays(struct d3dcopy_rv100 *chip);
u32 d3dcopy_rv100_visible_vram(struct d3dcopy_rv100 *chip);
int d3dcopy_rv100_reset(struct d3dcopy_rv100 *chip);
int d3dcopy_rv100_barrier(struct d3dcopy_rv100 *chip);
int d3dcopy_rv100_blit(struct d3dcopy_rv100 *chip,
		       const struct d3dcopy_blit *blit);
int d3dcopy_rv100_finish(struct d3dcopy_rv100 *chip);

#endif /* D3DCOPY_RADEON_CHIP_H */

// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The registers of the RV100's 2D engine. It is fed through its command FIFO,
 * which needs no microcode and no bus mastering, and which raises no interrupt
 * when it runs dry. Every wait therefore sleeps between reads, and is bounded.
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/io.h>
#include <linux/iopoll.h>
#include <linux/sizes.h>

#include "radeon_blit.h"
#include "radeon_chip.h"

#define CLOCK_CNTL_INDEX 0x0008
#define PLL_WR_EN BIT(7)
#define PLL_MCLK_CNTL 0x12
#define CLOCK_CNTL_DATA 0x000c
#define MCLK_FORCE_ON GENMASK(21, 16)
#define GEN_INT_CNTL 0x0040
#define CRTC_GEN_CNTL 0x0050
#define CRTC_EN BIT(25)
#define RBBM_SOFT_RESET 0x00f0
#define SOFT_RESET_ENGINES GENMASK(6, 0)
#define CONFIG_MEMSIZE_REG 0x00f8
#define CONFIG_APER_SIZE_REG 0x0108
#define HOST_PATH_CNTL 0x0130
#define HDP_APER_CNTL BIT(23)
#define HDP_SOFT_RESET BIT(26)
#define HDP_READ_BUFFER_INVALIDATE BIT(27)
#define MC_FB_LOCATION 0x0148
#define MC_FB_START GENMASK(15, 0)
#define CRTC2_GEN_CNTL 0x03f8
#define CP_CSQ_CNTL 0x0740
#define SURFACE_CNTL 0x0b00
#define SURF_TRANSLATION_DIS BIT(8)
#define RBBM_STATUS 0x0e40
#define RBBM_FIFO_ROOM GENMASK(6, 0)
#define RBBM_ACTIVE BIT(31)

/* Writes to these go through the FIFO. */
#define SRC_PITCH_OFFSET 0x1428
#define DST_PITCH_OFFSET 0x142c
#define SURFACE_KIB GENMASK(21, 0)
#define SURFACE_PITCH GENMASK(29, 22)
#define SRC_Y_X 0x1434
#define DST_Y_X 0x1438
#define DST_HEIGHT_WIDTH 0x143c
#define DP_GUI_MASTER_CNTL 0x146c
#define GMC_SRC_PITCH_OFFSET_CNTL BIT(0)
#define GMC_DST_PITCH_OFFSET_CNTL BIT(1)
#define GMC_BRUSH_NONE (15 << 4)
#define GMC_DST_8BPP (2 << 8)
#define GMC_DST_32BPP (6 << 8)
#define GMC_SRC_DATATYPE_COLOR (3 << 12)
#define GMC_ROP3_SOURCE (0xcc << 16)
#define GMC_SRC_SOURCE_MEMORY (2 << 24)
#define GMC_CLR_CMP_CNTL_DIS BIT(28)
#define GMC_AUX_CLIP_DIS BIT(29)
#define GMC_WR_MSK_DIS BIT(30)
#define DP_CNTL 0x16c0
#define DST_X_LEFT_TO_RIGHT BIT(0)
#define DST_Y_TOP_TO_BOTTOM BIT(1)
#define DP_WRITE_MASK 0x16cc
#define DEFAULT_SC_BOTTOM_RIGHT 0x16e8
#define SCISSOR_MAX 0x1fff1fff
#define DSTCACHE_CTLSTAT 0x1714
#define DC_FLUSH_ALL GENMASK(3, 0)
#define DC_BUSY BIT(31)
#define WAIT_UNTIL 0x1720
#define WAIT_2D_IDLECLEAN BIT(16)
#define WAIT_HOST_IDLECLEAN BIT(18)
#define RB3D_CNTL 0x1c3c
#define RB2D_DSTCACHE_MODE 0x3428

#define GMC_COPY                                                           \
	(GMC_SRC_PITCH_OFFSET_CNTL | GMC_DST_PITCH_OFFSET_CNTL |           \
	 GMC_BRUSH_NONE | GMC_SRC_DATATYPE_COLOR | GMC_ROP3_SOURCE |       \
	 GMC_SRC_SOURCE_MEMORY | GMC_CLR_CMP_CNTL_DIS | GMC_AUX_CLIP_DIS | \
	 GMC_WR_MSK_DIS)

#define FIFO_DEPTH 64
#define POLL_US 20
#define TIMEOUT_US USEC_PER_SEC

struct reg_write {
	u32 reg;
	u32 value;
};

static int wait_fifo(struct d3dcopy_rv100 *chip, u32 entries)
{
	u32 status;
	int ret;

	if (chip->fifo_room >= entries)
		return 0;

	ret = readl_poll_timeout(chip->regs + RBBM_STATUS, status,
				 FIELD_GET(RBBM_FIFO_ROOM, status) >= entries,
				 POLL_US, TIMEOUT_US);
	if (!ret)
		chip->fifo_room = FIELD_GET(RBBM_FIFO_ROOM, status);
	return ret;
}

static int wait_clear(struct d3dcopy_rv100 *chip, u32 reg, u32 bit)
{
	u32 value;

	return readl_poll_timeout(chip->regs + reg, value, !(value & bit),
				  POLL_US, TIMEOUT_US);
}

/* A write to a full FIFO would stall the bus. */
static int queue(struct d3dcopy_rv100 *chip, const struct reg_write *writes,
		 u32 count)
{
	int ret = wait_fifo(chip, count);
	u32 i;

	if (ret)
		return ret;

	for (i = 0; i < count; i++)
		writel(writes[i].value, chip->regs + writes[i].reg);
	chip->fifo_room -= count;
	return 0;
}

/* Sets @bits and clears them again; the reads post each write. */
static void pulse(struct d3dcopy_rv100 *chip, u32 reg, u32 bits)
{
	u32 value = readl(chip->regs + reg);

	writel(value | bits, chip->regs + reg);
	readl(chip->regs + reg);
	writel(value & ~bits, chip->regs + reg);
	readl(chip->regs + reg);
}

/* An RV100 can hang if it is accessed within 5 ms of a PLL register. */
static void pll_settle(void)
{
	usleep_range(5000, 6000);
}

/**
 * d3dcopy_rv100_displays() - Tell whether the card is sending out a picture
 * @chip: The chip.
 *
 * Return: True if either CRTC is on.
 */
bool d3dcopy_rv100_displays(struct d3dcopy_rv100 *chip)
{
	return (readl(chip->regs + CRTC_GEN_CNTL) |
		readl(chip->regs + CRTC2_GEN_CNTL)) &
	       CRTC_EN;
}

/**
 * d3dcopy_rv100_visible_vram() - Find how much VRAM the aperture shows
 * @chip: The chip.
 *
 * Return: Bytes, or 0 if no firmware has set up the memory controller.
 */
u32 d3dcopy_rv100_visible_vram(struct d3dcopy_rv100 *chip)
{
	u64 aperture = readl(chip->regs + CONFIG_APER_SIZE_REG);

	/* Otherwise the BAR's second half is another view of its first. */
	if (readl(chip->regs + HOST_PATH_CNTL) & HDP_APER_CNTL)
		aperture *= 2;
	return min_t(u64, aperture, readl(chip->regs + CONFIG_MEMSIZE_REG));
}

/**
 * d3dcopy_rv100_reset() - Stop whatever the engine does and set it up afresh
 * @chip: The chip. Its VRAM keeps its contents.
 *
 * Return: 0, or -ETIMEDOUT if the engine does not come back.
 */
int d3dcopy_rv100_reset(struct d3dcopy_rv100 *chip)
{
	static const struct reg_write setup[] = {
		{ RB3D_CNTL, 0 },
		{ RB2D_DSTCACHE_MODE, 0 },
		{ DEFAULT_SC_BOTTOM_RIGHT, SCISSOR_MAX },
		{ DP_WRITE_MASK, U32_MAX },
	};
	void __iomem *regs = chip->regs;
	u32 mclk;
	int ret;

	writel(0, regs + GEN_INT_CNTL);
	writel(0, regs + CP_CSQ_CNTL);
	writel(SURF_TRANSLATION_DIS, regs + SURFACE_CNTL);

	/* A block whose clock is gated would miss the reset. */
	writeb(PLL_MCLK_CNTL | PLL_WR_EN, regs + CLOCK_CNTL_INDEX);
	mclk = readl(regs + CLOCK_CNTL_DATA);
	pll_settle();
	writel(mclk | MCLK_FORCE_ON, regs + CLOCK_CNTL_DATA);
	pll_settle();
	pulse(chip, RBBM_SOFT_RESET, SOFT_RESET_ENGINES);
	pulse(chip, HOST_PATH_CNTL, HDP_SOFT_RESET);
	writel(mclk, regs + CLOCK_CNTL_DATA);
	pll_settle();
	writeb(PLL_MCLK_CNTL, regs + CLOCK_CNTL_INDEX);

	chip->vram_base =
		FIELD_GET(MC_FB_START, readl(regs + MC_FB_LOCATION)) * SZ_64K;
	chip->fifo_room = 0;

	ret = queue(chip, setup, ARRAY_SIZE(setup));
	if (ret)
		return ret;
	return d3dcopy_rv100_finish(chip);
}

/**
 * d3dcopy_rv100_barrier() - Let later blits see all that was written so far
 * @chip: The chip.
 *
 * Covers earlier blits and the CPU's writes through the aperture. The CPU does
 * not wait.
 *
 * Return: 0, or -ETIMEDOUT if the engine is hung.
 */
int d3dcopy_rv100_barrier(struct d3dcopy_rv100 *chip)
{
	static const struct reg_write barrier[] = {
		{ DSTCACHE_CTLSTAT, DC_FLUSH_ALL },
		{ WAIT_UNTIL, WAIT_2D_IDLECLEAN | WAIT_HOST_IDLECLEAN },
	};

	/* The aperture is write-combined: drain it ahead of the registers. */
	wmb();
	return queue(chip, barrier, ARRAY_SIZE(barrier));
}

static u32 pitch_offset(struct d3dcopy_rv100 *chip,
			const struct d3dcopy_blit_side *side)
{
	return FIELD_PREP(SURFACE_PITCH, side->pitch / 64) |
	       FIELD_PREP(SURFACE_KIB,
			  (chip->vram_base + side->offset) / SZ_1K);
}

/**
 * d3dcopy_rv100_blit() - Queue a blit
 * @chip: The chip.
 * @blit: From d3dcopy_blit_lower().
 *
 * Return: 0, or -ETIMEDOUT if the engine is hung.
 */
int d3dcopy_rv100_blit(struct d3dcopy_rv100 *chip,
		       const struct d3dcopy_blit *blit)
{
	u32 depth = blit->cpp == 4 ? GMC_DST_32BPP : GMC_DST_8BPP;
	const struct reg_write writes[] = {
		{ DP_GUI_MASTER_CNTL, GMC_COPY | depth },
		{ DP_CNTL, DST_X_LEFT_TO_RIGHT | DST_Y_TOP_TO_BOTTOM },
		{ SRC_PITCH_OFFSET, pitch_offset(chip, &blit->src) },
		{ DST_PITCH_OFFSET, pitch_offset(chip, &blit->dst) },
		{ SRC_Y_X, blit->src.y << 16 | blit->src.x },
		{ DST_Y_X, blit->dst.y << 16 | blit->dst.x },
		/* This one starts it. */
		{ DST_HEIGHT_WIDTH, blit->height << 16 | blit->width },
	};

	return queue(chip, writes, ARRAY_SIZE(writes));
}

/**
 * d3dcopy_rv100_finish() - Wait until the CPU can see what the blits wrote
 * @chip: The chip.
 *
 * Return: 0, or -ETIMEDOUT if the engine is hung.
 */
int d3dcopy_rv100_finish(struct d3dcopy_rv100 *chip)
{
	int ret;

	ret = d3dcopy_rv100_barrier(chip);
	if (ret)
		return ret;

	/* The engine also reads as idle between two entries of the FIFO. */
	ret = wait_fifo(chip, FIFO_DEPTH);
	if (ret)
		return ret;

	ret = wait_clear(chip, RBBM_STATUS, RBBM_ACTIVE);
	if (ret)
		return ret;

	ret = wait_clear(chip, DSTCACHE_CTLSTAT, DC_BUSY);
	if (ret)
		return ret;

	pulse(chip, HOST_PATH_CNTL, HDP_READ_BUFFER_INVALIDATE);
	return 0;
}

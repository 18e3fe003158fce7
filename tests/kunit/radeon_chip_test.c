// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * QEMU's chip always has room and is always idle. Here the registers are plain
 * memory, so that it can be neither.
 */

#include <kunit/test.h>

#include "engines/radeon_chip.c"

static const struct d3dcopy_blit sample = {
	.src = { .offset = 0x1400, .pitch = 16320, .x = 1, .y = 2 },
	.dst = { .offset = 0x3fffc00, .pitch = 64, .x = 3, .y = 4 },
	.cpp = 4,
	.width = 5,
	.height = 6,
};

static int chip_test_init(struct kunit *test)
{
	struct d3dcopy_rv100 *chip;

	chip = kunit_kzalloc(test, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->regs =
		(void __force __iomem *)kunit_kzalloc(test, SZ_16K, GFP_KERNEL);
	test->priv = chip;
	return chip->regs ? 0 : -ENOMEM;
}

static void a_blit_is_placed_where_the_chip_has_its_vram(struct kunit *test)
{
	struct d3dcopy_rv100 *chip = test->priv;

	writel(FIFO_DEPTH, chip->regs + RBBM_STATUS);
	writel(0xd3ffd000, chip->regs + MC_FB_LOCATION);
	KUNIT_ASSERT_EQ(test, d3dcopy_rv100_reset(chip), 0);
	KUNIT_ASSERT_EQ(test, d3dcopy_rv100_blit(chip, &sample), 0);

	KUNIT_EXPECT_EQ(test, readl(chip->regs + 0x146c), 0x72cc36f3);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + 0x1428), 0x3ff40005);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + 0x142c), 0x0074ffff);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + 0x1434), 0x00020001);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + 0x1438), 0x00040003);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + 0x143c), 0x00060005);
}

static void a_full_fifo_is_not_written(struct kunit *test)
{
	struct d3dcopy_rv100 *chip = test->priv;

	/* One blit fits, and the chip takes nothing out. */
	writel(10, chip->regs + RBBM_STATUS);
	KUNIT_ASSERT_EQ(test, d3dcopy_rv100_blit(chip, &sample), 0);
	writel(3, chip->regs + RBBM_STATUS);

	writel(0, chip->regs + DP_GUI_MASTER_CNTL);
	KUNIT_EXPECT_EQ(test, d3dcopy_rv100_blit(chip, &sample), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + DP_GUI_MASTER_CNTL), 0);
}

static void a_busy_engine_times_out(struct kunit *test)
{
	struct d3dcopy_rv100 *chip = test->priv;

	writel(FIFO_DEPTH | RBBM_ACTIVE, chip->regs + RBBM_STATUS);
	KUNIT_EXPECT_EQ(test, d3dcopy_rv100_finish(chip), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, readl(chip->regs + DSTCACHE_CTLSTAT), 0xf);
}

static void vram_ends_with_the_memory_or_the_aperture(struct kunit *test)
{
	struct d3dcopy_rv100 *chip = test->priv;

	writel(SZ_32M, chip->regs + CONFIG_APER_SIZE_REG);
	KUNIT_EXPECT_EQ(test, d3dcopy_rv100_visible_vram(chip), 0);
	writel(SZ_64M, chip->regs + CONFIG_MEMSIZE_REG);
	KUNIT_EXPECT_EQ(test, d3dcopy_rv100_visible_vram(chip), SZ_32M);
	writel(HDP_APER_CNTL, chip->regs + HOST_PATH_CNTL);
	KUNIT_EXPECT_EQ(test, d3dcopy_rv100_visible_vram(chip), SZ_64M);
}

static struct kunit_case radeon_chip_cases[] = {
	KUNIT_CASE(a_blit_is_placed_where_the_chip_has_its_vram),
	KUNIT_CASE_SLOW(a_full_fifo_is_not_written),
	KUNIT_CASE_SLOW(a_busy_engine_times_out),
	KUNIT_CASE(vram_ends_with_the_memory_or_the_aperture),
	{}
};

static struct kunit_suite radeon_chip_suite = {
	.name = "d3dcopy_radeon_chip",
	.init = chip_test_init,
	.test_cases = radeon_chip_cases,
};

kunit_test_suite(radeon_chip_suite);

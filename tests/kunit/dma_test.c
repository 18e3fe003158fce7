// SPDX-License-Identifier: GPL-2.0 OR MIT
/* System memory and the DMA mappings of buffers. */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/dma-mapping.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_device.h"
#include "d3dcopy_pages.h"
#include "module.h"

struct fixture {
	struct d3dcopy_device ddev;
	struct d3dcopy_bo bo;
};

static int dma_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	if (!f)
		return -ENOMEM;

	f->ddev.dma_dev = kunit_device_register(test, "d3dcopy-test");
	if (IS_ERR(f->ddev.dma_dev))
		return PTR_ERR(f->ddev.dma_dev);

	INIT_LIST_HEAD(&f->ddev.mapped);
	mutex_init(&f->ddev.bo_lock);
	f->bo.base.dev = &f->ddev.drm;
	test->priv = f;
	return dma_coerce_mask_and_coherent(f->ddev.dma_dev, DMA_BIT_MASK(64));
}

static struct d3dcopy_bo *create(struct kunit *test, size_t size)
{
	struct fixture *f = test->priv;

	f->bo.base.size = size;
	KUNIT_ASSERT_EQ(test, d3dcopy_pages_init(&f->bo), 0);
	return &f->bo;
}

static void finds_each_byte_of_an_extent_table(struct kunit *test)
{
	struct d3dcopy_extent extents[] = {
		{ .offset = 0, .address = 0x9000, .bytes = 0x1000 },
		{ .offset = 0x1000, .address = 0x2000, .bytes = 0x3000 },
		{ .offset = 0x4000, .address = SZ_1G, .bytes = SZ_1G },
		{ .offset = SZ_4G, .address = 0x7000, .bytes = 1 },
	};
	struct d3dcopy_dma dma = { .extents = extents };
	const struct d3dcopy_extent *e;
	dma_addr_t address;

	KUNIT_EXPECT_EQ(test, d3dcopy_dma_address(&dma, 0, &address), 0);

	dma.count = ARRAY_SIZE(extents);
	for (e = extents; e < extents + dma.count; e++) {
		u64 last = e->offset + e->bytes - 1;

		KUNIT_EXPECT_EQ(test, e->bytes,
				d3dcopy_dma_address(&dma, e->offset, &address));
		KUNIT_EXPECT_EQ(test, address, e->address);
		KUNIT_EXPECT_EQ(test, 1,
				d3dcopy_dma_address(&dma, last, &address));
		KUNIT_EXPECT_EQ(test, address, e->address + e->bytes - 1);
	}
	KUNIT_EXPECT_EQ(test, d3dcopy_dma_address(&dma, SZ_4G + 1, &address),
			0);
}

static void pages_are_zeroed_sorted_and_mapped(struct kunit *test)
{
	static const unsigned int counts[] = { 1, 3, 64, 129, 129 };
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(counts); i++) {
		size_t size = counts[i] * PAGE_SIZE;
		struct d3dcopy_bo *bo = create(test, size);
		dma_addr_t address;

		KUNIT_EXPECT_NULL(test, memchr_inv(bo->map.vaddr, 0, size));
		for (n = 1; n < counts[i]; n++)
			KUNIT_EXPECT_GT(test, page_to_pfn(bo->pages[n]),
					page_to_pfn(bo->pages[n - 1]));
		KUNIT_EXPECT_EQ(test, 1,
				d3dcopy_dma_address(&bo->dma, size - 1,
						    &address));

		/* The next buffer is likely to get these pages. */
		memset(bo->map.vaddr, 0xff, size);
		d3dcopy_pages_fini(bo);
	}
}

static void extents_break_where_pages_do(struct kunit *test)
{
	struct page *block = alloc_pages(GFP_KERNEL, 3);
	struct fixture *f = test->priv;
	struct d3dcopy_dma dma = {};
	struct page *pages[5];
	dma_addr_t address;
	int i;

	KUNIT_ASSERT_NOT_NULL(test, block);
	for (i = 0; i < ARRAY_SIZE(pages); i++)
		pages[i] = block + (i < 2 ? i : i + 1);

	KUNIT_EXPECT_EQ(test, 0,
			d3dcopy_dma_map_pages(&dma, f->ddev.dma_dev, pages,
					      ARRAY_SIZE(pages)));
	KUNIT_EXPECT_EQ(test, dma.count, 2);
	KUNIT_EXPECT_EQ(test, dma.bounced, d3dcopy_dma_bounces(dma.dev));
	KUNIT_EXPECT_EQ(test, d3dcopy_dma_address(&dma, 0, &address),
			2 * PAGE_SIZE);
	KUNIT_EXPECT_EQ(test,
			d3dcopy_dma_address(&dma, 2 * PAGE_SIZE, &address),
			3 * PAGE_SIZE);

	d3dcopy_dma_unmap_pages(&dma);
	__free_pages(block, 3);
}

static void only_hardware_owns_an_unmappable_buffer(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->bo.flags = DRM_D3DCOPY_BO_NO_CPU_ACCESS;
	KUNIT_EXPECT_FALSE(test, create(test, PAGE_SIZE)->dma.device_owned);
	d3dcopy_pages_fini(&f->bo);

	f->ddev.info.flags = DRM_D3DCOPY_ENGINE_HARDWARE;
	KUNIT_EXPECT_TRUE(test, create(test, PAGE_SIZE)->dma.device_owned);
	KUNIT_EXPECT_FALSE(test, d3dcopy_dma_needs_sync(&f->bo.dma));
	d3dcopy_pages_fini(&f->bo);
}

static void unplug_unmaps_all_but_stuck_buffers(struct kunit *test)
{
	struct d3dcopy_bo *bo = create(test, PAGE_SIZE);
	struct fixture *f = test->priv;

	bo->dma.stuck = true;
	d3dcopy_pages_unplug(&f->ddev);
	KUNIT_EXPECT_EQ(test, bo->dma.count, 1);

	bo->dma.stuck = false;
	d3dcopy_pages_unplug(&f->ddev);
	KUNIT_EXPECT_EQ(test, bo->dma.count, 0);
	d3dcopy_pages_fini(bo);
}

static void refuses_more_than_the_machine_has(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->bo.base.size = SIZE_MAX & PAGE_MASK;
	KUNIT_EXPECT_EQ(test, d3dcopy_pages_init(&f->bo), -ENOMEM);
}

static void notices_a_mapping_that_repeats_a_page(struct kunit *test)
{
	struct d3dcopy_bo *bo = create(test, 2 * PAGE_SIZE);
	struct page *pages[] = { bo->pages[0], bo->pages[1], bo->pages[1] };
	void *vaddr = vmap(pages, ARRAY_SIZE(pages), VM_MAP, PAGE_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, vaddr);
	KUNIT_EXPECT_FALSE(test, d3dcopy_mapping_repeats(vaddr, 2 * PAGE_SIZE));
	KUNIT_EXPECT_TRUE(test, d3dcopy_mapping_repeats(vaddr, 3 * PAGE_SIZE));
	vunmap(vaddr);
	d3dcopy_pages_fini(bo);
}

static void knows_what_a_device_reaches(struct kunit *test)
{
	struct d3dcopy_bo *bo = create(test, PAGE_SIZE);
	struct device *dev = bo->dma.dev;

	KUNIT_EXPECT_NE(test, d3dcopy_dma_bounces(dev),
			d3dcopy_dma_reaches(dev, bo->map.vaddr, PAGE_SIZE));

	dev->bus_dma_limit = page_to_phys(bo->pages[0]) + PAGE_SIZE - 2;
	KUNIT_EXPECT_FALSE(test,
			   d3dcopy_dma_reaches(dev, bo->map.vaddr, PAGE_SIZE));
	dev->bus_dma_limit = 0;
	d3dcopy_pages_fini(bo);
}

static void never_syncs_an_import_outside_ram(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct scatterlist sg = {};
	struct sg_table sgt = { .sgl = &sg, .nents = 1 };
	struct d3dcopy_dma dma = {};

	sg_init_table(&sg, 1);
	sg_dma_address(&sg) = (dma_addr_t)BIT_ULL(46);
	sg_dma_len(&sg) = PAGE_SIZE;

	KUNIT_ASSERT_EQ(test, 0,
			d3dcopy_dma_init_sgt(&dma, f->ddev.dma_dev, &sgt,
					     NULL));
	KUNIT_EXPECT_EQ(test, dma.count, 1);
	KUNIT_EXPECT_FALSE(test, dma.need_sync);
	cleaned_bytes = 0;
	d3dcopy_dma_clean_ram(&dma);
	KUNIT_EXPECT_EQ(test, cleaned_bytes, 0);
	d3dcopy_dma_fini(&dma);
}

static struct kunit_case dma_cases[] = {
	KUNIT_CASE(finds_each_byte_of_an_extent_table),
	KUNIT_CASE(pages_are_zeroed_sorted_and_mapped),
	KUNIT_CASE(extents_break_where_pages_do),
	KUNIT_CASE(only_hardware_owns_an_unmappable_buffer),
	KUNIT_CASE(unplug_unmaps_all_but_stuck_buffers),
	KUNIT_CASE(refuses_more_than_the_machine_has),
	KUNIT_CASE(notices_a_mapping_that_repeats_a_page),
	KUNIT_CASE(knows_what_a_device_reaches),
	KUNIT_CASE(never_syncs_an_import_outside_ram),
	{}
};

static struct kunit_suite dma_suite = {
	.name = "d3dcopy_dma",
	.init = dma_init,
	.test_cases = dma_cases,
};
kunit_test_suite(dma_suite);

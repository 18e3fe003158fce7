// SPDX-License-Identifier: GPL-2.0 OR MIT
/* How imports are mapped, from an exporter of one page that acts like a heap. */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/dma-buf.h>
#include <linux/dma-map-ops.h>
#include <linux/file.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_device.h"
#include "d3dcopy_import.h"
#include "module.h"

#define WRITTEN 0x5a

struct fixture {
	struct d3dcopy_device ddev;
	struct d3dcopy_bo bo;
	struct page *page;
	int vmap_error;
	int mappings;
};

static struct sg_table *heap_map(struct dma_buf_attachment *attach,
				 enum dma_data_direction dir)
{
	struct fixture *f = attach->dmabuf->priv;

	f->mappings++;
	return d3dcopy_dma_map_sgt(attach->dev, &f->page, 1, dir);
}

/* An emulator has no cache, so this drops what invalidating one would. */
static void heap_unmap(struct dma_buf_attachment *attach, struct sg_table *sgt,
		       enum dma_data_direction dir)
{
	struct fixture *f = attach->dmabuf->priv;

	if (!dev_is_dma_coherent(attach->dev))
		clear_page(page_address(f->page));
	d3dcopy_dma_unmap_sgt(attach->dev, sgt, dir);
	f->mappings--;
}

static int heap_vmap(struct dma_buf *dmabuf, struct iosys_map *map)
{
	struct fixture *f = dmabuf->priv;

	iosys_map_set_vaddr(map, page_address(f->page));
	return f->vmap_error;
}

static void heap_release(struct dma_buf *dmabuf)
{
}

static const struct dma_buf_ops heap_ops = {
	.map_dma_buf = heap_map,
	.unmap_dma_buf = heap_unmap,
	.vmap = heap_vmap,
	.release = heap_release,
};

static struct device *add_device(struct kunit *test, const char *name)
{
	struct device *dev = kunit_device_register(test, name);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_EQ(test, 0,
			dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)));
	if (d3dcopy_dma_bounces(dev) || dev_is_dma_coherent(dev))
		kunit_skip(test, "devices bounce or snoop");
	return dev;
}

static int import_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	DEFINE_DMA_BUF_EXPORT_INFO(info);
	struct dma_buf *dmabuf;
	void *memory;

	KUNIT_ASSERT_NOT_NULL(test, f);
	f->ddev.dma_dev = add_device(test, "d3dcopy-engine");
	f->ddev.cache_dev = add_device(test, "d3dcopy-cache");
	f->ddev.info.flags = DRM_D3DCOPY_ENGINE_HARDWARE;
	memory = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, memory);
	f->page = virt_to_page(memory);

	info.ops = &heap_ops;
	info.size = PAGE_SIZE;
	info.priv = f;
	dmabuf = dma_buf_export(&info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dmabuf);

	f->bo.base.dev = &f->ddev.drm;
	f->bo.base.import_attach = dma_buf_attach(dmabuf, f->ddev.cache_dev);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, f->bo.base.import_attach);
	f->bo.size = PAGE_SIZE;
	test->priv = f;
	return 0;
}

static void import_exit(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct dma_buf *dmabuf;

	if (!f)
		return;

	dmabuf = f->bo.base.import_attach->dmabuf;
	d3dcopy_import_fini(&f->bo);
	KUNIT_EXPECT_EQ(test, f->mappings, 0);
	KUNIT_EXPECT_EQ(test, dmabuf->vmapping_counter, 0);
	dma_buf_detach(dmabuf, f->bo.base.import_attach);
	KUNIT_EXPECT_TRUE(test, list_empty(&dmabuf->attachments));

	/* A kernel thread's last put is delayed, and would pin this module. */
	__fput_sync(dmabuf->file);
}

/* Lets the engine reach the first @bytes of the page, and nothing above. */
static void limit_engine(struct fixture *f, size_t bytes)
{
	f->ddev.dma_dev->bus_dma_limit = page_to_phys(f->page) + bytes - 1;
}

static bool engine_has_address(struct fixture *f)
{
	dma_addr_t address;

	return d3dcopy_dma_address(&f->bo.dma, 0, &address) &&
	       address == page_to_phys(f->page);
}

static void expect_writes_survive_unmap(struct kunit *test)
{
	struct fixture *f = test->priv;

	KUNIT_EXPECT_TRUE(test, f->bo.dma.need_sync);
	memset(page_address(f->page), WRITTEN, PAGE_SIZE);
	d3dcopy_import_unmap(&f->bo);
	KUNIT_EXPECT_NULL(test, memchr_inv(page_address(f->page), WRITTEN,
					   PAGE_SIZE));
}

static void unmapping_keeps_the_owners_writes(struct kunit *test)
{
	struct fixture *f = test->priv;

	KUNIT_ASSERT_EQ(test, d3dcopy_import_init(&f->bo), 0);
	KUNIT_EXPECT_TRUE(test, engine_has_address(f));
	expect_writes_survive_unmap(test);
}

static void out_of_reach_keeps_cache_maintenance(struct kunit *test)
{
	struct fixture *f = test->priv;

	limit_engine(f, PAGE_SIZE - 1);
	KUNIT_ASSERT_EQ(test, d3dcopy_import_init(&f->bo), 0);
	KUNIT_EXPECT_FALSE(test, engine_has_address(f));
	KUNIT_EXPECT_PTR_EQ(test, f->bo.dma.dev, f->ddev.cache_dev);
	expect_writes_survive_unmap(test);
}

static void no_kernel_mapping_within_reach_is_for_hardware(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->vmap_error = -EINVAL;
	limit_engine(f, PAGE_SIZE);
	KUNIT_ASSERT_EQ(test, d3dcopy_import_init(&f->bo), 0);
	KUNIT_EXPECT_TRUE(test, f->bo.dma.no_cpu);
	KUNIT_EXPECT_TRUE(test, engine_has_address(f));

	/* As at unbind: only DRM's attachment may be left. */
	d3dcopy_import_unmap(&f->bo);
	KUNIT_EXPECT_TRUE(
		test, list_is_singular(
			      &f->bo.base.import_attach->dmabuf->attachments));
}

static void no_kernel_mapping_is_cleaned_once(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->vmap_error = -EINVAL;
	cleaned_bytes = 0;
	KUNIT_ASSERT_EQ(test, d3dcopy_import_init(&f->bo), 0);
	KUNIT_EXPECT_EQ(test, cleaned_bytes, PAGE_SIZE);
}

static void no_kernel_mapping_out_of_reach_is_refused(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->vmap_error = -EINVAL;
	limit_engine(f, PAGE_SIZE - 1);
	KUNIT_EXPECT_EQ(test, d3dcopy_import_init(&f->bo), -ENXIO);
}

static void exporters_lack_of_memory_is_passed_on(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->vmap_error = -ENOMEM;
	KUNIT_EXPECT_EQ(test, d3dcopy_import_init(&f->bo), -ENOMEM);
}

static struct kunit_case import_cases[] = {
	KUNIT_CASE(unmapping_keeps_the_owners_writes),
	KUNIT_CASE(out_of_reach_keeps_cache_maintenance),
	KUNIT_CASE(no_kernel_mapping_within_reach_is_for_hardware),
	KUNIT_CASE(no_kernel_mapping_is_cleaned_once),
	KUNIT_CASE(no_kernel_mapping_out_of_reach_is_refused),
	KUNIT_CASE(exporters_lack_of_memory_is_passed_on),
	{}
};

static struct kunit_suite import_suite = {
	.name = "d3dcopy_import",
	.init = import_init,
	.exit = import_exit,
	.test_cases = import_cases,
};
kunit_test_suite(import_suite);

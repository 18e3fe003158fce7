// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: System memory
 *
 * Each break in a buffer costs a DMA engine a descriptor, and often an
 * interrupt. shmem gives single pages unless the administrator has turned on
 * its huge pages, and buffers stay pinned anyway, so they come straight from
 * the page allocator: in the largest blocks to be had cheaply, sorted so that
 * neighbours join, zeroed, and charged to the caller's memory cgroup.
 */

#include <linux/list_sort.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>
#include <linux/swap.h>
#include <linux/vmalloc.h>

#include <drm/drm_drv.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_pages.h"

#define MAX_BLOCK_ORDER (ilog2(SZ_4M) - PAGE_SHIFT)

static unsigned int bounce_limit_mb = 16;
module_param(bounce_limit_mb, uint, 0644);
MODULE_PARM_DESC(bounce_limit_mb,
		 "MiB of the bounce pool that buffers may hold (default: 16)");

static atomic64_t bounced_bytes;

/*
 * Allocate up to @wanted contiguous pages, lowering @order to what works. The
 * first page holds their number.
 */
static struct page *alloc_block(gfp_t zone, unsigned long wanted,
				unsigned int *order)
{
	gfp_t gfp = GFP_USER | zone | __GFP_ACCOUNT | __GFP_ZERO | __GFP_NOWARN;
	struct page *page;
	unsigned long i;

	*order = min_t(unsigned int, *order, order_base_2(wanted));
	for (;; (*order)--) {
		/* Neither wakes the OOM killer. */
		gfp_t effort = *order ? __GFP_NORETRY : __GFP_RETRY_MAYFAIL;

		page = alloc_pages(gfp | effort, *order);
		if (page)
			break;
		if (!*order)
			return NULL;
	}

	split_page(page, *order);
	for (i = wanted; i < 1UL << *order; i++)
		__free_page(page + i);
	set_page_private(page, min(wanted, 1UL << *order));
	return page;
}

static int compare_blocks(void *priv, const struct list_head *a,
			  const struct list_head *b)
{
	return page_to_pfn(list_entry(a, struct page, lru)) >
	       page_to_pfn(list_entry(b, struct page, lru));
}

/* Returns how many pages it put in @pages. */
static unsigned long fill_pages(struct page **pages, unsigned long count,
				gfp_t zone)
{
	unsigned int order = MAX_BLOCK_ORDER;
	struct page *block, *next;
	unsigned long got = 0, i;
	LIST_HEAD(blocks);

	while (got < count && !fatal_signal_pending(current)) {
		block = alloc_block(zone, count - got, &order);
		if (!block)
			break;
		list_add(&block->lru, &blocks);
		got += page_private(block);
		cond_resched();
	}

	list_sort(NULL, &blocks, compare_blocks);
	list_for_each_entry_safe(block, next, &blocks, lru) {
		for (i = 0; i < page_private(block); i++)
			*pages++ = block + i;
		set_page_private(block, 0);
		list_del(&block->lru);
	}
	return got;
}

static void release_array(struct page **pages, unsigned long count)
{
	while (count--) {
		__free_page(pages[count]);
		if (!(count % 1024))
			cond_resched();
	}
	kvfree(pages);
}

static void unmap_for_device(struct d3dcopy_bo *bo)
{
	if (bo->dma.bounced)
		atomic64_sub(bo->base.size, &bounced_bytes);
	d3dcopy_dma_unmap_pages(&bo->dma);
}

/*
 * A bounced buffer keeps its slots for life, in a pool that disks and networks
 * depend on. Past the limit, buffers are left to the CPU.
 */
static int map_for_device(struct d3dcopy_bo *bo, struct device *dev)
{
	s64 limit = (s64)READ_ONCE(bounce_limit_mb) * SZ_1M;
	s64 size = bo->base.size;
	int err;

	if (atomic64_read(&bounced_bytes) + size > limit &&
	    !d3dcopy_dma_reaches(dev, bo->map.vaddr, size))
		return 0;

	err = d3dcopy_dma_map_pages(&bo->dma, dev, bo->pages,
				    size >> PAGE_SHIFT);
	if (bo->dma.bounced &&
	    atomic64_add_return(size, &bounced_bytes) > limit)
		unmap_for_device(bo);
	return err;
}

int d3dcopy_pages_init(struct d3dcopy_bo *bo)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(bo->base.dev);
	unsigned long count = bo->base.size >> PAGE_SHIFT;
	unsigned long got;
	int err = -ENOMEM;
	void *vaddr;
	int idx;

	/* Do not drain the machine on the way to a certain failure. */
	if (count > si_mem_available() + get_nr_swap_pages())
		return -ENOMEM;

	bo->pages = kvmalloc_objs(*bo->pages, count, GFP_KERNEL_ACCOUNT);
	if (!bo->pages)
		return -ENOMEM;

	got = fill_pages(bo->pages, count, d3dcopy_dma_zone(ddev->dma_dev));
	if (got < count)
		goto release_pages;

	vaddr = vmap(bo->pages, count, VM_MAP, PAGE_KERNEL);
	if (!vaddr)
		goto release_pages;
	iosys_map_set_vaddr(&bo->map, vaddr);

	/* The provider may have been unbound during the allocation. */
	err = -ENODEV;
	if (!drm_dev_enter(&ddev->drm, &idx))
		goto unmap;
	err = ddev->dma_dev ? map_for_device(bo, ddev->dma_dev) : 0;
	if (!err) {
		bo->dma.device_owned =
			(bo->flags & DRM_D3DCOPY_BO_NO_CPU_ACCESS) &&
			(ddev->info.flags & DRM_D3DCOPY_ENGINE_HARDWARE);
		mutex_lock(&ddev->bo_lock);
		list_add(&bo->link, &ddev->mapped);
		mutex_unlock(&ddev->bo_lock);
	}
	drm_dev_exit(idx);
	if (err)
		goto unmap;
	return 0;

unmap:
	vunmap(vaddr);
release_pages:
	release_array(bo->pages, got);
	return err;
}

void d3dcopy_pages_fini(struct d3dcopy_bo *bo)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(bo->base.dev);

	mutex_lock(&ddev->bo_lock);
	list_del(&bo->link);
	unmap_for_device(bo);
	mutex_unlock(&ddev->bo_lock);

	vunmap(bo->map.vaddr);
	release_array(bo->pages, bo->base.size >> PAGE_SHIFT);
}

/* After the last job. Buffers that clients map rest in the CPU's view. */
void d3dcopy_pages_unplug(struct d3dcopy_device *ddev)
{
	struct d3dcopy_bo *bo;

	mutex_lock(&ddev->bo_lock);
	list_for_each_entry(bo, &ddev->mapped, link)
		if (!bo->dma.stuck)
			unmap_for_device(bo);
	mutex_unlock(&ddev->bo_lock);
}

// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: DMA mappings
 *
 * A buffer is mapped once, as a sorted table of extents. A buffer that cannot
 * be mapped has an empty table and is copied by the CPU. Unbinding an engine
 * unmaps all its buffers, while their device still has its IOMMU domain and bus
 * offsets.
 */

#include <linux/dma-direct.h>
#include <linux/dma-mapping.h>
#include <linux/iommu.h>
#include <linux/mm.h>
#include <linux/scatterlist.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/swiotlb.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_dma.h"

#define MAX_EXTENT_BYTES SZ_1G

static u64 highest_address(struct device *dev)
{
	return min_not_zero(dma_get_mask(dev), dev->bus_dma_limit);
}

/* For a page and a device with no IOMMU. Modules cannot call dma_capable(). */
static bool within_reach(struct device *dev, phys_addr_t page)
{
	dma_addr_t address = phys_to_dma(dev, page);

	return address != DMA_MAPPING_ERROR &&
	       address + PAGE_SIZE - 1 <= highest_address(dev);
}

/* The zone modifier that keeps new pages within the device's reach. */
gfp_t d3dcopy_dma_zone(struct device *dev)
{
	if (!dev || !dma_addressing_limited(dev))
		return __GFP_HIGHMEM;
	if (dma_to_phys(dev, highest_address(dev)) < U32_MAX)
		return GFP_DMA;
	return GFP_DMA32;
}

/* Whether even memory that the device could reach goes through swiotlb. */
bool d3dcopy_dma_bounces(struct device *dev)
{
	if (dma_max_mapping_size(dev) == SIZE_MAX)
		return false;
	return is_swiotlb_force_bounce(dev) || !dma_addressing_limited(dev);
}

static void note_mapping(struct d3dcopy_dma *dma, dma_addr_t address,
			 struct page *page)
{
	/* Memory with no cached alias needs no sync, and one would fault. */
	if (!page || !dma_need_sync(dma->dev, address))
		return;

	dma->need_sync = true;
	if (!device_iommu_mapped(dma->dev) &&
	    PHYS_PFN(dma_to_phys(dma->dev, address)) != page_to_pfn(page))
		dma->bounced = true;
}

/* Arm maintains a run that starts in low memory through the linear mapping. */
static unsigned long contiguous_pages(struct page **pages, unsigned long most)
{
	unsigned long first = page_to_pfn(pages[0]);
	unsigned long count = 1;

	while (count < most && page_to_pfn(pages[count]) == first + count &&
	       PageHighMem(pages[count]) == PageHighMem(pages[0]))
		count++;
	return count;
}

static int map_pages(struct d3dcopy_dma *dma, struct device *dev,
		     struct page **pages, unsigned long count, size_t max_bytes)
{
	unsigned long most = min_t(size_t, max_bytes, MAX_EXTENT_BYTES) >>
			     PAGE_SHIFT;
	unsigned long i, run, extents = 0;

	for (i = 0; i < count; extents++)
		i += contiguous_pages(pages + i, min(most, count - i));

	dma->dev = dev;
	dma->extents =
		kvmalloc_objs(*dma->extents, extents, GFP_KERNEL_ACCOUNT);
	if (!dma->extents)
		return -ENOMEM;

	for (i = 0; i < count; i += run) {
		struct d3dcopy_extent *extent = &dma->extents[dma->count];

		run = contiguous_pages(pages + i, min(most, count - i));
		extent->offset = (u64)i << PAGE_SHIFT;
		extent->bytes = run << PAGE_SHIFT;
		extent->address =
			dma_map_page_attrs(dev, pages[i], 0, extent->bytes,
					   DMA_BIDIRECTIONAL, DMA_ATTR_NO_WARN);
		if (dma_mapping_error(dev, extent->address)) {
			d3dcopy_dma_unmap_pages(dma);
			break;
		}
		note_mapping(dma, extent->address, pages[i]);
		dma->count++;
	}
	return 0;
}

/* Running out of DMA addresses or bounce buffers is not an error. */
int d3dcopy_dma_map_pages(struct d3dcopy_dma *dma, struct device *dev,
			  struct page **pages, unsigned long count)
{
	/* The bounce pool's size limit is moot for pages within reach. */
	if (dma_addressing_limited(dev)) {
		int err = map_pages(dma, dev, pages, count, SIZE_MAX);

		if (err || dma->count)
			return err;
	}
	return map_pages(dma, dev, pages, count, dma_max_mapping_size(dev));
}

void d3dcopy_dma_unmap_pages(struct d3dcopy_dma *dma)
{
	unsigned int i;

	for (i = 0; i < dma->count; i++)
		dma_unmap_page_attrs(dma->dev, dma->extents[i].address,
				     dma->extents[i].bytes, DMA_BIDIRECTIONAL,
				     DMA_ATTR_SKIP_CPU_SYNC);
	d3dcopy_dma_fini(dma);
}

/* The page at @pfn, or NULL if that is not ordinary RAM. */
static struct page *ram_page(unsigned long pfn)
{
	struct page *page = pfn_valid(pfn) ? pfn_to_page(pfn) : NULL;

	if (page && !PageHighMem(page) && !virt_addr_valid(page_address(page)))
		return NULL;
	return page;
}

/* The same for the page behind a kernel mapping. */
static struct page *page_at(const void *vaddr, u64 offset)
{
	struct page *page;

	if (!vaddr)
		return NULL;

	vaddr += offset;
	if (!is_vmalloc_addr(vaddr))
		return virt_addr_valid(vaddr) ? virt_to_page(vaddr) : NULL;

	page = vmalloc_to_page(vaddr);
	return page ? ram_page(page_to_pfn(page)) : NULL;
}

/* Whether @dev can use any memory without bouncing it. */
bool d3dcopy_dma_reaches_all(struct device *dev)
{
	return !d3dcopy_dma_bounces(dev) &&
	       (device_iommu_mapped(dev) || !dma_addressing_limited(dev));
}

/* Whether it can so use the memory behind a mapping that has no IOMMU. */
bool d3dcopy_dma_reaches_mapped(struct device *dev,
				const struct d3dcopy_dma *direct)
{
	unsigned int i;
	u64 offset;

	for (i = 0; i < direct->count; i++) {
		const struct d3dcopy_extent *extent = &direct->extents[i];
		phys_addr_t start = dma_to_phys(direct->dev, extent->address);

		for (offset = 0; offset < extent->bytes; offset += PAGE_SIZE)
			if (!within_reach(dev, start + offset))
				return false;
	}
	return direct->count && !d3dcopy_dma_bounces(dev);
}

/* Whether @dev could use the memory at @vaddr without bouncing any of it. */
bool d3dcopy_dma_reaches(struct device *dev, const void *vaddr, u64 size)
{
	u64 offset;

	if (d3dcopy_dma_reaches_all(dev))
		return true;
	if (d3dcopy_dma_bounces(dev))
		return false;

	for (offset = 0; offset < size; offset += PAGE_SIZE) {
		struct page *page = page_at(vaddr, offset);

		if (page && !within_reach(dev, page_to_phys(page)))
			return false;
	}
	return true;
}

/*
 * Whether a kernel mapping shows one page twice in a row. Some kernels' udmabuf
 * maps a huge page as its first page over and over.
 */
bool d3dcopy_mapping_repeats(const void *vaddr, u64 size)
{
	struct page *last = NULL;
	u64 offset;

	for (offset = 0; offset < size; offset += PAGE_SIZE) {
		struct page *page = page_at(vaddr, offset);

		if (page && page == last)
			return true;
		last = page;
	}
	return false;
}

/* Map pages in segments that suit @dev, with no cache maintenance. */
struct sg_table *d3dcopy_dma_map_sgt(struct device *dev, struct page **pages,
				     unsigned long count,
				     enum dma_data_direction dir)
{
	size_t max_segment = min_t(size_t, dma_get_max_seg_size(dev),
				   dma_max_mapping_size(dev));
	struct sg_table *sgt = kzalloc_obj(*sgt, GFP_KERNEL);
	unsigned long i;
	int err;

	if (!sgt)
		return ERR_PTR(-ENOMEM);

	/* The table would join the pages that contiguous_pages() keeps apart. */
	for (i = 1; i < count; i++)
		if (PageHighMem(pages[i]) && !PageHighMem(pages[i - 1]) &&
		    page_to_pfn(pages[i]) == page_to_pfn(pages[i - 1]) + 1)
			max_segment = PAGE_SIZE;

	err = sg_alloc_table_from_pages_segment(
		sgt, pages, count, 0, count << PAGE_SHIFT,
		max_t(size_t, max_segment, PAGE_SIZE), GFP_KERNEL_ACCOUNT);
	if (!err)
		err = dma_map_sgtable(dev, sgt, dir, DMA_ATTR_SKIP_CPU_SYNC);
	if (!err)
		return sgt;

	sg_free_table(sgt);
	kfree(sgt);
	return ERR_PTR(err);
}

/* The same for the pages at @vaddr. Returns NULL unless all are ordinary RAM. */
struct sg_table *d3dcopy_dma_map_memory(struct device *dev, const void *vaddr,
					u64 size)
{
	unsigned long i, count = PFN_UP(size);
	struct sg_table *sgt = NULL;
	struct page **pages;

	if (!vaddr || !count || offset_in_page(vaddr))
		return NULL;

	pages = kvmalloc_objs(*pages, count, GFP_KERNEL_ACCOUNT);
	if (!pages)
		return ERR_PTR(-ENOMEM);

	for (i = 0; i < count; i++) {
		pages[i] = page_at(vaddr, (u64)i << PAGE_SHIFT);
		if (!pages[i])
			break;
	}
	if (i == count)
		sgt = d3dcopy_dma_map_sgt(dev, pages, count, DMA_BIDIRECTIONAL);
	kvfree(pages);
	return sgt;
}

void d3dcopy_dma_unmap_sgt(struct device *dev, struct sg_table *sgt,
			   enum dma_data_direction dir)
{
	dma_unmap_sgtable(dev, sgt, dir, DMA_ATTR_SKIP_CPU_SYNC);
	sg_free_table(sgt);
	kfree(sgt);
}

/* A sync may not span two mappings, so only coherent ones are joined. */
static void add_extent(struct d3dcopy_dma *dma, u64 offset, dma_addr_t address,
		       u32 bytes)
{
	if (dma->count && !dma->need_sync) {
		struct d3dcopy_extent *last = &dma->extents[dma->count - 1];

		if (last->address + last->bytes == address &&
		    (u64)last->bytes + bytes <= MAX_EXTENT_BYTES) {
			last->bytes += bytes;
			return;
		}
	}

	dma->extents[dma->count++] = (struct d3dcopy_extent){
		.offset = offset,
		.address = address,
		.bytes = bytes,
	};
}

/*
 * Describe a mapped table. An exporter's may hide its pages, so @vaddr, the same
 * memory if it is in RAM, tells whether it is cached or bounced.
 */
int d3dcopy_dma_init_sgt(struct d3dcopy_dma *dma, struct device *dev,
			 struct sg_table *sgt, const void *vaddr)
{
	struct scatterlist *sg;
	unsigned int i;
	u64 offset = 0;

	dma->dev = dev;
	dma->sync_by_page = device_iommu_mapped(dev);
	dma->extents =
		kvmalloc_objs(*dma->extents, sgt->nents, GFP_KERNEL_ACCOUNT);
	if (!dma->extents)
		return -ENOMEM;

	for_each_sgtable_dma_sg(sgt, sg, i) {
		if (!sg_dma_len(sg))
			break;
		note_mapping(dma, sg_dma_address(sg), page_at(vaddr, offset));
		add_extent(dma, offset, sg_dma_address(sg), sg_dma_len(sg));
		offset += sg_dma_len(sg);
	}
	return 0;
}

void d3dcopy_dma_fini(struct d3dcopy_dma *dma)
{
	kvfree(dma->extents);
	*dma = (struct d3dcopy_dma){};
}

static u32 look_up(const struct d3dcopy_dma *dma, u64 offset,
		   dma_addr_t *address)
{
	unsigned int low = 0, high = dma->count;

	while (low < high) {
		unsigned int middle = low + (high - low) / 2;
		const struct d3dcopy_extent *extent = &dma->extents[middle];

		if (offset < extent->offset) {
			high = middle;
		} else if (offset - extent->offset >= extent->bytes) {
			low = middle + 1;
		} else {
			*address = extent->address + (offset - extent->offset);
			return extent->offset + extent->bytes - offset;
		}
	}
	return 0;
}

/**
 * d3dcopy_dma_address() - Find a byte of a buffer on the bus
 * @dma: The buffer's mapping.
 * @offset: The byte.
 * @address: Receives its DMA address.
 *
 * Return: How many bytes are contiguous from there, or 0 if the device cannot
 * reach it.
 */
u32 d3dcopy_dma_address(const struct d3dcopy_dma *dma, u64 offset,
			dma_addr_t *address)
{
	return dma->cpu_only ? 0 : look_up(dma, offset, address);
}

/* Clean the ordinary RAM behind a mapping whose pages are not known. */
void d3dcopy_dma_clean_ram(const struct d3dcopy_dma *dma)
{
	struct iommu_domain *domain = iommu_get_domain_for_dev(dma->dev);
	dma_addr_t address;
	u64 offset;
	u32 step;

	for (offset = 0; (step = look_up(dma, offset, &address));
	     offset += step) {
		phys_addr_t phys = domain ?
					   iommu_iova_to_phys(domain, address) :
					   dma_to_phys(dma->dev, address);
		struct page *page = ram_page(PHYS_PFN(phys));

		/* A reserved page may have no cached alias, and would fault. */
		step = min_t(u32, step, PAGE_SIZE - offset_in_page(address));
		if (page && !PageReserved(page))
			dma_sync_single_for_device(dma->dev, address, step,
						   DMA_BIDIRECTIONAL);
		cond_resched();
	}
}

static void sync_range(const struct d3dcopy_dma *dma, u64 offset, u64 bytes,
		       bool for_cpu)
{
	while (dma->need_sync && bytes) {
		dma_addr_t address;
		u64 step = look_up(dma, offset, &address);

		if (!step)
			return;
		if (dma->sync_by_page)
			step = min_t(u64, step,
				     PAGE_SIZE - offset_in_page(address));
		step = min(step, bytes);

		if (for_cpu)
			dma_sync_single_for_cpu(dma->dev, address, step,
						DMA_BIDIRECTIONAL);
		else
			dma_sync_single_for_device(dma->dev, address, step,
						   DMA_BIDIRECTIONAL);
		offset += step;
		bytes -= step;
	}
}

/**
 * d3dcopy_dma_sync_for_device() - Show the device what the CPU wrote
 * @dma: The buffer's mapping.
 * @offset: Start of the range.
 * @bytes: Its length.
 */
void d3dcopy_dma_sync_for_device(const struct d3dcopy_dma *dma, u64 offset,
				 u64 bytes)
{
	sync_range(dma, offset, bytes, false);
}

/**
 * d3dcopy_dma_sync_for_cpu() - Show the CPU what the device wrote
 * @dma: The buffer's mapping.
 * @offset: Start of the range.
 * @bytes: Its length.
 */
void d3dcopy_dma_sync_for_cpu(const struct d3dcopy_dma *dma, u64 offset,
			      u64 bytes)
{
	sync_range(dma, offset, bytes, true);
}

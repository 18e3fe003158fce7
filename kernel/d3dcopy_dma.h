/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMA_H
#define D3DCOPY_DMA_H

#include <linux/dma-direction.h>
#include <linux/types.h>

struct device;
struct page;
struct sg_table;

/**
 * struct d3dcopy_extent - A piece of a buffer that is contiguous for DMA
 * @offset: Where it starts in the buffer.
 * @address: Where it starts for the device.
 * @bytes: Its length.
 */
struct d3dcopy_extent {
	u64 offset;
	dma_addr_t address;
	u32 bytes;
};

/**
 * struct d3dcopy_dma - A buffer's DMA mapping
 */
struct d3dcopy_dma {
	/** @dev: The device that it is for. */
	struct device *dev;
	/** @extents: The pieces, in order and without gaps. */
	struct d3dcopy_extent *extents;
	/** @count: How many; 0 if only the CPU can reach the buffer. */
	unsigned int count;
	/** @need_sync: The CPU and the device do not see the same bytes. */
	bool need_sync;
	/** @bounced: The device works on a copy in the bounce pool. */
	bool bounced;
	/** @sync_by_page: An extent may be scattered in physical memory. */
	bool sync_by_page;
	/**
	 * @device_owned: No client maps the buffer, so it rests in the device's
	 * view and only a CPU copy needs syncs. Others rest in the CPU's view.
	 */
	bool device_owned;
	/** @cpu_only: It is for cache maintenance, and not the engine's. */
	bool cpu_only;
	/**
	 * @no_cpu: The buffer has no kernel mapping, so hardware must do all of
	 * a copy to or from it, however short, and partial cache lines too.
	 */
	bool no_cpu;
	/**
	 * @stuck: Set by &d3dcopy_engine_ops.stop if the hardware may yet use
	 * the mapping, which unbind then leaves in place. The engine clears it
	 * and calls d3dcopy_device_unmap() before the DMA device goes.
	 */
	bool stuck;
};

gfp_t d3dcopy_dma_zone(struct device *dev);
bool d3dcopy_dma_bounces(struct device *dev);
bool d3dcopy_dma_reaches_all(struct device *dev);
bool d3dcopy_dma_reaches_mapped(struct device *dev,
				const struct d3dcopy_dma *direct);
bool d3dcopy_dma_reaches(struct device *dev, const void *vaddr, u64 size);
bool d3dcopy_mapping_repeats(const void *vaddr, u64 size);
int d3dcopy_dma_map_pages(struct d3dcopy_dma *dma, struct device *dev,
			  struct page **pages, unsigned long count);
void d3dcopy_dma_unmap_pages(struct d3dcopy_dma *dma);
struct sg_table *d3dcopy_dma_map_sgt(struct device *dev, struct page **pages,
				     unsigned long count,
				     enum dma_data_direction dir);
struct sg_table *d3dcopy_dma_map_memory(struct device *dev, const void *vaddr,
					u64 size);
void d3dcopy_dma_unmap_sgt(struct device *dev, struct sg_table *sgt,
			   enum dma_data_direction dir);
int d3dcopy_dma_init_sgt(struct d3dcopy_dma *dma, struct device *dev,
			 struct sg_table *sgt, const void *vaddr);
void d3dcopy_dma_clean_ram(const struct d3dcopy_dma *dma);
void d3dcopy_dma_fini(struct d3dcopy_dma *dma);

/* These never sleep. */
u32 d3dcopy_dma_address(const struct d3dcopy_dma *dma, u64 offset,
			dma_addr_t *address);
void d3dcopy_dma_sync_for_device(const struct d3dcopy_dma *dma, u64 offset,
				 u64 bytes);
void d3dcopy_dma_sync_for_cpu(const struct d3dcopy_dma *dma, u64 offset,
			      u64 bytes);

static inline bool d3dcopy_dma_is_for_engine(const struct d3dcopy_dma *dma)
{
	return dma->count && !dma->cpu_only;
}

/**
 * d3dcopy_dma_needs_sync() - Whether hardware access has to be bracketed
 * @dma: The mapping.
 *
 * Return: True if an engine must call d3dcopy_dma_sync_for_device() on each
 * range before the hardware reads or writes it, and d3dcopy_dma_sync_for_cpu()
 * on exactly the bytes written, before anything else uses them.
 */
static inline bool d3dcopy_dma_needs_sync(const struct d3dcopy_dma *dma)
{
	return dma->need_sync && !dma->device_owned && !dma->cpu_only;
}

#endif /* D3DCOPY_DMA_H */

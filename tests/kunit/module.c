// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The driver exports nothing, so the parts of its core that the suites call are
 * compiled in here. The suites then run whether or not the driver is loaded.
 */

#include <linux/dma-mapping.h>
#include <linux/module.h>

#include "module.h"

size_t cleaned_bytes;

static void clean_and_count(struct device *dev, dma_addr_t address,
			    size_t bytes, enum dma_data_direction dir)
{
	cleaned_bytes += bytes;
	dma_sync_single_for_device(dev, address, bytes, dir);
}

#define dma_sync_single_for_device clean_and_count

#include "d3dcopy_copy.c"
#include "d3dcopy_dma.c"
#include "d3dcopy_fence.c"
#include "d3dcopy_import.c"
#include "d3dcopy_pages.c"
#include "d3dcopy_stream.c"

MODULE_DESCRIPTION("KUnit tests for d3dcopy");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_IMPORT_NS("DMA_BUF");

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_TRIAL_H
#define D3DCOPY_DMAENGINE_TRIAL_H

#include <linux/completion.h>

#include "dmaengine_provider.h"

/**
 * enum d3dcopy_trial_stage - What a trial copies
 * @D3DCOPY_TRIAL_PLAIN: One aligned descriptor.
 * @D3DCOPY_TRIAL_UNALIGNED: Rows at the least alignment, one at a time.
 * @D3DCOPY_TRIAL_LONG: The longest descriptor.
 * @D3DCOPY_TRIAL_QUEUED: Rows at the full depth, refilled as they complete.
 * @D3DCOPY_TRIAL_STAGES: How many there are.
 */
enum d3dcopy_trial_stage {
	D3DCOPY_TRIAL_PLAIN,
	D3DCOPY_TRIAL_UNALIGNED,
	D3DCOPY_TRIAL_LONG,
	D3DCOPY_TRIAL_QUEUED,
	D3DCOPY_TRIAL_STAGES,
};

/**
 * struct d3dcopy_trial - Copies whose bytes are checked
 */
struct d3dcopy_trial {
	/** @provider: What is on trial. */
	struct d3dcopy_provider *provider;
	/** @timeout: How long a descriptor may take, in jiffies. */
	unsigned long timeout;
	/** @dev: The device that @memory is for, referenced. */
	struct device *dev;
	/** @memory: The source and then the destination, or NULL. */
	void *memory;
	/** @address: Its DMA address. */
	dma_addr_t address;
	/** @size: The size of each half. */
	u32 size;
	/** @callback: Of every descriptor. */
	struct d3dcopy_callback callback;
	/** @ended: Completed once by each. */
	struct completion ended;
	/** @in_flight: How many have not been waited for or terminated. */
	u32 in_flight;
	/** @failed: One reported an error. */
	bool failed;
};

void d3dcopy_trial_init(struct d3dcopy_trial *trial,
			struct d3dcopy_provider *provider);
void d3dcopy_trial_free(struct d3dcopy_trial *trial);
const char *d3dcopy_trial_run(struct d3dcopy_trial *trial,
			      const struct d3dcopy_chan_limits *limits,
			      enum d3dcopy_trial_stage stage);
bool d3dcopy_trial_wait(struct d3dcopy_trial *trial, u32 left,
			unsigned long timeout);
bool d3dcopy_trial_fall_back(const struct d3dcopy_trial *trial,
			     struct d3dcopy_chan_limits *limits,
			     enum d3dcopy_trial_stage stage);

#endif /* D3DCOPY_DMAENGINE_TRIAL_H */

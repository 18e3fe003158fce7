// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Providers
 *
 * Most providers have only ever copied memory for dmatest, which keeps one
 * descriptor in flight. Given more, some never start the second, and some
 * complete them all after running the first. So a provider gets one descriptor
 * at a time, of a length that the trial at load has covered, unless its source
 * has been read or a parameter says otherwise. None is issued to unless
 * something has been submitted since the last issue.
 */

#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/pci.h>
#include <linux/sched/mm.h>

#include "dmaengine_plan.h"
#include "dmaengine_provider.h"

/* No bus is wider, so a multiple of this keeps the next descriptor aligned. */
#define BURST_BYTES 64U

/* Documentation/boards.rst gives the reasons. */
static const struct d3dcopy_traits known_providers[] = {
	{
		.driver = "bcm2835-dma",
		.depth = D3DCOPY_RING_SLOTS,
		.max_bytes = SZ_4M,
		/* QEMU's model never returns from other lengths. */
		.trial_align = 4,
	},
	{
		.driver = "dma-pl330",
		.max_bytes = SZ_4M,
		.serial = true,
		.plain_callback = true,
	},
	{
		.driver = "idxd",
		.max_bytes = SZ_2M,
		.never_terminate = true,
		.queue_driver = "dmaengine",
	},
	{
		.driver = "imx-sdma",
		.max_bytes = SZ_64K,
		.serial = true,
	},
	{
		.driver = "ioatdma",
		.depth = D3DCOPY_RING_SLOTS,
		.max_bytes = SZ_4M,
	},
	{
		.driver = "xilinx-zynqmp-dma",
		.depth = D3DCOPY_RING_SLOTS,
		.max_bytes = SZ_4M,
		.runs_on = true,
	},
};

static const struct d3dcopy_traits unknown_provider = {
	.max_bytes = D3DCOPY_MODEST_BYTES,
};

static LIST_HEAD(raisers);
static DEFINE_MUTEX(raisers_lock);

static const struct d3dcopy_traits *find_traits(struct device *dev)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(known_providers); i++)
		if (!strcmp(known_providers[i].driver, dev_driver_string(dev)))
			return &known_providers[i];
	return &unknown_provider;
}

/* U32_MAX if the provider says nothing. The PCI core says 64 KiB for it. */
static u32 stated_segment(struct device *dev)
{
	u32 bytes = dev->dma_parms ? dev->dma_parms->max_segment_size : 0;

	return !bytes || (bytes == SZ_64K && dev_is_pci(dev)) ? U32_MAX : bytes;
}

static struct d3dcopy_provider *find_raiser(struct device *dev)
{
	struct d3dcopy_provider *provider;

	list_for_each_entry(provider, &raisers, raised)
		if (provider->dev == dev)
			return provider;
	return NULL;
}

/*
 * Exporters map dma-bufs in segments longer than the default limit, which DMA
 * debugging reports. Only slave transfers rely on that limit.
 */
static void raise_segment_limit(struct d3dcopy_provider *provider)
{
	struct device *dev = provider->dev;
	struct d3dcopy_provider *other;

	INIT_LIST_HEAD(&provider->raised);
	if (!dev->dma_parms || stated_segment(dev) != U32_MAX ||
	    dma_has_cap(DMA_SLAVE, provider->chan->device->cap_mask))
		return;

	mutex_lock(&raisers_lock);
	other = find_raiser(dev);
	provider->segment_limit = other ? other->segment_limit :
					  dev->dma_parms->max_segment_size;
	list_add(&provider->raised, &raisers);
	dma_set_max_seg_size(dev, U32_MAX);
	mutex_unlock(&raisers_lock);
}

static void restore_segment_limit(struct d3dcopy_provider *provider)
{
	mutex_lock(&raisers_lock);
	if (!list_empty(&provider->raised)) {
		list_del_init(&provider->raised);
		if (!find_raiser(provider->dev))
			dma_set_max_seg_size(provider->dev,
					     provider->segment_limit);
	}
	mutex_unlock(&raisers_lock);
}

/**
 * d3dcopy_limits_round() - Make the lengths suit the alignment
 * @limits: Limits that have changed.
 */
void d3dcopy_limits_round(struct d3dcopy_chan_limits *limits)
{
	u32 unit = max3(limits->align, limits->cache_line, BURST_BYTES);

	limits->min_bytes = max(limits->min_bytes, limits->align);
	limits->max_bytes = round_down(limits->max_bytes, unit) ?: unit;
}

static void settle_limits(struct d3dcopy_provider *provider,
			  struct d3dcopy_chan_limits *limits)
{
	const struct d3dcopy_traits *traits = provider->traits;

	if (traits->serial && limits->depth > 1) {
		dev_warn(provider->dev, "dma_depth is unsafe here; ignored\n");
		limits->depth = 1;
	}
	if (!limits->depth)
		limits->depth = traits->depth ?: 1;
	if (!limits->max_bytes)
		limits->max_bytes =
			min(stated_segment(provider->dev), traits->max_bytes);
	limits->align =
		max(limits->align, 1U << provider->chan->device->copy_align);
	limits->cache_line = dma_get_cache_alignment();
	d3dcopy_limits_round(limits);
}

static struct dma_chan *request_channel(dma_filter_fn filter, void *param)
{
	dma_cap_mask_t mask;

	dma_cap_zero(mask);
	dma_cap_set(DMA_MEMCPY, mask);
	return dma_request_channel(mask, filter, param);
}

static bool is_same(struct dma_chan *chan, void *wanted)
{
	return chan == wanted;
}

static bool is_named(struct dma_chan *chan, void *name)
{
	return !name || !strcmp(name, dma_chan_name(chan)) ||
	       !strcmp(name, dev_name(chan->device->dev));
}

/**
 * d3dcopy_provider_init() - Take a channel that can copy memory
 * @provider: Zeroed.
 * @name: The name of the channel or of its provider's device, or NULL for any.
 * @limits: What the user asks for, 0 where nothing. Receives what applies.
 *
 * Return: 0, or -ENODEV if no such channel is free.
 */
int d3dcopy_provider_init(struct d3dcopy_provider *provider, const char *name,
			  struct d3dcopy_chan_limits *limits)
{
	provider->chan = request_channel(is_named, (void *)name);
	if (!provider->chan)
		return -ENODEV;

	provider->requested = true;
	provider->dev = provider->chan->device->dev;
	provider->traits = find_traits(provider->dev);
	settle_limits(provider, limits);
	raise_segment_limit(provider);
	return 0;
}

/**
 * d3dcopy_provider_fini() - Give the channel back
 * @provider: The provider.
 */
void d3dcopy_provider_fini(struct d3dcopy_provider *provider)
{
	restore_segment_limit(provider);
	if (!provider->requested)
		return;

	/* The callback that ended the last job may not have returned yet. */
	d3dcopy_provider_terminate(provider);
	dma_release_channel(provider->chan);
	provider->requested = false;
}

struct queue_search {
	const char *driver;
	struct device *consumer;
	bool found;
};

static int link_to(struct device *consumer, struct device *supplier)
{
	if (!device_link_add(consumer, supplier, DL_FLAG_AUTOREMOVE_CONSUMER))
		return -ENODEV;
	return 0;
}

/* Nothing public tells which queue is behind a channel, so all are linked. */
static int link_queues(struct device *dev, void *data)
{
	struct queue_search *search = data;

	if (strcmp(dev_driver_string(dev), search->driver))
		return device_for_each_child(dev, search, link_queues);

	search->found = true;
	return link_to(search->consumer, dev);
}

/**
 * d3dcopy_provider_link() - Have a device unbound before its channel goes
 * @provider: The provider.
 * @consumer: The device. It also suspends before the provider does.
 *
 * Return: 0 or -ENODEV.
 */
int d3dcopy_provider_link(struct d3dcopy_provider *provider,
			  struct device *consumer)
{
	struct queue_search search = {
		.driver = provider->traits->queue_driver,
		.consumer = consumer,
	};

	if (search.driver &&
	    (link_queues(provider->dev, &search) || !search.found))
		return -ENODEV;
	return link_to(consumer, provider->dev);
}

/**
 * d3dcopy_provider_renew() - Release the channel and request it again
 * @provider: A provider whose descriptors have ended or been dropped.
 *
 * Return: False if the channel could not be had. This may be tried again.
 */
bool d3dcopy_provider_renew(struct d3dcopy_provider *provider)
{
	if (provider->requested)
		dma_release_channel(provider->chan);
	provider->requested = request_channel(is_same, provider->chan);
	return provider->requested;
}

static void ended_with(void *param, const struct dmaengine_result *result)
{
	struct d3dcopy_callback *callback = param;

	callback->done(callback,
		       !result || result->result == DMA_TRANS_NOERROR);
}

static void ended(void *param)
{
	ended_with(param, NULL);
}

/**
 * d3dcopy_provider_submit() - Queue a descriptor
 * @provider: The provider.
 * @dst: Where it writes.
 * @src: Where it reads.
 * @bytes: Its length.
 * @callback: Told of its end, perhaps before this returns.
 *
 * Context: Process. It does not enter reclaim.
 * Return: False if the provider refused it.
 */
bool d3dcopy_provider_submit(struct d3dcopy_provider *provider, dma_addr_t dst,
			     dma_addr_t src, u32 bytes,
			     struct d3dcopy_callback *callback)
{
	unsigned int reclaim = memalloc_noreclaim_save();
	struct dma_async_tx_descriptor *tx;
	dma_cookie_t cookie = -EBUSY;

	tx = dmaengine_prep_dma_memcpy(provider->chan, dst, src, bytes,
				       DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
	if (tx) {
		/* A provider that knows both calls only the second. */
		tx->callback = ended;
		tx->callback_result =
			provider->traits->plain_callback ? NULL : ended_with;
		tx->callback_param = callback;
		cookie = dmaengine_submit(tx);
	}
	memalloc_noreclaim_restore(reclaim);
	if (dma_submit_error(cookie))
		return false;

	provider->unissued = true;
	return true;
}

/**
 * d3dcopy_provider_issue() - Start what has been submitted, if anything
 * @provider: The provider.
 */
void d3dcopy_provider_issue(struct d3dcopy_provider *provider)
{
	if (!provider->unissued)
		return;
	provider->unissued = false;
	dma_async_issue_pending(provider->chan);
}

bool d3dcopy_provider_can_terminate(const struct d3dcopy_provider *provider)
{
	return provider->chan->device->device_terminate_all &&
	       !provider->traits->never_terminate;
}

/**
 * d3dcopy_provider_abort() - Start to drop the descriptors in flight
 * @provider: The provider, which gets none until it has been renewed.
 *
 * A fence cannot wait for the rest, for which imx-sdma flushes work on a queue
 * that may itself wait for memory. Releasing the channel does.
 *
 * Return: False if they may still run and call back after that.
 */
bool d3dcopy_provider_abort(struct d3dcopy_provider *provider)
{
	return d3dcopy_provider_can_terminate(provider) &&
	       !dmaengine_terminate_async(provider->chan);
}

/**
 * d3dcopy_provider_terminate() - Drop the descriptors in flight, and wait
 * @provider: The provider.
 *
 * Return: False if they may still run and call back.
 */
bool d3dcopy_provider_terminate(struct d3dcopy_provider *provider)
{
	if (!d3dcopy_provider_abort(provider))
		return false;
	dmaengine_synchronize(provider->chan);
	return true;
}

// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Recovering a hung channel
 *
 * Terminating a channel proves little. I/OAT and DSA cannot do it, and
 * zynqmp_dma neither halts the transfer nor sees the channel as idle again. So
 * the buffers of the descriptors that hung are kept, the channel is released and
 * requested again, and a trial copy is made on it. Only its arrival frees
 * those buffers and gives the channel back to jobs, which run on the CPU in the
 * meantime. No fence waits for any of this.
 *
 * If the channel never recovers, its buffers are never freed. Where the provider
 * cannot terminate, the module then stays loaded too. Unbinding such a channel
 * still unmaps its imports, so behind an IOMMU a transfer that resumes may fault.
 */

#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/module.h>
#include <linux/sizes.h>

#include <drm/drm_drv.h>

#include "d3dcopy_bo.h"
#include "dmaengine_channel.h"
#include "dmaengine_plan.h"

#define MAX_DESCRIPTOR_BYTES SZ_4M
/* A multiple of any alignment that a channel can have. */
#define TRIAL_BYTES SZ_4K
#define TRIAL_PATTERN 0xa5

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

static bool in_state(struct d3dcopy_channel *channel,
		     enum d3dcopy_channel_state state)
{
	bool matches;

	spin_lock_irq(&channel->lock);
	matches = channel->state == state;
	spin_unlock_irq(&channel->lock);
	return matches;
}

static void change_state(struct d3dcopy_channel *channel,
			 enum d3dcopy_channel_state from,
			 enum d3dcopy_channel_state to)
{
	unsigned long flags;

	spin_lock_irqsave(&channel->lock, flags);
	if (channel->state == from) {
		channel->state = to;
		/* Freezable, so that it keeps off a suspended provider. */
		queue_work(system_freezable_wq, &channel->recover);
		wake_up(&channel->changed);
	}
	spin_unlock_irqrestore(&channel->lock, flags);
}

static void trial_done(void *channel)
{
	change_state(channel, D3DCOPY_CHANNEL_PROBING, D3DCOPY_CHANNEL_PROVEN);
}

static bool start_trial(struct d3dcopy_channel *channel)
{
	struct dma_chan *chan = channel->chan;
	struct dma_async_tx_descriptor *tx;

	channel->scratch = dma_alloc_coherent(dmaengine_get_dma_device(chan),
					      2 * TRIAL_BYTES,
					      &channel->scratch_address,
					      GFP_KERNEL);
	if (!channel->scratch)
		return false;
	memset(channel->scratch, TRIAL_PATTERN, TRIAL_BYTES);

	tx = dmaengine_prep_dma_memcpy(chan,
				       channel->scratch_address + TRIAL_BYTES,
				       channel->scratch_address, TRIAL_BYTES,
				       DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
	if (!tx)
		return false;

	tx->callback = trial_done;
	tx->callback_result = NULL;
	tx->callback_param = channel;
	if (dma_submit_error(dmaengine_submit(tx)))
		return false;

	dma_async_issue_pending(chan);
	return true;
}

static void report_loss(struct device *dev, const char *why)
{
	dev_err(dev, "lost a hung channel (%s); its copies run on the CPU\n",
		why);
}

static void renew(struct d3dcopy_channel *channel)
{
	struct dma_chan *chan = channel->chan;
	struct device *dev = chan->device->dev;

	dma_release_channel(chan);
	channel->chan = request_channel(is_same, chan);
	change_state(channel, D3DCOPY_CHANNEL_STOPPED, D3DCOPY_CHANNEL_PROBING);
	if (!channel->chan)
		report_loss(dev, "cannot request it again");
	else if (!start_trial(channel))
		report_loss(dev, "cannot start a trial copy");
}

static void revive(struct d3dcopy_channel *channel)
{
	/* A provider may credit the trial with an old descriptor's end. */
	if (memchr_inv(channel->scratch + TRIAL_BYTES, TRIAL_PATTERN,
		       TRIAL_BYTES)) {
		report_loss(channel->chan->device->dev,
			    "a trial copy did not arrive");
		return;
	}

	dma_free_coherent(dmaengine_get_dma_device(channel->chan),
			  2 * TRIAL_BYTES, channel->scratch,
			  channel->scratch_address);
	while (channel->held_count)
		drm_gem_object_put(&channel->held[--channel->held_count]->base);

	channel->unstoppable = false;
	d3dcopy_channel_idle(channel);
	change_state(channel, D3DCOPY_CHANNEL_PROVEN, D3DCOPY_CHANNEL_READY);
}

static void recover(struct work_struct *work)
{
	struct d3dcopy_channel *channel =
		container_of(work, struct d3dcopy_channel, recover);

	if (in_state(channel, D3DCOPY_CHANNEL_STOPPED))
		renew(channel);
	else if (in_state(channel, D3DCOPY_CHANNEL_PROVEN))
		revive(channel);
}

/**
 * d3dcopy_channel_ready() - Tell whether jobs may use the channel
 * @channel: The channel.
 *
 * Return: False from a hang until it has recovered.
 */
bool d3dcopy_channel_ready(struct d3dcopy_channel *channel)
{
	return in_state(channel, D3DCOPY_CHANNEL_READY);
}

/**
 * d3dcopy_channel_claim() - Take the channel for one job
 * @channel: The channel.
 *
 * Descriptors that cannot be terminated may call back at any time, so the
 * module cannot be unloaded while such a provider has any.
 *
 * Return: False if the job must do without it.
 */
bool d3dcopy_channel_claim(struct d3dcopy_channel *channel)
{
	if (!d3dcopy_channel_ready(channel))
		return false;
	if (channel->chan->device->device_terminate_all)
		return true;

	channel->pinned = try_module_get(THIS_MODULE);
	return channel->pinned;
}

/**
 * d3dcopy_channel_idle() - Undo a claim, with no descriptor in flight
 * @channel: The channel, claimed or not.
 *
 * Context: Any that d3dcopy_channel_release() waits for, since the caller may
 * drop the module's last reference while it runs the module's code.
 */
void d3dcopy_channel_idle(struct d3dcopy_channel *channel)
{
	if (!channel->pinned)
		return;
	channel->pinned = false;
	module_put(THIS_MODULE);
}

/**
 * d3dcopy_channel_hold() - Keep a buffer until the channel has recovered
 * @channel: A channel about to be given to d3dcopy_channel_hung().
 * @bo: The source or destination of a descriptor in flight.
 */
void d3dcopy_channel_hold(struct d3dcopy_channel *channel,
			  struct d3dcopy_bo *bo)
{
	drm_gem_object_get(&bo->base);
	channel->held[channel->held_count++] = bo;
}

/**
 * d3dcopy_channel_hung() - Take the channel from jobs, and start recovering it
 * @channel: A ready channel with descriptors that did not end.
 * @stopped: The provider has terminated them. If not, recovery waits for
 *	d3dcopy_channel_drained().
 */
void d3dcopy_channel_hung(struct d3dcopy_channel *channel, bool stopped)
{
	dev_warn(channel->chan->device->dev, "%s hung%s\n",
		 dma_chan_name(channel->chan),
		 stopped ? "" : " and cannot be stopped");
	channel->unstoppable = !stopped;
	if (!stopped && !channel->pinned)
		channel->pinned = try_module_get(THIS_MODULE);
	change_state(channel, D3DCOPY_CHANNEL_READY,
		     stopped ? D3DCOPY_CHANNEL_STOPPED : D3DCOPY_CHANNEL_HUNG);
}

/**
 * d3dcopy_channel_drained() - Report that no descriptor is in flight any more
 * @channel: The channel, hung or not.
 *
 * Context: Any.
 */
void d3dcopy_channel_drained(struct d3dcopy_channel *channel)
{
	change_state(channel, D3DCOPY_CHANNEL_HUNG, D3DCOPY_CHANNEL_STOPPED);
}

static void read_limits(struct d3dcopy_chan_limits *limits,
			struct dma_device *provider)
{
	u32 segment = dma_get_max_seg_size(provider->dev);

	/* This is what the DMA API answers for a provider that says nothing. */
	if (segment == SZ_64K) {
		segment = U32_MAX;

		/*
		 * Exporters map dma-bufs in longer segments regardless, which
		 * DMA debugging reports. Only slave transfers rely on the limit.
		 */
		if (provider->dev->dma_parms &&
		    !dma_has_cap(DMA_SLAVE, provider->cap_mask))
			dma_set_max_seg_size(provider->dev, segment);
	}

	limits->align = 1U << provider->copy_align;
	limits->min_bytes = 1;
	limits->max_bytes = round_down(
		min_t(u32, segment, MAX_DESCRIPTOR_BYTES), limits->align);
	limits->cache_line = dma_get_cache_alignment();
}

/**
 * d3dcopy_channel_request() - Take a channel that can copy memory
 * @channel: Zeroed.
 * @name: The name of the channel or of its provider's device, or NULL for any.
 * @limits: Receives the provider's limits.
 *
 * Return: 0, or -ENODEV if no such channel is free.
 */
int d3dcopy_channel_request(struct d3dcopy_channel *channel, const char *name,
			    struct d3dcopy_chan_limits *limits)
{
	channel->chan = request_channel(is_named, (void *)name);
	if (!channel->chan)
		return -ENODEV;

	spin_lock_init(&channel->lock);
	init_waitqueue_head(&channel->changed);
	INIT_WORK(&channel->recover, recover);
	read_limits(limits, channel->chan->device);
	return 0;
}

/**
 * d3dcopy_channel_release() - Give the channel back
 * @channel: A channel that no job uses.
 */
void d3dcopy_channel_release(struct d3dcopy_channel *channel)
{
	long timeout = D3DCOPY_DESCRIPTOR_TIMEOUT;

	/* Terminating failed during unload: a late callback would find no code. */
	if (channel->unstoppable && !channel->pinned)
		timeout = MAX_SCHEDULE_TIMEOUT;
	wait_event_idle_timeout(channel->changed,
				d3dcopy_channel_ready(channel), timeout);

	spin_lock_irq(&channel->lock);
	channel->state = D3DCOPY_CHANNEL_CLOSED;
	spin_unlock_irq(&channel->lock);
	cancel_work_sync(&channel->recover);

	/* Held buffers need their device, and a late callback its memory. */
	if (channel->held_count)
		drm_dev_get(channel->held[0]->base.dev);
	if (!channel->chan)
		return;

	/* The callback that ended the last job may not have returned yet. */
	dmaengine_terminate_sync(channel->chan);
	dma_release_channel(channel->chan);
}

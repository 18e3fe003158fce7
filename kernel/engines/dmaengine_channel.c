// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Recovering a hung channel
 *
 * The buffers of the descriptors that hung are kept, the channel is released and
 * requested again, and a trial copy is made on it. Its arrival frees those
 * buffers and gives the channel back to jobs, which run on the CPU in the
 * meantime. A trial that fails is logged, and repeated at intervals that grow to
 * about a minute. No fence waits for any of this.
 *
 * If the provider has terminated the descriptors, a failed trial frees the
 * buffers too. But I/OAT and DSA cannot terminate, and zynqmp_dma does not halt
 * the transfer. For as long as the hardware may write them, the buffers stay
 * mapped and the module stays loaded. Unbinding the provider ends that.
 */

#include <linux/dmaengine.h>
#include <linux/module.h>

#include <drm/drm_drv.h>

#include "d3dcopy_engine.h"
#include "dmaengine_channel.h"

#define MOST_DOUBLINGS 6U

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
			 enum d3dcopy_channel_state to, unsigned long delay)
{
	unsigned long flags;

	spin_lock_irqsave(&channel->lock, flags);
	if (channel->state == from) {
		channel->state = to;
		/* Freezable, so that it keeps off a suspended provider. */
		if (to == D3DCOPY_CHANNEL_STOPPED && !channel->closed)
			queue_delayed_work(system_freezable_wq,
					   &channel->recover, delay);
		wake_up(&channel->changed);
	}
	spin_unlock_irqrestore(&channel->lock, flags);
}

static bool pin(struct d3dcopy_channel *channel)
{
	if (!channel->pinned)
		channel->pinned = try_module_get(THIS_MODULE);
	return channel->pinned;
}

/* Whether descriptors may be submitted: their callbacks will find their code. */
static bool prepare(struct d3dcopy_channel *channel)
{
	return d3dcopy_provider_can_terminate(&channel->provider) ||
	       pin(channel);
}

/* Descriptors did not end, and the provider has @stopped them or not. */
static void abandon(struct d3dcopy_channel *channel, bool stopped)
{
	if (stopped && channel->provider.traits->runs_on)
		channel->running_on = true;
	if (!stopped || channel->running_on)
		pin(channel);
}

static bool trial_is_stuck(struct d3dcopy_channel *channel)
{
	return !d3dcopy_trial_wait(&channel->trial, 0, 0);
}

static bool may_write(struct d3dcopy_channel *channel)
{
	return channel->running_on || trial_is_stuck(channel) ||
	       in_state(channel, D3DCOPY_CHANNEL_HUNG);
}

static void free_memory(struct d3dcopy_channel *channel)
{
	d3dcopy_trial_free(&channel->trial);
	while (channel->held_count)
		drm_gem_object_put(&channel->held[--channel->held_count]->base);
}

static void let_go(struct d3dcopy_channel *channel)
{
	channel->running_on = false;
	free_memory(channel);
	d3dcopy_channel_idle(channel);
}

/* Returns as d3dcopy_trial_run(). */
static const char *attempt(struct d3dcopy_channel *channel,
			   enum d3dcopy_trial_stage stage)
{
	const char *fault;
	bool stopped;

	if (!prepare(channel))
		return "met the module's unloading";

	fault = d3dcopy_trial_run(&channel->trial, &channel->limits, stage);
	if (channel->trial.in_flight) {
		stopped = d3dcopy_provider_terminate(&channel->provider);
		if (stopped)
			channel->trial.in_flight = 0;
		abandon(channel, stopped);
	}
	return fault;
}

static bool renew(struct d3dcopy_channel *channel)
{
	return !trial_is_stuck(channel) &&
	       d3dcopy_provider_renew(&channel->provider);
}

static void recover(struct work_struct *work)
{
	struct d3dcopy_channel *channel =
		container_of(work, struct d3dcopy_channel, recover.work);
	const char *name = dma_chan_name(channel->provider.chan);
	const char *fault = "could not get the channel";
	struct device *dev = channel->provider.dev;

	if (renew(channel))
		fault = attempt(channel, D3DCOPY_TRIAL_PLAIN);
	if (!fault || !may_write(channel))
		let_go(channel);

	if (!fault) {
		dev_info(dev, "%s has recovered\n", name);
		channel->failures = 0;
		change_state(channel, D3DCOPY_CHANNEL_STOPPED,
			     D3DCOPY_CHANNEL_READY, 0);
		return;
	}

	if (!channel->failures++)
		dev_err(dev,
			"%s is still hung: a trial copy %s; its copies run on the CPU\n",
			name, fault);
	change_state(channel, D3DCOPY_CHANNEL_STOPPED, D3DCOPY_CHANNEL_STOPPED,
		     HZ << min(channel->failures, MOST_DOUBLINGS));
}

/**
 * d3dcopy_channel_prove() - Find limits within which the channel copies rightly
 * @channel: A channel that has had no job. Its limits may be tightened.
 *
 * Return: 0, or -EIO if there are none.
 */
int d3dcopy_channel_prove(struct d3dcopy_channel *channel)
{
	const char *name = dma_chan_name(channel->provider.chan);
	struct d3dcopy_chan_limits *limits = &channel->limits;
	enum d3dcopy_trial_stage stage = D3DCOPY_TRIAL_PLAIN;
	struct device *dev = channel->provider.dev;

	while (stage != D3DCOPY_TRIAL_STAGES) {
		const char *fault = attempt(channel, stage);

		if (!fault) {
			stage++;
			continue;
		}
		if (!d3dcopy_trial_fall_back(&channel->trial, limits, stage) ||
		    !renew(channel)) {
			dev_err(dev, "%s is not used: a trial copy %s\n", name,
				fault);
			return -EIO;
		}
		dev_warn(
			dev,
			"%s: a trial copy %s; falling back to dma_align=%u dma_max_bytes=%u dma_depth=%u\n",
			name, fault, limits->align, limits->max_bytes,
			limits->depth);
		stage = D3DCOPY_TRIAL_PLAIN;
	}
	let_go(channel);
	return 0;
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
	return d3dcopy_channel_ready(channel) && prepare(channel);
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
	dev_warn(channel->provider.dev, "%s hung%s\n",
		 dma_chan_name(channel->provider.chan),
		 stopped ? "" : " and cannot be stopped");
	abandon(channel, stopped);
	change_state(channel, D3DCOPY_CHANNEL_READY,
		     stopped ? D3DCOPY_CHANNEL_STOPPED : D3DCOPY_CHANNEL_HUNG,
		     0);
}

/**
 * d3dcopy_channel_drained() - Report that no descriptor is in flight any more
 * @channel: The channel, hung or not.
 *
 * Context: Any.
 */
void d3dcopy_channel_drained(struct d3dcopy_channel *channel)
{
	change_state(channel, D3DCOPY_CHANNEL_HUNG, D3DCOPY_CHANNEL_STOPPED, 0);
}

/**
 * d3dcopy_channel_request() - Take a channel that can copy memory
 * @channel: Zeroed, but for its device and the limits that the user asks for.
 * @name: As for d3dcopy_provider_init().
 *
 * Return: 0, or -ENODEV if no such channel is free.
 */
int d3dcopy_channel_request(struct d3dcopy_channel *channel, const char *name)
{
	spin_lock_init(&channel->lock);
	init_waitqueue_head(&channel->changed);
	INIT_DELAYED_WORK(&channel->recover, recover);
	d3dcopy_trial_init(&channel->trial, &channel->provider);
	return d3dcopy_provider_init(&channel->provider, name,
				     &channel->limits);
}

/* The provider's driver has shut its hardware down. */
static void provider_removed(void *data)
{
	struct d3dcopy_channel *channel = data;
	unsigned int i;

	/* Clients may keep them for longer than the device keeps its IOMMU. */
	for (i = 0; i < channel->held_count; i++)
		channel->held[i]->dma.stuck = false;
	d3dcopy_device_unmap(to_d3dcopy_device(channel->drm));

	free_memory(channel);
	drm_dev_put(channel->drm);
	module_put(THIS_MODULE);
}

/* Leaves what the hardware may still write for the provider's unbind to free. */
static void bequeath(struct d3dcopy_channel *channel)
{
	struct device *dev = channel->provider.dev;
	unsigned int i;

	for (i = 0; i < channel->held_count; i++)
		channel->held[i]->dma.stuck = true;

	/* Held buffers need their device, and a late callback its memory. */
	drm_dev_get(channel->drm);
	if (channel->pinned && !devm_add_action(dev, provider_removed, channel))
		dev_warn(dev, "memory is kept until this device is unbound\n");
	else
		dev_err(dev, "memory of a hung channel cannot be freed\n");
}

/**
 * d3dcopy_channel_release() - Give the channel back
 * @channel: A channel that no job uses.
 */
void d3dcopy_channel_release(struct d3dcopy_channel *channel)
{
	wait_event_idle_timeout(channel->changed,
				d3dcopy_channel_ready(channel),
				D3DCOPY_DESCRIPTOR_TIMEOUT);

	spin_lock_irq(&channel->lock);
	channel->closed = true;
	spin_unlock_irq(&channel->lock);
	cancel_delayed_work_sync(&channel->recover);

	/* Terminating failed during unload: a late callback would find no code. */
	if (!channel->pinned) {
		wait_event_idle(channel->changed,
				!in_state(channel, D3DCOPY_CHANNEL_HUNG));
		d3dcopy_trial_wait(&channel->trial, 0, MAX_SCHEDULE_TIMEOUT);
	}

	d3dcopy_provider_fini(&channel->provider);
	if (may_write(channel))
		bequeath(channel);
	else
		let_go(channel);
}

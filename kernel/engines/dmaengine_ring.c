// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Feeding a DMA channel
 *
 * A job takes steps until the channel's depth is reached or a step has to wait,
 * and then returns. A completion has it run again once half of its descriptors
 * have ended. The last completion signals the fence itself, unless caches remain
 * to be invalidated, which can take too long for a tasklet.
 *
 * Nothing relies on the order in which a provider runs or completes
 * descriptors. A step that touches bytes written by one in flight, or writes
 * bytes that one reads, waits for it. The same rule orders the CPU's parts.
 *
 * Descriptors are prepared in process context, with reclaim forbidden: several
 * providers, bcm2835 among them, allocate them with GFP_KERNEL.
 */

#include <linux/sizes.h>

#include "d3dcopy_copy.h"
#include "d3dcopy_sched.h"
#include "dmaengine_ring.h"

/* Worth starting at once, while the next one's caches are cleaned. */
#define EAGER_BYTES SZ_64K

static struct d3dcopy_slot *slot_at(struct d3dcopy_ring *ring, u32 position)
{
	return &ring->slots[position % D3DCOPY_RING_SLOTS];
}

static bool reached(struct d3dcopy_ring *ring, u32 position)
{
	return (s32)(READ_ONCE(ring->completed) - position) >= 0;
}

static void wake_job(struct d3dcopy_ring *ring)
{
	struct d3dcopy_job *job = ring->job;
	enum d3dcopy_ring_wake wake = ring->wake;

	lockdep_assert_held(&ring->lock);
	ring->wake = D3DCOPY_WAKE_NOTHING;
	if (wake == D3DCOPY_WAKE_FINISH && !ring->failed) {
		ring->job = NULL;
		d3dcopy_channel_idle(&ring->channel);
		d3dcopy_job_done(job, 0);
	} else if (wake != D3DCOPY_WAKE_NOTHING) {
		d3dcopy_job_resume(job);
	}
}

static void slot_done(struct d3dcopy_callback *callback, bool ok)
{
	struct d3dcopy_slot *slot =
		container_of(callback, struct d3dcopy_slot, callback);
	struct d3dcopy_ring *ring = slot->ring;
	unsigned long flags;

	spin_lock_irqsave(&ring->lock, flags);
	__set_bit(slot - ring->slots, ring->done);
	while (__test_and_clear_bit(ring->completed % D3DCOPY_RING_SLOTS,
				    ring->done))
		WRITE_ONCE(ring->completed, ring->completed + 1);

	if (ring->job) {
		d3dcopy_job_count(ring->job, D3DCOPY_INTERRUPTS, 1);
		if (ok)
			d3dcopy_job_count(ring->job, D3DCOPY_HARDWARE_BYTES,
					  slot->run.bytes);
		else
			ring->failed = true;
		if (!ok || reached(ring, ring->wake_at))
			wake_job(ring);
	} else {
		wake_up(&ring->drain);
		if (reached(ring, ring->submitted))
			d3dcopy_channel_drained(&ring->channel);
	}
	spin_unlock_irqrestore(&ring->lock, flags);
}

/* Returns true if a completion now owes the job @wake, and so may end it. */
static bool wait_for(struct d3dcopy_ring *ring, u32 position,
		     enum d3dcopy_ring_wake wake)
{
	bool waits;

	d3dcopy_provider_issue(&ring->channel.provider);

	spin_lock_irq(&ring->lock);
	waits = !ring->failed && !reached(ring, position);
	if (waits) {
		ring->wake = wake;
		ring->wake_at = position;
	}
	spin_unlock_irq(&ring->lock);
	return waits;
}

/* Hands what completed descriptors wrote to the CPU, and frees their slots. */
static int retire(struct d3dcopy_ring *ring)
{
	struct d3dcopy_slot *slot;
	u32 completed;
	bool failed;

	spin_lock_irq(&ring->lock);
	completed = ring->completed;
	failed = ring->failed;
	spin_unlock_irq(&ring->lock);
	if (failed)
		return -EIO;

	for (; ring->retired != completed; ring->retired++) {
		slot = slot_at(ring, ring->retired);
		if (!d3dcopy_dma_needs_sync(&slot->dst->dma))
			continue;
		d3dcopy_dma_sync_for_cpu(&slot->dst->dma, slot->run.dst_offset,
					 slot->run.bytes);
		cond_resched();
	}
	return 0;
}

static bool retiring_takes_work(struct d3dcopy_ring *ring)
{
	u32 position;

	for (position = ring->retired; position != ring->submitted; position++)
		if (d3dcopy_dma_needs_sync(&slot_at(ring, position)->dst->dma))
			return true;
	return false;
}

/* One side of a step. */
struct side {
	const struct d3dcopy_bo *bo;
	u64 start;
	u64 end;
};

static struct side step_side(struct d3dcopy_ring *ring,
			     const struct d3dcopy_step *step, u32 buffer,
			     u64 offset)
{
	struct d3dcopy_bo *bo = d3dcopy_job_bo(ring->plan.job, buffer);
	u32 unit = 1;

	/* The CPU reads, and writes back, whole lines. */
	if (!step->hardware && bo->dma.need_sync)
		unit = ring->channel.limits.cache_line;

	return (struct side){
		.bo = bo,
		.start = round_down(offset, unit),
		.end = round_up(offset + step->span.bytes, unit),
	};
}

static bool overlaps(const struct side *side, const struct d3dcopy_bo *bo,
		     u64 offset, u32 bytes)
{
	return side->bo == bo && side->start < offset + bytes &&
	       offset < side->end;
}

/* Returns the position that has to be retired before @step can be taken. */
static u32 dependency(struct d3dcopy_ring *ring,
		      const struct d3dcopy_step *step)
{
	const struct drm_d3dcopy_copy_linear *span = &step->span;
	struct side src, dst;
	u32 position;

	src = step_side(ring, step, span->src_buffer, span->src_offset);
	dst = step_side(ring, step, span->dst_buffer, span->dst_offset);

	for (position = ring->submitted; position != ring->retired;
	     position--) {
		const struct d3dcopy_slot *slot = slot_at(ring, position - 1);
		const struct d3dcopy_run *run = &slot->run;

		if (overlaps(&dst, slot->dst, run->dst_offset, run->bytes) ||
		    overlaps(&src, slot->dst, run->dst_offset, run->bytes) ||
		    overlaps(&dst, slot->src, run->src_offset, run->bytes))
			break;
	}
	return position;
}

static void sync_for_device(struct d3dcopy_bo *bo, u64 offset, u32 bytes)
{
	if (d3dcopy_dma_needs_sync(&bo->dma))
		d3dcopy_dma_sync_for_device(&bo->dma, offset, bytes);
}

/* Returns false if the ring or the provider has no room for the descriptor. */
static bool submit(struct d3dcopy_ring *ring, const struct d3dcopy_step *step)
{
	const struct drm_d3dcopy_copy_linear *span = &step->span;
	struct d3dcopy_slot *slot = slot_at(ring, ring->submitted);
	struct d3dcopy_job *job = ring->plan.job;

	if (ring->submitted - ring->retired == ring->channel.limits.depth)
		return false;

	slot->callback.done = slot_done;
	slot->ring = ring;
	slot->src = d3dcopy_job_bo(job, span->src_buffer);
	slot->dst = d3dcopy_job_bo(job, span->dst_buffer);
	slot->run.src_offset = span->src_offset;
	slot->run.dst_offset = span->dst_offset;
	slot->run.bytes = span->bytes;
	sync_for_device(slot->src, span->src_offset, span->bytes);
	sync_for_device(slot->dst, span->dst_offset, span->bytes);

	if (!d3dcopy_provider_submit(&ring->channel.provider, step->dst,
				     step->src, span->bytes, &slot->callback))
		return false;

	ring->submitted++;
	d3dcopy_job_count(job, D3DCOPY_DESCRIPTORS, 1);
	if (span->bytes >= EAGER_BYTES &&
	    (d3dcopy_dma_needs_sync(&slot->src->dma) ||
	     d3dcopy_dma_needs_sync(&slot->dst->dma)))
		d3dcopy_provider_issue(&ring->channel.provider);
	return true;
}

/*
 * An idle provider that refuses a descriptor has a limit that it does not
 * state, or no memory. Halve the length for this job, down to a page, and then
 * leave the job to the CPU.
 */
static void shorten(struct d3dcopy_chan_limits *limits, u32 refused)
{
	u32 half = refused > SZ_4K ? rounddown_pow_of_two(refused - 1) : 0;

	limits->max_bytes = round_down(half, limits->align);
}

static void copy_on_cpu(struct d3dcopy_job *job,
			const struct d3dcopy_step *step)
{
	struct drm_d3dcopy_copy copy;

	d3dcopy_packet_decode(&step->span, &copy);
	d3dcopy_cpu_copy(job, &copy);
}

/* Takes @step if it can. Returns the position to wait for before the next. */
static u32 try_step(struct d3dcopy_ring *ring, const struct d3dcopy_step *step)
{
	u32 in_flight = ring->submitted - ring->retired;
	u32 position = dependency(ring, step);

	if (position != ring->retired)
		return position;

	if (!step->hardware) {
		copy_on_cpu(ring->plan.job, step);
	} else if (!submit(ring, step)) {
		if (!in_flight)
			shorten(&ring->plan.limits, step->span.bytes);
		return position + DIV_ROUND_UP(in_flight, 2);
	}

	d3dcopy_plan_advance(&ring->plan, step);
	return position;
}

/* Whatever the last job left in the ring has ended, one way or another. */
static void begin_job(struct d3dcopy_ring *ring, struct d3dcopy_job *job)
{
	d3dcopy_plan_init(&ring->plan, job, &ring->channel.limits);
	ring->retired = ring->submitted;

	spin_lock_irq(&ring->lock);
	ring->job = job;
	ring->failed = false;
	ring->completed = ring->submitted;
	bitmap_zero(ring->done, D3DCOPY_RING_SLOTS);
	spin_unlock_irq(&ring->lock);
}

/* Returns whether there was one. */
static bool forget_job(struct d3dcopy_ring *ring)
{
	bool had_job;

	spin_lock_irq(&ring->lock);
	had_job = ring->job;
	ring->job = NULL;
	ring->wake = D3DCOPY_WAKE_NOTHING;
	spin_unlock_irq(&ring->lock);
	return had_job;
}

/**
 * d3dcopy_ring_run() - Start or continue a job
 * @ring: The ring.
 * @job: The job.
 *
 * Return: As &d3dcopy_engine_ops.run.
 */
int d3dcopy_ring_run(struct d3dcopy_ring *ring, struct d3dcopy_job *job)
{
	enum d3dcopy_ring_wake wake;
	struct d3dcopy_step step;
	u32 position;
	int ret;

	if (!ring->job) {
		if (!d3dcopy_channel_claim(&ring->channel))
			return d3dcopy_cpu_run(job);
		begin_job(ring, job);
	}

	do {
		cond_resched();
		ret = retire(ring);
		if (ret)
			return ret;

		wake = D3DCOPY_WAKE_RESUME;
		if (d3dcopy_plan_peek(&ring->plan, &step)) {
			position = try_step(ring, &step);
		} else if (ring->retired != ring->submitted) {
			position = ring->submitted;
			if (!retiring_takes_work(ring))
				wake = D3DCOPY_WAKE_FINISH;
		} else {
			forget_job(ring);
			d3dcopy_channel_idle(&ring->channel);
			return 0;
		}
	} while (position == ring->retired || !wait_for(ring, position, wake));

	return -EINPROGRESS;
}

/* Lets the descriptors in flight end, for as long as they keep doing so. */
static bool drain(struct d3dcopy_ring *ring)
{
	u32 position;

	d3dcopy_provider_issue(&ring->channel.provider);
	for (position = ring->retired; position != ring->submitted; position++)
		if (!wait_event_timeout(ring->drain,
					reached(ring, position + 1),
					D3DCOPY_DESCRIPTOR_TIMEOUT))
			return false;
	return true;
}

/**
 * d3dcopy_ring_reset() - Stop the channel and forget the job
 * @ring: The ring.
 */
void d3dcopy_ring_reset(struct d3dcopy_ring *ring)
{
	struct d3dcopy_channel *channel = &ring->channel;
	u32 position;
	bool stopped;

	if (!d3dcopy_channel_ready(channel))
		return;

	/* With no job, what is left in the ring is an earlier one's. */
	if (!forget_job(ring) || drain(ring)) {
		/*
		 * Only an error leaves anything to stop. zynqmp_dma reports none,
		 * and would free a descriptor twice if its callback still ran.
		 */
		if (ring->failed)
			d3dcopy_provider_terminate(&channel->provider);
		d3dcopy_channel_idle(channel);
		return;
	}

	stopped = d3dcopy_provider_abort(&channel->provider);
	for (position = ring->retired; position != ring->submitted;
	     position++) {
		d3dcopy_channel_hold(channel, slot_at(ring, position)->src);
		d3dcopy_channel_hold(channel, slot_at(ring, position)->dst);
	}
	d3dcopy_channel_hung(channel, stopped);

	/* The last one may have completed before the channel would listen. */
	spin_lock_irq(&ring->lock);
	if (reached(ring, ring->submitted))
		d3dcopy_channel_drained(channel);
	spin_unlock_irq(&ring->lock);
}

/**
 * d3dcopy_ring_init() - Set up a ring on a channel that can copy memory
 * @ring: Zeroed, but for what d3dcopy_channel_request() takes.
 *	d3dcopy_channel_release() undoes this.
 * @name: As for d3dcopy_channel_request().
 *
 * Return: 0, or -ENODEV if no such channel is free.
 */
int d3dcopy_ring_init(struct d3dcopy_ring *ring, const char *name)
{
	spin_lock_init(&ring->lock);
	init_waitqueue_head(&ring->drain);
	return d3dcopy_channel_request(&ring->channel, name);
}

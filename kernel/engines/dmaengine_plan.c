// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: From packets to descriptors
 *
 * Rows that follow each other on both sides, across packets too, are joined
 * into a run. The CPU takes the run's unaligned edges, or all of it if it is
 * short or its two sides are aligned differently. The rest is cut wherever
 * either side stops being contiguous for the device, and at the provider's
 * longest descriptor.
 *
 * On a machine without coherent DMA, a destination that clients can map is
 * aligned to cache lines as well. A client may write the bytes next to a copy
 * while it runs, and that line's write-back would undo the device's part of it.
 *
 * The CPU cannot help with a buffer that has no kernel mapping, so there the
 * hardware takes short runs and parts of cache lines too.
 */

#include "d3dcopy_job.h"
#include "dmaengine_plan.h"

static void skip(struct drm_d3dcopy_copy_linear *span, u32 bytes)
{
	span->src_offset += bytes;
	span->dst_offset += bytes;
	span->bytes -= bytes;
}

/* Leaves @plan->ahead empty at the job's end. */
static void read_row(struct d3dcopy_plan *plan)
{
	struct d3dcopy_run run;

	while (!d3dcopy_copy_next_run(&plan->copy, &plan->cursor, U32_MAX,
				      &run)) {
		if (!d3dcopy_job_next_copy(plan->job, &plan->copy)) {
			plan->ahead.bytes = 0;
			return;
		}
		plan->cursor = (struct d3dcopy_cursor){};
	}

	plan->ahead = (struct drm_d3dcopy_copy_linear){
		.bytes = run.bytes,
		.src_buffer = plan->copy.src_buffer,
		.dst_buffer = plan->copy.dst_buffer,
		.src_offset = run.src_offset,
		.dst_offset = run.dst_offset,
	};
}

/* Within one buffer, @next may read what @run writes, so they stay apart. */
static bool continues(const struct drm_d3dcopy_copy_linear *run,
		      const struct drm_d3dcopy_copy_linear *next)
{
	return next->bytes && next->bytes <= U32_MAX - run->bytes &&
	       next->src_buffer == run->src_buffer &&
	       next->dst_buffer == run->dst_buffer &&
	       next->src_buffer != next->dst_buffer &&
	       next->src_offset == run->src_offset + run->bytes &&
	       next->dst_offset == run->dst_offset + run->bytes;
}

static void read_run(struct d3dcopy_plan *plan,
		     struct drm_d3dcopy_copy_linear *run)
{
	*run = plan->ahead;
	for (read_row(plan); continues(run, &plan->ahead); read_row(plan))
		run->bytes += plan->ahead.bytes;
}

static const struct d3dcopy_dma *mapping(struct d3dcopy_plan *plan, u32 buffer)
{
	return &d3dcopy_job_bo(plan->job, buffer)->dma;
}

/* Moves the part of @plan->head that suits the hardware to @plan->body. */
static void split_run(struct d3dcopy_plan *plan)
{
	const struct d3dcopy_chan_limits *limits = &plan->limits;
	struct drm_d3dcopy_copy_linear *run = &plan->head;
	const struct d3dcopy_dma *dst = mapping(plan, run->dst_buffer);
	bool cpu = !mapping(plan, run->src_buffer)->no_cpu && !dst->no_cpu;
	u32 align = limits->align;
	u32 head, body;

	if (!IS_ALIGNED(run->src_offset - run->dst_offset, align))
		return;

	if (cpu && d3dcopy_dma_needs_sync(dst))
		align = max(align, limits->cache_line);
	head = min_t(u32, run->bytes, -run->dst_offset & (align - 1));
	body = round_down(run->bytes - head, align);
	if (body < (cpu ? limits->min_bytes : 1))
		return;

	plan->body = *run;
	skip(&plan->body, head);
	plan->tail = plan->body;
	skip(&plan->tail, body);
	plan->body.bytes = body;
	run->bytes = head;
}

/* Counts the bytes that are contiguous for the device, up to @bytes. */
static u32 contiguous(const struct d3dcopy_dma *dma, u64 offset, u32 bytes,
		      dma_addr_t *address)
{
	u64 found = d3dcopy_dma_address(dma, offset, address);
	dma_addr_t next;
	u32 more;

	/* Neighbours are mapped apart where the size of a mapping is limited. */
	while (found && found < bytes) {
		more = d3dcopy_dma_address(dma, offset + found, &next);
		if (!more || next != *address + found)
			break;
		found += more;
	}
	return min_t(u64, found, bytes);
}

/* Makes a descriptor of the start of @step, if the device can reach it. */
static void describe(struct d3dcopy_plan *plan, struct d3dcopy_step *step)
{
	struct drm_d3dcopy_copy_linear *span = &step->span;
	u32 bytes = min(span->bytes, plan->limits.max_bytes);

	bytes = contiguous(mapping(plan, span->src_buffer), span->src_offset,
			   bytes, &step->src);
	bytes = contiguous(mapping(plan, span->dst_buffer), span->dst_offset,
			   bytes, &step->dst);
	if (!bytes)
		return;

	span->bytes = bytes;
	/* An exporter's segments can start and end anywhere. */
	step->hardware =
		IS_ALIGNED(step->src | step->dst | bytes, plan->limits.align);
}

/*
 * Both edges come before the body: they can share a cache line with it, and
 * would then have to wait for it.
 */
static struct drm_d3dcopy_copy_linear *current_part(struct d3dcopy_plan *plan)
{
	if (plan->head.bytes)
		return &plan->head;
	return plan->tail.bytes ? &plan->tail : &plan->body;
}

/**
 * d3dcopy_plan_init() - Start at a job's first step
 * @plan: The plan.
 * @job: The job, none of whose packets has been read.
 * @limits: The channel's limits, which are copied.
 */
void d3dcopy_plan_init(struct d3dcopy_plan *plan, struct d3dcopy_job *job,
		       const struct d3dcopy_chan_limits *limits)
{
	*plan = (struct d3dcopy_plan){ .job = job, .limits = *limits };
	read_row(plan);
}

/**
 * d3dcopy_plan_peek() - Look at the next step without taking it
 * @plan: The plan.
 * @step: Receives the step.
 *
 * Return: False once the job has no more.
 */
bool d3dcopy_plan_peek(struct d3dcopy_plan *plan, struct d3dcopy_step *step)
{
	struct drm_d3dcopy_copy_linear *part;

	if (!current_part(plan)->bytes) {
		if (!plan->ahead.bytes)
			return false;
		read_run(plan, &plan->head);
		split_run(plan);
	}

	part = current_part(plan);
	*step = (struct d3dcopy_step){ .span = *part };
	if (part == &plan->body && plan->limits.max_bytes)
		describe(plan, step);
	return true;
}

/**
 * d3dcopy_plan_advance() - Take a step
 * @plan: The plan.
 * @step: What d3dcopy_plan_peek() last gave.
 */
void d3dcopy_plan_advance(struct d3dcopy_plan *plan,
			  const struct d3dcopy_step *step)
{
	skip(current_part(plan), step->span.bytes);
}

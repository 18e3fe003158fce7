// SPDX-License-Identifier: MIT
/*
 * Command lists on any adapter. The bytes go from an upload buffer to the default
 * heap and on to a readback buffer, and one of the two legs is timed. A pool
 * lies in texture arrays, and its list is recorded anew for each frame.
 */
#include <errno.h>
#include <stdlib.h>

#include "contender.h"

#define I420_PLANES 3

/* @middle has one resource, or one for each plane of I420. */
struct state {
	struct d3dcopy_queue *queue;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
	struct d3dcopy_resource *upload;
	struct d3dcopy_resource *middle[I420_PLANES];
	struct d3dcopy_resource *readback;
};

static bool times_readback(const struct plan *plan)
{
	return plan->workload->kind & (WORKLOAD_READBACK | WORKLOAD_POOL_READ);
}

static void record_part(const struct entry *entry, size_t frame, size_t part,
			bool readback)
{
	const struct plan *plan = &entry->plan;
	const struct side *side = readback ? &plan->dst : &plan->src;
	const struct workload *workload = plan->workload;
	const struct state *state = entry->state;
	unsigned int shift = plan_shift(plan, part);
	bool cut = workload->box.right && readback == times_readback(plan);
	struct d3dcopy_box box = {
		workload->box.left >> shift,  workload->box.top >> shift,    0,
		workload->box.right >> shift, workload->box.bottom >> shift, 1,
	};
	struct d3dcopy_location texture = {
		.resource = state->middle[workload->format ? 0 : part],
		.subresource =
			frame + (workload->format ? part * plan->frames : 0),
	};
	struct d3dcopy_location buffer = {
		.resource = readback ? state->readback : state->upload,
		.type = D3DCOPY_LOCATION_FOOTPRINT,
		.footprint = side->parts[part],
	};

	buffer.footprint.offset += frame * side->size;
	d3dcopy_list_copy_texture_region(
		state->list, readback ? &buffer : &texture,
		cut ? workload->x : 0, cut ? workload->y : 0, 0,
		readback ? &texture : &buffer, cut ? &box : NULL);
}

static int record(const struct entry *entry, size_t frame, bool readback)
{
	const struct plan *plan = &entry->plan;
	const struct region *r = plan->regions;
	const struct state *state = entry->state;
	int err = d3dcopy_allocator_reset(state->allocator) ?:
			  d3dcopy_list_reset(state->list, state->allocator);

	if (err)
		return err;
	if (!plan->workload->size)
		for (size_t i = 0; i < plan->count; i++)
			record_part(entry, frame, i, readback);
	else if (readback)
		d3dcopy_list_copy_resource(state->list, state->readback,
					   state->middle[0]);
	else
		for (size_t left = plan->count; left; left--, r++)
			d3dcopy_list_copy_buffer_region(state->list,
							state->middle[0],
							r->dst, state->upload,
							r->src, r->row_bytes);
	return d3dcopy_list_close(state->list);
}

static int execute(const struct state *state)
{
	return d3dcopy_queue_execute(state->queue, &state->list, 1) ?:
		       d3dcopy_queue_wait_idle(state->queue,
					       D3DCOPY_TIMEOUT_INFINITE);
}

static int run_other_leg(const struct entry *entry)
{
	int err = 0;

	for (size_t frame = 0; !err && frame < entry->plan.frames; frame++)
		err = record(entry, frame, !times_readback(&entry->plan)) ?:
			      execute(entry->state);
	return err;
}

static int create_middle(const struct entry *entry, struct state *state)
{
	struct d3dcopy_device *device = entry->contender->device;
	const struct plan *plan = &entry->plan;
	const struct workload *workload = plan->workload;
	const struct side *side = times_readback(plan) ? &plan->src :
							 &plan->dst;
	int err = 0;

	if (workload->size)
		return d3dcopy_buffer_create(device, D3DCOPY_HEAP_DEFAULT,
					     workload->size, state->middle);

	for (int i = 0; !err && i < (workload->format ? 1 : I420_PLANES); i++) {
		struct d3dcopy_resource_desc desc = d3dcopy_texture2d_desc(
			workload->format ?: side->parts[i].format,
			side->parts[i].width, side->parts[i].height,
			workload->mips ?: 1);

		desc.depth_or_array_size = plan->frames;
		err = d3dcopy_texture_create(device, &desc, &state->middle[i]);
	}
	return err;
}

static int map(struct d3dcopy_resource *buffer, uint8_t **data)
{
	void *mapped = NULL;
	int err = d3dcopy_resource_map(buffer, 0, NULL, &mapped);

	*data = mapped;
	return err;
}

static int prepare(struct entry *entry)
{
	struct d3dcopy_device *device = entry->contender->device;
	struct state *state = calloc(1, sizeof(*state));
	const struct plan *plan = &entry->plan;
	int err;

	if (!state)
		return -ENOMEM;
	entry->state = state;

	err = d3dcopy_queue_create(device, D3DCOPY_LIST_COPY, &state->queue);
	if (!err)
		err = d3dcopy_allocator_create(device, D3DCOPY_LIST_COPY,
					       &state->allocator);
	if (!err)
		err = d3dcopy_list_create_closed(device, D3DCOPY_LIST_COPY,
						 &state->list);
	if (!err)
		err = d3dcopy_buffer_create(device, D3DCOPY_HEAP_UPLOAD,
					    plan->frames * plan->src.size,
					    &state->upload);
	if (!err)
		err = d3dcopy_buffer_create(device, D3DCOPY_HEAP_READBACK,
					    plan->frames * plan->dst.size,
					    &state->readback);
	if (!err)
		err = create_middle(entry, state);
	if (!err)
		err = map(state->upload, &entry->src);
	if (!err)
		err = map(state->readback, &entry->dst);
	if (err)
		return err;

	plan_fill(plan, entry->dst, entry->src);
	if (times_readback(plan))
		err = run_other_leg(entry);
	return err ?: record(entry, 0, times_readback(plan));
}

static int run(struct entry *entry, size_t frame)
{
	const struct plan *plan = &entry->plan;
	int err = 0;

	if (!(plan->workload->kind & WORKLOAD_WARM))
		err = record(entry, frame, times_readback(plan));
	if (err || plan->workload->kind == WORKLOAD_RECORD)
		return err;
	return execute(entry->state);
}

static int collect(struct entry *entry)
{
	int err = 0;

	if (entry->plan.workload->kind == WORKLOAD_RECORD)
		err = execute(entry->state);
	return err || times_readback(&entry->plan) ? err : run_other_leg(entry);
}

static void release(struct entry *entry)
{
	struct state *state = entry->state;

	if (!state)
		return;
	d3dcopy_queue_release(state->queue);
	d3dcopy_list_release(state->list);
	d3dcopy_allocator_release(state->allocator);
	d3dcopy_resource_release(state->readback);
	for (int i = 0; i < I420_PLANES; i++)
		d3dcopy_resource_release(state->middle[i]);
	d3dcopy_resource_release(state->upload);
	free(state);
}

const struct method method_lists = {
	.prepare = prepare,
	.run = run,
	.collect = collect,
	.release = release,
	.padded = true,
};

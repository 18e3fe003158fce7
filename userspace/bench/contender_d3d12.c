// SPDX-License-Identifier: MIT
/* The Direct3D 12 contenders: this file is built once for each library. */
#include <stdlib.h>
#include <string.h>

#include "contender.h"
#include "rig.h"
#include "timing/clock.h"

#ifdef RIG_VKD3D
#define LIBRARY "libvkd3d"
#else
#define LIBRARY "d3dcopy"
#endif

struct state {
	struct rig rig;
	const struct plan *plan;
	ID3D12Resource *upload;
	ID3D12Resource *readback;
	ID3D12Resource *texture;
	/* What buffer copies go between: the first two, or others. */
	ID3D12Resource *src;
	ID3D12Resource *dst;
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT layouts[MAX_SUBRESOURCES];
};

static void record_buffer_copies(struct state *state)
{
	const struct region *r = state->plan->regions;

	for (size_t left = state->plan->count; left; left--, r++)
		ID3D12GraphicsCommandList_CopyBufferRegion(state->rig.list,
							   state->dst, r->dst,
							   state->src, r->src,
							   r->row_bytes);
}

static void record_upload(struct state *state)
{
	rig_transfer(&state->rig, state->texture, state->upload, state->layouts,
		     state->plan->count, true);
}

/* The barrier is run first, so that the copies can be run many times. */
static void record_readback(struct state *state)
{
	rig_turn(&state->rig, state->texture, true);
	rig_flush(&state->rig);
	rig_transfer(&state->rig, state->texture, state->readback,
		     state->layouts, state->plan->count, false);
}

static void record_rectangle(struct state *state)
{
	const D3D12_TEXTURE_COPY_LOCATION to =
		rig_subresource(state->texture, 0);
	const D3D12_TEXTURE_COPY_LOCATION from =
		rig_footprint(state->upload, state->layouts[0]);
	const D3D12_BOX box = {
		.left = RECTANGLE_SRC_X,
		.top = RECTANGLE_SRC_Y,
		.right = RECTANGLE_SRC_X + RECTANGLE_WIDTH,
		.bottom = RECTANGLE_SRC_Y + RECTANGLE_HEIGHT,
		.back = 1,
	};

	ID3D12GraphicsCommandList_CopyTextureRegion(state->rig.list, &to,
						    RECTANGLE_DST_X,
						    RECTANGLE_DST_Y, 0, &from,
						    &box);
}

static void prepare_texture(struct state *state)
{
	const struct workload *workload = state->plan->workload;
	const D3D12_RESOURCE_DESC desc =
		rig_texture_desc(workload->format, workload->width,
				 workload->height, workload->mips);

	state->texture =
		rig_resource(&state->rig, D3D12_HEAP_TYPE_DEFAULT, desc);
	ID3D12Device_GetCopyableFootprints(state->rig.device, &desc, 0,
					   state->plan->count, 0,
					   state->layouts, NULL, NULL, NULL);
	if (workload->kind == WORKLOAD_RECTANGLE)
		record_rectangle(state);
	else
		record_upload(state);
	if (workload->kind == WORKLOAD_READBACK)
		record_readback(state);
}

/* The debug layer has no states to track on upload and readback heaps. */
static void use_default_heap(struct state *state)
{
	struct rig *rig = &state->rig;

	state->src =
		rig_buffer(rig, D3D12_HEAP_TYPE_DEFAULT, state->plan->size);
	state->dst =
		rig_buffer(rig, D3D12_HEAP_TYPE_DEFAULT, state->plan->size);
	ID3D12GraphicsCommandList_CopyResource(rig->list, state->src,
					       state->upload);
	rig_turn(rig, state->src, true);
	rig_flush(rig);
}

static void leave_default_heap(struct state *state)
{
	struct rig *rig = &state->rig;

	rig_reset(rig);
	rig_turn(rig, state->dst, true);
	ID3D12GraphicsCommandList_CopyResource(rig->list, state->readback,
					       state->dst);
	rig_flush(rig);
	ID3D12Resource_Release(state->dst);
	ID3D12Resource_Release(state->src);
}

static void *prepare(struct plan *plan, bool with_event)
{
	struct state *state = must_allocate(1, sizeof(*state));
	struct rig *rig = &state->rig;

	rig_open(rig, with_event);
	state->plan = plan;
	state->upload = rig_buffer(rig, D3D12_HEAP_TYPE_UPLOAD, plan->size);
	state->readback = rig_buffer(rig, D3D12_HEAP_TYPE_READBACK, plan->size);
	plan_fill(plan, rig_map(state->readback), rig_map(state->upload));

	state->src = state->upload;
	state->dst = state->readback;
	if (plan->workload->kind == WORKLOAD_RECORD)
		use_default_heap(state);

	if (plan->workload->format)
		prepare_texture(state);
	else
		record_buffer_copies(state);
	MUST(ID3D12GraphicsCommandList_Close(rig->list));
	return state;
}

static double time_recording(struct state *state, unsigned int times)
{
	double total = 0;

	while (times--) {
		double start;

		rig_reset(&state->rig);
		start = clock_now();
		record_buffer_copies(state);
		MUST(ID3D12GraphicsCommandList_Close(state->rig.list));
		total += clock_now() - start;
	}
	return total / (double)state->plan->count;
}

static double run(void *data, unsigned int times)
{
	struct state *state = data;
	double start;

	if (state->plan->workload->kind == WORKLOAD_RECORD)
		return time_recording(state, times);

	start = clock_now();
	while (times--)
		rig_run(&state->rig);
	return clock_now() - start;
}

static void finish(void *data)
{
	struct state *state = data;
	enum workload_kind kind = state->plan->workload->kind;

	/* What memcpy() has left in a lent buffer must not pass the check. */
	memset(rig_map(state->readback), 0, state->plan->size);
	rig_run(&state->rig);
	if (kind == WORKLOAD_UPLOAD || kind == WORKLOAD_RECTANGLE) {
		rig_reset(&state->rig);
		record_readback(state);
		rig_flush(&state->rig);
	}
	if (kind == WORKLOAD_RECORD)
		leave_default_heap(state);
	plan_verify(state->plan, LIBRARY, rig_map(state->readback),
		    rig_map(state->upload));

	if (state->texture)
		ID3D12Resource_Release(state->texture);
	ID3D12Resource_Release(state->readback);
	ID3D12Resource_Release(state->upload);
	rig_close(&state->rig);
	free(state);
}

#ifdef RIG_VKD3D
/* It has no planar formats, and cannot wait without an event. */
static void *prepare_peer(struct plan *plan)
{
	return plan->workload->format == DXGI_FORMAT_NV12 ? NULL :
							    prepare(plan, true);
}

const struct contender contender_peer = { prepare_peer, run, finish };
#else
static void *prepare_ours(struct plan *plan)
{
	struct state *state = prepare(plan, false);

	plan->dst = rig_map(state->readback);
	plan->src = rig_map(state->upload);
	return state;
}

static void *prepare_event(struct plan *plan)
{
	return plan->workload->kind == WORKLOAD_RECORD ? NULL :
							 prepare(plan, true);
}

static void *prepare_debug(struct plan *plan)
{
	void *state;

	if (plan->workload->kind != WORKLOAD_RECORD)
		return NULL;

	setenv("D3DCOPY_DEBUG", "1", 1);
	state = prepare(plan, false);
	unsetenv("D3DCOPY_DEBUG");
	return state;
}

/* The fixed round trip drifts, so it is measured beside each buffer copy. */
static void *prepare_fixed(struct plan *plan)
{
	static const struct workload workload = { "fixed", WORKLOAD_ROUND_TRIP,
						  .size = SMALL_COPY };
	static struct region region = { .row_bytes = SMALL_COPY, .rows = 1 };
	static struct plan small = { .workload = &workload,
				     .size = SMALL_COPY,
				     .regions = &region,
				     .count = 1 };

	return plan->workload->kind == WORKLOAD_BUFFER ?
		       prepare(&small, false) :
		       NULL;
}

const struct contender contender_ours_fixed = { prepare_fixed, run, finish };
const struct contender contender_ours = { prepare_ours, run, finish };
const struct contender contender_ours_event = { prepare_event, run, finish };
const struct contender contender_ours_debug = { prepare_debug, run, finish };
#endif

// SPDX-License-Identifier: MIT
/* The Direct3D 12 methods: this file is built once for each library. */
#include <errno.h>
#include <stdlib.h>

#include "rig.h"

#ifdef RIG_VKD3D
/* Keeps d3dcopy.h from bringing a second DXGI_FORMAT beside libvkd3d's. */
#define __dxgiformat_h__
#endif

#include "methods.h"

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
	const struct workload *workload = state->plan->workload;
	const struct d3dcopy_box *part = &workload->box;
	const D3D12_BOX box = { part->left,  part->top,	   0,
				part->right, part->bottom, 1 };

	ID3D12GraphicsCommandList_CopyTextureRegion(
		state->rig.list, &to, workload->x, workload->y, 0, &from, &box);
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
	if (workload->box.right)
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
		rig_buffer(rig, D3D12_HEAP_TYPE_DEFAULT, state->plan->src.size);
	state->dst =
		rig_buffer(rig, D3D12_HEAP_TYPE_DEFAULT, state->plan->src.size);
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
}

static int prepare(struct entry *entry, bool with_event)
{
	struct state *state = calloc(1, sizeof(*state));
	const struct plan *plan = &entry->plan;
	struct rig *rig;

	if (!state)
		return -ENOMEM;
	entry->state = state;
	rig = &state->rig;
	rig_open(rig, with_event);
	state->plan = plan;
	state->upload = rig_buffer(rig, D3D12_HEAP_TYPE_UPLOAD, plan->src.size);
	state->readback =
		rig_buffer(rig, D3D12_HEAP_TYPE_READBACK, plan->src.size);
	entry->dst = rig_map(state->readback);
	entry->src = rig_map(state->upload);
	plan_fill(plan, entry->dst, entry->src);

	state->src = state->upload;
	state->dst = state->readback;
	if (plan->workload->kind == WORKLOAD_RECORD)
		use_default_heap(state);

	if (plan->workload->format)
		prepare_texture(state);
	else
		record_buffer_copies(state);
	MUST(ID3D12GraphicsCommandList_Close(rig->list));
	return 0;
}

static int run(struct entry *entry, size_t frame)
{
	struct state *state = entry->state;

	(void)frame;
	if (state->plan->workload->kind != WORKLOAD_RECORD) {
		rig_run(&state->rig);
		return 0;
	}
	rig_reset(&state->rig);
	record_buffer_copies(state);
	MUST(ID3D12GraphicsCommandList_Close(state->rig.list));
	return 0;
}

static int collect(struct entry *entry)
{
	struct state *state = entry->state;

	if (state->plan->workload->kind == WORKLOAD_UPLOAD) {
		rig_reset(&state->rig);
		record_readback(state);
		rig_flush(&state->rig);
	} else if (state->plan->workload->kind == WORKLOAD_RECORD) {
		rig_run(&state->rig);
		leave_default_heap(state);
	}
	return 0;
}

static void release(struct entry *entry)
{
	struct state *state = entry->state;

	if (!state)
		return;
	if (state->dst != state->readback) {
		ID3D12Resource_Release(state->dst);
		ID3D12Resource_Release(state->src);
	}
	if (state->texture)
		ID3D12Resource_Release(state->texture);
	ID3D12Resource_Release(state->readback);
	ID3D12Resource_Release(state->upload);
	rig_close(&state->rig);
	free(state);
}

static int prepare_event(struct entry *entry)
{
	return prepare(entry, true);
}

#define METHOD(first)                                               \
	{                                                           \
		.prepare = (first), .run = run, .collect = collect, \
		.release = release                                  \
	}

#ifdef RIG_VKD3D
/* It cannot wait without an event. */
const struct method method_vkd3d = METHOD(prepare_event);
#else
static int prepare_blocking(struct entry *entry)
{
	return prepare(entry, false);
}

static int prepare_debug(struct entry *entry)
{
	int err;

	setenv("D3DCOPY_DEBUG", "1", 1);
	err = prepare(entry, false);
	unsetenv("D3DCOPY_DEBUG");
	return err;
}

/* The same calls as libvkd3d gets. */
static int prepare_vulkan(struct entry *entry)
{
	int err;

	setenv("D3DCOPY_ADAPTER", "vulkan", 1);
	err = prepare_event(entry);
	setenv("D3DCOPY_ADAPTER", "in-process", 1);
	return err;
}

const struct method method_d3d12 = METHOD(prepare_blocking);
const struct method method_d3d12_event = METHOD(prepare_event);
const struct method method_d3d12_debug = METHOD(prepare_debug);
const struct method method_vulkan = METHOD(prepare_vulkan);
#endif

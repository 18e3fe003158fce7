// SPDX-License-Identifier: MIT
/*
 * Any sequence of calls on live objects is safe, whatever its arguments. Every
 * resource is placed in one heap between guard bands, which no copy may touch.
 */
#include <string.h>

#include <d3dcopy.h>

#include "fuzz.h"

#define SLOTS 4
#define MOST_CALLS 64
#define SLOT_BYTES ((uint64_t)128 << 10)
#define GUARD_BYTES ((uint64_t)64 << 10)
#define STRIDE (SLOT_BYTES + GUARD_BYTES)
#define HEAP_BYTES (GUARD_BYTES + SLOTS * STRIDE)

struct world {
	struct input input;
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
	struct d3dcopy_heap *heap;
	struct d3dcopy_resource *whole;
	/* Never NULL: a slot keeps its resource until another can be made. */
	struct d3dcopy_resource *slots[SLOTS];
	enum d3dcopy_list_type type;
};

static void on_message(const struct d3dcopy_message *message, void *data)
{
	(void)data;
	require(*message->name && *message->text &&
		!strchr(message->text, '\n'));
}

static struct d3dcopy_resource *take_resource(struct world *w)
{
	return w->slots[take(&w->input, 1) % SLOTS];
}

static uint32_t take_state(struct world *w)
{
	uint64_t bits = take(&w->input, 1);

	return bits < 0xf0 ? 1U << bits % 16 >> 1 : take(&w->input, 4);
}

static void place(struct world *w, size_t slot,
		  const struct d3dcopy_resource_desc *desc, uint32_t state)
{
	struct d3dcopy_allocation_info info;
	struct d3dcopy_resource *resource;

	if (d3dcopy_device_get_allocation_info(w->device, desc, 1, &info) ||
	    info.bytes > SLOT_BYTES ||
	    d3dcopy_resource_create_placed(w->device, w->heap,
					   GUARD_BYTES + slot * STRIDE, desc,
					   state, NULL, &resource))
		return;
	d3dcopy_resource_release(w->slots[slot]);
	w->slots[slot] = resource;
}

static void create(struct world *w)
{
	struct input *in = &w->input;
	size_t slot = take(in, 1) % SLOTS;
	struct d3dcopy_resource_desc desc =
		*d3dcopy_resource_get_desc(take_resource(w));
	uint64_t changes = take(in, 1);

	/* Starting from another's description makes compatible pairs likely. */
	if (changes & 1)
		desc.dimension = take(in, 1) % 6;
	if (changes & 2)
		desc.format = take(in, 1);
	if (changes & 4) {
		desc.width = take_number(in);
		desc.height = take_number(in);
	}
	if (changes & 8)
		desc.depth_or_array_size = take_number(in);
	if (changes & 16)
		desc.mip_levels = take_number(in);
	if (changes & 32) {
		desc.sample_count = take_number(in);
		desc.flags = take_number(in);
	}
	if (changes & 64) {
		desc.layout = take_number(in);
		desc.alignment = take_number(in);
	}
	place(w, slot, &desc, changes & 128 ? take_state(w) : 0);
}

static void take_location(struct world *w, struct d3dcopy_location *at)
{
	struct input *in = &w->input;
	uint64_t changes;

	*at = (struct d3dcopy_location){ .resource = take_resource(w) };
	at->subresource = take_number(in);
	if (d3dcopy_resource_get_desc(at->resource)->dimension ==
	    D3DCOPY_DIMENSION_BUFFER) {
		at->type = D3DCOPY_LOCATION_FOOTPRINT;
		d3dcopy_get_copyable_footprints(
			d3dcopy_resource_get_desc(take_resource(w)),
			at->subresource, 1, 0, &at->footprint, NULL, NULL,
			NULL);
	}

	changes = take(in, 1);
	if (changes & 1)
		at->footprint.offset = take_number(in);
	if (changes & 2)
		at->footprint.row_pitch = take_number(in);
	if (changes & 4)
		at->footprint.format = take(in, 1);
	if (changes & 8) {
		at->footprint.width = take_number(in);
		at->footprint.height = take_number(in);
		at->footprint.depth = take_number(in);
	}
	if (changes == 0xff)
		at->type = take_number(in);
}

static void copy_texture(struct world *w)
{
	uint64_t count = take(&w->input, 1) % 4 * 3;
	struct d3dcopy_location dst, src;
	uint32_t n[9] = { [8] = 1 };
	struct d3dcopy_box box;

	take_location(w, &dst);
	take_location(w, &src);
	for (uint64_t i = 0; i < count; i++)
		n[i] = take_number(&w->input);
	box = (struct d3dcopy_box){ n[6], n[7], n[8] - 1, n[3], n[4], n[5] };
	d3dcopy_list_copy_texture_region(w->list, &dst, n[0], n[1], n[2], &src,
					 count > 3 ? &box : NULL);
}

static void copy_other(struct world *w)
{
	static const uint8_t texels[2 * SLOT_BYTES];
	struct d3dcopy_subresource_data data = { texels, 0, 0 };
	struct d3dcopy_resource *dst = take_resource(w);
	struct d3dcopy_resource *src = take_resource(w);
	uint64_t kind = take(&w->input, 1) % 4, n[3] = { 0 };

	for (int i = 0; kind && i < 3; i++)
		n[i] = take_number(&w->input);

	if (kind == 0)
		d3dcopy_list_copy_resource(w->list, dst, src);
	else if (kind == 1)
		d3dcopy_list_copy_buffer_region(w->list, dst, n[0], src, n[1],
						n[2]);
	else if (kind == 2)
		d3dcopy_list_readback_subresources(w->list, dst, n[0], src,
						   n[1], n[2]);
	else
		d3dcopy_list_update_subresources(w->list, dst, src, n[0], n[1],
						 1, &data);
}

static void barrier(struct world *w)
{
	uint64_t kind = take(&w->input, 1);
	struct d3dcopy_barrier barrier = { .type = kind & 3,
					   .flags = kind >> 2 & 7 };

	if (!(kind & 0x20))
		barrier.resource = take_resource(w);
	if (kind & 0x40)
		barrier.alias_before = take_resource(w);
	barrier.subresource = take_number(&w->input) - 1;
	barrier.before = take_state(w);
	barrier.after = take_state(w);
	d3dcopy_list_barriers(w->list, &barrier, 1);
}

/* The usual order is close, execute, wait, reset; any step may be left out. */
static void submit(struct world *w, uint64_t omit)
{
	if (!(omit & 1))
		d3dcopy_list_close(w->list);
	if (!(omit & 2))
		d3dcopy_queue_execute(w->queue, &w->list, 1);
	if (!(omit & 4))
		d3dcopy_queue_wait_idle(w->queue, D3DCOPY_TIMEOUT_INFINITE);
	if (!(omit & 8))
		d3dcopy_allocator_reset(w->allocator);
	if (omit & 16 || !d3dcopy_list_reset(w->list, w->allocator))
		return;

	d3dcopy_list_release(w->list);
	w->list = NULL;
	d3dcopy_list_create(w->device, w->type, w->allocator, &w->list);
}

static void open_world(struct world *w)
{
	static const enum d3dcopy_list_type types[] = { D3DCOPY_LIST_DIRECT,
							D3DCOPY_LIST_COMPUTE,
							D3DCOPY_LIST_COPY };
	struct d3dcopy_heap_desc heap = {
		.bytes = HEAP_BYTES,
		.properties = { D3DCOPY_HEAP_CUSTOM,
				D3DCOPY_CPU_PAGE_WRITE_BACK, D3DCOPY_POOL_L0 },
	};
	struct d3dcopy_resource_desc whole = d3dcopy_buffer_desc(HEAP_BYTES);
	struct d3dcopy_resource_desc first[] = {
		d3dcopy_buffer_desc(SLOT_BYTES),
		d3dcopy_texture2d_desc(DXGI_FORMAT_R8G8B8A8_UNORM, 16, 16, 2),
	};
	uint64_t choice = take(&w->input, 1);

	w->type = types[choice / 8 % 3];
	require(!d3dcopy_device_create("in-process", choice % 8, &w->device));
	d3dcopy_device_set_message_handler(w->device, on_message, NULL);
	require(!d3dcopy_queue_create(w->device, w->type, &w->queue));
	require(!d3dcopy_allocator_create(w->device, w->type, &w->allocator));
	require(!d3dcopy_list_create(w->device, w->type, w->allocator,
				     &w->list));
	require(!d3dcopy_heap_create(w->device, &heap, &w->heap));
	require(!d3dcopy_resource_create_placed(w->device, w->heap, 0, &whole,
						0, NULL, &w->whole));
	for (size_t i = 0; i < SLOTS; i++) {
		place(w, i, &first[i % 2], D3DCOPY_STATE_COMMON);
		require(w->slots[i]);
	}
}

/*
 * Slots start as zeroes and guards do not, so a stray write shows in a guard.
 * Only the ends of each are marked, as touching pages is what takes the time.
 */
static void visit_guards(uint8_t *heap, bool mark)
{
	uint8_t pattern[2048];

	memset(pattern, 0xa5, sizeof(pattern));
	for (size_t i = 0; i < 2 * (SLOTS + 1); i++) {
		uint8_t *at = heap + i / 2 * STRIDE +
			      i % 2 * (GUARD_BYTES - sizeof(pattern));

		if (mark)
			memcpy(at, pattern, sizeof(pattern));
		require(!memcmp(at, pattern, sizeof(pattern)));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static void (*const calls[])(struct world *) = { create, copy_texture,
							 copy_other, barrier };
	struct world w = { .input = { data, size } };
	void *heap;

	open_world(&w);
	require(!d3dcopy_resource_map(w.whole, 0, NULL, &heap));
	visit_guards(heap, true);

	for (int i = 0; i < MOST_CALLS && w.input.size && w.list; i++) {
		uint64_t call = take(&w.input, 1);

		if (call % 5 < 4)
			calls[call % 5](&w);
		else
			submit(&w, call / 5);
	}
	if (w.list)
		submit(&w, 0);
	d3dcopy_queue_release(w.queue);
	visit_guards(heap, false);

	d3dcopy_resource_unmap(w.whole, 0, NULL);
	d3dcopy_device_release(w.device);
	d3dcopy_heap_release(w.heap);
	d3dcopy_resource_release(w.whole);
	for (size_t i = 0; i < SLOTS; i++)
		d3dcopy_resource_release(w.slots[i]);
	d3dcopy_allocator_release(w.allocator);
	d3dcopy_list_release(w.list);
	return 0;
}

// SPDX-License-Identifier: MIT
/* What only the Vulkan adapter promises, watched from the test card. */
#include "steer.h"

static void assert_reads_as(struct d3dcopy_resource *buffer, size_t size,
			    const void *wanted)
{
	struct d3dcopy_resource *back = new_buffer(HEAP(READBACK), size);

	copy_bytes(back, 0, buffer, 0, size);
	run();
	assert_bytes(bytes_of(back), wanted, size);
}

TEST(description)
{
	struct d3dcopy_memory_budget budget = { sizeof(budget) };

	use_card();
	assert_string_equal(fx.adapter->queue_family, "transfer");
	assert_string_equal(
		fx.adapter->memory_types,
		"default 0 (local unmappable), upload 1 (system coherent), readback 2 (system cached), GPU upload 3 (local coherent)");
	assert_true(fx.adapter->flags & D3DCOPY_ADAPTER_HARDWARE);
	assert_int_equal(fx.adapter->max_heap_size, CARD_LOCAL_BYTES);

	new_resource(BUFFER(MIB));
	new_buffer(HEAP(UPLOAD), 2 * MIB);
	assert_ok(d3dcopy_device_get_memory_budget(fx.device, &budget));
	assert_int_equal(budget.local_budget, CARD_LOCAL_BYTES);
	assert_int_equal(budget.local_usage, MIB);
	assert_int_equal(budget.system_usage, 2 * MIB);
}

TEST(scattered_copies_share_commands_and_need_no_barrier)
{
	const size_t count = 2000, slots = 4096;
	struct d3dcopy_resource *dst, *src;
	struct counts counts;

	use_card();
	dst = new_resource(BUFFER(slots * SMALL));
	src = new_source(slots * SMALL, 1);
	for (size_t i = 0; i < count; i++)
		copy_bytes(dst, i * 1237 % slots * (SMALL - 1), src, i % 7,
			   SMALL - 1);
	counts = count_submit();
	assert_int_equal(counts.regions, count);
	assert_in_range(counts.commands, 1, count / 200);
	assert_int_equal(counts.barriers, 0);
}

TEST(copies_that_continue_each_other_are_one_region)
{
	struct d3dcopy_resource *dst, *src;

	use_card();
	dst = new_target(300);
	src = new_source(300, 1);
	for (size_t at = 0; at < 300; at += 3)
		copy_bytes(dst, at, src, at, 3);
	assert_int_equal(count_submit().regions, 1);
	wait_idle();
	assert_pattern(bytes_of(dst), 300, 1);
}

/* The first copy is of bytes 1000 to 1099, from buffer 0 to buffer 1. */
static const struct pair {
	const char *name;
	int to, from;
	size_t offset, bytes;
	unsigned int barriers;
} pairs[] = {
	{ "read after read", 2, 0, 1000, 100, 0 },
	{ "read after write", 2, 1, 1099, 1, 1 },
	{ "write after write", 1, 2, 901, 100, 1 },
	{ "write after read", 0, 2, 0, 64 * KIB, 1 },
	{ "just before", 1, 2, 0, 1000, 0 },
	{ "just after", 0, 1, 1100, 60 * KIB, 0 },
};

static void try_pair(bool one_list)
{
	const struct pair *row = fx.row;
	struct d3dcopy_resource *buffers[3];

	use_card();
	for (int i = 0; i < 3; i++)
		buffers[i] = new_resource(BUFFER(128 * KIB));
	pause_card();

	/* Enough others that the search goes through the hash table. */
	for (size_t i = 0; i < 40; i++)
		copy_bytes(buffers[1], 64 * KIB + 999 * i, buffers[0],
			   64 * KIB + 999 * i, 1 + 24 * i);
	copy_bytes(buffers[1], 1000, buffers[0], 1000, 100);
	if (!one_list)
		assert_int_equal(count_submit().barriers, 0);
	copy_bytes(buffers[row->to], row->offset, buffers[row->from],
		   row->offset, row->bytes);
	assert_int_equal(count_submit().barriers, row->barriers);
}

TEST_EACH(barrier_in_a_list, pairs)
{
	try_pair(true);
}

TEST_EACH(barrier_between_submissions, pairs)
{
	try_pair(false);
}

TEST(no_barrier_after_a_wait)
{
	struct d3dcopy_resource *dst, *src;

	use_card();
	dst = new_target(SMALL);
	src = new_source(SMALL, 1);
	copy_all(dst, src);
	run();
	copy_all(dst, src);
	assert_int_equal(count_submit().barriers, 0);
}

TEST(tiles_side_by_side_need_no_barrier)
{
	struct d3dcopy_resource *atlas, *src;
	struct counts counts;

	use_card();
	atlas = new_resource(TEX2D(RGBA8, 256, 64));
	src = new_source(64 * SMALL, 1);
	for (uint32_t x = 0; x < 256; x += 64)
		copy_box(SUBRESOURCE(atlas, 0), x, 0, 0,
			 FOOTPRINT(src, 0, RGBA8, 64, 64, 1, SMALL), NULL);
	counts = count_submit();
	assert_int_equal(counts.barriers, 0);
	assert_int_equal(counts.regions, 4);
}

static const struct frame {
	const char *name;
	uint32_t width, height, pitch;
	unsigned int most_regions;
} frames[] = {
	{ "whole tiles", 640, 480, 4096, 1 },
	{ "an odd height", 640, 479, 4096, 16 },
	{ "an odd width", 630, 480, 2560, 1 },
};

TEST_EACH(strided_copy_is_few_regions, frames)
{
	const struct frame *row = fx.row;
	size_t size = (size_t)row->pitch * row->height, bytes = 4 * row->width;
	struct d3dcopy_resource *texture, *src, *dst;
	const uint8_t *from, *to;

	use_card();
	texture = new_resource(TEX2D(RGBA8, row->width, row->height));
	src = new_source(size, 1);
	dst = new_target(size);
	copy_whole(SUBRESOURCE(texture, 0),
		   FOOTPRINT(src, 0, RGBA8, row->width, row->height, 1,
			     row->pitch));
	assert_in_range(count_submit().regions, 1, row->most_regions);
	copy_whole(FOOTPRINT(dst, 0, RGBA8, row->width, row->height, 1,
			     row->pitch),
		   SUBRESOURCE(texture, 0));
	assert_in_range(count_submit().regions, 1, row->most_regions);
	wait_idle();

	from = bytes_of(src);
	to = bytes_of(dst);
	for (size_t at = 0; at < size; at += row->pitch) {
		assert_bytes(to + at, from + at, bytes);
		assert_filled(to + at + bytes, row->pitch - bytes, GUARD);
	}
}

TEST(the_cpu_may_write_between_rows_during_a_copy)
{
	struct d3dcopy_resource *dst, *texture;
	uint8_t *bytes;

	use_card();
	texture = new_resource(TEX2D(RGBA8, 16, 64));
	dst = new_target(64 * SMALL);
	bytes = bytes_of(dst);
	pause_card();
	copy_whole(FOOTPRINT(dst, 0, RGBA8, 16, 64, 1, SMALL),
		   SUBRESOURCE(texture, 0));
	submit();
	bytes[SMALL / 2] = 7;
	card.paused = false;
	wait_idle();
	assert_int_equal(bytes[0], 0);
	assert_int_equal(bytes[SMALL / 2], 7);
}

TEST(new_memory_is_zero_before_its_first_copy)
{
	struct d3dcopy_resource *buffer;

	use_card();
	pause_card();
	buffer = new_resource(BUFFER(1001));
	copy_bytes(new_target(1), 0, buffer, 0, 1);
	submit();
	card.paused = false;
	assert_reads_as(buffer, 1001, memset(new_memory(1001), 0, 1001));
}

TEST(many_heaps_are_few_allocations)
{
	unsigned int before;

	use_card();
	before = card.allocations;
	for (int i = 0; i < 5000; i++)
		new_buffer(i % 50 ? HEAP(UPLOAD) : HEAP(DEFAULT), 1 + i % 3000);
	assert_in_range(card.allocations - before, 2, 6);
}

/* Imports are allocations too. */
TEST(the_allocation_limit_is_an_ordinary_error)
{
	static uint8_t byte;
	struct d3dcopy_heap *heap, *last = NULL;
	int err, count = 0;

	use_card();
	while (!(err = d3dcopy_heap_import_pointer(fx.device, &byte, 1, 0,
						   &heap))) {
		last = own(heap, d3dcopy_heap_release);
		assert_true(++count <= CARD_MAX_ALLOCATIONS);
	}
	assert_int_equal(count, CARD_MAX_ALLOCATIONS);
	assert_refused(err, -ENOMEM, MSG(SYSTEM_ERROR));
	drop(last);
	new_resource(BUFFER(1));
}

TEST(running_out_of_device_memory_is_an_ordinary_error)
{
	const uint64_t size = 24 * MIB;
	struct d3dcopy_resource *first, *second;

	use_card();
	first = new_resource(BUFFER(size));
	assert_refused(try_committed(HEAP(DEFAULT), 0,
				     BUFFER(CARD_LOCAL_BYTES - size / 2),
				     COMMON, &second),
		       -ENOMEM, MSG(CREATERESOURCEANDHEAP_OUTOFMEMORY_RETURN));
	assert_reads_as(first, 1, "");
}

/* The card ends the program if memory is freed under a copy. */
TEST(removal_keeps_memory_until_the_device_is_done)
{
	struct d3dcopy_resource *dst;
	unsigned int allocations;

	use_card();
	dst = new_resource(BUFFER(17 * MIB));
	copy_bytes(dst, 0, new_source(SMALL, 1), 0, SMALL);
	pause_card();
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	allocations = card.allocations;
	d3dcopy_device_remove(fx.device);
	drop(fx.list);
	drop(fx.allocator);
	drop(dst);
	assert_int_equal(card.allocations, allocations);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);
}

TEST(work_behind_a_wait_stays_in_the_library)
{
	struct d3dcopy_fence *gate;
	unsigned int submits;

	use_card();
	copy_all(new_target(SMALL), new_source(SMALL, 1));
	gate = close_gate();
	submits = card.submits;
	submit();
	assert_status(d3dcopy_queue_wait_idle(fx.queue, MOMENT), -ETIMEDOUT);
	assert_int_equal(card.submits, submits);
	open_gate(gate);
	assert_int_equal(card.submits, submits + 1);
}

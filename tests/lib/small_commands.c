// SPDX-License-Identifier: MIT
/* DiscardResource, WriteBufferImmediate and timestamps. */
#include <time.h>

#include "harness.h"
#include "now.h"

#define REGION(...) (&(struct d3dcopy_discard_region){ __VA_ARGS__ })
#define IMMEDIATE(name) MSG(WRITEBUFFERIMMEDIATE_INVALID_##name)
#define UNINITIALIZED \
	MSG(RENDER_TARGET_OR_DEPTH_STENCIL_RESOUCE_NOT_INITIALIZED)

static const struct d3dcopy_rect rect = { 0, 0, 1, 1 };

TEST(discard_is_checked)
{
	struct d3dcopy_resource *mips = new_resource(SQUARE(.mip_levels = 2));

	d3dcopy_list_discard(fx.list, NULL, NULL);
	assert_close_fails(-EINVAL, MSG(INVALID_ARGUMENT));
	d3dcopy_list_discard(fx.list, mips, REGION(0, NULL, 1, 2));
	assert_close_fails(-EINVAL, MSG(DISCARD_INVALID_SUBRESOURCE_RANGE));
	d3dcopy_list_discard(fx.list, mips, REGION(1, &rect, 0, 2));
	assert_close_fails(-EINVAL,
			   MSG(DISCARD_ONE_SUBRESOURCE_FOR_MIPS_WITH_RECTS));
	d3dcopy_list_discard(fx.list, new_resource(BUFFER(4)),
			     REGION(1, &rect, 0, 1));
	assert_close_fails(-EINVAL, MSG(DISCARD_NO_RECTS_FOR_NON_TEXTURE2D));

	use_queue(COPY);
	fill_texture(mips, 1);
	d3dcopy_list_discard(fx.list, mips, REGION(1, &rect, 1, 1));
	d3dcopy_list_discard(fx.list, mips, NULL);
	assert_texture(mips, 1);
}

TEST(discard_initialises_whole_subresources)
{
	const struct d3dcopy_resource_desc *desc =
		ARRAY2D(RGBA8, 4, 4, 2, .flags = RT);
	struct d3dcopy_resource *target;

	use_device(DEBUG);
	target = new_placed(new_heap(HEAP(DEFAULT), 64 * KIB, 0), 0, desc);
	transition(target, COMMON, STATE(RENDER_TARGET));
	d3dcopy_list_discard(fx.list, target, REGION(0, NULL, 0, 1));
	d3dcopy_list_discard(fx.list, target, REGION(1, &rect, 1, 1));
	transition(target, STATE(RENDER_TARGET), COPY_SOURCE);
	copy_all(new_resource(desc), target);
	run();
	assert_int_equal(expect(UNINITIALIZED)->subresource, 1);

	d3dcopy_list_discard(fx.list, target, NULL);
	run();
	assert_contains(expect(MSG(INVALID_SUBRESOURCE_STATE))->needed,
			"RENDER_TARGET");
}

static void write_one(uint64_t address, uint32_t value, uint32_t mode)
{
	d3dcopy_list_write_immediate(
		fx.list, &(struct d3dcopy_immediate){ address, value }, &mode,
		1);
}

TEST(immediate_writes_keep_their_order)
{
	struct d3dcopy_heap *heap = new_heap(VISIBLE, 128 * KIB, 0);
	struct d3dcopy_resource *buffer =
		new_placed(heap, 64 * KIB, BUFFER(12));
	uint64_t address = d3dcopy_resource_get_address(buffer);
	struct d3dcopy_resource *guards = new_target(8);

	use_queue(COPY);
	write_one(address, 1, D3DCOPY_IMMEDIATE_MARKER_OUT);
	copy_bytes(buffer, 0, guards, 0, 8);
	write_one(address + 4, 2, D3DCOPY_IMMEDIATE_MARKER_IN);
	write_one(address + 8, 3, D3DCOPY_IMMEDIATE_DEFAULT);
	run();
	assert_bytes(bytes_of(buffer), ((uint32_t[]){ 0xcdcdcdcd, 2, 3 }), 12);
}

/* More values than one staging buffer holds, in two lives of the allocator. */
TEST(many_immediate_writes)
{
	const uint32_t count = 4200;
	struct d3dcopy_resource *buffer = new_buffer(HEAP(READBACK), 4 * count);
	struct d3dcopy_immediate *writes = new_memory(count * sizeof(*writes));

	for (uint64_t seed = 1; seed <= 2; seed++) {
		uint32_t *values = (uint32_t *)new_pattern(4 * count, seed);
		uint32_t used = seed == 1 ? count : 100;

		for (uint32_t i = 0; i < used; i++)
			writes[i] = (struct d3dcopy_immediate){
				d3dcopy_resource_get_address(buffer) + 4 * i,
				values[i]
			};
		d3dcopy_list_write_immediate(fx.list, writes, NULL, used);
		run();
		assert_bytes(bytes_of(buffer), values, 4 * used);

		assert_ok(d3dcopy_list_close(fx.list));
		assert_ok(d3dcopy_allocator_reset(fx.allocator));
		assert_ok(d3dcopy_list_reset(fx.list, fx.allocator));
	}
}

TEST(immediate_write_is_checked)
{
	struct d3dcopy_resource *buffer = new_resource(BUFFER(10)), *gone;
	uint64_t address = d3dcopy_resource_get_address(buffer), stale;

	write_one(address, 0, 3);
	assert_close_fails(-EINVAL, IMMEDIATE(MODE));
	write_one(address + 2, 0, 0);
	assert_close_fails(-EINVAL, IMMEDIATE(ALIGNMENT));
	write_one(address + 8, 0, 0);
	assert_close_fails(-EINVAL, IMMEDIATE(DEST));
	write_one(address - 4, 0, 0);
	assert_close_fails(-EINVAL, IMMEDIATE(DEST));
	write_one(d3dcopy_resource_get_address(new_buffer(HEAP(UPLOAD), 4)), 0,
		  0);
	assert_close_fails(-EINVAL, IMMEDIATE(DEST));
	d3dcopy_list_write_immediate(fx.list, NULL, NULL, 1);
	assert_close_fails(-EINVAL, MSG(INVALID_ARGUMENT));

	assert_ok(d3dcopy_buffer_create(fx.device, HEAP(DEFAULT), 4, &gone));
	stale = d3dcopy_resource_get_address(gone);
	d3dcopy_resource_release(gone);
	write_one(stale, 0, 0);
	assert_close_fails(-EINVAL, IMMEDIATE(DEST));

	transition(buffer, COMMON, COPY_SOURCE);
	write_one(address, 0, 0);
	assert_close_fails(-EINVAL, MSG(INVALID_SUBRESOURCE_STATE));
}

static struct d3dcopy_query_heap *new_queries(enum d3dcopy_query_heap_type type,
					      uint32_t count)
{
	struct d3dcopy_query_heap *heap;

	assert_ok(d3dcopy_query_heap_create(fx.device, type, count, &heap));
	own(heap, d3dcopy_query_heap_release);
	return heap;
}

static uint64_t read_ticks(void)
{
	struct d3dcopy_clock clock = { sizeof(clock) };

	assert_ok(d3dcopy_queue_read_clock(fx.queue, &clock));
	assert_int_equal(clock.frequency, fx.adapter->timestamp_frequency);
	assert_in_range(now_ns() - clock.monotonic, 0, PATIENCE);
	return clock.ticks;
}

TEST(timestamps_are_true_or_refused)
{
	struct d3dcopy_resource *results = new_buffer(HEAP(READBACK), 40);
	struct d3dcopy_clock clock = { sizeof(clock) };
	const uint64_t *ticks = (uint64_t *)bytes_of(results);
	struct d3dcopy_query_heap *heap;
	struct d3dcopy_fence *gate;
	uint64_t start;

	if (!fx.adapter->timestamp_frequency) {
		assert_refused(d3dcopy_query_heap_create(fx.device, 1, 1,
							 &heap),
			       -EOPNOTSUPP, MSG(UNSUPPORTED));
		assert_refused(d3dcopy_queue_read_clock(fx.queue, &clock),
			       -EOPNOTSUPP, MSG(UNSUPPORTED));
		return;
	}

	use_queue(COPY);
	heap = new_queries(D3DCOPY_QUERY_HEAP_COPY_QUEUE_TIMESTAMP, 5);
	gate = close_gate();
	/* A list with nothing else, which must not be stamped before it runs. */
	d3dcopy_list_write_timestamp(fx.list, heap, 1);
	submit();
	d3dcopy_list_write_timestamp(fx.list, heap, 2);
	copy_all(new_resource(BUFFER(MIB)), new_resource(BUFFER(MIB)));
	d3dcopy_list_write_timestamp(fx.list, heap, 3);
	d3dcopy_list_resolve_timestamps(fx.list, heap, 1, 4, results, 8);
	submit();
	start = read_ticks();
	open_gate(gate);

	assert_in_range(ticks[1], start, ticks[2]);
	assert_in_range(ticks[3], ticks[2] + 1, read_ticks());
	assert_int_equal(ticks[0] | ticks[4], 0);
}

TEST(queries_are_checked)
{
	struct d3dcopy_resource *results;
	struct d3dcopy_query_heap *heap;

	use_new_device("in-process", STRICT);
	assert_invalid(d3dcopy_query_heap_create(fx.device, 1, 0, &heap),
		       MSG(CREATEQUERY_HEAP_INVALID_PARAMETERS));
	assert_refused(d3dcopy_query_heap_create(fx.device, 0, 1, &heap),
		       -EOPNOTSUPP, MSG(UNSUPPORTED));
	assert_ok(d3dcopy_query_heap_create(fx.device, 1, 1, NULL));
	heap = new_queries(D3DCOPY_QUERY_HEAP_TIMESTAMP, 2);
	results = new_buffer(HEAP(READBACK), 16);

	d3dcopy_list_write_timestamp(fx.list, heap, 2);
	assert_close_fails(-EINVAL, MSG(BEGIN_END_QUERY_INVALID_PARAMETERS));
	d3dcopy_list_write_timestamp(fx.list, NULL, 0);
	assert_close_fails(-EINVAL, MSG(BEGIN_END_QUERY_INVALID_PARAMETERS));
	use_list(COPY);
	d3dcopy_list_write_timestamp(fx.list, heap, 0);
	assert_close_fails(-EINVAL, MSG(BEGIN_END_QUERY_INVALID_PARAMETERS));
	d3dcopy_list_resolve_timestamps(fx.list, heap, 1, 2, results, 0);
	assert_close_fails(-EINVAL, MSG(RESOLVE_QUERY_DATA_INVALID_PARAMETERS));
	d3dcopy_list_resolve_timestamps(fx.list, heap, 0, 1, results, 4);
	assert_close_fails(-EINVAL, MSG(RESOLVE_QUERY_DATA_INVALID_PARAMETERS));
	d3dcopy_list_resolve_timestamps(fx.list, heap, 0, 2, results, 8);
	assert_close_fails(-EINVAL, MSG(COPYBUFFERREGION_DSTRANGEOUTOFBOUNDS));
}

// SPDX-License-Identifier: MIT
/* CopyBufferRegion, and the order of copies. */
#include "harness.h"

#define CB(name) MSG(COPYBUFFERREGION_##name)
#define SIDES(before, after)                                   \
	{                                                      \
		CB(before##SRC##after), CB(before##DST##after) \
	}
#define OUTSIDE SIDES(, RANGEOUTOFBOUNDS)

/* Each is tried as the source, then as the destination. */
static const struct bad_side {
	const char *name;
	struct {
		enum d3dcopy_message_id src, dst;
	} id;
	const struct d3dcopy_resource_desc *desc;
	uint64_t offset;
	uint64_t bytes;
} bad_sides[] = {
	{ "null", { CB(NULLSRC), CB(NULLDST) }, NULL, 0, 4 },
	{ "texture", SIDES(INVALID, RESOURCEDIMENSION), SQUARE(), 0, 4 },
	{ "one byte too many", OUTSIDE, BUFFER(100), 0, 101 },
	{ "one byte too far", OUTSIDE, BUFFER(100), 97, 4 },
	{ "nothing, past the end", OUTSIDE, BUFFER(100), 101, 0 },
	{ "offset past 32 bits", OUTSIDE, BUFFER(100), 4 * GIB, 4 },
	{ "end wraps", OUTSIDE, BUFFER(100), UINT64_MAX - 1, 4 },
};

TEST_EACH(refused, bad_sides)
{
	const struct bad_side *row = fx.row;
	struct d3dcopy_resource *good, *bad;

	use_device(PLAIN);
	good = new_resource(BUFFER(1000));
	bad = row->desc ? new_resource(row->desc) : NULL;
	copy_bytes(good, 0, bad, row->offset, row->bytes);
	assert_close_fails(-EINVAL, row->id.src);
	copy_bytes(bad, row->offset, good, 0, row->bytes);
	assert_close_fails(-EINVAL, row->id.dst);

	/* Again, now that the list has just used the same buffers. */
	if (row->id.src != MSG(COPYBUFFERREGION_SRCRANGEOUTOFBOUNDS))
		return;
	copy_bytes(good, 0, bad, 0, 1);
	copy_bytes(good, 0, bad, row->offset, row->bytes);
	assert_close_fails(-EINVAL, row->id.src);
	copy_bytes(bad, 0, good, 0, 1);
	copy_bytes(bad, row->offset, good, 0, row->bytes);
	assert_close_fails(-EINVAL, row->id.dst);
}

TEST(within_one_buffer)
{
	struct d3dcopy_resource *buffer;

	use_device(PLAIN);
	buffer = new_resource(BUFFER(100));
	copy_bytes(buffer, 50, buffer, 0, 10);
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
}

TEST(against_the_heap_type)
{
	struct d3dcopy_resource *buffer;

	use_device(PLAIN);
	buffer = new_resource(BUFFER(4));
	copy_bytes(new_buffer(HEAP(UPLOAD), 4), 0, buffer, 0, 4);
	assert_close_fails(-EINVAL, MSG(COPYBUFFERREGION_INVALID_DST_RESOURCE));
	copy_bytes(buffer, 0, new_buffer(HEAP(READBACK), 4), 0, 4);
	assert_close_fails(-EINVAL, MSG(COPYBUFFERREGION_INVALID_SRC_RESOURCE));
}

TEST(no_bytes)
{
	struct d3dcopy_resource *dst = new_target(8), *src = new_source(8, 1);

	copy_bytes(dst, 0, src, 0, 0);
	copy_bytes(dst, 8, src, 8, 0);
	run();
	assert_filled(bytes_of(dst), 8, GUARD);
}

TEST(any_alignment)
{
	static const size_t sizes[] = { 1, 3, 64, 255, 4099 };
	const size_t room = 512 * KIB;
	struct d3dcopy_resource *dst = new_target(room);
	struct d3dcopy_resource *src = new_source(8 * KIB, 1);
	uint8_t *wanted = memset(new_memory(room), GUARD, room);
	const uint8_t *from = bytes_of(src);
	size_t slot = 0;

	for (size_t i = 0; i < ARRAY_SIZE(sizes) * 64; i++) {
		size_t size = sizes[i / 64], at = slot + i % 8;

		copy_bytes(dst, at, src, i / 8 % 8, size);
		memcpy(wanted + at, from + i / 8 % 8, size);
		slot += (size + 23) & ~7;
	}
	run();
	assert_bytes(bytes_of(dst), wanted, room);
}

TEST(overlapping_writes_land_in_order)
{
	static const uint8_t wanted[] = { 0xaa, 0xaa, 0xbb, 0xbb,
					  0xbb, 0xbb, 0xaa, 0xaa };
	struct d3dcopy_resource *dst = new_target(8), *src = new_target(12);
	uint8_t *from = bytes_of(src), *result = bytes_of(dst);

	memset(from, 0xaa, 8);
	memset(from + 8, 0xbb, 4);
	copy_bytes(dst, 0, src, 0, 8);
	copy_bytes(dst, 2, src, 8, 4);
	assert_ok(d3dcopy_list_close(fx.list));
	for (int i = 0; i < (slow_machine() ? 20 : 1000); i++) {
		memset(result, 0, 8);
		assert_ok(execute());
		wait_idle();
		assert_bytes(result, wanted, 8);
	}
}

/* The small copies would finish first if anything let them start early. */
TEST(small_copies_do_not_overtake_a_large_one)
{
	const size_t size = slow_machine() ? 4 * MIB : 48 * MIB;
	struct d3dcopy_resource *dst = new_buffer(VISIBLE, size);
	struct d3dcopy_resource *large = new_source(size, 1);
	struct d3dcopy_resource *small = new_target(3), *tail = new_target(64);
	uint8_t *wanted = bytes_of(large);

	copy_all(dst, large);
	for (size_t i = 1; i <= 16; i++)
		copy_bytes(dst, size / 16 * i - 3, small, 0, 3);
	transition(dst, COPY_DEST, COPY_SOURCE);
	copy_bytes(tail, 0, dst, size - 64, 64);
	run();

	for (size_t i = 1; i <= 16; i++)
		memset(wanted + size / 16 * i - 3, GUARD, 3);
	assert_bytes(bytes_of(dst), wanted, size);
	assert_bytes(bytes_of(tail), wanted + size - 64, 64);
}

/* Neighbours may be joined, but not across a read of what was just written. */
TEST(chain_through_aliased_buffers)
{
	struct d3dcopy_heap *heap = new_heap(VISIBLE, 64 * KIB, 0);
	struct d3dcopy_resource *a = new_placed(heap, 0, BUFFER(4 * KIB));
	struct d3dcopy_resource *b = new_placed(heap, 0, BUFFER(4 * KIB));
	uint8_t *bytes = bytes_of(a);

	fill_pattern(bytes, 256, 1);
	for (size_t at = 256; at < 4 * KIB; at += 256) {
		copy_bytes(b, at, a, at - 256, 256);
		alias(NULL, NULL);
	}
	run();
	assert_pattern(bytes + 4 * KIB - 256, 256, 1);
}

// SPDX-License-Identifier: MIT
/* Map, Unmap, WriteToSubresource and ReadFromSubresource. */
#include "harness.h"

#define RANGE(begin, end) (&(struct d3dcopy_range){ begin, end })
#define NOTHING RANGE(0, 0)

static const struct bad_map {
	const char *name;
	enum d3dcopy_message_id id;
	enum d3dcopy_heap_type type;
	const struct d3dcopy_resource_desc *desc;
	uint32_t subresource;
} bad_maps[] = {
	{ "default heap", MSG(MAP_INVALIDHEAP), HEAP(DEFAULT), BUFFER(64) },
	{ "index", MSG(MAP_INVALIDSUBRESOURCE), VISIBLE, BUFFER(64), 1 },
	{ "pointer to an opaque texture", MSG(MAP_INVALIDDATAPOINTER), VISIBLE,
	  SQUARE() },
};

TEST_EACH(map_refused, bad_maps)
{
	const struct bad_map *row = fx.row;
	void *data = &data;

	use_device(PLAIN);
	assert_invalid(d3dcopy_resource_map(new_committed(row->type, row->desc,
							  COMMON),
					    row->subresource, NULL, &data),
		       row->id);
	assert_ptr_equal(data, &data);
}

TEST(opaque_textures_map_without_a_pointer)
{
	struct d3dcopy_resource *flat =
		new_committed(VISIBLE, SQUARE(.mip_levels = 2), COMMON);
	struct d3dcopy_resource *volume = new_committed(
		VISIBLE, TEX3D(RGBA8, 4, 4, 4, .mip_levels = 2), COMMON);

	assert_ok(d3dcopy_resource_map(flat, 1, NULL, NULL));
	assert_ok(d3dcopy_resource_map(flat, 1, NULL, NULL));
	d3dcopy_resource_unmap(flat, 1, NULL);
	expect_silence();
	d3dcopy_resource_unmap(flat, 1, RANGE(0, 4));
	expect(MSG(UNMAP_INVALIDRANGE));
	assert_invalid(d3dcopy_resource_map(volume, 0, NULL, NULL),
		       MSG(MAP_INVALIDDATAPOINTER));
}

TEST(maps_are_counted)
{
	struct d3dcopy_resource *buffer = new_buffer(VISIBLE, 64);
	uint8_t *first = bytes_of(buffer);
	void *second;

	assert_ok(d3dcopy_resource_map(buffer, 0, RANGE(8, 16), &second));
	assert_ptr_equal(second, first);
	d3dcopy_resource_unmap(buffer, 0, RANGE(100, 8));
	first[63] = 7;
	d3dcopy_resource_unmap(buffer, 0, NULL);
	expect_silence();
	d3dcopy_resource_unmap(buffer, 0, NULL);
	expect(MSG(RESOURCE_UNMAP_NOTMAPPED));
	assert_int_equal(bytes_of(buffer)[63], 7);
}

TEST(bad_ranges_and_unmaps)
{
	struct d3dcopy_resource *buffer = new_target(64);

	assert_invalid(d3dcopy_resource_map(buffer, 0, RANGE(0, 65), NULL),
		       MSG(MAP_INVALIDRANGE));

	d3dcopy_resource_unmap(buffer, 1, NULL);
	expect(MSG(UNMAP_INVALIDSUBRESOURCE));
	d3dcopy_resource_unmap(buffer, 0, RANGE(0, 65));
	expect(MSG(UNMAP_INVALIDRANGE));
}

TEST(advice_on_ranges)
{
	struct d3dcopy_resource *readback = new_buffer(HEAP(READBACK), 64);

	bytes_of(new_buffer(HEAP(UPLOAD), 64));
	expect(MSG(MAP_INVALID_NULLRANGE));
	bytes_of(readback);
	d3dcopy_resource_unmap(readback, 0, NULL);
	expect(MSG(UNMAP_INVALID_NULLRANGE));
	assert_ok(d3dcopy_resource_map(readback, 0, NOTHING, NULL));
	d3dcopy_resource_unmap(readback, 0, RANGE(0, 4));
	expect(MSG(UNMAP_RANGE_NOT_EMPTY));
}

TEST(source_is_read_when_the_copy_runs)
{
	struct d3dcopy_resource *upload = new_buffer(HEAP(UPLOAD), 1000);
	struct d3dcopy_resource *readback = new_buffer(HEAP(READBACK), 1000);
	const uint8_t *result = bytes_of(readback);
	struct d3dcopy_fence *gate = close_gate();

	copy_all(readback, upload);
	submit();
	/* This map would hang if it waited for the queue. */
	fill_pattern(bytes_of(upload), 1000, 1);
	open_gate(gate);
	assert_pattern(result, 1000, 1);
}

#define BOTH(name)                                      \
	{                                               \
		MSG(WRITETOSUBRESOURCE_##name),         \
			MSG(READFROMSUBRESOURCE_##name) \
	}

static const struct bad_access {
	const char *name;
	struct {
		enum d3dcopy_message_id write, read;
	} id;
	enum d3dcopy_heap_type type;
	const struct d3dcopy_resource_desc *desc;
	const struct d3dcopy_box *box;
	uint32_t subresource;
} bad_accesses[] = {
	{ "default heap", BOTH(INVALIDHEAP), HEAP(DEFAULT), SQUARE() },
	{ "buffer", BOTH(INVALIDRESOURCE), VISIBLE, BUFFER(64) },
	{ "depth", BOTH(INVALIDRESOURCE), VISIBLE, DEPTH() },
	{ "index", BOTH(INVALIDSUBRESOURCE), VISIBLE, SQUARE(), NULL, 1 },
	{ "too wide", BOTH(INVALIDBOX), VISIBLE, SQUARE(), BOX(0, 0, 17, 1) },
	{ "too high", BOTH(INVALIDBOX), VISIBLE, SQUARE(), BOX(0, 0, 1, 17) },
	{ "too deep", BOTH(INVALIDBOX), VISIBLE, SQUARE(),
	  BOX3D(0, 0, 0, 1, 1, 2) },
	{ "empty and outside", BOTH(INVALIDBOX), VISIBLE, SQUARE(),
	  BOX(17, 0, 17, 1) },
	{ "part of a block", BOTH(INVALIDBOX), VISIBLE, TEX2D(BC1, 8, 8),
	  BOX(2, 0, 8, 4) },
};

TEST_EACH(access_refused, bad_accesses)
{
	const struct bad_access *row = fx.row;
	uint8_t texels[2048];
	struct d3dcopy_subresource_data from = { texels, 64, 1024 };
	struct d3dcopy_subresource_memory to = { texels, 64, 1024 };
	struct d3dcopy_resource *texture;

	use_device(PLAIN);
	texture = new_committed(row->type, row->desc, COMMON);
	memset(texels, GUARD, sizeof(texels));
	assert_invalid(d3dcopy_resource_write(texture, row->subresource,
					      row->box, &from),
		       row->id.write);
	assert_invalid(d3dcopy_resource_read(texture, row->subresource,
					     row->box, &to),
		       row->id.read);
	assert_filled(texels, sizeof(texels), GUARD);
}

TEST(empty_box_succeeds)
{
	struct d3dcopy_resource *texture =
		new_committed(VISIBLE, SQUARE(), COMMON);
	uint8_t texel = GUARD;
	struct d3dcopy_subresource_data from = { &texel };
	struct d3dcopy_subresource_memory to = { &texel };

	assert_ok(d3dcopy_resource_write(texture, 0, BOX(4, 0, 2, 1), &from));
	expect(MSG(WRITETOSUBRESOURCE_EMPTYBOX));
	assert_ok(d3dcopy_resource_read(texture, 0, BOX(0, 1, 1, 1), &to));
	expect(MSG(READFROMSUBRESOURCE_EMPTYBOX));
	assert_int_equal(texel, GUARD);
}

TEST(box_of_a_volume_with_odd_pitches)
{
	struct d3dcopy_resource *texture = new_committed(
		VISIBLE, TEX3D(RGBA8, 8, 8, 8, .mip_levels = 2), COMMON);
	const struct d3dcopy_box *box = BOX3D(1, 2, 1, 4, 4, 3);
	const uint8_t *texels = new_pattern(128, 1);
	uint8_t wanted[4][4][16] = {}, back[128], back_wanted[128];
	struct d3dcopy_subresource_data from = { texels, 13, 41 };
	struct d3dcopy_subresource_memory to = { back, 17, 50 };
	size_t size;

	memset(back, GUARD, sizeof(back));
	memset(back_wanted, GUARD, sizeof(back));
	for (size_t z = 0; z < 2; z++) {
		for (size_t y = 0; y < 2; y++) {
			const uint8_t *row = texels + z * 41 + y * 13;

			memcpy(&wanted[z + 1][y + 2][4], row, 12);
			memcpy(back_wanted + z * 50 + y * 17, row, 12);
		}
	}
	assert_ok(d3dcopy_resource_write(texture, 1, box, &from));
	assert_bytes(read_texels(texture, 1, &size), wanted, sizeof(wanted));
	assert_ok(d3dcopy_resource_read(texture, 1, box, &to));
	assert_bytes(back, back_wanted, sizeof(back));
}

TEST(cpu_reads_blocks_that_a_copy_wrote)
{
	struct d3dcopy_resource *texture =
		new_committed(VISIBLE, TEX2D(BC1, 10, 6), COMMON);
	uint8_t blocks[2][24];
	struct d3dcopy_subresource_memory bottom_up = { blocks[1], -24 };
	const uint8_t *wanted = new_pattern(48, 1);

	fill_texture(texture, 1);
	assert_ok(d3dcopy_resource_read(texture, 0, NULL, &bottom_up));
	assert_bytes(blocks[1], wanted, 24);
	assert_bytes(blocks[0], wanted + 24, 24);
}

// SPDX-License-Identifier: MIT
/* UpdateSubresources and its reverse. */
#include "harness.h"

static uint8_t zeroes[1024];
static const struct d3dcopy_subresource_data blank[] = { { zeroes, 64, 1024 },
							 { zeroes, 64, 1024 } };

static const struct bad_staging {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
	const struct d3dcopy_resource_desc *intermediate;
	enum d3dcopy_heap_type type;
	uint64_t offset;
	uint32_t count;
} bad_stagings[] = {
	{ "one byte short", MSG(INVALID_INTERMEDIATE), SQUARE(),
	  BUFFER(512 + 3903), VISIBLE, 512, 1 },
	{ "offset wraps", MSG(INVALID_INTERMEDIATE), SQUARE(), BUFFER(8192),
	  VISIBLE, -512ULL, 1 },
	{ "through a texture", MSG(INVALID_INTERMEDIATE), SQUARE(),
	  TEX2D(RGBA8, 8192, 1), VISIBLE, 0, 1 },
	{ "not mappable", MSG(INVALID_INTERMEDIATE), SQUARE(), BUFFER(8192),
	  HEAP(DEFAULT), 0, 1 },
	{ "two subresources of a buffer",
	  MSG(GETCOPYABLEFOOTPRINTS_INVALIDSUBRESOURCERANGE), BUFFER(16),
	  BUFFER(8192), VISIBLE, 0, 2 },
};

TEST_EACH(refused, bad_stagings)
{
	const struct bad_staging *row = fx.row;
	struct d3dcopy_subresource_memory to[] = { { zeroes, 64, 1024 },
						   { zeroes, 64, 1024 } };
	struct d3dcopy_resource *intermediate =
		new_committed(row->type, row->intermediate, COMMON);

	assert_int_equal(d3dcopy_list_update_subresources(
				 fx.list, new_resource(row->desc), intermediate,
				 row->offset, 0, row->count, blank),
			 0);
	expect(row->id);
	assert_invalid(d3dcopy_buffer_read_subresources(intermediate,
							row->offset, row->desc,
							0, row->count, to),
		       row->id);
	/* Nothing was recorded, so the list is still good. */
	run();
}

TEST(readback_buffer_too_short)
{
	assert_int_equal(d3dcopy_list_readback_subresources(
				 fx.list, new_buffer(HEAP(READBACK), 3903), 0,
				 new_resource(SQUARE()), 0, 1),
			 0);
	expect(MSG(INVALID_INTERMEDIATE));
}

TEST(offset_is_not_rounded)
{
	d3dcopy_list_update_subresources(fx.list, new_resource(SQUARE()),
					 new_target(8192), 4, 0, 1, blank);
	assert_close_fails(-EINVAL, MSG(COPYTEXTUREREGION_INVALIDSRCOFFSET));
}

TEST(stages_rows_during_the_call)
{
	struct d3dcopy_resource *texture =
		new_resource(TEX3D(RGBA8, 4, 4, 4, .mip_levels = 3));
	struct d3dcopy_resource *upload = new_target(2048);
	const uint8_t *from = new_pattern(128, 1);
	struct d3dcopy_subresource_data data[] = { { from, 11, 29 },
						   { from + 100 } };
	uint8_t staged[2048], mip1[32];
	size_t size;

	memset(staged, GUARD, sizeof(staged));
	for (size_t row = 0; row < 4; row++) {
		memcpy(mip1 + row * 8, from + row / 2 * 29 + row % 2 * 11, 8);
		memcpy(staged + 512 + row * 256, mip1 + row * 8, 8);
	}
	memcpy(staged + 1536, from + 100, 4);

	assert_int_equal(d3dcopy_list_update_subresources(
				 fx.list, texture, upload, 512, 1, 2, data),
			 1028);
	assert_bytes(bytes_of(upload), staged, sizeof(staged));
	transition(texture, COPY_DEST, COMMON);
	assert_filled(read_texels(texture, 0, &size), 256, 0);
	assert_bytes(read_texels(texture, 1, &size), mip1, sizeof(mip1));
	assert_bytes(read_texels(texture, 2, &size), from + 100, 4);
}

TEST(buffers_go_at_any_offset)
{
	struct d3dcopy_resource *buffer = new_resource(BUFFER(1000));
	struct d3dcopy_subresource_data data = { new_pattern(1000, 1) };
	size_t size;

	assert_int_equal(
		d3dcopy_list_update_subresources(fx.list, buffer,
						 new_buffer(HEAP(UPLOAD), 1003),
						 3, 0, 1, &data),
		1000);
	run();
	assert_pattern(read_texels(buffer, 0, &size), 1000, 1);
}

// SPDX-License-Identifier: MIT
/* The immediate context at work. */
#include "harness.h"
#include "immediate.h"

static void copy(struct d3dcopy_context_resource *dst,
		 struct d3dcopy_context_resource *src)
{
	assert_ok(d3dcopy_context_copy_resource(context, dst, src));
}

static void assert_rows(struct d3dcopy_context_resource *staging,
			uint32_t subresource, const void *wanted,
			size_t row_bytes, size_t rows, size_t slices)
{
	struct d3dcopy_subresource_memory got =
		map_part(staging, subresource, MAP(READ));

	for (size_t i = 0; i < rows * slices; i++)
		assert_bytes((uint8_t *)got.data + i / rows * got.slice_pitch +
				     i % rows * got.row_pitch,
			     (const uint8_t *)wanted + i * row_bytes,
			     row_bytes);
	d3dcopy_context_unmap(context, staging, subresource);
}

static const struct shape {
	const char *name;
	const struct d3dcopy_resource_desc *desc;
	size_t row_bytes;
	size_t rows;
	size_t slices;
} shapes[] = {
	{ "buffer", BUFFER(1001), 1001, 1, 1 },
	{ "1D", TEX1D(RGBA8, 7), 28, 1, 1 },
	{ "2D", TEX2D(RGBA8, 7, 5), 28, 5, 1 },
	{ "3D", TEX3D(RGBA8, 7, 5, 3), 28, 5, 3 },
	{ "BC", TEX2D(BC1, 12, 8), 24, 2, 1 },
	{ "interleaved D24S8", TEX2D(FMT(R24G8_TYPELESS), 7, 5), 28, 5, 1 },
	{ "interleaved D32S8", TEX2D(FMT(R32G8X24_TYPELESS), 7, 5), 56, 5, 1 },
	{ "NV12", TEX2D(NV12, 6, 4), 6, 6, 1 },
	{ "P010", TEX2D(FMT(P010), 6, 4), 12, 6, 1 },
};

TEST_EACH(calls_take_effect_in_order, shapes)
{
	const struct shape *row = fx.row;
	size_t slice = row->row_bytes * row->rows, size = slice * row->slices;
	struct d3dcopy_context_resource *middle, *first, *second;
	uint8_t *texels = new_pattern(size, 1);
	struct d3dcopy_subresource_data update = { texels, row->row_bytes,
						   slice };

	use_context(D3DCOPY_LEVEL_11_0);
	middle = from_recipe(DEFAULT(row->desc));
	first = from_recipe(STAGING(row->desc));
	second = from_recipe(STAGING(row->desc));
	copy(middle,
	     from_data(IMMUTABLE(row->desc), texels, row->row_bytes, slice));
	copy(first, middle);
	fill_pattern(texels, size, 2);
	assert_ok(d3dcopy_context_update_subresource(context, middle, 0, NULL,
						     &update));
	memset(texels, 0, size);
	assert_ok(d3dcopy_context_copy_subresource_region(
		context, second, 0, 0, 0, 0, middle, 0, NULL));

	assert_rows(first, 0, new_pattern(size, 1), row->row_bytes, row->rows,
		    row->slices);
	assert_rows(second, 0, new_pattern(size, 2), row->row_bytes, row->rows,
		    row->slices);
}

TEST(regions_of_mips_and_slices)
{
	const struct d3dcopy_resource_desc *desc =
		ARRAY2D(FMT(R8_UINT), 8, 4, 2, .mip_levels = 2);
	struct d3dcopy_subresource_data letters = { "abc-def", 4 };
	struct d3dcopy_context_resource *texture, *staging;

	use_context(D3DCOPY_LEVEL_11_0);
	texture = from_recipe(DEFAULT(desc));
	staging = from_recipe(STAGING(desc));
	assert_ok(d3dcopy_context_update_subresource(
		context, texture, 0, BOX(4, 1, 7, 3), &letters));
	assert_ok(d3dcopy_context_copy_subresource_region(
		context, texture, 3, 1, 0, 0, texture, 0, BOX(5, 1, 7, 3)));
	copy(staging, texture);
	assert_rows(staging, 3, "\0bc\0\0ef\0", 4, 2, 1);
	assert_rows(staging, 1, new_memory(8), 4, 2, 1);
}

TEST(regions_of_buffers_are_bytes)
{
	struct d3dcopy_subresource_data letters = { "xy" };
	struct d3dcopy_context_resource *staging;

	use_context(D3DCOPY_LEVEL_11_0);
	staging = from_data(STAGING(BUFFER(8)), "--------", 0, 0);
	assert_ok(d3dcopy_context_copy_subresource_region(
		context, staging, 0, 1, 0, 0,
		from_data(DEFAULT(BUFFER(6)), "abcdef", 0, 0), 0,
		BOX(2, 0, 6, 1)));
	assert_ok(d3dcopy_context_update_subresource(
		context, staging, 0, BOX(4, 0, 6, 1), &letters));
	assert_rows(staging, 0, "-cdexy--", 8, 1, 1);
}

TEST(region_of_a_video_frame_takes_both_planes)
{
	struct d3dcopy_context_resource *staging;

	use_context(D3DCOPY_LEVEL_11_1);
	staging = from_recipe(STAGING(TEX2D(NV12, 2, 2)));
	assert_ok(d3dcopy_context_copy_subresource_region(
		context, staging, 0, 0, 0, 0,
		from_data(DEFAULT(TEX2D(NV12, 4, 4)),
			  "abcdefghijklmnopABCDEFGH", 4, 0),
		0, BOX(2, 2, 4, 4)));
	assert_rows(staging, 0, "klopGH", 2, 3, 1);
}

TEST(reinterpreting_copy)
{
	struct d3dcopy_context_resource *staging;
	const uint8_t *blocks = new_pattern(32, 1);

	use_context(D3DCOPY_LEVEL_10_1);
	staging = from_recipe(STAGING(TEX2D(FMT(R32G32_UINT), 2, 2)));
	copy(staging, from_data(DEFAULT(TEX2D(BC1, 8, 8)), blocks, 16, 0));
	assert_rows(staging, 0, blocks, 16, 2, 1);
}

TEST(map_waits_only_for_its_resource)
{
	struct d3dcopy_context_resource *earlier, *src, *dst;
	struct d3dcopy_fence *gate;

	use_context(D3DCOPY_LEVEL_11_0);
	src = from_data(STAGING(BUFFER(4)), "abcd", 0, 0);
	earlier = from_recipe(STAGING(BUFFER(4)));
	dst = from_recipe(STAGING(BUFFER(4)));
	copy(earlier, src);
	assert_ok(d3dcopy_context_flush(context));
	gate = close_gate();
	copy(dst, src);

	assert_status(try_map(dst, MAP(READ), MAP(DO_NOT_WAIT)), -EAGAIN);
	assert_status(try_map(src, MAP(WRITE), MAP(DO_NOT_WAIT)), -EAGAIN);
	assert_rows(src, 0, "abcd", 4, 1, 1);
	assert_rows(earlier, 0, "abcd", 4, 1, 1);

	/* Declining to wait has flushed the copy. */
	open_gate(gate);
	assert_ok(try_map(dst, MAP(READ), MAP(DO_NOT_WAIT)));
	d3dcopy_context_unmap(context, dst, 0);
	assert_rows(dst, 0, "abcd", 4, 1, 1);
}

TEST(discard_leaves_queued_copies_their_bytes)
{
	struct d3dcopy_context_resource *dynamic, *results[3];
	struct d3dcopy_fence *gate;

	use_context(D3DCOPY_LEVEL_11_0);
	dynamic = from_recipe(DYNAMIC(BUFFER(64)));
	gate = close_gate();
	for (size_t i = 0; i < ARRAY_SIZE(results); i++) {
		results[i] = from_recipe(STAGING(BUFFER(64)));
		fill_pattern(map_part(dynamic, 0, MAP(WRITE_DISCARD)).data, 64,
			     i);
		d3dcopy_context_unmap(context, dynamic, 0);
		copy(results[i], dynamic);
		if (i % 2)
			assert_ok(d3dcopy_context_flush(context));
	}
	assert_pattern(map_part(dynamic, 0, MAP(WRITE_NO_OVERWRITE)).data, 64,
		       2);
	d3dcopy_context_unmap(context, dynamic, 0);
	drop(dynamic);
	open_gate(gate);
	for (size_t i = 0; i < ARRAY_SIZE(results); i++)
		assert_rows(results[i], 0, new_pattern(64, i), 64, 1, 1);
}

TEST_EACH(staging_takes_initial_data, shapes)
{
	const struct shape *row = fx.row;
	size_t slice = row->row_bytes * row->rows;
	const uint8_t *texels = new_pattern(slice * row->slices, 1);
	struct d3dcopy_context_resource *staging;

	use_context(D3DCOPY_LEVEL_11_0);
	staging = from_data(STAGING(row->desc), texels, row->row_bytes, slice);
	assert_rows(staging, 0, texels, row->row_bytes, row->rows, row->slices);
}

TEST(no_overwrite_comes_after_initial_data)
{
	struct d3dcopy_context_resource *dynamic, *staging;
	char *bytes;

	use_context(D3DCOPY_LEVEL_11_0);
	dynamic = from_data(DYNAMIC(BUFFER(8)), "abcdefgh", 0, 0);
	bytes = map_part(dynamic, 0, MAP(WRITE_NO_OVERWRITE)).data;
	bytes[4] = 'X';
	d3dcopy_context_unmap(context, dynamic, 0);

	staging = from_recipe(STAGING(BUFFER(8)));
	copy(staging, dynamic);
	assert_rows(staging, 0, "abcdXfgh", 8, 1, 1);
}

TEST(many_updates_before_any_runs)
{
	const size_t piece = 40 * KIB, pieces = slow_machine() ? 32 : 256;
	const uint8_t *bytes = new_pattern(piece * pieces, 1);
	struct d3dcopy_context_resource *buffer, *staging;
	struct d3dcopy_fence *gate;

	use_context(D3DCOPY_LEVEL_11_0);
	buffer = from_recipe(DEFAULT(BUFFER(piece * pieces)));
	staging = from_recipe(STAGING(BUFFER(piece * pieces)));
	gate = close_gate();
	for (size_t i = 0; i < pieces; i++) {
		struct d3dcopy_subresource_data from = { bytes + i * piece };

		assert_ok(d3dcopy_context_update_subresource(
			context, buffer, 0,
			BOX(i * piece, 0, (i + 1) * piece, 1), &from));
		if (i % 7 == 0)
			assert_ok(d3dcopy_context_flush(context));
	}
	copy(staging, buffer);
	open_gate(gate);
	assert_rows(staging, 0, bytes, piece * pieces, 1, 1);
}

TEST(context_released_before_its_resources)
{
	use_context(D3DCOPY_LEVEL_11_0);
	copy(from_recipe(STAGING(SQUARE())), from_recipe(DEFAULT(SQUARE())));
	drop(context);
	expect_silence();
}

// SPDX-License-Identifier: MIT
/* Formats, subresources and GetCopyableFootprints, with no outside data. */
#include "harness.h"

#define R8 FMT(R8_TYPELESS)
#define R8G8 FMT(R8G8_TYPELESS)

/* The last of @count subresources, and the total of all of them. */
static const struct layout {
	const char *name;
	const struct d3dcopy_resource_desc *desc;
	uint32_t count;
	struct d3dcopy_footprint last;
	uint32_t rows;
	uint64_t row_bytes;
	uint64_t total;
} layouts[] = {
	/* clang-format off */
	{ "buffer", BUFFER(1000),
	  1, { 0, 0, 1000, 1, 1, 1024 }, 1, 1000, 1000 },
	{ "last row unpadded", TEX2D(RGBA8, 2, 2),
	  1, { 0, RGBA8, 2, 2, 1, 256 }, 2, 8, 264 },
	{ "12-byte texels", TEX1D(FMT(R32G32B32_FLOAT), 22),
	  1, { 0, FMT(R32G32B32_FLOAT), 22, 1, 1, 512 }, 1, 264, 264 },
	{ "depth slices are not rounded", TEX3D(RGBA8, 1, 1, 3),
	  1, { 0, RGBA8, 1, 1, 3, 256 }, 1, 4, 516 },
	{ "array slices are rounded", ARRAY2D(RGBA8, 1, 1, 3),
	  3, { 1024, RGBA8, 1, 1, 1, 256 }, 1, 4, 1028 },
	{ "depth shrinks", TEX3D(RGBA8, 2, 2, 4, .mip_levels = 2),
	  2, { 2048, RGBA8, 1, 1, 2, 256 }, 1, 4, 2308 },
	{ "whole chain", TEX2D(RGBA8, 4, 1, .mip_levels = 0),
	  3, { 1024, RGBA8, 1, 1, 1, 256 }, 1, 4, 1028 },
	{ "samples are ignored", MSAA(4),
	  1, { 0, RGBA8, 16, 16, 1, 256 }, 16, 64, 3904 },
	{ "BC1 10x6", TEX2D(BC1, 10, 6, .mip_levels = 3),
	  3, { 1024, BC1, 4, 4, 1, 256 }, 1, 8, 1032 },
	{ "BC7 mip 1", TEX2D(FMT(BC7_UNORM), 4, 4, .mip_levels = 3),
	  2, { 512, FMT(BC7_UNORM), 4, 4, 1, 256 }, 1, 16, 528 },
	{ "BC7 mip 2", TEX2D(FMT(BC7_UNORM), 4, 4, .mip_levels = 3),
	  3, { 1024, FMT(BC7_UNORM), 4, 4, 1, 256 }, 1, 16, 1040 },
	{ "4:2:2 mips are even",
	  TEX2D(FMT(R8G8_B8G8_UNORM), 6, 1, .mip_levels = 2),
	  2, { 512, FMT(R8G8_B8G8_UNORM), 4, 1, 1, 256 }, 1, 8, 520 },
	{ "D24S8 1x1", TEX2D(D24S8, 1, 1),
	  2, { 512, R8, 1, 1, 1, 512 }, 1, 1, 513 },
	{ "D24S8 depth", TEX2D(D24S8, 130, 119),
	  1, { 0, FMT(R32_TYPELESS), 130, 119, 1, 1024 }, 119, 520, 121352 },
	{ "D24S8 stencil", TEX2D(D24S8, 130, 119),
	  2, { 121856, R8, 130, 119, 1, 512 }, 119, 130, 182402 },
	{ "NV12", TEX2D(NV12, 6, 4),
	  2, { 2048, R8G8, 3, 2, 1, 512 }, 2, 6, 2566 },
	{ "P010", TEX2D(FMT(P010), 6, 4),
	  2, { 2048, FMT(R16G16_TYPELESS), 3, 2, 1, 512 }, 2, 12, 2572 },
	{ "NV11 chroma counts twice", TEX2D(FMT(NV11), 1024, 1),
	  2, { 1024, R8G8, 256, 1, 1, 1024 }, 1, 512, 2048 },
	{ "V208", TEX2D(FMT(V208), 4, 2),
	  3, { 1536, R8, 4, 1, 1, 512 }, 1, 4, 1540 },
	{ "4 GiB", TEX2D(FMT(R32G32B32A32_UINT), 16384, 16384),
	  1, { 0, FMT(R32G32B32A32_UINT), 16384, 16384, 1, 262144 },
	  16384, 262144, 4 * GIB },
	/* clang-format on */
};

TEST_EACH(layout, layouts)
{
	static const uint64_t bases[] = { 0, 1, 513, UINT64_MAX };
	const struct layout *row = fx.row;
	uint32_t last = row->count - 1, rows[3];
	struct d3dcopy_footprint got[3];
	uint64_t row_bytes[3], total;

	for (size_t i = 0; i < ARRAY_SIZE(bases); i++) {
		assert_ok(d3dcopy_get_copyable_footprints(
			row->desc, 0, row->count, bases[i], got, rows,
			row_bytes, &total));
		assert_int_equal(got[last].offset, row->last.offset + bases[i]);
		assert_int_equal(got[last].format, row->last.format);
		assert_int_equal(got[last].width, row->last.width);
		assert_int_equal(got[last].height, row->last.height);
		assert_int_equal(got[last].depth, row->last.depth);
		assert_int_equal(got[last].row_pitch, row->last.row_pitch);
		assert_int_equal(rows[last], row->rows);
		assert_int_equal(row_bytes[last], row->row_bytes);
		assert_int_equal(total, row->total);
	}
	assert_int_equal(d3dcopy_get_required_intermediate_size(row->desc, 0,
								row->count),
			 row->total);
}

TEST(index_runs_through_mips_then_slices_then_planes)
{
	const struct d3dcopy_resource_desc *desc =
		ARRAY2D(D24S8, 8, 8, 3, .mip_levels = 2);
	struct d3dcopy_footprint got;

	assert_int_equal(d3dcopy_subresource_count(desc), 12);
	for (uint32_t i = 0; i < 12; i++) {
		assert_ok(d3dcopy_get_copyable_footprints(desc, i, 1, 7, &got,
							  NULL, NULL, NULL));
		assert_int_equal(got.offset, 7);
		assert_int_equal(got.width, i % 2 ? 4 : 8);
		assert_int_equal(got.format, i < 6 ? FMT(R32_TYPELESS) : R8);
	}
}

TEST(no_subresources_take_no_room)
{
	assert_int_equal(d3dcopy_get_required_intermediate_size(SQUARE(), 0, 0),
			 0);
}

#define BAD_RANGE MSG(GETCOPYABLEFOOTPRINTS_INVALIDSUBRESOURCERANGE)

static const struct refusal {
	const char *name;
	const struct d3dcopy_resource_desc *desc;
	uint32_t first;
	enum d3dcopy_message_id id;
} refusals[] = {
	{ "one past the end", SQUARE(), 0, BAD_RANGE },
	{ "range wraps", SQUARE(.mip_levels = 2), UINT32_MAX, BAD_RANGE },
	{ "bad description", ARRAY2D(RGBA8, 0, 4, 2), 0,
	  MSG(CREATERESOURCE_INVALIDDIMENSIONS) },
};

TEST_EACH(failure_sets_all_ones, refusals)
{
	const struct refusal *row = fx.row;
	struct d3dcopy_footprint got[2] = {};
	uint64_t row_bytes[2] = {}, total = 0;
	uint32_t rows[2] = {};

	assert_invalid(d3dcopy_device_get_copyable_footprints(
			       fx.device, row->desc, row->first, 2, 0, got,
			       rows, row_bytes, &total),
		       row->id);
	for (size_t i = 0; i < 2; i++)
		assert_filled(&got[i],
			      offsetof(struct d3dcopy_footprint, row_pitch) + 4,
			      0xff);
	assert_filled(rows, sizeof(rows), 0xff);
	assert_filled(row_bytes, sizeof(row_bytes), 0xff);
	assert_int_equal(total, UINT64_MAX);
	assert_int_equal(d3dcopy_get_required_intermediate_size(row->desc,
								row->first, 2),
			 UINT64_MAX);
}

TEST(buffer_too_wide_for_a_footprint)
{
	assert_invalid(d3dcopy_device_get_copyable_footprints(
			       fx.device, BUFFER(UINT32_MAX), 0, 1, 0, NULL,
			       NULL, NULL, NULL),
		       MSG(GETCOPYABLEFOOTPRINTS_UNSUPPORTED_BUFFER_WIDTH));
}

TEST(format_names)
{
	const struct d3dcopy_format_info *info = d3dcopy_format_get_info(BC1);

	assert_string_equal(info->name, "BC1_UNORM");
	assert_int_equal(info->family, FMT(BC1_TYPELESS));
	assert_ptr_equal(d3dcopy_format_find("bc1_Unorm"), info);
	assert_ptr_equal(d3dcopy_format_find("dxgi_format_BC1_UNORM"), info);
	assert_null(d3dcopy_format_find("BC1"));
	assert_null(d3dcopy_format_find("BC1_UNORM_"));
	assert_null(d3dcopy_format_find("DXGI_FORMAT_"));
	assert_null(d3dcopy_format_find(""));
	assert_null(d3dcopy_format_get_info(116));
	assert_null(d3dcopy_format_get_info(UINT32_MAX));
}

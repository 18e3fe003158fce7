// SPDX-License-Identifier: MIT
/* Which resource descriptions are valid. */
#include "harness.h"

#define DIMENSIONS MSG(CREATERESOURCE_INVALIDDIMENSIONS)
#define FORMAT MSG(CREATERESOURCE_INVALIDFORMAT)
#define MIPS MSG(CREATERESOURCE_INVALIDMIPLEVELS)
#define SAMPLES MSG(CREATERESOURCE_INVALIDSAMPLEDESC)
#define FLAGS MSG(CREATERESOURCE_INVALIDMISCFLAGS)
#define ALIGNMENT MSG(CREATERESOURCE_INVALIDALIGNMENT)
#define NOT_SMALL MSG(CREATERESOURCE_INVALIDALIGNMENT_SMALLRESOURCE)
#define LAYOUT MSG(CREATERESOURCE_INVALIDLAYOUT)

#define SMALL .alignment = 4 * KIB
#define LINEAR .layout = ROW_MAJOR, .flags = CROSS_ADAPTER

static const struct bad_desc {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
} bad_descs[] = {
	{ "dimension 0", MSG(CREATERESOURCE_UNRECOGNIZEDDIMENSIONALITY),
	  SQUARE(.dimension = 0) },
	{ "dimension 5", MSG(CREATERESOURCE_UNRECOGNIZEDDIMENSIONALITY),
	  SQUARE(.dimension = 5) },
	{ "layout 4", MSG(CREATERESOURCE_UNRECOGNIZEDLAYOUT),
	  SQUARE(.layout = 4) },
	{ "format 120", MSG(CREATERESOURCE_UNRECOGNIZEDFORMAT),
	  TEX2D(120, 4, 4) },
	{ "no description", MSG(CREATERESOURCE_INVALIDDESC), NULL },

	{ "empty buffer", DIMENSIONS, BUFFER(0) },
	{ "buffer height", DIMENSIONS, BUFFER(4, .height = 2) },
	{ "buffer array", DIMENSIONS, BUFFER(4, .depth_or_array_size = 2) },
	{ "buffer with 0 mips", MIPS, BUFFER(4, .mip_levels = 0) },
	{ "buffer with 2 mips", MIPS, BUFFER(4, .mip_levels = 2) },
	{ "buffer format", FORMAT, BUFFER(4, .format = RGBA8) },
	{ "buffer samples", SAMPLES, BUFFER(4, .sample_count = 2) },
	{ "buffer quality", SAMPLES, BUFFER(4, .sample_quality = 1) },
	{ "buffer layout", LAYOUT, BUFFER(4, .layout = 0) },
	{ "small buffer alignment", ALIGNMENT, BUFFER(4, SMALL) },
	{ "large buffer alignment", ALIGNMENT,
	  BUFFER(4, .alignment = 4 * MIB) },
	{ "depth buffer", FLAGS, BUFFER(4, .flags = DS) },
	{ "simultaneous buffer", FLAGS, BUFFER(4, .flags = SIMULTANEOUS) },

	{ "width 0", DIMENSIONS, TEX2D(RGBA8, 0, 1) },
	{ "height 0", DIMENSIONS, TEX2D(RGBA8, 1, 0) },
	{ "no slices", DIMENSIONS, ARRAY2D(RGBA8, 1, 1, 0) },
	{ "1D too wide", DIMENSIONS, TEX1D(RGBA8, 16385) },
	{ "1D height", DIMENSIONS, TEX1D(RGBA8, 4, .height = 2) },
	{ "2D too wide", DIMENSIONS, TEX2D(RGBA8, 16385, 1) },
	{ "width past 32 bits", DIMENSIONS, TEX2D(RGBA8, 4 * GIB + 1, 1) },
	{ "2D too high", DIMENSIONS, TEX2D(RGBA8, 1, 16385) },
	{ "too many slices", DIMENSIONS, ARRAY2D(RGBA8, 1, 1, 2049) },
	{ "3D too wide", DIMENSIONS, TEX3D(RGBA8, 2049, 1, 1) },
	{ "3D too high", DIMENSIONS, TEX3D(RGBA8, 1, 2049, 1) },
	{ "3D too deep", DIMENSIONS, TEX3D(RGBA8, 1, 1, 2049) },
	{ "odd 4:2:2 width", DIMENSIONS, TEX2D(FMT(YUY2), 3, 2) },
	{ "odd NV12 width", DIMENSIONS, TEX2D(NV12, 3, 2) },
	{ "odd NV12 height", DIMENSIONS, TEX2D(NV12, 2, 3) },
	{ "NV11 width 6", DIMENSIONS, TEX2D(FMT(NV11), 6, 2) },

	{ "no format", FORMAT, TEX2D(FMT(UNKNOWN), 4, 4) },
	{ "1D BC", FORMAT, TEX1D(BC1, 4) },
	{ "3D depth", FORMAT, TEX3D(D32, 4, 4, 4) },
	{ "1D video", FORMAT, TEX1D(FMT(YUY2), 4) },
	{ "3D video", FORMAT, TEX3D(NV12, 4, 4, 4) },
	{ "R1_UNORM", FORMAT, TEX2D(FMT(R1_UNORM), 8, 8) },
	{ "420_OPAQUE", FORMAT, TEX2D(FMT(420_OPAQUE), 8, 8) },

	{ "16 mips", MIPS, SQUARE(.mip_levels = 16) },
	{ "NV12 with 0 mips", MIPS, TEX2D(NV12, 8, 8, .mip_levels = 0) },
	{ "NV12 with 2 mips", MIPS, TEX2D(NV12, 8, 8, .mip_levels = 2) },

	{ "no samples", SAMPLES, MSAA(0) },
	{ "64 samples", SAMPLES, MSAA(64) },
	{ "samples in 1D", SAMPLES,
	  TEX1D(RGBA8, 4, .sample_count = 4, .flags = RT) },
	{ "samples in 3D", SAMPLES,
	  TEX3D(RGBA8, 4, 4, 4, .sample_count = 4, .flags = RT) },
	{ "samples and mips", SAMPLES, MSAA(4, .mip_levels = 2) },
	{ "samples without a target flag", SAMPLES, MSAA(4, .flags = 0) },
	{ "quality without a target flag", SAMPLES,
	  SQUARE(.sample_quality = 1) },
	{ "simultaneous samples", SAMPLES,
	  MSAA(4, .flags = RT | SIMULTANEOUS) },
	{ "unordered samples", SAMPLES, MSAA(4, .flags = RT | UAV) },

	{ "unknown flag", FLAGS, SQUARE(.flags = 0x10000) },
	{ "depth and render target", FLAGS,
	  TEX2D(FMT(R32_TYPELESS), 4, 4, .flags = DS | RT) },
	{ "unordered depth", FLAGS, DEPTH(.flags = DS | UAV) },
	{ "simultaneous depth", FLAGS, DEPTH(.flags = DS | SIMULTANEOUS) },
	{ "no shaders without depth", FLAGS, SQUARE(.flags = NO_SHADER) },
	{ "BC render target", FLAGS, TEX2D(BC1, 4, 4, .flags = RT) },
	{ "colour as depth", FLAGS, SQUARE(.flags = DS) },

	{ "alignment 512", ALIGNMENT, SQUARE(.alignment = 512) },
	{ "alignment 128 KiB", ALIGNMENT, SQUARE(.alignment = 128 * KIB) },
	{ "small render target", NOT_SMALL, SQUARE(SMALL, .flags = RT) },
	{ "small depth", NOT_SMALL, DEPTH(SMALL) },
	{ "17 small 1D tiles", NOT_SMALL,
	  TEX1D(FMT(R32G32_UINT), 8193, SMALL) },
	{ "20 small 2D tiles", NOT_SMALL, TEX2D(RGBA8, 129, 128, SMALL) },
	{ "17 thin tiles", NOT_SMALL, TEX2D(RGBA8, 513, 1, SMALL) },
	{ "24 small BC tiles", NOT_SMALL, TEX2D(BC1, 260, 512, SMALL) },
	{ "20 small 3D tiles", NOT_SMALL, TEX3D(RGBA8, 32, 16, 33, SMALL) },

	{ "row-major 3D", LAYOUT, TEX3D(RGBA8, 4, 4, 4, LINEAR) },
	{ "row-major mips", LAYOUT, SQUARE(LINEAR, .mip_levels = 2) },
	{ "row-major array", LAYOUT, ARRAY2D(RGBA8, 4, 4, 2, LINEAR) },
	{ "row-major YUV", LAYOUT, TEX2D(NV12, 4, 4, LINEAR) },
	{ "row-major samples", LAYOUT,
	  MSAA(4, LINEAR, .flags = CROSS_ADAPTER | RT) },
	{ "row-major depth", FLAGS,
	  DEPTH(LINEAR, .flags = CROSS_ADAPTER | DS) },
};

TEST_EACH(refused, bad_descs)
{
	const struct bad_desc *row = fx.row;
	struct d3dcopy_resource *resource = (void *)&resource;
	bool shared = row->desc && (row->desc->flags & CROSS_ADAPTER);
	uint32_t flags = shared ? CROSS_ADAPTER_HEAP : 0;

	use_device(PLAIN);
	assert_invalid(try_committed(HEAP(DEFAULT), flags, row->desc, COMMON,
				     &resource),
		       row->id);
	assert_null(resource);
	assert_invalid(try_committed(HEAP(DEFAULT), flags, row->desc, COMMON,
				     NULL),
		       row->id);
	assert_int_equal(d3dcopy_subresource_count(row->desc), 0);
}

static const struct good_desc {
	const char *name;
	uint32_t subresources;
	const struct d3dcopy_resource_desc *desc;
} good_descs[] = {
	{ "one byte", 1, BUFFER(1, .alignment = 64 * KIB) },
	{ "render-target buffer", 1, BUFFER(4, .flags = RT | UAV) },
	{ "widest 1D", 15, TEX1D(RGBA8, 16384, .mip_levels = 0) },
	{ "highest 2D", 15, TEX2D(RGBA8, 1, 16384, .mip_levels = 0) },
	{ "most slices", 2048, ARRAY2D(RGBA8, 1, 1, 2048, .mip_levels = 0) },
	{ "deepest 3D", 12, TEX3D(RGBA8, 1, 1, 2048, .mip_levels = 0) },
	{ "mips past the chain", 10, TEX2D(RGBA8, 32, 32, .mip_levels = 10) },
	{ "undefined swizzle", 1,
	  SQUARE(.layout = D3DCOPY_LAYOUT_64KB_UNDEFINED_SWIZZLE) },
	{ "unaligned BC", 1, TEX2D(BC1, 31, 2) },
	{ "NV12 array", 6, ARRAY2D(NV12, 2, 2, 3) },
	{ "three planes", 3, TEX2D(FMT(V408), 3, 3) },
	{ "depth format alone", 2, TEX2D(D24S8, 4, 4) },
	{ "depth without shaders", 1, DEPTH(.flags = DS | NO_SHADER) },
	{ "typeless depth", 2, DEPTH(.format = FMT(R24G8_TYPELESS)) },
	{ "typeless render target", 1,
	  TEX2D(FMT(R8G8B8A8_TYPELESS), 4, 4, .flags = RT) },
	{ "multisampled depth", 1, DEPTH(.sample_count = 8) },
	{ "16 small 1D tiles", 1, TEX1D(FMT(R32G32_UINT), 8192, SMALL) },
	{ "16 small 2D tiles", 16,
	  ARRAY2D(RGBA8, 128, 128, 2, SMALL, .mip_levels = 0) },
	{ "16 small BC tiles", 1, TEX2D(BC1, 256, 512, SMALL) },
	{ "16 small 3D tiles", 1, TEX3D(RGBA8, 32, 16, 32, SMALL) },
	{ "small multisampled", 1, MSAA(4, .alignment = 64 * KIB) },
	{ "multisampled past 4 MiB", 1,
	  MSAA(4, .width = 1024, .height = 257, .alignment = 64 * KIB) },
};

TEST_EACH(accepted, good_descs)
{
	const struct good_desc *row = fx.row;

	assert_int_equal(d3dcopy_subresource_count(row->desc),
			 row->subresources);
	assert_ok(try_committed(HEAP(DEFAULT), 0, row->desc, COMMON, NULL));
}

TEST(mips_and_alignment_are_resolved)
{
	struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(RGBA8, 33, 7, 0);
	const struct d3dcopy_resource_desc *got;
	struct d3dcopy_resource *texture;

	assert_ok(d3dcopy_texture_create(fx.device, &desc, &texture));
	got = d3dcopy_resource_get_desc(own(texture, d3dcopy_resource_release));
	assert_int_equal(got->mip_levels, 6);
	assert_int_equal(got->alignment, 64 * KIB);
	got = d3dcopy_resource_get_desc(new_resource(MSAA(4)));
	assert_int_equal(got->alignment, 4 * MIB);
	desc = d3dcopy_buffer_desc(5);
	got = d3dcopy_resource_get_desc(new_resource(&desc));
	assert_int_equal(got->width, 5);
	assert_int_equal(got->alignment, 64 * KIB);
}

static int create_with_clear_value(const struct d3dcopy_resource_desc *desc)
{
	struct d3dcopy_heap_properties properties = { HEAP(DEFAULT) };
	struct d3dcopy_clear_value clear = { RGBA8 };

	return d3dcopy_resource_create_committed(fx.device, &properties, 0,
						 desc, COMMON, &clear, NULL);
}

TEST(clear_value)
{
	assert_ok(create_with_clear_value(SQUARE(.flags = RT)));
	assert_invalid(create_with_clear_value(BUFFER(4)),
		       MSG(CREATERESOURCE_INVALIDCLEARVALUE));
}

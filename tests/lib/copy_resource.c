// SPDX-License-Identifier: MIT
/* CopyResource. */
#include "harness.h"

#define WIDE FMT(R32G32B32A32_UINT)

struct pair {
	const char *name;
	const struct d3dcopy_resource_desc *a;
	const struct d3dcopy_resource_desc *b;
};

static const struct pair matches[] = {
	{ "one family", SQUARE(), TEX2D(FMT(R8G8B8A8_SINT), 16, 16) },
	{ "1D mips", TEX1D(RGBA8, 5, .mip_levels = 0),
	  TEX1D(RGBA8, 5, .mip_levels = 3) },
	{ "array", ARRAY2D(BC1, 10, 6, 2, .mip_levels = 2),
	  ARRAY2D(BC1, 10, 6, 2, .mip_levels = 2) },
	{ "volume", TEX3D(RGBA8, 3, 5, 7, .mip_levels = 2),
	  TEX3D(RGBA8, 3, 5, 7, .mip_levels = 2) },
	{ "other alignment and flags", SQUARE(.alignment = 4 * KIB),
	  SQUARE(.flags = RT) },
	{ "depth and colour", DEPTH(), TEX2D(FMT(R32_FLOAT), 16, 16) },
	{ "depth and stencil", TEX2D(FMT(R32G8X24_TYPELESS), 3, 3),
	  TEX2D(FMT(D32_FLOAT_S8X24_UINT), 3, 3, .flags = DS) },
	{ "NV12", TEX2D(NV12, 6, 4), TEX2D(NV12, 6, 4) },
	{ "shared exponent", TEX2D(FMT(R32_UINT), 3, 3),
	  TEX2D(FMT(R9G9B9E5_SHAREDEXP), 3, 3) },
	{ "BC1", TEX2D(FMT(R16G16B16A16_UINT), 2, 3), TEX2D(BC1, 8, 12) },
	{ "BC2", TEX2D(WIDE, 1, 1), TEX2D(FMT(BC2_UNORM_SRGB), 4, 4) },
	{ "BC3", TEX2D(WIDE, 2, 2), TEX2D(FMT(BC3_UNORM), 8, 8) },
	{ "BC4", TEX2D(FMT(R32G32_SINT), 2, 2), TEX2D(FMT(BC4_SNORM), 8, 8) },
	{ "BC5", TEX3D(WIDE, 2, 2, 2), TEX3D(FMT(BC5_UNORM), 8, 8, 2) },
	{ "BC6H", TEX2D(WIDE, 2, 2), TEX2D(FMT(BC6H_UF16), 8, 8) },
	{ "BC7 mips", TEX2D(WIDE, 2, 2, .mip_levels = 2),
	  TEX2D(FMT(BC7_UNORM), 8, 8, .mip_levels = 2) },
};

static void assert_copies(struct d3dcopy_resource *dst,
			  struct d3dcopy_resource *src, uint64_t seed)
{
	fill_texture(src, seed);
	copy_all(dst, src);
	transition(dst, COPY_DEST, COMMON);
	assert_texture(dst, seed);
}

TEST_EACH(moves_every_bit, matches)
{
	const struct pair *row = fx.row;
	struct d3dcopy_resource *a = new_resource(row->a);
	struct d3dcopy_resource *b = new_resource(row->b);

	assert_copies(a, b, 100);
	if (!slow_machine())
		assert_copies(b, a, 200);
}

static const struct pair other_shapes[] = {
	{ "buffer sizes", BUFFER(100), BUFFER(101) },
	{ "buffer and texture", BUFFER(1024), SQUARE() },
	{ "1D and 2D", TEX1D(RGBA8, 16), TEX2D(RGBA8, 16, 1) },
	{ "array and volume", ARRAY2D(RGBA8, 4, 4, 4), TEX3D(RGBA8, 4, 4, 4) },
	{ "width", SQUARE(), SQUARE(.width = 15) },
	{ "height", SQUARE(), SQUARE(.height = 15) },
	{ "same bytes", SQUARE(), TEX2D(RGBA8, 32, 8) },
	{ "depth", TEX3D(RGBA8, 4, 4, 4), TEX3D(RGBA8, 4, 4, 3) },
	{ "slices", SQUARE(), SQUARE(.depth_or_array_size = 2) },
	{ "mips", SQUARE(), SQUARE(.mip_levels = 2) },
	{ "sample count", MSAA(1), MSAA(4, .alignment = 64 * KIB) },
	{ "sample quality", MSAA(4, .alignment = 64 * KIB),
	  MSAA(4, .alignment = 64 * KIB, .sample_quality = 1) },
	{ "BC at 1:1", TEX2D(WIDE, 8, 8), TEX2D(FMT(BC3_UNORM), 8, 8) },
	{ "BC mips that drift apart", TEX2D(WIDE, 3, 3, .mip_levels = 2),
	  TEX2D(FMT(BC3_UNORM), 12, 12, .mip_levels = 2) },
};

TEST_EACH(shape_mismatch, other_shapes)
{
	const struct pair *row = fx.row;
	struct d3dcopy_resource *both[2];

	use_device(PLAIN);
	both[0] = new_resource(row->a);
	both[1] = new_resource(row->b);
	for (size_t i = 0; i < 2; i++) {
		copy_all(both[i], both[!i]);
		assert_close_fails(-EINVAL,
				   MSG(COPYRESOURCE_INVALIDDSTRESOURCE));
	}
}

static const struct pair other_formats[] = {
	{ "channel order", SQUARE(), TEX2D(FMT(B8G8R8A8_UNORM), 16, 16) },
	{ "equal size", SQUARE(), TEX2D(FMT(R32_UINT), 16, 16) },
	{ "two BC families", TEX2D(BC1, 8, 8), TEX2D(FMT(BC4_UNORM), 8, 8) },
	{ "two 64-bit families", TEX2D(FMT(R16G16B16A16_UINT), 2, 2),
	  TEX2D(FMT(R32G32_UINT), 2, 2) },
};

TEST_EACH(format_mismatch_fails_only_when_strict, other_formats)
{
	const struct pair *row = fx.row;
	struct d3dcopy_resource *dst;

	copy_all(new_resource(row->a), new_resource(row->b));
	assert_close_fails(-EINVAL, MSG(COPYRESOURCE_INVALIDDSTRESOURCE));

	use_device(DEBUG);
	dst = new_resource(row->a);
	fill_texture(dst, 1);
	copy_all(dst, new_resource(row->b));
	run();
	expect(MSG(COPYRESOURCE_INVALIDDSTRESOURCE));
	assert_texture(dst, 1);
}

TEST(bad_resources)
{
	struct d3dcopy_resource *buffer;

	use_device(PLAIN);
	buffer = new_resource(BUFFER(4));
	copy_all(buffer, NULL);
	assert_close_fails(-EINVAL, MSG(COPYRESOURCE_NULLSRC));
	copy_all(NULL, buffer);
	assert_close_fails(-EINVAL, MSG(COPYRESOURCE_NULLDST));
	copy_all(buffer, buffer);
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
	copy_all(new_buffer(HEAP(UPLOAD), 4), buffer);
	assert_close_fails(-EINVAL, MSG(COPYRESOURCE_INVALIDDSTRESOURCE));
	copy_all(buffer, new_buffer(HEAP(READBACK), 4));
	assert_close_fails(-EINVAL, MSG(COPYRESOURCE_INVALIDSRCRESOURCE));
}

TEST(depth_and_stencil_planes)
{
	const struct d3dcopy_resource_desc *desc =
		TEX2D(D24S8, 1, 1, .flags = DS);
	struct d3dcopy_resource *dst = new_resource(desc);
	struct d3dcopy_resource *src = new_resource(desc);
	size_t size;

	fill_texture(dst, 10);
	fill_texture(src, 20);
	copy_whole(SUBRESOURCE(dst, 0), SUBRESOURCE(src, 0));
	transition_part(dst, 0, COPY_DEST, COMMON, 0);
	assert_pattern(read_texels(dst, 0, &size), 3, 20);
	assert_pattern(read_texels(dst, 1, &size), 1, 11);

	copy_all(dst, src);
	transition(dst, COPY_DEST, COMMON);
	assert_pattern(read_texels(dst, 1, &size), 1, 21);
}

/* Samples cannot be read back, so count them in the heap's own bytes. */
TEST(every_sample_is_copied)
{
	const struct d3dcopy_resource_desc *desc =
		MSAA(4, .alignment = 64 * KIB);

	use_device(PLAIN);
	for (int by_region = 0; by_region < 2; by_region++) {
		struct d3dcopy_heap *heap = new_heap(VISIBLE, 128 * KIB, 0);
		struct d3dcopy_resource *src = new_placed(heap, 0, desc);
		struct d3dcopy_resource *dst = new_placed(heap, 64 * KIB, desc);
		uint8_t *raw = bytes_of(new_placed(heap, 0, BUFFER(128 * KIB)));
		size_t changed = 0;

		memset(raw, 1, 64 * KIB);
		if (by_region)
			copy_whole(SUBRESOURCE(dst, 0), SUBRESOURCE(src, 0));
		else
			copy_all(dst, src);
		run();
		for (size_t i = 64 * KIB; i < 128 * KIB; i++)
			changed += raw[i];
		assert_true(changed >= 16 * 16 * 4 * 4);
	}
}

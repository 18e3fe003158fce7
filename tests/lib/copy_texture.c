// SPDX-License-Identifier: MIT
/* CopyTextureRegion: its rules and edge cases. property.c has the bulk. */
#include "harness.h"

#define CT(name) MSG(COPYTEXTUREREGION_##name)
#define SIDES(before, after)                                   \
	{                                                      \
		CT(before##SRC##after), CT(before##DST##after) \
	}
#define BC7 FMT(BC7_UNORM)

/* A location whose resource is yet to be made. */
struct side {
	const struct d3dcopy_resource_desc *desc;
	const struct d3dcopy_location *location;
};

/* clang-format off */
#define TEXTURE(desc, index) { desc, SUBRESOURCE(NULL, index) }
#define PLACED(size, ...) { BUFFER(size), FOOTPRINT(NULL, __VA_ARGS__) }
#define ROOMY(...) PLACED(64 * KIB, __VA_ARGS__)
#define PLAIN_TEXTURE TEXTURE(SQUARE(), 0)
#define BLOCKS TEXTURE(TEX2D(BC1, 16, 16, .mip_levels = 0), 0)
#define SAMPLES(n) TEXTURE(MSAA(n, .alignment = 64 * KIB), 0)

/* Each is tried as the source, then as the destination. */
static const struct bad_side {
	const char *name;
	struct {
		enum d3dcopy_message_id src, dst;
	} id;
	struct side side;
} bad_sides[] = {
	{ "no location", { CT(NULLSRC), CT(NULLDST) }, {} },
	{ "no resource", { CT(NULLSRC), CT(NULLDST) }, TEXTURE(NULL, 0) },
	{ "type", SIDES(UNRECOGNIZED, TYPE),
	  { SQUARE(), &(struct d3dcopy_location){ .type = 2 } } },
	{ "buffer as a subresource", SIDES(INVALID, RESOURCEDIMENSION),
	  TEXTURE(BUFFER(4096), 0) },
	{ "texture as a footprint", SIDES(INVALID, RESOURCEDIMENSION),
	  { SQUARE(), FOOTPRINT(NULL, 0, RGBA8, 1, 1, 1, 256) } },
	{ "index", SIDES(INVALID, SUBRESOURCE), TEXTURE(SQUARE(), 1) },
	{ "all subresources", SIDES(INVALID, SUBRESOURCE),
	  TEXTURE(SQUARE(), ALL) },
	{ "offset 256", SIDES(INVALID, OFFSET),
	  ROOMY(256, RGBA8, 16, 16, 1, 256) },
	{ "format 120", SIDES(UNRECOGNIZED, FORMAT),
	  ROOMY(0, 120, 16, 16, 1, 256) },
	{ "video format with planes", SIDES(INVALID, FORMAT),
	  ROOMY(0, NV12, 16, 16, 1, 256) },
	{ "depth format with planes", SIDES(INVALID, DSPLACEDFOOTPRINTFORMAT),
	  ROOMY(0, D24S8, 16, 16, 1, 256) },
	{ "width 0", SIDES(INVALID, DIMENSIONS), ROOMY(0, RGBA8, 0, 1, 1, 256) },
	{ "height 0", SIDES(INVALID, DIMENSIONS), ROOMY(0, RGBA8, 1, 0, 1, 256) },
	{ "depth 0", SIDES(INVALID, DIMENSIONS), ROOMY(0, RGBA8, 1, 1, 0, 256) },
	{ "half a block across", SIDES(INVALID, DIMENSIONS),
	  ROOMY(0, BC1, 2, 4, 1, 256) },
	{ "half a block down", SIDES(INVALID, DIMENSIONS),
	  ROOMY(0, BC1, 4, 2, 1, 256) },
	{ "pitch 128", SIDES(INVALID, ROWPITCH), ROOMY(0, RGBA8, 16, 16, 1, 128) },
	{ "pitch 0", SIDES(INVALID, ROWPITCH), ROOMY(0, RGBA8, 16, 1, 1, 0) },
	{ "pitch below the row", SIDES(INVALID, ROWPITCH),
	  ROOMY(0, RGBA8, 65, 16, 1, 256) },
	{ "row wraps 32 bits", SIDES(INVALID, ROWPITCH),
	  ROOMY(0, RGBA8, 1 << 30, 1, 1, 256) },
	{ "one byte short", SIDES(INVALID, PLACEMENT),
	  PLACED(3903, 0, RGBA8, 16, 16, 1, 256) },
	{ "second slice short", SIDES(INVALID, PLACEMENT),
	  PLACED(7999, 0, RGBA8, 16, 16, 2, 256) },
	{ "offset wraps", SIDES(INVALID, PLACEMENT),
	  ROOMY(-512ULL, RGBA8, 16, 16, 1, 256) },
	{ "size wraps", SIDES(INVALID, PLACEMENT),
	  ROOMY(0, RGBA8, 1, 1U << 31, 1U << 31, 256) },
};

static const struct region {
	const char *name;
	enum d3dcopy_message_id id;
	struct side dst;
	struct side src;
	const struct d3dcopy_box *box;
	uint32_t x, y, z;
} regions[] = {
	{ "box too wide", CT(SRCREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, PLAIN_TEXTURE, BOX(8, 0, 17, 1) },
	{ "box too high", CT(SRCREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, PLAIN_TEXTURE, BOX(0, 8, 1, 17) },
	{ "box across array slices", CT(SRCREGIONOUTOFBOUNDS),
	  TEXTURE(TEX3D(RGBA8, 4, 4, 2), 0), TEXTURE(ARRAY2D(RGBA8, 4, 4, 2), 0),
	  BOX3D(0, 0, 0, 4, 4, 2) },
	{ "box outside a mip", CT(SRCREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, TEXTURE(SQUARE(.mip_levels = 2), 1), BOX(0, 0, 9, 8) },
	{ "box outside a footprint", CT(SRCREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, ROOMY(0, RGBA8, 4, 4, 1, 256), BOX(0, 0, 5, 4) },
	{ "box outside the chroma", CT(SRCREGIONOUTOFBOUNDS),
	  TEXTURE(TEX2D(FMT(R8G8_UNORM), 8, 8), 0), TEXTURE(TEX2D(NV12, 8, 8), 1),
	  BOX(0, 0, 8, 8) },
	{ "x too far", CT(DSTREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, PLAIN_TEXTURE, NULL, 1 },
	{ "y too far", CT(DSTREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, PLAIN_TEXTURE, NULL, 0, 1 },
	{ "z too far", CT(DSTREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, PLAIN_TEXTURE, NULL, 0, 0, 1 },
	{ "x wraps", CT(DSTREGIONOUTOFBOUNDS),
	  PLAIN_TEXTURE, PLAIN_TEXTURE, BOX(0, 0, 2, 2), UINT32_MAX },
	{ "footprint too small", CT(DSTREGIONOUTOFBOUNDS),
	  ROOMY(0, RGBA8, 16, 15, 1, 256), PLAIN_TEXTURE },
	{ "more texels than blocks", CT(DSTREGIONOUTOFBOUNDS),
	  BLOCKS, TEXTURE(TEX2D(FMT(R32G32_UINT), 5, 4), 0) },
	{ "left inside a block", CT(INVALIDSRCBOX),
	  BLOCKS, BLOCKS, BOX(2, 0, 8, 4) },
	{ "bottom inside a block", CT(INVALIDSRCBOX),
	  BLOCKS, BLOCKS, BOX(0, 0, 4, 6) },
	{ "true size of a small mip", CT(INVALIDSRCBOX),
	  BLOCKS, TEXTURE(TEX2D(BC1, 4, 4, .mip_levels = 2), 1), BOX(0, 0, 2, 2) },
	{ "half a 4:2:2 pair", CT(INVALIDSRCBOX),
	  TEXTURE(TEX2D(FMT(YUY2), 4, 4), 0), TEXTURE(TEX2D(FMT(YUY2), 4, 4), 0),
	  BOX(1, 0, 3, 1) },
	{ "x inside a block", CT(INVALIDDSTCOORDINATES),
	  BLOCKS, BLOCKS, BOX(0, 0, 4, 4), 2 },
	{ "y inside a block", CT(INVALIDDSTCOORDINATES),
	  BLOCKS, BLOCKS, BOX(0, 0, 4, 4), 0, 1 },
	{ "2x2 footprint for a BC7 mip", CT(INVALIDSRCDIMENSIONS),
	  TEXTURE(TEX2D(BC7, 4, 4, .mip_levels = 3), 1),
	  ROOMY(512, BC7, 2, 2, 1, 256) },
	{ "channel order", CT(FORMATMISMATCH),
	  PLAIN_TEXTURE, TEXTURE(TEX2D(FMT(B8G8R8A8_UNORM), 4, 4), 0) },
	{ "footprint of another family", CT(FORMATMISMATCH),
	  PLAIN_TEXTURE, ROOMY(0, FMT(R32_UINT), 4, 4, 1, 256) },
	{ "two BC families", CT(FORMATMISMATCH),
	  BLOCKS, TEXTURE(TEX2D(FMT(BC4_UNORM), 4, 4), 0) },
	{ "texel wider than the block", CT(FORMATMISMATCH),
	  BLOCKS, TEXTURE(TEX2D(FMT(R32G32B32A32_UINT), 1, 1), 0) },
	{ "stencil into depth", CT(FORMATMISMATCH),
	  TEXTURE(TEX2D(D24S8, 4, 4), 0), TEXTURE(TEX2D(D24S8, 4, 4), 1) },
	{ "part of a depth source", CT(INVALIDSRCBOX),
	  TEXTURE(TEX2D(D32, 16, 16), 0), TEXTURE(DEPTH(), 0), BOX(0, 0, 8, 8) },
	{ "part of a depth destination", CT(INVALIDDSTDIMENSIONS),
	  TEXTURE(DEPTH(), 0), TEXTURE(TEX2D(D32, 8, 8), 0) },
	{ "part of a destination, from depth", CT(INVALIDDSTCOORDINATES),
	  TEXTURE(TEX2D(D32, 32, 32), 0), TEXTURE(DEPTH(), 0), NULL, 1 },
	{ "part of the samples", CT(INVALIDSRCBOX),
	  SAMPLES(4), SAMPLES(4), BOX(0, 0, 8, 8) },
	{ "sample counts", CT(INVALIDDSTRESOURCE), SAMPLES(2), SAMPLES(4) },
	{ "samples to a buffer", CT(INVALIDDSTRESOURCE),
	  ROOMY(0, RGBA8, 16, 16, 1, 256), SAMPLES(4) },

	{ "depth with a full box", 0,
	  TEXTURE(DEPTH(), 0), TEXTURE(DEPTH(), 0), BOX(0, 0, 16, 16) },
	{ "part of a depth format", 0, TEXTURE(TEX2D(D32, 8, 8), 0),
	  TEXTURE(TEX2D(D32, 8, 8), 0), BOX(0, 0, 2, 2), 1 },
	{ "plane with pitch 256", 0, TEXTURE(TEX2D(D24S8, 4, 4, .flags = DS), 1),
	  ROOMY(0, FMT(R8_UINT), 4, 4, 1, 256) },
	{ "whole block of a small mip", 0, BLOCKS,
	  TEXTURE(TEX2D(BC1, 4, 4, .mip_levels = 3), 2), BOX(0, 0, 4, 4) },
	{ "1D into 3D", 0, TEXTURE(TEX3D(RGBA8, 4, 4, 4), 0),
	  TEXTURE(TEX1D(RGBA8, 4), 0), NULL, 0, 3, 3 },
};

/* clang-format on */

static const struct d3dcopy_location *make(const struct side *side)
{
	struct d3dcopy_location *location;

	if (!side->location)
		return NULL;
	location = new_memory(sizeof(*location));
	*location = *side->location;
	if (side->desc)
		location->resource = new_resource(side->desc);
	return location;
}

TEST_EACH(side_refused, bad_sides)
{
	const struct d3dcopy_location *good, *bad;
	const struct bad_side *row = fx.row;

	use_device(PLAIN);
	good = make(&(struct side)PLAIN_TEXTURE);
	bad = make(&row->side);
	copy_box(good, 0, 0, 0, bad, BOX(0, 0, 1, 1));
	assert_close_fails(-EINVAL, row->id.src);
	copy_box(bad, 0, 0, 0, good, BOX(0, 0, 1, 1));
	assert_close_fails(-EINVAL, row->id.dst);
}

TEST_EACH(region, regions)
{
	const struct region *row = fx.row;

	/* Only the debug layer objects to a part of a target. */
	use_device(row->id && strncmp(row->name, "part of", 7) ? PLAIN :
								 STRICT);
	copy_box(make(&row->dst), row->x, row->y, row->z, make(&row->src),
		 row->box);
	if (row->id)
		assert_close_fails(-EINVAL, row->id);
	else
		run();
}

#define FOUR_TEXELS(buffer) FOOTPRINT(buffer, 0, RGBA8, 2, 2, 1, 256)

TEST(against_the_heap_type)
{
	struct d3dcopy_location *texture;

	use_device(PLAIN);
	texture = SUBRESOURCE(new_resource(TEX2D(RGBA8, 2, 2)), 0);
	copy_whole(FOUR_TEXELS(new_buffer(HEAP(UPLOAD), 264)), texture);
	assert_close_fails(-EINVAL, CT(INVALIDDSTRESOURCE));
	copy_whole(texture, FOUR_TEXELS(new_buffer(HEAP(READBACK), 264)));
	assert_close_fails(-EINVAL, CT(INVALIDSRCRESOURCE));
}

TEST(within_one_resource)
{
	struct d3dcopy_resource *array = new_resource(ARRAY2D(RGBA8, 4, 4, 2));
	struct d3dcopy_resource *buffer = new_resource(BUFFER(4096));
	size_t size;

	copy_box(SUBRESOURCE(array, 1), 2, 2, 0, SUBRESOURCE(array, 1),
		 BOX(0, 0, 1, 1));
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
	copy_whole(FOOTPRINT(buffer, 1024, RGBA8, 2, 2, 1, 256),
		   FOUR_TEXELS(buffer));
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));

	fill_texture(array, 1);
	copy_whole(SUBRESOURCE(array, 1), SUBRESOURCE(array, 0));
	transition_part(array, 1, COPY_DEST, COMMON, 0);
	assert_pattern(read_texels(array, 1, &size), 64, 1);
}

TEST(empty_boxes_copy_nothing)
{
	static const struct d3dcopy_box boxes[] = {
		{ 1, 0, 0, 1, 2, 1 },
		{ 0, 2, 0, 2, 1, 1 },
		{ 0, 0, 0, 2, 2, 0 },
		{ 100, 0, 0, 2, 2, 1 },
	};
	struct d3dcopy_resource *texture = new_resource(SQUARE());
	struct d3dcopy_resource *target = new_target(264);

	for (size_t i = 0; i < ARRAY_SIZE(boxes); i++) {
		copy_box(FOUR_TEXELS(target), 0, 0, 0, SUBRESOURCE(texture, 0),
			 &boxes[i]);
		expect(CT(EMPTYBOX));
	}
	run();
	assert_filled(bytes_of(target), 264, GUARD);
}

static void upload_7x7(struct d3dcopy_resource *texture, uint64_t offset,
		       uint32_t pitch)
{
	copy_box(SUBRESOURCE(texture, 0), 3, 2, 0,
		 FOOTPRINT(new_target(4096), offset, RGBA8, 7, 7, 1, pitch),
		 NULL);
}

static void assert_49_texels_changed(struct d3dcopy_resource *texture)
{
	uint8_t wanted[16][64] = {};
	size_t size;

	for (size_t y = 2; y < 9; y++)
		memset(&wanted[y][12], GUARD, 28);
	transition(texture, COPY_DEST, COMMON);
	assert_bytes(read_texels(texture, 0, &size), wanted, sizeof(wanted));
}

TEST(tight_pitch_is_refused_naming_256)
{
	struct d3dcopy_resource *texture = new_resource(SQUARE());
	const struct logged *message;

	upload_7x7(texture, 0, 28);
	message = assert_close_fails(-EINVAL, CT(INVALIDSRCROWPITCH));
	assert_contains(message->found, "28");
	assert_contains(message->needed, "256");
	upload_7x7(texture, 0, 256);
	assert_49_texels_changed(texture);
}

TEST(unrestricted_pitch_needs_whole_texels)
{
	struct d3dcopy_resource *texture;

	use_new_device(NULL, STRICT | D3DCOPY_DEVICE_UNRESTRICTED_PITCH);
	texture = new_resource(SQUARE());
	upload_7x7(texture, 0, 30);
	assert_close_fails(-EINVAL, CT(INVALIDSRCROWPITCH));
	upload_7x7(texture, 2, 28);
	assert_close_fails(-EINVAL, CT(INVALIDSRCOFFSET));
	upload_7x7(texture, 4, 28);
	assert_49_texels_changed(texture);
}

TEST(readback_needs_264_bytes_and_leaves_the_padding)
{
	struct d3dcopy_resource *texture = new_resource(TEX2D(RGBA8, 2, 2));
	struct d3dcopy_resource *readback = new_buffer(HEAP(READBACK), 264);
	uint8_t *got = memset(bytes_of(readback), GUARD, 264);
	const uint8_t *texels = new_pattern(16, 1);

	fill_texture(texture, 1);
	copy_whole(FOUR_TEXELS(readback), SUBRESOURCE(texture, 0));
	run();
	assert_bytes(got, texels, 8);
	assert_filled(got + 8, 248, GUARD);
	assert_bytes(got + 256, texels + 8, 8);

	copy_whole(FOUR_TEXELS(new_buffer(HEAP(READBACK), 263)),
		   SUBRESOURCE(texture, 0));
	assert_contains(
		assert_close_fails(-EINVAL, CT(INVALIDDSTPLACEMENT))->text,
		"264");
}

TEST(every_format_survives_a_round_trip)
{
	unsigned int formats = 0;

	for (unsigned int i = 0; i < 256; i++) {
		const struct d3dcopy_format_info *info =
			d3dcopy_format_get_info(i);
		size_t mark = owned_count();
		struct d3dcopy_resource *texture;

		if (!info || !(info->flags & D3DCOPY_FORMAT_TEXTURE2D))
			continue;
		/* Engines never see formats, so a sample will do there. */
		if (formats++ % 8 && slow_machine())
			continue;
		texture = new_resource(TEX2D(i, 12, 6));
		fill_texture(texture, i);
		assert_texture(texture, i);
		drop_since(mark);
	}
	assert_int_equal(formats, 117);
}

static const struct part {
	const char *name;
	const struct d3dcopy_resource_desc *desc;
	size_t texel;
} parts[] = {
	{ "depth", DEPTH(), 4 },
	{ "samples", MSAA(4, .alignment = 64 * KIB), 16 },
};

/* Samples cannot be read back, so buffers lie over the textures' memory. */
TEST_EACH(part_of_a_target_is_copied, parts)
{
	const struct part *row = fx.row;
	size_t pitch = 16 * row->texel, bytes = 16 * pitch;
	struct d3dcopy_resource *texture[2];
	struct d3dcopy_heap *heap;
	uint8_t *memory, *wanted;

	use_device(PLAIN);
	heap = new_heap(VISIBLE, 128 * KIB, 0);
	texture[0] = new_placed(heap, 0, row->desc);
	texture[1] = new_placed(heap, 64 * KIB, row->desc);
	memory = bytes_of(new_placed(heap, 0, BUFFER(128 * KIB)));
	fill_pattern(memory, bytes, 1);
	wanted = memset(new_memory(bytes), 0, bytes);
	for (size_t y = 0; y < 4; y++)
		memcpy(wanted + (y + 1) * pitch + row->texel,
		       memory + y * pitch, 4 * row->texel);

	copy_box(SUBRESOURCE(texture[1], 0), 1, 1, 0,
		 SUBRESOURCE(texture[0], 0), BOX(0, 0, 4, 4));
	run();
	assert_bytes(memory + 64 * KIB, wanted, bytes);

	use_device(DEBUG);
	copy_box(SUBRESOURCE(new_resource(row->desc), 0), 1, 1, 0,
		 SUBRESOURCE(new_resource(row->desc), 0), BOX(0, 0, 4, 4));
	run();
	expect(CT(INVALIDSRCBOX));
}

// SPDX-License-Identifier: MIT
/* Heaps, placed resources, allocation info and aliasing. */
#include "harness.h"

#define PAGE(name) D3DCOPY_CPU_PAGE_##name
#define L0 D3DCOPY_POOL_L0
#define IDS(heap, committed)                                                   \
	{                                                                      \
		MSG(CREATEHEAP_##heap), MSG(CREATERESOURCEANDHEAP_##committed) \
	}
#define BOTH(name) IDS(name, name)
#define PROPERTIES IDS(INVALIDPROPERTIES, INVALIDHEAPPROPERTIES)
#define FLAGS IDS(INVALIDMISCFLAGS, INVALIDHEAPMISCFLAGS)

/* clang-format off */
static const struct bad_heap {
	const char *name;
	struct {
		enum d3dcopy_message_id heap, committed;
	} id;
	struct d3dcopy_heap_properties properties;
	uint32_t flags;
} bad_heaps[] = {
	{ "type 0", BOTH(UNRECOGNIZEDHEAPTYPE), { 0 } },
	{ "type 6", BOTH(UNRECOGNIZEDHEAPTYPE), { 6 } },
	{ "page 4", BOTH(UNRECOGNIZEDCPUPAGEPROPERTIES), { VISIBLE, 4, L0 } },
	{ "pool 3", BOTH(UNRECOGNIZEDMEMORYPOOL),
	  { VISIBLE, PAGE(WRITE_BACK), 3 } },
	{ "type past the last", BOTH(UNRECOGNIZEDHEAPTYPE), { HEAP(GPU_UPLOAD) + 1 } },
	{ "custom without page", PROPERTIES, { VISIBLE, 0, L0 } },
	{ "custom without pool", PROPERTIES, { VISIBLE, PAGE(WRITE_BACK) } },
	{ "default with page", PROPERTIES,
	  { HEAP(DEFAULT), PAGE(NOT_AVAILABLE) } },
	{ "upload with pool", PROPERTIES, { HEAP(UPLOAD), 0, L0 } },
	{ "write-back in L1", PROPERTIES,
	  { VISIBLE, PAGE(WRITE_BACK), D3DCOPY_POOL_L1 } },
	{ "unknown flag", IDS(UNRECOGNIZEDMISCFLAGS, UNRECOGNIZEDHEAPMISCFLAGS),
	  { HEAP(DEFAULT) }, 0x40000000 },
	{ "cross-adapter but not shared", FLAGS, { HEAP(DEFAULT) },
	  HEAP(SHARED_CROSS_ADAPTER) },
	{ "cross-adapter with a denial", FLAGS, { HEAP(DEFAULT) },
	  CROSS_ADAPTER_HEAP | HEAP(DENY_RT_DS_TEXTURES) },
	{ "shared upload", FLAGS, { HEAP(UPLOAD) }, HEAP(SHARED) },
	{ "shared write-back", FLAGS, { VISIBLE, PAGE(WRITE_BACK), L0 },
	  HEAP(SHARED) },
};

/* clang-format on */

TEST_EACH(refused, bad_heaps)
{
	const struct bad_heap *row = fx.row;
	struct d3dcopy_heap_desc desc = { 64 * KIB, row->properties, 0,
					  row->flags };
	struct d3dcopy_heap *heap = (void *)&heap;

	use_device(PLAIN);
	assert_invalid(d3dcopy_heap_create(fx.device, &desc, &heap),
		       row->id.heap);
	assert_null(heap);
	assert_invalid(d3dcopy_resource_create_committed(
			       fx.device, &row->properties, row->flags,
			       BUFFER(4), COMMON, NULL, NULL),
		       row->id.committed);
}

static int try_heap(uint64_t size, uint64_t alignment)
{
	struct d3dcopy_heap_desc desc = { size, { HEAP(DEFAULT) }, alignment };

	return d3dcopy_heap_create(fx.device, &desc, NULL);
}

static int try_place(struct d3dcopy_heap *heap, uint64_t offset,
		     const struct d3dcopy_resource_desc *desc)
{
	return d3dcopy_resource_create_placed(fx.device, heap, offset, desc,
					      COMMON, NULL, NULL);
}

TEST(size_and_alignment)
{
	assert_ok(try_heap(1, 0));
	assert_ok(try_heap(100000, 64 * KIB));
	assert_ok(try_heap(1, 4 * MIB));
	assert_invalid(try_heap(0, 0), MSG(CREATEHEAP_INVALIDSIZE));
	assert_invalid(try_heap(1, 4 * KIB), MSG(CREATEHEAP_INVALIDALIGNMENT));
	assert_int_equal(
		d3dcopy_heap_get_desc(new_heap(HEAP(DEFAULT), 1, 0))->alignment,
		64 * KIB);
}

TEST(display_is_for_committed_resources)
{
	struct d3dcopy_heap_desc desc = {
		1, { HEAP(DEFAULT) }, 0, HEAP(ALLOW_DISPLAY)
	};

	assert_invalid(d3dcopy_heap_create(fx.device, &desc, NULL),
		       MSG(CREATEHEAP_INVALIDMISCFLAGS));
	assert_ok(try_committed(HEAP(DEFAULT), desc.flags, SQUARE(), COMMON,
				NULL));
}

TEST(null_arguments)
{
	assert_invalid(d3dcopy_heap_create(fx.device, NULL, NULL),
		       MSG(CREATEHEAP_NULLDESC));
	assert_invalid(try_place(NULL, 0, BUFFER(4)),
		       MSG(CREATERESOURCEANDHEAP_NULLHEAP));
	assert_invalid(d3dcopy_resource_create_committed(fx.device, NULL, 0,
							 BUFFER(4), COMMON,
							 NULL, NULL),
		       MSG(CREATERESOURCEANDHEAP_NULLHEAPPROPERTIES));
}

TEST(more_than_any_machine_has)
{
	struct d3dcopy_heap_desc desc = { 1ULL << 60, { HEAP(DEFAULT) } };
	struct d3dcopy_resource *buffer;
	struct d3dcopy_heap *heap;

	assert_refused(d3dcopy_heap_create(fx.device, &desc, &heap), -ENOMEM,
		       MSG(CREATEHEAP_OUTOFMEMORY_RETURN));
	assert_refused(d3dcopy_buffer_create(fx.device, HEAP(DEFAULT),
					     desc.bytes, &buffer),
		       -ENOMEM, MSG(CREATERESOURCEANDHEAP_OUTOFMEMORY_RETURN));

	/* Rounding these up must not wrap to a small size. */
	desc.bytes = UINT64_MAX;
	assert_true(d3dcopy_heap_create(fx.device, &desc, &heap) < 0);
	assert_true(d3dcopy_buffer_create(fx.device, HEAP(DEFAULT), UINT64_MAX,
					  &buffer) < 0);
	log_clear();
}

TEST(custom_properties)
{
	static const enum d3dcopy_heap_type types[] = { HEAP(DEFAULT),
							HEAP(UPLOAD),
							HEAP(READBACK) };
	struct d3dcopy_heap_desc desc = { 1 };

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		assert_ok(d3dcopy_device_get_custom_heap_properties(
			fx.device, types[i], &desc.properties));
		assert_int_equal(desc.properties.type, HEAP(CUSTOM));
		assert_int_equal(desc.properties.cpu_page ==
					 PAGE(NOT_AVAILABLE),
				 types[i] == HEAP(DEFAULT));
		assert_ok(d3dcopy_heap_create(fx.device, &desc, NULL));
	}
	assert_invalid(d3dcopy_device_get_custom_heap_properties(
			       fx.device, HEAP(CUSTOM), &desc.properties),
		       MSG(GETCUSTOMHEAPPROPERTIES_INVALIDHEAPTYPE));
}

#define PLACEMENT MSG(INVALID_PLACEMENT)
#define HEAP_TYPE MSG(CREATERESOURCEANDHEAP_INVALIDHEAPPROPERTIES)
#define DENIED MSG(CREATERESOURCEANDHEAP_INVALIDHEAPMISCFLAGS)
#define RESOURCE_FLAGS MSG(CREATERESOURCE_INVALIDMISCFLAGS)

/* In a heap of 128 KiB. */
static const struct placement {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
	uint64_t offset;
	enum d3dcopy_heap_type type;
	uint32_t flags;
} placements[] = {
	{ "exact fit", 0, BUFFER(64 * KIB), 64 * KIB, HEAP(DEFAULT) },
	{ "small texture", 0, SQUARE(.alignment = 4 * KIB), 4 * KIB,
	  HEAP(DEFAULT) },
	{ "texture on a custom heap", 0, SQUARE(), 0, VISIBLE },
	{ "other categories denied", 0, SQUARE(), 0, HEAP(DEFAULT),
	  HEAP(DENY_BUFFERS) | HEAP(DENY_RT_DS_TEXTURES) },
	{ "unaligned buffer", PLACEMENT, BUFFER(4), 4 * KIB, HEAP(DEFAULT) },
	{ "unaligned texture", PLACEMENT, SQUARE(), 4 * KIB, HEAP(DEFAULT) },
	{ "one byte too long", PLACEMENT, BUFFER(64 * KIB + 1), 64 * KIB,
	  HEAP(DEFAULT) },
	{ "texture too long", PLACEMENT, TEX2D(RGBA8, 256, 129), 0,
	  HEAP(DEFAULT) },
	{ "at the end", PLACEMENT, BUFFER(4), 128 * KIB, HEAP(DEFAULT) },
	{ "offset wraps", PLACEMENT, BUFFER(128 * KIB), -(64 * KIB),
	  HEAP(DEFAULT) },
	{ "samples in a 64 KiB-aligned heap", PLACEMENT, MSAA(4), 0,
	  HEAP(DEFAULT) },
	{ "texture for upload", HEAP_TYPE, SQUARE(), 0, HEAP(UPLOAD) },
	{ "texture for readback", HEAP_TYPE, SQUARE(), 0, HEAP(READBACK) },
	{ "render target for upload", RESOURCE_FLAGS, BUFFER(4, .flags = RT), 0,
	  HEAP(UPLOAD) },
	{ "unordered readback", RESOURCE_FLAGS, BUFFER(4, .flags = UAV), 0,
	  HEAP(READBACK) },
	{ "buffers denied", DENIED, BUFFER(4), 0, HEAP(DEFAULT),
	  HEAP(DENY_BUFFERS) },
	{ "render targets denied", DENIED, SQUARE(.flags = RT), 0,
	  HEAP(DEFAULT), HEAP(DENY_RT_DS_TEXTURES) },
	{ "depth denied", DENIED, DEPTH(), 0, HEAP(DEFAULT),
	  HEAP(DENY_RT_DS_TEXTURES) },
	{ "other textures denied", DENIED, SQUARE(), 0, HEAP(DEFAULT),
	  HEAP(DENY_NON_RT_DS_TEXTURES) },
	{ "cross-adapter on a private heap", RESOURCE_FLAGS,
	  BUFFER(4, .flags = CROSS_ADAPTER), 0, HEAP(DEFAULT) },
	{ "private on a cross-adapter heap", RESOURCE_FLAGS, BUFFER(4), 0,
	  HEAP(DEFAULT), CROSS_ADAPTER_HEAP },
	{ "standard swizzle", MSG(CREATERESOURCE_INVALIDLAYOUT),
	  SQUARE(.layout = D3DCOPY_LAYOUT_64KB_STANDARD_SWIZZLE), 0,
	  HEAP(DEFAULT) },
	{ "row-major on a private heap", MSG(CREATERESOURCE_INVALIDLAYOUT),
	  SQUARE(.layout = ROW_MAJOR), 0, HEAP(DEFAULT) },
};

TEST_EACH(placing, placements)
{
	const struct placement *row = fx.row;
	struct d3dcopy_heap *heap;

	if (row->flags & HEAP(SHARED))
		need_ability(D3DCOPY_ADAPTER_SHARED_HEAPS);
	use_device(PLAIN);
	heap = new_heap(row->type, 128 * KIB, row->flags);
	assert_refused(try_place(heap, row->offset, row->desc),
		       row->id ? -EINVAL : 0, row->id);
}

TEST(heap_of_any_size_can_be_filled)
{
	static const uint64_t sizes[] = { 1, 1024, 100000 };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		uint64_t size = sizes[i];
		struct d3dcopy_heap *heap = new_heap(VISIBLE, size, 0);
		struct d3dcopy_resource *buffer =
			new_placed(heap, 0, BUFFER(size));

		copy_all(buffer, new_source(size, i));
		run();
		assert_pattern(bytes_of(buffer), size, i);
		assert_invalid(try_place(heap, 0, BUFFER(size + 1)), PLACEMENT);
	}
	assert_ok(try_place(new_heap(HEAP(DEFAULT), 1024, 0), 0, SQUARE()));
}

static struct d3dcopy_allocation_info
measure(const struct d3dcopy_resource_desc *descs, uint32_t count, int status)
{
	struct d3dcopy_allocation_info info;

	assert_status(d3dcopy_device_get_allocation_info(fx.device, descs,
							 count, &info),
		      status);
	/* What is wrong with a description has its own message. */
	log_take(MSG(CREATERESOURCE_INVALIDDIMENSIONS));
	log_take(MSG(CREATERESOURCE_INVALIDALIGNMENT_SMALLRESOURCE));
	expect(status ? MSG(GETRESOURCEALLOCATIONINFO_INVALIDRDESCS) :
			NO_MESSAGE);
	return info;
}

static void assert_info(struct d3dcopy_allocation_info info, uint64_t bytes,
			uint64_t alignment)
{
	assert_int_equal(info.bytes, bytes);
	assert_int_equal(info.alignment, alignment);
}

TEST(allocation_info)
{
	struct d3dcopy_resource_desc mixed[] = {
		*SQUARE(.alignment = 4 * KIB), *BUFFER(1),
		*SQUARE(.alignment = 4 * KIB)
	};
	struct d3dcopy_resource_desc huge[] = { *BUFFER(1ULL << 63),
						*BUFFER(1ULL << 63) };

	assert_info(measure(NULL, 0, 0), 0, 1);
	assert_info(measure(BUFFER(64 * KIB + 1), 1, 0), 128 * KIB, 64 * KIB);
	assert_info(measure(mixed, 1, 0), 4 * KIB, 4 * KIB);
	assert_info(measure(mixed, 3, 0), 192 * KIB, 64 * KIB);
	assert_info(measure(MSAA(4), 1, 0), 4 * MIB, 4 * MIB);
	assert_info(measure(MSAA(4, .width = 1920, .height = 1080,
				 .alignment = 64 * KIB),
			    1, 0),
		    507 * (64 * KIB), 64 * KIB);
	assert_info(measure(BUFFER(0), 1, -EINVAL), UINT64_MAX, 64 * KIB);
	assert_info(measure(DEPTH(.alignment = 4 * KIB), 1, -EINVAL),
		    UINT64_MAX, 64 * KIB);
	assert_info(measure(huge, 2, -EINVAL), UINT64_MAX, 64 * KIB);
}

TEST(placements)
{
	static const struct d3dcopy_placement wanted[] = {
		{ 0, 4 * KIB, 4 * KIB },
		{ 64 * KIB, 64 * KIB, 64 * KIB },
		{ 128 * KIB, 4 * KIB, 4 * KIB },
	};
	struct d3dcopy_resource_desc mixed[] = {
		*SQUARE(.alignment = 4 * KIB), *BUFFER(1),
		*SQUARE(.alignment = 4 * KIB)
	};
	struct d3dcopy_resource_desc huge[] = { *BUFFER(1ULL << 63),
						*BUFFER(1ULL << 63) };
	struct d3dcopy_allocation_info info;
	struct d3dcopy_placement found[3];

	assert_status(d3dcopy_device_get_placements(fx.device, mixed, 3, found,
						    &info),
		      0);
	assert_info(info, 192 * KIB, 64 * KIB);
	assert_memory_equal(found, wanted, sizeof(wanted));

	assert_refused(d3dcopy_device_get_placements(fx.device, huge, 2, found,
						     &info),
		       -EINVAL, MSG(GETRESOURCEALLOCATIONINFO_INVALIDRDESCS));
	assert_info(info, UINT64_MAX, 64 * KIB);
	assert_memory_equal(found, wanted, sizeof(wanted));
}

TEST(new_memory_is_zeroed)
{
	struct d3dcopy_resource *target = new_target(256 * KIB);

	drop(new_source(256 * KIB, 1));
	assert_filled(bytes_of(new_buffer(VISIBLE, 256 * KIB)), 256 * KIB, 0);
	copy_all(target, new_placed(new_heap(HEAP(DEFAULT), 256 * KIB, 0), 0,
				    BUFFER(256 * KIB)));
	run();
	assert_filled(bytes_of(target), 256 * KIB, 0);
}

TEST(addresses_follow_the_heap)
{
	struct d3dcopy_heap *heap = new_heap(HEAP(DEFAULT), 128 * KIB, 0);
	struct d3dcopy_resource *low = new_placed(heap, 0, BUFFER(4));
	struct d3dcopy_resource *high = new_placed(heap, 64 * KIB, BUFFER(4));

	assert_int_not_equal(d3dcopy_resource_get_address(low), 0);
	assert_int_equal(d3dcopy_resource_get_address(high),
			 d3dcopy_resource_get_address(low) + 64 * KIB);
	assert_int_equal(
		d3dcopy_resource_get_address(new_placed(heap, 0, SQUARE())), 0);
	assert_int_equal(d3dcopy_resource_get_heap_desc(low)->bytes, 128 * KIB);
}

TEST(aliased_buffers_inherit_bytes)
{
	struct d3dcopy_heap *heap = new_heap(HEAP(DEFAULT), 128 * KIB, 0);
	struct d3dcopy_resource *wide = new_placed(heap, 0, BUFFER(128 * KIB));
	struct d3dcopy_resource *high = new_placed(heap, 64 * KIB, BUFFER(100));
	struct d3dcopy_resource *target = new_target(100);

	copy_bytes(wide, 64 * KIB, new_source(100, 1), 0, 100);
	alias(wide, high);
	alias(NULL, high);
	alias(wide, NULL);
	alias(NULL, NULL);
	copy_all(target, high);
	run();
	assert_pattern(bytes_of(target), 100, 1);
}

TEST(identical_aliased_textures_inherit_texels)
{
	struct d3dcopy_heap *heap = new_heap(HEAP(DEFAULT), 64 * KIB, 0);
	const struct d3dcopy_resource_desc *desc = SQUARE(.mip_levels = 2);

	fill_texture(new_placed(heap, 0, desc), 1);
	assert_texture(new_placed(heap, 0, desc), 1);
}

TEST(copy_initialises_an_aliased_render_target)
{
	struct d3dcopy_heap *heap = new_heap(HEAP(DEFAULT), 64 * KIB, 0);
	struct d3dcopy_resource *old = new_placed(heap, 0, BUFFER(4 * KIB));
	struct d3dcopy_resource *target =
		new_placed(heap, 0, SQUARE(.flags = RT, .mip_levels = 2));

	copy_all(old, new_source(4 * KIB, 1));
	alias(old, target);
	fill_texture(target, 2);
	assert_texture(target, 2);
}

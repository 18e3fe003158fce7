// SPDX-License-Identifier: MIT
/* Initial layouts, castable formats, GPU upload heaps and heaps from an address. */
#include <sys/mman.h>

#include "harness.h"

#define SIZE_MISMATCH MSG(CAST_TARGET_TEXEL_SIZE_MISMATCH)
#define PLANAR MSG(CAST_TO_PLANAR_NOT_SUPORTED)

static const struct cast {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
	DXGI_FORMAT to;
} casts[] = {
	{ "same size", 0, SQUARE(), FMT(R32_UINT) },
	{ "block to texel", 0, TEX2D(BC1, 8, 8), FMT(R32G32_UINT) },
	{ "target by its cast", 0, TEX2D(BC1, 8, 8, .flags = RT),
	  FMT(R32G32_UINT) },
	{ "own family with planes", 0, TEX2D(D24S8, 4, 4),
	  FMT(R24_UNORM_X8_TYPELESS) },
	{ "a video plane", 0, TEX2D(NV12, 4, 4), FMT(R8G8_UNORM) },
	{ "other size", SIZE_MISMATCH, SQUARE(), FMT(R16_UINT) },
	{ "texel to block", SIZE_MISMATCH, TEX2D(FMT(R32G32_UINT), 4, 4), BC1 },
	{ "buffer", SIZE_MISMATCH, BUFFER(4), FMT(R8_UINT) },
	{ "to planes", PLANAR, SQUARE(), D24S8 },
	{ "from planes", PLANAR, TEX2D(D24S8, 4, 4), FMT(R32_UINT) },
	{ "unknown", MSG(CREATERESOURCE_UNRECOGNIZEDFORMAT), SQUARE(), 1000 },
	{ "no target among them", MSG(CREATERESOURCE_INVALIDMISCFLAGS),
	  TEX2D(BC1, 8, 8, .flags = RT), FMT(BC4_UNORM) },
};

TEST_EACH(casting, casts)
{
	const struct cast *row = fx.row;
	struct d3dcopy_resource_options options = {
		.size = sizeof(options),
		.layout = row->desc->format ? 0 :
					      D3DCOPY_BARRIER_LAYOUT_UNDEFINED,
		.castable = { &row->to, 1 },
	};
	struct d3dcopy_allocation_info info;
	struct d3dcopy_resource *texture;
	int status = row->id ? -EINVAL : 0;

	assert_status(d3dcopy_device_get_placements2(fx.device, row->desc,
						     &options.castable, 1, NULL,
						     &info),
		      status);
	log_take(MSG(GETRESOURCEALLOCATIONINFO_INVALIDRDESCS));
	expect(row->id);
	assert_refused(d3dcopy_resource_create_placed2(
			       fx.device, new_heap(HEAP(DEFAULT), 64 * KIB, 0),
			       0, row->desc, &options, &texture),
		       status, row->id);
	if (status)
		return;

	own(texture, d3dcopy_resource_release);
	fill_texture(texture, 1);
	assert_texture(texture, 1);
}

static int try_options(const struct d3dcopy_resource_desc *desc,
		       struct d3dcopy_resource_options options)
{
	struct d3dcopy_heap_properties heap = properties_of(HEAP(DEFAULT));

	options.size = options.size ?: sizeof(options);
	return d3dcopy_resource_create_committed2(fx.device, &heap, 0, desc,
						  &options, NULL);
}

#define OPTIONS(...) ((struct d3dcopy_resource_options){ __VA_ARGS__ })

TEST(options_are_checked)
{
	assert_invalid(try_options(BUFFER(4), OPTIONS()),
		       MSG(INCOMPATIBLE_BARRIER_LAYOUT));
	assert_invalid(try_options(SQUARE(), OPTIONS(.layout = 99)),
		       MSG(UNSUPPORTED_BARRIER_LAYOUT));
	assert_invalid(try_options(SQUARE(), OPTIONS(.size = 4)),
		       MSG(INVALID_ARGUMENT));
	assert_invalid(try_options(SQUARE(), OPTIONS(.castable.count = 1)),
		       MSG(INVALID_ARGUMENT));
	assert_ok(try_options(
		DEPTH(),
		OPTIONS(.layout = D3DCOPY_BARRIER_LAYOUT_DEPTH_STENCIL_WRITE)));
}

TEST(gpu_upload_heap_works_where_it_is_reported)
{
	struct d3dcopy_heap_properties heap = { HEAP(GPU_UPLOAD) };
	bool able = fx.adapter->flags & D3DCOPY_ADAPTER_GPU_UPLOAD;
	struct d3dcopy_resource *buffer, *target;

	assert_int_equal(d3dcopy_device_can_place(fx.device, &heap,
						  D3DCOPY_DIMENSION_TEXTURE2D,
						  RGBA8),
			 able);
	expect_silence();
	if (!able) {
		assert_invalid(try_committed(HEAP(GPU_UPLOAD), 0, BUFFER(4),
					     COMMON, NULL),
			       MSG(CREATERESOURCEANDHEAP_UNRECOGNIZEDHEAPTYPE));
		return;
	}

	/* Unlike an upload heap, it has states and may be written. */
	buffer = new_buffer(HEAP(GPU_UPLOAD), 200);
	target = new_target(200);
	fill_pattern(bytes_of(buffer), 100, 1);
	copy_bytes(buffer, 100, new_source(100, 2), 0, 100);
	transition(buffer, COPY_DEST, COPY_SOURCE);
	copy_all(target, buffer);
	run();
	assert_pattern(bytes_of(target), 100, 1);
	assert_pattern(bytes_of(target) + 100, 100, 2);
	assert_ok(try_committed(HEAP(GPU_UPLOAD), 0, SQUARE(), COMMON, NULL));
}

TEST(heap_from_an_address)
{
	const enum d3dcopy_message_id bad =
		MSG(OPENEXISTINGHEAP_INVALIDADDRESS);
	size_t size = 128 * KIB;
	uint8_t *area = mmap(NULL, 3 * size, PROT_READ,
			     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	uint8_t *memory = area + size;
	struct d3dcopy_resource *buffer;
	struct d3dcopy_heap *heap;

	assert_ok(mprotect(memory, size, PROT_READ | PROT_WRITE));
	assert_invalid(d3dcopy_heap_open_address(fx.device, NULL, 0, &heap),
		       bad);
	assert_invalid(d3dcopy_heap_open_address(fx.device, area, 0, &heap),
		       bad);
	assert_invalid(d3dcopy_heap_open_address(fx.device, memory + 64, 0,
						 &heap),
		       bad);
	assert_invalid(d3dcopy_heap_open_address(fx.device, memory, size + 1,
						 &heap),
		       bad);
	if (!(fx.adapter->flags & D3DCOPY_ADAPTER_POINTER_IMPORT)) {
		assert_refused(d3dcopy_heap_open_address(fx.device, memory, 0,
							 &heap),
			       -EOPNOTSUPP, MSG(UNSUPPORTED));
		return;
	}

	assert_ok(d3dcopy_heap_open_address(fx.device, memory, 0, &heap));
	own(heap, d3dcopy_heap_release);
	assert_int_equal(d3dcopy_heap_get_desc(heap)->bytes, size);
	buffer = new_placed(heap, 64 * KIB,
			    BUFFER(4096, .flags = CROSS_ADAPTER));
	copy_all(buffer, new_source(4096, 1));
	run();
	assert_pattern(memory + 64 * KIB, 4096, 1);

	copy_whole(SUBRESOURCE(new_resource(SQUARE()), 0),
		   FOOTPRINT(buffer, 0, RGBA8, 16, 16, 1, 64));
	assert_close_fails(-EINVAL, MSG(COPYTEXTUREREGION_INVALIDSRCROWPITCH));
}

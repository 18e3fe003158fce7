// SPDX-License-Identifier: MIT
/* The program's own memory as a heap. */
#include "blocks.h"

#define SIZE 70001

static struct d3dcopy_resource *import(const struct block *block,
				       uint32_t flags)
{
	struct d3dcopy_heap *heap;

	need_ability(D3DCOPY_ADAPTER_POINTER_IMPORT);
	assert_ok(d3dcopy_heap_import_pointer(fx.device,
					      (void *)block->memory.pointer,
					      block->size, flags, &heap));
	own(heap, d3dcopy_heap_release);
	assert_int_equal(d3dcopy_heap_get_desc(heap)->bytes, block->size);
	return new_placed(heap, 0, BUFFER(block->size));
}

TEST(lists_copy_between_them)
{
	struct block src = new_block(POINTER, SIZE, 1);
	struct block dst = new_block(POINTER, SIZE, 2);

	copy_bytes(import(&dst, 0), 3, import(&src, D3DCOPY_IMPORT_READ_ONLY),
		   5, SIZE - 5);
	run();
	memcpy(dst.wanted + 3, src.wanted + 5, SIZE - 5);
	assert_block(&dst);
}

TEST(frames_know_them_by_address)
{
	struct block block = new_block(POINTER, SIZE, 1);
	struct d3dcopy_frame src = row_frame(&block), dst = src;

	src.planes[0].memory = d3dcopy_memory_buffer(import(&block, 0));
	dst.planes[0].memory = d3dcopy_memory_buffer(import(&block, 0));
	assert_invalid(d3dcopy_frame_copy(new_copier(), &dst, &src, NULL, -1,
					  NULL),
		       MSG(COPY_ON_SAME_SUBRESOURCE));
}

TEST(read_only)
{
	struct block block = new_block(POINTER, SIZE, 1);

	copy_all(import(&block, D3DCOPY_IMPORT_READ_ONLY), new_source(SIZE, 2));
	assert_close_fails(-EACCES, MSG(READ_ONLY));
}

TEST(refusals)
{
	struct d3dcopy_heap *heap;
	char byte = 0;

	assert_invalid(d3dcopy_heap_import_pointer(fx.device, NULL, 1, 0,
						   &heap),
		       MSG(IMPORT_INVALID));
	assert_invalid(d3dcopy_heap_import_pointer(fx.device, &byte, 0, 0,
						   &heap),
		       MSG(IMPORT_INVALID));
	assert_invalid(d3dcopy_heap_import_pointer(fx.device, &byte, SIZE_MAX,
						   0, &heap),
		       MSG(IMPORT_INVALID));
	assert_invalid(d3dcopy_heap_import_pointer(fx.device, &byte, 1, 4,
						   &heap),
		       MSG(IMPORT_INVALID));
	if (!(fx.adapter->flags & D3DCOPY_ADAPTER_POINTER_IMPORT))
		assert_refused(d3dcopy_heap_import_pointer(fx.device, &byte, 1,
							   0, &heap),
			       -EOPNOTSUPP, MSG(UNSUPPORTED));
	assert_null(heap);
}

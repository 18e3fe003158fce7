// SPDX-License-Identifier: MIT
#include "harness.h"

/* One subresource in the caller's memory, with a buffer to stage it in. */
struct staged {
	struct d3dcopy_subresource_memory memory;
	struct d3dcopy_resource *buffer;
	size_t size;
};

static struct staged stage(struct d3dcopy_resource *texture, uint32_t index,
			   enum d3dcopy_heap_type type)
{
	struct d3dcopy_footprint footprint;
	uint64_t row_bytes, total;
	struct staged staged;
	uint32_t rows;

	assert_ok(d3dcopy_get_copyable_footprints(
		d3dcopy_resource_get_desc(texture), index, 1, 0, &footprint,
		&rows, &row_bytes, &total));
	staged.size = row_bytes * rows * footprint.depth;
	staged.memory.data = new_memory(staged.size);
	staged.memory.row_pitch = row_bytes;
	staged.memory.slice_pitch = row_bytes * rows;
	staged.buffer = new_buffer(type, total);
	return staged;
}

static uint32_t subresources_of(struct d3dcopy_resource *texture)
{
	return d3dcopy_subresource_count(d3dcopy_resource_get_desc(texture));
}

void fill_texture(struct d3dcopy_resource *texture, uint64_t seed)
{
	for (uint32_t i = 0; i < subresources_of(texture); i++) {
		struct staged from = stage(texture, i, HEAP(UPLOAD));
		struct d3dcopy_subresource_data data = {
			from.memory.data, from.memory.row_pitch,
			from.memory.slice_pitch
		};

		fill_pattern(from.memory.data, from.size, seed + i);
		assert_true(d3dcopy_list_update_subresources(
			fx.list, texture, from.buffer, 0, i, 1, &data));
	}
	transition(texture, COPY_DEST, COMMON);
	run();
}

uint8_t *read_texels(struct d3dcopy_resource *texture, uint32_t subresource,
		     size_t *size)
{
	struct staged to = stage(texture, subresource, HEAP(READBACK));

	assert_true(d3dcopy_list_readback_subresources(
		fx.list, to.buffer, 0, texture, subresource, 1));
	run();
	assert_ok(d3dcopy_buffer_read_subresources(
		to.buffer, 0, d3dcopy_resource_get_desc(texture), subresource,
		1, &to.memory));
	*size = to.size;
	return to.memory.data;
}

void assert_texture(struct d3dcopy_resource *texture, uint64_t seed)
{
	for (uint32_t i = 0; i < subresources_of(texture); i++) {
		size_t size;
		const uint8_t *texels = read_texels(texture, i, &size);

		assert_pattern(texels, size, seed + i);
	}
}

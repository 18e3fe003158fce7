// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <linux/dma-heap.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "blocks.h"
#include "exporters.h"

#define HIDDEN_OFFSET (64 * KIB)
#define PAGE ((size_t)sysconf(_SC_PAGESIZE))

/* Unlike the harness's exporters, this serves adapters that import none too. */
static int new_dmabuf(size_t size)
{
	struct dma_heap_allocation_data allocation = { size,
						       .fd_flags = O_RDWR };

	assert_ok(ioctl(fileno(need_file(SYSTEM_HEAP)), DMA_HEAP_IOCTL_ALLOC,
			&allocation));
	return own_fd(allocation.fd);
}

static struct foreign *map_dmabuf(const struct block *block)
{
	return map_foreign(block->memory.fd, (block->size + PAGE - 1) & -PAGE);
}

static struct d3dcopy_memory new_hidden(size_t size, uint64_t seed)
{
	struct d3dcopy_resource *buffer =
		new_placed(new_heap(HEAP(DEFAULT), 2 * HIDDEN_OFFSET + size, 0),
			   HIDDEN_OFFSET, BUFFER(size));

	copy_all(buffer, new_source(size, seed));
	run();
	return d3dcopy_memory_buffer(buffer);
}

struct block new_block(enum kind kind, size_t size, uint64_t seed)
{
	struct block block = { kind, .size = size,
			       .wanted = new_pattern(size, seed) };
	uint8_t *odd;
	int fd;

	switch (kind) {
	case POINTER:
		odd = (uint8_t *)new_memory(size + 1) + 1;
		memcpy(odd, block.wanted, size);
		block.memory = d3dcopy_memory_pointer(odd, size);
		break;
	case MEMFD:
		fd = own_fd(memfd_create("block", MFD_ALLOW_SEALING));
		assert_int_equal(write(fd, block.wanted, size), size);
		block.memory = d3dcopy_memory_fd(fd);
		break;
	case VISIBLE_BUFFER:
		block.memory = d3dcopy_memory_buffer(new_source(size, seed));
		break;
	case HIDDEN_BUFFER:
		block.memory = new_hidden(size, seed);
		break;
	default:
		block.memory = d3dcopy_memory_fd(new_dmabuf(size));
		block.memory.bytes = size;
		fill_foreign(map_dmabuf(&block), seed);
	}
	return block;
}

void assert_block(const struct block *block)
{
	size_t mark = owned_count();
	struct d3dcopy_resource *buffer = block->memory.buffer;
	const void *bytes = block->memory.pointer;

	if (block->kind == MEMFD) {
		void *room = new_memory(block->size);

		assert_int_equal(pread(block->memory.fd, room, block->size, 0),
				 block->size);
		bytes = room;
	} else if (block->kind == DMABUF) {
		bytes = read_foreign(map_dmabuf(block));
	} else if (block->kind == HIDDEN_BUFFER) {
		buffer = new_target(block->size);
		copy_all(buffer, block->memory.buffer);
		run();
	}
	assert_bytes(buffer ? bytes_of(buffer) : bytes, block->wanted,
		     block->size);
	drop_since(mark);
}

struct d3dcopy_copier *new_copier(void)
{
	struct d3dcopy_copier *copier;

	assert_ok(d3dcopy_copier_create(fx.device, 0, &copier));
	return own(copier, d3dcopy_copier_release);
}

struct d3dcopy_frame row_frame(const struct block *block)
{
	return d3dcopy_frame_desc(DRM_FORMAT_R8, block->size, 1, 0,
				  block->memory);
}

void copy_block(struct d3dcopy_copier *copier, const struct block *dst,
		const struct block *src, int after, int *fence)
{
	struct d3dcopy_frame to = row_frame(dst), from = row_frame(src);

	assert_ok(d3dcopy_frame_copy(copier, &to, &from, NULL, after, fence));
	memcpy(dst->wanted, src->wanted, src->size);
	if (fence)
		own_fd(*fence);
}

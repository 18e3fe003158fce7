// SPDX-License-Identifier: MIT
/* Each copy has one thing wrong. It is explained, and nothing is written. */
#include <fcntl.h>
#include <linux/videodev2.h>

#include "blocks.h"

#define BAD_BOX MSG(COPYTEXTUREREGION_INVALIDSRCBOX)
#define OVERLAP MSG(COPY_ON_SAME_SUBRESOURCE)
#define INVALID MSG(IMPORT_INVALID)

/* A copy of NV12, 16x8, that would work. */
static struct d3dcopy_copier *copier;
static struct block from, to;
static struct d3dcopy_frame src, dst;
static struct d3dcopy_frame_options options;
static int after;

static void reset(void)
{
	src = d3dcopy_frame_desc(DRM_FORMAT_NV12, 16, 8, 0, from.memory);
	assert_ok(d3dcopy_frame_resolve(&src, NULL));
	dst = src;
	dst.planes[0].memory = to.memory;
	options = *RECTANGLE(0);
	after = -1;
}

static void start(enum kind kind)
{
	copier = new_copier();
	from = new_block(kind, 192, 1);
	to = new_block(kind, 192, 2);
	reset();
}

static void refused(int error, enum d3dcopy_message_id id, const char *part)
{
	int fence = 0;

	assert_refused(d3dcopy_frame_copy(copier, &dst, &src, &options, after,
					  NULL),
		       error, id);
	assert_contains(d3dcopy_last_error(), part);
	assert_refused(d3dcopy_frame_copy(copier, &dst, &src, &options, after,
					  &fence),
		       error, id);
	assert_int_equal(fence, -1);
	assert_block(&from);
	assert_block(&to);
	reset();
}

TEST(descriptions)
{
	start(POINTER);
	src.size = 8;
	refused(-EINVAL, MSG(INVALID_ARGUMENT), "size member is 8");
	options.size = 0;
	refused(-EINVAL, MSG(INVALID_ARGUMENT), "size member is 0");
	options.flags = 2;
	refused(-EINVAL, MSG(INVALID_ARGUMENT), "flags 0x2");
	dst.flags = 1;
	refused(-EINVAL, INVALID, "flags 0x1");
	src.width = 0;
	refused(-EINVAL, INVALID, "source size of 0x8");
	dst.height = D3DCOPY_FRAME_MAX_EXTENT + 1;
	refused(-EINVAL, INVALID, "1 to 1048576");
	src.fourcc = fourcc_code('\n', 'a', 'b', 'c');
	refused(-EOPNOTSUPP, MSG(UNSUPPORTED), "abc");
	dst.fourcc = DRM_FORMAT_NV21;
	refused(-EINVAL, MSG(COPYTEXTUREREGION_FORMATMISMATCH), "NV21");
	src.plane_count = 5;
	refused(-EINVAL, INVALID, "5 source planes; needed 2");
	dst.plane_count = 0;
	refused(-EINVAL, INVALID, "destination plane 1 described");
	after = -2;
	refused(-EINVAL, MSG(INVALID_ARGUMENT), "fence -2");
	after = INT32_MAX;
	refused(-EINVAL, MSG(INVALID_ARGUMENT), "not open");
}

TEST(planes_out_of_bounds)
{
	for (enum kind kind = 0; kind < DMABUF; kind++) {
		start(kind);
		dst.planes[1].pitch = 15;
		refused(-EINVAL, INVALID,
			"pitch 15 for destination plane 1; needed at least its row's 16");
		dst.planes[1].offset++;
		refused(-EINVAL, INVALID,
			"destination plane 1 taking 64 bytes at offset 129");
		src.planes[0].memory.bytes = 191;
		refused(-EINVAL, INVALID, "memory's 191 bytes");
		src.planes[1].offset = UINT64_MAX - 8;
		refused(-EINVAL, INVALID, "source plane 1 at offset");
		src.planes[1].offset = 1ULL << 32;
		refused(-EINVAL, INVALID, "offset 4294967296");
		src.planes[1].pitch = 0x55555556;
		refused(-EINVAL, INVALID, "taking 4294967314 bytes");
	}
}

TEST(memory_that_is_none)
{
	struct d3dcopy_memory *memory = &src.planes[1].memory;

	start(POINTER);
	src.planes[0].memory.kind = D3DCOPY_MEMORY_PREVIOUS;
	refused(-EINVAL, INVALID, "source plane 0 in no known kind");
	memory->kind = 99;
	refused(-EINVAL, INVALID, "source plane 1 in no known kind");
	*memory = d3dcopy_memory_fd(-1);
	refused(-EINVAL, INVALID, "descriptor -1, which is not open");
	*memory = d3dcopy_memory_fd(new_event());
	refused(-EINVAL, INVALID, "not memory");
	*memory = d3dcopy_memory_pointer(NULL, 192);
	refused(-EINVAL, INVALID, "192 bytes at");
	*memory = d3dcopy_memory_pointer(&src, SIZE_MAX);
	refused(-EINVAL, INVALID, "a range of the program's memory");
	*memory = d3dcopy_memory_buffer(NULL);
	refused(-EINVAL, INVALID, "NULL");
	*memory = d3dcopy_memory_buffer(new_resource(SQUARE()));
	refused(-EINVAL, INVALID, "a texture");
	*memory = d3dcopy_memory_buffer(new_buffer(HEAP(READBACK), 192));
	refused(-EINVAL, INVALID, "READBACK");
	use_device(PLAIN);
	*memory = d3dcopy_memory_buffer(new_target(192));
	refused(-EINVAL, INVALID, "another device");
}

static int reopen(int fd, int mode)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	return own_fd(open(path, mode));
}

TEST(read_only_destinations)
{
	struct d3dcopy_memory *memory = &dst.planes[1].memory;

	start(MEMFD);
	*memory = d3dcopy_memory_const_pointer(to.wanted, to.size);
	refused(-EACCES, MSG(READ_ONLY), "destination plane 1");
	*memory = d3dcopy_memory_buffer(new_buffer(HEAP(UPLOAD), 192));
	refused(-EACCES, MSG(READ_ONLY), "destination plane 1");

	/* The copier has the file mapped for writing, which must not count. */
	*memory = d3dcopy_memory_fd(reopen(to.memory.fd, O_RDONLY));
	refused(-EACCES, MSG(READ_ONLY), "destination plane 1");
	copy_block(copier, &to, &from, -1, NULL);
	assert_ok(fcntl(to.memory.fd, F_ADD_SEALS, F_SEAL_FUTURE_WRITE));
	refused(-EACCES, MSG(READ_ONLY), "destination plane 0");
}

TEST(overlaps)
{
	for (enum kind kind = 0; kind < DMABUF; kind++) {
		start(kind);
		dst = src;
		refused(-EINVAL, OVERLAP, "overlapping source plane 0");
		dst = src;
		options = *RECTANGLE(0, 0, 8, 4, 6, 2);
		refused(-EINVAL, OVERLAP,
			"plane 0 (4 rows of 8 bytes at offset");
		dst.planes[1].offset = 127;
		refused(-EINVAL, OVERLAP, "overlapping destination plane 0");
	}
}

TEST(overlaps_under_other_names)
{
	struct d3dcopy_memory *memory = &dst.planes[1].memory;

	start(MEMFD);
	*memory = d3dcopy_memory_fd(reopen(from.memory.fd, O_RDWR));
	refused(-EINVAL, OVERLAP, "source plane 1");

	start(POINTER);
	*memory = d3dcopy_memory_pointer((char *)from.memory.pointer + 9, 64);
	dst.planes[1].offset = 0;
	refused(-EINVAL, OVERLAP, "at offset 9) overlapping source plane 0");

	start(VISIBLE_BUFFER);
	*memory = d3dcopy_memory_pointer(bytes_of(from.memory.buffer), 192);
	refused(-EINVAL, OVERLAP, "source plane 1");
}

TEST(overlap_of_a_buffer_and_its_dmabuf)
{
	struct d3dcopy_heap *heap;
	int fd;

	need_ability(D3DCOPY_ADAPTER_DMABUF_EXPORT);
	start(POINTER);
	heap = new_heap(HEAP(DEFAULT), 64 * KIB, HEAP(SHARED));
	assert_ok(d3dcopy_heap_export_dmabuf(heap, &fd));
	src.planes[0].memory = d3dcopy_memory_fd(own_fd(fd));
	dst.planes[0].memory =
		d3dcopy_memory_buffer(new_placed(heap, 0, BUFFER(192)));
	refused(-EINVAL, OVERLAP, "source plane 0");
}

TEST(rectangles)
{
	start(POINTER);
	dst.width = 14;
	refused(-EINVAL, BAD_BOX, "destination of 14x8");
	options = *RECTANGLE(2, 2);
	refused(-EINVAL, BAD_BOX, "0x0 at (2, 2)");
	options = *RECTANGLE(UINT32_MAX - 1, 0, 4, 4);
	refused(-EINVAL, BAD_BOX, "source's 16x8");
	options = *RECTANGLE(0, 0, 4, 4, 0, 6);
	refused(-EINVAL, BAD_BOX, "destination's 16x8");

	options = *RECTANGLE(3, 1, 4, 4, 0, 0);
	refused(-EINVAL, BAD_BOX, "is 6x6 from (2, 0) to (0, 0)");
	options = *RECTANGLE(0, 0, 4, 4, 5, 0);
	refused(-EINVAL, BAD_BOX, "is 4x4 from (0, 0) to (4, 0)");
	options = *RECTANGLE(0, 0, 5, 4);
	dst.width = 5;
	refused(-EINVAL, BAD_BOX, "is 4x4 from (0, 0) to (0, 0)");

	src = d3dcopy_frame_desc(D3DCOPY_FOURCC_V4L2(V4L2_PIX_FMT_SRGGB8), 16,
				 8, 0, from.memory);
	dst = d3dcopy_frame_desc(src.fourcc, 16, 8, 0, to.memory);
	options = *RECTANGLE(0, 1, 4, 4);
	refused(-EINVAL, BAD_BOX, "multiples of 2x2");
}

/* Advice that is itself refused would be worse than none. */
TEST(the_nearest_rectangle_is_valid)
{
	start(POINTER);
	src = d3dcopy_frame_desc(D3DCOPY_FOURCC_V210, 20, 1, 0, from.memory);
	for (uint32_t i = 0; i < 14 * 14 * 14; i += slow_machine() ? 37 : 1) {
		uint32_t numbers[6];
		char *text;

		options =
			*RECTANGLE(i % 14, 0, i / 14 % 14 / 2 + 1, 1, i / 196);
		dst = d3dcopy_frame_desc(src.fourcc, 20 + i / 14 % 2, 1, 0,
					 to.memory);
		if (!d3dcopy_frame_copy(copier, &dst, &src, &options, -1, NULL))
			continue;
		text = (char *)expect(BAD_BOX)->fix;
		for (size_t n = 0; n < ARRAY_SIZE(numbers); n++)
			numbers[n] =
				strtoul(strpbrk(text, "0123456789"), &text, 10);
		options = *RECTANGLE(numbers[2], numbers[3], numbers[0],
				     numbers[1], numbers[4], numbers[5]);
		assert_ok(d3dcopy_frame_copy(copier, &dst, &src, &options, -1,
					     NULL));
	}
}

static void tile_both(void)
{
	src.modifier = I915_FORMAT_MOD_Y_TILED;
	dst.modifier = src.modifier;
}

TEST(tiles)
{
	const char *name = "0x0100000000000002";

	start(POINTER);
	dst.modifier = I915_FORMAT_MOD_Y_TILED;
	refused(-EOPNOTSUPP, MSG(IMPORT_MODIFIER), name);
	tile_both();
	options = *RECTANGLE(0, 0, 8, 8);
	refused(-EOPNOTSUPP, MSG(IMPORT_MODIFIER), name);
	tile_both();
	dst.planes[1].pitch = 32;
	refused(-EOPNOTSUPP, MSG(IMPORT_MODIFIER), "INTEL");
	tile_both();
	dst.planes[0].memory.bytes = 191;
	refused(-EINVAL, INVALID, "destination plane 1 taking 64 bytes");
	tile_both();
	src.plane_count = 5;
	refused(-EINVAL, INVALID, "at most 4");
	src.modifier = DRM_FORMAT_MOD_INVALID;
	dst.modifier = src.modifier;
	refused(-EOPNOTSUPP, MSG(IMPORT_MODIFIER), "0x00ffffffffffffff");
}

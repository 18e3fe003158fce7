// SPDX-License-Identifier: MIT
/* Copies that work: the right bytes are written, and no others. */
#include <linux/videodev2.h>

#include "blocks.h"
#include "random.h"

/* Each byte of the source holds its own offset. */
static const struct repack {
	const char *name;
	uint32_t fourcc, width, height, planes, pitches[3], offsets[3];
	uint32_t size, tight_size;
	uint8_t tight[12];
} repacks[] = {
	{ "YUV420 with gaps",
	  DRM_FORMAT_YUV420,
	  4,
	  2,
	  3,
	  { 32, 16, 16 },
	  { 0, 64, 80 },
	  82,
	  12,
	  { 0, 1, 2, 3, 32, 33, 34, 35, 64, 65, 80, 81 } },
	{ "NV12 of odd height",
	  DRM_FORMAT_NV12,
	  2,
	  3,
	  2,
	  { 4, 4 },
	  { 0, 12 },
	  18,
	  10,
	  { 0, 1, 4, 5, 8, 9, 12, 13, 16, 17 } },
	{ "RGB888",
	  DRM_FORMAT_RGB888,
	  2,
	  2,
	  1,
	  { 8 },
	  { 0 },
	  14,
	  12,
	  { 0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13 } },
};

TEST_EACH(repack, repacks)
{
	const struct repack *row = fx.row;
	uint8_t *in = new_memory(row->size), *out = new_memory(row->tight_size);
	struct d3dcopy_frame src =
		d3dcopy_frame_desc(row->fourcc, row->width, row->height, 0,
				   d3dcopy_memory_const_pointer(in, row->size));
	struct d3dcopy_frame dst = d3dcopy_frame_desc(
		row->fourcc, row->width, row->height, 0,
		d3dcopy_memory_pointer(out, row->tight_size));

	for (uint32_t i = 0; i < row->size; i++)
		in[i] = i;
	src.plane_count = row->planes;
	for (uint32_t i = 0; i < row->planes; i++) {
		src.planes[i].pitch = row->pitches[i];
		src.planes[i].offset = row->offsets[i];
	}
	assert_ok(d3dcopy_frame_copy(new_copier(), &dst, &src, NULL, -1, NULL));
	assert_bytes(out, row->tight, row->tight_size);
}

TEST(widest_row)
{
	struct block from = new_block(MEMFD, 3 * D3DCOPY_FRAME_MAX_EXTENT, 1);
	struct block to = new_block(POINTER, from.size, 2);
	struct d3dcopy_frame src = d3dcopy_frame_desc(
		DRM_FORMAT_RGB888, D3DCOPY_FRAME_MAX_EXTENT, 1, 0, from.memory);
	struct d3dcopy_frame dst = src;

	dst.planes[0].memory = to.memory;
	assert_ok(d3dcopy_frame_copy(new_copier(), &dst, &src, NULL, -1, NULL));
	to.wanted = from.wanted;
	assert_block(&to);
}

/* Stated apart from the library's table: so many bytes cover so many pixels. */
static const struct shape {
	const char *name;
	uint32_t fourcc, step_x, step_y;
	struct cell {
		uint32_t bytes, across, down;
	} planes[5];
} shapes[] = {
	{ "NV12", DRM_FORMAT_NV12, 2, 2, { { 1, 1, 1 }, { 2, 2, 2 } } },
	{ "P210", DRM_FORMAT_P210, 2, 1, { { 2, 1, 1 }, { 4, 2, 1 } } },
	{ "YUV410",
	  DRM_FORMAT_YUV410,
	  4,
	  4,
	  { { 1, 1, 1 }, { 1, 4, 4 }, { 1, 4, 4 } } },
	{ "YUVA420",
	  D3DCOPY_FOURCC_YUVA420,
	  2,
	  2,
	  { { 1, 1, 1 }, { 1, 2, 2 }, { 1, 2, 2 }, { 1, 1, 1 } } },
	{ "UYVY", DRM_FORMAT_UYVY, 2, 1, { { 4, 2, 1 } } },
	{ "v210", D3DCOPY_FOURCC_V210, 6, 1, { { 16, 6, 1 } } },
	{ "RGB888", DRM_FORMAT_RGB888, 1, 1, { { 3, 1, 1 } } },
	{ "packed Bayer",
	  D3DCOPY_FOURCC_V4L2(V4L2_PIX_FMT_SRGGB10P),
	  4,
	  2,
	  { { 5, 4, 1 } } },
};

struct picture {
	struct d3dcopy_frame frame;
	struct block blocks[D3DCOPY_FRAME_MAX_PLANES];
};

static uint64_t state;

static uint32_t below(uint32_t limit)
{
	return random_next(&state) % limit;
}

static uint32_t cells(uint32_t pixels, uint32_t each)
{
	return (pixels + each - 1) / each;
}

/* Each plane ends exactly where its memory does, or shares the first's. */
static struct picture random_picture(const struct shape *shape, uint32_t width,
				     uint32_t height)
{
	uint32_t kinds = access(SYSTEM_HEAP, R_OK) ? DMABUF : KINDS;
	struct picture picture = { { sizeof(picture.frame), 0, shape->fourcc,
				     width, height } };
	bool together = below(2);
	uint32_t count = 0;
	size_t end = 0;

	for (; shape->planes[count].bytes; count++) {
		struct d3dcopy_frame_plane *plane =
			&picture.frame.planes[count];
		const struct cell *cell = &shape->planes[count];
		uint32_t row = cells(width, cell->across) * cell->bytes;

		plane->pitch = row + below(2) * below(70);
		plane->offset = (together ? end : 0) + below(2) * below(70);
		end = plane->offset + row +
		      (size_t)plane->pitch * (cells(height, cell->down) - 1);
		if (!together)
			picture.blocks[count] =
				new_block(below(kinds), end, below(1000));
		plane->memory = picture.blocks[count].memory;
	}
	picture.frame.plane_count = count;

	if (together) {
		picture.blocks[0] = new_block(below(kinds), end, below(1000));
		picture.frame.planes[0].memory = picture.blocks[0].memory;
	}
	return picture;
}

static uint8_t *wanted_at(const struct picture *picture,
			  const struct shape *shape, uint32_t index, uint32_t x,
			  uint32_t y)
{
	const struct d3dcopy_frame_plane *plane = &picture->frame.planes[index];
	const struct cell *cell = &shape->planes[index];

	return (picture->blocks[index].wanted ?: picture->blocks[0].wanted) +
	       plane->offset + (size_t)(y / cell->down) * plane->pitch +
	       (size_t)(x / cell->across) * cell->bytes;
}

/* A length that splits a step has to end with both frames. */
static void random_axis(uint32_t step, uint32_t *src, uint32_t *dst,
			uint32_t *length, uint32_t extents[2])
{
	*src = below(4) * step;
	*dst = below(4) * step;
	*length = 1 + below(40);
	extents[0] = *src + *length + (*length % step ? 0 : below(9));
	extents[1] = *dst + *length + (*length % step ? 0 : below(9));
}

static void random_copy(struct d3dcopy_copier *copier,
			const struct shape *shape)
{
	struct d3dcopy_frame_options box = { sizeof(box) };
	uint32_t widths[2], heights[2];
	struct picture src, dst;
	int fence = -1;

	random_axis(shape->step_x, &box.src_x, &box.dst_x, &box.width, widths);
	random_axis(shape->step_y, &box.src_y, &box.dst_y, &box.height,
		    heights);
	src = random_picture(shape, widths[0], heights[0]);
	dst = random_picture(shape, widths[1], heights[1]);

	assert_ok(d3dcopy_frame_copy(copier, &dst.frame, &src.frame, &box, -1,
				     below(2) ? &fence : NULL));
	assert_true(fence < 0 || readable(own_fd(fence), PATIENCE));

	for (uint32_t i = 0; i < src.frame.plane_count; i++)
		for (uint32_t y = 0; y < box.height; y++)
			memcpy(wanted_at(&dst, shape, i, box.dst_x,
					 box.dst_y + y),
			       wanted_at(&src, shape, i, box.src_x,
					 box.src_y + y),
			       (size_t)cells(box.width,
					     shape->planes[i].across) *
				       shape->planes[i].bytes);
	for (uint32_t i = 0; i < src.frame.plane_count; i++)
		if (dst.blocks[i].size)
			assert_block(&dst.blocks[i]);
}

TEST_EACH(random_rectangles, shapes)
{
	struct d3dcopy_copier *copier = new_copier();
	size_t mark = owned_count();

	state = setting("D3DCOPY_TEST_SEED", 1) +
		((const struct shape *)fx.row)->fourcc;
	for (int i = slow_machine() ? 5 : 150; i; i--) {
		random_copy(copier, fx.row);
		drop_since(mark);
	}
}

static const struct named_kind {
	const char *name;
	enum kind kind;
} kinds[] = {
	{ "pointer", POINTER },
	{ "memfd", MEMFD },
	{ "visible buffer", VISIBLE_BUFFER },
	{ "hidden buffer", HIDDEN_BUFFER },
	{ "dma-buf", DMABUF },
};

static bool engine_reaches(enum kind kind)
{
	if (kind == POINTER || kind == MEMFD)
		return fx.adapter->flags & D3DCOPY_ADAPTER_POINTER_IMPORT;
	return kind != DMABUF ||
	       fx.adapter->flags & D3DCOPY_ADAPTER_DMABUF_IMPORT;
}

static void count_copy(struct d3dcopy_copier *copier, const struct block *dst,
		       const struct block *src)
{
	uint64_t all = bytes_copied(), cpu = counter(D3DCOPY_COUNTER_CPU_BYTES);
	bool direct = engine_reaches(dst->kind) && engine_reaches(src->kind);
	bool hidden = dst->kind == HIDDEN_BUFFER || src->kind == HIDDEN_BUFFER;

	copy_block(copier, dst, src, -1, NULL);
	all = bytes_copied() - all;
	cpu = counter(D3DCOPY_COUNTER_CPU_BYTES) - cpu;

	/* Even an adapter that imports such memory may refuse this piece. */
	assert_in_range(all, (hidden && !direct ? 2 : 1) * src->size,
			(hidden && !in_process() ? 2 : 1) * src->size);
	if (!direct)
		assert_true(cpu >= src->size);
	assert_block(dst);
}

TEST_EACH(to_and_from, kinds)
{
	enum kind kind = ((const struct named_kind *)fx.row)->kind;
	struct d3dcopy_copier *copier = new_copier();

	/* The sizes rise, so the staging heap has to grow. */
	for (enum kind other = 0; other <= kind; other++) {
		size_t size = 40 * KIB * (other + 1);
		struct block a = new_block(kind, size, 1);
		struct block b = new_block(other, size, 2);
		struct block c = new_block(kind, size, 3);

		count_copy(copier, &b, &a);
		count_copy(copier, &c, &b);
	}
}

TEST(an_unaligned_dmabuf_is_not_submitted)
{
	struct block src = new_block(DMABUF, 4097, 1);
	struct block dst = new_block(VISIBLE_BUFFER, 4097, 2);
	uint64_t submits = counter(D3DCOPY_COUNTER_SUBMITS);

	skip_unless(fx.adapter->alignment > 1,
		    "an engine that needs alignment");
	copy_block(new_copier(), &dst, &src, -1, NULL);
	assert_int_equal(counter(D3DCOPY_COUNTER_SUBMITS), submits);
	assert_block(&dst);
}

TEST(side_by_side_in_one_frame)
{
	struct block block = new_block(MEMFD, 64, 1);
	struct d3dcopy_frame frame =
		d3dcopy_frame_desc(DRM_FORMAT_R8, 8, 8, 0, block.memory);

	assert_ok(d3dcopy_frame_copy(new_copier(), &frame, &frame,
				     RECTANGLE(0, 0, 4, 8, 4, 0), -1, NULL));
	for (size_t y = 0; y < 8; y++)
		memcpy(block.wanted + 8 * y + 4, block.wanted + 8 * y, 4);
	assert_block(&block);
}

/* The second plane holds compression data, of which the format knows nothing. */
TEST(compressed_frame_copies_whole)
{
	struct block from = new_block(MEMFD, 20000, 1);
	struct block to = new_block(VISIBLE_BUFFER, 21000, 2);
	struct d3dcopy_frame src = {
		sizeof(src),
		0,
		DRM_FORMAT_XRGB8888,
		30,
		30,
		2,
		I915_FORMAT_MOD_Y_TILED_CCS,
		{ { from.memory, 4096, 128 },
		  { .offset = 16384, .pitch = 128 } },
	};
	struct d3dcopy_frame dst = src;

	dst.planes[0].memory = to.memory;
	assert_ok(d3dcopy_frame_copy(new_copier(), &dst, &src, NULL, -1, NULL));
	memcpy(to.wanted + 4096, from.wanted + 4096, from.size - 4096);
	assert_block(&to);
}

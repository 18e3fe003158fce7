// SPDX-License-Identifier: MIT
/* The right bytes arrive, in order, and no others change. */

#include "selftest.h"

#define GUARD 19

static struct client c;
static struct job job;
static struct buffer buffers[2], *const src = buffers, *const dst = buffers + 1;
static uint8_t *expected[2];
static uint64_t bytes_asked;
static size_t next_free;

static void prepare(size_t size)
{
	c = client_open();
	job_init(&job, &c);
	for (int i = 0; i < 2; i++) {
		buffers[i] = buffer_filled(&c, size, i);
		expected[i] = shared_memory(buffers[i].size);
		pattern_fill(expected[i], buffers[i].size, i);
	}
}

/* Runs what was added, and compares both buffers whole with the model. */
static void check(void)
{
	struct drm_d3dcopy_counters counters;

	must(!job_run(&job));
	must(bytes_equal(expected[1], dst->map, dst->size));
	must(bytes_equal(expected[0], src->map, src->size));
	counters = client_counters(&c);
	must(counters.hardware_bytes + counters.cpu_bytes == bytes_asked);
	job_init(&job, &c);
}

static void add(int to, int from, struct drm_d3dcopy_copy shape)
{
	if (job.args.stream_size + sizeof(shape) > sizeof(job.stream))
		check();
	job_strided(&job, &buffers[to], &buffers[from], &shape);
	model_copy(expected[to], expected[from], &shape);
	bytes_asked += (uint64_t)shape.row_bytes * shape.rows * shape.slices;
}

static void add_linear(int to, size_t dst_offset, int from, size_t src_offset,
		       size_t bytes)
{
	if (job.args.stream_size + sizeof(struct drm_d3dcopy_copy_linear) >
	    sizeof(job.stream))
		check();
	job_linear(&job, &buffers[to], dst_offset, &buffers[from], src_offset,
		   bytes);
	memcpy(expected[to] + dst_offset, expected[from] + src_offset, bytes);
	bytes_asked += bytes;
}

/* Finds room, @skew past a multiple of @align, with guard bytes around it. */
static size_t place(size_t span, size_t align, size_t skew)
{
	size_t offset = (next_free + GUARD + align - 1) / align * align + skew;

	if (offset + span + GUARD > dst->size) {
		check();
		offset = align + skew;
	}
	next_free = offset + span;
	return offset;
}

/* Long enough for the hardware, even after unaligned edges are cut off. */
static size_t hardware_run(void)
{
	return c.engine.min_hardware_bytes + 2 * c.engine.alignment + 64;
}

TEST(every_pair_of_alignments)
{
	prepare(256 * KIB);
	for (size_t s = 0; s < 16; s++) {
		for (size_t d = 0; d < 16; d++) {
			size_t lengths[] = { 1 + (s + 3 * d) % 9,
					     hardware_run() + (s + d) % 5 };

			for (size_t i = 0; i < ARRAY_SIZE(lengths); i++)
				add_linear(1, place(lengths[i], 16, d), 0,
					   256 * d + s, lengths[i]);
		}
	}
	check();
}

TEST(every_length_around_the_thresholds)
{
	prepare(256 * KIB);
	for (size_t extra = 1; extra <= 70; extra++) {
		size_t least = c.engine.min_hardware_bytes;
		size_t near = (least > 35 ? least - 35 : 70) + extra;

		add_linear(1, place(extra, 64, 0), 0, 64 * extra, extra);
		add_linear(1, place(near, 64, 0), 0, 64 * extra, near);
	}
	check();
}

TEST(across_page_boundaries)
{
	size_t page = page_size();

	prepare(64 * page);
	for (size_t s = 0; s < 5; s++) {
		for (size_t d = 0; d < 5; d++) {
			size_t bytes = page + s + d;

			add_linear(1, place(bytes, page, page - 2 + d), 0,
				   (d + 1) * page - 2 + s, bytes);
		}
	}
	check();
}

TEST(first_and_last_bytes)
{
	prepare(64 * KIB);
	add_linear(1, 0, 0, src->size - 1, 1);
	add_linear(1, dst->size - 1, 0, 0, 1);
	check();
	add_linear(1, 0, 0, src->size - hardware_run(), hardware_run());
	add_linear(1, dst->size - hardware_run(), 0, 0, hardware_run());
	check();
}

TEST(large_runs)
{
	prepare(slow_machine() ? 3 * MIB / 2 : 9 * MIB);
	add_linear(1, 0, 0, 0, src->size);
	check();
	add_linear(1, 4099, 0, 67, src->size - 8191);
	check();
	add_linear(0, 1, 1, 2, src->size - 3);
	check();
}

static void add_pitched(uint32_t row_bytes, uint32_t src_pitch,
			uint32_t dst_pitch, uint32_t rows, uint32_t slices)
{
	struct drm_d3dcopy_copy shape = {
		.row_bytes = row_bytes,
		.rows = rows,
		.slices = slices,
		.src_row_pitch = src_pitch,
		.dst_row_pitch = dst_pitch,
		.src_slice_pitch = (uint64_t)src_pitch * rows,
		.dst_slice_pitch = (uint64_t)dst_pitch * (rows + 1),
		.src_offset = next_free % 16 * 256,
	};

	shape.dst_offset = place(shape.dst_slice_pitch * slices, 256, 0);
	add(1, 0, shape);
}

static uint32_t pitch_of(uint32_t row_bytes, size_t kind)
{
	static const uint32_t gaps[] = { 0, 1, 4 };

	if (kind < ARRAY_SIZE(gaps))
		return row_bytes + gaps[kind];
	return (row_bytes + 256) & ~255U;
}

TEST(every_kind_of_pitch)
{
	static const uint32_t widths[] = { 1, 28, 255, 256, 1022, 4100 };

	prepare(256 * KIB);
	for (size_t w = 0; w < ARRAY_SIZE(widths); w++)
		for (size_t s = 0; s < 4; s++)
			for (size_t d = 0; d < 4; d++)
				add_pitched(widths[w], pitch_of(widths[w], s),
					    pitch_of(widths[w], d), 3,
					    1 + (s + d) % 2);
	check();
}

/* Past a blitter's coordinates and pitches, and many times a ring's depth. */
TEST(tall_and_wide_rectangles)
{
	prepare(MIB);
	add_pitched(4, 64, 64, 9000, 1);
	add_pitched(2048, 2304, 2560, 200, 1);
	add_pitched(8200, 16320, 16384, 3, 1);
	add_pitched(70000, 70016, 131072, 2, 2);
	check();
}

TEST(unused_pitches_are_ignored)
{
	struct drm_d3dcopy_copy shape = {
		.row_bytes = 5000,
		.rows = 1,
		.slices = 1,
		.dst_offset = 64,
		.src_row_pitch = UINT32_MAX,
		.dst_slice_pitch = UINT64_MAX,
	};

	prepare(16 * KIB);
	add(1, 0, shape);
	check();
}

TEST(within_one_buffer)
{
	prepare(64 * KIB);
	add_linear(1, 32 * KIB, 1, 0, 32 * KIB);
	add_linear(1, 3, 1, 40 * KIB + 1, 9000);
	check();
}

TEST(overlap_stays_inside_the_destination)
{
	prepare(64 * KIB);
	job_linear(&job, dst, 4100, dst, 4096, 40000);
	job_linear(&job, dst, 4100, dst, 4228, 40000);
	ASSERT_EQ(0, job_run(&job));
	ASSERT_TRUE(bytes_equal(expected[1], dst->map, 4100));
	ASSERT_TRUE(bytes_equal(expected[1] + 44100, dst->map + 44100,
				dst->size - 44100));
}

TEST(later_packet_wins)
{
	static const uint8_t result[] = { 0xaa, 0xaa, 0xbb, 0xbb,
					  0xbb, 0xbb, 0xaa, 0xaa };

	prepare(1);
	memset(src->map, 0xaa, 8);
	memset(src->map + 8, 0xbb, 4);
	job_linear(&job, dst, 0, src, 0, 8);
	job_linear(&job, dst, 2, src, 8, 4);
	ASSERT_EQ(0, job_run(&job));
	ASSERT_TRUE(bytes_equal(result, dst->map, sizeof(result)));
}

/* Short runs go to the CPU, long ones to the hardware or to several CPUs. */
TEST(order_holds_between_long_and_short_runs)
{
	size_t half = 512 * KIB;

	prepare(2 * half);
	for (size_t i = 0; i < 4; i++) {
		add_linear(1, 0, 0, 64 * i, half);
		add_linear(0, half + 4 * KIB + i, 1, half - 3, 3);
		add_linear(1, half - 7 - i, 0, i, 5);
		add_linear(0, 64 * i + half - 9, 1, half + i, 2);
		add_linear(0, half, 1, half - 4 * KIB, 4 * KIB);
	}
	check();
}

TEST(random_packets_in_both_directions)
{
	uint64_t state = setting("D3DCOPY_TEST_SEED", 1);

	prepare(128 * KIB);
	for (int round = 0; round < (slow_machine() ? 8 : 200); round++) {
		for (int i = 0; i < 24; i++) {
			int to = (int)random_below(&state, 2);

			add(to, !to, random_shape(&state, src->size));
		}
		check();
	}
}

/* A stale cache line or bounce buffer shows here. */
TEST(cpu_writes_between_jobs_survive)
{
	prepare(64 * KIB);
	for (size_t round = 0; round < 4; round++) {
		for (int i = 0; i < 2; i++) {
			pattern_fill(buffers[i].map, src->size, 2 * round + i);
			pattern_fill(expected[i], src->size, 2 * round + i);
		}
		add_linear(1, 1000 + round, 0, 2000 + round, 9001);
		next_free = 16 * KIB;
		add_pitched(2048, 2304, 2052, 4, 1);
		check();
	}
}

TEST(through_buffers_with_no_cpu_access)
{
	struct buffer a, b;

	prepare(64 * KIB);
	a = buffer_unmapped(&c, src->size, DRM_D3DCOPY_BO_NO_CPU_ACCESS);
	b = buffer_unmapped(&c, src->size, DRM_D3DCOPY_BO_NO_CPU_ACCESS);
	ASSERT_EQ(0, copy_run(&c, &a, src));
	job_linear(&job, &b, 0, &a, 0, 3);
	job_linear(&job, &b, 3, &a, 3, a.size - 8);
	job_linear(&job, &b, a.size - 5, &a, a.size - 5, 5);
	ASSERT_EQ(0, job_run(&job));
	ASSERT_EQ(0, copy_run(&c, dst, &b));
	ASSERT_TRUE(buffer_holds(dst, 0));
}

TEST(destination_mapped_after_the_copy)
{
	struct buffer late;

	prepare(64 * KIB);
	late = buffer_unmapped(&c, src->size, 0);
	ASSERT_EQ(0, copy_run(&c, &late, src));
	buffer_map(&c, &late);
	ASSERT_TRUE(buffer_holds(&late, 0));
}

TEST_HARNESS_MAIN

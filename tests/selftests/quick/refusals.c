// SPDX-License-Identifier: MIT
/* Each test makes one thing wrong in the same valid submit. */

#include "selftest.h"

enum {
	SRC,
	DST,
	UNUSED
};

static struct client c;
static struct job job;
static struct drm_d3dcopy_copy_linear *linear;
static struct drm_d3dcopy_copy *strided;
static uint32_t binary, timeline, reached;

/* Both packets end exactly where their buffers do. */
static void prepare(void)
{
	size_t size = page_size();
	struct drm_d3dcopy_copy shape = {
		.row_bytes = 16,
		.rows = 3,
		.slices = 3,
		.src_row_pitch = 32,
		.dst_row_pitch = 32,
		.src_slice_pitch = 128,
		.dst_slice_pitch = 128,
		.src_offset = size - (2 * 128 + 2 * 32 + 16),
		.dst_offset = size - (2 * 128 + 2 * 32 + 16),
	};
	struct buffer buffers[3];

	c = client_open();
	job_init(&job, &c);
	for (size_t i = 0; i < ARRAY_SIZE(buffers); i++) {
		buffers[i] = buffer_unmapped(&c, size, 0);
		job_buffer(&job, &buffers[i]);
	}
	linear = job_linear(&job, &buffers[DST], size - 64, &buffers[SRC],
			    size - 64, 64);
	strided = job_strided(&job, &buffers[DST], &buffers[SRC], &shape);

	reached = syncobj_create(&c);
	syncobj_signal(&c, reached, 5);
	job_wait(&job, reached, 5);
	binary = syncobj_create(&c);
	timeline = syncobj_create(&c);
	job_signal(&job, binary, 0);
	job_signal(&job, timeline, 1);
}

static void expect(struct __test_metadata *_metadata, void (*change)(void),
		   int error)
{
	prepare();
	change();
	ASSERT_EQ(-error, job_submit(&job));
	if (error) {
		ASSERT_TRUE(syncobj_empty(&c, binary));
		ASSERT_TRUE(syncobj_empty(&c, timeline));
		ASSERT_EQ(0, client_counters(&c).submits);
	} else {
		ASSERT_EQ(0, syncobj_wait(&c, timeline, 1, PATIENCE_S));
		ASSERT_EQ(0, fence_finish(syncobj_fence(&c, binary)));
	}
}

/* Lays an array out with a larger stride. Returns its new last byte. */
static uint8_t *widen(struct drm_d3dcopy_array *array, const void *elements,
		      size_t stride)
{
	uint8_t *wide = shared_memory(array->count * stride);

	for (size_t i = 0; i < array->count; i++)
		memcpy(wide + i * stride,
		       (const uint8_t *)elements + i * array->stride,
		       array->stride);
	array->pointer = user_pointer(wide);
	array->stride = stride;
	return wide + array->count * stride - 1;
}

/* Returns a copy of which only the first @size bytes can be read. */
static uint64_t cut_short(const void *bytes, size_t size)
{
	return user_pointer(memcpy(faulting_page() - size, bytes, size));
}

static uint32_t another_files_context(void)
{
	struct client other = client_open();

	return client_sibling(&other).ctx;
}

#define CASE(name, error, change)                        \
	static void change_##name(void)                  \
	{                                                \
		(void)(change);                          \
	}                                                \
	TEST(name)                                       \
	{                                                \
		expect(_metadata, change_##name, error); \
	}

#define REFUSES(name, error, change) CASE(refuses_##name, error, change)
#define ACCEPTS(name, change) CASE(accepts_##name, 0, change)

ACCEPTS(the_unchanged_job, 0);

REFUSES(flags, EINVAL, job.args.flags = 1);
REFUSES(padding, EINVAL, job.args.pad = 1);
REFUSES(context_0, ENOENT, job.args.ctx = 0);
REFUSES(unknown_context, ENOENT, job.args.ctx = UNKNOWN_HANDLE);
REFUSES(destroyed_context, ENOENT, context_destroy(&c));
REFUSES(another_files_context, ENOENT, job.args.ctx = another_files_context());

REFUSES(null_stream, EFAULT, job.args.stream = 0);
REFUSES(half_readable_stream, EFAULT,
	job.args.stream = cut_short(job.stream, sizeof(*linear)));
REFUSES(stream_that_ends_in_a_header, EINVAL,
	job.args.stream_size = sizeof(*linear) + 2);
REFUSES(stream_that_ends_in_a_packet, EINVAL, job.args.stream_size -= 8);
ACCEPTS(empty_stream, job.args.stream_size = 0);

REFUSES(null_buffer_table, EFAULT, job.args.buffers.pointer = 0);
REFUSES(half_readable_buffer_table, EFAULT,
	job.args.buffers.pointer = cut_short(job.buffers, 8));
REFUSES(missing_buffer_table, EINVAL, job.args.buffers.count = 0);
REFUSES(short_buffer_stride, EINVAL, job.args.buffers.stride--);
REFUSES(long_buffer_stride, EINVAL, widen(&job.args.buffers, job.buffers, 257));
REFUSES(unknown_buffer_field, EINVAL,
	*widen(&job.args.buffers, job.buffers, 16) = 1);
ACCEPTS(longest_buffer_stride, widen(&job.args.buffers, job.buffers, 256));
REFUSES(unknown_buffer, ENOENT, job.buffers[DST].handle = UNKNOWN_HANDLE);
REFUSES(unknown_unused_buffer, ENOENT, job.buffers[UNUSED].handle = 0);
REFUSES(closed_buffer, ENOENT, handle_close(c.fd, job.buffers[SRC].handle));
REFUSES(buffer_listed_twice, EINVAL, job.buffers[UNUSED] = job.buffers[SRC]);
REFUSES(unknown_buffer_flag, EINVAL,
	job.buffers[SRC].flags = DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT << 1);
REFUSES(read_only_destination, EACCES,
	job.buffers[DST].flags = DRM_D3DCOPY_BUFFER_READ_ONLY);
ACCEPTS(read_only_source,
	job.buffers[SRC].flags = DRM_D3DCOPY_BUFFER_READ_ONLY);

REFUSES(null_waits, EFAULT, job.args.waits.pointer = 0);
REFUSES(short_wait_stride, EINVAL, job.args.waits.stride--);
REFUSES(long_wait_stride, EINVAL, widen(&job.args.waits, job.waits, 257));
REFUSES(unknown_wait_field, EINVAL, *widen(&job.args.waits, job.waits, 24) = 1);
ACCEPTS(longest_wait_stride, widen(&job.args.waits, job.waits, 256));
ACCEPTS(anything_in_an_empty_array,
	(job.args.waits = (struct drm_d3dcopy_array){ UINT64_MAX, 0, 9999 }));
REFUSES(wait_flags, EINVAL, job.waits[0].flags = 1);
REFUSES(unknown_wait, ENOENT, job.waits[0].handle = UNKNOWN_HANDLE);
REFUSES(wait_with_no_fence, EINVAL, job_wait(&job, syncobj_create(&c), 0));
REFUSES(wait_for_a_future_point, EINVAL, job.waits[0].point++);
REFUSES(wait_for_its_own_signal, EINVAL, job_wait(&job, timeline, 1));

REFUSES(null_signals, EFAULT, job.args.signals.pointer = 0);
REFUSES(short_signal_stride, EINVAL, job.args.signals.stride--);
REFUSES(long_signal_stride, EINVAL, widen(&job.args.signals, job.signals, 257));
REFUSES(unknown_signal_field, EINVAL,
	*widen(&job.args.signals, job.signals, 24) = 1);
ACCEPTS(longest_signal_stride, widen(&job.args.signals, job.signals, 256));
REFUSES(signal_flags, EINVAL, job.signals[1].flags = 1);
REFUSES(unknown_signal, ENOENT, job_signal(&job, UNKNOWN_HANDLE, 0));

REFUSES(opcode_0, EINVAL, linear->header.opcode = 0);
REFUSES(unknown_opcode, EINVAL,
	strided->header.opcode = DRM_D3DCOPY_OP_COPY_LINEAR + 1);
REFUSES(packet_length_0, EINVAL, linear->header.length = 0);
REFUSES(short_packet, EINVAL, strided->header.length -= 8);
REFUSES(long_packet, EINVAL, linear->header.length = job.args.stream_size);

REFUSES(linear_of_no_bytes, EINVAL, linear->bytes = 0);
REFUSES(linear_source_index, EINVAL, linear->src_buffer = UNUSED + 1);
REFUSES(linear_destination_index, EINVAL, linear->dst_buffer = UNUSED + 1);
REFUSES(linear_source_past_the_end, EINVAL, linear->src_offset++);
REFUSES(linear_destination_past_the_end, EINVAL, linear->dst_offset++);
REFUSES(linear_source_that_wraps, EINVAL, linear->src_offset = -64ULL);
REFUSES(linear_destination_that_wraps, EINVAL, linear->dst_offset = -64ULL);
REFUSES(linear_offset_past_32_bits, EINVAL, linear->dst_offset = 1ULL << 32);

REFUSES(no_row_bytes, EINVAL, strided->row_bytes = 0);
REFUSES(no_rows, EINVAL, strided->rows = 0);
REFUSES(no_slices, EINVAL, strided->slices = 0);
REFUSES(source_index, EINVAL, strided->src_buffer = UINT32_MAX);
REFUSES(destination_index, EINVAL, strided->dst_buffer = UINT32_MAX);
REFUSES(source_past_the_end, EINVAL, strided->src_offset++);
REFUSES(destination_past_the_end, EINVAL, strided->dst_offset++);
REFUSES(source_rows_past_the_end, EINVAL, strided->src_row_pitch++);
REFUSES(destination_rows_past_the_end, EINVAL, strided->dst_row_pitch++);
REFUSES(source_slices_past_the_end, EINVAL, strided->src_slice_pitch++);
REFUSES(destination_slices_past_the_end, EINVAL, strided->dst_slice_pitch++);
REFUSES(overlapping_source_rows, EINVAL, strided->src_row_pitch = 15);
REFUSES(overlapping_destination_rows, EINVAL, strided->dst_row_pitch = 15);
REFUSES(overlapping_source_slices, EINVAL, strided->src_slice_pitch = 79);
REFUSES(overlapping_destination_slices, EINVAL, strided->dst_slice_pitch = 79);
ACCEPTS(touching_slices, strided->dst_slice_pitch = 80);
REFUSES(source_rows_that_wrap, EINVAL, strided->src_row_pitch = 1U << 31);
REFUSES(destination_rows_that_wrap, EINVAL, strided->dst_row_pitch = 1U << 31);
REFUSES(source_slices_that_wrap, EINVAL, strided->src_slice_pitch = 1ULL << 63);
REFUSES(destination_slices_that_wrap, EINVAL,
	strided->dst_slice_pitch = 1ULL << 63);

TEST(accepts_an_argument_in_read_only_memory)
{
	void *args = shared_memory(page_size());

	prepare();
	memcpy(args, &job.args, sizeof(job.args));
	ASSERT_EQ(0, mprotect(args, page_size(), PROT_READ));
	ASSERT_EQ(0, call(c.fd, DRM_IOCTL_D3DCOPY_SUBMIT, args));
}

TEST(refused_job_copies_nothing_and_spares_its_context)
{
	struct buffer src, dst;

	c = client_open();
	src = buffer_filled(&c, 1, 1);
	dst = buffer_filled(&c, 1, 2);
	job_init_copy(&job, &c, &dst, &src);
	job_linear(&job, &dst, dst.size, &src, 0, 1);
	ASSERT_EQ(-EINVAL, job_submit(&job));

	ASSERT_TRUE(client_works(&c));
	ASSERT_TRUE(buffer_holds(&dst, 2));
	ASSERT_EQ(1, context_state(&c).completed);
}

TEST_HARNESS_MAIN

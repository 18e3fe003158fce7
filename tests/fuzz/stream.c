// SPDX-License-Identifier: MIT
/*
 * Whatever the stream checker accepts is run, on buffers of exactly the sizes
 * that it was told, so AddressSanitizer sees any byte out of bounds. Buffers
 * too large to allocate have their bounds checked in 128 bits instead.
 */
#include <string.h>

#include "d3dcopy_stream.h"
#include "fuzz.h"

#define BUFFERS 4
#define MOST_ALLOCATED 4096
#define MOST_ROWS 512
#define MOST_PACKETS 16

struct machine {
	struct d3dcopy_stream_buffer buffers[BUFFERS];
	uint8_t *memory[BUFFERS];
	uint64_t bytes;
	uint64_t rows;
};

static void check_reach(const struct drm_d3dcopy_copy *copy,
			unsigned __int128 offset, unsigned __int128 row_pitch,
			unsigned __int128 slice_pitch, uint64_t size)
{
	require(offset + slice_pitch * (copy->slices - 1) +
			row_pitch * (copy->rows - 1) + copy->row_bytes <=
		size);
}

/* Gives a sum that depends on which bytes go where, but not on the runs. */
static uint64_t walk(struct machine *machine,
		     const struct drm_d3dcopy_copy *copy, uint32_t longest)
{
	uint8_t *from = machine->memory[copy->src_buffer];
	uint8_t *to = machine->memory[copy->dst_buffer];
	struct d3dcopy_cursor cursor = { 0 };
	struct d3dcopy_run run;
	uint64_t sum = 0;

	while (d3dcopy_copy_next_run(copy, &cursor,
				     from && to ? longest : UINT32_MAX, &run)) {
		uint64_t bytes = run.bytes;

		if (from && to)
			memmove(to + run.dst_offset, from + run.src_offset,
				bytes);
		sum += (run.src_offset * 3 + run.dst_offset * 5) * bytes +
		       4 * bytes * (bytes - 1);
	}
	return sum;
}

static void run_copy(struct machine *machine, struct drm_d3dcopy_copy *copy,
		     uint32_t longest)
{
	const struct d3dcopy_stream_buffer *src, *dst;
	uint64_t sum;

	require(copy->src_buffer < BUFFERS && copy->dst_buffer < BUFFERS);
	src = &machine->buffers[copy->src_buffer];
	dst = &machine->buffers[copy->dst_buffer];
	require(src->read && dst->written && !dst->read_only);
	check_reach(copy, copy->src_offset, copy->src_row_pitch,
		    copy->src_slice_pitch, src->size);
	check_reach(copy, copy->dst_offset, copy->dst_row_pitch,
		    copy->dst_slice_pitch, dst->size);

	machine->rows += (uint64_t)copy->rows * copy->slices;
	machine->bytes += (uint64_t)copy->rows * copy->slices * copy->row_bytes;
	require(machine->rows <= MOST_ROWS);

	sum = walk(machine, copy, longest);
	d3dcopy_copy_join(copy);
	require(walk(machine, copy, longest) == sum);
}

static void check_and_run(struct machine *machine, const void *bytes,
			  size_t size, uint32_t longest)
{
	struct d3dcopy_stream_check check = { .buffers = machine->buffers,
					      .buffer_count = BUFFERS,
					      .max_bytes = (uint64_t)1 << 40,
					      .max_rows = MOST_ROWS };
	uint8_t *stream = memcpy(malloc(size), bytes, size);
	struct drm_d3dcopy_copy copy;

	if (d3dcopy_stream_check(stream, size, &check)) {
		require(check.error && check.error_offset < size);
	} else {
		machine->bytes = 0;
		machine->rows = 0;
		for (size_t at = 0; at < size;) {
			at += d3dcopy_packet_decode(stream + at, &copy);
			run_copy(machine, &copy, longest);
		}
		require(machine->bytes == check.bytes &&
			machine->rows == check.rows);
		require(check.bytes <= check.max_bytes);
	}
	free(stream);
}

static void take_copy(struct input *input, struct drm_d3dcopy_copy *copy)
{
	copy->header.opcode = DRM_D3DCOPY_OP_COPY;
	copy->header.length = sizeof(*copy);
	copy->src_buffer = take(input, 1) % (BUFFERS + 1);
	copy->dst_buffer = take(input, 1) % (BUFFERS + 1);
	copy->row_bytes = take_number(input) + 1;
	copy->rows = take_number(input) + 1;
	copy->slices = take_number(input) + 1;
	copy->src_offset = take_number(input);
	copy->dst_offset = take_number(input);
	copy->src_row_pitch = take_number(input);
	copy->dst_row_pitch = take_number(input);
	copy->src_slice_pitch = take_number(input);
	copy->dst_slice_pitch = take_number(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct drm_d3dcopy_copy copies[MOST_PACKETS];
	struct input input = { data, size };
	uint32_t longest = take(&input, 1) + 1;
	uint64_t read_only = take(&input, 1);
	struct machine machine = { 0 };
	size_t count = 0;

	for (int i = 0; i < BUFFERS; i++) {
		machine.buffers[i].size = take_number(&input);
		machine.buffers[i].read_only = read_only >> i & 1;
		if (machine.buffers[i].size <= MOST_ALLOCATED)
			machine.memory[i] = malloc(machine.buffers[i].size);
	}

	/* The bytes as they are, then as the fields of well-formed packets. */
	check_and_run(&machine, input.data, input.size, longest);
	while (input.size && count < MOST_PACKETS)
		take_copy(&input, &copies[count++]);
	check_and_run(&machine, copies, count * sizeof(*copies), longest);

	for (int i = 0; i < BUFFERS; i++)
		free(machine.memory[i]);
	return 0;
}

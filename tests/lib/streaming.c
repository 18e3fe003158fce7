// SPDX-License-Identifier: MIT
/* Each vector copy that this CPU can run, at every alignment. */
#include "cpu/streaming.h"
#include "harness.h"
#include "random.h"

#define LINE 64
#define LONGEST (5 * 4 * KIB + 3 * LINE + 5)

static _Alignas(LINE) uint8_t dst[LONGEST + 3 * LINE];
static uint8_t guards[2 * LINE];

/* The source ends with its allocation, so that a sanitizer sees overreads. */
static void check_source(const struct d3c_streaming_path *path, size_t skew,
			 size_t bytes)
{
	uint8_t *block = new_pattern(skew + bytes + !bytes, bytes);

	for (size_t at = LINE; at < 2 * LINE; at++) {
		memset(dst, GUARD, at + bytes + LINE);
		path->copy(&(struct d3c_rows){ (char *)dst + at,
					       (char *)block + skew,
					       .bytes = bytes, .count = 1 });
		d3c_streaming_flush();
		if (memcmp(dst, guards, at) ||
		    memcmp(dst + at, block + skew, bytes) ||
		    memcmp(dst + at + bytes, guards, LINE))
			fail_msg("%s: %zu bytes from +%zu to +%zu", path->name,
				 bytes, skew, at - LINE);
	}
	drop(block);
}

/* Pitches that let the lanes be aligned alike, and those that do not. */
static void check_rows(const struct d3c_streaming_path *path, uint64_t seed)
{
	size_t bytes = 1 + random_next(&seed) % (seed % 4 ? 400 : 5000);
	size_t count = 2 + random_next(&seed) % (bytes > 400 ? 12 : 300);
	size_t unit = 1 << random_next(&seed) % 7,
	       at = random_next(&seed) % LINE;
	size_t to =
		(bytes + random_next(&seed) % 3 * 40 + unit - 1) / unit * unit;
	size_t from = bytes + random_next(&seed) % 99,
	       size = at + count * to + LINE;
	size_t mark = owned_count();
	uint8_t *source = new_pattern((count - 1) * from + bytes, seed);
	uint8_t *wanted = memset(new_memory(size), GUARD, size);
	uint8_t *got = memset(new_memory(size), GUARD, size);

	for (size_t i = 0; i < count; i++)
		memcpy(wanted + at + i * to, source + i * from, bytes);
	path->copy(&(struct d3c_rows){ (char *)got + at, (char *)source, to,
				       from, bytes, count });
	d3c_streaming_flush();
	assert_bytes(got, wanted, size);
	drop_since(mark);
}

static void check_path(const struct d3c_streaming_path *path)
{
	static const size_t lengths[] = { 0,   1,   63,	 64,   65,
					  127, 256, 319, 1031, LONGEST };
	size_t step = slow_machine() ? 9 : 1;

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		for (size_t skew = 0; skew < LINE; skew += step)
			check_source(path, skew, lengths[i]);
	}
	for (size_t bytes = 0; bytes < 10 * LINE; bytes += step)
		check_source(path, bytes % 7, bytes);
	for (uint64_t seed = 0; seed < 1000; seed += step)
		check_rows(path, seed);
}

TEST(every_path_at_every_alignment)
{
	const struct d3c_streaming_path *path, *best = NULL;

	memset(guards, GUARD, sizeof(guards));
	for (path = d3c_streaming_paths; path->name; path++) {
		print_message("%s: %s\n", path->name,
			      path->supported() ? "checked" :
						  "not on this CPU");
		if (!path->supported())
			continue;
		best = best ?: path;
		check_path(path);
	}
	assert_true(path[-1].supported());
	assert_ptr_equal(d3c_streaming_best(), best);
}

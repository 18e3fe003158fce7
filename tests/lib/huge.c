// SPDX-License-Identifier: MIT
/* Copies past 4 GiB. */
#include <sys/sysinfo.h>

#include "harness.h"

#define HUGE_SIZE (4 * GIB + MIB)

static void need_huge_buffers(unsigned int touched)
{
	struct sysinfo machine;
	uint64_t limit = fx.adapter->max_heap_size;

	assert_ok(sysinfo(&machine));
	skip_unless(sizeof(size_t) > 4 && (!limit || limit >= HUGE_SIZE) &&
			    (uint64_t)machine.totalram * machine.mem_unit >
				    (touched + 1) * HUGE_SIZE,
		    "memory for buffers of more than 4 GiB");
}

TEST(offsets)
{
	struct d3dcopy_resource *huge, *back, *low;

	need_huge_buffers(1);
	huge = new_buffer(HEAP(DEFAULT), HUGE_SIZE);
	back = new_target(8 * KIB);
	low = new_target(8 * KIB);
	copy_bytes(huge, 4 * GIB - 1000, new_source(8 * KIB, 1), 0, 8 * KIB);
	transition(huge, COPY_DEST, COPY_SOURCE);
	copy_bytes(back, 0, huge, 4 * GIB - 1000, 2000);
	copy_whole(FOOTPRINT(back, 2048, FMT(R8_UINT), 256, 24, 1, 256),
		   FOOTPRINT(huge, 4 * GIB + 1024, FMT(R8_UINT), 256, 24, 1,
			     256));
	copy_bytes(low, 0, huge, 0, 8 * KIB);
	run();
	assert_pattern(bytes_of(back), 2000, 1);
	assert_bytes(bytes_of(back) + 2048, new_pattern(8 * KIB, 1) + 2024,
		     6 * KIB);
	assert_filled(bytes_of(low), 8 * KIB, 0);
}

/* This has to touch its whole destination, which can take many seconds. */
TEST(length)
{
	static const uint64_t marks[] = { 0, 2 * GIB - 32, 4 * GIB - 32,
					  HUGE_SIZE - 67 };
	struct d3dcopy_resource *dst, *src;

	need_huge_buffers(2);
	dst = new_buffer(VISIBLE, HUGE_SIZE);
	src = new_buffer(VISIBLE, HUGE_SIZE);
	for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
		fill_pattern(bytes_of(src) + marks[i], 67, i);
	copy_bytes(dst, 1, src, 0, HUGE_SIZE - 3);
	submit();
	assert_ok(d3dcopy_queue_wait_idle(fx.queue, D3DCOPY_TIMEOUT_INFINITE));
	for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
		assert_pattern(bytes_of(dst) + marks[i] + 1, 64, i);
	assert_filled(bytes_of(dst) + HUGE_SIZE - 2, 2, 0);
}

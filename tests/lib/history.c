// SPDX-License-Identifier: MIT
/* How the in-process adapter chooses streaming and threads, on a made-up clock. */
#include "cpu/history.h"

#undef ARRAY_SIZE
#undef KIB
#undef MIB
#undef GIB

#include "harness.h"

#define VGA 460800
#define FULL_HD 3110400
#define UHD 12441600
#define BURST 300
#define PAUSE 1000000

/* One thread copies 16 bytes a nanosecond, and all together @limit. */
struct machine {
	struct d3c_history history;
	uint64_t limit;
	uint64_t now;
	uint64_t quick_bytes;
	uintptr_t frame;
};

static struct machine machine_of(unsigned int cpus, uint64_t limit)
{
	return (struct machine){ { 16 * MIB, cpus - 1 }, limit, PAUSE };
}

/* Copies @count frames round a pool of @pool, and returns the last one's way. */
static struct d3c_tactics copy_frames(struct machine *machine, uint64_t bytes,
				      size_t pool, size_t count, uint64_t gap)
{
	struct d3c_tactics tactics = { 0 };

	while (count--) {
		machine->now += gap;
		tactics =
			d3c_history_begin(&machine->history,
					  (1 + machine->frame++ % pool) * bytes,
					  bytes, machine->now);
		machine->now +=
			bytes / MIN(16 * (1 + tactics.helpers), machine->limit);
		machine->quick_bytes =
			d3c_history_end(&machine->history, machine->now);
	}
	return tactics;
}

static const struct choice {
	const char *name;
	unsigned int cpus;
	uint64_t limit;
	uint64_t bytes;
	size_t pool;
	uint64_t gap;
	struct d3c_tactics wanted;
} choices[] = {
	{ "one warm frame", 2, 32, FULL_HD, 1, PAUSE, { false, false, 1 } },
	{ "a pool that fits", 2, 32, FULL_HD, 5, PAUSE, { false, false, 1 } },
	{ "a pool that does not", 2, 32, FULL_HD, 6, PAUSE, { true, true, 1 } },
	{ "small, and maybe read", 2, 32, VGA, 99, PAUSE, { false, true, 0 } },
	{ "small, in a burst", 2, 32, VGA, 99, BURST, { true, true, 1, true } },
	{ "memory is the limit",
	  2,
	  22,
	  FULL_HD,
	  9,
	  BURST,
	  { true, true, 0, true } },
	{ "alone, and maybe read", 2, 22, FULL_HD, 9, PAUSE, { false, true, 0 } },
	{ "alone, and large", 1, 16, UHD, 9, PAUSE, { true, true, 0 } },
	{ "few of many threads", 16, 50, UHD, 9, BURST, { true, true, 2, true } },
	{ "few are worth waking", 16, 999, UHD, 9, PAUSE, { true, true, 2 } },
	{ "beyond the cache", 16, 50, 512 * MIB, 1, PAUSE, { true, true, 15 } },
};

TEST_EACH(settles_on, choices)
{
	const struct choice *row = fx.row;
	struct machine machine = machine_of(row->cpus, row->limit);
	struct d3c_tactics got =
		copy_frames(&machine, row->bytes, row->pool, 200, row->gap);

	assert_int_equal(got.streaming, row->wanted.streaming);
	assert_int_equal(got.streaming_rows, row->wanted.streaming_rows);
	assert_int_equal(got.helpers, row->wanted.helpers);
	assert_int_equal(got.linger, row->wanted.linger);
}

TEST(two_small_frames_wake_nobody)
{
	struct machine machine = machine_of(2, 32);

	copy_frames(&machine, VGA, 99, 1, PAUSE);
	assert_int_equal(copy_frames(&machine, VGA, 99, 1, BURST).helpers, 0);
}

TEST(helpers_follow_the_load)
{
	struct machine machine = machine_of(2, 16);

	assert_int_equal(copy_frames(&machine, UHD, 9, 200, PAUSE).helpers, 0);
	machine.limit = 32;
	assert_int_equal(copy_frames(&machine, UHD, 9, 256, PAUSE).helpers, 1);
	machine.limit = 16;
	assert_int_equal(copy_frames(&machine, UHD, 9, 256, PAUSE).helpers, 0);
}

TEST(a_slow_machine_hands_more_over)
{
	struct machine fast = machine_of(1, 16), slow = machine_of(1, 2);

	copy_frames(&fast, FULL_HD, 1, 1, PAUSE);
	copy_frames(&slow, FULL_HD, 1, 1, PAUSE);
	assert_in_range(fast.quick_bytes, FULL_HD, 4 * MIB);
	assert_in_range(slow.quick_bytes, 1, MIB);
}

// SPDX-License-Identifier: MIT
/*
 * Suspend with jobs running, ready and waiting. pm_test has the kernel suspend
 * every device and then resume at once, which needs no source of wake-ups and
 * cannot miss one.
 */

#include "selftest.h"

#define SIZE (256 * KIB)
#define LINKS 12

FIXTURE(suspend)
{
	struct override level;
	struct override delay;
};

FIXTURE_SETUP(suspend)
{
	close(client_open().fd);
	REQUIRE_GATE();
	REQUIRE(override_set(&self->level, "/sys/power/pm_test", "platform"),
		"no pm_test");
	override_set(&self->delay,
		     "/sys/module/suspend/parameters/pm_test_delay", "0");
}

FIXTURE_TEARDOWN_PARENT(suspend)
{
	override_undo(&self->delay);
	override_undo(&self->level);
}

static uint64_t suspends(void)
{
	return text_value(read_text("/sys/power/suspend_stats/success"), "");
}

TEST_F(suspend, keeps_buffers_and_queued_jobs)
{
	struct client c = client_open(), held = client_sibling(&c);
	struct buffer late = buffer_mapped(&c, SIZE), chain[LINKS];
	uint64_t before = suspends();
	unsigned int times = can_inject(&c) ? 1 : 16;
	int last = -1, waiting;
	struct gate gate;

	for (int i = 0; i < LINKS; i++)
		chain[i] = buffer_filled(&c, SIZE, i);
	gate = gate_create();
	waiting = copy_start_held(&held, &late, &chain[0], &gate);
	if (can_inject(&c))
		inject_slow(&c, 1000);
	for (int i = 1; i < LINKS; i++)
		last = long_copy_start(&c, &chain[i], &chain[i - 1], times);

	ASSERT_EQ(0, write_text("/sys/power/state", "freeze"));
	ASSERT_EQ(before + 1, suspends());

	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(last));
	ASSERT_EQ(0, fence_finish(waiting));
	for (int i = 0; i < LINKS; i++)
		must(buffer_holds(&chain[i], 0));
	ASSERT_TRUE(buffer_holds(&late, 0));
	ASSERT_EQ(0, client_counters(&c).resets);
	ASSERT_TRUE(client_works(&c));
}

TEST_HARNESS_MAIN

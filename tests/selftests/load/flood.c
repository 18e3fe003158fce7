// SPDX-License-Identifier: MIT
/* A greedy client gets neither all the engine's time nor free memory. */

#include "selftest.h"

#define FLOOD_CONTEXTS 32
#define FLOOD_JOBS (4 * FLOOD_CONTEXTS)

static struct job job;

/*
 * The victim's job is the last to be submitted, and becomes ready when the
 * flood's first ends. First come, first served would run it last, and a turn
 * for each context would run it after FLOOD_CONTEXTS others.
 */
TEST(flood_does_not_starve_another_client)
{
	struct client flooder = client_open(), victim = client_open();
	struct buffer src = buffer_unmapped(&flooder, 64 * KIB, 0);
	struct buffer from = buffer_filled(&victim, src.size, 1);
	struct buffer to = buffer_mapped(&victim, src.size);
	struct client contexts[FLOOD_CONTEXTS];
	struct buffer targets[FLOOD_CONTEXTS];
	int fences[FLOOD_JOBS], fence, ahead = 0;
	int64_t ready, done;
	struct gate gate;

	REQUIRE_GATE();
	for (int i = 0; i < FLOOD_CONTEXTS; i++) {
		contexts[i] = client_sibling(&flooder);
		targets[i] = buffer_unmapped(&flooder, src.size, 0);
	}
	gate = gate_create();
	for (int i = 0; i < FLOOD_JOBS; i++)
		fences[i] = copy_start_held(&contexts[i % FLOOD_CONTEXTS],
					    &targets[i % FLOOD_CONTEXTS], &src,
					    &gate);
	job_init_copy(&job, &victim, &to, &from);
	job_wait(&job, syncobj_from_fence(&victim, fences[0]), 0);
	fence = job_start(&job);
	gate_open(&gate);

	done = fence_time(fence);
	ready = fence_time(fences[0]);
	for (int i = 0; i < FLOOD_JOBS; i++) {
		int64_t time = fence_time(fences[i]);

		ahead += time > ready && time < done;
		ASSERT_EQ(0, fence_finish(fences[i]));
	}
	note("%d of %d flooding jobs went first", ahead, FLOOD_JOBS);
	ASSERT_LE(ahead, FLOOD_CONTEXTS / 4);
	ASSERT_TRUE(buffer_holds(&to, 1));
}

TEST(queued_streams_are_bounded_and_charged)
{
	struct client c = client_open(), other = client_open();
	struct buffer buffer = buffer_unmapped(&c, 2, 0);
	size_t queued = 0;
	struct gate gate;
	int64_t before;
	int err;

	REQUIRE_GATE();
	job_init(&job, &c);
	job_linear(&job, &buffer, 1, &buffer, 0, 1);
	job_repeat(&job, c.limits.max_stream_size / job.args.stream_size);

	REQUIRE_CGROUP();
	before = cgroup_charge();
	gate = gate_create();
	job_hold(&job, &gate);
	while (!(err = job_submit(&job)))
		must(++queued <= c.limits.max_queued_jobs);
	ASSERT_EQ(-EBUSY, err);
	ASSERT_TRUE(client_works(&other));

	/* Closing the file is no way to leave the bill to others. */
	close(c.fd);
	ASSERT_GE(cgroup_charge() - before,
		  (int64_t)(queued * job.args.stream_size - CHARGE_SLACK));
	gate_open(&gate);
	ASSERT_TRUE(cgroup_settles(before));
}

static struct client open_in_cgroup(struct __test_metadata *_metadata)
{
	struct client c = client_open();

	REQUIRE(!c.engine.local_memory, "buffers are not in system memory");
	REQUIRE_CGROUP();
	return c;
}

TEST(buffers_are_charged_to_their_creator)
{
	struct client c = open_in_cgroup(_metadata);
	int64_t before = cgroup_charge();
	struct buffer buffer = buffer_unmapped(&c, 8 * MIB, 0);

	ASSERT_GE(cgroup_charge() - before,
		  (int64_t)(buffer.size - CHARGE_SLACK));
	buffer_free(&c, &buffer);
	ASSERT_TRUE(cgroup_settles(before));
}

TEST(buffer_past_the_cgroups_limit_is_refused)
{
	struct client c = open_in_cgroup(_metadata);
	int64_t before = cgroup_charge();
	struct buffer buffer;

	cgroup_limit(8 * MIB);
	ASSERT_EQ(-ENOMEM, buffer_try_create(&c, 16 * MIB, 0, &buffer));
	/* The largest size is within the driver's limit, if not the cgroup's. */
	ASSERT_EQ(-ENOMEM,
		  buffer_try_create(&c, c.limits.max_bo_size, 0, &buffer));
	ASSERT_TRUE(cgroup_settles(before));
	ASSERT_TRUE(client_works(&c));
}

TEST_HARNESS_MAIN

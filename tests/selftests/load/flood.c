// SPDX-License-Identifier: MIT
/* A greedy client gets neither all the engine's time nor free memory. */

#include "selftest.h"

#define FLOOD_CONTEXTS 16
#define FLOOD_JOBS (4 * FLOOD_CONTEXTS)

static struct job job;

/* Holds the engine while the scheduler takes in the jobs that follow. */
static int start_blocker(const struct client *c, const struct buffer *dst,
			 const struct buffer *src, const struct gate *gate)
{
	job_init_copy(&job, c, dst, src);
	job_hold(&job, gate);
	if (can_inject(c))
		inject_slow(c, 500);
	else
		job_repeat(&job, 128 * MIB / src->size);
	return job_start(&job);
}

/* Returns how many of a flood's jobs end before another client's later one. */
static int jobs_ahead_of_victim(void)
{
	struct client flooder = client_open(), victim = client_open();
	struct buffer src = buffer_unmapped(&flooder, 64 * KIB, 0);
	struct buffer dst = buffer_unmapped(&flooder, src.size, 0);
	struct buffer from = buffer_filled(&victim, src.size, 1);
	struct buffer to = buffer_mapped(&victim, src.size);
	struct client contexts[FLOOD_CONTEXTS];
	int fences[FLOOD_JOBS], fence, ahead = 0;
	struct gate gate = gate_create();
	int64_t done;

	fences[0] = start_blocker(&flooder, &dst, &src, &gate);
	for (int i = 0; i < FLOOD_CONTEXTS; i++)
		contexts[i] = client_sibling(&flooder);
	job_init_copy(&job, &flooder, &dst, &src);
	job.buffers[1].flags = DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT;
	job_hold(&job, &gate);
	for (int i = 1; i < FLOOD_JOBS; i++) {
		job.args.ctx = contexts[i % FLOOD_CONTEXTS].ctx;
		fences[i] = job_start(&job);
	}
	fence = copy_start_held(&victim, &to, &from, &gate);
	gate_open(&gate);

	done = fence_time(fence);
	must(!fence_finish(fence) && buffer_holds(&to, 1));
	for (int i = 0; i < FLOOD_JOBS; i++) {
		ahead += fence_time(fences[i]) < done;
		must(!fence_finish(fences[i]));
	}
	note("%d of %d flooding jobs went first", ahead, FLOOD_JOBS);
	return ahead;
}

/*
 * First come, first served would always run the victim last, and a turn for
 * each context would always run it after FLOOD_CONTEXTS others. A busy host can
 * stall the scheduler's CPU for longer than the blocker lasts, hence the tries.
 */
TEST(flood_does_not_starve_another_client)
{
	int tries = 4, ahead;

	REQUIRE_GATE();
	do {
		ahead = jobs_ahead_of_victim();
	} while (ahead > 3 && --tries);
	ASSERT_LE(ahead, 3);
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

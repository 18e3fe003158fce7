// SPDX-License-Identifier: MIT
/* Syncobjs, the order of jobs, and submits that do not wait. */

#include "selftest.h"

static struct client c, other;
static struct buffer src, dst, last;
static struct gate gate;
static struct job job;

static void prepare(struct __test_metadata *_metadata)
{
	c = client_open();
	REQUIRE_GATE();
	other = client_sibling(&c);
	src = buffer_filled(&c, 16 * KIB, 1);
	dst = buffer_filled(&c, src.size, 2);
	last = buffer_filled(&c, src.size, 3);
	gate = gate_create();
	job_init_copy(&job, &c, &dst, &src);
	job_hold(&job, &gate);
}

/* Copies onward in the other context, ordered by a syncobj alone. */
static int start_follower(uint32_t syncobj, uint64_t point)
{
	job_init_copy(&job, &other, &last, &dst);
	job.buffers[0].flags = DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT;
	job_wait(&job, syncobj, point);
	return job_start(&job);
}

static void expect_follower(struct __test_metadata *_metadata, int fence)
{
	ASSERT_TRUE(fence_held(&c, fence));
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&last, 1));
}

TEST(submit_returns_before_the_copy)
{
	int fence;

	prepare(_metadata);
	fence = job_start(&job);
	ASSERT_TRUE(fence_held(&c, fence));
	ASSERT_TRUE(buffer_holds(&dst, 2));
	ASSERT_EQ(0, context_state(&c).completed);

	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&dst, 1));
	ASSERT_EQ(1, context_state(&c).completed);
}

TEST(job_sees_cpu_writes_made_after_submit)
{
	int fence;

	prepare(_metadata);
	fence = job_start(&job);
	pattern_fill(src.map, src.size, 4);
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&dst, 4));
}

TEST(arguments_are_copied_at_submit)
{
	int fence;

	prepare(_metadata);
	fence = job_start(&job);
	memset(&job, 0xff, sizeof(job));
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&dst, 1));
}

TEST(jobs_of_a_context_run_in_order)
{
	prepare(_metadata);
	ASSERT_EQ(0, job_submit(&job));
	job_init_copy(&job, &c, &last, &dst);
	job.buffers[0].flags = DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT;
	expect_follower(_metadata, job_start(&job));
}

TEST(binary_syncobj_orders_contexts)
{
	uint32_t syncobj;

	prepare(_metadata);
	syncobj = syncobj_create(&c);
	job_signal(&job, syncobj, 0);
	ASSERT_EQ(0, job_submit(&job));
	ASSERT_EQ(-ETIME, syncobj_wait(&c, syncobj, 0, 0));
	expect_follower(_metadata, start_follower(syncobj, 0));
}

TEST(timeline_point_past_32_bits_orders_contexts)
{
	uint64_t point = (1ULL << 40) + 1;
	uint32_t timeline;

	prepare(_metadata);
	timeline = syncobj_create(&c);
	syncobj_signal(&c, timeline, 1);
	job_signal(&job, timeline, point + 1);
	ASSERT_EQ(0, job_submit(&job));
	ASSERT_EQ(1, syncobj_value(&c, timeline));
	expect_follower(_metadata, start_follower(timeline, point));
	ASSERT_EQ(point + 1, syncobj_value(&c, timeline));
}

TEST(reached_point_does_not_wait_for_later_ones)
{
	uint32_t timeline;

	prepare(_metadata);
	timeline = syncobj_create(&c);
	syncobj_signal(&c, timeline, 1);
	job_signal(&job, timeline, 2);
	ASSERT_EQ(0, job_submit(&job));

	ASSERT_EQ(0, fence_finish(start_follower(timeline, 1)));
	ASSERT_TRUE(buffer_holds(&last, 2));
	gate_open(&gate);
	ASSERT_EQ(0, syncobj_wait(&c, timeline, 2, PATIENCE_S));
}

TEST(one_syncobj_can_be_waited_on_and_signalled)
{
	uint32_t syncobj;

	prepare(_metadata);
	syncobj = job.waits[0].handle;
	job_signal(&job, syncobj, 0);
	ASSERT_EQ(0, job_submit(&job));
	expect_follower(_metadata, start_follower(syncobj, 0));
}

TEST(empty_job_passes_its_wait_on)
{
	uint32_t first, second;

	prepare(_metadata);
	first = syncobj_create(&c);
	second = syncobj_create(&c);
	job_signal(&job, first, 0);
	ASSERT_EQ(0, job_submit(&job));

	c = client_sibling(&c);
	job_init(&job, &c);
	job_wait(&job, first, 0);
	job_signal(&job, second, 7);
	ASSERT_EQ(0, job_submit(&job));
	expect_follower(_metadata, start_follower(second, 7));
}

TEST(job_waits_for_all_its_syncobjs)
{
	struct gate gates[2];
	int fence;

	prepare(_metadata);
	for (int i = 0; i < 2; i++) {
		gates[i] = gate_create();
		job_hold(&job, &gates[i]);
	}
	fence = job_start(&job);
	gate_open(&gate);
	gate_open(&gates[1]);
	ASSERT_TRUE(fence_held(&c, fence));
	gate_open(&gates[0]);
	ASSERT_EQ(0, fence_finish(fence));
}

TEST(syncobjs_can_be_destroyed_after_submit)
{
	int fence;

	prepare(_metadata);
	fence = job_start(&job);
	syncobj_destroy(&c, job.waits[0].handle);
	expect_follower(_metadata, copy_start(&c, &last, &dst));
	ASSERT_EQ(0, fence_finish(fence));
}

TEST(fence_orders_another_process)
{
	pid_t child;
	int fence;

	prepare(_metadata);
	fence = job_start(&job);
	child = child_start();
	if (!child) {
		other = client_open();
		job_init(&job, &other);
		job_wait(&job, syncobj_from_fence(&other, fence), 0);
		fence = job_start(&job);
		must(fence_held(&other, fence));
		gate_open(&gate);
		_exit(fence_finish(fence) || !buffer_holds(&dst, 1));
	}
	ASSERT_TRUE(child_succeeded(child));
}

TEST(context_wait_lasts_until_the_job_or_the_deadline)
{
	struct drm_d3dcopy_ctx_wait state;
	uint32_t timeline;
	int64_t deadline;
	pid_t child;

	prepare(_metadata);
	timeline = syncobj_create(&c);
	job_signal(&job, timeline, 3);
	ASSERT_EQ(0, job_submit(&job));
	ASSERT_EQ(-ETIME, context_wait(&c, timeline, 3, 0, &state));
	ASSERT_EQ(-ETIME, context_wait(&c, timeline, 3, INT64_MIN, &state));
	deadline = now_ns() + NS_PER_S / 20;
	ASSERT_EQ(-ETIME, context_wait(&c, timeline, 3, deadline, &state));
	ASSERT_GE(now_ns(), deadline - NS_PER_S / 50);

	child = child_start();
	if (!child) {
		sleep_ms(50);
		gate_open(&gate);
		_exit(0);
	}
	ASSERT_EQ(0, context_wait(&c, timeline, 3, INT64_MAX, &state));
	ASSERT_EQ(DRM_D3DCOPY_CTX_OK, state.status);
	ASSERT_EQ(1, state.completed);
	ASSERT_TRUE(buffer_holds(&dst, 1));
	ASSERT_EQ(0, context_wait(&c, timeline, 3, 0, &state));
	ASSERT_TRUE(child_succeeded(child));
}

TEST(context_poll_sees_a_job_that_has_just_ended)
{
	struct drm_d3dcopy_ctx_wait state;
	uint32_t timeline;
	int fence;

	prepare(_metadata);
	timeline = syncobj_create(&c);
	job_signal(&job, timeline, 1);
	fence = job_start(&job);
	ASSERT_EQ(-ETIME, context_wait(&c, timeline, 1, 0, &state));
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_EQ(0, context_wait(&c, timeline, 1, 0, &state));
}

TEST(context_wait_refuses_bad_arguments)
{
	struct drm_version version = { 0 };
	struct drm_d3dcopy_ctx_wait state;
	uint32_t timeline;

	c = client_open();
	ASSERT_EQ(0, call(c.fd, DRM_IOCTL_VERSION, &version));
	ASSERT_GE(version.version_minor, 1);

	timeline = syncobj_create(&c);
	syncobj_signal(&c, timeline, 1);
	ASSERT_EQ(-ENOENT, context_wait(&c, UNKNOWN_HANDLE, 1, 0, &state));
	ASSERT_EQ(-EINVAL, context_wait(&c, timeline, 2, 0, &state));
	ASSERT_EQ(0, context_wait(&c, timeline, 1, 0, &state));
	state.flags = 1;
	ASSERT_EQ(-EINVAL, call(c.fd, DRM_IOCTL_D3DCOPY_CTX_WAIT, &state));
	c.ctx = UNKNOWN_HANDLE;
	ASSERT_EQ(-ENOENT, context_wait(&c, timeline, 1, 0, &state));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: MIT
/* Buffers, contexts, files and processes that go away before their jobs. */

#include "selftest.h"

/* Large enough that a leaked buffer shows in the cgroup's charge. */
#define LEAK_SIZE (2 * CHARGE_SLACK)

static struct client c;
static struct buffer src, dst;
static struct gate gate;

static void open_with_buffers(size_t size)
{
	c = client_open();
	src = buffer_filled(&c, size, 1);
	dst = buffer_filled(&c, size, 2);
}

static int start_held(struct __test_metadata *_metadata)
{
	open_with_buffers(64 * KIB);
	REQUIRE_GATE();
	gate = gate_create();
	return copy_start_held(&c, &dst, &src, &gate);
}

TEST(closed_source_still_gives_its_bytes)
{
	int fence = start_held(_metadata);

	buffer_free(&c, &src);
	buffer_filled(&c, dst.size, 3);
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&dst, 1));
}

TEST(closed_destination_is_not_reused_early)
{
	int fence = start_held(_metadata);

	buffer_free(&c, &dst);
	dst = buffer_filled(&c, src.size, 3);
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&dst, 3));
}

TEST(closed_import_is_kept_and_then_released)
{
	struct buffer imported;
	uint64_t references;
	int dmabuf, fence;

	open_with_buffers(64 * KIB);
	REQUIRE_IMPORT(&c);
	REQUIRE_VGEM();
	gate = gate_create();
	dmabuf = vgem_create(src.size, true);
	references = dmabuf_references(dmabuf);
	imported = buffer_import(&c, dmabuf);
	fence = copy_start_held(&c, &imported, &src, &gate);
	buffer_free(&c, &imported);
	ASSERT_GT(dmabuf_references(dmabuf), references);

	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(dmabuf_holds(dmabuf, 1));
	ASSERT_TRUE(eventually(dmabuf_references(dmabuf) == references));
}

/* To signal early would tell others that the job's dependencies had ended. */
TEST(destroyed_context_cancels_after_dependencies)
{
	int first = start_held(_metadata), second = copy_start(&c, &dst, &src);

	ASSERT_EQ(0, context_destroy(&c));
	ASSERT_TRUE(fence_held(&c, first));
	ASSERT_TRUE(fence_pending(second));

	gate_open(&gate);
	ASSERT_EQ(-ECANCELED, fence_finish(first));
	ASSERT_EQ(-ECANCELED, fence_finish(second));
	ASSERT_TRUE(buffer_holds(&dst, 2));
	ASSERT_EQ(2, client_counters(&c).jobs_failed);
}

TEST(closed_file_cancels_and_dependants_run)
{
	int fence = start_held(_metadata), dependant;
	struct client other = client_open();
	struct job job;

	job_init(&job, &other);
	job_wait(&job, syncobj_from_fence(&other, fence), 0);
	dependant = job_start(&job);

	/* A mapping would keep the file open. */
	munmap(src.map, src.size);
	munmap(dst.map, dst.size);
	close(c.fd);
	ASSERT_TRUE(fence_held(&other, fence));

	gate_open(&gate);
	ASSERT_EQ(-ECANCELED, fence_finish(fence));
	ASSERT_EQ(0, fence_finish(dependant));
}

TEST(close_with_running_jobs_leaks_nothing)
{
	int64_t before;
	int fences[4];

	REQUIRE_CGROUP();
	before = cgroup_charge();
	c = client_open();
	src = buffer_unmapped(&c, LEAK_SIZE, 0);
	dst = buffer_unmapped(&c, LEAK_SIZE, 0);
	for (size_t i = 0; i < ARRAY_SIZE(fences); i++)
		fences[i] = long_copy_start(&c, &dst, &src, 2);
	close(c.fd);

	for (size_t i = 0; i < ARRAY_SIZE(fences); i++) {
		int result = fence_finish(fences[i]);

		ASSERT_TRUE(!result || result == -ECANCELED);
	}
	ASSERT_TRUE(cgroup_settles(before));
}

/* Keeps one context's queue full, and another behind the gate. */
static void submit_until_killed(int ready)
{
	struct client held;
	struct job job;

	c = client_open();
	held = client_sibling(&c);
	src = buffer_unmapped(&c, LEAK_SIZE, 0);
	dst = buffer_unmapped(&c, LEAK_SIZE, 0);
	job_init(&job, &c);
	job_linear(&job, &dst, 0, &src, 0, 256 * KIB);
	job.buffers[1].flags = DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT;
	close(copy_start_held(&held, &dst, &src, &gate));

	for (int i = 0;; i++) {
		int err = job_submit(&job);

		must(!err || err == -EBUSY);
		if (i == 4)
			must(write(ready, "", 1) == 1);
		if (err)
			sleep_ms(1);
	}
}

TEST(sigkill_with_work_in_flight_leaks_nothing)
{
	struct client survivor = client_open();
	int64_t before;

	REQUIRE_GATE();
	REQUIRE_CGROUP();
	before = cgroup_charge();
	for (int round = 0; round < 3; round++) {
		int ready[2];
		pid_t child;
		char byte;

		gate = gate_create();
		must(!pipe(ready));
		child = child_start();
		if (!child)
			submit_until_killed(ready[1]);
		close(ready[1]);
		must(read(ready[0], &byte, 1) == 1);
		sleep_ms(3 * round);
		child_kill(child);

		ASSERT_TRUE(client_works(&survivor));
		gate_open(&gate);
	}
	ASSERT_TRUE(cgroup_settles(before));
	ASSERT_TRUE(client_works(&survivor));
}

TEST_HARNESS_MAIN

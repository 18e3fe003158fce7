// SPDX-License-Identifier: MIT
/* Implicit fences: a reader waits for writers, and a writer for everyone. */

#include <poll.h>

#include "selftest.h"

#define SIZE (16 * KIB)

enum access {
	READS,
	WRITES
};

static struct client c;
static struct buffer shared, own;
static struct job job;
static int dmabuf;

static void init_job(const struct client *client, enum access access)
{
	own = buffer_filled(client, SIZE, 1);
	if (access == WRITES)
		job_init_copy(&job, client, &shared, &own);
	else
		job_init_copy(&job, client, &own, &shared);
}

/* Whether the job waits while vgem accesses the shared buffer. */
static bool waits_for_vgem(enum access vgem_access)
{
	uint32_t theirs = vgem_fence_attach(dmabuf, vgem_access == WRITES);
	int ours = job_start(&job);
	bool held = fence_held(&c, ours);

	must(!vgem_fence_signal(theirs));
	must(!fence_finish(ours));
	return held;
}

/* Returns -ETIMEDOUT, from the expiry of vgem's fence, if the job waits. */
static int run_beside_vgem(enum access vgem_access)
{
	uint32_t theirs = vgem_fence_attach(dmabuf, vgem_access == WRITES);
	int result = job_run(&job);

	return vgem_fence_signal(theirs) ?: result;
}

static bool ready_for(short events)
{
	struct pollfd ready = { .fd = dmabuf, .events = events };

	return poll(&ready, 1, 0) == 1;
}

/* Checks what other drivers would wait for while the job is queued. */
static void expect_published(struct __test_metadata *_metadata,
			     enum access access)
{
	struct gate gate = gate_create();
	int fence;

	job_hold(&job, &gate);
	ASSERT_EQ(0, job_submit(&job));
	ASSERT_EQ(access == READS, ready_for(POLLIN));
	ASSERT_FALSE(ready_for(POLLOUT));
	fence = dmabuf_fence(dmabuf, DMA_BUF_SYNC_WRITE);
	ASSERT_TRUE(fence_pending(fence));

	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_EQ(1, context_state(&c).completed);
}

/* clang-format off */
FIXTURE(vgem) {};
/* clang-format on */

FIXTURE_VARIANT(vgem)
{
	uint32_t direction;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(vgem, imported) { DRM_D3DCOPY_ENGINE_IMPORT };
FIXTURE_VARIANT_ADD(vgem, exported) { DRM_D3DCOPY_ENGINE_EXPORT };
/* clang-format on */

FIXTURE_SETUP(vgem)
{
	c = client_open();
	REQUIRE(client_can(&c, variant->direction), "the engine cannot share");
	REQUIRE_VGEM();
	if (variant->direction == DRM_D3DCOPY_ENGINE_IMPORT) {
		dmabuf = vgem_create(SIZE, true);
		shared = buffer_import(&c, dmabuf);
	} else {
		shared = buffer_unmapped(&c, SIZE, 0);
		dmabuf = prime_export(c.fd, shared.handle, true);
	}
}

FIXTURE_TEARDOWN(vgem)
{
	close(dmabuf);
}

TEST_F(vgem, read_waits_for_a_writer)
{
	init_job(&c, READS);
	ASSERT_TRUE(waits_for_vgem(WRITES));
}

TEST_F(vgem, write_waits_for_a_writer_and_a_reader)
{
	init_job(&c, WRITES);
	ASSERT_TRUE(waits_for_vgem(WRITES));
	ASSERT_TRUE(waits_for_vgem(READS));
}

TEST_F(vgem, read_passes_a_reader)
{
	init_job(&c, READS);
	ASSERT_EQ(0, run_beside_vgem(READS));
}

TEST_F(vgem, unused_entry_neither_waits_nor_publishes)
{
	struct gate gate = gate_create();

	job_init(&job, &c);
	job_buffer(&job, &shared);
	ASSERT_EQ(0, run_beside_vgem(WRITES));

	job_hold(&job, &gate);
	ASSERT_EQ(0, job_submit(&job));
	ASSERT_TRUE(ready_for(POLLOUT));
	gate_open(&gate);
}

TEST_F(vgem, flag_passes_a_writer_and_still_publishes)
{
	init_job(&c, WRITES);
	job.buffers[job_buffer(&job, &shared)].flags =
		DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT;
	ASSERT_EQ(0, run_beside_vgem(WRITES));

	c = client_sibling(&c);
	job.args.ctx = c.ctx;
	expect_published(_metadata, WRITES);
}

TEST_F(vgem, read_holds_writers_only)
{
	init_job(&c, READS);
	expect_published(_metadata, READS);
}

TEST_F(vgem, write_holds_everyone)
{
	init_job(&c, WRITES);
	expect_published(_metadata, WRITES);
	ASSERT_TRUE(dmabuf_holds(dmabuf, 1));
}

TEST_F(vgem, cpu_access_waits_for_a_write)
{
	struct gate gate = gate_create();
	pid_t child;

	init_job(&c, WRITES);
	job_hold(&job, &gate);
	ASSERT_EQ(0, job_submit(&job));
	child = child_start();
	if (!child)
		_exit(!dmabuf_holds(dmabuf, 1));
	/* A child that is late cannot fail; one that does not wait does. */
	sleep_ms(100);
	gate_open(&gate);
	ASSERT_TRUE(child_succeeded(child));
}

TEST(contexts_are_ordered_by_their_buffers)
{
	struct client reader, writer;
	struct buffer seen;
	struct gate gate;
	int read, rewrite;

	c = client_open();
	REQUIRE_GATE();
	reader = client_sibling(&c);
	writer = client_sibling(&c);
	shared = buffer_mapped(&c, SIZE);
	seen = buffer_mapped(&c, SIZE);
	own = buffer_filled(&c, SIZE, 1);
	gate = gate_create();

	close(copy_start_held(&c, &shared, &own, &gate));
	read = copy_start(&reader, &seen, &shared);
	own = buffer_filled(&c, SIZE, 2);
	rewrite = copy_start(&writer, &shared, &own);
	ASSERT_TRUE(fence_held(&c, read));
	ASSERT_TRUE(fence_pending(rewrite));

	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(rewrite));
	ASSERT_FALSE(fence_pending(read));
	ASSERT_TRUE(buffer_holds(&seen, 1));
	ASSERT_TRUE(buffer_holds(&shared, 2));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: MIT
/* The device goes away under open files, mappings and jobs. */

#include <stdatomic.h>

#include "selftest.h"

#define SIZE (64 * KIB)
#define DMA_DEBUG_FREE DEBUGFS "/dma-api/num_free_entries"

static struct client c;
static struct buffer src, dst;

FIXTURE(unbind)
{
	struct binding binding;
};

FIXTURE_SETUP(unbind)
{
	c = client_open();
	REQUIRE_ROOT();
	REQUIRE_GATE();
	binding_find(&self->binding, &c);
	src = buffer_filled(&c, SIZE, 1);
	dst = buffer_filled(&c, SIZE, 2);
}

/* Once the test's process has gone, so that the node gets its old number. */
FIXTURE_TEARDOWN_PARENT(unbind)
{
	binding_tell(&self->binding, "unbind");
	must(!binding_tell(&self->binding, "bind"));
	c = client_open();
	must(client_works(&c));
}

TEST_F(unbind, fails_every_ioctl_and_new_mapping)
{
	static const unsigned long requests[] = {
		DRM_IOCTL_D3DCOPY_QUERY,	  DRM_IOCTL_D3DCOPY_BO_CREATE,
		DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET, DRM_IOCTL_D3DCOPY_CTX_CREATE,
		DRM_IOCTL_D3DCOPY_CTX_DESTROY,	  DRM_IOCTL_D3DCOPY_SUBMIT,
		DRM_IOCTL_D3DCOPY_CTX_STATE,	  DRM_IOCTL_D3DCOPY_CTX_WAIT,
	};
	struct drm_d3dcopy_submit largest = { 0 };
	uint64_t offset;

	ASSERT_EQ(0, buffer_offset(&c, &src, &offset));
	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		must(call(c.fd, requests[i], &largest) == -ENODEV);
	ASSERT_TRUE(mmap(NULL, SIZE, PROT_READ, MAP_SHARED, c.fd,
			 (off_t)offset) == MAP_FAILED);
	ASSERT_EQ(ENODEV, errno);
	ASSERT_EQ(0, close(c.fd));
}

TEST_F(unbind, leaves_mappings_usable)
{
	struct buffer untouched = buffer_mapped(&c, SIZE);

	ASSERT_EQ(0, copy_run(&c, &dst, &src));
	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	ASSERT_TRUE(c.engine.local_memory || buffer_holds(&dst, 1));
	ASSERT_TRUE(bytes_zero(untouched.map, SIZE));

	/* What is written now must not reach the device's next users. */
	ASSERT_EQ(0, binding_tell(&self->binding, "bind"));
	setenv("D3DCOPY_ADAPTER", c.engine.name, 1);
	c = client_open();
	dst = buffer_filled(&c, 4 * SIZE, 3);
	pattern_fill(src.map, SIZE, 4);
	pattern_fill(untouched.map, SIZE, 5);
	ASSERT_TRUE(buffer_holds(&dst, 3));
	ASSERT_TRUE(client_works(&c));
}

TEST_F(unbind, leaves_dmabufs_usable)
{
	struct buffer imported;
	int ours, theirs;

	REQUIRE_EXPORT(&c);
	REQUIRE_IMPORT(&c);
	REQUIRE_VGEM();
	ours = prime_export(c.fd, dst.handle, true);
	theirs = vgem_create(SIZE, true);
	imported = buffer_import(&c, theirs);
	ASSERT_EQ(0, copy_run(&c, &dst, &src));
	ASSERT_EQ(0, copy_run(&c, &imported, &src));

	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	munmap(src.map, SIZE);
	munmap(dst.map, SIZE);
	close(c.fd);
	ASSERT_TRUE(dmabuf_holds(ours, 1));
	ASSERT_TRUE(dmabuf_holds(theirs, 1));
	dmabuf_fill(ours, 3);
	ASSERT_TRUE(dmabuf_holds(ours, 3));
}

static uint64_t unused_mapping_records(void)
{
	return text_value(read_text(DMA_DEBUG_FREE), "");
}

/* Later, the device may have lost its IOMMU domain and its bus offsets. */
TEST_F(unbind, unmaps_buffers_that_are_still_open)
{
	uint64_t before;

	REQUIRE(read_text(DMA_DEBUG_FREE), "no DMA API debugging");
	REQUIRE(!c.engine.local_memory, "buffers are in the device's memory");
	before = unused_mapping_records();
	for (int i = 0; i < 32; i++)
		buffer_unmapped(&c, SIZE, 0);
	REQUIRE(unused_mapping_records() < before, "buffers are not mapped");

	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	ASSERT_GE(unused_mapping_records(), before);
	ASSERT_TRUE(buffer_holds(&src, 1));
}

TEST_F(unbind, fails_queued_jobs)
{
	struct gate gate = gate_create();
	int first = copy_start_held(&c, &dst, &src, &gate);
	int second = copy_start(&c, &dst, &src);

	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	gate_open(&gate);
	ASSERT_EQ(-ENODEV, fence_finish(first));
	ASSERT_EQ(-ENODEV, fence_finish(second));
	ASSERT_TRUE(c.engine.local_memory || buffer_holds(&dst, 2));
}

TEST_F(unbind, fails_a_wait_that_has_begun)
{
	struct gate gate = gate_create();
	uint32_t syncobj =
		syncobj_from_fence(&c, copy_start_held(&c, &dst, &src, &gate));
	struct drm_d3dcopy_ctx_wait state;
	pid_t child = child_start();

	if (!child)
		_exit(context_wait(&c, syncobj, 0, INT64_MAX, &state) !=
		      -ENODEV);
	sleep_ms(200);
	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	gate_open(&gate);
	ASSERT_TRUE(child_succeeded(child));
}

TEST_F(unbind, ends_running_jobs)
{
	int fences[16], result = 0;

	for (size_t i = 0; i < ARRAY_SIZE(fences); i++)
		fences[i] = long_copy_start(&c, &dst, &src, 256);
	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));

	/* Some may have finished, but none after the first that did not. */
	for (size_t i = 0; i < ARRAY_SIZE(fences); i++) {
		int previous = result;

		result = fence_finish(fences[i]);
		ASSERT_TRUE(result == -ENODEV || (!result && !previous));
	}
}

TEST_F(unbind, ends_a_job_that_holds_the_engine)
{
	int fence;

	REQUIRE_INJECTION(&c);
	inject_slow(&c, 4 * PATIENCE_S * 1000);
	fence = copy_start(&c, &dst, &src);
	sleep_ms(100);
	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	ASSERT_EQ(-ENODEV, fence_finish(fence));
}

static void use_until_gone(atomic_uint *rounds)
{
	struct buffer buffer;
	struct job job;
	int err;

	c = client_open();
	src = buffer_filled(&c, SIZE, 1);
	dst = buffer_mapped(&c, SIZE);
	do {
		err = buffer_try_create(&c, SIZE, 0, &buffer);
		job_init_copy(&job, &c, &buffer, &src);
		err = err ?: job_submit(&job);
		if (!err || err == -EBUSY)
			err = handle_close(c.fd, buffer.handle);
		pattern_fill(dst.map, SIZE, 3);
		++*rounds;
	} while (!err);
	_exit(err != -ENODEV);
}

TEST_F(unbind, races_with_clients)
{
	atomic_uint *rounds = shared_memory(2 * sizeof(*rounds));
	pid_t children[2];

	for (size_t i = 0; i < ARRAY_SIZE(children); i++) {
		children[i] = child_start();
		if (!children[i])
			use_until_gone(&rounds[i]);
	}
	ASSERT_TRUE(eventually(rounds[0] > 4 && rounds[1] > 4));
	ASSERT_EQ(0, binding_tell(&self->binding, "unbind"));
	for (size_t i = 0; i < ARRAY_SIZE(children); i++)
		must(child_succeeded(children[i]));
}

TEST_HARNESS_MAIN

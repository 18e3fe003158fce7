// SPDX-License-Identifier: MIT
/*
 * Unloading and loading the module.
 *
 * D3DCOPY_MODULE             the module's file
 * D3DCOPY_MODULE_PARAMETERS  what it was loaded with
 * D3DCOPY_TEST_CYCLES        how many times; 100
 */

#include <sys/syscall.h>

#include "selftest.h"

static struct client c;

static int load(void)
{
	int fd = open(getenv("D3DCOPY_MODULE") ?: "", O_RDONLY);
	int err = 0;

	must(fd >= 0);
	if (syscall(SYS_finit_module, fd,
		    getenv("D3DCOPY_MODULE_PARAMETERS") ?: "", 0))
		err = -errno;
	close(fd);
	return err;
}

static int try_unload(void)
{
	return syscall(SYS_delete_module, "d3dcopy", O_NONBLOCK) ? -errno : 0;
}

/* The last reference to a dma-buf can be dropped by a worker. */
static void unload(void)
{
	must(eventually(!try_unload()));
	must(access(MODULE_DIR, F_OK));
}

/* clang-format off */
FIXTURE(module) {};
/* clang-format on */

FIXTURE_SETUP(module)
{
	c = client_open();
	REQUIRE_ROOT();
	REQUIRE(getenv("D3DCOPY_MODULE"), "D3DCOPY_MODULE is not set");
}

FIXTURE_TEARDOWN_PARENT(module)
{
	must(!access(MODULE_DIR, F_OK) || !load());
}

TEST_F(module, is_pinned_by_a_file_a_mapping_and_a_dmabuf)
{
	struct buffer buffer = buffer_mapped(&c, 1);
	int dmabuf = prime_export(c.fd, buffer.handle, true);

	ASSERT_EQ(-EWOULDBLOCK, try_unload());
	close(c.fd);
	ASSERT_EQ(-EWOULDBLOCK, try_unload());
	munmap(buffer.map, buffer.size);
	if (client_can(&c, DRM_D3DCOPY_ENGINE_EXPORT)) {
		ASSERT_EQ(-EWOULDBLOCK, try_unload());
		close(dmabuf);
	}
	unload();
}

TEST_F(module, is_outlived_by_its_fences)
{
	struct buffer src = buffer_unmapped(&c, 1, 0);
	struct buffer dst = buffer_unmapped(&c, 1, 0);
	int done, cancelled, dmabuf = -1;
	struct gate gate;
	pid_t child;

	REQUIRE_GATE();
	if (client_can(&c, DRM_D3DCOPY_ENGINE_IMPORT) && vgem_present()) {
		dmabuf = vgem_create(src.size, true);
		dst = buffer_import(&c, dmabuf);
	}
	done = copy_start(&c, &dst, &src);
	ASSERT_EQ(0, fence_finish(dup(done)));
	gate = gate_create();
	cancelled = copy_start_held(&c, &dst, &src, &gate);
	close(c.fd);

	/* Unloading starts with the job still behind another driver's fence. */
	child = child_start();
	if (!child) {
		unload();
		_exit(0);
	}
	sleep_ms(200);
	gate_open(&gate);
	ASSERT_TRUE(child_succeeded(child));

	ASSERT_GT(fence_time(done), 0);
	ASSERT_EQ(0, fence_finish(done));
	ASSERT_LT(fence_finish(cancelled), 0);
	ASSERT_TRUE(dmabuf < 0 ||
		    !fence_pending(dmabuf_fence(dmabuf, DMA_BUF_SYNC_WRITE)));
}

/* No timeout: an emulator on a busy host takes seconds over each load. */
TEST_F_TIMEOUT(module, works_after_each_of_many_loads, 0)
{
	uint64_t cycles = setting("D3DCOPY_TEST_CYCLES", 100);
	unsigned int minor = 0;

	for (uint64_t i = 0; i < cycles; i++) {
		close(c.fd);
		unload();
		ASSERT_EQ(0, load());
		c = client_open();
		ASSERT_TRUE(client_works(&c));

		/* A leaked device would keep its number. */
		minor = minor ?: client_minor(&c);
		ASSERT_EQ(minor, client_minor(&c));
	}
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: MIT
/* A signal ends a wait in the driver, and the call can be repeated. */

#include <sys/ioctl.h>
#include <sys/time.h>

#include "selftest.h"

static void ignore(int signal)
{
	(void)signal;
}

TEST(cpu_access_behind_a_write)
{
	const struct itimerval often = { { 0, 50000 }, { 0, 50000 } };
	const struct sigaction interrupt = { .sa_handler = ignore };
	struct dma_buf_sync start = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_READ };
	struct client c = client_open();
	struct buffer src = buffer_filled(&c, 64 * KIB, 1);
	struct buffer dst = buffer_filled(&c, src.size, 2);
	struct gate gate;
	int dmabuf, fence;

	REQUIRE_EXPORT(&c);
	REQUIRE_GATE();
	dmabuf = prime_export(c.fd, dst.handle, true);
	gate = gate_create();
	fence = copy_start_held(&c, &dst, &src, &gate);

	ASSERT_EQ(0, sigaction(SIGALRM, &interrupt, NULL));
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &often, NULL));
	ASSERT_EQ(-1, ioctl(dmabuf, DMA_BUF_IOCTL_SYNC, &start));
	ASSERT_EQ(EINTR, errno);
	ASSERT_TRUE(fence_pending(fence));

	gate_open(&gate);
	ASSERT_TRUE(dmabuf_holds(dmabuf, 1));
	ASSERT_EQ(0, fence_finish(fence));
}

TEST_HARNESS_MAIN

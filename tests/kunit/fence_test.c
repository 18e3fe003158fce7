// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <kunit/test.h>
#include <linux/module.h>

#include "d3dcopy_fence.h"

struct waiter {
	struct dma_fence_cb cb;
	int error;
};

static struct dma_fence *create(struct kunit *test)
{
	struct dma_fence *fence = d3dcopy_fence_alloc();

	KUNIT_ASSERT_NOT_NULL(test, fence);
	d3dcopy_fence_init(fence, dma_fence_context_alloc(1), 1);
	return fence;
}

/* Drops the last reference, as the scheduler may when it frees the job. */
static void note_and_put(struct dma_fence *fence, struct dma_fence_cb *cb)
{
	container_of(cb, struct waiter, cb)->error = fence->error;
	dma_fence_put(fence);
}

static void waiter_sees_the_error(struct kunit *test)
{
	struct dma_fence *fence = create(test);
	struct waiter waiter = {};

	KUNIT_ASSERT_EQ(test, 0,
			dma_fence_add_callback(fence, &waiter.cb,
					       note_and_put));
	d3dcopy_fence_signal(fence, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, waiter.error, -ETIMEDOUT);
}

static void signalled_fence_needs_no_module(struct kunit *test)
{
	struct dma_fence *fence = create(test);

	KUNIT_EXPECT_STREQ(test, fence->ops->get_driver_name(fence), "d3dcopy");
	d3dcopy_fence_signal(fence, 0);
	KUNIT_EXPECT_EQ(test, dma_fence_get_status(fence), 1);
	KUNIT_EXPECT_FALSE(test, within_module((unsigned long)fence->ops,
					       THIS_MODULE));
	dma_fence_put(fence);
}

static struct kunit_case fence_cases[] = {
	KUNIT_CASE(waiter_sees_the_error),
	KUNIT_CASE(signalled_fence_needs_no_module),
	{}
};

static struct kunit_suite fence_suite = {
	.name = "d3dcopy_fence",
	.test_cases = fence_cases,
};
kunit_test_suite(fence_suite);

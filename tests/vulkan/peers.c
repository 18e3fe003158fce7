// SPDX-License-Identifier: MIT
/* Memory and fences that pass between Vulkan and each other kind of adapter. */
#include "blocks.h"

#define SIZE (64 * KIB)
#define CROSS_ADAPTER_FENCE \
	(D3DCOPY_FENCE_SHARED | D3DCOPY_FENCE_SHARED_CROSS_ADAPTER)

static const struct route {
	const char *name, *from, *to;
} routes[] = {
	{ "to in-process", "vulkan", "in-process" },
	{ "from in-process", "in-process", "vulkan" },
	{ "to a node", "vulkan", "kernel-cpu" },
	{ "from a node", "kernel-cpu", "vulkan" },
};

static void use_adapter(const char *name)
{
	struct d3dcopy_device *device;

	skip_unless(!d3dcopy_device_create(name, 0, &device), name);
	d3dcopy_device_release(device);
	use_new_device(name, STRICT);
}

static struct d3dcopy_resource *whole(struct d3dcopy_heap *heap)
{
	return new_placed(heap, 0, BUFFER(SIZE, .flags = CROSS_ADAPTER));
}

/* The taker's copy is queued first, and only the fence holds it. */
TEST_EACH(shared_heap_and_fence, routes)
{
	const struct route *route = fx.row;
	struct d3dcopy_fence *fence, *opened_fence;
	struct d3dcopy_heap *heap, *opened;
	struct d3dcopy_resource *target;
	struct fixture giver, taker;
	int handles[2];

	use_adapter(route->from);
	giver = fx;
	heap = new_heap(HEAP(DEFAULT), SIZE, CROSS_ADAPTER_HEAP);
	assert_ok(d3dcopy_fence_create(fx.device, 0, CROSS_ADAPTER_FENCE,
				       &fence));
	own(fence, d3dcopy_fence_release);
	assert_ok(d3dcopy_heap_share(heap, &handles[0]));
	assert_ok(d3dcopy_fence_share(fence, &handles[1]));
	own_fd(handles[0]);
	own_fd(handles[1]);

	use_adapter(route->to);
	assert_ok(d3dcopy_heap_open_shared(fx.device, handles[0], &opened));
	own(opened, d3dcopy_heap_release);
	assert_ok(d3dcopy_fence_open_shared(fx.device, handles[1],
					    &opened_fence));
	own(opened_fence, d3dcopy_fence_release);
	target = new_target(SIZE);
	assert_ok(d3dcopy_queue_wait(fx.queue, opened_fence, 1));
	copy_all(target, whole(opened));
	submit();
	taker = fx;

	fx = giver;
	copy_all(whole(heap), new_source(SIZE, 1));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 1));
	fx = taker;
	wait_idle();
	assert_pattern(bytes_of(target), SIZE, 1);
}

/* From one adapter's own memory to the other's, with no wait by the program. */
static void relay_frame(enum kind kind)
{
	const struct route *route = fx.row;
	struct block src, middle, dst;
	struct d3dcopy_copier *giver;
	int fence;

	use_adapter(route->from);
	giver = new_copier();
	src = new_block(HIDDEN_BUFFER, SIZE, 1);
	middle = new_block(kind, SIZE, 2);
	use_adapter(route->to);
	dst = new_block(HIDDEN_BUFFER, SIZE, 3);

	copy_block(giver, &middle, &src, -1, &fence);
	copy_block(new_copier(), &dst, &middle, fence, NULL);
	assert_block(&dst);
}

TEST_EACH(frame_through_a_memfd, routes)
{
	relay_frame(MEMFD);
}

TEST_EACH(frame_through_a_dmabuf, routes)
{
	relay_frame(DMABUF);
}

// SPDX-License-Identifier: MIT
#include "harness.h"

void copy_bytes(struct d3dcopy_resource *dst, uint64_t dst_offset,
		struct d3dcopy_resource *src, uint64_t src_offset,
		uint64_t bytes)
{
	d3dcopy_list_copy_buffer_region(fx.list, dst, dst_offset, src,
					src_offset, bytes);
}

void copy_all(struct d3dcopy_resource *dst, struct d3dcopy_resource *src)
{
	d3dcopy_list_copy_resource(fx.list, dst, src);
}

void copy_box(const struct d3dcopy_location *dst, uint32_t x, uint32_t y,
	      uint32_t z, const struct d3dcopy_location *src,
	      const struct d3dcopy_box *box)
{
	d3dcopy_list_copy_texture_region(fx.list, dst, x, y, z, src, box);
}

void copy_whole(const struct d3dcopy_location *dst,
		const struct d3dcopy_location *src)
{
	copy_box(dst, 0, 0, 0, src, NULL);
}

void transition(struct d3dcopy_resource *resource, uint32_t before,
		uint32_t after)
{
	d3dcopy_list_transition(fx.list, resource, before, after);
}

void transition_part(struct d3dcopy_resource *resource, uint32_t subresource,
		     uint32_t before, uint32_t after, uint32_t flags)
{
	struct d3dcopy_barrier barrier = {
		.flags = flags,
		.resource = resource,
		.subresource = subresource,
		.before = before,
		.after = after,
	};

	d3dcopy_list_barriers(fx.list, &barrier, 1);
}

void alias(struct d3dcopy_resource *before, struct d3dcopy_resource *after)
{
	struct d3dcopy_barrier barrier = {
		.type = D3DCOPY_BARRIER_ALIASING,
		.resource = after,
		.alias_before = before,
	};

	d3dcopy_list_barriers(fx.list, &barrier, 1);
}

int execute(void)
{
	return d3dcopy_queue_execute(fx.queue, &fx.list, 1);
}

void submit(void)
{
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	assert_ok(d3dcopy_list_reset(fx.list, fx.allocator));
}

void wait_idle(void)
{
	/* QEMU's PL330 can take a minute over the largest job. */
	assert_ok(d3dcopy_queue_wait_idle(fx.queue,
					  (slow_machine() ? 8 : 1) * PATIENCE));
}

void run(void)
{
	submit();
	wait_idle();
}

struct d3dcopy_fence *close_gate(void)
{
	struct d3dcopy_fence *gate = new_fence(0);

	assert_ok(d3dcopy_queue_wait(fx.queue, gate, 1));
	return gate;
}

void open_gate(struct d3dcopy_fence *gate)
{
	assert_ok(d3dcopy_fence_signal(gate, 1));
	wait_idle();
}

// SPDX-License-Identifier: MIT
#include <poll.h>
#include <sys/eventfd.h>

#include "harness.h"

struct d3dcopy_heap_properties properties_of(enum d3dcopy_heap_type type)
{
	struct d3dcopy_heap_properties properties = { type };

	if (type == VISIBLE) {
		properties.cpu_page = D3DCOPY_CPU_PAGE_WRITE_BACK;
		properties.pool = D3DCOPY_POOL_L0;
	}
	return properties;
}

int try_committed(enum d3dcopy_heap_type type, uint32_t heap_flags,
		  const struct d3dcopy_resource_desc *desc, uint32_t state,
		  struct d3dcopy_resource **resource)
{
	struct d3dcopy_heap_properties properties = properties_of(type);
	int ret = d3dcopy_resource_create_committed(fx.device, &properties,
						    heap_flags, desc, state,
						    NULL, resource);

	if (!ret && resource)
		own(*resource, d3dcopy_resource_release);
	return ret;
}

struct d3dcopy_resource *new_committed(enum d3dcopy_heap_type type,
				       const struct d3dcopy_resource_desc *desc,
				       uint32_t state)
{
	struct d3dcopy_resource *resource;

	assert_ok(try_committed(type, 0, desc, state, &resource));
	return resource;
}

struct d3dcopy_resource *new_resource(const struct d3dcopy_resource_desc *desc)
{
	return new_committed(HEAP(DEFAULT), desc, COMMON);
}

struct d3dcopy_resource *new_buffer(enum d3dcopy_heap_type type, uint64_t size)
{
	struct d3dcopy_resource *buffer;

	if (type == VISIBLE)
		return new_committed(type, BUFFER(size), COMMON);
	assert_ok(d3dcopy_buffer_create(fx.device, type, size, &buffer));
	return own(buffer, d3dcopy_resource_release);
}

struct d3dcopy_resource *new_source(uint64_t size, uint64_t seed)
{
	struct d3dcopy_resource *buffer = new_buffer(VISIBLE, size);

	fill_pattern(bytes_of(buffer), size, seed);
	return buffer;
}

struct d3dcopy_resource *new_target(uint64_t size)
{
	struct d3dcopy_resource *buffer = new_buffer(VISIBLE, size);

	memset(bytes_of(buffer), GUARD, size);
	return buffer;
}

struct d3dcopy_heap *new_heap(enum d3dcopy_heap_type type, uint64_t size,
			      uint32_t flags)
{
	struct d3dcopy_heap_desc desc = { size, properties_of(type), 0, flags };
	struct d3dcopy_heap *heap;

	assert_ok(d3dcopy_heap_create(fx.device, &desc, &heap));
	return own(heap, d3dcopy_heap_release);
}

struct d3dcopy_resource *new_placed(struct d3dcopy_heap *heap, uint64_t offset,
				    const struct d3dcopy_resource_desc *desc)
{
	struct d3dcopy_resource *resource;

	assert_ok(d3dcopy_resource_create_placed(fx.device, heap, offset, desc,
						 COMMON, NULL, &resource));
	return own(resource, d3dcopy_resource_release);
}

struct d3dcopy_allocator *new_allocator(enum d3dcopy_list_type type)
{
	struct d3dcopy_allocator *allocator;

	assert_ok(d3dcopy_allocator_create(fx.device, type, &allocator));
	return own(allocator, d3dcopy_allocator_release);
}

struct d3dcopy_queue *new_queue(enum d3dcopy_list_type type)
{
	struct d3dcopy_queue *queue;

	assert_ok(d3dcopy_queue_create(fx.device, type, &queue));
	return own(queue, d3dcopy_queue_release);
}

struct d3dcopy_fence *new_fence(uint64_t value)
{
	struct d3dcopy_fence *fence;

	assert_ok(d3dcopy_fence_create(fx.device, value, 0, &fence));
	return own(fence, d3dcopy_fence_release);
}

void *new_memory(size_t size)
{
	return own(calloc(1, size), free);
}

int new_event(void)
{
	return own_fd(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
}

uint8_t *bytes_of(struct d3dcopy_resource *buffer)
{
	void *data;

	assert_ok(d3dcopy_resource_map(buffer, 0, NULL, &data));
	return data;
}

uint64_t counter(enum d3dcopy_counter which)
{
	uint64_t value;

	assert_ok(d3dcopy_device_get_counter(fx.device, which, &value));
	return value;
}

uint64_t bytes_copied(void)
{
	return counter(D3DCOPY_COUNTER_HARDWARE_BYTES) +
	       counter(D3DCOPY_COUNTER_CPU_BYTES);
}

bool readable(int fd, uint64_t timeout)
{
	struct pollfd entry = { .fd = fd, .events = POLLIN };

	return poll(&entry, 1, timeout / 1000000) == 1 &&
	       (entry.revents & POLLIN);
}

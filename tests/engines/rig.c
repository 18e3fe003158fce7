// SPDX-License-Identifier: MIT
#include "now.h"
#include "rig.h"

struct rig rig_open(const char *adapter)
{
	const enum d3dcopy_list_type type = D3DCOPY_LIST_COPY;
	struct rig rig = { 0 };

	must(!d3dcopy_device_create(adapter, 0, &rig.device));
	must(!d3dcopy_queue_create(rig.device, type, &rig.queue));
	must(!d3dcopy_allocator_create(rig.device, type, &rig.allocator));
	must(!d3dcopy_list_create(rig.device, type, rig.allocator, &rig.list));
	must(!d3dcopy_fence_create(rig.device, 0, 0, &rig.fence));
	return rig;
}

/* Turns each counter in @cost into how far it has moved since. */
static void count_since(struct d3dcopy_device *device, struct cost *cost)
{
	uint64_t *const fields[] = {
		[D3DCOPY_COUNTER_HARDWARE_BYTES] = &cost->hardware_bytes,
		[D3DCOPY_COUNTER_CPU_BYTES] = &cost->cpu_bytes,
		[D3DCOPY_COUNTER_SUBMITS] = &cost->submits,
		[D3DCOPY_COUNTER_DESCRIPTORS] = &cost->descriptors,
		[D3DCOPY_COUNTER_INTERRUPTS] = &cost->interrupts,
	};
	uint64_t value;

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		must(!d3dcopy_device_get_counter(device, i, &value));
		*fields[i] = value - *fields[i];
	}
}

struct cost rig_run(struct rig *rig)
{
	uint64_t value = ++rig->fence_value;
	struct cost cost = { 0 };
	int64_t start;

	must(!d3dcopy_list_close(rig->list));
	count_since(rig->device, &cost);

	start = now_ns();
	must(!d3dcopy_queue_execute(rig->queue, &rig->list, 1));
	must(!d3dcopy_queue_signal(rig->queue, rig->fence, value));
	must(!d3dcopy_fence_wait(rig->fence, value, D3DCOPY_TIMEOUT_INFINITE));
	cost.ns = now_ns() - start;

	count_since(rig->device, &cost);
	must(!d3dcopy_allocator_reset(rig->allocator));
	must(!d3dcopy_list_reset(rig->list, rig->allocator));
	return cost;
}

struct d3dcopy_resource *rig_buffer(struct rig *rig,
				    enum d3dcopy_heap_type type, size_t size)
{
	struct d3dcopy_resource *buffer;

	must(!d3dcopy_buffer_create(rig->device, type, size, &buffer));
	return buffer;
}

void *map(struct d3dcopy_resource *buffer)
{
	void *data;

	must(!d3dcopy_resource_map(buffer, 0, NULL, &data));
	return data;
}

void fill(uint32_t *words, size_t size)
{
	for (uint32_t i = 0; i < size / sizeof(*words); i++)
		words[i] = (i + 1) * 0x9e3779b1;
}

// SPDX-License-Identifier: MIT
/*
 * Runs one check on the adapter that D3DCOPY_ADAPTER names, prints its figures
 * and fails if they miss their targets. Process exit releases everything.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "check.h"

void must_fail(const char *file, int line, const char *condition)
{
	printf("%s:%d: failed: %s\n", file, line, condition);
	exit(EXIT_FAILURE);
}

uint64_t now_ns(void)
{
	struct timespec now;

	must(!clock_gettime(CLOCK_MONOTONIC, &now));
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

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

	for (size_t i = 0; i < sizeof(fields) / sizeof(fields[0]); i++) {
		must(!d3dcopy_device_get_counter(device, i, &value));
		*fields[i] = value - *fields[i];
	}
}

/* Runs what was recorded, and opens the list again. */
struct cost rig_run(struct rig *rig)
{
	uint64_t value = ++rig->fence_value;
	struct cost cost = { 0 };
	uint64_t start;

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

/* No two words are equal, and none is zero. */
void fill(uint32_t *words, size_t size)
{
	for (uint32_t i = 0; i < size / sizeof(*words); i++)
		words[i] = (i + 1) * 0x9e3779b1;
}

static void list_hardware(void)
{
	const struct d3dcopy_adapter_info *info;
	struct d3dcopy_adapters *adapters;

	must(!d3dcopy_adapters_create(&adapters));
	for (uint32_t i = 0; (info = d3dcopy_adapters_get(adapters, i)); i++)
		if (info->flags & D3DCOPY_ADAPTER_HARDWARE)
			printf("%s align=%u min=%u %s\n", info->engine,
			       info->alignment, info->min_hardware_bytes,
			       info->provider);
	d3dcopy_adapters_release(adapters);
}

static void print_preferred(void)
{
	must(!unsetenv("D3DCOPY_ADAPTER"));
	puts(d3dcopy_device_get_adapter(rig_open(NULL).device)->engine);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} checks[] = {
		{ "list", list_hardware },
		{ "preferred", print_preferred },
		{ "frame", check_frame },
		{ "fragmented-frame", check_fragmented_frame },
		{ "mips", check_mips },
		{ "instructions", check_instructions },
		{ "vram", check_vram },
	};
	const size_t count = sizeof(checks) / sizeof(checks[0]);

	if (argc == 4 && !strcmp(argv[1], "display")) {
		set_display(argv[2], !strcmp(argv[3], "on"));
		return 0;
	}
	for (size_t i = 0; argc == 2 && i < count; i++) {
		if (!strcmp(argv[1], checks[i].name)) {
			checks[i].run();
			return 0;
		}
	}

	fputs("usage: engine-check ", stderr);
	for (size_t i = 0; i < count; i++)
		fprintf(stderr, "%s | ", checks[i].name);
	fputs("display REGISTERS on|off\n", stderr);
	return 2;
}

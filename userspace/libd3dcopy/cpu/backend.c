// SPDX-License-Identifier: MIT
/* The in-process backend: copies on this process's own threads. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "cpu/cpu.h"

#define NANOSECONDS_PER_SECOND 1000000000
#define ASSUMED_CACHE_SIZE (8 * MIB)
/* A larger cache is spread over several chips, or shared with many cores. */
#define MAX_CACHE_SIZE (32 * MIB)

static void destroy(struct d3c_backend *backend)
{
	struct d3c_cpu *cpu = d3c_cpu(backend);

	d3c_pool_fini(&cpu->pool);
	free(cpu);
}

static int get_counter(struct d3c_backend *backend,
		       enum d3dcopy_counter counter, uint64_t *value)
{
	struct d3c_cpu *cpu = d3c_cpu(backend);

	*value = 0;
	if (counter == D3DCOPY_COUNTER_CPU_BYTES)
		*value = cpu->bytes;
	else if (counter == D3DCOPY_COUNTER_SUBMITS)
		*value = cpu->jobs;
	return 0;
}

static int read_clock(struct d3c_backend *backend, uint64_t *ticks,
		      uint64_t *monotonic_ns)
{
	(void)backend;
	*ticks = d3c_deadline(0);
	*monotonic_ns = *ticks;
	return 0;
}

static int queue_create(struct d3c_backend *backend,
			struct d3c_backend_queue **base)
{
	struct d3c_cpu_queue *queue = calloc(1, sizeof(*queue));

	if (!queue)
		return -ENOMEM;
	queue->base.backend = backend;
	queue->history.cache_bytes = d3c_cpu(backend)->cache_bytes;
	queue->history.most_helpers = d3c_cpu(backend)->pool.size;
	*base = &queue->base;
	return 0;
}

static void queue_destroy(struct d3c_backend_queue *base)
{
	struct d3c_cpu_queue *queue = d3c_cpu_queue(base);

	d3c_vector_fini(&queue->buffers);
	free(queue);
}

static const struct d3c_backend_ops ops = {
	.destroy = destroy,
	.get_counter = get_counter,
	.read_clock = read_clock,
	.memory_create = d3c_cpu_memory_create,
	.memory_import = d3c_cpu_memory_import,
	.memory_destroy = d3c_cpu_memory_destroy,
	.queue_create = queue_create,
	.queue_destroy = queue_destroy,
	.run = d3c_cpu_run,
};

/* The last level that sysfs lists for the first CPU; 0 if there is none. */
static uint64_t listed_cache_size(void)
{
	uint64_t kib = 0;

	for (int index = 0;; index++) {
		char text[64];
		FILE *file;

		snprintf(text, sizeof(text),
			 "/sys/devices/system/cpu/cpu0/cache/index%d/size",
			 index);
		file = fopen(text, "re");
		if (!file)
			return kib * KIB;
		if (fgets(text, sizeof(text), file))
			kib = strtoull(text, NULL, 10);
		fclose(file);
	}
}

static uint64_t cache_size(void)
{
	uint64_t size = listed_cache_size();

#ifdef _SC_LEVEL3_CACHE_SIZE
	if (!size && sysconf(_SC_LEVEL3_CACHE_SIZE) > 0)
		size = sysconf(_SC_LEVEL3_CACHE_SIZE);
#endif
	return size ? min_u64(size, MAX_CACHE_SIZE) : ASSUMED_CACHE_SIZE;
}

int d3c_cpu_backend_create(struct d3c_backend **backend)
{
	struct d3c_cpu *cpu = calloc(1, sizeof(*cpu));

	if (!cpu)
		return -ENOMEM;

	d3c_pool_init(&cpu->pool);
	cpu->streaming = d3c_streaming_best();
	/* Source and destination both pass through the cache. */
	cpu->cache_bytes = cache_size() / 2;
	snprintf(cpu->provider, sizeof(cpu->provider), "%u CPU thread%s, %s",
		 cpu->pool.size + 1, cpu->pool.size ? "s" : "",
		 cpu->streaming->name);

	cpu->base.ops = &ops;
	cpu->base.info = (struct d3dcopy_adapter_info){
		.engine = D3C_IN_PROCESS,
		.provider = cpu->provider,
		.node = "",
		.flags = D3DCOPY_ADAPTER_DMABUF_IMPORT |
			 D3DCOPY_ADAPTER_POINTER_IMPORT |
			 D3DCOPY_ADAPTER_GPU_UPLOAD |
			 D3DCOPY_ADAPTER_SHARED_HEAPS,
		.alignment = 1,
		.timestamp_frequency = NANOSECONDS_PER_SECOND,
		.max_heap_size = min_u64((uint64_t)sysconf(_SC_PHYS_PAGES) *
						 sysconf(_SC_PAGESIZE),
					 PTRDIFF_MAX),
	};
	if (d3c_dmabuf_can_create())
		cpu->base.info.flags |= D3DCOPY_ADAPTER_DMABUF_EXPORT;

	*backend = &cpu->base;
	return 0;
}

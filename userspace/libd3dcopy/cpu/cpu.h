/* SPDX-License-Identifier: MIT */
#ifndef D3C_CPU_CPU_H
#define D3C_CPU_CPU_H

#include "backend/backend.h"
#include "base/vector.h"
#include "cpu/history.h"
#include "cpu/pool.h"
#include "cpu/streaming.h"

/**
 * struct d3c_cpu - The in-process backend
 * @base: What every backend has.
 * @pool: Helps with large copies.
 * @streaming: The best streaming copy that this CPU has.
 * @cache_bytes: Copying this much drives a destination out of the cache.
 * @bytes: Bytes copied.
 * @jobs: Jobs run.
 * @provider: The adapter's description.
 */
struct d3c_cpu {
	struct d3c_backend base;
	struct d3c_pool pool;
	const struct d3c_streaming_path *streaming;
	uint64_t cache_bytes;
	atomic_uint_least64_t bytes;
	atomic_uint_least64_t jobs;
	char provider[64];
};

/* @buffers is the checker's table, kept so that a warm queue never allocates. */
struct d3c_cpu_queue {
	struct d3c_backend_queue base;
	struct d3c_vector buffers;
	struct d3c_history history;
};

static inline struct d3c_cpu *d3c_cpu(struct d3c_backend *backend)
{
	return container_of(backend, struct d3c_cpu, base);
}

static inline struct d3c_cpu_queue *
d3c_cpu_queue(struct d3c_backend_queue *queue)
{
	return container_of(queue, struct d3c_cpu_queue, base);
}

int d3c_cpu_memory_create(struct d3c_backend *backend,
			  struct d3c_memory *memory);
int d3c_cpu_memory_import(struct d3c_backend *backend,
			  struct d3c_memory *memory);
void d3c_cpu_memory_destroy(struct d3c_backend *backend,
			    struct d3c_memory *memory);

/* Makes the copies of a stream that has been checked. */
void d3c_cpu_copy(struct d3c_cpu *cpu, const struct d3c_stream *stream,
		  const struct d3c_tactics *tactics);

int d3c_cpu_run(struct d3c_backend_queue *queue, const struct d3c_job *job);

#endif /* D3C_CPU_CPU_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_BACKEND_BACKEND_H
#define D3C_BACKEND_BACKEND_H

/**
 * DOC: Backends
 *
 * A backend owns memory and runs packets. It knows nothing of formats, states
 * or fences. Its functions return a negative errno and leave the message to
 * their caller.
 */

#include <d3dcopy.h>

#include "base/util.h"

struct d3c_backend;

enum d3c_memory_flags {
	D3C_MEMORY_MAPPABLE = 0x1,
	D3C_MEMORY_SHARED = 0x2,
	D3C_MEMORY_READ_ONLY = 0x4,
	D3C_MEMORY_EXPLICIT_SYNC = 0x8,
	/* Its descriptor is a dma-buf, so CPU access must be bracketed. */
	D3C_MEMORY_DMABUF = 0x10,
	/* The program's own, at any alignment: it has a mapping and no file. */
	D3C_MEMORY_POINTER = 0x20,
	/* The CPU will read it, so it should be cached. */
	D3C_MEMORY_CACHED = 0x40,
	/* It belongs in the device's own memory, if there is any. */
	D3C_MEMORY_LOCAL = 0x80,
};

/**
 * struct d3c_memory - One allocation; the caller owns the structure
 * @size: Its size in bytes.
 * @cpu: Its mapping, or NULL before the first d3c_backend_ops.memory_map.
 * @flags: Bits of &enum d3c_memory_flags.
 * @fd: The file of shared or imported memory, which it owns; else -1.
 * @handle: The backend's own number for it.
 * @data: The backend's own record of it.
 */
struct d3c_memory {
	uint64_t size;
	void *cpu;
	uint32_t flags;
	int fd;
	uint32_t handle;
	void *data;
};

/**
 * struct d3c_stamp - Stores the 64-bit tick count, once earlier packets are done
 * @at: Bytes of packets before it.
 * @buffer: Where to store it, as an index into the stream's table.
 * @offset: The place in that buffer, a multiple of 8. Later packets may read it.
 */
struct d3c_stamp {
	size_t at;
	uint32_t buffer;
	uint64_t offset;
};

/**
 * struct d3c_stream - The packets of one command list
 * @packets: The packets, which are valid and whose buffer numbers index
 *	@memories. They are not bound by any engine's limits.
 * @size: Their size in bytes.
 * @memories: The buffer table. An allocation may stand in it more than once.
 * @memory_count: Its length.
 * @stamps: Its timestamps, in order, on an adapter that has a frequency.
 * @stamp_count: How many there are. With any, there may be no packets.
 */
struct d3c_stream {
	const void *packets;
	size_t size;
	struct d3c_memory *const *memories;
	uint32_t memory_count;
	const struct d3c_stamp *stamps;
	uint32_t stamp_count;
};

/* Whether it copies to or from the program's own pages. */
static inline bool d3c_stream_has_pointer(const struct d3c_stream *stream)
{
	for (uint32_t i = 0; i < stream->memory_count; i++)
		if (stream->memories[i]->flags & D3C_MEMORY_POINTER)
			return true;
	return false;
}

/**
 * struct d3c_job - The streams of one execute, which run in order
 * @streams: The streams, none of them empty.
 * @stream_count: How many there are.
 * @bytes: Bytes that they copy.
 * @point: Set by a backend that submits: the point on its queue at which all
 *	that it has taken of this job is done.
 * @resume: How far such a backend has got; it starts all zero.
 * @resume.stream: Streams taken whole.
 * @resume.offset: Bytes of packets taken whole in the next stream.
 * @resume.bytes: Bytes taken of the next packet's copy.
 * @resume.stamp: Timestamps taken in the next stream.
 */
struct d3c_job {
	struct d3c_stream *streams;
	uint32_t stream_count;
	uint64_t bytes;
	uint64_t point;
	struct {
		uint32_t stream;
		size_t offset;
		uint64_t bytes;
		uint32_t stamp;
	} resume;
};

/**
 * struct d3c_backend_queue - Backends embed this in their own queue
 * @backend: Its backend.
 * @quick_bytes: May be set by d3c_backend_ops.run: a job of up to this size is
 *	done sooner than another thread could do it and say so.
 */
struct d3c_backend_queue {
	struct d3c_backend *backend;
	uint64_t quick_bytes;
};

/**
 * struct d3c_backend_ops - What a backend does
 * @open: Make a backend that has only been listed ready for use. NULL where every
 *	one is.
 * @destroy: Free the backend, after all its memory and queues.
 * @get_counter: Read a known counter.
 * @read_clock: Read the timestamps' clock and CLOCK_MONOTONIC at one moment.
 *	Needed where the adapter has a timestamp frequency.
 * @local_budget: Bytes of local memory that the process may use now. NULL where
 *	that is all of it.
 * @memory_create: Allocate zeroed memory of the given size and flags. Shared
 *	memory gets a descriptor.
 * @memory_import: Take up the memory behind the given descriptor or pointer.
 * @memory_map: Set the mapping, which lasts as long as the memory. NULL where
 *	memory is always mapped.
 * @memory_destroy: Undo a creation or an import, and any mapping, but leave the
 *	descriptor open.
 * @queue_create: Make a queue.
 * @queue_destroy: Free one, whatever it still has in flight.
 * @run: Do a job on the calling thread. A backend has either this or all the
 *	rest. One call at a time for each queue.
 * @submit: Hand a job over without waiting. -EBUSY means that only part was
 *	taken: call again after a @wait.
 * @submit_sync_file: Hold later jobs behind a sync_file, giving a point. NULL
 *	where the library must poll it.
 * @wait: Block until a point. Fails with -ETIMEDOUT after a hang, -ENODEV when
 *	the adapter is gone, or another error. It may run beside the others.
 * @completed: The last point that is done.
 * @export_sync_file: Get a sync_file for a point. Point 0 needs no queue, and has
 *	already signalled. -EAGAIN means that the CPU has a part in that work: ask
 *	again after a @wait.
 */
struct d3c_backend_ops {
	int (*open)(struct d3c_backend *backend);
	void (*destroy)(struct d3c_backend *backend);
	int (*get_counter)(struct d3c_backend *backend,
			   enum d3dcopy_counter counter, uint64_t *value);
	int (*read_clock)(struct d3c_backend *backend, uint64_t *ticks,
			  uint64_t *monotonic_ns);
	uint64_t (*local_budget)(struct d3c_backend *backend);

	int (*memory_create)(struct d3c_backend *backend,
			     struct d3c_memory *memory);
	int (*memory_import)(struct d3c_backend *backend,
			     struct d3c_memory *memory);
	int (*memory_map)(struct d3c_backend *backend,
			  struct d3c_memory *memory);
	void (*memory_destroy)(struct d3c_backend *backend,
			       struct d3c_memory *memory);

	int (*queue_create)(struct d3c_backend *backend,
			    struct d3c_backend_queue **queue);
	void (*queue_destroy)(struct d3c_backend_queue *queue);

	int (*run)(struct d3c_backend_queue *queue, const struct d3c_job *job);

	int (*submit)(struct d3c_backend_queue *queue, struct d3c_job *job);
	int (*submit_sync_file)(struct d3c_backend_queue *queue, int fd,
				uint64_t *point);
	int (*wait)(struct d3c_backend_queue *queue, uint64_t point);
	uint64_t (*completed)(struct d3c_backend_queue *queue);
	int (*export_sync_file)(struct d3c_backend *backend,
				struct d3c_backend_queue *queue, uint64_t point,
				int *fd);
};

/* Backends embed this. They own the strings in @info. */
struct d3c_backend {
	const struct d3c_backend_ops *ops;
	struct d3dcopy_adapter_info info;
};

#define D3C_IN_PROCESS "in-process"
#define D3C_VULKAN "vulkan"
#define D3C_MAX_VULKAN_DEVICES 64

int d3c_cpu_backend_create(struct d3c_backend **backend);

/* Fails with -ENOTTY if the node belongs to another driver. */
int d3c_node_backend_create(const char *path, struct d3c_backend **backend);

/*
 * Makes a backend for each Vulkan device, best first, and returns how many. They
 * are not open, and one whose description has an error never can be.
 */
int d3c_vulkan_list(struct d3c_backend **backends);

#endif /* D3C_BACKEND_BACKEND_H */

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef _D3DCOPY_DRM_H_
#define _D3DCOPY_DRM_H_

#ifdef __KERNEL__
#include <uapi/drm/drm.h>
#else
#include <drm.h>
#endif

#if defined(__cplusplus)
extern "C" {
#endif

/**
 * DOC: Conventions
 *
 * Padding and unknown flags must be zero. Structures grow only by appending,
 * and zero in a new field means the old behaviour. Each addition raises the
 * driver's minor version, which DRM_IOCTL_VERSION reports.
 *
 * ENOENT means an unknown handle, EINVAL a bad argument, E2BIG a request past
 * one of &struct drm_d3dcopy_limits, EOPNOTSUPP a missing feature and ENODEV
 * a device that is gone. An interrupted ioctl can be repeated unchanged.
 */

#define DRM_D3DCOPY_QUERY 0x00
#define DRM_D3DCOPY_BO_CREATE 0x01
#define DRM_D3DCOPY_BO_MMAP_OFFSET 0x02
#define DRM_D3DCOPY_CTX_CREATE 0x03
#define DRM_D3DCOPY_CTX_DESTROY 0x04
#define DRM_D3DCOPY_SUBMIT 0x05
#define DRM_D3DCOPY_CTX_STATE 0x06
#define DRM_D3DCOPY_CTX_WAIT 0x07

/**
 * enum drm_d3dcopy_query_type - What &struct drm_d3dcopy_query returns
 * @DRM_D3DCOPY_QUERY_ENGINE: &struct drm_d3dcopy_engine
 * @DRM_D3DCOPY_QUERY_LIMITS: &struct drm_d3dcopy_limits
 * @DRM_D3DCOPY_QUERY_DEVICE_COUNTERS: &struct drm_d3dcopy_counters, over all
 *	clients
 * @DRM_D3DCOPY_QUERY_CLIENT_COUNTERS: &struct drm_d3dcopy_counters, for this
 *	open file alone
 */
enum drm_d3dcopy_query_type {
	DRM_D3DCOPY_QUERY_ENGINE = 0,
	DRM_D3DCOPY_QUERY_LIMITS = 1,
	DRM_D3DCOPY_QUERY_DEVICE_COUNTERS = 2,
	DRM_D3DCOPY_QUERY_CLIENT_COUNTERS = 3,
};

/**
 * struct drm_d3dcopy_query - Argument of DRM_IOCTL_D3DCOPY_QUERY
 * @type: One of &enum drm_d3dcopy_query_type.
 * @size: In: the room at @pointer; what the kernel's structure does not fill
 *	is zeroed. At most 4096. Out: the size of the kernel's structure.
 * @pointer: Where to write, or 0 to ask for @size alone.
 */
struct drm_d3dcopy_query {
	__u32 type;
	__u32 size;
	__u64 pointer;
};

/* Copies are done by hardware, as far as it can reach. */
#define DRM_D3DCOPY_ENGINE_HARDWARE (1U << 0)
/* Buffers can be exported as dma-bufs. */
#define DRM_D3DCOPY_ENGINE_EXPORT (1U << 1)
/* Other drivers' dma-bufs can be imported. */
#define DRM_D3DCOPY_ENGINE_IMPORT (1U << 2)
/* Buffers live in the device's own memory; CPU reads of them are slow. */
#define DRM_D3DCOPY_ENGINE_LOCAL_MEMORY (1U << 3)

/**
 * struct drm_d3dcopy_engine - What runs this device's copies
 * @name: "kernel-cpu", "dmaengine" or "radeon"; NUL-terminated.
 * @provider: The hardware behind the engine; NUL-terminated, maybe empty.
 * @flags: DRM_D3DCOPY_ENGINE_* bits.
 * @alignment: What the hardware needs of addresses and lengths. Packets need
 *	not honour it: the CPU copies the rest.
 * @min_hardware_bytes: Shorter runs go to the CPU.
 * @pad: Zero.
 * @local_memory: Bytes of the device's own memory, or 0.
 */
struct drm_d3dcopy_engine {
	char name[32];
	char provider[96];
	__u32 flags;
	__u32 alignment;
	__u32 min_hardware_bytes;
	__u32 pad;
	__u64 local_memory;
};

/**
 * struct drm_d3dcopy_limits - What a client may ask for
 * @max_bo_size: Bytes in one buffer.
 * @max_job_bytes: Bytes copied by one job; at least 1 MiB.
 * @max_job_rows: Rows copied by one job, over all its packets and slices. A
 *	linear packet is one row.
 * @max_stream_size: Bytes of packets in one job.
 * @max_buffers: Entries in one job's buffer table.
 * @max_syncs: Entries in each of one job's two syncobj arrays.
 * @max_queued_jobs: Unfinished jobs in one context.
 * @max_contexts: Contexts in one open file. A destroyed one counts until its
 *	jobs have finished.
 */
struct drm_d3dcopy_limits {
	__u64 max_bo_size;
	__u64 max_job_bytes;
	__u32 max_job_rows;
	__u32 max_stream_size;
	__u32 max_buffers;
	__u32 max_syncs;
	__u32 max_queued_jobs;
	__u32 max_contexts;
};

/**
 * struct drm_d3dcopy_counters - Running totals
 * @submits: Accepted submit ioctls.
 * @jobs_completed: Jobs that ran to their end.
 * @jobs_failed: Jobs that failed or were cancelled.
 * @hardware_bytes: Bytes that the hardware moved.
 * @cpu_bytes: Bytes that a CPU moved.
 * @descriptors: DMA descriptors or blits given to the hardware.
 * @interrupts: Completion interrupts handled.
 * @resets: Times that a hung or failed engine was stopped.
 * @busy_ns: Time from the start of jobs to their end.
 *
 * A job is counted before its fence signals.
 */
struct drm_d3dcopy_counters {
	__u64 submits;
	__u64 jobs_completed;
	__u64 jobs_failed;
	__u64 hardware_bytes;
	__u64 cpu_bytes;
	__u64 descriptors;
	__u64 interrupts;
	__u64 resets;
	__u64 busy_ns;
};

/*
 * The buffer can be neither mapped nor exported (EPERM), which spares its jobs
 * all cache maintenance.
 */
#define DRM_D3DCOPY_BO_NO_CPU_ACCESS (1U << 0)

/**
 * struct drm_d3dcopy_bo_create - Argument of DRM_IOCTL_D3DCOPY_BO_CREATE
 * @size: In: bytes wanted, not 0. Out: rounded up to whole pages.
 * @flags: DRM_D3DCOPY_BO_* bits.
 * @handle: Out: GEM handle of the new, zeroed buffer.
 *
 * Fails with ENOMEM when system or device memory is full.
 */
struct drm_d3dcopy_bo_create {
	__u64 size;
	__u32 flags;
	__u32 handle;
};

/**
 * struct drm_d3dcopy_bo_mmap_offset - Argument of
 *	DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET
 * @handle: GEM handle. An imported buffer is refused with EPERM: it is mapped
 *	through its dma-buf.
 * @flags: Zero.
 * @offset: Out: offset for mmap() on the DRM file.
 *
 * The mapping needs no flushing: a job sees what the CPU wrote before the job
 * started, and the CPU sees what a job wrote once its fence has signalled.
 */
struct drm_d3dcopy_bo_mmap_offset {
	__u32 handle;
	__u32 flags;
	__u64 offset;
};

/**
 * struct drm_d3dcopy_ctx_create - Argument of DRM_IOCTL_D3DCOPY_CTX_CREATE
 * @flags: Zero.
 * @ctx: Out: id, never 0, of a queue whose jobs run in order.
 *
 * Fails with ENOSPC past &drm_d3dcopy_limits.max_contexts.
 */
struct drm_d3dcopy_ctx_create {
	__u32 flags;
	__u32 ctx;
};

/**
 * struct drm_d3dcopy_ctx_destroy - Argument of DRM_IOCTL_D3DCOPY_CTX_DESTROY
 * @ctx: Context id. Its jobs that have not started may be cancelled.
 * @pad: Zero.
 */
struct drm_d3dcopy_ctx_destroy {
	__u32 ctx;
	__u32 pad;
};

/**
 * enum drm_d3dcopy_ctx_status - What became of a context
 * @DRM_D3DCOPY_CTX_OK: None of its jobs has failed.
 * @DRM_D3DCOPY_CTX_HUNG: One stopped advancing; its fence has ETIMEDOUT.
 * @DRM_D3DCOPY_CTX_FAULT: One met an error; its fence has EIO.
 */
enum drm_d3dcopy_ctx_status {
	DRM_D3DCOPY_CTX_OK = 0,
	DRM_D3DCOPY_CTX_HUNG = 1,
	DRM_D3DCOPY_CTX_FAULT = 2,
};

/**
 * struct drm_d3dcopy_ctx_state - Argument of DRM_IOCTL_D3DCOPY_CTX_STATE
 * @ctx: Context id.
 * @status: Out: one of &enum drm_d3dcopy_ctx_status.
 * @completed: Out: how many of its jobs ran to their end. In a lost context
 *	the next one is the job that failed.
 *
 * Both are updated before a job's fence signals. A failed job loses its
 * context: the jobs behind it, and new submits, fail with ECANCELED.
 */
struct drm_d3dcopy_ctx_state {
	__u32 ctx;
	__u32 status;
	__u64 completed;
};

/**
 * struct drm_d3dcopy_ctx_wait - Argument of DRM_IOCTL_D3DCOPY_CTX_WAIT
 * @ctx: Context id.
 * @status: Out: as in &struct drm_d3dcopy_ctx_state, after the wait.
 * @completed: Out: likewise.
 * @syncobj: Handle of the syncobj to wait on.
 * @flags: Zero.
 * @point: Timeline point, or 0 for a binary syncobj. A point that has no fence
 *	yet fails with EINVAL.
 * @deadline_ns: When to fail with ETIME, on CLOCK_MONOTONIC. 0 only polls, and
 *	INT64_MAX waits for as long as it takes.
 *
 * Waits for a job and tells how it ended, which a syncobj wait does not. Fails
 * with ENODEV if the device is unbound meanwhile. Since version 1.1.
 */
struct drm_d3dcopy_ctx_wait {
	__u32 ctx;
	__u32 status;
	__u64 completed;
	__u32 syncobj;
	__u32 flags;
	__u64 point;
	__s64 deadline_ns;
};

/**
 * struct drm_d3dcopy_array - An array whose elements can grow
 * @pointer: Address of the first element.
 * @count: Number of elements. If 0, the other fields are ignored.
 * @stride: Bytes from one element to the next; at most 256. Bytes past the
 *	structure that the kernel knows must be zero.
 */
struct drm_d3dcopy_array {
	__u64 pointer;
	__u32 count;
	__u32 stride;
};

/* Refuse the job with EACCES if it writes through this entry. */
#define DRM_D3DCOPY_BUFFER_READ_ONLY (1U << 0)
/* Do not wait for the buffer's implicit fences. The job's is still added. */
#define DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT (1U << 1)

/**
 * struct drm_d3dcopy_buffer - Entry of a job's buffer table
 * @handle: GEM handle. A buffer may stand in the table only once.
 * @flags: DRM_D3DCOPY_BUFFER_* bits.
 *
 * Writing to a dma-buf whose file is read-only fails with EACCES, whatever
 * the flags.
 */
struct drm_d3dcopy_buffer {
	__u32 handle;
	__u32 flags;
};

/**
 * struct drm_d3dcopy_sync - A syncobj to wait on or to signal
 * @handle: Syncobj handle.
 * @flags: Zero.
 * @point: Timeline point, or 0 for a binary syncobj. Waiting on a point that
 *	has no fence yet fails with EINVAL.
 */
struct drm_d3dcopy_sync {
	__u32 handle;
	__u32 flags;
	__u64 point;
};

/**
 * struct drm_d3dcopy_submit - Argument of DRM_IOCTL_D3DCOPY_SUBMIT
 * @ctx: Context id.
 * @flags: Zero.
 * @stream: Address of the packets, which take effect in order.
 * @stream_size: Their size in bytes. A job with none only waits and signals.
 * @pad: Zero.
 * @buffers: Array of &struct drm_d3dcopy_buffer.
 * @waits: Array of &struct drm_d3dcopy_sync to wait on.
 * @signals: Array of &struct drm_d3dcopy_sync that get the job's fence.
 *
 * Returns without waiting, and changes nothing on failure. Fails with EBUSY
 * while the context has &drm_d3dcopy_limits.max_queued_jobs unfinished jobs; a
 * job no longer counts once its fence has signalled. Fails with ENXIO if a packet
 * needs the CPU and names an import that has no kernel mapping.
 */
struct drm_d3dcopy_submit {
	__u32 ctx;
	__u32 flags;
	__u64 stream;
	__u32 stream_size;
	__u32 pad;
	struct drm_d3dcopy_array buffers;
	struct drm_d3dcopy_array waits;
	struct drm_d3dcopy_array signals;
};

/**
 * enum drm_d3dcopy_opcode - Kinds of packet
 * @DRM_D3DCOPY_OP_COPY: &struct drm_d3dcopy_copy
 * @DRM_D3DCOPY_OP_COPY_LINEAR: &struct drm_d3dcopy_copy_linear
 */
enum drm_d3dcopy_opcode {
	DRM_D3DCOPY_OP_COPY = 1,
	DRM_D3DCOPY_OP_COPY_LINEAR = 2,
};

/**
 * struct drm_d3dcopy_packet - Start of every packet
 * @opcode: One of &enum drm_d3dcopy_opcode.
 * @length: Size of the whole packet in bytes, a multiple of 8.
 */
struct drm_d3dcopy_packet {
	__u16 opcode;
	__u16 length;
};

/**
 * struct drm_d3dcopy_copy - A strided copy
 * @header: DRM_D3DCOPY_OP_COPY and this structure's size.
 * @row_bytes: Bytes in a row, not 0.
 * @src_buffer: Index into the buffer table.
 * @dst_buffer: Index into the buffer table.
 * @src_offset: Where the first source row starts.
 * @dst_offset: Where the first destination row starts.
 * @rows: Rows in a slice, not 0.
 * @slices: Number of slices, not 0.
 * @src_row_pitch: Bytes from one source row to the next.
 * @dst_row_pitch: Bytes from one destination row to the next.
 * @src_slice_pitch: Bytes from one source slice to the next.
 * @dst_slice_pitch: Bytes from one destination slice to the next.
 *
 * On both sides a row starts at or after the end of the one before it, and so
 * does a slice. Bytes between rows are not written. Where source and
 * destination share bytes, what the destination rows receive is undefined.
 */
struct drm_d3dcopy_copy {
	struct drm_d3dcopy_packet header;
	__u32 row_bytes;
	__u32 src_buffer;
	__u32 dst_buffer;
	__u64 src_offset;
	__u64 dst_offset;
	__u32 rows;
	__u32 slices;
	__u32 src_row_pitch;
	__u32 dst_row_pitch;
	__u64 src_slice_pitch;
	__u64 dst_slice_pitch;
};

/**
 * struct drm_d3dcopy_copy_linear - Short form of a copy with one row
 * @header: DRM_D3DCOPY_OP_COPY_LINEAR and this structure's size.
 * @bytes: Bytes to copy, not 0.
 * @src_buffer: Index into the buffer table.
 * @dst_buffer: Index into the buffer table.
 * @src_offset: Where the source starts.
 * @dst_offset: Where the destination starts.
 */
struct drm_d3dcopy_copy_linear {
	struct drm_d3dcopy_packet header;
	__u32 bytes;
	__u32 src_buffer;
	__u32 dst_buffer;
	__u64 src_offset;
	__u64 dst_offset;
};

#define DRM_IOCTL_D3DCOPY_QUERY \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_D3DCOPY_QUERY, struct drm_d3dcopy_query)
#define DRM_IOCTL_D3DCOPY_BO_CREATE                        \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_D3DCOPY_BO_CREATE, \
		 struct drm_d3dcopy_bo_create)
#define DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET                        \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_D3DCOPY_BO_MMAP_OFFSET, \
		 struct drm_d3dcopy_bo_mmap_offset)
#define DRM_IOCTL_D3DCOPY_CTX_CREATE                        \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_D3DCOPY_CTX_CREATE, \
		 struct drm_d3dcopy_ctx_create)
#define DRM_IOCTL_D3DCOPY_CTX_DESTROY                       \
	DRM_IOW(DRM_COMMAND_BASE + DRM_D3DCOPY_CTX_DESTROY, \
		struct drm_d3dcopy_ctx_destroy)
#define DRM_IOCTL_D3DCOPY_SUBMIT                       \
	DRM_IOW(DRM_COMMAND_BASE + DRM_D3DCOPY_SUBMIT, \
		struct drm_d3dcopy_submit)
#define DRM_IOCTL_D3DCOPY_CTX_STATE                        \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_D3DCOPY_CTX_STATE, \
		 struct drm_d3dcopy_ctx_state)
#define DRM_IOCTL_D3DCOPY_CTX_WAIT                        \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_D3DCOPY_CTX_WAIT, \
		 struct drm_d3dcopy_ctx_wait)

#if defined(__cplusplus)
}
#endif

#endif /* _D3DCOPY_DRM_H_ */

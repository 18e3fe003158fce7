// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The CPU copy: all of kernel-cpu's work, and what other engines cannot do.
 */

#include <linux/io.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/sizes.h>

#include "d3dcopy_copy.h"
#include "d3dcopy_job.h"

/* Work between chances to reschedule; reads of device memory are slow. */
#define STEP_BYTES SZ_64K
#define STEP_ROWS 256

static void move_io_to_io(void __iomem *dst, const void __iomem *src, u32 bytes)
{
	u8 bounce[256];

	while (bytes) {
		u32 step = min_t(u32, bytes, sizeof(bounce));

		memcpy_fromio(bounce, src, step);
		memcpy_toio(dst, bounce, step);
		src += step;
		dst += step;
		bytes -= step;
	}
}

static void move_run(const struct d3dcopy_bo *dst_bo,
		     const struct d3dcopy_bo *src_bo,
		     const struct d3dcopy_run *run)
{
	struct iosys_map dst = dst_bo->map, src = src_bo->map;

	iosys_map_incr(&dst, run->dst_offset);
	iosys_map_incr(&src, run->src_offset);

	if (!src.is_iomem)
		iosys_map_memcpy_to(&dst, 0, src.vaddr, run->bytes);
	else if (!dst.is_iomem)
		iosys_map_memcpy_from(dst.vaddr, &src, 0, run->bytes);
	else
		move_io_to_io(dst.vaddr_iomem, src.vaddr_iomem, run->bytes);
}

/* Whether some device may see other bytes than the CPU does. */
static bool needs_sync(const struct d3dcopy_bo *bo)
{
	return bo->dma.need_sync &&
	       (bo->dma.device_owned || d3dcopy_bo_syncs_for_peers(bo));
}

static void acquire_range(const struct d3dcopy_bo *bo, u64 offset, u32 bytes)
{
	if (!needs_sync(bo))
		return;

	/* Either side may have written a shared buffer: lose neither's bytes. */
	if (!bo->dma.device_owned)
		d3dcopy_dma_sync_for_device(&bo->dma, offset, bytes);
	d3dcopy_dma_sync_for_cpu(&bo->dma, offset, bytes);
}

/* The destination too: a stale cache line would be written back whole. */
static void acquire_run(const struct d3dcopy_bo *dst,
			const struct d3dcopy_bo *src,
			const struct d3dcopy_run *run)
{
	acquire_range(src, run->src_offset, run->bytes);
	acquire_range(dst, run->dst_offset, run->bytes);
}

static void release_run(const struct d3dcopy_bo *dst,
			const struct d3dcopy_bo *src,
			const struct d3dcopy_run *run)
{
	if (needs_sync(dst))
		d3dcopy_dma_sync_for_device(&dst->dma, run->dst_offset,
					    run->bytes);
}

typedef void (*run_fn)(const struct d3dcopy_bo *dst,
		       const struct d3dcopy_bo *src,
		       const struct d3dcopy_run *run);

/* Apply @fn to @bytes of a copy from its byte @start on, yielding at times. */
static __always_inline void walk(struct d3dcopy_job *job,
				 const struct drm_d3dcopy_copy *copy, u64 start,
				 u64 bytes, run_fn fn)
{
	const struct d3dcopy_bo *src = d3dcopy_job_bo(job, copy->src_buffer);
	const struct d3dcopy_bo *dst = d3dcopy_job_bo(job, copy->dst_buffer);
	struct d3dcopy_cursor at;
	struct d3dcopy_run run;

	at.slice = div_u64_rem(div_u64_rem(start, copy->row_bytes, &at.byte),
			       copy->rows, &at.row);

	while (bytes) {
		u32 left = min_t(u64, bytes, STEP_BYTES);
		unsigned int rows = STEP_ROWS;

		while (left && rows--) {
			if (!d3dcopy_copy_next_run(copy, &at, left, &run))
				return;
			fn(dst, src, &run);
			left -= run.bytes;
			bytes -= run.bytes;
		}
		cond_resched();
	}
}

void d3dcopy_cpu_copy_begin(struct d3dcopy_job *job,
			    const struct drm_d3dcopy_copy *copy)
{
	if (needs_sync(d3dcopy_job_bo(job, copy->src_buffer)) ||
	    needs_sync(d3dcopy_job_bo(job, copy->dst_buffer)))
		walk(job, copy, 0, d3dcopy_copy_bytes(copy), acquire_run);
}

/* Parts of one copy may run at once. @start counts the bytes of its rows. */
void d3dcopy_cpu_copy_part(struct d3dcopy_job *job,
			   const struct drm_d3dcopy_copy *copy, u64 start,
			   u64 bytes)
{
	walk(job, copy, start, bytes, move_run);

	/* Write-combined stores must land before a fence or device follows. */
	wmb();
	d3dcopy_job_count(job, D3DCOPY_CPU_BYTES, bytes);
}

void d3dcopy_cpu_copy_end(struct d3dcopy_job *job,
			  const struct drm_d3dcopy_copy *copy)
{
	if (needs_sync(d3dcopy_job_bo(job, copy->dst_buffer)))
		walk(job, copy, 0, d3dcopy_copy_bytes(copy), release_run);
}

/**
 * d3dcopy_cpu_copy() - Do a copy with the CPU
 * @job: The running job.
 * @copy: One of its copies, or a part of one.
 *
 * Maintains caches and counts the bytes. No DMA may be in flight on the cache
 * lines that it touches. If either buffer has &d3dcopy_dma.no_cpu, it copies
 * nothing and the job will end with -EIO.
 *
 * Context: May sleep.
 */
void d3dcopy_cpu_copy(struct d3dcopy_job *job,
		      const struct drm_d3dcopy_copy *copy)
{
	if (d3dcopy_job_bo(job, copy->src_buffer)->dma.no_cpu ||
	    d3dcopy_job_bo(job, copy->dst_buffer)->dma.no_cpu) {
		job->incomplete = true;
		return;
	}

	d3dcopy_cpu_copy_begin(job, copy);
	d3dcopy_cpu_copy_part(job, copy, 0, d3dcopy_copy_bytes(copy));
	d3dcopy_cpu_copy_end(job, copy);
}

/**
 * d3dcopy_cpu_run() - Do all that is left of a job with the CPU
 * @job: The running job.
 *
 * Context: May sleep.
 * Return: 0, as &d3dcopy_engine_ops.run does for a complete job.
 */
int d3dcopy_cpu_run(struct d3dcopy_job *job)
{
	struct drm_d3dcopy_copy copy;

	while (d3dcopy_job_next_copy(job, &copy))
		d3dcopy_cpu_copy(job, &copy);
	return 0;
}

// SPDX-License-Identifier: MIT
/* The methods for pools: the frame call, libyuv, and reading alone. */
#include <drm_fourcc.h>
#ifdef HAVE_LIBYUV
#include <libyuv.h>
#endif

#include "methods.h"

#define LINE 64

static int start_frame(struct entry *entry)
{
	struct d3dcopy_copier *copier;
	int err = d3dcopy_copier_create(entry->contender->device, 0, &copier);

	entry->state = copier;
	return err;
}

static struct d3dcopy_frame describe(const struct plan *plan,
				     const struct side *side, uint8_t *data)
{
	return d3dcopy_frame_desc(plan->workload->format ? DRM_FORMAT_NV12 :
							   DRM_FORMAT_YUV420,
				  side->parts->width, side->parts->height, 0,
				  d3dcopy_memory_pointer(data, side->size));
}

static int run_frame(struct entry *entry, size_t frame)
{
	const struct plan *plan = &entry->plan;
	const struct d3dcopy_box *box = &plan->workload->box;
	const struct d3dcopy_frame dst =
		describe(plan, &plan->dst, entry_dst(entry, frame));
	const struct d3dcopy_frame src =
		describe(plan, &plan->src, entry_src(entry, frame));
	const struct d3dcopy_frame_options options = {
		.size = sizeof(options),
		.src_x = box->left,
		.src_y = box->top,
		.width = box->right - box->left,
		.height = box->bottom - box->top,
	};

	return d3dcopy_frame_copy(entry->state, &dst, &src, &options, -1, NULL);
}

static void release_frame(struct entry *entry)
{
	d3dcopy_copier_release(entry->state);
}

const struct method method_frame = {
	.start = start_frame,
	.run = run_frame,
	.release = release_frame,
};

#ifdef HAVE_LIBYUV
static int run_libyuv(struct entry *entry, size_t frame)
{
	const struct region *y = entry->plan.regions, *u = y + 1, *v = y + 2;
	const uint8_t *src = entry_src(entry, frame);
	uint8_t *dst = entry_dst(entry, frame);

	if (entry->plan.workload->format)
		return NV12Copy(src + y->src, (int)y->src_pitch, src + u->src,
				(int)u->src_pitch, dst + y->dst,
				(int)y->dst_pitch, dst + u->dst,
				(int)u->dst_pitch, (int)y->row_bytes,
				(int)y->rows);
	return I420Copy(src + y->src, (int)y->src_pitch, src + u->src,
			(int)u->src_pitch, src + v->src, (int)v->src_pitch,
			dst + y->dst, (int)y->dst_pitch, dst + u->dst,
			(int)u->dst_pitch, dst + v->dst, (int)v->dst_pitch,
			(int)y->row_bytes, (int)y->rows);
}

const struct method method_libyuv = { .run = run_libyuv };
#endif

/*
 * Fetches as many cache lines as the frame has, in order, and
 * writes nothing. No copy can cost less CPU time, or be faster on one thread.
 */
static int run_read(struct entry *entry, size_t frame)
{
	const uint8_t *src = entry_src(entry, frame);
	size_t bytes = entry->plan.bytes;

	for (size_t at = 0; at < bytes; at += LINE)
		__asm__ volatile("" : : "r"(src[at]));
	return 0;
}

const struct method method_read = { .run = run_read, .copies_nothing = true };

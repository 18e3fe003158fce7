// SPDX-License-Identifier: MIT
/* The bytes that a workload must move. */
#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "plan.h"
#include "random.h"

#define FRAME_ALIGNMENT 4096

/* Random sources, and random destinations of which no two are the same. */
static int plan_scatter(struct plan *plan)
{
	size_t slots = plan->dst.size / SMALL_COPY;
	bool *used = calloc(slots, sizeof(*used));
	uint64_t seed = 1;

	if (!used)
		return -ENOMEM;
	while (plan->count < SCATTERED_COPIES) {
		size_t to = random_next(&seed) % slots;
		size_t from = random_next(&seed) % slots;

		if (used[to])
			continue;
		used[to] = true;
		plan->regions[plan->count++] =
			(struct region){ to * SMALL_COPY, from * SMALL_COPY,
					 SMALL_COPY, .rows = 1 };
	}
	free(used);
	return 0;
}

/* Adds the copy of the next part, whose whole source has these dimensions. */
static void add_part(struct plan *plan, size_t row_bytes, size_t rows)
{
	const struct d3dcopy_footprint *to = &plan->dst.parts[plan->count];
	const struct d3dcopy_footprint *from = &plan->src.parts[plan->count];
	const struct workload *workload = plan->workload;
	const struct d3dcopy_box *box = &workload->box;
	unsigned int shift = plan_shift(plan, plan->count);
	struct region *r = &plan->regions[plan->count++];
	size_t texel = row_bytes / from->width;

	*r = (struct region){ to->offset,    from->offset,    row_bytes,
			      to->row_pitch, from->row_pitch, rows };
	if (!box->right)
		return;
	r->dst += (size_t)workload->y * r->dst_pitch + workload->x * texel;
	r->src += (size_t)(box->top >> shift) * r->src_pitch +
		  (box->left >> shift) * texel;
	r->row_bytes = ((box->right - box->left) >> shift) * texel;
	r->rows = (box->bottom - box->top) >> shift;
}

static int plan_texture(struct plan *plan)
{
	const struct workload *workload = plan->workload;
	const struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(workload->format, workload->width,
				       workload->height, workload->mips);
	uint32_t rows[MAX_SUBRESOURCES],
		count = d3dcopy_subresource_count(&desc);
	uint64_t row_bytes[MAX_SUBRESOURCES], total;
	int err = d3dcopy_get_copyable_footprints(
		&desc, 0, count, 0, plan->src.parts, rows, row_bytes, &total);

	if (err)
		return err;
	plan->src.size = total;
	plan->dst = plan->src;
	for (uint32_t i = 0; i < count; i++)
		add_part(plan, row_bytes[i], rows[i]);
	return 0;
}

/* Appends a plane whose texels have 1 or 2 bytes. */
static void add_plane(struct side *side, size_t plane, uint32_t width,
		      uint32_t height, uint32_t texel, bool padded)
{
	struct d3dcopy_footprint *part = &side->parts[plane];

	*part = (struct d3dcopy_footprint){
		.offset = roundup(side->size, padded ? 512 : 1),
		.format = texel == 1 ? DXGI_FORMAT_R8_TYPELESS :
				       DXGI_FORMAT_R8G8_TYPELESS,
		.width = width,
		.height = height,
		.depth = 1,
		.row_pitch = roundup(width * texel, padded ? 256 : 1),
	};
	side->size = part->offset + (size_t)part->row_pitch * height;
}

static void plan_frame(struct plan *plan, bool padded)
{
	const struct workload *workload = plan->workload;
	const struct d3dcopy_box *box = &workload->box;
	uint32_t width = box->right - box->left ?: workload->width;
	uint32_t height = box->bottom - box->top ?: workload->height;
	bool nv12 = workload->format == DXGI_FORMAT_NV12;

	for (size_t i = 0; i < (nv12 ? 2 : 3); i++) {
		const struct d3dcopy_footprint *from = &plan->src.parts[i];
		uint32_t shift = plan_shift(plan, i), texel = 1 + (i && nv12);

		add_plane(&plan->dst, i, width >> shift, height >> shift, texel,
			  padded);
		add_plane(&plan->src, i, workload->width >> shift,
			  workload->height >> shift, texel, padded);
		add_part(plan, (size_t)from->width * texel, from->height);
	}
	plan->dst.size = roundup(plan->dst.size, FRAME_ALIGNMENT);
	plan->src.size = roundup(plan->src.size, FRAME_ALIGNMENT);
}

int plan_init(struct plan *plan, const struct workload *workload,
	      size_t pool_bytes, bool padded)
{
	bool scattered = workload->kind & (WORKLOAD_SCATTER | WORKLOAD_RECORD);
	int err = 0;

	*plan = (struct plan){
		.workload = workload,
		.dst.size = workload->size,
		.src.size = workload->size,
		.frames = 1,
		.regions =
			calloc(scattered ? SCATTERED_COPIES : MAX_SUBRESOURCES,
			       sizeof(*plan->regions)),
	};
	if (!plan->regions)
		return -ENOMEM;

	if (workload->kind & WORKLOAD_POOLS)
		plan_frame(plan, padded);
	else if (workload->format)
		err = plan_texture(plan);
	else if (scattered)
		err = plan_scatter(plan);
	else
		plan->regions[plan->count++] =
			(struct region){ .row_bytes = workload->size,
					 .rows = 1 };

	for (size_t i = 0; i < plan->count; i++)
		plan->bytes +=
			plan->regions[i].row_bytes * plan->regions[i].rows;
	if (workload->kind & WORKLOAD_POOLS && plan->bytes)
		plan->frames = MAX(pool_bytes / plan->bytes, 2);
	return err;
}

void plan_fini(struct plan *plan)
{
	free(plan->regions);
	plan->regions = NULL;
}

void plan_fill(const struct plan *plan, uint8_t *dst, uint8_t *src)
{
	random_fill(plan->src.size, src, plan->frames * plan->src.size);
	memset(dst, 0xa5, plan->frames * plan->dst.size);
}

bool plan_verify(const struct plan *plan, const uint8_t *dst,
		 const uint8_t *src)
{
	for (size_t i = 0; i < plan->frames * plan->count; i++) {
		const struct region *r = &plan->regions[i % plan->count];
		const uint8_t *to = dst + i / plan->count * plan->dst.size;
		const uint8_t *from = src + i / plan->count * plan->src.size;

		for (size_t row = 0; row < r->rows; row++)
			if (memcmp(to + r->dst + row * r->dst_pitch,
				   from + r->src + row * r->src_pitch,
				   r->row_bytes) != 0)
				return false;
	}
	return true;
}

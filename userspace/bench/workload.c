// SPDX-License-Identifier: MIT
/* The workloads, and the bytes that each must move. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include <d3dcopy.h>

#include "random.h"
#include "workload.h"

#define SMALLEST_BUFFER (4 * KIB)
#define BUFFER_SIZES 19

#define TEXTURE(name, kind, format, width, height, mips)                  \
	{                                                                 \
		name, WORKLOAD_##kind, 0, 0, DXGI_FORMAT_##format, width, \
			height, mips                                      \
	}

static const struct workload fixed[] = {
	{ "round-trip", WORKLOAD_ROUND_TRIP, .size = SMALL_COPY },
	{ "scattered", WORKLOAD_SCATTER, .size = 16 * MIB, .copies = 10000 },
	{ "record", WORKLOAD_RECORD, .size = 16 * MIB, .copies = 10000 },
	TEXTURE("rgba-upload", UPLOAD, R8G8B8A8_UNORM, 3840, 2160, 1),
	TEXTURE("rgba-readback", READBACK, R8G8B8A8_UNORM, 3840, 2160, 1),
	TEXTURE("rgba-rectangle", RECTANGLE, R8G8B8A8_UNORM, 3840, 2160, 1),
	TEXTURE("bc7-mips", UPLOAD, BC7_UNORM, 4096, 4096, 13),
	TEXTURE("nv12-upload", UPLOAD, NV12, 1920, 1080, 1),
};

bool workload_get(unsigned int index, struct workload *workload)
{
	const unsigned int fixed_count = sizeof(fixed) / sizeof(fixed[0]);
	unsigned int step = index - fixed_count;

	if (index < fixed_count) {
		*workload = fixed[index];
		return true;
	}
	if (step >= BUFFER_SIZES)
		return false;

	*workload = (struct workload){
		.kind = WORKLOAD_BUFFER,
		.size = SMALLEST_BUFFER << step,
	};
	snprintf(workload->name, sizeof(workload->name), "buffer-%u%c",
		 1U << (step + 2) % 10, "KMG"[(step + 2) / 10]);
	return true;
}

void *must_allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		err(1, "calloc");
	return memory;
}

/* Random sources, and random destinations of which no two are the same. */
static void plan_scatter(struct plan *plan)
{
	size_t slots = plan->size / SMALL_COPY;
	bool *used = must_allocate(slots, sizeof(*used));
	uint64_t seed = 1;

	while (plan->count < plan->workload->copies) {
		size_t to = random_next(&seed) % slots;
		size_t from = random_next(&seed) % slots;

		if (used[to])
			continue;
		used[to] = true;
		plan->regions[plan->count++] =
			(struct region){ to * SMALL_COPY, from * SMALL_COPY,
					 SMALL_COPY, 0, 1 };
	}
	free(used);
}

static void plan_texture(struct plan *plan)
{
	const struct workload *workload = plan->workload;
	const struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(workload->format, workload->width,
				       workload->height, workload->mips);
	struct d3dcopy_footprint layouts[MAX_SUBRESOURCES];
	uint64_t row_bytes[MAX_SUBRESOURCES], total;
	uint32_t rows[MAX_SUBRESOURCES];

	plan->count = d3dcopy_subresource_count(&desc);
	if (d3dcopy_get_copyable_footprints(&desc, 0, plan->count, 0, layouts,
					    rows, row_bytes, &total))
		errx(1, "%s", d3dcopy_last_error());

	plan->size = total;
	for (size_t i = 0; i < plan->count; i++)
		plan->regions[i] =
			(struct region){ layouts[i].offset, layouts[i].offset,
					 row_bytes[i], layouts[i].row_pitch,
					 rows[i] };

	if (workload->kind == WORKLOAD_RECTANGLE) {
		struct region *region = plan->regions;
		size_t texel = region->row_bytes / workload->width;

		region->dst = RECTANGLE_DST_Y * region->pitch +
			      RECTANGLE_DST_X * texel;
		region->src = RECTANGLE_SRC_Y * region->pitch +
			      RECTANGLE_SRC_X * texel;
		region->row_bytes = RECTANGLE_WIDTH * texel;
		region->rows = RECTANGLE_HEIGHT;
	}
}

void plan_init(struct plan *plan, const struct workload *workload)
{
	*plan = (struct plan){ .workload = workload, .size = workload->size };
	plan->regions = must_allocate(workload->copies + MAX_SUBRESOURCES,
				      sizeof(*plan->regions));

	if (workload->format)
		plan_texture(plan);
	else if (workload->copies)
		plan_scatter(plan);
	else
		plan->regions[plan->count++] =
			(struct region){ .row_bytes = plan->size, .rows = 1 };

	for (size_t i = 0; i < plan->count; i++)
		plan->bytes +=
			plan->regions[i].row_bytes * plan->regions[i].rows;
}

void plan_fini(struct plan *plan)
{
	free(plan->regions);
}

void plan_fill(const struct plan *plan, uint8_t *dst, uint8_t *src)
{
	random_fill(plan->size, src, plan->size);
	memset(dst, 0xa5, plan->size);
}

void plan_verify(const struct plan *plan, const char *contender,
		 const uint8_t *dst, const uint8_t *src)
{
	for (size_t i = 0; i < plan->count; i++) {
		const struct region *r = &plan->regions[i];

		for (size_t row = 0; row < r->rows; row++)
			if (memcmp(dst + r->dst + row * r->pitch,
				   src + r->src + row * r->pitch,
				   r->row_bytes) != 0)
				errx(1,
				     "%s on %s: wrong bytes in copy %zu, row %zu",
				     plan->workload->name, contender, i, row);
	}
}

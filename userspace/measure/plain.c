// SPDX-License-Identifier: MIT
/* The methods without an API: memcpy() row by row, and the machine's limit. */
#include <errno.h>
#include <string.h>

#include "contender.h"
#include "limit.h"

static int run_memcpy(struct entry *entry, size_t frame)
{
	const struct region *r = entry->plan.regions;
	const uint8_t *src = entry_src(entry, frame);
	uint8_t *dst = entry_dst(entry, frame);

	for (size_t left = entry->plan.count; left; left--, r++)
		for (size_t row = 0; row < r->rows; row++)
			memcpy(dst + r->dst + row * r->dst_pitch,
			       src + r->src + row * r->src_pitch, r->row_bytes);
	return 0;
}

const struct method method_memcpy = { .run = run_memcpy };

static int start_limit(struct entry *entry)
{
	struct plan *plan = &entry->plan;
	size_t bytes = plan->frames * plan->bytes;

	plan->regions[0] = (struct region){ .row_bytes = bytes, .rows = 1 };
	plan->count = 1;
	plan->frames = 1;
	plan->dst.size = bytes;
	plan->src.size = bytes;
	entry->state = limit_create(entry->dst, entry->src, bytes);
	return entry->state ? 0 : -ENOMEM;
}

static int run_limit(struct entry *entry, size_t frame)
{
	(void)frame;
	limit_copy(entry->state);
	return 0;
}

static void release_limit(struct entry *entry)
{
	if (entry->state)
		limit_destroy(entry->state);
}

const struct method method_limit = {
	.start = start_limit,
	.run = run_limit,
	.release = release_limit,
};

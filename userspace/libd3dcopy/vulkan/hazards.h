/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_HAZARDS_H
#define D3C_VULKAN_HAZARDS_H

#include "base/vector.h"

/**
 * struct d3c_span - The bytes of one side of a copy, or a few more
 * @start: The address of the first.
 * @end: The address after the last.
 * @width: With a pitch, the bytes in each row.
 * @pitch: Bytes from row to row; 0 if all that lie between count.
 */
struct d3c_span {
	uint64_t start;
	uint64_t end;
	uint32_t width;
	uint32_t pitch;
};

/**
 * struct d3c_span_set - Spans that can be searched; all zero when empty
 * @entries: The spans.
 * @start: The lowest address in any.
 * @end: The highest end.
 * @buckets: Heads of the chains of a hash table.
 * @hashed: How many entries are in that table. It is filled only when searched.
 * @levels: A bit for each size of cell that they have.
 */
struct d3c_span_set {
	struct d3c_vector entries;
	uint64_t start;
	uint64_t end;
	struct d3c_vector buckets;
	uint32_t hashed;
	uint32_t levels;
};

enum d3c_vk_access {
	D3C_VK_READ = 0x1,
	D3C_VK_WRITE = 0x2,
};

/**
 * struct d3c_hazards - What has been done since the last barrier
 * @reads: The spans read.
 * @writes: The spans written.
 * @shared: How the current list has used shared memory: &enum d3c_vk_access.
 * @shared_before: How earlier lists have. A file and a pointer, or two of
 *	either, may be the same pages, which no address shows.
 */
struct d3c_hazards {
	struct d3c_span_set reads;
	struct d3c_span_set writes;
	uint32_t shared;
	uint32_t shared_before;
};

bool d3c_spans_overlap(const struct d3c_span *a, const struct d3c_span *b);

/*
 * Notes a copy, whose @read may be NULL, and which of its sides are @shared.
 * Returns 1 if a barrier must come before it, else 0; or -ENOMEM.
 */
int d3c_hazards_add(struct d3c_hazards *hazards, const struct d3c_span *read,
		    const struct d3c_span *write, uint32_t shared);
void d3c_hazards_end_list(struct d3c_hazards *hazards);
void d3c_hazards_clear(struct d3c_hazards *hazards);
void d3c_hazards_fini(struct d3c_hazards *hazards);

#endif /* D3C_VULKAN_HAZARDS_H */

// SPDX-License-Identifier: MIT
/*
 * Finds the copies that need a barrier between them. A span is filed under the
 * cell that it starts in, on the finest of several grids whose cells are as large
 * as it is. So it reaches no further than the next cell, and a search among
 * thousands of small copies looks at two chains.
 */
#include <string.h>

#include "vulkan/hazards.h"

#define FINEST_SHIFT 8
#define LEVEL_SHIFT 3
/* A set this small is searched from end to end. */
#define FEW 8
/* A queue that is never idle must forget at some time, which takes a barrier. */
#define MAX_SPANS (1U << 17)

struct entry {
	struct d3c_span span;
	/* The next in its chain, counted from 1. */
	uint32_t next;
};

/* Whether @b, which does not start before @a, lies between the rows of @a. */
static bool interleave(const struct d3c_span *a, const struct d3c_span *b)
{
	uint64_t pitch = a->pitch ?: b->pitch, column;

	if (!pitch || (b->pitch && b->pitch != pitch))
		return false;
	column = (b->start - a->start) % pitch;
	return column >= (a->pitch ? a->width : a->end - a->start) &&
	       range_fits(column, b->pitch ? b->width : b->end - b->start,
			  pitch);
}

bool d3c_spans_overlap(const struct d3c_span *a, const struct d3c_span *b)
{
	if (a->start >= b->end || b->start >= a->end)
		return false;
	return !(a->start <= b->start ? interleave(a, b) : interleave(b, a));
}

static uint32_t count_of(const struct d3c_span_set *set)
{
	return set->entries.size / sizeof(struct entry);
}

static unsigned int shift_of(unsigned int level)
{
	return FINEST_SHIFT + level * LEVEL_SHIFT;
}

static uint32_t *bucket(const struct d3c_span_set *set, unsigned int level,
			uint64_t cell)
{
	size_t mask = set->buckets.size / sizeof(uint32_t) - 1;
	/* Neighbours mostly get neighbouring buckets, which the cache likes. */
	uint64_t group = ((cell >> 6) + level) * 0x9e3779b97f4a7c15ULL >> 32;

	return (uint32_t *)set->buckets.data + ((group + cell) & mask);
}

static bool update_table(struct d3c_span_set *set)
{
	struct entry *entries = set->entries.data;
	uint32_t count = count_of(set);

	if (2 * sizeof(uint32_t) * count > set->buckets.size) {
		size_t size = sizeof(uint32_t) << (34 - __builtin_clz(count));

		set->buckets.size = 0;
		set->hashed = 0;
		if (!d3c_vector_push(&set->buckets, size))
			return false;
		memset(set->buckets.data, 0, size);
	}

	while (set->hashed < count) {
		struct entry *entry = &entries[set->hashed++];
		uint64_t reach = entry->span.end - entry->span.start - 1;
		unsigned int level = 0;
		uint32_t *head;

		while (reach >> shift_of(level))
			level++;
		head = bucket(set, level, entry->span.start >> shift_of(level));
		entry->next = *head;
		*head = set->hashed;
		set->levels |= 1U << level;
	}
	return true;
}

static bool scan(const struct d3c_span_set *set, const struct d3c_span *span)
{
	const struct entry *entries = set->entries.data;

	for (uint32_t i = count_of(set); i--;)
		if (d3c_spans_overlap(&entries[i].span, span))
			return true;
	return false;
}

static bool search(struct d3c_span_set *set, const struct d3c_span *span)
{
	const struct entry *entries = set->entries.data;

	if (count_of(set) <= FEW || !update_table(set))
		return scan(set, span);

	for (uint32_t left = set->levels; left; left &= left - 1) {
		unsigned int level = __builtin_ctz(left);
		uint64_t cell = span->start >> shift_of(level);
		uint64_t last = (span->end - 1) >> shift_of(level);

		if (last - cell > set->hashed)
			return scan(set, span);
		for (cell -= !!cell; cell <= last; cell++)
			for (uint32_t at = *bucket(set, level, cell); at;
			     at = entries[at - 1].next)
				if (d3c_spans_overlap(&entries[at - 1].span,
						      span))
					return true;
	}
	return false;
}

static inline bool meets(struct d3c_span_set *set, const struct d3c_span *span)
{
	return span->start < set->end && span->end > set->start &&
	       search(set, span);
}

static inline int add(struct d3c_span_set *set, const struct d3c_span *span)
{
	struct entry *entry = d3c_vector_push(&set->entries, sizeof(*entry));

	if (!entry)
		return -ENOMEM;
	entry->span = *span;
	set->start = set->end ? min_u64(set->start, span->start) : span->start;
	set->end = max_u64(set->end, span->end);
	return 0;
}

int d3c_hazards_add(struct d3c_hazards *hazards, const struct d3c_span *read,
		    const struct d3c_span *write, uint32_t shared)
{
	bool barrier = count_of(&hazards->writes) == MAX_SPANS ||
		       (shared && hazards->shared_before &&
			(shared | hazards->shared_before) & D3C_VK_WRITE) ||
		       (read && meets(&hazards->writes, read)) ||
		       meets(&hazards->reads, write) ||
		       meets(&hazards->writes, write);

	if (barrier)
		d3c_hazards_clear(hazards);
	hazards->shared |= shared;
	if ((read && add(&hazards->reads, read)) ||
	    add(&hazards->writes, write))
		return -ENOMEM;
	return barrier;
}

void d3c_hazards_end_list(struct d3c_hazards *hazards)
{
	hazards->shared_before |= hazards->shared;
	hazards->shared = 0;
}

static void clear(struct d3c_span_set *set)
{
	*set = (struct d3c_span_set){
		.entries = { set->entries.data, 0, set->entries.capacity },
		.buckets = { set->buckets.data, 0, set->buckets.capacity },
	};
}

void d3c_hazards_clear(struct d3c_hazards *hazards)
{
	clear(&hazards->reads);
	clear(&hazards->writes);
	hazards->shared = 0;
	hazards->shared_before = 0;
}

void d3c_hazards_fini(struct d3c_hazards *hazards)
{
	d3c_vector_fini(&hazards->reads.entries);
	d3c_vector_fini(&hazards->reads.buckets);
	d3c_vector_fini(&hazards->writes.entries);
	d3c_vector_fini(&hazards->writes.buckets);
}

/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_CONTENDER_H
#define MEASURE_CONTENDER_H

#include "plan.h"

struct entry;

/**
 * struct method - One way to carry a plan out; failures are negative errnos
 * @prepare: Sets the entry's memory and fills it, and records the copies. If
 *	this is NULL, the entry gets the plain memory that the race has.
 * @start: Sets up whatever else it needs; may be NULL.
 * @run: Does the workload once, for one frame of the plan.
 * @collect: Brings what has been copied into the entry's destination; NULL
 *	where it is there already.
 * @release: Undoes @prepare and @start, even after a failure; may be NULL.
 * @padded: A pool's frames must be laid out as Direct3D 12's footprints.
 * @copies_nothing: There are no bytes to check.
 */
struct method {
	int (*prepare)(struct entry *entry);
	int (*start)(struct entry *entry);
	int (*run)(struct entry *entry, size_t frame);
	int (*collect)(struct entry *entry);
	void (*release)(struct entry *entry);
	bool padded;
	bool copies_nothing;
};

/**
 * struct contender - A method, and what it is tried on
 * @name: Its name in the results.
 * @method: The method.
 * @kinds: The workloads that it takes, as bits of &enum workload_kind.
 * @device: The device, for a method that needs one.
 * @instead: A workload that it does in place of the race's, or NULL.
 * @lends: Its memory is as good as any, and serves as the race's plain memory
 *	for buffer copies. Where pages happen to lie moves a cached copy's speed
 *	by more than the contenders differ.
 */
struct contender {
	const char *name;
	const struct method *method;
	unsigned int kinds;
	struct d3dcopy_device *device;
	const struct workload *instead;
	bool lends;
};

/**
 * struct entry - A contender in one race
 * @contender: The contender.
 * @plan: What it copies.
 * @dst: Its destination, as the CPU sees it.
 * @src: Its source.
 * @state: The method's own.
 */
struct entry {
	const struct contender *contender;
	struct plan plan;
	uint8_t *dst;
	uint8_t *src;
	void *state;
};

static inline uint8_t *entry_dst(const struct entry *entry, size_t frame)
{
	return entry->dst + frame * entry->plan.dst.size;
}

static inline uint8_t *entry_src(const struct entry *entry, size_t frame)
{
	return entry->src + frame * entry->plan.src.size;
}

/* Command lists on the contender's device. */
extern const struct method method_lists;
/* memcpy(), row by row. */
extern const struct method method_memcpy;
/* The same number of bytes, a pool's in one piece, on all CPUs. */
extern const struct method method_limit;

#endif /* MEASURE_CONTENDER_H */

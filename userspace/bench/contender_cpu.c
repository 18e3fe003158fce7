// SPDX-License-Identifier: MIT
/* The contenders without an API: memcpy() row by row, and the machine's limit. */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "contender.h"
#include "limit.h"

#define HUGE_PAGE (2 * MIB)

struct state {
	const struct plan *plan;
	uint8_t *dst;
	uint8_t *src;
	struct limit *limit;
};

/* They get huge pages too, so that the library does not win by those alone. */
static uint8_t *allocate_huge(size_t size)
{
	void *memory;

	size += -size % HUGE_PAGE;
	memory = aligned_alloc(HUGE_PAGE, size);
	if (!memory)
		err(1, "aligned_alloc");
	madvise(memory, size, MADV_HUGEPAGE);
	return memory;
}

static void *prepare_memcpy(const struct plan *plan)
{
	struct state *state;

	if (plan->workload->kind == WORKLOAD_RECORD)
		return NULL;

	state = must_allocate(1, sizeof(*state));
	state->plan = plan;
	state->dst = allocate_huge(plan->size);
	state->src = allocate_huge(plan->size);
	plan_fill(plan, state->dst, state->src);
	return state;
}

static void *prepare_limit(const struct plan *plan)
{
	struct state *state;

	if (plan->workload->kind != WORKLOAD_BUFFER)
		return NULL;

	state = prepare_memcpy(plan);
	state->limit = limit_create(state->dst, state->src, plan->size);
	if (!state->limit)
		err(1, "threads for the limit");
	/* Only the way of copying that was chosen may pass the check. */
	memset(state->dst, 0, plan->size);
	return state;
}

static void copy_rows(const struct state *state)
{
	for (size_t i = 0; i < state->plan->count; i++) {
		const struct region *r = &state->plan->regions[i];

		for (size_t row = 0; row < r->rows; row++)
			memcpy(state->dst + r->dst + row * r->pitch,
			       state->src + r->src + row * r->pitch,
			       r->row_bytes);
	}
}

static double run(void *data, unsigned int times)
{
	const struct state *state = data;
	double start = limit_now();

	while (times--) {
		if (state->limit)
			limit_copy(state->limit);
		else
			copy_rows(state);
	}
	return limit_now() - start;
}

static void finish(void *data)
{
	struct state *state = data;

	plan_verify(state->plan, state->limit ? "the limit" : "memcpy",
		    state->dst, state->src);
	if (state->limit)
		limit_destroy(state->limit);
	free(state->dst);
	free(state->src);
	free(state);
}

const struct contender contender_memcpy = { prepare_memcpy, run, finish };
const struct contender contender_limit = { prepare_limit, run, finish };

// SPDX-License-Identifier: MIT
/* The contenders without an API: memcpy() row by row, and the machine's limit. */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "contender.h"
#include "timing/clock.h"
#include "timing/limit.h"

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

static struct state *prepare_own_memory(const struct plan *plan)
{
	struct state *state = must_allocate(1, sizeof(*state));

	state->plan = plan;
	state->dst = allocate_huge(plan->size);
	state->src = allocate_huge(plan->size);
	plan_fill(plan, state->dst, state->src);
	return state;
}

/*
 * Where pages happen to lie moves a cached copy's speed by more than the
 * target's margin, so a buffer is copied in the library's own memory.
 */
static void *prepare_memcpy(struct plan *plan)
{
	struct state *state;

	if (plan->workload->kind == WORKLOAD_RECORD)
		return NULL;
	if (plan->workload->kind != WORKLOAD_BUFFER)
		return prepare_own_memory(plan);

	state = must_allocate(1, sizeof(*state));
	*state = (struct state){ plan, plan->dst, plan->src, NULL };
	return state;
}

static void *prepare_limit(struct plan *plan)
{
	struct state *state;

	if (plan->workload->kind != WORKLOAD_BUFFER)
		return NULL;

	state = prepare_own_memory(plan);
	state->limit = limit_create(state->dst, state->src, plan->size);
	if (!state->limit)
		err(1, "threads for the limit");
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
	double start = clock_now();

	while (times--) {
		if (state->limit)
			limit_copy(state->limit);
		else
			copy_rows(state);
	}
	return clock_now() - start;
}

static void finish(void *data)
{
	struct state *state = data;

	memset(state->dst, 0, state->plan->size);
	run(state, 1);
	plan_verify(state->plan, state->limit ? "the limit" : "memcpy",
		    state->dst, state->src);
	if (state->limit)
		limit_destroy(state->limit);
	if (state->dst != state->plan->dst) {
		free(state->dst);
		free(state->src);
	}
	free(state);
}

const struct contender contender_memcpy = { prepare_memcpy, run, finish };
const struct contender contender_limit = { prepare_limit, run, finish };

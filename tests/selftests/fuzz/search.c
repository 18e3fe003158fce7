// SPDX-License-Identifier: MIT
/*
 * Choosing what to run. A program is a few steps. One that takes a new edge in
 * the module joins the corpus, cut after the step that did. Unguided, the corpus
 * stays empty and all programs are new.
 */

#include <pthread.h>
#include <sys/param.h>

#include "actions.h"
#include "kcov.h"
#include "pattern.h"
#include "search.h"
#include "step.h"
#include "world.h"

#define MAX_STEPS 4
#define VARIANTS 12

struct program {
	struct step steps[MAX_STEPS];
	size_t count;
};

static pthread_mutex_t corpus_lock = PTHREAD_MUTEX_INITIALIZER;
static struct program corpus[4096];
static atomic_uint corpus_size;

/* What is known of the step whose variants are being tried. */
struct subject {
	struct arguments arguments;
	struct comparison comparisons[512];
	size_t comparison_count;
};

static uint32_t pick(struct search *search, uint32_t limit)
{
	return random_below(&search->state, limit);
}

unsigned int search_corpus_size(void)
{
	return corpus_size;
}

/* Entries never change, so they are read without the lock. */
static void keep(const struct program *program, size_t count)
{
	pthread_mutex_lock(&corpus_lock);
	if (corpus_size < ARRAY_SIZE(corpus)) {
		corpus[corpus_size] = *program;
		corpus[corpus_size].count = count;
		corpus_size++;
	}
	pthread_mutex_unlock(&corpus_lock);
}

static bool run(const struct program *program, size_t index,
		struct arguments *arguments)
{
	bool failed = step_run(&program->steps[index], any_action, arguments);

	if (kcov_found_edge())
		keep(program, index + 1);
	return failed;
}

static struct step new_step(struct search *search)
{
	return (struct step){ .seed = random_next(&search->state) };
}

static struct program choose_program(struct search *search)
{
	struct program program = { .count = MAX_STEPS };
	const struct program *other;
	struct step *changed;

	if (!corpus_size || pick(search, 2)) {
		for (size_t i = 0; i < program.count; i++)
			program.steps[i] = new_step(search);
		return program;
	}

	program = corpus[pick(search, corpus_size)];
	other = &corpus[pick(search, corpus_size)];
	changed = &program.steps[pick(search, program.count)];
	if (program.count < MAX_STEPS && pick(search, 2))
		changed = &program.steps[program.count++];

	if (!pick(search, 3))
		*changed = other->steps[other->count - 1];
	else if (pick(search, 2))
		*changed = new_step(search);
	return program;
}

static uint64_t awkward_number(struct search *search)
{
	uint64_t power = 1ULL << pick(search, 64);

	switch (pick(search, 5)) {
	case 0:
		return pick(search, 9);
	case 1:
		return power + pick(search, 3) - 1;
	case 2:
		return -(uint64_t)pick(search, 5000);
	case 3:
		return pick(search, 4 * SMALLEST);
	default:
		return random_next(&search->state);
	}
}

static struct patch random_patch(struct search *search, size_t size)
{
	size_t width = MIN(1U << pick(search, 4), size);

	return (struct patch){
		.value = awkward_number(search),
		.offset = pick(search, size / width) * width,
		.width = width,
	};
}

/* Finds a field that the driver compared, and gives it the other operand. */
static bool learn_patch(struct search *search, const struct subject *subject,
			struct patch *patch)
{
	const struct comparison *seen =
		&subject->comparisons[pick(search, subject->comparison_count)];
	const struct arguments *arguments = &subject->arguments;
	/* The lowest bit says that the first operand is a constant. */
	size_t side = seen->type & 1 ?: pick(search, 2);
	size_t width = 1U << (seen->type >> 1 & 3), matches = 0;

	for (size_t at = 0; at + width <= arguments->size; at += width)
		if (!memcmp(arguments->bytes + at, &seen->operands[side],
			    width) &&
		    !pick(search, ++matches))
			*patch = (struct patch){
				seen->operands[!side] + pick(search, 3) - 1,
				at,
				width,
			};
	return matches;
}

static struct patch choose_patch(struct search *search,
				 const struct subject *subject)
{
	struct patch patch = { 0 };

	while (subject->comparison_count && pick(search, 8))
		if (learn_patch(search, subject, &patch))
			return patch;
	return random_patch(search, subject->arguments.size);
}

static void try_variants(struct search *search, struct program *program,
			 struct subject *subject)
{
	struct step *step = &program->steps[program->count - 1];
	const struct step original = *step;
	struct arguments unused;

	subject->comparison_count = 0;
	if (search->guided && !pick(search, 3)) {
		kcov_begin_comparisons();
		step_run(step, any_action, &subject->arguments);
		subject->comparison_count = kcov_end_comparisons(
			subject->comparisons, ARRAY_SIZE(subject->comparisons));
	}

	for (int i = 0; i < VARIANTS; i++) {
		*step = original;
		step->fail_nth = 0;
		step->patches[pick(search, ARRAY_SIZE(step->patches))] =
			choose_patch(search, subject);
		run(program, program->count - 1, &unused);
	}
	*step = original;
}

void search_round(struct search *search)
{
	struct program program = choose_program(search);
	struct step *last = &program.steps[program.count - 1];
	struct subject subject;

	for (size_t i = 0; i < program.count; i++)
		run(&program, i, &subject.arguments);
	if (subject.arguments.size)
		try_variants(search, &program, &subject);

	/* Fails each of the step's allocations and user copies in turn. */
	if (search->can_fail && !pick(search, 6)) {
		last->fail_nth = 1;
		while (run(&program, program.count - 1, &subject.arguments))
			last->fail_nth++;
	}

	if (!pick(search, 3))
		world_open_gate();
}

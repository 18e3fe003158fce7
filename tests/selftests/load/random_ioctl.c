// SPDX-License-Identifier: MIT
/*
 * The ioctl fuzzer; see Documentation/fuzzing.rst. Where the kernel has no KCOV
 * or no fault injection, it runs without.
 *
 * D3DCOPY_TEST_SECONDS  how long it runs; 60 with KCOV, and otherwise 2
 * D3DCOPY_TEST_SEED     chooses the calls; 1
 * D3DCOPY_TEST_THREADS  3
 */

#include <inttypes.h>
#include <pthread.h>

#include "../fuzz/kcov.h"
#include "../fuzz/search.h"
#include "../fuzz/step.h"
#include "../fuzz/world.h"
#include "selftest.h"

/* The caller chooses the duration, and every wait has its own deadline. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 0

#define ROUNDS_PER_CHECK 16
#define BYSTANDER_BYTES (MIB + 64 * KIB)

/* A client that does nothing wrong, and so must see nothing go wrong. */
struct bystander {
	struct client client;
	struct buffer src, dst;
	uint8_t *expected;
	uint64_t state;
};

struct racer {
	pthread_t thread;
	struct search search;
	struct bystander bystander;
};

static int64_t end;

static void bystander_init(struct bystander *b, uint64_t seed)
{
	b->client = client_open();
	b->src = buffer_filled(&b->client, BYSTANDER_BYTES, 1);
	b->dst = buffer_mapped(&b->client, BYSTANDER_BYTES);
	b->expected = shared_memory(BYSTANDER_BYTES);
	b->state = seed;
}

/* Now and then the copy is large enough for an engine to divide it. */
static void bystander_copy(struct bystander *b)
{
	size_t size = random_below(&b->state, 16) ? 64 * KIB : BYSTANDER_BYTES;
	struct drm_d3dcopy_copy shape = random_shape(&b->state, 64 * KIB);
	struct job job;

	if (size == BYSTANDER_BYTES) {
		shape.row_bytes = MIB;
		shape.rows = 1;
		shape.slices = 1;
	}
	job_init(&job, &b->client);
	job_strided(&job, &b->dst, &b->src, &shape);
	must(!job_run(&job));
	model_copy(b->expected, b->src.map, &shape);
	must(bytes_equal(b->expected, b->dst.map, size));
}

static void *race(void *data)
{
	struct racer *racer = data;

	racer->search.guided = kcov_start();
	do {
		for (int i = 0; i < ROUNDS_PER_CHECK; i++)
			search_round(&racer->search);
		world_open_gate();
		bystander_copy(&racer->bystander);
		/* The bystander's edges are no program's. */
		kcov_found_edge();
	} while (now_ns() < end);
	return NULL;
}

FIXTURE(fuzzer)
{
	struct failing_switches switches;
	struct override timeout;
	bool can_fail;
};

FIXTURE_SETUP(fuzzer)
{
	self->can_fail = failing_allow(&self->switches);
	world_open();
	if (world.inject >= 0)
		override_set(&self->timeout,
			     MODULE_DIR "/parameters/job_timeout_ms", "1000");
}

FIXTURE_TEARDOWN_PARENT(fuzzer)
{
	override_undo(&self->timeout);
	failing_undo(&self->switches);
}

TEST_F(fuzzer, threads_sharing_files_buffers_and_fences)
{
	bool has_kcov = !access(DEBUGFS "/kcov", W_OK) && world.inject >= 0;
	uint64_t seconds = setting("D3DCOPY_TEST_SECONDS", has_kcov ? 60 : 2);
	uint64_t seed = setting("D3DCOPY_TEST_SEED", 1), seeds = seed;
	size_t count = setting("D3DCOPY_TEST_THREADS", 3);
	struct racer *racers = calloc(count, sizeof(*racers));
	struct client watcher = client_open();
	struct drm_d3dcopy_counters before = device_counters(&watcher), after;

	must(count && racers);
	note("%s, seed %" PRIu64 ", %zu threads, %" PRIu64 " s",
	     watcher.engine.name, seed, count, seconds);
	for (size_t i = 0; i < count; i++) {
		racers[i].search.state = random_next(&seeds);
		racers[i].search.can_fail = self->can_fail;
		bystander_init(&racers[i].bystander, random_next(&seeds));
	}
	end = now_ns() + (int64_t)seconds * NS_PER_S;
	for (size_t i = 0; i < count; i++)
		must(!pthread_create(&racers[i].thread, NULL, race,
				     &racers[i]));
	for (size_t i = 0; i < count; i++)
		must(!pthread_join(racers[i].thread, NULL));

	world_close();
	ASSERT_TRUE(eventually(all_jobs_ended(device_counters(&watcher))));
	for (size_t i = 0; i < count; i++) {
		const struct bystander *b = &racers[i].bystander;

		must(buffer_holds(&b->src, 1));
		must(bytes_equal(b->expected, b->dst.map, BYSTANDER_BYTES));
		before.jobs_completed +=
			client_counters(&b->client).jobs_completed;
	}

	after = device_counters(&watcher);
	after.jobs_completed -= before.jobs_completed;
	after.resets -= before.resets;
	note("%lu calls: %lu accepted, %lu refused; %llu jobs run",
	     tally.accepted + tally.refused, tally.accepted, tally.refused,
	     after.jobs_completed);
	note("injected: %lu failed allocations or user copies, %llu resets",
	     tally.failures_injected, after.resets);
	note("%s: %u edges, %u programs kept",
	     racers->search.guided ? "guided" : "not guided", kcov_edge_count(),
	     search_corpus_size());

	ASSERT_GT(after.jobs_completed, 0);
	ASSERT_TRUE(tally.refused > 0);
	ASSERT_TRUE(after.resets <= tally.faults);
	/* A debug build of the module is instrumented. */
	if (has_kcov && racers->search.guided)
		ASSERT_GT(search_corpus_size(), 0);
}

TEST_HARNESS_MAIN

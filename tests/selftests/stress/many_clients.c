// SPDX-License-Identifier: MIT
/*
 * 16 processes submit at once and check every byte. They wake together for
 * each round, so that they contend without keeping an emulator busy.
 *
 * D3DCOPY_TEST_SECONDS    how long to run; 30
 * D3DCOPY_TEST_PAUSE_MS   time from one round to the next; 1000, or 0 for none
 * D3DCOPY_TEST_SEED       chooses the copies; 1
 */

#include <inttypes.h>

#include "selftest.h"

/* The caller chooses the duration, and every wait has its own deadline. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 0

#define CLIENTS 16
#define SIZE (32 * KIB)

struct worker {
	struct client contexts[2];
	struct buffer buffers[2];
	uint8_t expected[2][SIZE];
	uint64_t random;
};

/* There and back on two contexts, which only implicit fences keep in order. */
static void run_round(struct worker *w)
{
	uint64_t seed = random_next(&w->random);
	struct job job;

	pattern_fill(w->buffers[0].map, SIZE, seed);
	pattern_fill(w->expected[0], SIZE, seed);
	for (int from = 0; from < 2; from++) {
		job_init(&job, &w->contexts[from]);
		for (int i = 0; i < 3; i++) {
			struct drm_d3dcopy_copy shape =
				random_shape(&w->random, SIZE);

			job_strided(&job, &w->buffers[!from], &w->buffers[from],
				    &shape);
			model_copy(w->expected[!from], w->expected[from],
				   &shape);
		}
		must(!(from ? job_run(&job) : job_submit(&job)));
	}
	for (int i = 0; i < 2; i++)
		must(bytes_equal(w->expected[i], w->buffers[i].map, SIZE));
}

static uint64_t work(uint64_t seed, int64_t start, int64_t end)
{
	int64_t pause = (int64_t)setting("D3DCOPY_TEST_PAUSE_MS", 1000);
	static struct worker w;
	uint64_t rounds = 0;

	w.random = seed;
	w.contexts[0] = client_open();
	w.contexts[1] = client_sibling(&w.contexts[0]);
	for (int i = 0; i < 2; i++)
		w.buffers[i] = buffer_mapped(w.contexts, SIZE);

	do {
		if (pause)
			sleep_ms(pause - (now_ns() - start) / 1000000 % pause);
		/* Memory passes from client to client, and must come clean. */
		if (rounds % 4 == seed % 4) {
			buffer_free(w.contexts, &w.buffers[1]);
			w.buffers[1] = buffer_mapped(w.contexts, SIZE);
			memset(w.expected[1], 0, SIZE);
		}
		run_round(&w);
		rounds++;
	} while (now_ns() < end);

	must(client_counters(w.contexts).jobs_completed == 2 * rounds);
	return rounds;
}

TEST(sixteen_processes_get_their_own_bytes)
{
	int64_t seconds = (int64_t)setting("D3DCOPY_TEST_SECONDS", 30);
	uint64_t *rounds = shared_memory(CLIENTS * sizeof(*rounds));
	uint64_t seed = setting("D3DCOPY_TEST_SEED", 1), total = 0;
	int64_t start = now_ns();
	pid_t children[CLIENTS];

	for (int i = 0; i < CLIENTS; i++) {
		children[i] = child_start();
		if (!children[i]) {
			rounds[i] = work(seed * CLIENTS + i, start,
					 start + seconds * NS_PER_S);
			_exit(0);
		}
	}
	for (int i = 0; i < CLIENTS; i++) {
		EXPECT_TRUE(child_succeeded(children[i]));
		total += rounds[i];
	}
	note("%" PRIu64 " jobs checked", 2 * total);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: MIT
/* Chooses streaming and threads for a job, from the jobs before it. */
#include <string.h>

#include "cpu/history.h"

/* No core reads faster, so after a shorter pause nobody has read the copy. */
#define READ_BYTES_PER_NS 128
/* Up to here, one thread's streaming saves less than it costs a reader. */
#define NEAR_BYTES (4 * MIB)

/* What a thread costs, in bytes: to wake, and to join in once it is awake. */
#define WAKE_BYTES (1 * MIB)
#define JOIN_CACHED_BYTES (512 * KIB)
#define JOIN_STREAMING_BYTES (D3C_NOTABLE_BYTES / 2)

/* A team stays if each thread keeps this percentage of the speed of one alone. */
#define LEAST_EFFICIENCY 80
/* A team's first jobs may be over before its threads are awake. */
#define JOBS_ALONE 4
#define JOBS_AS_TEAM 10
/* The load on the machine changes, so the trials are repeated. */
#define JOBS_PER_RETRIAL 256

/* Handing over takes three wake-ups, which a shorter job does not make up for. */
#define HANDOVER_NS 250000

static bool is_cached(const struct d3c_history *history, uintptr_t dst,
		      uint64_t bytes)
{
	for (unsigned int age = 1;
	     age <= D3C_HISTORY_JOBS && bytes < history->cache_bytes; age++) {
		unsigned int i = (history->count - age) % D3C_HISTORY_JOBS;

		if (history->jobs[i].dst == dst)
			return true;
		bytes += history->jobs[i].bytes;
	}
	return false;
}

/* Helper n saves the time of 1/n - 1/(n + 1) of the bytes. */
static unsigned int helpers_worth(uint64_t bytes, uint64_t cost)
{
	uint64_t n = 1;

	while (n <= D3C_POOL_MAX_WORKERS && n * (n + 1) * cost <= bytes)
		n++;
	return n - 1;
}

/*
 * Where memory is the limit, or the other CPUs are busy or slow to wake, helpers
 * add only CPU time. Nothing but a measurement tells.
 */
static unsigned int helpers_proven(const struct d3c_trial *trials,
				   unsigned int helpers)
{
	for (; helpers && trials[helpers].jobs == JOBS_AS_TEAM; helpers--) {
		if (trials->jobs < JOBS_ALONE)
			return 0;
		if (100ULL * trials[helpers].speed >=
		    (helpers + 1ULL) * LEAST_EFFICIENCY * trials->speed)
			break;
	}
	return helpers;
}

struct d3c_tactics d3c_history_begin(struct d3c_history *history, uintptr_t dst,
				     uint64_t bytes, uint64_t now)
{
	bool cold = !is_cached(history, dst, bytes);
	bool burst = now - history->end <
		     min_u64(bytes / READ_BYTES_PER_NS, D3C_POOL_SPIN_NS);
	unsigned int i = history->count++ % D3C_HISTORY_JOBS, helpers;

	history->jobs[i].dst = dst;
	history->jobs[i].bytes = bytes;
	history->burst = bytes + (burst ? history->burst : 0);
	history->start = now;
	history->trial = NULL;
	if (!(history->count % JOBS_PER_RETRIAL))
		memset(history->trials, 0, sizeof(history->trials));

	/* A burst wakes its threads once, so all of it pays for that. */
	helpers = min_u64(helpers_worth(history->burst, WAKE_BYTES),
			  helpers_worth(bytes, cold ? JOIN_STREAMING_BYTES :
						      JOIN_CACHED_BYTES));
	helpers = min_u64(helpers, history->most_helpers);

	/* Whoever copies more than the cache holds wants it over with. */
	if (cold && bytes < history->cache_bytes) {
		helpers = helpers_proven(history->trials[burst], helpers);
		history->trial = &history->trials[burst][helpers];
	}
	return (struct d3c_tactics){
		.streaming =
			cold &&
			(burst || helpers ||
			 bytes > min_u64(NEAR_BYTES, history->cache_bytes / 2)),
		.streaming_rows = cold,
		.helpers = helpers,
		.linger = burst,
	};
}

uint64_t d3c_history_end(struct d3c_history *history, uint64_t now)
{
	uint64_t bytes =
		history->jobs[(history->count - 1) % D3C_HISTORY_JOBS].bytes;
	uint64_t ns = max_u64(now - history->start, 1);
	struct d3c_trial *trial = history->trial;
	uint32_t speed = min_u64(bytes / KIB * 1000000 / ns, UINT32_MAX);

	history->end = now;
	if (trial && trial->jobs < JOBS_AS_TEAM) {
		trial->speed = max_u64(trial->speed, speed);
		trial->jobs++;
	}
	return speed * KIB * HANDOVER_NS / 1000000;
}

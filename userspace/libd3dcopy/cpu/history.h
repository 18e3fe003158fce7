/* SPDX-License-Identifier: MIT */
#ifndef D3C_CPU_HISTORY_H
#define D3C_CPU_HISTORY_H

#include "cpu/pool.h"

/* A smaller job is one thread's plain copy, and leaves no trace. */
#define D3C_NOTABLE_BYTES (384 * KIB)
#define D3C_HISTORY_JOBS 64

/* The best speed, in KiB a millisecond, of a few jobs with the same threads. */
struct d3c_trial {
	uint32_t speed;
	uint32_t jobs;
};

/**
 * struct d3c_history - What a queue has copied of late
 * @cache_bytes: How much can be copied before a destination has left the cache.
 * @most_helpers: How many there are.
 * @jobs: A ring of its last jobs.
 * @jobs.dst: The first address that one wrote.
 * @jobs.bytes: Its size.
 * @count: How many there have been.
 * @burst: Bytes of the last jobs that followed each other without a pause.
 * @start: When the last one started.
 * @end: When it ended.
 * @trials: For cold frames outside and inside a burst, by their number of helpers.
 * @trial: The one that the last job counts for, or NULL.
 *
 * All but the first two start as zero.
 */
struct d3c_history {
	uint64_t cache_bytes;
	unsigned int most_helpers;

	struct {
		uintptr_t dst;
		uint64_t bytes;
	} jobs[D3C_HISTORY_JOBS];
	unsigned int count;
	uint64_t burst;
	uint64_t start;
	uint64_t end;
	struct d3c_trial trials[2][D3C_POOL_MAX_WORKERS + 1];
	struct d3c_trial *trial;
};

/**
 * struct d3c_tactics - How to do one job
 * @streaming: Write past the cache.
 * @streaming_rows: Do so at least for copies of many rows.
 * @helpers: How many more threads are worth their cost.
 * @linger: The next job is likely to come before they could sleep and wake.
 */
struct d3c_tactics {
	bool streaming;
	bool streaming_rows;
	unsigned int helpers;
	bool linger;
};

/* Notes a job that starts at @now, and chooses for it. */
struct d3c_tactics d3c_history_begin(struct d3c_history *history, uintptr_t dst,
				     uint64_t bytes, uint64_t now);

/* Returns the bytes that, at that job's speed, are not worth handing over. */
uint64_t d3c_history_end(struct d3c_history *history, uint64_t now);

#endif /* D3C_CPU_HISTORY_H */

/* SPDX-License-Identifier: MIT */
#ifndef RESULTS_H
#define RESULTS_H

#include "measure/race.h"

#define MAX_ROWS 64
#define MAX_TARGETS 256

enum bound {
	AT_LEAST,
	AT_MOST
};

/**
 * struct target - A figure and what is asked of it
 * @workload: Where it was measured.
 * @what: What it is.
 * @value: The figure.
 * @bound: On which side of @goal it must lie.
 * @goal: What is asked.
 */
struct target {
	char workload[32];
	char what[64];
	double value;
	enum bound bound;
	double goal;
};

/**
 * struct results - One run of the benchmark
 * @cpu: The processor's name.
 * @cpus: CPUs that the process may use.
 * @cache: Data beyond this many bytes counts as having outgrown the cache.
 * @quick: The run only checks bytes, and its times mean nothing.
 * @rows: The workloads that ran.
 * @row_count: How many there are.
 * @targets: The targets that could be judged.
 * @target_count: How many there are.
 */
struct results {
	char cpu[64];
	int cpus;
	size_t cache;
	bool quick;
	struct race rows[MAX_ROWS];
	size_t row_count;
	struct target targets[MAX_TARGETS];
	size_t target_count;
};

void results_init(struct results *results);
void results_add_target(struct results *results, const char *workload,
			const char *what, double value, enum bound bound,
			double goal);
void results_judge(struct results *results);

#endif /* RESULTS_H */

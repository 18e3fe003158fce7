// SPDX-License-Identifier: MIT
/* The machine, and the targets that the timed workloads have. */
#include <assert.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "results.h"

/* A processor of many chips reports their caches' sum; a core has one chip's. */
#define MAX_CACHE (32L << 20)

const char *const contender_names[CONTENDERS] = {
	[OURS] = "d3dcopy",	[OURS_EVENT] = "eventfd",
	[OURS_DEBUG] = "debug", [OURS_FIXED] = "fixed",
	[PEER] = "libvkd3d",	[MEMCPY] = "memcpy",
	[LIMIT] = "limit",
};

static void read_cpu_name(struct results *results)
{
	FILE *file = fopen("/proc/cpuinfo", "re");
	char line[256];

	if (!file)
		return;
	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "model name : %63[^\n]", results->cpu) == 1)
			break;
	fclose(file);
}

void results_init(struct results *results)
{
	long cache = sysconf(_SC_LEVEL3_CACHE_SIZE);
	cpu_set_t allowed;

	*results = (struct results){
		.cpu = "unknown processor",
		.cache = cache > 0 && cache < MAX_CACHE ? cache : MAX_CACHE,
	};
	read_cpu_name(results);
	if (!sched_getaffinity(0, sizeof(allowed), &allowed))
		results->cpus = CPU_COUNT(&allowed);
}

void results_add_target(struct results *results, const char *workload,
			const char *what, double value, enum bound bound,
			double goal)
{
	struct target *target;

	assert(results->target_count < MAX_TARGETS);
	target = &results->targets[results->target_count++];
	*target = (struct target){ "", what, value, bound, goal };
	snprintf(target->workload, sizeof(target->workload), "%s", workload);
}

/* Asks that the library be @goal times as fast as @other, if that ran. */
static void outrun(struct results *results, const struct row *row,
		   enum contender_id other, double goal)
{
	static const char *const what[CONTENDERS] = {
		[PEER] = "speed over libvkd3d's",
		[MEMCPY] = "speed over memcpy's",
		[LIMIT] = "speed over the limit",
	};

	if (row->seconds[other].median)
		results_add_target(results, row->workload.name, what[other],
				   row->seconds[other].median /
					   row->seconds[OURS].median,
				   AT_LEAST, goal);
}

static void judge_row(struct results *results, const struct row *row)
{
	/* The source and the destination both pass through the cache. */
	double texture_goal = 2 * row->bytes > results->cache ? 1.6 : 1;

	switch (row->workload.kind) {
	case WORKLOAD_ROUND_TRIP:
	case WORKLOAD_SCATTER:
		outrun(results, row, PEER, 8);
		break;
	case WORKLOAD_RECORD:
		outrun(results, row, PEER, 4);
		if (row->seconds[OURS_DEBUG].median)
			results_add_target(
				results, row->workload.name,
				"time with the debug layer over without",
				row->seconds[OURS_DEBUG].median /
					row->seconds[OURS].median,
				AT_MOST, 2);
		break;
	case WORKLOAD_BUFFER:
		if (row->bytes == 64 * MIB || row->bytes == 512 * MIB) {
			outrun(results, row, PEER, 1.7);
			outrun(results, row, LIMIT, 0.9);
		}
		break;
	default:
		outrun(results, row, PEER, texture_goal);
		outrun(results, row, MEMCPY, texture_goal);
	}
}

/* Every size has the same target, so only the worst is shown. */
static void judge_sizes(struct results *results)
{
	const struct row *worst = NULL;
	double most = 0;

	for (size_t i = 0; i < results->row_count; i++) {
		const struct row *row = &results->rows[i];
		double round_trip = row->seconds[OURS_FIXED].median, ratio;

		if (!round_trip || !row->seconds[MEMCPY].median)
			continue;

		ratio = (row->seconds[OURS].median - round_trip) /
			row->seconds[MEMCPY].median;
		if (!worst || ratio > most) {
			worst = row;
			most = ratio;
		}
	}
	if (worst)
		results_add_target(
			results, worst->workload.name,
			"worst size: time less round trip over memcpy's", most,
			AT_MOST, 1.1);
}

void results_judge(struct results *results)
{
	for (size_t i = 0; i < results->row_count; i++)
		judge_row(results, &results->rows[i]);
	judge_sizes(results);
}

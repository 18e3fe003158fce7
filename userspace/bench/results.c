// SPDX-License-Identifier: MIT
/* The machine, and the targets that the timed workloads have. */
#include <assert.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "results.h"

/* A processor of many chips reports their caches' sum; a core has one chip's. */
#define MAX_CACHE (32L << 20)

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
	*target = (struct target){ "", "", value, bound, goal };
	snprintf(target->workload, sizeof(target->workload), "%s", workload);
	snprintf(target->what, sizeof(target->what), "%s", what);
}

/* 0 if that contender did not run. */
static double seconds_of(const struct race *row, const char *name)
{
	const struct outcome *outcome = race_outcome(row, name);

	return outcome ? outcome->time.median : 0;
}

/* Asks that @ours be @goal times as fast as @other, if both ran. */
static void outrun(struct results *results, const struct race *row,
		   const char *ours, const char *other, double goal)
{
	char what[64];

	if (!seconds_of(row, ours) || !seconds_of(row, other))
		return;
	snprintf(what, sizeof(what), "%s: speed over %s's", ours, other);
	results_add_target(results, row->workload.name, what,
			   seconds_of(row, other) / seconds_of(row, ours),
			   AT_LEAST, goal);
}

static void judge_pool(struct results *results, const struct race *row,
		       const char *name)
{
	const struct outcome *ours = race_outcome(row, name);
	const struct outcome *libyuv = race_outcome(row, "libyuv");
	double goal = row->bytes < 2 * MIB ? 1.3 :
		      row->bytes < 8 * MIB ? 1.8 :
					     2;
	char what[64];

	if (!ours || !libyuv)
		return;
	if (row->workload.kind == WORKLOAD_POOL_READ) {
		outrun(results, row, name, "libyuv", 1);
		return;
	}
	outrun(results, row, name, "libyuv", goal);
	snprintf(what, sizeof(what), "%s: CPU time over libyuv's", name);
	results_add_target(results, row->workload.name, what,
			   ours->process_cpu / libyuv->process_cpu, AT_MOST, 1);
}

static void judge_row(struct results *results, const struct race *row)
{
	/* The source and the destination both pass through the cache. */
	double texture_goal = 2 * row->bytes > results->cache ? 1.6 : 1;

	outrun(results, row, "vulkan", "libvkd3d", 1);
	if (row->workload.kind == WORKLOAD_SCATTER || row->bytes == 64 * MIB)
		outrun(results, row, "vulkan", "bare-vulkan", 0.95);

	switch (row->workload.kind) {
	case WORKLOAD_POOL:
	case WORKLOAD_POOL_READ:
		judge_pool(results, row, "frame");
		judge_pool(results, row, "lists");
		break;
	case WORKLOAD_POOL_PACED:
		break;
	case WORKLOAD_SCATTER:
		outrun(results, row, "d3dcopy", "libvkd3d", 8);
		break;
	case WORKLOAD_RECORD:
		outrun(results, row, "d3dcopy", "libvkd3d", 4);
		outrun(results, row, "debug", "d3dcopy", 0.5);
		break;
	case WORKLOAD_BUFFER:
		if (row->bytes == SMALL_COPY)
			outrun(results, row, "d3dcopy", "libvkd3d", 8);
		if (row->bytes >= MIB)
			outrun(results, row, "eventfd", "memcpy", 1);
		if (row->bytes == 64 * MIB || row->bytes == 512 * MIB) {
			outrun(results, row, "d3dcopy", "libvkd3d", 1.7);
			outrun(results, row, "d3dcopy", "limit", 0.9);
		}
		break;
	default:
		outrun(results, row, "d3dcopy", "libvkd3d", texture_goal);
		outrun(results, row, "d3dcopy", "memcpy", texture_goal);
	}
}

/* Every size has the same target, so only the worst is shown. */
static void judge_sizes(struct results *results)
{
	const struct race *worst = NULL;
	double most = 0;

	for (size_t i = 0; i < results->row_count; i++) {
		const struct race *row = &results->rows[i];
		double round_trip = seconds_of(row, "fixed"), ratio;

		if (!round_trip || !seconds_of(row, "memcpy") ||
		    !seconds_of(row, "d3dcopy") || row->bytes == SMALL_COPY)
			continue;

		ratio = (seconds_of(row, "d3dcopy") - round_trip) /
			seconds_of(row, "memcpy");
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

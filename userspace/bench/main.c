// SPDX-License-Identifier: MIT
/* Runs each workload on all contenders in turn, so that noise hits them alike. */
#include <err.h>
#include <fnmatch.h>
#include <getopt.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "results.h"
#include "timing/clock.h"

/* A sample repeats its workload for at least this long. */
#define SAMPLE_SECONDS 0.0003
/* A quick run leaves out single copies of this size or more. */
#define NOT_QUICK (16 * MIB)
/* Larger workloads get fewer samples. */
#define LARGE (64 * MIB)
/* Larger ones leave out the contenders that no target needs, to save memory. */
#define VERY_LARGE (512 * MIB)

static const char usage[] =
	"usage: d3dcopy-bench [OPTION...] [WORKLOAD...]\n"
	"Compare the in-process backend with libvkd3d, memcpy and the machine's limit.\n"
	"A WORKLOAD is a name or a shell pattern; the default is all.\n\n"
	"  --list        print the workloads' names\n"
	"  --json        print JSON instead of a table\n"
	"  --chart FILE  also draw the buffer workloads, as SVG\n"
	"  --only NAME   run d3dcopy and one other contender: eventfd, debug, fixed,\n"
	"                libvkd3d, memcpy or limit; 'd3dcopy' for none\n"
	"  --quick       only check the bytes, of the smaller workloads\n";

static const struct contender *contenders[CONTENDERS] = {
	[OURS] = &contender_ours,
	[OURS_EVENT] = &contender_ours_event,
	[OURS_DEBUG] = &contender_ours_debug,
	[OURS_FIXED] = &contender_ours_fixed,
#ifdef HAVE_PEER
	[PEER] = &contender_peer,
#endif
	[MEMCPY] = &contender_memcpy,
	[LIMIT] = &contender_limit,
};

static const struct {
	const char *name;
	void (*measure)(struct results *results);
} costs[] = {
	{ "asynchrony", measure_asynchrony },
	{ "memory", measure_memory },
	{ "scaling", measure_scaling },
};

#define COSTS (sizeof(costs) / sizeof(costs[0]))

/* Also the warm-up, which touches whatever is still untouched. */
static unsigned int calibrate(const struct contender *contender, void *state)
{
	contender->run(state, 1);
	for (unsigned int times = 1;; times *= 2) {
		double start = clock_now();

		contender->run(state, times);
		if (clock_now() - start >= SAMPLE_SECONDS)
			return times;
	}
}

static void measure(struct row *row, struct plan *plan, bool quick)
{
	size_t count = quick ? 1 : plan->size > LARGE ? 21 : MAX_SAMPLES;
	double samples[CONTENDERS][MAX_SAMPLES];
	unsigned int times[CONTENDERS] = { 0 };
	void *states[CONTENDERS] = { 0 };

	for (int id = 0; id < CONTENDERS; id++) {
		if (contenders[id] && (plan->size <= VERY_LARGE || id == OURS ||
				       id == OURS_FIXED || id == MEMCPY))
			states[id] = contenders[id]->prepare(plan);
		if (states[id])
			times[id] =
				quick ? 1 :
					calibrate(contenders[id], states[id]);
	}

	for (size_t i = 0; i < count; i++) {
		for (int id = 0; id < CONTENDERS; id++) {
			if (!states[id])
				continue;
			/* Take the caches back from the last contender. */
			if (plan->size <= LARGE)
				contenders[id]->run(states[id],
						    1 + times[id] / 4);
			samples[id][i] =
				contenders[id]->run(states[id], times[id]) /
				times[id];
		}
	}

	/* The library is last, because it has lent its buffers. */
	for (int id = CONTENDERS - 1; id >= 0; id--) {
		if (!states[id])
			continue;
		contenders[id]->finish(states[id]);
		row->seconds[id] = figure_of(samples[id], count);
	}
}

static void run_workload(struct results *results,
			 const struct workload *workload)
{
	uint64_t memory =
		(uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
	struct row *row = &results->rows[results->row_count];
	struct plan plan;

	if (results->quick && workload->size >= NOT_QUICK && !workload->copies)
		return;
	if (workload->size > memory / 2 / CONTENDERS) {
		warnx("%s left out: not enough memory", workload->name);
		return;
	}

	plan_init(&plan, workload);
	row->workload = *workload;
	row->bytes = plan.bytes;
	measure(row, &plan, results->quick);
	results->row_count++;
	plan_fini(&plan);
}

/* The name of workload or cost number @index, or NULL past the last. */
static const char *name_of(unsigned int index, struct workload *workload)
{
	if (index < COSTS)
		return costs[index].name;
	return workload_get(index - COSTS, workload) ? workload->name : NULL;
}

static void check_pattern(const char *pattern)
{
	struct workload workload;

	for (unsigned int i = 0; name_of(i, &workload); i++)
		if (!fnmatch(pattern, name_of(i, &workload), 0))
			return;
	errx(2, "no workload is called '%s'; --list names them", pattern);
}

static bool is_chosen(const char *name, char *const *patterns)
{
	bool chosen = !*patterns;

	for (; *patterns; patterns++)
		chosen |= !fnmatch(*patterns, name, 0);
	if (chosen && isatty(STDERR_FILENO))
		fprintf(stderr, "%-24s\r", name);
	return chosen;
}

static void keep_only(const char *name)
{
	bool found = false;

	for (int id = 0; id < CONTENDERS; id++) {
		if (contenders[id] && !strcmp(contender_names[id], name))
			found = true;
		else if (id != OURS &&
			 (id != OURS_FIXED || strcmp(name, "memcpy") != 0))
			contenders[id] = NULL;
	}
	if (!found)
		errx(2, "no contender here is called '%s'; --help names them",
		     name);
}

/* The peer must run on the CPU too, whatever GPU the machine has. */
static void choose_backends(void)
{
	glob_t lavapipe;

	setenv("D3DCOPY_ADAPTER", "in-process", 1);
	unsetenv("D3DCOPY_DEBUG");
	setenv("VKD3D_DEBUG", "err", 0);
	if (glob("/usr/share/vulkan/icd.d/lvp_icd*.json", 0, NULL, &lavapipe))
		contenders[PEER] = NULL;
	else
		setenv("VK_ICD_FILENAMES", lavapipe.gl_pathv[0], 1);
	globfree(&lavapipe);
	if (!contenders[PEER])
		warnx("no peer: it needs libvkd3d-dev and mesa-vulkan-drivers");
}

static void run_all(struct results *results, char *const *patterns)
{
	struct workload workload;

	for (char *const *pattern = patterns; *pattern; pattern++)
		check_pattern(*pattern);
	for (unsigned int i = 0; workload_get(i, &workload); i++)
		if (is_chosen(workload.name, patterns))
			run_workload(results, &workload);
	results_judge(results);
	for (size_t i = 0; i < COSTS; i++)
		if (is_chosen(costs[i].name, patterns))
			costs[i].measure(results);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "chart", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "list", no_argument, NULL, 'l' },
		{ "only", required_argument, NULL, 'o' },
		{ "quick", no_argument, NULL, 'q' },
		{ 0 },
	};
	void (*report)(const struct results *results) = report_table;
	static struct results results;
	struct workload workload;
	const char *chart = NULL;
	int option;

	results_init(&results);
	choose_backends();
	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		switch (option) {
		case 'c':
			chart = optarg;
			break;
		case 'j':
			report = report_json;
			break;
		case 'l':
			for (unsigned int i = 0; name_of(i, &workload); i++)
				puts(name_of(i, &workload));
			return 0;
		case 'o':
			keep_only(optarg);
			break;
		case 'q':
			results.quick = true;
			break;
		default:
			fputs(usage, option == 'h' ? stdout : stderr);
			return option == 'h' ? 0 : 2;
		}
	}

	run_all(&results, argv + optind);
	report(&results);
	if (chart)
		chart_write(&results, chart);
	return fflush(stdout) != 0;
}

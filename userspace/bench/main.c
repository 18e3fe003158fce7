// SPDX-License-Identifier: MIT
/* The contenders of "make bench", and its command line. */
#include <err.h>
#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "costs.h"
#include "methods.h"
#include "report.h"

/* Each contender is sampled for about this long. */
#define SECONDS 0.016
#define LEAST_SAMPLES 21
/* With its source, six times the largest cache that one core can use. */
#define POOL_BYTES (96 * MIB)
/* A quick run leaves out single copies of this size or more. */
#define NOT_QUICK (16 * MIB)
/* Larger ones leave out the contenders that no target needs, to save memory. */
#define VERY_LARGE (512 * MIB)

static const char usage[] =
	"usage: d3dcopy-bench [OPTION...] [WORKLOAD...]\n"
	"Compare the library with libyuv, memcpy, libvkd3d and the machine's limit.\n"
	"A WORKLOAD is a name or a shell pattern; the default is all.\n\n"
	"  --list        print the workloads' names\n"
	"  --json        print JSON instead of a table\n"
	"  --chart FILE  also draw the buffer workloads, as SVG\n"
	"  --only NAMES  run these contenders alone, as in frame,libyuv\n"
	"  --quick       only check the bytes, of the smaller workloads\n";

/* The fixed round trip drifts, so it is measured beside each buffer copy. */
static const struct workload fixed = { .kind = WORKLOAD_BUFFER,
				       .size = SMALL_COPY };

/* One that cannot run here, or is not wanted, is left with no kinds. */
static struct contender contenders[] = {
	{ "d3dcopy", &method_d3d12, WORKLOAD_WARM | WORKLOAD_RECORD,
	  .lends = true },
	{ "eventfd", &method_d3d12_event, .kinds = WORKLOAD_WARM },
	{ "debug", &method_d3d12_debug, .kinds = WORKLOAD_RECORD },
	{ "fixed", &method_d3d12, WORKLOAD_BUFFER, .instead = &fixed },
	{ "frame", &method_frame, .kinds = WORKLOAD_POOLS },
	{ "lists", &method_lists, .kinds = WORKLOAD_POOLS },
#ifdef HAVE_LIBYUV
	{ "libyuv", &method_libyuv, .kinds = WORKLOAD_POOLS },
#endif
#ifdef HAVE_PEER
	{ "libvkd3d", &method_vkd3d, .kinds = WORKLOAD_WARM | WORKLOAD_RECORD },
#endif
#ifdef HAVE_VULKAN
	{ "vulkan", &method_vulkan, .kinds = WORKLOAD_WARM | WORKLOAD_RECORD },
	{ "bare-vulkan", &method_bare_vulkan,
	  .kinds = WORKLOAD_BUFFER | WORKLOAD_SCATTER },
#endif
	{ "memcpy", &method_memcpy, .kinds = WORKLOAD_WARM | WORKLOAD_POOLS },
	{ "read", &method_read, .kinds = WORKLOAD_POOL | WORKLOAD_POOL_PACED },
	{ "limit", &method_limit, .kinds = WORKLOAD_BUFFER | WORKLOAD_POOL },
};

#define CONTENDERS (sizeof(contenders) / sizeof(contenders[0]))
_Static_assert(CONTENDERS <= MAX_CONTENDERS, "a race has room for all");

static const struct {
	const char *name;
	void (*measure)(struct results *results);
} costs[] = {
	{ "asynchrony", measure_asynchrony },
	{ "memory", measure_memory },
	{ "scaling", measure_scaling },
	{ "sleepers", measure_sleepers },
};

#define COSTS (sizeof(costs) / sizeof(costs[0]))

static struct contender *find_contender(const char *name)
{
	for (size_t i = 0; i < CONTENDERS; i++)
		if (contenders[i].kinds && !strcmp(contenders[i].name, name))
			return &contenders[i];
	return NULL;
}

static bool sits_out(const struct contender *contender,
		     const struct workload *workload)
{
	if (workload->size > VERY_LARGE)
		return contender->method != &method_d3d12 &&
		       contender->method != &method_memcpy;
	/* It has no planar formats. */
	return workload->format == DXGI_FORMAT_NV12 &&
	       !strcmp(contender->name, "libvkd3d");
}

static void run_workload(struct results *results,
			 const struct workload *workload)
{
	uint64_t memory =
		(uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
	struct race *race = &results->rows[results->row_count];
	struct contender field[CONTENDERS];
	size_t count = 0;
	int err;

	if (results->quick && workload->size >= NOT_QUICK)
		return;
	if (workload->size > memory / 14) {
		warnx("%s left out: not enough memory", workload->name);
		return;
	}

	*race = (struct race){ *workload, SECONDS, LEAST_SAMPLES,
			       .pool_bytes = POOL_BYTES };
	if (results->quick)
		*race = (struct race){ *workload, .least_samples = 1 };
	for (size_t i = 0; i < CONTENDERS; i++)
		if (!sits_out(&contenders[i], workload))
			field[count++] = contenders[i];

	err = race_run(race, field, count);
	if (err)
		errx(1, "%s on %s: %s", workload->name, race->failed ?: "all",
		     err == -EBADMSG ? "wrong bytes" :
		     err == -ENOMEM  ? "out of memory" :
				       d3dcopy_last_error());
	results->row_count += race->count > 0;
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

static void keep_only(char *names)
{
	bool kept[CONTENDERS] = { 0 };
	const char *name;

	while ((name = strsep(&names, ","))) {
		if (!find_contender(name))
			errx(2,
			     "no contender here is called '%s'; --quick shows them",
			     name);
		kept[find_contender(name) - contenders] = true;
	}
	for (size_t i = 0; i < CONTENDERS; i++)
		if (!kept[i])
			contenders[i].kinds = 0;
}

/* Those that use Vulkan must run on the CPU too, whatever GPU the machine has. */
static void choose_backends(void)
{
	struct d3dcopy_device *device;
	glob_t lavapipe;

	setenv("D3DCOPY_ADAPTER", "in-process", 1);
	unsetenv("D3DCOPY_DEBUG");
	setenv("VKD3D_DEBUG", "err", 0);
	if (!glob("/usr/share/vulkan/icd.d/lvp_icd*.json", 0, NULL, &lavapipe))
		setenv("VK_ICD_FILENAMES", lavapipe.gl_pathv[0], 1);
	else
		for (size_t i = 0; i < CONTENDERS; i++)
			if (strstr(contenders[i].name, "vulkan") ||
			    strstr(contenders[i].name, "vkd3d"))
				contenders[i].kinds = 0;
	globfree(&lavapipe);
	if (!find_contender("libvkd3d"))
		warnx("no libvkd3d: it needs libvkd3d-dev and mesa-vulkan-drivers");
	if (!find_contender("libyuv"))
		warnx("no libyuv: it needs libyuv-dev");

	if (d3dcopy_device_create(NULL, 0, &device))
		errx(1, "%s", d3dcopy_last_error());
	find_contender("frame")->device = device;
	find_contender("lists")->device = device;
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

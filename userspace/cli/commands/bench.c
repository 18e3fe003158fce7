// SPDX-License-Identifier: MIT
#include <errno.h>
#include <math.h>
#include <string.h>

#include "commands/command.h"
#include "commands/describe.h"
#include "common/failure.h"
#include "common/parse.h"
#include "common/session.h"
#include "measure/table.h"

/* Below this, waking the other CPUs costs too much to call it a limit. */
#define LEAST_LIMIT_BYTES (16 * MIB)
#define LEAST_SAMPLES 3

/**
 * struct bench - What was asked for, and what one adapter has shown so far
 * @max_size: Larger workloads are left out.
 * @seconds: For each measurement.
 * @device: The adapter's device.
 * @results: Its rows.
 * @offload: The size from which it spares the calling thread; 0 for none.
 * @faster: The size from which it finishes first.
 * @recording: Seconds to record one copy.
 */
struct bench {
	uint64_t max_size;
	double seconds;
	struct d3dcopy_device *device;
	struct json_object *results;
	uint64_t offload;
	uint64_t faster;
	double recording;
};

static int run_race(const struct bench *bench, struct race *race, size_t size)
{
	const struct contender contenders[] = {
		{ "adapter", &method_lists, WORKLOAD_WARM | WORKLOAD_RECORD,
		  .device = bench->device },
		{ "memcpy", &method_memcpy, .kinds = WORKLOAD_WARM },
		{ "limit", &method_limit,
		  .kinds = size < LEAST_LIMIT_BYTES ? 0 : WORKLOAD_BUFFER },
	};
	int err;

	/* Five copies of the data, and as much again for everyone else. */
	if (check_memory(10ULL * size))
		return -1;
	err = race_run(race, contenders, ARRAY_SIZE(contenders));
	if (err == -EBADMSG)
		return fail(FAIL_MISMATCH, "%s: wrong bytes came back",
			    race->workload.title);
	return err == -ENOMEM ? fail_memory() : check(err);
}

/* A workload that does not fit in memory is skipped. */
static int show_row(const struct bench *bench, const struct race *race, int ret)
{
	struct json_object *row = append_object(bench->results);
	struct line line;

	put_string(row, "workload", race->workload.title);
	say("%-*s", TABLE_LABEL_WIDTH, race->workload.title);
	if (ret && strcmp(failure.code, FAIL_MEMORY) != 0) {
		say("\n");
		return -1;
	}
	if (ret) {
		say(" skipped: not enough memory\n");
		put_string(row, "skipped", failure.text);
		return 0;
	}

	line = table_line(race, race->outcomes);
	say("%s\n", line.text);
	for (int i = 0; i < TABLE_COLUMNS; i++)
		put_real(row, line.cells[i].key, line.cells[i].value);
	put_number(row, "bytes", race->bytes);
	put_bool(row, "verified", true);
	return 0;
}

/* Keeps the first size of the latest unbroken run of wins; 0 for none. */
static void note_win(uint64_t *from, uint64_t size, bool wins)
{
	if (!wins)
		*from = 0;
	else if (!*from)
		*from = size;
}

static void show_threshold(struct json_object *object, const char *key,
			   const char *claim, uint64_t from)
{
	if (from) {
		say("%s: from %s\n", claim, size_text(from).text);
		put_number(object, key, from);
	} else {
		say("%s: not at the largest size measured\n", claim);
		put_string(object, key, NULL);
	}
}

static int run_workload(struct bench *bench, struct race *race)
{
	const struct outcome *ours = &race->outcomes[0], *plain = ours + 1;
	enum workload_kind kind = race->workload.kind;
	struct plan plan;
	int ret = plan_init(&plan, &race->workload, 0, false);

	plan_fini(&plan);
	if (ret)
		return fail_memory();
	if (plan.src.size > bench->max_size)
		return 0;

	ret = run_race(bench, race, plan.src.size);
	if (!ret && kind == WORKLOAD_RECORD) {
		bench->recording = ours->time.median / SCATTERED_COPIES;
		return 0;
	}
	if (!ret && kind == WORKLOAD_BUFFER) {
		/* A margin, so that a tie is not reported as a gain. */
		note_win(&bench->offload, race->bytes,
			 ours->thread_cpu < 0.9 * plain->thread_cpu);
		note_win(&bench->faster, race->bytes,
			 ours->time.median < 0.9 * plain->time.median);
	}
	return show_row(bench, race, ret);
}

static int run_adapter(struct bench bench, struct json_object *object)
{
	struct race race = { .seconds = bench.seconds,
			     .least_samples = LEAST_SAMPLES };

	describe_adapter(object, d3dcopy_device_get_adapter(bench.device));
	bench.results = put_array(object, "results");
	say("\n%s\n", table_heading("workload").text);
	for (unsigned int i = 0; workload_get(i, &race.workload); i++)
		if (race.workload.title && run_workload(&bench, &race))
			return -1;

	say("\n");
	if (!isnan(bench.recording))
		say("Recording one buffer copy: %.0f ns\n",
		    bench.recording * 1e9);
	put_real(object, "record_seconds", bench.recording);
	show_threshold(object, "offload_bytes",
		       "Costs the calling thread less than memcpy",
		       bench.offload);
	show_threshold(object, "faster_bytes", "Finishes before memcpy",
		       bench.faster);
	return 0;
}

static int run_chosen(struct bench *bench, struct json_object *list,
		      const char *name)
{
	struct session session;
	int ret = session_open(&session, name);

	bench->device = session.device;
	if (!ret)
		ret = run_adapter(*bench, append_object(list));
	session_close(&session);
	return ret;
}

static int run_all(struct bench *bench, struct json_object *list)
{
	const struct d3dcopy_adapter_info *adapter;
	struct d3dcopy_adapters *adapters;
	int ret = check(d3dcopy_adapters_create_all(&adapters));

	for (uint32_t i = 0; !ret; i++) {
		adapter = d3dcopy_adapters_get(adapters, i);
		if (!adapter || adapter->error)
			break;
		say("%s", i ? "\n" : "");
		ret = run_chosen(bench, list, adapter->name);
	}
	d3dcopy_adapters_release(adapters);
	return ret;
}

static int run(const struct arguments *arguments)
{
	const char *name = arguments->options[OPTION_ADAPTER];
	struct bench bench = { .max_size = 512 * MIB, .recording = NAN };
	uint64_t milliseconds = 200;
	struct json_object *list;

	if (parse_number("--max-size takes a whole number of bytes, as in 64M",
			 arguments->options[OPTION_MAX_SIZE], UINT64_MAX,
			 &bench.max_size) ||
	    parse_number("--time takes a whole number of milliseconds",
			 arguments->options[OPTION_TIME], 60000, &milliseconds))
		return -1;
	if (bench.max_size < SMALL_COPY)
		return fail(
			FAIL_USAGE,
			"--max-size is below the smallest copy, %s; add a unit, as in 64M",
			size_text(SMALL_COPY).text);
	bench.seconds = (double)milliseconds * 1e-3;

	list = put_array(report_root(), "adapters");
	return name || environment_adapter() ? run_chosen(&bench, list, name) :
					       run_all(&bench, list);
}

const struct command bench_command = {
	.name = "bench",
	.synopsis = "",
	.summary = "Measure each adapter against memcpy",
	.details =
		"Times run from execute until the queue is idle, on touched memory, and the\n"
		"bytes are checked. CPU time is given for the calling thread, for the process,\n"
		"and for the whole machine, which alone includes the kernel's workers.\n",
	.options = TAKES(ADAPTER) | TAKES(MAX_SIZE) | TAKES(TIME),
	.run = run,
};

// SPDX-License-Identifier: MIT
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "commands/bench/workload.h"
#include "commands/command.h"
#include "commands/describe.h"
#include "common/failure.h"
#include "common/parse.h"
#include "common/session.h"

#define KIB ((uint64_t)1024)
#define MIB (KIB * KIB)

static const uint64_t buffer_sizes[] = {
	256, 4 * KIB, 16 * KIB, 64 * KIB, 256 * KIB,
	MIB, 4 * MIB, 16 * MIB, 64 * MIB, 512 * MIB,
};

struct bench {
	uint64_t max_size;
	double seconds;
	const char *adapter;
	struct json_object *results;
};

/* A figure that was not measured is NaN or 0. */
static void say_figure(int width, double value)
{
	if (value >= 100)
		say(" %*.0f", width, value);
	else if (value > 0)
		say(" %*.*f", width, value < 1 ? 3 : 2, value);
	else
		say(" %*s", width, "-");
}

static void show_outcome(struct json_object *row, const struct outcome *outcome)
{
	const struct cost *cost = &outcome->adapter;
	double bytes = (double)outcome->bytes;
	double limit = outcome->limit.time.median ?: NAN;
	const struct {
		const char *key;
		double value;
		/* From the JSON's unit to the table's. */
		double scale;
		int width;
	} columns[] = {
		{ "seconds", cost->time.median, 1e6, 7 },
		{ "spread", cost->time.spread, 100, 6 },
		{ "bytes_per_second", bytes / cost->time.median, 1e-9, 6 },
		{ "memcpy_ratio",
		  outcome->plain.time.median / cost->time.median, 1, 6 },
		{ "limit_ratio", limit / cost->time.median, 1, 6 },
		{ "thread_cpu_seconds_per_byte", cost->thread_cpu / bytes, 1e9,
		  6 },
		{ "process_cpu_seconds_per_byte", cost->process_cpu / bytes,
		  1e9, 7 },
		{ "machine_cpu_seconds_per_byte", cost->machine_cpu / bytes,
		  1e9, 7 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
		say_figure(columns[i].width,
			   columns[i].value * columns[i].scale);
		put_real(row, columns[i].key, columns[i].value);
	}
	say(" %7.0f%%\n", floor(outcome->hardware_share * 100));
	put_real(row, "hardware_share", outcome->hardware_share);
	put_number(row, "bytes", outcome->bytes);
	put_bool(row, "verified", true);
}

/* A workload that is left out, or does not fit, has an outcome of 0 bytes. */
static int run_workload(const struct bench *bench,
			const struct workload *workload,
			struct outcome *outcome)
{
	const struct d3dcopy_resource_desc *desc = &workload->desc;
	struct json_object *row;

	*outcome = (struct outcome){ 0 };
	if (d3dcopy_get_required_intermediate_size(
		    desc, 0, d3dcopy_subresource_count(desc)) > bench->max_size)
		return 0;

	row = append_object(bench->results);
	put_string(row, "workload", workload->name);
	say("%-18s", workload->name);
	if (!workload_measure(workload, bench->adapter, bench->seconds,
			      outcome)) {
		show_outcome(row, outcome);
		return 0;
	}

	if (strcmp(failure.code, FAIL_MEMORY) != 0) {
		say("\n");
		return -1;
	}
	outcome->bytes = 0;
	say(" skipped: not enough memory\n");
	put_string(row, "skipped", failure.text);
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

static int run_buffers(const struct bench *bench, uint64_t *offload,
		       uint64_t *faster)
{
	for (size_t i = 0; i < ARRAY_SIZE(buffer_sizes); i++) {
		uint64_t size = buffer_sizes[i];
		struct outcome outcome;
		char name[64];
		struct workload workload = { name, WORKLOAD_BUFFER,
					     d3dcopy_buffer_desc(size) };

		snprintf(name, sizeof(name), "buffer %s", size_text(size).text);
		if (run_workload(bench, &workload, &outcome))
			return -1;
		if (!outcome.bytes)
			break;

		/* A margin, so that a tie is not reported as a gain. */
		note_win(offload, size,
			 outcome.adapter.thread_cpu <
				 0.9 * outcome.plain.thread_cpu);
		note_win(faster, size,
			 outcome.adapter.time.median <
				 0.9 * outcome.plain.time.median);
	}
	return 0;
}

static int run_adapter(struct bench *bench, struct json_object *object,
		       const struct d3dcopy_adapter_info *adapter)
{
	struct d3dcopy_resource_desc uhd = d3dcopy_texture2d_desc(
		DXGI_FORMAT_R8G8B8A8_UNORM, 3840, 2160, 1);
	const struct workload workloads[] = {
		{ "4K RGBA8 upload", WORKLOAD_UPLOAD, uhd },
		{ "4K RGBA8 readback", WORKLOAD_READBACK, uhd },
		{ "4K RGBA8 rectangle", WORKLOAD_RECTANGLE, uhd },
		{ "BC7 4096 mip chain", WORKLOAD_UPLOAD,
		  d3dcopy_texture2d_desc(DXGI_FORMAT_BC7_UNORM, 4096, 4096,
					 0) },
		{ "1080p NV12 upload", WORKLOAD_UPLOAD,
		  d3dcopy_texture2d_desc(DXGI_FORMAT_NV12, 1920, 1080, 1) },
		{ "10000 x 256 B", WORKLOAD_SCATTERED,
		  d3dcopy_buffer_desc(8 * MIB) },
	};
	uint64_t offload = 0, faster = 0;
	double recording = NAN;

	bench->adapter = adapter->name;
	describe_adapter(object, adapter);
	bench->results = put_array(object, "results");
	say("\n%26s%7s%21s%23s\n", "median", "spread", "speed over ",
	    "CPU ns per byte   ");
	say("%-18s %7s %6s %6s %6s %6s %6s %7s %7s %8s\n", "workload", "us",
	    "%", "GB/s", "memcpy", "limit", "thread", "process", "machine",
	    "hardware");

	if (run_buffers(bench, &offload, &faster))
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
		struct outcome outcome;

		if (run_workload(bench, &workloads[i], &outcome))
			return -1;
		if (outcome.bytes && workloads[i].kind == WORKLOAD_SCATTERED)
			recording = outcome.recording.time.median /
				    SCATTERED_COPIES;
	}

	say("\n");
	if (!isnan(recording))
		say("Recording one buffer copy: %.0f ns\n", recording * 1e9);
	put_real(object, "record_seconds", recording);
	show_threshold(object, "offload_bytes",
		       "Costs the calling thread less than memcpy", offload);
	show_threshold(object, "faster_bytes", "Finishes before memcpy",
		       faster);
	return 0;
}

static int run_chosen(struct bench *bench, struct json_object *list,
		      const char *name)
{
	struct session session;
	int ret = session_open(&session, name);

	if (!ret)
		ret = run_adapter(bench, append_object(list),
				  d3dcopy_device_get_adapter(session.device));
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
		ret = run_adapter(bench, append_object(list), adapter);
	}
	d3dcopy_adapters_release(adapters);
	return ret;
}

static int run(const struct arguments *arguments)
{
	const char *name = arguments->options[OPTION_ADAPTER];
	struct bench bench = { .max_size = 512 * MIB };
	uint64_t milliseconds = 200;
	struct json_object *list;

	if (parse_number("--max-size takes a whole number of bytes, as in 64M",
			 arguments->options[OPTION_MAX_SIZE], UINT64_MAX,
			 &bench.max_size) ||
	    parse_number("--time takes a whole number of milliseconds",
			 arguments->options[OPTION_TIME], 60000, &milliseconds))
		return -1;
	if (bench.max_size < buffer_sizes[0])
		return fail(
			FAIL_USAGE,
			"--max-size is below the smallest copy, %s; add a unit, as in 64M",
			size_text(buffer_sizes[0]).text);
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

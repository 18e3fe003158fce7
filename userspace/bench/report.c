// SPDX-License-Identifier: MIT
/* The results as a table or as JSON. */
#include <err.h>
#include <stdio.h>

#include <json.h>

#include "results.h"

static const char *verdict(const struct results *results,
			   const struct target *target)
{
	bool met = target->bound == AT_LEAST ? target->value >= target->goal :
					       target->value <= target->goal;

	if (results->quick)
		return "not judged";
	return met ? "met" : "missed";
}

static bool is_about_bandwidth(const struct row *row)
{
	return row->workload.kind == WORKLOAD_BUFFER || row->workload.format;
}

static void print_figure(const struct row *row, enum contender_id id)
{
	static const char *const units[] = { "ns", "us", "ms" };
	const struct figure *figure = &row->seconds[id];
	double value = figure->median * 1e9;
	size_t unit = 0;

	if (!figure->median) {
		printf(" %15s", "-");
		return;
	}

	for (; value >= 1000 && unit < 2; unit++)
		value /= 1000;
	if (is_about_bandwidth(row) && id != OURS_FIXED)
		printf(" %5.1f GB/s",
		       (double)row->bytes / figure->median / 1e9);
	else
		printf(" %7.1f %s", value, units[unit]);
	printf(" %3.0f%%", figure->spread * 100);
}

static void print_rows(const struct results *results)
{
	printf("\n%-15s", "workload");
	for (int id = 0; id < CONTENDERS; id++)
		printf(" %15s", contender_names[id]);
	printf("\n");

	for (size_t i = 0; i < results->row_count; i++) {
		printf("%-15s", results->rows[i].workload.name);
		for (int id = 0; id < CONTENDERS; id++)
			print_figure(&results->rows[i], id);
		printf("\n");
	}
	printf("\nMedians, each with its interquartile range. \"eventfd\" is d3dcopy waiting on\n"
	       "an event, \"debug\" has the debug layer, and \"fixed\" is its 256-byte round trip.\n");
}

void report_table(const struct results *results)
{
	printf("%s, %d CPUs, cache taken as %zu MiB. All copies were checked.\n",
	       results->cpu, results->cpus, results->cache / MIB);
	if (results->row_count)
		print_rows(results);

	printf("\n");
	for (size_t i = 0; i < results->target_count; i++) {
		const struct target *target = &results->targets[i];

		printf("%-15s %-47s %7.2f %s %-4g %s\n", target->workload,
		       target->what, target->value,
		       target->bound == AT_LEAST ? ">=" : "<=", target->goal,
		       verdict(results, target));
	}
}

static json_object *must(json_object *object)
{
	if (!object)
		errx(1, "out of memory");
	return object;
}

/* Adds @value to an object or, without a key, to an array; and returns it. */
static json_object *add(json_object *to, const char *key, json_object *value)
{
	if (key ? json_object_object_add(to, key, must(value)) :
		  json_object_array_add(to, must(value)))
		errx(1, "out of memory");
	return value;
}

static void add_row(json_object *to, const struct row *row)
{
	add(to, "name", json_object_new_string(row->workload.name));
	add(to, "bytes", json_object_new_uint64(row->bytes));
	for (int id = 0; id < CONTENDERS; id++) {
		const struct figure *figure = &row->seconds[id];
		json_object *entry;

		if (!figure->median)
			continue;
		entry = add(to, contender_names[id], json_object_new_object());
		add(entry, "seconds", json_object_new_double(figure->median));
		add(entry, "spread", json_object_new_double(figure->spread));
		add(entry, "ratio",
		    json_object_new_double(figure->median /
					   row->seconds[OURS].median));
	}
}

static void add_target(json_object *to, const struct results *results,
		       const struct target *target)
{
	add(to, "workload", json_object_new_string(target->workload));
	add(to, "what", json_object_new_string(target->what));
	add(to, "value", json_object_new_double(target->value));
	add(to, target->bound == AT_LEAST ? "at_least" : "at_most",
	    json_object_new_double(target->goal));
	add(to, "verdict", json_object_new_string(verdict(results, target)));
}

void report_json(const struct results *results)
{
	json_object *root = must(json_object_new_object());
	json_object *list;

	json_c_set_serialization_double_format("%.6g", JSON_C_OPTION_GLOBAL);
	add(root, "cpu", json_object_new_string(results->cpu));
	add(root, "cpus", json_object_new_int(results->cpus));
	add(root, "cache_bytes", json_object_new_uint64(results->cache));

	list = add(root, "workloads", json_object_new_array());
	for (size_t i = 0; i < results->row_count; i++)
		add_row(add(list, NULL, json_object_new_object()),
			&results->rows[i]);
	list = add(root, "targets", json_object_new_array());
	for (size_t i = 0; i < results->target_count; i++)
		add_target(add(list, NULL, json_object_new_object()), results,
			   &results->targets[i]);

	puts(json_object_to_json_string_ext(root, JSON_C_TO_STRING_PRETTY));
	json_object_put(root);
}

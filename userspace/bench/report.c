// SPDX-License-Identifier: MIT
/* The results as a table or as JSON. */
#include <err.h>
#include <math.h>
#include <stdio.h>

#include <json.h>

#include "measure/table.h"
#include "report.h"

static const char *verdict(const struct results *results,
			   const struct target *target)
{
	bool met = target->bound == AT_LEAST ? target->value >= target->goal :
					       target->value <= target->goal;

	if (results->quick)
		return "not judged";
	return met ? "met" : "missed";
}

static void print_rows(const struct results *results)
{
	printf("\n%s\n", table_heading("").text);
	for (size_t i = 0; i < results->row_count; i++) {
		const struct race *row = &results->rows[i];

		puts(row->workload.name);
		for (size_t j = 0; j < row->count; j++)
			printf("  %-*s%s\n", TABLE_LABEL_WIDTH - 2,
			       row->outcomes[j].name,
			       table_line(row, &row->outcomes[j]).text);
	}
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

		printf("%-16s %-47s %7.2f %s %-4g %s\n", target->workload,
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

static void add_row(json_object *to, const struct race *row)
{
	add(to, "name", json_object_new_string(row->workload.name));
	add(to, "bytes", json_object_new_uint64(row->bytes));
	for (size_t i = 0; i < row->count; i++) {
		struct line line = table_line(row, &row->outcomes[i]);
		json_object *entry = add(to, row->outcomes[i].name,
					 json_object_new_object());

		for (int j = 0; j < TABLE_COLUMNS; j++)
			if (isfinite(line.cells[j].value))
				add(entry, line.cells[j].key,
				    json_object_new_double(
					    line.cells[j].value));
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

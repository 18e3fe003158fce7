// SPDX-License-Identifier: MIT
/* An outcome's figures, for a table and for JSON. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "table.h"

struct heading table_heading(const char *label)
{
	struct heading heading;

	snprintf(heading.text, sizeof(heading.text),
		 "%26s%7s%21s%23s\n%-*.*s %7s %6s %6s %6s %6s %6s %7s %7s %8s",
		 "median", "spread", "speed over ", "CPU ns per byte   ",
		 TABLE_LABEL_WIDTH, TABLE_LABEL_WIDTH, label, "us", "%", "GB/s",
		 "memcpy", "limit", "thread", "process", "machine", "hardware");
	return heading;
}

static double speed_over(const struct race *race, const struct outcome *outcome,
			 const char *name)
{
	const struct outcome *other = race_outcome(race, name);

	return other ? other->time.median / outcome->time.median : NAN;
}

/* The last column is a share, which is not rounded up to the whole. */
static void append(struct line *line, const struct cell *cell, bool last)
{
	size_t used = strlen(line->text), room = sizeof(line->text) - used;
	double value = cell->value * cell->scale;
	char *at = line->text + used;

	if (last && value >= 0)
		snprintf(at, room, " %*.0f%%", cell->width - 1, floor(value));
	else if (value >= 100)
		snprintf(at, room, " %*.0f", cell->width, value);
	else if (value > 0)
		snprintf(at, room, " %*.*f", cell->width, value < 1 ? 3 : 2,
			 value);
	else
		snprintf(at, room, " %*s", cell->width, "-");
}

struct line table_line(const struct race *race, const struct outcome *outcome)
{
	double bytes = (double)race->bytes, seconds = outcome->time.median;
	struct line line = { .cells = {
				     { "seconds", seconds, 1e6, 7 },
				     { "spread", outcome->time.spread, 100, 6 },
				     { "bytes_per_second", bytes / seconds,
				       1e-9, 6 },
				     { "memcpy_ratio",
				       speed_over(race, outcome, "memcpy"), 1,
				       6 },
				     { "limit_ratio",
				       speed_over(race, outcome, "limit"), 1,
				       6 },
				     { "thread_cpu_seconds_per_byte",
				       outcome->thread_cpu / bytes, 1e9, 6 },
				     { "process_cpu_seconds_per_byte",
				       outcome->process_cpu / bytes, 1e9, 7 },
				     { "machine_cpu_seconds_per_byte",
				       outcome->machine_cpu / bytes, 1e9, 7 },
				     { "hardware_share",
				       outcome->hardware_share, 100, 8 },
			     } };

	for (int i = 0; i < TABLE_COLUMNS; i++)
		append(&line, &line.cells[i], i == TABLE_COLUMNS - 1);
	return line;
}

// SPDX-License-Identifier: MIT
/* An SVG chart of buffer copy speed against size. */
#include <err.h>
#include <stdio.h>
#include <string.h>

#include "report.h"

#define WIDTH 720
#define HEIGHT 380
#define LEFT 50
#define RIGHT (WIDTH - 20)
#define TOP 40
#define BOTTOM (HEIGHT - 45)
#define GRID_STEP 20

/* Told apart by their dashes too, for readers who cannot see the colours. */
static const struct {
	const char *name;
	const char *style;
} lines[] = {
	{ "d3dcopy", "stroke='#0072b2' stroke-width='3'" },
	{ "eventfd", "stroke='#56b4e9'" },
	{ "libvkd3d", "stroke='#d55e00' stroke-dasharray='8 3'" },
	{ "memcpy", "stroke='#009e73' stroke-dasharray='4 3'" },
	{ "limit", "stroke='#555' stroke-dasharray='1 3'" },
};

#define LINES (sizeof(lines) / sizeof(lines[0]))

/**
 * struct chart - What is drawn
 * @file: Where to.
 * @rows: The buffer workloads, smallest first.
 * @count: How many there are.
 * @ceiling: GB/s at the top edge.
 */
struct chart {
	FILE *file;
	const struct race *rows[MAX_ROWS];
	size_t count;
	int ceiling;
};

static double speed(const struct race *row, const char *name)
{
	const struct outcome *outcome = race_outcome(row, name);

	return outcome ? (double)row->bytes / outcome->time.median / 1e9 : 0;
}

static double x_of(const struct chart *chart, size_t index)
{
	return LEFT +
	       (RIGHT - LEFT) * ((double)index + 0.5) / (double)chart->count;
}

static double y_of(const struct chart *chart, double gbps)
{
	return BOTTOM - (BOTTOM - TOP) * gbps / chart->ceiling;
}

static void draw_axes(const struct chart *chart)
{
	for (int gbps = 0; gbps <= chart->ceiling; gbps += GRID_STEP)
		fprintf(chart->file,
			"<path d='M%d %.1fH%d' stroke='#ddd'/><text x='%d' y='%.1f' text-anchor='end'>%d</text>\n",
			LEFT, y_of(chart, gbps), RIGHT, LEFT - 6,
			y_of(chart, gbps) + 4, gbps);
	for (size_t i = 0; i < chart->count; i += 2)
		fprintf(chart->file,
			"<text x='%.1f' y='%d' text-anchor='middle'>%s</text>\n",
			x_of(chart, i), BOTTOM + 18,
			strchr(chart->rows[i]->workload.name, '-') + 1);
	fprintf(chart->file,
		"<text x='12' y='24'>GB/s</text><text x='%d' y='%d' text-anchor='middle'>Bytes in one buffer copy, from execute to fence</text>\n",
		WIDTH / 2, HEIGHT - 8);
}

static void draw_line(const struct chart *chart, size_t line)
{
	size_t key = LEFT + 40 + line * 120;

	fprintf(chart->file,
		"<text x='%zu' y='24'>%s</text>\n<g fill='none' stroke-width='2'><path %s d='M%zu 20h30",
		key + 36, lines[line].name, lines[line].style, key);
	for (size_t i = 0; i < chart->count; i++) {
		double gbps = speed(chart->rows[i], lines[line].name);

		if (gbps)
			fprintf(chart->file, "%c%.1f %.1f", i ? 'L' : 'M',
				x_of(chart, i), y_of(chart, gbps));
	}
	fprintf(chart->file, "'/></g>\n");
}

void chart_write(const struct results *results, const char *path)
{
	struct chart chart = { .ceiling = GRID_STEP };

	for (size_t i = 0; i < results->row_count; i++) {
		const struct race *row = &results->rows[i];

		if (row->workload.kind != WORKLOAD_BUFFER ||
		    row->bytes == SMALL_COPY)
			continue;
		chart.rows[chart.count++] = row;
		for (size_t line = 0; line < LINES; line++)
			while (speed(row, lines[line].name) > chart.ceiling)
				chart.ceiling += GRID_STEP;
	}
	if (!chart.count)
		errx(1, "the chart needs a buffer workload; add 'buffer-*'");

	chart.file = fopen(path, "we");
	if (!chart.file)
		err(1, "%s", path);
	fprintf(chart.file,
		"<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='13'>\n",
		WIDTH, HEIGHT);
	fputs("<rect width='100%' height='100%' fill='white'/>\n", chart.file);
	draw_axes(&chart);
	for (size_t line = 0; line < LINES; line++)
		draw_line(&chart, line);
	fprintf(chart.file, "</svg>\n");
	if (fclose(chart.file))
		err(1, "%s", path);
}

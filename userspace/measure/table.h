/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_TABLE_H
#define MEASURE_TABLE_H

#include "race.h"

#define TABLE_COLUMNS 9
#define TABLE_LABEL_WIDTH 18

/**
 * struct cell - One figure of an outcome
 * @key: Its name in JSON.
 * @value: The figure; NaN if it was not measured.
 * @scale: From its unit to the table's.
 * @width: The column's width.
 */
struct cell {
	const char *key;
	double value;
	double scale;
	int width;
};

struct line {
	struct cell cells[TABLE_COLUMNS];
	/* The cells as text, to follow a label. */
	char text[256];
};

/* Two lines, which leave room for a label and call it @label. */
struct heading {
	char text[256];
};

struct heading table_heading(const char *label);

/* The ratios are to the contenders called "memcpy" and "limit". */
struct line table_line(const struct race *race, const struct outcome *outcome);

#endif /* MEASURE_TABLE_H */

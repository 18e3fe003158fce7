// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "figure.h"

static int compare(const void *a, const void *b)
{
	double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

struct figure figure_of(double *samples, size_t count)
{
	double median;

	qsort(samples, count, sizeof(*samples), compare);
	median = samples[count / 2];
	return (struct figure){
		median,
		(samples[count * 3 / 4] - samples[count / 4]) / median,
	};
}

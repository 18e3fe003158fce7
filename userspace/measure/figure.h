/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_FIGURE_H
#define MEASURE_FIGURE_H

#include <stddef.h>

/**
 * struct figure - What a series of samples comes to
 * @median: Their median; 0 if there were none.
 * @spread: Their interquartile range, as a fraction of the median.
 */
struct figure {
	double median;
	double spread;
};

/* Sorts @samples, of which there must be at least one. */
struct figure figure_of(double *samples, size_t count);

#endif /* MEASURE_FIGURE_H */

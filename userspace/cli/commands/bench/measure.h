/* SPDX-License-Identifier: MIT */
#ifndef CLI_MEASURE_H
#define CLI_MEASURE_H

#include "figure.h"

/* What one run of something costs, in seconds. */
struct cost {
	struct figure time;
	/* Mean CPU time: of this thread, this process, and every process. */
	double thread_cpu;
	double process_cpu;
	double machine_cpu;
};

/* Warms up, then repeats run() for about that long. Passes its failure on. */
int measure(int (*run)(void *data), void *data, double seconds,
	    struct cost *cost);

#endif

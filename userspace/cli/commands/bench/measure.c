// SPDX-License-Identifier: MIT
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "clock.h"
#include "commands/bench/measure.h"

#define LEAST_SAMPLES 3
#define MOST_SAMPLES 1000

/* The kernel counts in ticks; fewer than this many say little. */
#define LEAST_TICKS 10

/* Kernel workers copy for us without being charged to us, but show here. */
static double machine_cpu_seconds(void)
{
	FILE *file = fopen("/proc/stat", "re");
	char line[256], *at = line + sizeof("cpu");
	double ticks = NAN;

	if (!file)
		return NAN;
	if (fgets(line, sizeof(line), file)) {
		ticks = 0;
		/* user, nice, system, idle, iowait, irq, softirq */
		for (int column = 0; column < 7; column++) {
			double value = strtod(at, &at);

			if (column != 3 && column != 4)
				ticks += value;
		}
	}
	fclose(file);
	return ticks / (double)sysconf(_SC_CLK_TCK);
}

static int sample(int (*run)(void *data), void *data, size_t batch,
		  double *seconds)
{
	double start = clock_now();

	for (size_t i = 0; i < batch; i++)
		if (run(data))
			return -1;
	*seconds = (clock_now() - start) / (double)batch;
	return 0;
}

int measure(int (*run)(void *data), void *data, double seconds,
	    struct cost *cost)
{
	double samples[MOST_SAMPLES], spent = 0, thread, process, machine, runs;
	size_t count = 0, batch = 1;

	/* Touch the memory, then batch short runs so the clock costs nothing. */
	if (run(data))
		return -1;
	for (;; batch *= 2) {
		if (sample(run, data, batch, samples))
			return -1;
		if (samples[0] * (double)batch >= seconds / MOST_SAMPLES)
			break;
	}

	machine = machine_cpu_seconds();
	process = clock_seconds(CLOCK_PROCESS_CPUTIME_ID);
	thread = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
	while (count < MOST_SAMPLES &&
	       (count < LEAST_SAMPLES || spent < seconds)) {
		if (sample(run, data, batch, &samples[count]))
			return -1;
		spent += samples[count++] * (double)batch;
	}

	runs = (double)(count * batch);
	cost->thread_cpu =
		(clock_seconds(CLOCK_THREAD_CPUTIME_ID) - thread) / runs;
	cost->process_cpu =
		(clock_seconds(CLOCK_PROCESS_CPUTIME_ID) - process) / runs;
	cost->machine_cpu = spent * (double)sysconf(_SC_CLK_TCK) < LEAST_TICKS ?
				    NAN :
				    (machine_cpu_seconds() - machine) / runs;
	cost->time = figure_of(samples, count);
	return 0;
}

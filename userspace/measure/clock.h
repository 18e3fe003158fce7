/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_CLOCK_H
#define MEASURE_CLOCK_H

#include <time.h>

static inline double clock_seconds(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static inline double clock_now(void)
{
	return clock_seconds(CLOCK_MONOTONIC);
}

/* The CPU time of all the process's threads but this one. */
static inline double clock_other_threads(void)
{
	return clock_seconds(CLOCK_PROCESS_CPUTIME_ID) -
	       clock_seconds(CLOCK_THREAD_CPUTIME_ID);
}

#endif /* MEASURE_CLOCK_H */

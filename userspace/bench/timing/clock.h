/* SPDX-License-Identifier: MIT */
#ifndef TIMING_CLOCK_H
#define TIMING_CLOCK_H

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

#endif /* TIMING_CLOCK_H */

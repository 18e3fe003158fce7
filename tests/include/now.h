/* SPDX-License-Identifier: MIT */
#ifndef TESTS_NOW_H
#define TESTS_NOW_H

#include <stdint.h>
#include <time.h>

#define NS_PER_S 1000000000LL

/* The clock of fence timestamps and of syncobj deadlines. */
static inline int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

#endif /* TESTS_NOW_H */

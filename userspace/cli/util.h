/* SPDX-License-Identifier: MIT */
#ifndef CLI_UTIL_H
#define CLI_UTIL_H

#include <stdint.h>
#include <sys/param.h>
#include <time.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define PRINTF_LIKE(at, first) __attribute__((__format__(printf, at, first)))

static inline double clock_seconds(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif

/* SPDX-License-Identifier: MIT */
#ifndef CLI_UTIL_H
#define CLI_UTIL_H

#include <stdint.h>
#include <sys/param.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define PRINTF_LIKE(at, first) __attribute__((__format__(printf, at, first)))

#endif

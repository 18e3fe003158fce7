/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_LIMIT_H
#define MEASURE_LIMIT_H

#include <stddef.h>

/* The machine's limit: the best plain or streaming copy on all allowed CPUs. */
struct limit;

/*
 * Starts a thread on each CPU and tries each way of copying @src to @dst, which
 * must outlive the result. Returns NULL, with errno set, on failure.
 */
struct limit *limit_create(void *dst, const void *src, size_t bytes);

/* Makes that copy once, in the way that was fastest. */
void limit_copy(struct limit *limit);

void limit_destroy(struct limit *limit);

#endif /* MEASURE_LIMIT_H */

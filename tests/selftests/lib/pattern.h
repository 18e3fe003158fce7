/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_PATTERN_H
#define SELFTESTS_PATTERN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

uint64_t random_next(uint64_t *state);
uint32_t random_below(uint64_t *state, uint32_t limit);

/* These explain the first difference that they find. */
bool bytes_equal(const void *expected, const void *seen, size_t size);
bool bytes_zero(const void *seen, size_t size);

void pattern_fill(void *bytes, size_t size, uint64_t seed);
bool pattern_matches(const void *seen, size_t size, uint64_t seed);

#endif

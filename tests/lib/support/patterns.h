/* SPDX-License-Identifier: MIT */
#ifndef PATTERNS_H
#define PATTERNS_H

/* Bytes that are made, and checked, from a seed. */

#include <stddef.h>
#include <stdint.h>

/* Fills what a copy must leave alone. */
#define GUARD 0xcd

void fill_pattern(void *bytes, size_t size, uint64_t seed);
uint8_t *new_pattern(size_t size, uint64_t seed);

#define assert_bytes(got, wanted, size) \
	check_bytes(got, wanted, size, __FILE__, __LINE__)
#define assert_pattern(got, size, seed) \
	check_pattern(got, size, seed, __FILE__, __LINE__)
#define assert_filled(got, size, value) \
	check_filled(got, size, value, __FILE__, __LINE__)
void check_bytes(const void *got, const void *wanted, size_t size,
		 const char *file, int line);
void check_pattern(const void *got, size_t size, uint64_t seed,
		   const char *file, int line);
void check_filled(const void *got, size_t size, uint8_t value, const char *file,
		  int line);

#endif /* PATTERNS_H */

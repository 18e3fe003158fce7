/* SPDX-License-Identifier: MIT */
#ifndef PROBES_H
#define PROBES_H

/* Ways to see what the library asks of the system. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Running totals of the calling thread. */
struct usage {
	uint64_t allocations;
	uint64_t allocated_bytes;
	uint64_t ioctls;
};

struct usage thread_usage(void);

/* Fail the calling thread's nth allocation from now, counting from 1. */
void fail_allocation(unsigned int nth);
/* Stop that, and tell whether it came to pass. */
bool allocation_failed(void);

unsigned int count_entries(const char *directory);
/* Returns the length of the text, which is empty on failure. */
size_t read_file(const char *path, char *text, size_t room);

#endif /* PROBES_H */

/* SPDX-License-Identifier: MIT */
#ifndef PROBES_H
#define PROBES_H

/* Ways to see what the library asks of the system. */

#include <stdbool.h>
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

#endif /* PROBES_H */

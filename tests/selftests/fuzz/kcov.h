/* SPDX-License-Identifier: MIT */
#ifndef FUZZ_KCOV_H
#define FUZZ_KCOV_H

#include "util.h"

struct comparison {
	uint64_t type;
	uint64_t operands[2];
	uint64_t address;
};

/* Starts to trace the calling thread. Returns false if the kernel cannot. */
bool kcov_start(void);
/* Whether it has taken an edge, since the last call, that no thread had. */
bool kcov_found_edge(void);
unsigned int kcov_edge_count(void);

/* Between these two, comparisons are traced instead. Returns their number. */
void kcov_begin_comparisons(void);
size_t kcov_end_comparisons(struct comparison *found, size_t room);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef FUZZ_SEARCH_H
#define FUZZ_SEARCH_H

#include "util.h"

/* One thread's part in the search. */
struct search {
	uint64_t state;
	/* Whether kcov_start() and failing_allow() succeeded. */
	bool guided;
	bool can_fail;
};

/* Runs one program, new or from the corpus, and variants of its last step. */
void search_round(struct search *search);
unsigned int search_corpus_size(void);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef CONTENDER_H
#define CONTENDER_H

#include "workload.h"

/**
 * struct contender - One way to carry a plan out
 * @prepare: Allocates and touches memory, and records the copies. Returns NULL
 *	if the workload is not for this contender.
 * @run: Does the workload @times times, and returns the seconds that it took.
 * @finish: Runs once more into cleared memory, checks the bytes, and frees what
 *	@prepare returned.
 */
struct contender {
	void *(*prepare)(struct plan *plan);
	double (*run)(void *state, unsigned int times);
	void (*finish)(void *state);
};

enum contender_id {
	OURS,
	OURS_EVENT,
	OURS_DEBUG,
	OURS_FIXED,
	PEER,
	MEMCPY,
	LIMIT,
	CONTENDERS,
};

extern const struct contender contender_ours;
extern const struct contender contender_ours_event;
extern const struct contender contender_ours_debug;
extern const struct contender contender_ours_fixed;
extern const struct contender contender_peer;
extern const struct contender contender_memcpy;
extern const struct contender contender_limit;

#endif /* CONTENDER_H */

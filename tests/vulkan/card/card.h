/* SPDX-License-Identifier: MIT */
#ifndef CARD_H
#define CARD_H

/*
 * A Vulkan layer that makes lavapipe look like a discrete card, and reports the
 * hazards that the validation layer misses. A test that links with it can steer
 * and watch it through "card".
 */

#include <stdatomic.h>

#define CARD_NAME "d3dcopy test card"
#define CARD_MAX_ALLOCATIONS 96
/* Also its largest buffer, which is less than its largest allocation. */
#define CARD_LOCAL_BYTES (1024ULL << 20)

/* How a lost device answers a wait: the specification allows each. */
enum card_loss {
	CARD_WORKING,
	CARD_LOST,
	CARD_LOST_CLAIMING_SUCCESS,
	CARD_LOST_SIGNALLING_ALL,
};

struct card {
	/* While this is set, no submission is seen to finish. */
	atomic_bool paused;
	/* Lets one wait through a pause. */
	atomic_bool step;
	/* An enum card_loss. */
	atomic_int loss;
	/* Counts down with each call that can run out of memory, which at 1 does. */
	atomic_int fail_in;

	atomic_uint allocations;
	/* Those that have ever been made of the program's pages. */
	atomic_uint page_imports;
	atomic_uint submits;
	atomic_uint commands;
	atomic_uint regions;
	/* Those that order copies, and not those for layouts or the host. */
	atomic_uint barriers;
};

extern struct card card;

#endif /* CARD_H */

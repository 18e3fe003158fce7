/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_FAILING_H
#define SELFTESTS_FAILING_H

#include "machine.h"

/* The kernel's switches that spare some allocations, or log each failure. */
struct failing_switches {
	struct override each[9];
};

/* Lets any allocation fail. Returns false if the kernel cannot do that. */
bool failing_allow(struct failing_switches *switches);
void failing_undo(const struct failing_switches *switches);

/* Fails the calling thread's @nth allocation or user copy from now. */
void failing_arm(unsigned int nth);
/* Ends that, and tells whether it came to pass. */
bool failing_disarm(void);

/*
 * Fails all the calling thread's slab allocations past @bytes more. That also
 * defeats code which tries twice, as an xarray does.
 */
void failing_exhaust(size_t bytes);
/* Ends that, and tells whether any failed. */
bool failing_replenish(void);

#endif

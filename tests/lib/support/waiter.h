/* SPDX-License-Identifier: MIT */
#ifndef WAITER_H
#define WAITER_H

#include <d3dcopy.h>

/* A thread that blocks on a fence. */
struct waiter;

struct waiter *start_waiter(struct d3dcopy_fence *fence, uint64_t value);
/* Returns what d3dcopy_fence_wait() did. */
int finish_waiter(struct waiter *waiter);

#endif /* WAITER_H */

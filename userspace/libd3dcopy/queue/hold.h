/* SPDX-License-Identifier: MIT */
#ifndef D3C_QUEUE_HOLD_H
#define D3C_QUEUE_HOLD_H

#include "queue/op.h"

/* All of these need the device's lock. */

/* Makes the op for checked lists, from malloc(); NULL without memory. */
struct d3c_op *d3c_execute_new(struct d3dcopy_list *const *lists,
			       uint32_t count);
void d3c_execute_fini(struct d3c_execute *execute);

/* The debug layer's look at an execute; it fails only in strict mode. */
int d3c_execute_check(struct d3dcopy_queue *queue, struct d3c_op *op,
		      uint64_t serial);

#endif /* D3C_QUEUE_HOLD_H */

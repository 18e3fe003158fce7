/* SPDX-License-Identifier: MIT */
#ifndef D3C_QUEUE_ADVANCE_H
#define D3C_QUEUE_ADVANCE_H

#include "queue/op.h"

/* All of these need the device's lock. */

/* Queues an op from malloc(), and takes it as far as needs no waiting. */
void d3c_queue_push(struct d3dcopy_queue *queue, struct d3c_op *op);
void d3c_queue_advance(struct d3dcopy_queue *queue);

/* Wakes the queue's thread if there is work for it. Follows any advance. */
void d3c_queue_kick(struct d3dcopy_queue *queue);

/* Finishes the first op, if that takes a thread, dropping the lock meanwhile. */
bool d3c_queue_serve(struct d3dcopy_queue *queue);

/*
 * Does the queue's copies on this thread, up to op @serial or until @wait, if
 * there is one, is over. That saves a thread that would block two wake-ups.
 */
void d3c_queue_help(struct d3dcopy_queue *queue, uint64_t serial,
		    const struct d3c_wait *wait);

/*
 * Sleeps until op @serial is retired or the device is lost; with 0, until the
 * queue moves at all. Returns as d3c_cond_wait() does.
 */
int d3c_queue_sleep(struct d3dcopy_queue *queue, uint64_t serial,
		    uint64_t deadline);

#endif /* D3C_QUEUE_ADVANCE_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_PAIRING_H
#define D3C_BASE_PAIRING_H

#include "base/util.h"

/**
 * struct d3c_pairing - A node of a pairing heap, which keeps the least key on top
 * @key: Its key.
 * @child: The first of the nodes below it.
 * @next: Its next sibling.
 * @from: The pointer that leads to it; NULL while it is in no heap.
 *
 * A heap is a pointer to its top node. Nothing is allocated, and any sequence of
 * calls takes logarithmic time for each.
 */
struct d3c_pairing {
	uint64_t key;
	struct d3c_pairing *child;
	struct d3c_pairing *next;
	struct d3c_pairing **from;
};

void d3c_pairing_add(struct d3c_pairing **top, struct d3c_pairing *node);

/* Does nothing to a node that is in no heap. */
void d3c_pairing_remove(struct d3c_pairing *node);

#endif /* D3C_BASE_PAIRING_H */

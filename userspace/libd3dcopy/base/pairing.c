// SPDX-License-Identifier: MIT
#include "base/pairing.h"

static void attach(struct d3c_pairing **from, struct d3c_pairing *node)
{
	*from = node;
	if (node)
		node->from = from;
}

/* Joins two trees, of which @b may be missing. The caller places the result. */
static struct d3c_pairing *meld(struct d3c_pairing *a, struct d3c_pairing *b)
{
	struct d3c_pairing *low, *high;

	if (!b)
		return a;
	low = a->key < b->key ? a : b;
	high = low == a ? b : a;
	attach(&high->next, low->child);
	attach(&low->child, high);
	return low;
}

/* In pairs and then from the last pair back, which keeps the tree shallow. */
static struct d3c_pairing *meld_siblings(struct d3c_pairing *first)
{
	struct d3c_pairing *pairs = NULL, *tree = NULL;

	while (first) {
		struct d3c_pairing *rest = first->next ? first->next->next :
							 NULL;
		struct d3c_pairing *pair = meld(first, first->next);

		pair->next = pairs;
		pairs = pair;
		first = rest;
	}
	while (pairs) {
		struct d3c_pairing *rest = pairs->next;

		tree = meld(pairs, tree);
		pairs = rest;
	}
	return tree;
}

void d3c_pairing_add(struct d3c_pairing **top, struct d3c_pairing *node)
{
	node->child = NULL;
	attach(top, meld(node, *top));
	(*top)->next = NULL;
}

void d3c_pairing_remove(struct d3c_pairing *node)
{
	struct d3c_pairing *heir;

	if (!node->from)
		return;
	heir = meld_siblings(node->child);
	if (heir)
		attach(&heir->next, node->next);
	attach(node->from, heir ?: node->next);
	node->from = NULL;
}

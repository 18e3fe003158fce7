// SPDX-License-Identifier: MIT
/* The heap behind a fence's waiters, against a search of all its nodes. */
#include "base/pairing.h"

#undef ARRAY_SIZE
#undef KIB
#undef MIB
#undef GIB

#include "harness.h"
#include "random.h"

#define NODES 100

TEST(least_key_stays_on_top)
{
	struct d3c_pairing nodes[NODES] = { 0 }, *top = NULL;
	bool inside[NODES] = { 0 };
	uint64_t seed = 1;

	for (int step = 0; step < 20000; step++) {
		size_t i = random_next(&seed) % NODES;
		uint64_t least = UINT64_MAX;

		if (top && step % 5 == 0)
			i = top - nodes;
		d3c_pairing_remove(&nodes[i]);
		inside[i] = !inside[i];
		if (inside[i]) {
			nodes[i].key = random_next(&seed) % 64;
			d3c_pairing_add(&top, &nodes[i]);
		}

		for (i = 0; i < NODES; i++)
			if (inside[i])
				least = MIN(least, nodes[i].key);
		assert_int_equal(top ? top->key : UINT64_MAX, least);
		assert_true(!top || inside[top - nodes]);
	}
}

// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>

#include "base/index.h"

static int grow(struct d3c_index *index)
{
	struct d3c_index grown = {
		.capacity = index->capacity ? index->capacity * 2 : 16,
		.count = index->count,
	};
	uint32_t i;

	if (!grown.capacity)
		return -ENOMEM;
	grown.slots = calloc(grown.capacity, sizeof(*grown.slots));
	if (!grown.slots)
		return -ENOMEM;

	for (i = 0; i < index->capacity; i++)
		if (index->slots[i].key)
			*d3c_index_probe(&grown, index->slots[i].key) =
				index->slots[i];
	free(index->slots);
	*index = grown;
	return 0;
}

uint32_t d3c_index_add(struct d3c_index *index, uintptr_t key)
{
	if (index->count >= index->capacity / 2 && grow(index))
		return D3C_INDEX_NONE;

	*d3c_index_probe(index, key) =
		(struct d3c_index_slot){ key, index->count };
	return index->count++;
}

void d3c_index_clear(struct d3c_index *index)
{
	if (!index->count)
		return;

	/* One large use must not slow every small one after it. */
	if (index->capacity > 256 && index->count < index->capacity / 64) {
		d3c_index_fini(index);
		return;
	}
	memset(index->slots, 0, index->capacity * sizeof(*index->slots));
	index->count = 0;
}

void d3c_index_fini(struct d3c_index *index)
{
	free(index->slots);
	*index = (struct d3c_index){ 0 };
}

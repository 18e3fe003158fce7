/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_INDEX_H
#define D3C_BASE_INDEX_H

#include "base/util.h"

#define D3C_INDEX_NONE UINT32_MAX

struct d3c_index_slot {
	uintptr_t key;
	uint32_t number;
};

/* Numbers non-zero keys from 0, in order of arrival; all zero when empty. */
struct d3c_index {
	struct d3c_index_slot *slots;
	uint32_t capacity;
	uint32_t count;
};

/* The slot that holds @key, or the free one where it would go. */
static inline struct d3c_index_slot *
d3c_index_probe(const struct d3c_index *index, uintptr_t key)
{
	uint32_t at = (uint32_t)((key * 0x9e3779b97f4a7c15ULL) >> 32);

	for (;; at++) {
		struct d3c_index_slot *slot =
			&index->slots[at & (index->capacity - 1)];

		if (slot->key == key || !slot->key)
			return slot;
	}
}

static inline uint32_t d3c_index_find(const struct d3c_index *index,
				      uintptr_t key)
{
	const struct d3c_index_slot *slot;

	if (!index->count)
		return D3C_INDEX_NONE;
	slot = d3c_index_probe(index, key);
	return slot->key ? slot->number : D3C_INDEX_NONE;
}

/* Numbers a key that is not there yet; D3C_INDEX_NONE without memory. */
uint32_t d3c_index_add(struct d3c_index *index, uintptr_t key);
void d3c_index_clear(struct d3c_index *index);
void d3c_index_fini(struct d3c_index *index);

#endif /* D3C_BASE_INDEX_H */

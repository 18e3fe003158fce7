/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_STORE_H
#define D3DCOM_STORE_H

#include "filter.h"

struct d3dcom_stored;

/**
 * struct d3dcom_store - The messages that an info queue keeps
 * @oldest: List of them.
 * @end: The link that ends that list.
 * @count: Its length.
 * @limit: Its greatest length.
 * @discarded: Messages dropped to keep within @limit.
 *
 * The caller does the locking; the three numbers may be read without it.
 */
struct d3dcom_store {
	struct d3dcom_stored *oldest;
	struct d3dcom_stored **end;
	atomic_ullong count;
	atomic_ullong limit;
	atomic_ullong discarded;
};

void d3dcom_store_init(struct d3dcom_store *store);
void d3dcom_store_clear(struct d3dcom_store *store);
void d3dcom_store_set_limit(struct d3dcom_store *store, UINT64 limit);
HRESULT d3dcom_store_add(struct d3dcom_store *store,
			 const D3D12_MESSAGE *message);

/* These two see only the messages that @filter allows. */
UINT64 d3dcom_store_count(const struct d3dcom_store *store,
			  const struct d3dcom_filter *filter);
HRESULT d3dcom_store_get(const struct d3dcom_store *store,
			 const struct d3dcom_filter *filter, UINT64 index,
			 D3D12_MESSAGE *out, SIZE_T *size);

#endif /* D3DCOM_STORE_H */

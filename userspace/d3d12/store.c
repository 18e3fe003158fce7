// SPDX-License-Identifier: MIT
/* The info queue's stored messages, oldest first. */
#include <stdlib.h>

#include "store.h"

struct d3dcom_stored {
	struct d3dcom_stored *next;
	D3D12_MESSAGE message;
	char text[];
};

void d3dcom_store_init(struct d3dcom_store *store)
{
	*store = (struct d3dcom_store){
		.end = &store->oldest,
		.limit = D3D12_INFO_QUEUE_DEFAULT_MESSAGE_COUNT_LIMIT,
	};
}

/* Drops the oldest messages until @keep are left; returns how many went. */
static UINT64 trim(struct d3dcom_store *store, UINT64 keep)
{
	UINT64 dropped = 0;

	for (; store->count > keep; dropped++) {
		struct d3dcom_stored *oldest = store->oldest;

		store->oldest = oldest->next;
		store->count--;
		free(oldest);
	}
	if (!store->oldest)
		store->end = &store->oldest;
	return dropped;
}

void d3dcom_store_clear(struct d3dcom_store *store)
{
	trim(store, 0);
}

void d3dcom_store_set_limit(struct d3dcom_store *store, UINT64 limit)
{
	store->limit = limit;
	store->discarded += trim(store, limit);
}

/* Copies a message to @to, and its text to the memory right behind that. */
static void copy_message(D3D12_MESSAGE *to, const D3D12_MESSAGE *from)
{
	*to = *from;
	to->pDescription =
		memcpy(to + 1, from->pDescription, from->DescriptionByteLength);
}

HRESULT d3dcom_store_add(struct d3dcom_store *store,
			 const D3D12_MESSAGE *message)
{
	struct d3dcom_stored *entry =
		malloc(sizeof(*entry) + message->DescriptionByteLength);

	if (!entry)
		return E_OUTOFMEMORY;

	entry->next = NULL;
	copy_message(&entry->message, message);
	*store->end = entry;
	store->end = &entry->next;
	store->count++;
	store->discarded += trim(store, store->limit);
	return S_OK;
}

UINT64 d3dcom_store_count(const struct d3dcom_store *store,
			  const struct d3dcom_filter *filter)
{
	const struct d3dcom_stored *entry;
	UINT64 count = 0;

	for (entry = store->oldest; entry; entry = entry->next)
		count += d3dcom_filter_allows(filter, &entry->message);
	return count;
}

HRESULT d3dcom_store_get(const struct d3dcom_store *store,
			 const struct d3dcom_filter *filter, UINT64 index,
			 D3D12_MESSAGE *out, SIZE_T *size)
{
	const struct d3dcom_stored *entry;
	HRESULT hr;

	for (entry = store->oldest; entry; entry = entry->next)
		if (d3dcom_filter_allows(filter, &entry->message) && !index--)
			break;
	if (!entry)
		return E_INVALIDARG;

	hr = d3dcom_check_room(
		out, size, sizeof(*out) + entry->message.DescriptionByteLength);
	if (SUCCEEDED(hr) && out)
		copy_message(out, &entry->message);
	return hr;
}

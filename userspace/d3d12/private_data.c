// SPDX-License-Identifier: MIT
/* What an application attaches to an object, by GUID. */
#include <stdlib.h>

#include "private_data.h"

HRESULT d3dcom_attachment_new(REFGUID guid, size_t size, const void *data,
			      IUnknown *unknown, struct d3dcom_attachment **out)
{
	struct d3dcom_attachment *entry;

	if (size > UINT_MAX - sizeof(*entry))
		return E_INVALIDARG;
	entry = malloc(sizeof(*entry) + size);
	if (!entry)
		return E_OUTOFMEMORY;

	entry->guid = *guid;
	entry->next = NULL;
	entry->unknown = unknown;
	entry->size = size;
	memcpy(entry->data, data, size);
	if (unknown)
		IUnknown_AddRef(unknown);
	*out = entry;
	return S_OK;
}

void d3dcom_attachment_free(struct d3dcom_attachment *list)
{
	while (list) {
		struct d3dcom_attachment *next = list->next;

		if (list->unknown)
			IUnknown_Release(list->unknown);
		free(list);
		list = next;
	}
}

void d3dcom_private_data_init(struct d3dcom_private_data *all)
{
	pthread_mutex_init(&all->lock, NULL);
	all->first = NULL;
}

void d3dcom_private_data_fini(struct d3dcom_private_data *all)
{
	d3dcom_attachment_free(all->first);
	pthread_mutex_destroy(&all->lock);
}

/* The link that points to the entry for @guid, or the one that ends the list. */
static struct d3dcom_attachment **find(struct d3dcom_private_data *all,
				       REFGUID guid)
{
	struct d3dcom_attachment **link = &all->first;

	while (*link && !d3dcom_guid_equal(&(*link)->guid, guid))
		link = &(*link)->next;
	return link;
}

HRESULT d3dcom_private_data_replace(struct d3dcom_private_data *all,
				    REFGUID guid,
				    struct d3dcom_attachment *entry)
{
	struct d3dcom_attachment **link, *old;
	HRESULT hr;

	pthread_mutex_lock(&all->lock);
	link = find(all, guid);
	old = *link;
	if (old) {
		*link = old->next;
		old->next = NULL;
	}
	if (entry) {
		entry->next = *link;
		*link = entry;
	}
	pthread_mutex_unlock(&all->lock);

	hr = entry || old ? S_OK : S_FALSE;
	/* Unlocked, because the application's Release may call back in. */
	d3dcom_attachment_free(old);
	return hr;
}

HRESULT d3dcom_private_data_get(struct d3dcom_private_data *all, REFGUID guid,
				UINT *size, void *data)
{
	const struct d3dcom_attachment *entry;
	HRESULT hr = S_OK;

	if (!guid || !size)
		return E_INVALIDARG;

	pthread_mutex_lock(&all->lock);
	entry = *find(all, guid);
	if (!entry) {
		hr = DXGI_ERROR_NOT_FOUND;
	} else if (data && *size < entry->size) {
		hr = DXGI_ERROR_MORE_DATA;
	} else if (data) {
		memcpy(data, entry->data, entry->size);
		if (entry->unknown)
			IUnknown_AddRef(entry->unknown);
	}
	*size = entry ? entry->size : 0;
	pthread_mutex_unlock(&all->lock);
	return hr;
}

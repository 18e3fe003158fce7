// SPDX-License-Identifier: MIT
/* ID3DDestructionNotifier: a second interface of a device and of its children. */
#include <stdlib.h>

#include "notifier.h"

/* The headers declare it, but their library of GUIDs leaves it out. */
D3DCOM_EXPORT const IID IID_ID3DDestructionNotifier = {
	0xa06eb39a,
	0x50da,
	0x425b,
	{ 0x8c, 0x31, 0x4e, 0xec, 0xd6, 0xc2, 0x70, 0xf3 }
};

struct d3dcom_farewell {
	struct d3dcom_farewell *next;
	PFN_DESTRUCTION_CALLBACK call;
	void *data;
	UINT id;
};

static struct d3dcom_notifier *notifier_of(ID3DDestructionNotifier *iface)
{
	return (struct d3dcom_notifier *)iface;
}

static HRESULT notifier_query(ID3DDestructionNotifier *iface, REFIID iid,
			      void **out)
{
	return IUnknown_QueryInterface(notifier_of(iface)->owner, iid, out);
}

static ULONG notifier_add_ref(ID3DDestructionNotifier *iface)
{
	return IUnknown_AddRef(notifier_of(iface)->owner);
}

static ULONG notifier_release(ID3DDestructionNotifier *iface)
{
	return IUnknown_Release(notifier_of(iface)->owner);
}

/* The link that points to the callback @id, or the one that ends the list. */
static struct d3dcom_farewell **find(struct d3dcom_notifier *notifier, UINT id)
{
	struct d3dcom_farewell **link = &notifier->farewells;

	while (*link && (*link)->id != id)
		link = &(*link)->next;
	return link;
}

static HRESULT notifier_register(ID3DDestructionNotifier *iface,
				 PFN_DESTRUCTION_CALLBACK call, void *data,
				 UINT *id)
{
	struct d3dcom_notifier *notifier = notifier_of(iface);
	struct d3dcom_farewell *farewell;

	if (!call)
		return DXGI_ERROR_INVALID_CALL;
	farewell = malloc(sizeof(*farewell));
	if (!farewell)
		return E_OUTOFMEMORY;

	pthread_mutex_lock(&notifier->lock);
	*farewell = (struct d3dcom_farewell){ NULL, call, data,
					      ++notifier->last_id };
	*find(notifier, farewell->id) = farewell;
	if (id)
		*id = farewell->id;
	pthread_mutex_unlock(&notifier->lock);
	return S_OK;
}

static HRESULT notifier_unregister(ID3DDestructionNotifier *iface, UINT id)
{
	struct d3dcom_notifier *notifier = notifier_of(iface);
	struct d3dcom_farewell **link, *farewell;

	pthread_mutex_lock(&notifier->lock);
	link = find(notifier, id);
	farewell = *link;
	if (farewell)
		*link = farewell->next;
	pthread_mutex_unlock(&notifier->lock);

	if (!farewell)
		return DXGI_ERROR_NOT_FOUND;
	free(farewell);
	return S_OK;
}

void d3dcom_notifier_init(struct d3dcom_notifier *notifier, IUnknown *owner)
{
	static const ID3DDestructionNotifierVtbl vtbl = {
		.QueryInterface = notifier_query,
		.AddRef = notifier_add_ref,
		.Release = notifier_release,
		.RegisterDestructionCallback = notifier_register,
		.UnregisterDestructionCallback = notifier_unregister,
	};

	notifier->iface.lpVtbl = &vtbl;
	notifier->owner = owner;
	pthread_mutex_init(&notifier->lock, NULL);
}

void d3dcom_notifier_fini(struct d3dcom_notifier *notifier)
{
	while (notifier->farewells) {
		struct d3dcom_farewell *farewell = notifier->farewells;

		notifier->farewells = farewell->next;
		farewell->call(farewell->data);
		free(farewell);
	}
	pthread_mutex_destroy(&notifier->lock);
}

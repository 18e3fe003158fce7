// SPDX-License-Identifier: MIT
/* ID3DDestructionNotifier: a second interface of a device and of its children. */
#include <stdlib.h>

#include "object.h"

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

static struct d3dcom_object *owner(ID3DDestructionNotifier *iface)
{
	return (void *)((char *)iface -
			offsetof(struct d3dcom_object, notifier));
}

static HRESULT notifier_query(ID3DDestructionNotifier *iface, REFIID iid,
			      void **out)
{
	return IUnknown_QueryInterface((IUnknown *)owner(iface), iid, out);
}

static ULONG notifier_add_ref(ID3DDestructionNotifier *iface)
{
	return IUnknown_AddRef((IUnknown *)owner(iface));
}

static ULONG notifier_release(ID3DDestructionNotifier *iface)
{
	return IUnknown_Release((IUnknown *)owner(iface));
}

/* The link that points to the callback @id, or the one that ends the list. */
static struct d3dcom_farewell **find(struct d3dcom_object *object, UINT id)
{
	struct d3dcom_farewell **link = &object->farewells;

	while (*link && (*link)->id != id)
		link = &(*link)->next;
	return link;
}

static HRESULT notifier_register(ID3DDestructionNotifier *iface,
				 PFN_DESTRUCTION_CALLBACK call, void *data,
				 UINT *id)
{
	struct d3dcom_object *object = owner(iface);
	struct d3dcom_farewell *farewell;

	if (!call)
		return DXGI_ERROR_INVALID_CALL;
	farewell = malloc(sizeof(*farewell));
	if (!farewell)
		return E_OUTOFMEMORY;

	pthread_mutex_lock(&object->lock);
	*farewell = (struct d3dcom_farewell){ NULL, call, data,
					      ++object->last_farewell };
	*find(object, farewell->id) = farewell;
	if (id)
		*id = farewell->id;
	pthread_mutex_unlock(&object->lock);
	return S_OK;
}

static HRESULT notifier_unregister(ID3DDestructionNotifier *iface, UINT id)
{
	struct d3dcom_object *object = owner(iface);
	struct d3dcom_farewell **link, *farewell;

	pthread_mutex_lock(&object->lock);
	link = find(object, id);
	farewell = *link;
	if (farewell)
		*link = farewell->next;
	pthread_mutex_unlock(&object->lock);

	if (!farewell)
		return DXGI_ERROR_NOT_FOUND;
	free(farewell);
	return S_OK;
}

void d3dcom_notifier_init(struct d3dcom_object *object)
{
	static const ID3DDestructionNotifierVtbl vtbl = {
		.QueryInterface = notifier_query,
		.AddRef = notifier_add_ref,
		.Release = notifier_release,
		.RegisterDestructionCallback = notifier_register,
		.UnregisterDestructionCallback = notifier_unregister,
	};

	object->notifier.lpVtbl = &vtbl;
}

void d3dcom_notifier_fire(struct d3dcom_object *object)
{
	while (object->farewells) {
		struct d3dcom_farewell *farewell = object->farewells;

		object->farewells = farewell->next;
		farewell->call(farewell->data);
		free(farewell);
	}
}

/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_OBJECT_H
#define D3DCOM_OBJECT_H

#include "notifier.h"
#include "private_data.h"

/**
 * struct d3dcom_class - What the objects of one kind have in common
 * @vtbl: Their methods.
 * @iids: Their interfaces, ending in NULL. Every object also has IUnknown, and
 *	every child ID3D12Object and ID3D12DeviceChild.
 * @size: Size of the structure that starts with their &struct d3dcom_object.
 * @destroy: Releases what an object wraps.
 * @set_name: Passes a UTF-8 name, or NULL, on to the library; optional.
 */
struct d3dcom_class {
	const void *vtbl;
	const struct _GUID *const *iids;
	size_t size;
	void (*destroy)(void *inner);
	int (*set_name)(void *inner, const char *name);
};

/**
 * struct d3dcom_object - What an interface pointer points to
 * @vtbl: Its methods; first, as COM requires.
 * @inner: The library's object.
 * @cls: Its kind.
 * @device: The device, which a child holds a reference to; else NULL.
 * @refs: References to it.
 * @notifier: Its ID3DDestructionNotifier.
 * @private_data: What the application has attached.
 */
struct d3dcom_object {
	const void *vtbl;
	void *inner;
	const struct d3dcom_class *cls;
	ID3D12Device11 *device;
	atomic_uint refs;
	struct d3dcom_notifier notifier;
	struct d3dcom_private_data private_data;
};

/* The library's object behind an interface pointer; NULL stays NULL. */
static inline void *d3dcom_inner(const void *iface)
{
	const struct d3dcom_object *object = iface;

	return object ? object->inner : NULL;
}

/* The device of a child. */
static inline ID3D12Device11 *d3dcom_parent(const void *iface)
{
	return ((const struct d3dcom_object *)iface)->device;
}

void *d3dcom_object_new(const struct d3dcom_class *cls, ID3D12Device11 *device,
			void *inner);
void d3dcom_object_destroy(struct d3dcom_object *object);
HRESULT d3dcom_object_return(void *iface, REFIID iid, void **out);
HRESULT d3dcom_object_wrap(const struct d3dcom_class *cls,
			   ID3D12Device11 *device, int err, void *inner,
			   REFIID iid, void **out);

HRESULT d3dcom_query(void *iface, REFIID iid, void **out);
ULONG d3dcom_add_ref(void *iface);
ULONG d3dcom_release(void *iface);
HRESULT d3dcom_get_device(void *iface, REFIID iid, void **out);
HRESULT d3dcom_get_no_session(void *iface, REFIID iid, void **out);

void d3dcom_ignore_marker(void *iface, UINT metadata, const void *data,
			  UINT size);
void d3dcom_ignore_end_event(void *iface);

HRESULT d3dcom_get_data(void *iface, REFGUID guid, UINT *size, void *data);
HRESULT d3dcom_set_data(void *iface, REFGUID guid, UINT size, const void *data);
HRESULT d3dcom_set_interface(void *iface, REFGUID guid, const IUnknown *data);
HRESULT d3dcom_set_name(void *iface, LPCWSTR name);

/*
 * Slots for the methods that many interfaces share. Only the type that the
 * first argument points to differs from the slot's own, hence the casts.
 */
#define D3DCOM_UNKNOWN_SLOTS                    \
	.QueryInterface = (void *)d3dcom_query, \
	.AddRef = (void *)d3dcom_add_ref, .Release = (void *)d3dcom_release

#define D3DCOM_DATA_SLOTS                                        \
	.GetPrivateData = (void *)d3dcom_get_data,               \
	.SetPrivateData = (void *)d3dcom_set_data,               \
	.SetPrivateDataInterface = (void *)d3dcom_set_interface, \
	.SetName = (void *)d3dcom_set_name

#define D3DCOM_CHILD_SLOTS                                            \
	.GetDevice = (void *)d3dcom_get_device, D3DCOM_UNKNOWN_SLOTS, \
	D3DCOM_DATA_SLOTS

#define D3DCOM_MARKER_SLOTS                         \
	.SetMarker = (void *)d3dcom_ignore_marker,  \
	.BeginEvent = (void *)d3dcom_ignore_marker, \
	.EndEvent = (void *)d3dcom_ignore_end_event

#endif /* D3DCOM_OBJECT_H */

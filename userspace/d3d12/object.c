// SPDX-License-Identifier: MIT
/* What all objects have: identity, lifetime, private data and a name. */
#include <errno.h>
#include <stdlib.h>
#include <wchar.h>

#include "object.h"
#include "utf8.h"

/* Takes @inner over, even on failure. The caller gets the one reference. */
void *d3dcom_object_new(const struct d3dcom_class *cls, ID3D12Device11 *device,
			void *inner)
{
	struct d3dcom_object *object = calloc(1, cls->size);

	if (!object) {
		if (cls->destroy)
			cls->destroy(inner);
		return NULL;
	}

	object->vtbl = cls->vtbl;
	object->inner = inner;
	object->cls = cls;
	object->device = device;
	atomic_init(&object->refs, 1);
	d3dcom_notifier_init(&object->notifier, (IUnknown *)object);
	d3dcom_private_data_init(&object->private_data);
	if (device)
		ID3D12Device11_AddRef(device);
	return object;
}

/* Trades a reference for the interface that the application asked for. */
HRESULT d3dcom_object_return(void *iface, REFIID iid, void **out)
{
	IUnknown *unknown = iface;
	HRESULT hr;

	if (!unknown)
		return E_OUTOFMEMORY;

	hr = IUnknown_QueryInterface(unknown, iid, out);
	IUnknown_Release(unknown);
	return hr;
}

/* Ends a creation whose library call gave @err; without @out it was dry. */
HRESULT d3dcom_object_wrap(const struct d3dcom_class *cls,
			   ID3D12Device11 *device, int err, void *inner,
			   REFIID iid, void **out)
{
	d3dcom_clear(out);
	if (err)
		return d3dcom_result(err);
	if (!out)
		return S_FALSE;
	return d3dcom_object_return(d3dcom_object_new(cls, device, inner), iid,
				    out);
}

static bool implements(const struct d3dcom_object *object, REFIID iid)
{
	for (const struct _GUID *const *own = object->cls->iids; *own; own++)
		if (d3dcom_guid_equal(iid, *own))
			return true;
	if (object->device && (d3dcom_guid_equal(iid, &IID_ID3D12Object) ||
			       d3dcom_guid_equal(iid, &IID_ID3D12DeviceChild)))
		return true;
	return d3dcom_guid_equal(iid, &IID_IUnknown);
}

HRESULT d3dcom_query(void *iface, REFIID iid, void **out)
{
	struct d3dcom_object *object = iface;

	if (!out)
		return E_POINTER;

	*out = NULL;
	if (!iid)
		return E_INVALIDARG;

	if (implements(object, iid))
		*out = object;
	else if (d3dcom_guid_equal(iid, &IID_ID3DDestructionNotifier) &&
		 implements(object, &IID_ID3D12Object))
		*out = &object->notifier;
	else
		return E_NOINTERFACE;

	d3dcom_add_ref(object);
	return S_OK;
}

ULONG d3dcom_add_ref(void *iface)
{
	struct d3dcom_object *object = iface;

	return ++object->refs;
}

void d3dcom_object_destroy(struct d3dcom_object *object)
{
	ID3D12Device11 *device = object->device;

	d3dcom_notifier_fini(&object->notifier);
	if (object->cls->destroy)
		object->cls->destroy(object->inner);
	d3dcom_private_data_fini(&object->private_data);
	free(object);
	if (device)
		ID3D12Device11_Release(device);
}

ULONG d3dcom_release(void *iface)
{
	struct d3dcom_object *object = iface;
	ULONG refs = --object->refs;

	if (!refs)
		d3dcom_object_destroy(object);
	return refs;
}

HRESULT d3dcom_get_device(void *iface, REFIID iid, void **out)
{
	return ID3D12Device11_QueryInterface(d3dcom_parent(iface), iid, out);
}

HRESULT d3dcom_get_no_session(void *iface, REFIID iid, void **out)
{
	d3dcom_clear(out);
	return DXGI_ERROR_NOT_FOUND;
}

/* Gives the library the name that @entry holds; neither form need end in 0. */
static int pass_name_on(struct d3dcom_object *object, REFGUID guid,
			const struct d3dcom_attachment *entry)
{
	bool wide = d3dcom_guid_equal(guid, &WKPDID_D3DDebugObjectNameW);
	char *name;
	int err;

	if (!object->cls->set_name ||
	    (!wide && !d3dcom_guid_equal(guid, &WKPDID_D3DDebugObjectName)))
		return 0;
	if (!entry)
		return object->cls->set_name(object->inner, NULL);

	name = wide ? d3dcom_wide_to_utf8((const WCHAR *)entry->data,
					  entry->size / sizeof(WCHAR)) :
		      strndup(entry->data, entry->size);
	if (!name)
		return -ENOMEM;

	err = object->cls->set_name(object->inner, name);
	free(name);
	return err;
}

static HRESULT store(struct d3dcom_object *object, REFGUID guid, size_t size,
		     const void *data, IUnknown *unknown)
{
	struct d3dcom_attachment *entry = NULL;
	HRESULT hr = guid ? S_OK : E_INVALIDARG;

	if (SUCCEEDED(hr) && data)
		hr = d3dcom_attachment_new(guid, size, data, unknown, &entry);
	if (SUCCEEDED(hr))
		hr = d3dcom_result(pass_name_on(object, guid, entry));
	if (SUCCEEDED(hr))
		return d3dcom_private_data_replace(&object->private_data, guid,
						   entry);

	d3dcom_attachment_free(entry);
	return hr;
}

HRESULT d3dcom_set_data(void *iface, REFGUID guid, UINT size, const void *data)
{
	return store(iface, guid, size, data, NULL);
}

/* As on Windows, a NULL interface is stored, and does not remove the entry. */
HRESULT d3dcom_set_interface(void *iface, REFGUID guid, const IUnknown *data)
{
	return store(iface, guid, sizeof(void *), &data, (IUnknown *)data);
}

HRESULT d3dcom_set_name(void *iface, LPCWSTR name)
{
	if (!name)
		return E_INVALIDARG;
	return store(iface, &WKPDID_D3DDebugObjectNameW,
		     (wcslen(name) + 1) * sizeof(*name), name, NULL);
}

HRESULT d3dcom_get_data(void *iface, REFGUID guid, UINT *size, void *data)
{
	struct d3dcom_object *object = iface;

	return d3dcom_private_data_get(&object->private_data, guid, size, data);
}

/* Only a graphics debugger would hear these. */
void d3dcom_ignore_marker(void *iface, UINT metadata, const void *data,
			  UINT size)
{
}

void d3dcom_ignore_end_event(void *iface)
{
}

// SPDX-License-Identifier: MIT
/* Creation, identity and lifetime of COM objects. */
#include <errno.h>
#include <stdlib.h>

#include "object.h"

HRESULT d3dcom_result(int err)
{
	switch (-err) {
	case 0:
		return S_OK;
	case EINVAL:
	case EBADF:
		return E_INVALIDARG;
	case ENOMEM:
	case ENOSPC:
	case EMFILE:
	case ENFILE:
		return E_OUTOFMEMORY;
	case EACCES:
		return E_ACCESSDENIED;
	case EOPNOTSUPP:
		return E_NOTIMPL;
	case ENODEV:
		return DXGI_ERROR_DEVICE_REMOVED;
	case ENOENT:
		return DXGI_ERROR_NOT_FOUND;
	default:
		return E_FAIL;
	}
}

/* The usual first step of a getter that is called once for the size. */
HRESULT d3dcom_check_room(const void *out, SIZE_T *size, size_t needed)
{
	bool too_small;

	if (!size)
		return E_INVALIDARG;

	too_small = out && *size < needed;
	*size = needed;
	return too_small ? DXGI_ERROR_MORE_DATA : S_OK;
}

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
	pthread_mutex_init(&object->lock, NULL);
	d3dcom_notifier_init(object);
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

	d3dcom_notifier_fire(object);
	if (object->cls->destroy)
		object->cls->destroy(object->inner);
	d3dcom_private_data_free(object->private_data);
	pthread_mutex_destroy(&object->lock);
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

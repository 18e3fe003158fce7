// SPDX-License-Identifier: MIT
/* The exported functions, and the one device that each adapter has. */
#include <unistd.h>

#include "device.h"
#include "info_queue.h"
#include "report.h"

#define EXPORT __attribute__((visibility("default")))
#define CREATE_DEVICE "D3D12CreateDevice"

/* Guards the list, and keeps a device on it from dying while it is found. */
static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;
static struct d3dcom_device *devices;

static bool can_stand_for(const struct d3dcom_device *device,
			  const struct d3dcopy_device *wanted)
{
	const struct d3dcopy_device *have = device->object.inner;

	return device->pid == getpid() &&
	       !d3dcopy_device_get_removed_reason(have) &&
	       d3dcopy_device_get_flags(have) ==
		       d3dcopy_device_get_flags(wanted) &&
	       !strcmp(d3dcopy_device_get_adapter(have)->node,
		       d3dcopy_device_get_adapter(wanted)->node);
}

static struct d3dcom_device *device_new(struct d3dcopy_device *inner)
{
	struct d3dcom_device *device =
		d3dcom_object_new(&d3dcom_device_class, NULL, inner);

	if (!device)
		return NULL;

	if (d3dcopy_device_get_flags(inner) & D3DCOPY_DEVICE_DEBUG) {
		device->info_queue =
			d3dcom_info_queue_create((ID3D12Device5 *)device);
		if (!device->info_queue) {
			d3dcom_release(device);
			return NULL;
		}
	}

	device->pid = getpid();
	device->next = devices;
	devices = device;
	return device;
}

/* Takes @inner over, and returns a reference to the device of its adapter. */
static struct d3dcom_device *device_get(struct d3dcopy_device *inner)
{
	struct d3dcom_device *device;

	pthread_mutex_lock(&devices_lock);
	device = devices;
	while (device && !can_stand_for(device, inner))
		device = device->next;

	if (device) {
		d3dcom_add_ref(device);
		d3dcopy_device_release(inner);
	} else {
		device = device_new(inner);
	}
	pthread_mutex_unlock(&devices_lock);
	return device;
}

ULONG d3dcom_device_release(ID3D12Device5 *iface)
{
	struct d3dcom_device *device = (struct d3dcom_device *)iface;
	struct d3dcom_device **link = &devices;
	unsigned int refs = device->object.refs;

	while (refs > 1)
		if (atomic_compare_exchange_weak(&device->object.refs, &refs,
						 refs - 1))
			return refs - 1;

	pthread_mutex_lock(&devices_lock);
	refs = --device->object.refs;
	if (!refs) {
		while (*link != device)
			link = &(*link)->next;
		*link = device->next;
	}
	pthread_mutex_unlock(&devices_lock);
	if (refs)
		return refs;

	d3dcom_info_queue_destroy(device->info_queue);
	d3dcom_object_destroy(&device->object);
	return 0;
}

static HRESULT check_feature_level(D3D_FEATURE_LEVEL level)
{
	switch (level) {
	case D3D_FEATURE_LEVEL_1_0_CORE:
	case D3DCOM_FEATURE_LEVEL:
		return S_OK;
	case D3D_FEATURE_LEVEL_11_1:
	case D3D_FEATURE_LEVEL_12_0:
	case D3D_FEATURE_LEVEL_12_1:
	case D3D_FEATURE_LEVEL_12_2:
		d3dcom_refuse(NULL, CREATE_DEVICE,
			      "the highest feature level is 11_0");
		return DXGI_ERROR_UNSUPPORTED;
	default:
		return d3dcom_refuse(NULL, CREATE_DEVICE,
				     "not a feature level of Direct3D 12");
	}
}

static HRESULT create_device(IUnknown *adapter, D3D_FEATURE_LEVEL level,
			     REFIID iid, void **out)
{
	struct d3dcopy_device *inner;
	HRESULT hr;
	int err;

	d3dcom_clear(out);
	if (adapter)
		return d3dcom_refuse(
			NULL, CREATE_DEVICE,
			"the adapter must be NULL; D3DCOPY_ADAPTER chooses one");

	hr = check_feature_level(level);
	if (FAILED(hr))
		return hr;

	err = d3dcopy_device_create(NULL, d3dcom_debug_device_flags(), &inner);
	if (err) {
		d3dcom_refuse(NULL, CREATE_DEVICE, d3dcopy_last_error());
		return d3dcom_result(err);
	}
	if (!out) {
		d3dcopy_device_release(inner);
		return S_FALSE;
	}
	return d3dcom_object_return(device_get(inner), iid, out);
}

/* These two keep the parameter names that d3d12.h gives them. */
EXPORT HRESULT D3D12CreateDevice(IUnknown *pAdapter,
				 D3D_FEATURE_LEVEL MinimumFeatureLevel,
				 REFIID riid, void **ppDevice)
{
	return create_device(pAdapter, MinimumFeatureLevel, riid, ppDevice);
}

EXPORT HRESULT D3D12GetDebugInterface(REFIID riid, void **ppvDebug)
{
	return d3dcom_debug_create(riid, ppvDebug);
}

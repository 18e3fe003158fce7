// SPDX-License-Identifier: MIT
/* The exported functions. */
#include "adapter.h"
#include "debug.h"
#include "device.h"
#include "registry.h"
#include "report.h"

#define CREATE_DEVICE "D3D12CreateDevice"
#define FEATURE_LEVEL_1_0_GENERIC 0x100

static HRESULT check_feature_level(D3D_FEATURE_LEVEL level)
{
	switch ((UINT)level) {
	case FEATURE_LEVEL_1_0_GENERIC:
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
	const char *name = adapter ? d3dcom_adapter_name(adapter) : NULL;
	uint32_t flags = d3dcom_debug_device_flags();
	struct d3dcopy_device *inner;
	HRESULT hr;
	int err;

	d3dcom_clear(out);
	if (adapter && !name)
		return d3dcom_refuse(
			NULL, CREATE_DEVICE,
			"the adapter must be NULL, or come from DXCoreCreateAdapterFactory");

	hr = check_feature_level(level);
	if (FAILED(hr))
		return hr;

	err = d3dcopy_device_create(name, flags, &inner);
	if (err) {
		d3dcom_refuse(NULL, CREATE_DEVICE, d3dcopy_last_error());
		return d3dcom_result(err);
	}
	if (!out) {
		d3dcopy_device_release(inner);
		return S_FALSE;
	}
	return d3dcom_object_return(
		d3dcom_device_get(&d3dcom_device_class, inner), iid, out);
}

/* These two keep the parameter names that d3d12.h gives them. */
D3DCOM_EXPORT HRESULT D3D12CreateDevice(IUnknown *pAdapter,
					D3D_FEATURE_LEVEL MinimumFeatureLevel,
					REFIID riid, void **ppDevice)
{
	return create_device(pAdapter, MinimumFeatureLevel, riid, ppDevice);
}

D3DCOM_EXPORT HRESULT D3D12GetDebugInterface(REFIID riid, void **ppvDebug)
{
	return d3dcom_debug_create(riid, ppvDebug);
}

D3DCOM_EXPORT HRESULT DXCoreCreateAdapterFactory(REFIID iid, void **out)
{
	return d3dcom_factory_get(iid, out);
}

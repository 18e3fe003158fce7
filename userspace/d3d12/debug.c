// SPDX-License-Identifier: MIT
/* ID3D12Debug. */
#include "debug.h"

static atomic_bool debug_layer_enabled;

uint32_t d3dcom_debug_device_flags(void)
{
	return debug_layer_enabled ? D3DCOPY_DEVICE_DEBUG : 0;
}

static void debug_enable(ID3D12Debug6 *iface)
{
	debug_layer_enabled = true;
}

/* Devices that exist keep it. */
static void debug_disable(ID3D12Debug6 *iface)
{
	debug_layer_enabled = false;
}

/* These choose how to validate and name objects; there is one way here. */
static void debug_set_validation(ID3D12Debug6 *iface, BOOL enable)
{
}

static void debug_set_validation_flags(ID3D12Debug6 *iface,
				       D3D12_GPU_BASED_VALIDATION_FLAGS flags)
{
}

static const ID3D12Debug6Vtbl debug_vtbl = {
	D3DCOM_UNKNOWN_SLOTS,
	.EnableDebugLayer = debug_enable,
	.SetEnableGPUBasedValidation = debug_set_validation,
	.SetEnableSynchronizedCommandQueueValidation = debug_set_validation,
	.SetGPUBasedValidationFlags = debug_set_validation_flags,
	.DisableDebugLayer = debug_disable,
	.SetEnableAutoName = debug_set_validation,
	.SetForceLegacyBarrierValidation = debug_set_validation,
};

/* ID3D12Debug1 does not extend ID3D12Debug, but starts with the same slots. */
static const IID *const debug_iids[] = {
	&IID_ID3D12Debug,
	&IID_ID3D12Debug1,
	&IID_ID3D12Debug3,
	&IID_ID3D12Debug4,
	&IID_ID3D12Debug5,
	&IID_ID3D12Debug6,
	NULL,
};

static const struct d3dcom_class debug_class = {
	.vtbl = &debug_vtbl,
	.iids = debug_iids,
	.size = sizeof(struct d3dcom_object),
};

HRESULT d3dcom_debug_create(REFIID iid, void **out)
{
	return d3dcom_object_wrap(&debug_class, NULL, 0, NULL, iid, out);
}

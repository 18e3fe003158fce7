/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_ADAPTER_H
#define D3DCOM_ADAPTER_H

/* DXCore. Its header is for C++ alone, so its types are restated in C. */

#include "object.h"

/**
 * struct d3dcom_adapter - IDXCoreAdapter; one for each LUID
 * @object: Wraps a &struct d3dcopy_device that holds nothing, from the first
 *	question about memory.
 * @next: The next live adapter.
 * @factory: The factory, with a reference.
 * @info: The library's description. Of its strings, only the name is kept.
 * @description: Its engine and provider.
 */
struct d3dcom_adapter {
	struct d3dcom_object object;
	struct d3dcom_adapter *next;
	IUnknown *factory;
	struct d3dcopy_adapter_info info;
	char description[256];
};

/* Returns a reference, or NULL without memory. */
struct d3dcom_adapter *
d3dcom_adapter_get(IUnknown *factory, const struct d3dcopy_adapter_info *info);

/* What d3dcopy_device_create() calls it; NULL if @unknown is no adapter of ours. */
const char *d3dcom_adapter_name(const IUnknown *unknown);

bool d3dcom_adapter_has(const struct d3dcom_adapter *adapter,
			REFGUID attribute);

static inline bool d3dcom_adapter_is_gpu(const struct d3dcom_adapter *adapter)
{
	return adapter->info.flags & D3DCOPY_ADAPTER_HARDWARE &&
	       (adapter->info.vendor_id || adapter->info.local_memory);
}

HRESULT d3dcom_factory_get(REFIID iid, void **out);

/* dxcore.h declares this for C++ alone. */
HRESULT DXCoreCreateAdapterFactory(REFIID iid, void **out);

#endif /* D3DCOM_ADAPTER_H */

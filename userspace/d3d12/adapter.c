// SPDX-License-Identifier: MIT
/* IDXCoreAdapter */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "adapter.h"
#include "convert.h"
#include "registry.h"

static const GUID iid_adapter = { 0xf0db4c7f,
				  0xfe5a,
				  0x42a2,
				  { 0xbd, 0x62, 0xf2, 0xa6, 0xcf, 0x6f, 0xc8,
				    0x3e } };
static const GUID iid_adapter1 = { 0xa0783366,
				   0xcfa3,
				   0x43be,
				   { 0x9d, 0x79, 0x55, 0xb2, 0xda, 0x97, 0xc6,
				     0x3c } };
static const GUID d3d12_graphics = { 0x0c9ece4d,
				     0x2f6e,
				     0x4f01,
				     { 0x8c, 0x96, 0xe8, 0x9e, 0x33, 0x1b, 0x47,
				       0xb1 } };
static const GUID d3d12_compute = { 0x248e2800,
				    0xa793,
				    0x4724,
				    { 0xab, 0xaa, 0x23, 0xa6, 0xde, 0x1b, 0xe0,
				      0x90 } };
static const GUID hardware_gpu = { 0xb69eb219,
				   0x3ded,
				   0x4464,
				   { 0x97, 0x9f, 0xa0, 0x0b, 0xd4, 0x68, 0x70,
				     0x06 } };

/* DXCoreAdapterProperty */
enum property {
	INSTANCE_LUID = 0,
	DRIVER_VERSION = 1,
	DRIVER_DESCRIPTION = 2,
	HARDWARE_ID = 3,
	DEDICATED_ADAPTER_MEMORY = 7,
	DEDICATED_SYSTEM_MEMORY = 8,
	SHARED_SYSTEM_MEMORY = 9,
	IS_HARDWARE = 11,
	IS_INTEGRATED = 12,
	IS_DETACHABLE = 13,
	HARDWARE_ID_PARTS = 14,
	PHYSICAL_ADAPTER_COUNT = 15,
	PROPERTIES = 18,
};

/* DXCoreAdapterState */
enum state {
	IS_DRIVER_UPDATE_IN_PROGRESS = 0,
	ADAPTER_MEMORY_BUDGET = 1,
	STATES = 11,
};

/* DXCoreAdapterMemoryBudgetNodeSegmentGroup */
struct segment {
	uint32_t node;
	uint32_t non_local;
};

/* Any property's value, or a DXCoreAdapterMemoryBudget. */
union value {
	bool flag;
	uint32_t words[5];
	uint64_t numbers[4];
	LUID luid;
	char text[sizeof(((struct d3dcom_adapter *)0)->description)];
};

/* Guards the list, and keeps an adapter on it from dying while it is found. */
static pthread_mutex_t adapters_lock = PTHREAD_MUTEX_INITIALIZER;
static struct d3dcom_adapter *adapters;

static ULONG adapter_release(struct d3dcom_adapter *adapter)
{
	struct d3dcom_adapter **link = &adapters;
	ULONG refs;

	pthread_mutex_lock(&adapters_lock);
	refs = --adapter->object.refs;
	if (!refs) {
		while (*link != adapter)
			link = &(*link)->next;
		*link = adapter->next;
	}
	pthread_mutex_unlock(&adapters_lock);
	if (refs)
		return refs;

	IUnknown_Release(adapter->factory);
	free((char *)adapter->info.name);
	d3dcom_object_destroy(&adapter->object);
	return 0;
}

/* Only a node can go away, and its name is its path. */
static bool adapter_is_valid(struct d3dcom_adapter *adapter)
{
	return adapter->info.name[0] != '/' ||
	       !access(adapter->info.name, F_OK);
}

/* The first two say that D3D12CreateDevice() takes it, at 11_0 and 1_0_CORE. */
bool d3dcom_adapter_has(const struct d3dcom_adapter *adapter, REFGUID attribute)
{
	return d3dcom_guid_equal(attribute, &d3d12_graphics) ||
	       d3dcom_guid_equal(attribute, &d3d12_compute) ||
	       (d3dcom_guid_equal(attribute, &hardware_gpu) &&
		d3dcom_adapter_is_gpu(adapter));
}

static HRESULT get_budget(struct d3dcom_adapter *adapter,
			  struct d3dcopy_memory_budget *budget)
{
	static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
	struct d3dcopy_device *device;
	int err = 0;

	pthread_mutex_lock(&opening);
	device = adapter->object.inner;
	if (!device)
		err = d3dcopy_device_create(adapter->info.name, 0, &device);
	adapter->object.inner = device;
	pthread_mutex_unlock(&opening);

	*budget = (struct d3dcopy_memory_budget){ .size = sizeof(*budget) };
	if (!err)
		err = d3dcopy_device_get_memory_budget(device, budget);
	d3dcom_add_memory_usage(adapter->info.luid, budget);
	return adapter_is_valid(adapter) ? d3dcom_result(err) :
					   DXGI_ERROR_DEVICE_REMOVED;
}

/* Windows packs four parts of 16 bits, the major one highest. */
static uint64_t driver_version(void)
{
	char *rest = (char *)d3dcopy_version();
	uint64_t version = 0;

	for (int part = 0; part < 4; part++) {
		version = version << 16 | strtoul(rest, &rest, 10);
		rest += *rest == '.';
	}
	return version;
}

/* Returns the property's size, or 0 if there is no such thing here. */
static size_t describe(const struct d3dcom_adapter *adapter, uint32_t property,
		       union value *value)
{
	const struct d3dcopy_adapter_info *info = &adapter->info;
	bool hardware = info->flags & D3DCOPY_ADAPTER_HARDWARE;

	memset(value, 0, sizeof(*value));
	switch (property) {
	case INSTANCE_LUID:
		value->luid = from_luid(info->luid);
		return sizeof(LUID);
	case DRIVER_VERSION:
		value->numbers[0] = driver_version();
		return sizeof(uint64_t);
	case DRIVER_DESCRIPTION:
		memcpy(value->text, adapter->description, sizeof(value->text));
		return strlen(value->text) + 1;
	case HARDWARE_ID:
	case HARDWARE_ID_PARTS:
		value->words[0] = info->vendor_id;
		value->words[1] = info->device_id;
		return (property == HARDWARE_ID ? 4 : 5) * sizeof(uint32_t);
	case DEDICATED_ADAPTER_MEMORY:
		value->numbers[0] = info->local_memory;
		return sizeof(uint64_t);
	case DEDICATED_SYSTEM_MEMORY:
	case SHARED_SYSTEM_MEMORY:
		return sizeof(uint64_t);
	case IS_HARDWARE:
	case IS_INTEGRATED:
		value->flag = hardware &&
			      (property == IS_HARDWARE || !info->local_memory);
		return sizeof(bool);
	case IS_DETACHABLE:
		return sizeof(bool);
	case PHYSICAL_ADAPTER_COUNT:
		value->words[0] = 1;
		return sizeof(uint32_t);
	default:
		return 0;
	}
}

static HRESULT refuse(uint32_t number, uint32_t known)
{
	return number < known ? DXGI_ERROR_UNSUPPORTED :
				DXGI_ERROR_INVALID_CALL;
}

static HRESULT give(const union value *value, size_t size, size_t room,
		    void *out)
{
	if (!out)
		return E_POINTER;
	if (room < size)
		return E_INVALIDARG;
	memset(out, 0, room);
	memcpy(out, value, size);
	return S_OK;
}

static bool adapter_has_property(struct d3dcom_adapter *adapter,
				 uint32_t property)
{
	union value value;

	return describe(adapter, property, &value);
}

static HRESULT adapter_get_property_size(struct d3dcom_adapter *adapter,
					 uint32_t property, size_t *size)
{
	union value value;

	if (!size)
		return E_POINTER;
	*size = describe(adapter, property, &value);
	return *size ? S_OK : refuse(property, PROPERTIES);
}

static HRESULT adapter_get_property(struct d3dcom_adapter *adapter,
				    uint32_t property, size_t room, void *out)
{
	struct d3dcopy_memory_budget budget;
	union value value;
	size_t size = describe(adapter, property, &value);

	if (!size)
		return refuse(property, PROPERTIES);
	if (property == SHARED_SYSTEM_MEMORY) {
		HRESULT hr = get_budget(adapter, &budget);

		if (FAILED(hr))
			return hr;
		value.numbers[0] = budget.system_budget;
	}
	return give(&value, size, room, out);
}

/* None of the properties here takes an input. */
static HRESULT adapter_get_property_with_input(struct d3dcom_adapter *adapter,
					       uint32_t property,
					       size_t input_size,
					       const void *input, size_t room,
					       void *out)
{
	return adapter_get_property(adapter, property, room, out);
}

static bool adapter_can_query(struct d3dcom_adapter *adapter, uint32_t state)
{
	return state <= ADAPTER_MEMORY_BUDGET;
}

static HRESULT adapter_query_state(struct d3dcom_adapter *adapter,
				   uint32_t state, size_t input_size,
				   const struct segment *segment, size_t room,
				   void *out)
{
	struct d3dcopy_memory_budget budget;
	union value value = { .numbers = { 0 } };
	bool has_local = adapter->info.local_memory;
	HRESULT hr;

	if (!adapter_can_query(adapter, state))
		return refuse(state, STATES);
	if (state == IS_DRIVER_UPDATE_IN_PROGRESS)
		return give(&value, sizeof(bool), room, out);

	if (!segment || input_size < sizeof(*segment) || segment->node ||
	    segment->non_local > 1)
		return E_INVALIDARG;
	hr = get_budget(adapter, &budget);
	if (FAILED(hr))
		return hr;

	/* Without memory of its own, the system's is local and nothing is not. */
	if (has_local && !segment->non_local) {
		value.numbers[0] = budget.local_budget;
		value.numbers[1] = budget.local_usage;
	} else if (has_local || !segment->non_local) {
		value.numbers[0] = budget.system_budget;
		value.numbers[1] = budget.system_usage;
	}
	return give(&value, sizeof(value.numbers), room, out);
}

static bool adapter_can_set(struct d3dcom_adapter *adapter, uint32_t state)
{
	return false;
}

static HRESULT adapter_set_state(struct d3dcom_adapter *adapter, uint32_t state,
				 size_t input_size, const void *input,
				 size_t size, const void *data)
{
	return refuse(state, STATES);
}

static HRESULT adapter_get_factory(struct d3dcom_adapter *adapter, REFIID iid,
				   void **out)
{
	return IUnknown_QueryInterface(adapter->factory, iid, out);
}

/* In the order of IDXCoreAdapter1's virtual functions. */
static const void *const adapter_vtbl[] = {
	d3dcom_query,	      d3dcom_add_ref,
	adapter_release,      adapter_is_valid,
	d3dcom_adapter_has,   adapter_has_property,
	adapter_get_property, adapter_get_property_size,
	adapter_can_query,    adapter_query_state,
	adapter_can_set,      adapter_set_state,
	adapter_get_factory,  adapter_get_property_with_input,
};

static void adapter_destroy(void *inner)
{
	d3dcopy_device_release(inner);
}

static const IID *const adapter_iids[] = { &iid_adapter, &iid_adapter1, NULL };

static const struct d3dcom_class adapter_class = {
	.vtbl = adapter_vtbl,
	.iids = adapter_iids,
	.size = sizeof(struct d3dcom_adapter),
	.destroy = adapter_destroy,
};

static struct d3dcom_adapter *
adapter_new(IUnknown *factory, const struct d3dcopy_adapter_info *info)
{
	char *name = strdup(info->name);
	struct d3dcom_adapter *adapter =
		name ? d3dcom_object_new(&adapter_class, NULL, NULL) : NULL;

	if (!adapter) {
		free(name);
		return NULL;
	}

	snprintf(adapter->description, sizeof(adapter->description),
		 "d3dcopy %s%s%s", info->engine, *info->provider ? ": " : "",
		 info->provider);
	adapter->info = *info;
	adapter->info.name = name;
	adapter->info.engine = NULL;
	adapter->info.provider = NULL;
	adapter->info.node = NULL;
	adapter->factory = factory;
	IUnknown_AddRef(factory);
	adapter->next = adapters;
	adapters = adapter;
	return adapter;
}

struct d3dcom_adapter *
d3dcom_adapter_get(IUnknown *factory, const struct d3dcopy_adapter_info *info)
{
	struct d3dcom_adapter *adapter;

	pthread_mutex_lock(&adapters_lock);
	adapter = adapters;
	while (adapter && adapter->info.luid != info->luid)
		adapter = adapter->next;

	if (adapter)
		d3dcom_add_ref(adapter);
	else
		adapter = adapter_new(factory, info);
	pthread_mutex_unlock(&adapters_lock);
	return adapter;
}

const char *d3dcom_adapter_name(const IUnknown *unknown)
{
	if ((const void *)unknown->lpVtbl != adapter_vtbl)
		return NULL;
	return ((const struct d3dcom_adapter *)unknown)->info.name;
}

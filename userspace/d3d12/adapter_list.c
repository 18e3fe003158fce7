// SPDX-License-Identifier: MIT
/* IDXCoreAdapterFactory, and the IDXCoreAdapterList that it makes. */
#include <stdlib.h>
#include <sys/stat.h>

#include "adapter.h"
#include "convert.h"
#include "report.h"

static const GUID iid_list = { 0x526c7776,
			       0x40e9,
			       0x459b,
			       { 0xb7, 0x11, 0xf3, 0x2a, 0xd7, 0x6d, 0xfc,
				 0x28 } };
static const GUID iid_factory = { 0x78ee5945,
				  0xc36e,
				  0x4b13,
				  { 0xa6, 0x69, 0x00, 0x5d, 0xd1, 0x1c, 0x0f,
				    0x06 } };
static const GUID iid_factory1 = { 0xd5682e19,
				   0x6d21,
				   0x401c,
				   { 0x82, 0x7a, 0x9a, 0x51, 0xa4, 0xea, 0x35,
				     0xd7 } };

/* Of DXCoreAdapterPreference, DXCoreWorkload and the two kinds of filter flags. */
#define PREFER_MINIMUM_POWER 1
#define PREFER_HIGH_PERFORMANCE 2
#define WORKLOAD_COMPUTE 1
#define WORKLOADS 4
#define RUNTIME_D3D11 0x1
#define HARDWARE_GPU 0x1

/**
 * struct snapshot - What a list wraps
 * @factory: The factory, with a reference.
 * @changed: When a node last came or went, before it was made.
 * @count: Its length.
 * @adapters: The adapters, each with a reference.
 */
struct snapshot {
	IUnknown *factory;
	struct timespec changed;
	uint32_t count;
	struct d3dcom_adapter *adapters[];
};

static struct timespec nodes_changed(void)
{
	struct stat status;

	return stat("/dev/dri", &status) ? (struct timespec){ 0 } :
					   status.st_mtim;
}

static void snapshot_free(void *inner)
{
	struct snapshot *snapshot = inner;

	for (uint32_t i = 0; i < snapshot->count; i++)
		IUnknown_Release((IUnknown *)snapshot->adapters[i]);
	IUnknown_Release(snapshot->factory);
	free(snapshot);
}

static void move_up(struct snapshot *snapshot, uint32_t from, uint32_t to)
{
	struct d3dcom_adapter *adapter = snapshot->adapters[from];

	for (; from > to; from--)
		snapshot->adapters[from] = snapshot->adapters[from - 1];
	snapshot->adapters[to] = adapter;
}

static bool fill(struct snapshot *snapshot, const struct d3dcopy_adapters *all)
{
	const struct d3dcopy_adapter_info *info;

	for (uint32_t i = 0; (info = d3dcopy_adapters_get(all, i)); i++) {
		if (info->error)
			continue;
		snapshot->adapters[snapshot->count] =
			d3dcom_adapter_get(snapshot->factory, info);
		if (!snapshot->adapters[snapshot->count])
			return false;
		snapshot->count++;
	}
	return true;
}

/* Lists every adapter that can be opened; NULL without memory. */
static struct snapshot *snapshot_new(IUnknown *factory)
{
	struct timespec changed = nodes_changed();
	struct d3dcopy_adapters *all;
	struct snapshot *snapshot;
	uint32_t count = 0;

	if (d3dcopy_adapters_create_all(&all))
		return NULL;
	while (d3dcopy_adapters_get(all, count))
		count++;

	snapshot = malloc(sizeof(*snapshot) +
			  count * sizeof(struct d3dcom_adapter *));
	if (snapshot) {
		*snapshot = (struct snapshot){ .factory = factory,
					       .changed = changed };
		IUnknown_AddRef(factory);
	}
	if (snapshot && !fill(snapshot, all)) {
		snapshot_free(snapshot);
		snapshot = NULL;
	}
	d3dcopy_adapters_release(all);
	return snapshot;
}

static HRESULT list_get_adapter(void *iface, uint32_t index, REFIID iid,
				void **out)
{
	struct snapshot *snapshot = d3dcom_inner(iface);

	d3dcom_clear(out);
	if (index >= snapshot->count)
		return E_INVALIDARG;
	return d3dcom_query(snapshot->adapters[index], iid, out);
}

static uint32_t list_get_count(void *iface)
{
	return ((struct snapshot *)d3dcom_inner(iface))->count;
}

static bool list_is_stale(void *iface)
{
	struct snapshot *snapshot = d3dcom_inner(iface);
	struct timespec changed = nodes_changed();

	return changed.tv_sec != snapshot->changed.tv_sec ||
	       changed.tv_nsec != snapshot->changed.tv_nsec;
}

static HRESULT list_get_factory(void *iface, REFIID iid, void **out)
{
	return d3dcom_query(((struct snapshot *)d3dcom_inner(iface))->factory,
			    iid, out);
}

static bool list_can_prefer(void *iface, uint32_t preference)
{
	return preference <= PREFER_HIGH_PERFORMANCE;
}

/* Higher is better. As on Windows, discrete is fast and integrated is frugal. */
static int merit(const struct d3dcom_adapter *adapter, uint32_t preference)
{
	bool discrete = adapter->info.local_memory;

	if (!(adapter->info.flags & D3DCOPY_ADAPTER_HARDWARE))
		return 0;
	return 1 + (preference == (discrete ? PREFER_HIGH_PERFORMANCE :
					      PREFER_MINIMUM_POWER));
}

/* A stable sort by each preference in turn, the strongest last. */
static HRESULT list_sort(void *iface, uint32_t count,
			 const uint32_t *preferences)
{
	struct snapshot *snapshot = d3dcom_inner(iface);

	if (!count || !preferences)
		return E_INVALIDARG;

	while (count--) {
		uint32_t by = preferences[count];

		for (uint32_t i = 1;
		     list_can_prefer(iface, by) && i < snapshot->count; i++) {
			uint32_t to = i;

			while (to && merit(snapshot->adapters[to - 1], by) <
					     merit(snapshot->adapters[i], by))
				to--;
			move_up(snapshot, i, to);
		}
	}
	return S_OK;
}

/* In the order of IDXCoreAdapterList's virtual functions. */
static const void *const list_vtbl[] = {
	d3dcom_query,	  d3dcom_add_ref, d3dcom_release,
	list_get_adapter, list_get_count, list_is_stale,
	list_get_factory, list_sort,	  list_can_prefer,
};

static const IID *const list_iids[] = { &iid_list, NULL };

static const struct d3dcom_class list_class = {
	.vtbl = list_vtbl,
	.iids = list_iids,
	.size = sizeof(struct d3dcom_object),
	.destroy = snapshot_free,
};

/* A list has the adapters with all the attributes, and that are GPUs if asked. */
struct filter {
	uint32_t count;
	const GUID *attributes;
	bool only_gpus;
	bool none;
};

static bool passes(const struct d3dcom_adapter *adapter,
		   const struct filter *filter)
{
	for (uint32_t i = 0; i < filter->count; i++)
		if (!d3dcom_adapter_has(adapter, &filter->attributes[i]))
			return false;
	return !filter->none &&
	       (!filter->only_gpus || d3dcom_adapter_is_gpu(adapter));
}

/* Programs take the first adapter, so that is the one in D3DCOPY_ADAPTER. */
static HRESULT put_chosen_first(struct snapshot *snapshot)
{
	const char *wanted = secure_getenv("D3DCOPY_ADAPTER");
	struct d3dcopy_device *device;
	int err;

	if (!wanted || !*wanted)
		return S_OK;
	err = d3dcopy_device_create(wanted, 0, &device);
	if (err) {
		d3dcom_refuse(NULL, "CreateAdapterList", d3dcopy_last_error());
		return d3dcom_result(err);
	}

	for (uint32_t i = 0; i < snapshot->count; i++)
		if (snapshot->adapters[i]->info.luid ==
		    d3dcopy_device_get_adapter(device)->luid)
			move_up(snapshot, i, 0);
	d3dcopy_device_release(device);
	return S_OK;
}

static HRESULT create_list(IUnknown *factory, const struct filter *filter,
			   REFIID iid, void **out)
{
	struct snapshot *snapshot;
	uint32_t kept = 0;
	HRESULT hr;

	if (!out)
		return E_POINTER;
	snapshot = snapshot_new(factory);
	if (!snapshot)
		return E_OUTOFMEMORY;
	hr = put_chosen_first(snapshot);
	if (FAILED(hr)) {
		snapshot_free(snapshot);
		return hr;
	}

	for (uint32_t i = 0; i < snapshot->count; i++) {
		if (passes(snapshot->adapters[i], filter))
			snapshot->adapters[kept++] = snapshot->adapters[i];
		else
			IUnknown_Release((IUnknown *)snapshot->adapters[i]);
	}
	snapshot->count = kept;
	return d3dcom_object_wrap(&list_class, NULL, 0, snapshot, iid, out);
}

static HRESULT factory_create_list(IUnknown *factory, uint32_t count,
				   const GUID *attributes, REFIID iid,
				   void **out)
{
	struct filter filter = { .count = count, .attributes = attributes };

	d3dcom_clear(out);
	if (!count || !attributes)
		return E_INVALIDARG;
	return create_list(factory, &filter, iid, out);
}

static HRESULT factory_create_list_by_workload(IUnknown *factory,
					       uint32_t workload,
					       uint32_t runtimes,
					       uint32_t hardware, REFIID iid,
					       void **out)
{
	struct filter filter = {
		.only_gpus = hardware,
		.none = workload > WORKLOAD_COMPUTE ||
			runtimes == RUNTIME_D3D11 ||
			(hardware && !(hardware & HARDWARE_GPU)),
	};

	d3dcom_clear(out);
	if (workload >= WORKLOADS)
		return E_INVALIDARG;
	return create_list(factory, &filter, iid, out);
}

static HRESULT factory_get_by_luid(IUnknown *factory, const LUID *luid,
				   REFIID iid, void **out)
{
	struct snapshot *snapshot = snapshot_new(factory);
	HRESULT hr = E_INVALIDARG;

	d3dcom_clear(out);
	if (!snapshot)
		return E_OUTOFMEMORY;

	for (uint32_t i = 0; i < snapshot->count && hr == E_INVALIDARG; i++) {
		LUID own = from_luid(snapshot->adapters[i]->info.luid);

		if (!memcmp(&own, luid, sizeof(own)))
			hr = d3dcom_query(snapshot->adapters[i], iid, out);
	}
	snapshot_free(snapshot);
	return hr;
}

static bool factory_can_notify(IUnknown *factory, uint32_t type)
{
	return false;
}

static HRESULT factory_register(IUnknown *factory, IUnknown *object,
				uint32_t type, void *callback, void *context,
				uint32_t *cookie)
{
	return DXGI_ERROR_INVALID_CALL;
}

static HRESULT factory_unregister(IUnknown *factory, uint32_t cookie)
{
	return E_INVALIDARG;
}

/* There is one factory. It has no state, and so is never freed. */
static ULONG factory_release(struct d3dcom_object *factory)
{
	return --factory->refs;
}

HRESULT d3dcom_factory_get(REFIID iid, void **out)
{
	/* In the order of IDXCoreAdapterFactory1's virtual functions. */
	static const void *const vtbl[] = {
		d3dcom_query,
		d3dcom_add_ref,
		factory_release,
		factory_create_list,
		factory_get_by_luid,
		factory_can_notify,
		factory_register,
		factory_unregister,
		factory_create_list_by_workload,
	};
	static const IID *const iids[] = { &iid_factory, &iid_factory1, NULL };
	static const struct d3dcom_class cls = { .iids = iids };
	static struct d3dcom_object factory = { .vtbl = vtbl, .cls = &cls };

	return d3dcom_query(&factory, iid, out);
}

// SPDX-License-Identifier: MIT
/* The live devices of this process: as a rule, one for each adapter. */
#include <unistd.h>

#include "info_queue.h"
#include "registry.h"

/* Guards the list, and keeps a device on it from dying while it is found. */
static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;
static struct d3dcom_device *devices;

static uint64_t luid_of(const struct d3dcom_device *device)
{
	return d3dcopy_device_get_adapter(device->object.inner)->luid;
}

static bool can_stand_for(const struct d3dcom_device *device,
			  const struct d3dcopy_device *wanted)
{
	const struct d3dcopy_device *have = device->object.inner;

	return device->pid == getpid() &&
	       !d3dcopy_device_get_removed_reason(have) &&
	       d3dcopy_device_get_flags(have) ==
		       d3dcopy_device_get_flags(wanted) &&
	       luid_of(device) == d3dcopy_device_get_adapter(wanted)->luid;
}

static struct d3dcom_device *device_new(const struct d3dcom_class *cls,
					struct d3dcopy_device *inner)
{
	struct d3dcom_device *device = d3dcom_object_new(cls, NULL, inner);

	if (!device)
		return NULL;

	if (d3dcopy_device_get_flags(inner) & D3DCOPY_DEVICE_DEBUG) {
		device->info_queue =
			d3dcom_info_queue_create((ID3D12Device11 *)device);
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

struct d3dcom_device *d3dcom_device_get(const struct d3dcom_class *cls,
					struct d3dcopy_device *inner)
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
		device = device_new(cls, inner);
	}
	pthread_mutex_unlock(&devices_lock);
	return device;
}

ULONG d3dcom_device_release(ID3D12Device11 *iface)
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

void d3dcom_add_memory_usage(uint64_t luid, struct d3dcopy_memory_budget *total)
{
	pthread_mutex_lock(&devices_lock);
	for (struct d3dcom_device *device = devices; device;
	     device = device->next) {
		struct d3dcopy_memory_budget one = { .size = sizeof(one) };

		if (device->pid != getpid() || luid_of(device) != luid ||
		    d3dcopy_device_get_memory_budget(device->object.inner,
						     &one))
			continue;
		total->local_usage += one.local_usage;
		total->system_usage += one.system_usage;
	}
	pthread_mutex_unlock(&devices_lock);
}

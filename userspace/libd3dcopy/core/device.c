// SPDX-License-Identifier: MIT
/* The device object, and its options. */
#include <stdlib.h>

#include "base/check.h"
#include "core/adapter.h"
#include "core/device.h"
#include "core/settings.h"

#define KNOWN_FLAGS                                     \
	(D3DCOPY_DEVICE_DEBUG | D3DCOPY_DEVICE_STRICT | \
	 D3DCOPY_DEVICE_UNRESTRICTED_PITCH)
#define FIRST_ADDRESS (4 * GIB)

const char *d3dcopy_version(void)
{
	return D3C_VERSION;
}

int d3dcopy_device_create(const char *adapter, uint32_t flags,
			  struct d3dcopy_device **out)
{
	struct d3c_call call = d3c_call(NULL, "CreateDevice");
	struct d3dcopy_device *device;
	int err;

	*out = NULL;
	if (d3c_check_flags(&call, D3DCOPY_MSG_INVALID_ARGUMENT, flags,
			    KNOWN_FLAGS) ||
	    d3c_add_environment_flags(&call, &flags))
		return -EINVAL;
	if (flags & D3DCOPY_DEVICE_STRICT)
		flags |= D3DCOPY_DEVICE_DEBUG;
	if (!adapter || !*adapter)
		adapter = secure_getenv("D3DCOPY_ADAPTER") ?: "";

	device = calloc(1, sizeof(*device));
	if (!device)
		return d3c_no_memory(&call);
	err = d3c_adapter_open(&call, adapter, &device->backend);
	if (err) {
		free(device);
		return err;
	}

	device->refs = 1;
	device->flags = flags;
	device->next_address = FIRST_ADDRESS;
	device->log.debug = flags & D3DCOPY_DEVICE_DEBUG;
	device->log.strict = flags & D3DCOPY_DEVICE_STRICT;
	pthread_mutex_init(&device->log.lock, NULL);
	pthread_mutex_init(&device->lock, NULL);
	pthread_cond_init(&device->changed, NULL);
	d3c_link_init(&device->queues);
	d3c_link_init(&device->listeners);
	d3c_link_init(&device->watchers);
	d3c_link_init(&device->addressed);
	*out = device;
	return 0;
}

void d3dcopy_device_release(struct d3dcopy_device *device)
{
	if (!device || !d3c_unref(&device->refs))
		return;

	device->backend->ops->destroy(device->backend);
	pthread_cond_destroy(&device->changed);
	pthread_mutex_destroy(&device->lock);
	pthread_mutex_destroy(&device->log.lock);
	free(device);
}

const struct d3dcopy_adapter_info *
d3dcopy_device_get_adapter(const struct d3dcopy_device *device)
{
	return &device->backend->info;
}

uint32_t d3dcopy_device_get_flags(const struct d3dcopy_device *device)
{
	return device->flags;
}

void d3dcopy_device_set_message_handler(struct d3dcopy_device *device,
					d3dcopy_message_fn handler, void *data)
{
	pthread_mutex_lock(&device->log.lock);
	device->log.handler = handler;
	device->log.data = data;
	pthread_mutex_unlock(&device->log.lock);
}

int d3c_device_check_owner(const struct d3c_call *call,
			   const struct d3dcopy_device *device,
			   const struct d3dcopy_device *owner, const char *what)
{
	if (owner == device)
		return 0;
	return d3c_invalid(call, D3DCOPY_MSG_WRONG_DEVICE,
			   WHY("%s of another device", "one of this device",
			       "create it here, or share it and open it here"),
			   what);
}

int d3c_device_check_able(const struct d3c_call *call,
			  const struct d3dcopy_device *device, uint32_t flag,
			  const char *what)
{
	const struct d3dcopy_adapter_info *info = &device->backend->info;

	if (info->flags & flag)
		return 0;
	return d3c_fail(
		call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
		WHY("the %s adapter, which cannot %s here",
		    "an adapter that can",
		    "check the adapter's flags; 'd3dcopy info' lists them"),
		info->engine, what);
}

// SPDX-License-Identifier: MIT
/* Device loss. */
#include "core/device.h"

static const struct {
	enum d3dcopy_message_id id;
	const char *cause;
} reasons[] = {
	[D3DCOPY_REMOVED_REQUESTED] = {
		D3DCOPY_MSG_DEVICE_REMOVAL_PROCESS_NOT_AT_FAULT,
		"the program asked for that",
	},
	[D3DCOPY_REMOVED_INVALID_CALL] = {
		D3DCOPY_MSG_DEVICE_REMOVAL_PROCESS_AT_FAULT,
		"a command list was executed that must not be",
	},
	[D3DCOPY_REMOVED_HUNG] = {
		D3DCOPY_MSG_DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT,
		"the engine hung in one of its copies",
	},
	[D3DCOPY_REMOVED_FAULT] = {
		D3DCOPY_MSG_DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT,
		"one of its copies failed",
	},
	[D3DCOPY_REMOVED_UNPLUGGED] = {
		D3DCOPY_MSG_DEVICE_REMOVAL_PROCESS_NOT_AT_FAULT,
		"its adapter went away",
	},
};

static void explain(const struct d3c_call *call, enum d3dcopy_message_id id,
		    enum d3dcopy_removed_reason reason)
{
	d3c_report(call, id,
		   WHY("a device that is removed because %s", "a working one",
		       "release it and its objects, and create another"),
		   reasons[reason].cause);
}

void d3c_device_lose(struct d3dcopy_device *device,
		     enum d3dcopy_removed_reason reason)
{
	struct d3c_call call = d3c_call(&device->log, "RemoveDevice");
	struct d3c_link *link;

	if (device->removed)
		return;
	explain(&call, reasons[reason].id, reason);
	device->removed = reason;

	list_for_each(link, &device->listeners) {
		struct d3c_loss_listener *listener =
			container_of(link, struct d3c_loss_listener, link);

		listener->lost(listener);
	}
	pthread_cond_broadcast(&device->changed);
}

static void lock_and_lose(struct d3dcopy_device *device,
			  enum d3dcopy_removed_reason reason)
{
	d3c_device_lock(device);
	d3c_device_lose(device, reason);
	d3c_device_unlock(device);
}

void d3dcopy_device_remove(struct d3dcopy_device *device)
{
	lock_and_lose(device, D3DCOPY_REMOVED_REQUESTED);
}

enum d3dcopy_removed_reason
d3dcopy_device_get_removed_reason(const struct d3dcopy_device *device)
{
	return device->removed;
}

int d3c_device_check(const struct d3c_call *call,
		     const struct d3dcopy_device *device)
{
	enum d3dcopy_removed_reason reason = device->removed;

	if (!reason)
		return 0;
	explain(call, D3DCOPY_MSG_DEVICE_REMOVED, reason);
	return -ENODEV;
}

void d3c_device_report(const struct d3c_call *call,
		       struct d3dcopy_device *device, int err, const char *what)
{
	if (err == -ENODEV)
		lock_and_lose(device, D3DCOPY_REMOVED_UNPLUGGED);
	else
		d3c_report_system(call, err, what);
}

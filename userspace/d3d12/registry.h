/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_REGISTRY_H
#define D3DCOM_REGISTRY_H

#include <sys/types.h>

#include "object.h"

struct d3dcom_info_queue;

/**
 * struct d3dcom_device - ID3D12Device
 * @object: Wraps a &struct d3dcopy_device.
 * @info_queue: Its messages; NULL without the debug layer.
 * @next: The next device that D3D12CreateDevice() may return again.
 * @pid: The process that made it.
 */
struct d3dcom_device {
	struct d3dcom_object object;
	struct d3dcom_info_queue *info_queue;
	struct d3dcom_device *next;
	pid_t pid;
};

/* Takes @inner over, and returns a reference to the device of its adapter. */
struct d3dcom_device *d3dcom_device_get(const struct d3dcom_class *cls,
					struct d3dcopy_device *inner);
ULONG d3dcom_device_release(ID3D12Device11 *iface);

/* Adds to @total what this process's devices on one adapter use. */
void d3dcom_add_memory_usage(uint64_t luid,
			     struct d3dcopy_memory_budget *total);

#endif /* D3DCOM_REGISTRY_H */

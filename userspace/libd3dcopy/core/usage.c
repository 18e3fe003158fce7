// SPDX-License-Identifier: MIT
/* What a device has copied, and the memory that it uses. */
#include <unistd.h>

#include "base/check.h"
#include "core/device.h"

int d3dcopy_device_get_counter(struct d3dcopy_device *device,
			       enum d3dcopy_counter counter, uint64_t *value)
{
	struct d3c_call call = d3c_call(&device->log, "GetCounter");
	int err;

	if ((uint32_t)counter > D3DCOPY_COUNTER_INTERRUPTS)
		return d3c_invalid(&call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("counter %u", "one that exists",
				       "use a D3DCOPY_COUNTER_ constant"),
				   counter);

	err = device->backend->ops->get_counter(device->backend, counter,
						value);
	if (!err && counter == D3DCOPY_COUNTER_CPU_BYTES)
		*value += device->host_bytes;
	return err ? d3c_device_fail(&call, device, err, "reading a counter") :
		     0;
}

int d3dcopy_device_get_memory_budget(struct d3dcopy_device *device,
				     struct d3dcopy_memory_budget *budget)
{
	struct d3c_call call = d3c_call(&device->log, "QueryVideoMemoryInfo");
	struct d3c_backend *backend = device->backend;

	if (d3c_check_struct(&call, &budget->size, sizeof(*budget)) ||
	    d3c_check_flags(&call, D3DCOPY_MSG_INVALID_ARGUMENT, budget->pad,
			    0))
		return -EINVAL;

	budget->local_budget = backend->info.local_memory;
	if (budget->local_budget && backend->ops->local_budget)
		budget->local_budget = backend->ops->local_budget(backend);
	budget->local_usage = device->local_usage;
	budget->system_budget =
		(uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
	budget->system_usage = device->system_usage;
	return 0;
}

// SPDX-License-Identifier: MIT
/* The clock that a queue's timestamps are read from. */
#include "base/check.h"
#include "queue/op.h"
#include "record/query.h"

int d3dcopy_queue_read_clock(struct d3dcopy_queue *queue,
			     struct d3dcopy_clock *clock)
{
	struct d3dcopy_device *device = queue->device;
	struct d3c_call call = d3c_call(
		&device->log, "GetTimestampFrequency or GetClockCalibration");
	struct d3c_backend *backend = device->backend;
	int err = d3c_check_struct(&call, &clock->size, sizeof(*clock)) ?:
			  d3c_check_timestamps(&call, device)		?:
			  d3c_device_check(&call, device);

	if (err)
		return err;

	err = backend->ops->read_clock(backend, &clock->ticks,
				       &clock->monotonic);
	if (err)
		return d3c_device_fail(&call, device, err, "reading the clock");
	clock->frequency = backend->info.timestamp_frequency;
	return 0;
}

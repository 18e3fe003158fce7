/* SPDX-License-Identifier: MIT */
#ifndef CLI_WORKLOAD_H
#define CLI_WORKLOAD_H

#include <d3dcopy.h>

#include "commands/bench/measure.h"

#define SCATTERED_COPIES 10000
#define SCATTERED_BYTES 256

enum workload_kind {
	WORKLOAD_BUFFER,
	WORKLOAD_SCATTERED,
	WORKLOAD_UPLOAD,
	WORKLOAD_READBACK,
	WORKLOAD_RECTANGLE,
};

struct workload {
	const char *name;
	enum workload_kind kind;
	struct d3dcopy_resource_desc desc;
};

struct outcome {
	uint64_t bytes;
	/* The fraction of them that hardware moved. */
	double hardware_share;
	/* From execute until the queue is idle. */
	struct cost adapter;
	/* The same rows, with memcpy() on one thread. */
	struct cost plain;
	/* The machine's best on all CPUs; measured for large buffers alone. */
	struct cost limit;
	/* Recording the list; measured for WORKLOAD_SCATTERED alone. */
	struct cost recording;
};

/* Measures a workload on a device of its own, and checks the bytes. */
int workload_measure(const struct workload *workload, const char *adapter,
		     double seconds, struct outcome *outcome);

#endif

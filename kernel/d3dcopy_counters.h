/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_COUNTERS_H
#define D3DCOPY_COUNTERS_H

#include <linux/atomic.h>

/* In the order of struct drm_d3dcopy_counters, which describes them. */
enum d3dcopy_counter {
	D3DCOPY_SUBMITS,
	D3DCOPY_JOBS_COMPLETED,
	D3DCOPY_JOBS_FAILED,
	D3DCOPY_HARDWARE_BYTES,
	D3DCOPY_CPU_BYTES,
	D3DCOPY_DESCRIPTORS,
	D3DCOPY_INTERRUPTS,
	D3DCOPY_RESETS,
	D3DCOPY_BUSY_NS,
	D3DCOPY_COUNTER_COUNT
};

struct d3dcopy_counters {
	atomic64_t value[D3DCOPY_COUNTER_COUNT];
};

static inline u64 d3dcopy_counter_read(const struct d3dcopy_counters *counters,
				       enum d3dcopy_counter counter)
{
	return atomic64_read(&counters->value[counter]);
}

#endif /* D3DCOPY_COUNTERS_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_RECORD_QUERY_H
#define D3C_RECORD_QUERY_H

#include "core/device.h"

/* Refuses, with -EOPNOTSUPP, on an adapter that has no true timestamps. */
int d3c_check_timestamps(const struct d3c_call *call,
			 const struct d3dcopy_device *device);

#endif /* D3C_RECORD_QUERY_H */

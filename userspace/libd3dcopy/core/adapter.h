/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_ADAPTER_H
#define D3C_CORE_ADAPTER_H

#include "backend/backend.h"
#include "base/report.h"

/* Opens the adapter that @wanted names, or the default if it is NULL or empty. */
int d3c_adapter_open(const struct d3c_call *call, const char *wanted,
		     struct d3c_backend **backend);

#endif /* D3C_CORE_ADAPTER_H */

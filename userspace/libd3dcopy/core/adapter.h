/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_ADAPTER_H
#define D3C_CORE_ADAPTER_H

#include "backend/backend.h"
#include "base/report.h"

/* Opens the adapter that @typed names, or the default if it is empty. */
int d3c_adapter_open(const struct d3c_call *call, const char *typed,
		     struct d3c_backend **backend);

#endif /* D3C_CORE_ADAPTER_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_CHECK_H
#define D3C_BASE_CHECK_H

/* Checks of arguments that many calls have. Each reports why it fails. */

#include "base/report.h"

/* Returns a copy of the caller's descriptor, or a negative errno. */
int d3c_dup(const struct d3c_call *call, int fd);

/* Refuses flag bits outside @known. */
int d3c_check_flags(const struct d3c_call *call, enum d3dcopy_message_id id,
		    uint32_t flags, uint32_t known);

/* Checks a caller's growable structure, which starts with its size. */
int d3c_check_struct(const struct d3c_call *call, const uint32_t *size,
		     size_t known);

#endif /* D3C_BASE_CHECK_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_CASTS_H
#define D3C_LAYOUT_CASTS_H

#include "base/report.h"
#include "layout/shape.h"

/* Checks a list of casts, and adds the format flags that they lend to @able. */
int d3c_check_casts(const struct d3c_call *call,
		    const struct d3dcopy_format_info *format,
		    const struct d3dcopy_format_list *casts, uint32_t *able);

#endif /* D3C_LAYOUT_CASTS_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_SETTINGS_H
#define D3C_CORE_SETTINGS_H

#include "base/report.h"
#include "base/text.h"

/*
 * A word as the library spells it: without the blanks around it and, up to any
 * colon, in lower case with hyphens. Text that is too long gives "".
 */
struct d3c_text d3c_spell(const char *typed);

/* Adds the bits of &enum d3dcopy_device_flags that the environment asks for. */
int d3c_add_environment_flags(const struct d3c_call *call, uint32_t *flags);

#endif /* D3C_CORE_SETTINGS_H */

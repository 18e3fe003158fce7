/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_DEBUG_H
#define D3DCOM_DEBUG_H

#include "object.h"

HRESULT d3dcom_debug_create(REFIID iid, void **out);
uint32_t d3dcom_debug_device_flags(void);

#endif /* D3DCOM_DEBUG_H */

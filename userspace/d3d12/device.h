/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_DEVICE_H
#define D3DCOM_DEVICE_H

#include "object.h"

extern const struct d3dcom_class d3dcom_device_class;

#endif /* D3DCOM_DEVICE_H */

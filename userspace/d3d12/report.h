/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_REPORT_H
#define D3DCOM_REPORT_H

#include "com.h"

/* Says why @call fails, and returns E_INVALIDARG. @device may be NULL. */
HRESULT d3dcom_refuse(struct ID3D12Device11 *device, const char *call,
		      const char *cause);

/* Says that @call is outside the copy subset, and returns E_NOTIMPL. */
HRESULT d3dcom_unsupported(ID3D12Device11 *device, const char *call);

HRESULT d3dcom_check_nodes(ID3D12Device11 *device, const char *call, UINT mask);

#endif /* D3DCOM_REPORT_H */

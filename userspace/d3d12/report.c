// SPDX-License-Identifier: MIT
/* The messages that the layer itself has to give. */
#include <stdio.h>

#include "registry.h"
#include "report.h"

HRESULT d3dcom_refuse(ID3D12Device11 *device, const char *call,
		      const char *cause)
{
	struct d3dcom_info_queue *queue =
		device ? ((struct d3dcom_device *)device)->info_queue : NULL;
	char text[512];

	snprintf(text, sizeof(text), "%s: %s", call, cause);
	if (queue)
		ID3D12InfoQueue_AddMessage((ID3D12InfoQueue *)queue,
					   D3D12_MESSAGE_CATEGORY_MISCELLANEOUS,
					   D3D12_MESSAGE_SEVERITY_ERROR,
					   D3D12_MESSAGE_ID_UNKNOWN, text);
	else
		d3dcom_print(text);
	return E_INVALIDARG;
}

HRESULT d3dcom_unsupported(ID3D12Device11 *device, const char *call)
{
	d3dcom_refuse(device, call,
		      "not supported; d3dcopy has only the copy subset");
	return E_NOTIMPL;
}

HRESULT d3dcom_check_nodes(ID3D12Device11 *device, const char *call, UINT mask)
{
	if (mask & ~D3DCOM_NODE_MASK)
		return d3dcom_refuse(device, call,
				     "the node mask must be 0 or 1");
	return S_OK;
}

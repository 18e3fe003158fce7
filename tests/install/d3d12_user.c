// SPDX-License-Identifier: MIT
/* Shows that the installed layer links and runs with pkg-config's flags alone. */
#define COBJMACROS
#define INITGUID
#include <wsl/winadapter.h>

#include <directx/d3d12.h>

int main(void)
{
	ID3D12Device *device;

	if (FAILED(D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0,
				     &IID_ID3D12Device, (void **)&device)))
		return 1;
	return (int)ID3D12Device_Release(device);
}

// SPDX-License-Identifier: MIT
#include <wsl/winadapter.h> // in place of <windows.h>, and first
#include <wsl/wrladapter.h> // ComPtr
#include <directx/d3dx12.h>
#include <dxguids/dxguids.h> // IID_PPV_ARGS; after the Direct3D headers

int main()
{
	Microsoft::WRL::ComPtr<ID3D12Device> device;

	return FAILED(D3D12CreateDevice(nullptr, D3D_FEATURE_LEVEL_11_0,
					IID_PPV_ARGS(&device)));
}

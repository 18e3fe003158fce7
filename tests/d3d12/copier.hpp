/* SPDX-License-Identifier: MIT */
#ifndef COPIER_HPP
#define COPIER_HPP

/* What the layer's C++ tests share. */

#include <csetjmp>
#include <cstdarg>
#include <cstdint>
#include <vector>

#include <wsl/winadapter.h>
#include <wsl/wrladapter.h>
#include <directx/d3dx12.h>
#include <directx/dxcore.h>
#include <dxguids/dxguids.h>

extern "C" {
#include <cmocka.h>
}

#include "random.h"

using Microsoft::WRL::ComPtr;

inline void must(HRESULT hr)
{
	assert_int_equal(hr, S_OK);
}

/* A copy queue under the debug layer, which must have nothing to say. */
struct Copier {
	ComPtr<ID3D12Device10> device;
	ComPtr<ID3D12CommandQueue> queue;
	ComPtr<ID3D12CommandAllocator> allocator;
	ComPtr<ID3D12GraphicsCommandList7> list;

	explicit Copier(IUnknown *adapter = nullptr)
	{
		D3D12_COMMAND_QUEUE_DESC desc = {};
		ComPtr<ID3D12Debug> debug;

		must(D3D12GetDebugInterface(IID_PPV_ARGS(&debug)));
		debug->EnableDebugLayer();
		must(D3D12CreateDevice(adapter, D3D_FEATURE_LEVEL_11_0,
				       IID_PPV_ARGS(&device)));
		desc.Type = D3D12_COMMAND_LIST_TYPE_COPY;
		must(device->CreateCommandQueue(&desc, IID_PPV_ARGS(&queue)));
		must(device->CreateCommandAllocator(desc.Type,
						    IID_PPV_ARGS(&allocator)));
		must(device->CreateCommandList(0, desc.Type, allocator.Get(),
					       nullptr, IID_PPV_ARGS(&list)));
	}

	ComPtr<ID3D12Resource> create(const D3D12_HEAP_PROPERTIES &heap,
				      const D3D12_RESOURCE_DESC &desc)
	{
		ComPtr<ID3D12Resource> resource;

		must(device->CreateCommittedResource(
			&heap, D3D12_HEAP_FLAG_NONE, &desc,
			D3D12_RESOURCE_STATE_COMMON, nullptr,
			IID_PPV_ARGS(&resource)));
		return resource;
	}

	ComPtr<ID3D12Resource> buffer(D3D12_HEAP_TYPE type, UINT64 size)
	{
		return create(CD3DX12_HEAP_PROPERTIES(type),
			      CD3DX12_RESOURCE_DESC::Buffer(size));
	}

	void execute()
	{
		must(list->Close());
		queue->ExecuteCommandLists(
			1, CommandListCast(list.GetAddressOf()));
	}

	void finish()
	{
		execute();
		wait();
	}

	void wait()
	{
		ComPtr<ID3D12InfoQueue> info;
		ComPtr<ID3D12Fence> fence;

		must(device->CreateFence(0, D3D12_FENCE_FLAG_NONE,
					 IID_PPV_ARGS(&fence)));
		must(queue->Signal(fence.Get(), 1));
		must(fence->SetEventOnCompletion(1, nullptr));
		must(device.As(&info));
		assert_int_equal(info->GetNumStoredMessages(), 0);
	}
};

#endif /* COPIER_HPP */

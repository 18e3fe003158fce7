// SPDX-License-Identifier: MIT
/*
 * Uploads a frame on one adapter and reads it back on another, through a
 * row-major texture in a shared heap. A shared fence orders the two queues.
 * Where only one adapter can share, it plays both parts.
 */
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <unistd.h>
#include <vector>

#include <wsl/winadapter.h>
#include <wsl/wrladapter.h>
#include <directx/d3dx12.h>
#include <directx/dxcore.h>
#include <dxguids/dxguids.h>

using Microsoft::WRL::ComPtr;

static const UINT WIDTH = 320, HEIGHT = 200;

static void check(HRESULT hr)
{
	if (FAILED(hr)) {
		fprintf(stderr, "failed with %#x\n", unsigned(hr));
		exit(1);
	}
}

struct Side {
	char name[256];
	ComPtr<ID3D12Device> device;
	ComPtr<ID3D12CommandQueue> queue;
	ComPtr<ID3D12CommandAllocator> allocator;
	ComPtr<ID3D12GraphicsCommandList> list;
	ComPtr<ID3D12Heap> heap;
	ComPtr<ID3D12Fence> fence;
	ComPtr<ID3D12Resource> texture, buffer;
};

static std::vector<Side> find_sides()
{
	ComPtr<IDXCoreAdapterFactory> factory;
	ComPtr<IDXCoreAdapterList> adapters;
	std::vector<Side> sides;

	check(DXCoreCreateAdapterFactory(IID_PPV_ARGS(&factory)));
	check(factory->CreateAdapterList(
		1, &DXCORE_ADAPTER_ATTRIBUTE_D3D12_GRAPHICS,
		IID_PPV_ARGS(&adapters)));
	for (UINT i = 0; i < adapters->GetAdapterCount() && sides.size() < 2;
	     i++) {
		D3D12_FEATURE_DATA_D3D12_OPTIONS options;
		ComPtr<IDXCoreAdapter> adapter;
		Side side;

		check(adapters->GetAdapter(i, IID_PPV_ARGS(&adapter)));
		check(adapter->GetProperty(
			DXCoreAdapterProperty::DriverDescription, &side.name));
		check(D3D12CreateDevice(adapter.Get(), D3D_FEATURE_LEVEL_11_0,
					IID_PPV_ARGS(&side.device)));
		check(side.device->CheckFeatureSupport(
			D3D12_FEATURE_D3D12_OPTIONS, &options,
			sizeof(options)));
		if (options.CrossAdapterRowMajorTextureSupported)
			sides.push_back(side);
	}
	return sides;
}

/* A handle is a file descriptor, which could as well go to another process. */
template <typename T>
static void pass(Side &from, Side &to, ComPtr<T> Side::*object)
{
	HANDLE handle;

	check(from.device->CreateSharedHandle((from.*object).Get(), nullptr,
					      GENERIC_ALL, nullptr, &handle));
	check(to.device->OpenSharedHandle(handle, IID_PPV_ARGS(&(to.*object))));
	close(int(intptr_t(handle)));
}

static void share(Side &from, Side &to, const D3D12_RESOURCE_DESC &texture)
{
	const CD3DX12_HEAP_DESC heap(
		from.device->GetResourceAllocationInfo(0, 1, &texture),
		D3D12_HEAP_TYPE_DEFAULT,
		D3D12_HEAP_FLAG_SHARED | D3D12_HEAP_FLAG_SHARED_CROSS_ADAPTER);

	check(from.device->CreateHeap(&heap, IID_PPV_ARGS(&from.heap)));
	check(from.device->CreateFence(
		0,
		D3D12_FENCE_FLAG_SHARED | D3D12_FENCE_FLAG_SHARED_CROSS_ADAPTER,
		IID_PPV_ARGS(&from.fence)));
	pass(from, to, &Side::heap);
	pass(from, to, &Side::fence);
}

static void prepare(Side &side, const D3D12_RESOURCE_DESC &texture,
		    D3D12_HEAP_TYPE staging)
{
	const D3D12_COMMAND_QUEUE_DESC queue = { D3D12_COMMAND_LIST_TYPE_COPY,
						 0,
						 D3D12_COMMAND_QUEUE_FLAG_NONE,
						 0 };
	const CD3DX12_HEAP_PROPERTIES heap(staging);
	ID3D12Device *device = side.device.Get();

	check(device->CreateCommandQueue(&queue, IID_PPV_ARGS(&side.queue)));
	check(device->CreateCommandAllocator(queue.Type,
					     IID_PPV_ARGS(&side.allocator)));
	check(device->CreateCommandList(0, queue.Type, side.allocator.Get(),
					nullptr, IID_PPV_ARGS(&side.list)));
	check(device->CreatePlacedResource(side.heap.Get(), 0, &texture,
					   D3D12_RESOURCE_STATE_COMMON, nullptr,
					   IID_PPV_ARGS(&side.texture)));

	const auto buffer = CD3DX12_RESOURCE_DESC::Buffer(
		GetRequiredIntermediateSize(side.texture.Get(), 0, 1));
	check(device->CreateCommittedResource(
		&heap, D3D12_HEAP_FLAG_NONE, &buffer,
		D3D12_RESOURCE_STATE_COMMON, nullptr,
		IID_PPV_ARGS(&side.buffer)));
}

static void run(Side &side, UINT64 then_signal)
{
	check(side.list->Close());
	side.queue->ExecuteCommandLists(
		1, CommandListCast(side.list.GetAddressOf()));
	check(side.queue->Signal(side.fence.Get(), then_signal));
}

int main()
{
	const auto texture = CD3DX12_RESOURCE_DESC::Tex2D(
		DXGI_FORMAT_R8G8B8A8_UNORM, WIDTH, HEIGHT, 1, 1, 1, 0,
		D3D12_RESOURCE_FLAG_ALLOW_CROSS_ADAPTER,
		D3D12_TEXTURE_LAYOUT_ROW_MAJOR);
	const std::vector<Side> sides = find_sides();
	std::vector<uint32_t> frame(size_t(WIDTH) * HEIGHT);
	const D3D12_SUBRESOURCE_DATA data = { frame.data(),
					      sizeof(frame[0]) * WIDTH, 0 };
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT layout;
	char *back;

	check(sides.empty() ? DXGI_ERROR_NOT_FOUND : S_OK);
	Side from = sides.front(), to = sides.back();

	share(from, to, texture);
	prepare(from, texture, D3D12_HEAP_TYPE_UPLOAD);
	prepare(to, texture, D3D12_HEAP_TYPE_READBACK);

	for (size_t i = 0; i < frame.size(); i++)
		frame[i] = i * 2654435761U;
	UpdateSubresources(from.list.Get(), from.texture.Get(),
			   from.buffer.Get(), 0, 0, 1, &data);
	run(from, 1);

	to.device->GetCopyableFootprints(&texture, 0, 1, 0, &layout, nullptr,
					 nullptr, nullptr);
	const CD3DX12_TEXTURE_COPY_LOCATION dst(to.buffer.Get(), layout),
		src(to.texture.Get(), 0);
	to.list->CopyTextureRegion(&dst, 0, 0, 0, &src, nullptr);
	check(to.queue->Wait(to.fence.Get(), 1));
	run(to, 2);
	check(to.fence->SetEventOnCompletion(2, nullptr));

	check(to.buffer->Map(0, nullptr, reinterpret_cast<void **>(&back)));
	for (size_t y = 0; y < HEIGHT; y++)
		if (memcmp(back + y * layout.Footprint.RowPitch,
			   &frame[y * WIDTH], data.RowPitch) != 0)
			check(E_FAIL);
	printf("%ux%u texels went from \"%s\" to \"%s\"\n", WIDTH, HEIGHT,
	       from.name, to.name);
}

// SPDX-License-Identifier: MIT
/* Upload and readback as C++ programs write them, with Microsoft's helpers. */
#include "copier.hpp"

namespace
{

const UINT MAX_SUBRESOURCES = 8;

/* A resource, and tightly packed random texels for all its subresources. */
struct Upload {
	Copier copier;
	ComPtr<ID3D12Resource> resource, staging;
	UINT count;
	UINT64 total;
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT layouts[MAX_SUBRESOURCES];
	UINT rows[MAX_SUBRESOURCES];
	UINT64 row_bytes[MAX_SUBRESOURCES];
	D3D12_SUBRESOURCE_DATA data[MAX_SUBRESOURCES];
	D3D12_SUBRESOURCE_INFO info[MAX_SUBRESOURCES];
	std::vector<uint8_t> texels;

	explicit Upload(const CD3DX12_RESOURCE_DESC &desc)
	{
		UINT64 offset = 0;

		resource = copier.create(
			CD3DX12_HEAP_PROPERTIES(D3D12_HEAP_TYPE_DEFAULT), desc);
		count = desc.Subresources(copier.device.Get());
		assert_in_range(count, 1, MAX_SUBRESOURCES);
		copier.device->GetCopyableFootprints(
			&desc, 0, count, 0, layouts, rows, row_bytes, &total);
		assert_int_equal(GetRequiredIntermediateSize(resource.Get(), 0,
							     count),
				 total);
		staging = copier.buffer(D3D12_HEAP_TYPE_UPLOAD, total);

		texels.resize(total);
		random_fill(total, texels.data(), total);
		for (UINT i = 0; i < count; i++) {
			UINT pitch = row_bytes[i], slice = pitch * rows[i];

			info[i] = { offset, pitch, slice };
			data[i] = { &texels[offset], pitch, slice };
			offset += UINT64(slice) * layouts[i].Footprint.Depth;
		}
	}

	void record_readback(ID3D12Resource *readback)
	{
		auto barrier = CD3DX12_RESOURCE_BARRIER::Transition(
			resource.Get(), D3D12_RESOURCE_STATE_COPY_DEST,
			D3D12_RESOURCE_STATE_COPY_SOURCE);

		copier.list->ResourceBarrier(1, &barrier);
		if (resource->GetDesc().Format == DXGI_FORMAT_UNKNOWN) {
			copier.list->CopyResource(readback, resource.Get());
			return;
		}
		for (UINT i = 0; i < count; i++) {
			CD3DX12_TEXTURE_COPY_LOCATION to(readback, layouts[i]);
			CD3DX12_TEXTURE_COPY_LOCATION from(resource.Get(), i);

			copier.list->CopyTextureRegion(&to, 0, 0, 0, &from,
						       nullptr);
		}
	}

	void verify()
	{
		auto readback = copier.buffer(D3D12_HEAP_TYPE_READBACK, total);
		const CD3DX12_RANGE all(0, total), none(0, 0);
		uint8_t *bytes;

		record_readback(readback.Get());
		copier.finish();
		must(readback->Map(0, &all, reinterpret_cast<void **>(&bytes)));
		for (UINT i = 0; i < count; i++) {
			const auto &shape = layouts[i].Footprint;

			for (UINT64 y = 0; y < UINT64(rows[i]) * shape.Depth;
			     y++)
				assert_memory_equal(&bytes[layouts[i].Offset +
							   y * shape.RowPitch],
						    &texels[info[i].Offset +
							    y * row_bytes[i]],
						    row_bytes[i]);
		}
		readback->Unmap(0, &none);
	}
};

template <typename Stage>
void round_trips(Stage stage)
{
	const CD3DX12_RESOURCE_DESC descs[] = {
		CD3DX12_RESOURCE_DESC::Buffer(1001),
		CD3DX12_RESOURCE_DESC::Tex1D(DXGI_FORMAT_R16_UINT, 77, 2, 2),
		CD3DX12_RESOURCE_DESC::Tex2D(DXGI_FORMAT_BC7_UNORM, 20, 12, 2,
					     4),
		CD3DX12_RESOURCE_DESC::Tex2D(DXGI_FORMAT_NV12, 34, 18, 1, 1),
		CD3DX12_RESOURCE_DESC::Tex3D(DXGI_FORMAT_R8G8B8A8_UNORM, 9, 7,
					     5, 3),
	};

	for (const auto &desc : descs) {
		Upload up(desc);
		UINT64 staged = stage(up, up.copier.list.Get(),
				      up.resource.Get(), up.staging.Get());

		assert_int_equal(staged, up.total);
		up.verify();
	}
}

void update_subresources_with_given_layouts(void **)
{
	round_trips([](Upload &up, auto... target) {
		return UpdateSubresources(target..., 0, up.count, up.total,
					  up.layouts, up.rows, up.row_bytes,
					  up.data);
	});
}

void update_subresources_on_the_heap(void **)
{
	round_trips([](Upload &up, auto... target) {
		return UpdateSubresources(target..., 0, 0, up.count, up.data);
	});
}

void update_subresources_on_the_stack(void **)
{
	round_trips([](Upload &up, auto... target) {
		return UpdateSubresources<MAX_SUBRESOURCES>(target..., 0, 0,
							    up.count, up.data);
	});
}

void update_subresources_from_one_block(void **)
{
	round_trips([](Upload &up, auto... target) {
		return UpdateSubresources(target..., 0, 0, up.count,
					  up.texels.data(), up.info);
	});
}

/* Structures of 8 and 16 bytes come back in registers, larger ones in memory. */
void structures_are_returned_by_value(void **)
{
	Copier copier;
	auto desc = CD3DX12_RESOURCE_DESC::Buffer(
		70000, D3D12_RESOURCE_FLAG_NONE, 65536);
	auto info = copier.device->GetResourceAllocationInfo(0, 1, &desc);
	const CD3DX12_HEAP_DESC heap_desc(info, D3D12_HEAP_TYPE_UPLOAD);
	ComPtr<ID3D12Resource> placed;
	ComPtr<ID3D12Heap> heap;

	assert_int_equal(info.SizeInBytes, 131072);
	assert_int_equal(info.Alignment, 65536);
	must(copier.device->CreateHeap(&heap_desc, IID_PPV_ARGS(&heap)));
	must(copier.device->CreatePlacedResource(
		heap.Get(), 0, &desc, D3D12_RESOURCE_STATE_GENERIC_READ,
		nullptr, IID_PPV_ARGS(&placed)));
	assert_true(heap->GetDesc() == heap_desc);
	assert_true(placed->GetDesc() == desc);
	assert_int_equal(copier.queue->GetDesc().Type, copier.list->GetType());
	assert_int_not_equal(copier.device->GetAdapterLuid().HighPart, 0);
}

void the_cpu_writes_and_reads_a_texture(void **)
{
	Copier copier;
	const CD3DX12_HEAP_PROPERTIES heap(
		copier.device->GetCustomHeapProperties(
			0, D3D12_HEAP_TYPE_READBACK));
	auto texture = copier.create(
		heap,
		CD3DX12_RESOURCE_DESC::Tex2D(DXGI_FORMAT_R8_UINT, 4, 3, 1, 1));
	const CD3DX12_BOX box(1, 1, 3, 3);
	char found[12];

	assert_true(heap.IsCPUAccessible());
	must(texture->Map(0, nullptr, nullptr));
	must(texture->WriteToSubresource(0, &box, "ab-cd", 3, 6));
	must(texture->ReadFromSubresource(found, 4, 12, 0, nullptr));
	assert_memory_equal(found, "\0\0\0\0\0ab\0\0cd", sizeof(found));
	assert_int_equal(texture->WriteToSubresource(0, &box, nullptr, 3, 6),
			 E_INVALIDARG);
	texture->Unmap(0, nullptr);
}

void the_feature_helper_initialises(void **)
{
	Copier copier;
	CD3DX12FeatureSupport support;

	must(support.Init(copier.device.Get()));
	assert_int_equal(support.MaxSupportedFeatureLevel(),
			 D3D_FEATURE_LEVEL_11_0);
	assert_true(support.UMA());
	assert_true(support.EnhancedBarriersSupported());
}

} // namespace

int main()
{
	const CMUnitTest tests[] = {
		cmocka_unit_test(update_subresources_with_given_layouts),
		cmocka_unit_test(update_subresources_on_the_heap),
		cmocka_unit_test(update_subresources_on_the_stack),
		cmocka_unit_test(update_subresources_from_one_block),
		cmocka_unit_test(structures_are_returned_by_value),
		cmocka_unit_test(the_cpu_writes_and_reads_a_texture),
		cmocka_unit_test(the_feature_helper_initialises),
	};

	return cmocka_run_group_tests(tests, nullptr, nullptr);
}

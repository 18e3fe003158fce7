// SPDX-License-Identifier: MIT
/* DXCore, and a texture that goes from one of its adapters to another. */
#include <cstdlib>
#include <string>
#include <unistd.h>

#include "copier.hpp"

namespace
{

using Adapter = ComPtr<IDXCoreAdapter>;
using Property = DXCoreAdapterProperty;
using Resource = ComPtr<ID3D12Resource>;

const DXGI_FORMAT FORMAT = DXGI_FORMAT_R8G8B8A8_UNORM;
const UINT WIDTH = 100, HEIGHT = 37, ROW = 4 * WIDTH;

ComPtr<IDXCoreAdapterFactory> factory()
{
	ComPtr<IDXCoreAdapterFactory> made;

	must(DXCoreCreateAdapterFactory(made.GetAddressOf()));
	return made;
}

ComPtr<IDXCoreAdapterList> list_with(const GUID &attribute)
{
	ComPtr<IDXCoreAdapterList> list;

	must(factory()->CreateAdapterList(1, &attribute, list.GetAddressOf()));
	return list;
}

std::vector<Adapter> adapters_of(const ComPtr<IDXCoreAdapterList> &list)
{
	std::vector<Adapter> all(list->GetAdapterCount());

	for (uint32_t i = 0; i < all.size(); i++)
		must(list->GetAdapter(i, all[i].GetAddressOf()));
	return all;
}

std::vector<Adapter> adapters()
{
	return adapters_of(list_with(DXCORE_ADAPTER_ATTRIBUTE_D3D12_GRAPHICS));
}

template <typename T>
T property(const Adapter &adapter, Property which)
{
	size_t size;
	T value;

	must(adapter->GetPropertySize(which, &size));
	assert_int_equal(size, sizeof(value));
	must(adapter->GetProperty(which, &value));
	return value;
}

std::string description(const Adapter &adapter)
{
	char text[256];

	must(adapter->GetProperty(Property::DriverDescription, sizeof(text),
				  text));
	return text;
}

void each_adapter_makes_its_own_device(void **)
{
	const std::vector<Adapter> all = adapters();
	int in_process = 0;

	for (const Adapter &adapter : all) {
		LUID luid = property<LUID>(adapter, Property::InstanceLuid);
		Copier copier(adapter.Get());
		LUID own = copier.device->GetAdapterLuid();
		ComPtr<IDXCoreAdapterFactory> maker;
		Adapter found;

		assert_memory_equal(&luid, &own, sizeof(luid));
		must(factory()->GetAdapterByLuid(luid, found.GetAddressOf()));
		assert_ptr_equal(found.Get(), adapter.Get());
		must(adapter->GetFactory(maker.GetAddressOf()));
		assert_ptr_equal(maker.Get(), factory().Get());
		assert_true(adapter->IsValid());
		assert_true(
			property<uint64_t>(adapter, Property::DriverVersion) >>
			48);
		assert_true(property<uint64_t>(adapter,
					       Property::SharedSystemMemory));
		property<DXCoreHardwareID>(adapter, Property::HardwareID);

		if (description(adapter).find("d3dcopy in-process"))
			continue;
		in_process++;
		assert_false(property<bool>(adapter, Property::IsHardware));
	}
	assert_int_equal(in_process, 1);
}

/* The first adapter's description with @name chosen; "" if there is no list. */
std::string first_under(const std::string &name, HRESULT result)
{
	const char *chosen = getenv("D3DCOPY_ADAPTER");
	const std::string saved = chosen ? chosen : "";
	ComPtr<IDXCoreAdapterList> list;
	HRESULT hr;

	setenv("D3DCOPY_ADAPTER", name.c_str(), 1);
	hr = factory()->CreateAdapterList(
		1, &DXCORE_ADAPTER_ATTRIBUTE_D3D12_GRAPHICS,
		list.GetAddressOf());
	setenv("D3DCOPY_ADAPTER", saved.c_str(), 1);
	assert_int_equal(hr, result);
	return list ? description(adapters_of(list)[0]) : "";
}

void the_chosen_adapter_comes_first(void **)
{
	const std::string vulkan = "d3dcopy vulkan: ";

	for (const char *name : { "in-process", " In_Process\r" })
		assert_int_equal(
			first_under(name, S_OK).find("d3dcopy in-process"), 0);
	assert_true(first_under("abacus", DXGI_ERROR_NOT_FOUND).empty());

	for (const Adapter &adapter : adapters()) {
		const std::string text = description(adapter);

		if (!text.find(vulkan))
			assert_true(
				text ==
				first_under("vulkan:" +
						    text.substr(vulkan.size()),
					    S_OK));
	}
}

void lists_are_filtered_and_sorted(void **)
{
	const DXCoreAdapterPreference hardware =
		DXCoreAdapterPreference::Hardware;
	const auto list =
		list_with(DXCORE_ADAPTER_ATTRIBUTE_D3D12_CORE_COMPUTE);
	bool software_seen = false;

	assert_int_equal(list_with(DXCORE_ADAPTER_ATTRIBUTE_D3D11_GRAPHICS)
				 ->GetAdapterCount(),
			 0);
	assert_false(list->IsStale());
	assert_true(list->IsAdapterPreferenceSupported(hardware));
	must(list->Sort(1, &hardware));
	for (const Adapter &adapter : adapters_of(list)) {
		bool is_hardware =
			property<bool>(adapter, Property::IsHardware);

		assert_false(is_hardware && software_seen);
		software_seen |= !is_hardware;
	}
	assert_true(software_seen);

#if D3D12_SDK_VERSION >= 619
	ComPtr<IDXCoreAdapterFactory1> newer;
	ComPtr<IDXCoreAdapterList> found;
	ComPtr<IDXCoreAdapter1> adapter;
	uint32_t count;

	must(factory().As(&newer));
	must(newer->CreateAdapterListByWorkload(
		DXCoreWorkload::Compute, DXCoreRuntimeFilterFlags::D3D12,
		DXCoreHardwareTypeFilterFlags::None, found.GetAddressOf()));
	assert_int_equal(found->GetAdapterCount(), list->GetAdapterCount());
	must(found->GetAdapter(0, adapter.GetAddressOf()));
	must(adapter->GetPropertyWithInput(Property::PhysicalAdapterCount, 0,
					   nullptr, sizeof(count), &count));
	assert_int_equal(count, 1);
#endif
}

void bad_questions_are_refused(void **)
{
	const auto list = list_with(DXCORE_ADAPTER_ATTRIBUTE_D3D12_GRAPHICS);
	const Adapter adapter = adapters_of(list)[0];
	ComPtr<IDXCoreAdapterList> no_list;
	uint32_t word;
	Adapter none;

	assert_int_equal(list->GetAdapter(list->GetAdapterCount(),
					  none.GetAddressOf()),
			 E_INVALIDARG);
	assert_int_equal(factory()->GetAdapterByLuid(LUID{},
						     none.GetAddressOf()),
			 E_INVALIDARG);
	assert_int_equal(factory()->CreateAdapterList(0, nullptr,
						      no_list.GetAddressOf()),
			 E_INVALIDARG);
	assert_int_equal(list->Sort(0, nullptr), E_INVALIDARG);
	assert_int_equal(adapter->GetProperty(Property::InstanceLuid, &word),
			 E_INVALIDARG);
	assert_false(adapter->IsPropertySupported(Property::KmdModelVersion));
	assert_int_equal(adapter->GetProperty(Property::KmdModelVersion, &word),
			 DXGI_ERROR_UNSUPPORTED);
	assert_int_equal(adapter->GetProperty(Property(99), &word),
			 DXGI_ERROR_INVALID_CALL);
	assert_int_equal(
		adapter->QueryState(DXCoreAdapterState::AdapterMemoryBudget,
				    &word),
		E_INVALIDARG);
}

DXCoreAdapterMemoryBudget local_budget(const Adapter &adapter)
{
	const DXCoreAdapterMemoryBudgetNodeSegmentGroup group = {
		0, DXCoreSegmentGroup::Local
	};
	DXCoreAdapterMemoryBudget budget;

	must(adapter->QueryState(DXCoreAdapterState::AdapterMemoryBudget,
				 &group, &budget));
	return budget;
}

void the_budget_follows_allocations(void **)
{
	for (const Adapter &adapter : adapters()) {
		Copier copier(adapter.Get());
		UINT64 before = local_budget(adapter).currentUsage;
		Resource buffer =
			copier.buffer(D3D12_HEAP_TYPE_DEFAULT, 1 << 20);

		assert_int_equal(local_budget(adapter).currentUsage,
				 before + (1 << 20));
		assert_true(local_budget(adapter).budget > 1 << 20);
		buffer.Reset();
		assert_int_equal(local_budget(adapter).currentUsage, before);
	}
}

/* One end of a copy between adapters. */
struct End : Copier {
	ComPtr<ID3D12Heap> heap;
	ComPtr<ID3D12Fence> fence;
	Resource shared, local;

	using Copier::Copier;

	bool can_share()
	{
		CD3DX12FeatureSupport support;

		must(support.Init(device.Get()));
		return support.CrossAdapterRowMajorTextureSupported();
	}

	template <typename T>
	HRESULT open(End &owner, ComPtr<T> End::*member)
	{
		HANDLE handle;
		HRESULT hr;

		must(owner.device->CreateSharedHandle((owner.*member).Get(),
						      nullptr, GENERIC_ALL,
						      nullptr, &handle));
		hr = device->OpenSharedHandle(handle,
					      IID_PPV_ARGS(&(this->*member)));
		close(int(intptr_t(handle)));
		return hr;
	}

	/* Returns whether @other could take this adapter's memory. */
	bool share_with(End &other)
	{
		const CD3DX12_HEAP_DESC desc(
			65536, D3D12_HEAP_TYPE_DEFAULT, 0,
			D3D12_HEAP_FLAG_SHARED |
				D3D12_HEAP_FLAG_SHARED_CROSS_ADAPTER);
		HRESULT hr;

		must(device->CreateHeap(&desc, IID_PPV_ARGS(&heap)));
		hr = other.open(*this, &End::heap);
		if (hr == E_NOTIMPL) {
			ComPtr<ID3D12InfoQueue> info;

			must(other.device.As(&info));
			info->ClearStoredMessages();
			return false;
		}
		must(hr);
		must(device->CreateFence(
			0,
			D3D12_FENCE_FLAG_SHARED |
				D3D12_FENCE_FLAG_SHARED_CROSS_ADAPTER,
			IID_PPV_ARGS(&fence)));
		must(other.open(*this, &End::fence));
		return true;
	}

	void create_textures()
	{
		const CD3DX12_HEAP_PROPERTIES properties(
			D3D12_HEAP_TYPE_DEFAULT);
		auto desc = CD3DX12_RESOURCE_DESC1::Tex2D(FORMAT, WIDTH, HEIGHT,
							  1, 1);

		must(device->CreateCommittedResource3(
			&properties, D3D12_HEAP_FLAG_NONE, &desc,
			D3D12_BARRIER_LAYOUT_COMMON, nullptr, nullptr, 0,
			nullptr, IID_PPV_ARGS(&local)));
		desc.Layout = D3D12_TEXTURE_LAYOUT_ROW_MAJOR;
		desc.Flags = D3D12_RESOURCE_FLAG_ALLOW_CROSS_ADAPTER;
		must(device->CreatePlacedResource2(
			heap.Get(), 0, &desc, D3D12_BARRIER_LAYOUT_COMMON,
			nullptr, 0, nullptr, IID_PPV_ARGS(&shared)));
	}

	void turn_to_source()
	{
		const CD3DX12_TEXTURE_BARRIER barrier(
			D3D12_BARRIER_SYNC_COPY, D3D12_BARRIER_SYNC_COPY,
			D3D12_BARRIER_ACCESS_COPY_DEST,
			D3D12_BARRIER_ACCESS_COPY_SOURCE,
			D3D12_BARRIER_LAYOUT_COMMON,
			D3D12_BARRIER_LAYOUT_COMMON, local.Get(),
			CD3DX12_BARRIER_SUBRESOURCE_RANGE(0, 1, 0, 1));
		const CD3DX12_BARRIER_GROUP group(1, &barrier);

		list->Barrier(1, &group);
	}
};

/* Returns false if the two have no memory in common. */
bool send_texture(const Adapter &source, const Adapter &destination,
		  uint64_t seed)
{
	End from(source.Get()), to(destination.Get());
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT layout;
	std::vector<uint8_t> texels(ROW * HEIGHT);
	const D3D12_SUBRESOURCE_DATA data = { texels.data(), ROW, 0 };
	uint8_t *back;
	UINT64 total;

	if (!from.can_share() || !to.can_share() ||
	    !(from.share_with(to) || to.share_with(from)))
		return false;
	from.create_textures();
	to.create_textures();
	random_fill(seed, texels.data(), texels.size());

	const D3D12_RESOURCE_DESC desc = to.local->GetDesc();
	to.device->GetCopyableFootprints(&desc, 0, 1, 0, &layout, nullptr,
					 nullptr, &total);
	const Resource upload = from.buffer(D3D12_HEAP_TYPE_UPLOAD, total);
	const Resource readback = to.buffer(D3D12_HEAP_TYPE_READBACK, total);
	const CD3DX12_TEXTURE_COPY_LOCATION into(readback.Get(), layout),
		out_of(to.local.Get(), 0);

	/* The reader is queued first, so only the fence can make it right. */
	to.list->CopyResource(to.local.Get(), to.shared.Get());
	to.turn_to_source();
	to.list->CopyTextureRegion(&into, 0, 0, 0, &out_of, nullptr);
	must(to.queue->Wait(to.fence.Get(), 1));
	to.execute();

	assert_int_equal(UpdateSubresources(from.list.Get(), from.local.Get(),
					    upload.Get(), 0, 0, 1, &data),
			 total);
	from.turn_to_source();
	from.list->CopyResource(from.shared.Get(), from.local.Get());
	from.execute();
	must(from.queue->Signal(from.fence.Get(), 1));
	to.wait();
	from.wait();

	must(readback->Map(0, nullptr, reinterpret_cast<void **>(&back)));
	for (UINT y = 0; y < HEIGHT; y++)
		assert_memory_equal(back + y * layout.Footprint.RowPitch,
				    &texels[y * ROW], ROW);
	must(from.fence->Signal(0));
	assert_int_equal(to.fence->GetCompletedValue(), 0);
	return true;
}

void send_between(bool different)
{
	unsigned int sent = 0;

	{
		const std::vector<Adapter> all = adapters();

		for (const Adapter &from : all)
			for (const Adapter &to : all) {
				if ((from.Get() != to.Get()) != different ||
				    !send_texture(from, to, sent + 1))
					continue;
				print_message("# %s -> %s\n",
					      description(from).c_str(),
					      description(to).c_str());
				sent++;
			}
	}
	if (different && !sent) {
		print_message("# Needs two adapters that can share memory.\n");
		skip();
	}
	assert_true(sent);
}

void a_texture_crosses_between_queues(void **)
{
	send_between(false);
}

void a_texture_crosses_between_adapters(void **)
{
	send_between(true);
}

} // namespace

int main()
{
	const CMUnitTest tests[] = {
		cmocka_unit_test(each_adapter_makes_its_own_device),
		cmocka_unit_test(the_chosen_adapter_comes_first),
		cmocka_unit_test(lists_are_filtered_and_sorted),
		cmocka_unit_test(bad_questions_are_refused),
		cmocka_unit_test(the_budget_follows_allocations),
		cmocka_unit_test(a_texture_crosses_between_queues),
		cmocka_unit_test(a_texture_crosses_between_adapters),
	};

	return cmocka_run_group_tests(tests, nullptr, nullptr);
}

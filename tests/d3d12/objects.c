// SPDX-License-Identifier: MIT
/* What every COM object must do: identity, references and private data. */
#include <wchar.h>

#include "support.h"

/**
 * struct sample - One object of each kind
 * @object: The object.
 * @vtbl_size: Size of the newest vtable that it offers.
 * @iids: Exactly those of known_iids that it has, beside IUnknown and
 *	ID3D12Object.
 */
struct sample {
	void *object;
	size_t vtbl_size;
	const struct _GUID *iids[5];
};

static const IID *const known_iids[] = {
	&IID_ID3D12CommandAllocator,
	&IID_ID3D12CommandList,
	&IID_ID3D12CommandQueue,
	&IID_ID3D12Debug,
	&IID_ID3D12Device,
	&IID_ID3D12Device1,
	&IID_ID3D12Device5,
	&IID_ID3D12Device11,
	&IID_ID3D12DeviceChild,
	&IID_ID3D12Fence,
	&IID_ID3D12Fence1,
	&IID_ID3D12GraphicsCommandList,
	&IID_ID3D12GraphicsCommandList7,
	&IID_ID3D12Heap,
	&IID_ID3D12Pageable,
	&IID_ID3D12Resource,
};

static const GUID key = { .Data1 = 0x1d3dc0b1 };

static void check_each_kind(void (*check)(const struct sample *sample))
{
	const IID *child = &IID_ID3D12DeviceChild;
	const IID *pageable = &IID_ID3D12Pageable;
	ID3D12Resource *buffer = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, 16);
	ID3D12Heap *heap = create_heap(65536, 0);
	const struct sample samples[] = {
		{ rig.device,
		  sizeof(ID3D12Device11Vtbl),
		  { &IID_ID3D12Device, &IID_ID3D12Device1, &IID_ID3D12Device5,
		    &IID_ID3D12Device11 } },
		{ rig.queue,
		  sizeof(ID3D12CommandQueueVtbl),
		  { child, pageable, &IID_ID3D12CommandQueue } },
		{ rig.allocator,
		  sizeof(ID3D12CommandAllocatorVtbl),
		  { child, pageable, &IID_ID3D12CommandAllocator } },
		{ rig.list,
		  sizeof(ID3D12GraphicsCommandList8Vtbl),
		  { child, &IID_ID3D12CommandList,
		    &IID_ID3D12GraphicsCommandList,
		    &IID_ID3D12GraphicsCommandList7 } },
		{ rig.fence,
		  sizeof(ID3D12Fence1Vtbl),
		  { child, pageable, &IID_ID3D12Fence, &IID_ID3D12Fence1 } },
		{ heap,
		  sizeof(ID3D12Heap1Vtbl),
		  { child, pageable, &IID_ID3D12Heap } },
		{ buffer,
		  sizeof(ID3D12Resource2Vtbl),
		  { child, pageable, &IID_ID3D12Resource } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++)
		check(&samples[i]);
	assert_int_equal(release(heap), 0);
	assert_int_equal(release(buffer), 0);
}

static void check_interface(IUnknown *object, REFIID iid, bool present)
{
	ULONG before = references(object);
	void *out = STALE;

	assert_hr(IUnknown_QueryInterface(object, iid, &out),
		  present ? S_OK : E_NOINTERFACE);
	assert_ptr_equal(out, present ? object : NULL);
	if (present)
		assert_int_equal(release(out), before);
}

static void check_interfaces(const struct sample *sample)
{
	assert_no_null_slot(sample->object, sample->vtbl_size);
	check_interface(sample->object, &IID_IUnknown, true);
	check_interface(sample->object, &IID_ID3D12Object, true);
	for (size_t i = 0; i < ARRAY_SIZE(known_iids); i++) {
		bool present = false;

		for (const IID *const *iid = sample->iids; *iid; iid++)
			present |= *iid == known_iids[i];
		check_interface(sample->object, known_iids[i], present);
	}
	assert_hr(IUnknown_QueryInterface((IUnknown *)sample->object,
					  &IID_IUnknown, NULL),
		  E_POINTER);
}

static void interfaces_are_exact_and_complete(void **state)
{
	check_each_kind(check_interfaces);
}

static void check_parent(const struct sample *sample)
{
	ID3D12DeviceChild *child = sample->object;
	void *out;

	/* The rig's own reference, and one for each of six children. */
	assert_int_equal(references(rig.device), 7);
	if (sample->object == rig.device)
		return;

	assert_int_equal(references(child), 1);
	assert_ok(ID3D12DeviceChild_GetDevice(child, &IID_ID3D12Device, &out));
	assert_ptr_equal(out, rig.device);
	assert_int_equal(release(out), 7);
	assert_hr(ID3D12DeviceChild_GetDevice(child, &IID_ID3D12Heap, &out),
		  E_NOINTERFACE);
	assert_null(out);
}

static void children_hold_the_device(void **state)
{
	check_each_kind(check_parent);
}

static void check_private_bytes(const struct sample *sample)
{
	ID3D12Object *object = sample->object;
	char text[8] = "stale";
	UINT size = sizeof(text);

	assert_hr(ID3D12Object_GetPrivateData(object, &key, &size, text),
		  DXGI_ERROR_NOT_FOUND);
	assert_int_equal(size, 0);
	assert_hr(ID3D12Object_SetPrivateData(object, &key, 0, NULL), S_FALSE);

	assert_ok(ID3D12Object_SetPrivateData(object, &key, 2, "a"));
	assert_ok(ID3D12Object_SetPrivateData(object, &key, 4, "new"));
	assert_ok(ID3D12Object_GetPrivateData(object, &key, &size, NULL));
	assert_int_equal(size, 4);
	size = 3;
	assert_hr(ID3D12Object_GetPrivateData(object, &key, &size, text),
		  DXGI_ERROR_MORE_DATA);
	assert_int_equal(size, 4);
	assert_string_equal(text, "stale");
	assert_ok(ID3D12Object_GetPrivateData(object, &key, &size, text));
	assert_string_equal(text, "new");
	assert_hr(ID3D12Object_GetPrivateData(object, &key, NULL, text),
		  E_INVALIDARG);

	assert_ok(ID3D12Object_SetPrivateData(object, &key, ~0U, NULL));
	assert_hr(ID3D12Object_SetPrivateData(object, &key, ~0U, NULL),
		  S_FALSE);
}

static void private_data_is_stored_and_removed(void **state)
{
	check_each_kind(check_private_bytes);
}

static void private_interfaces_are_counted(void **state)
{
	IUnknown *held = (IUnknown *)create_fence(0);
	ID3D12Object *owner = (ID3D12Object *)create_fence(0);
	UINT size = sizeof(void *);
	void *out = STALE;

	assert_ok(ID3D12Object_SetPrivateDataInterface(owner, &key, held));
	assert_ok(ID3D12Object_SetPrivateDataInterface(owner, &key, held));
	assert_ok(ID3D12Object_GetPrivateData(owner, &key, &size, NULL));
	assert_int_equal(references(held), 2);
	assert_ok(ID3D12Object_GetPrivateData(owner, &key, &size, &out));
	assert_ptr_equal(out, held);
	assert_int_equal(release(out), 2);

	assert_ok(ID3D12Object_SetPrivateDataInterface(owner, &key, NULL));
	assert_int_equal(references(held), 1);
	assert_ok(ID3D12Object_GetPrivateData(owner, &key, &size, &out));
	assert_null(out);
	assert_int_equal(size, sizeof(void *));

	assert_ok(ID3D12Object_SetPrivateDataInterface(owner, &key, held));
	assert_int_equal(release(owner), 0);
	assert_int_equal(release(held), 0);
}

static void check_name(const struct sample *sample)
{
	ID3D12Object *object = sample->object;
	WCHAR name[16];
	UINT size = sizeof(name);

	assert_ok(ID3D12Object_SetName(object, L"frame"));
	assert_ok(ID3D12Object_GetPrivateData(
		object, &WKPDID_D3DDebugObjectNameW, &size, name));
	assert_int_equal(size, sizeof(L"frame"));
	assert_int_equal(wcscmp(name, L"frame"), 0);
	assert_hr(ID3D12Object_SetName(object, NULL), E_INVALIDARG);
}

static void names_are_private_data(void **state)
{
	check_each_kind(check_name);
}

static char farewells[8];

static void say_farewell(void *letter)
{
	farewells[strlen(farewells)] = *(char *)letter;
}

static void check_notifier(const struct sample *sample)
{
	ID3DDestructionNotifier *notifier =
		query(sample->object, &IID_ID3DDestructionNotifier);
	void *same = query(notifier, &IID_IUnknown);

	assert_ptr_equal(same, sample->object);
	assert_hr(ID3DDestructionNotifier_RegisterDestructionCallback(
			  notifier, NULL, NULL, NULL),
		  DXGI_ERROR_INVALID_CALL);
	release(same);
	release(notifier);
}

static void destruction_is_announced(void **state)
{
	ID3D12Fence *fence = create_fence(0);
	ID3DDestructionNotifier *notifier =
		query(fence, &IID_ID3DDestructionNotifier);
	UINT id;

	check_each_kind(check_notifier);
	for (char *letter = "abc"; *letter; letter++)
		assert_ok(ID3DDestructionNotifier_RegisterDestructionCallback(
			notifier, say_farewell, letter,
			*letter == 'b' ? &id : NULL));
	assert_ok(ID3DDestructionNotifier_UnregisterDestructionCallback(
		notifier, id));
	assert_hr(ID3DDestructionNotifier_UnregisterDestructionCallback(
			  notifier, id),
		  DXGI_ERROR_NOT_FOUND);

	assert_int_equal(release(fence), 1);
	assert_string_equal(farewells, "");
	assert_int_equal(release(notifier), 0);
	assert_string_equal(farewells, "ac");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(interfaces_are_exact_and_complete),
		rig_test(children_hold_the_device),
		rig_test(private_data_is_stored_and_removed),
		rig_test(private_interfaces_are_counted),
		rig_test(names_are_private_data),
		rig_test(destruction_is_announced),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

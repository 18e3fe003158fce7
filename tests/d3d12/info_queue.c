// SPDX-License-Identifier: MIT
/* ID3D12Debug and ID3D12InfoQueue. */
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "support.h"

#define info_test(name) \
	cmocka_unit_test_setup_teardown(name, set_up_info, tear_down_info)

static ID3D12InfoQueue1 *info;
static atomic_int traps;

/* The layer is left on, so this case runs first. */
static void the_debug_layer_brings_the_queue(void **state)
{
	ID3D12Debug6 *debug;
	void *device, *out = STALE;

	assert_hr(ID3D12Device_QueryInterface(rig.device, &IID_ID3D12InfoQueue,
					      &out),
		  E_NOINTERFACE);
	assert_null(out);
	assert_hr(D3D12GetDebugInterface(&IID_ID3D12Debug, NULL), S_FALSE);
	assert_hr(D3D12GetDebugInterface(&IID_ID3D12Device, &out),
		  E_NOINTERFACE);
	assert_ok(D3D12GetDebugInterface(&IID_ID3D12Debug6, (void **)&debug));
	assert_no_null_slot(debug, sizeof(ID3D12Debug6Vtbl));
	ID3D12Debug6_EnableDebugLayer(debug);
	ID3D12Debug6_DisableDebugLayer(debug);
	assert_ok(D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0, &IID_IUnknown,
				    &device));
	assert_ptr_equal(device, rig.device);
	release(device);
	ID3D12Debug6_EnableDebugLayer(debug);
	assert_int_equal(release(debug), 0);

	assert_ok(D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0, &IID_IUnknown,
				    &device));
	info = query(device, &IID_ID3D12InfoQueue);
	assert_no_null_slot(info, sizeof(ID3D12InfoQueue1Vtbl));
	assert_ptr_equal(query(info, &IID_IUnknown), device);
	assert_int_equal(release(device), 2);
	assert_int_equal(release(device), 1);
	assert_int_equal(release(info), 0);
}

static int set_up_info(void **state)
{
	set_up(state);
	info = query(rig.device, &IID_ID3D12InfoQueue1);
	ID3D12InfoQueue1_SetMuteDebugOutput(info, TRUE);
	return 0;
}

static int tear_down_info(void **state)
{
	release(info);
	return tear_down(state);
}

static void expect_message(UINT64 index, D3D12_MESSAGE_ID id, const char *part)
{
	D3D12_MESSAGE *message;
	SIZE_T size, less;

	assert_ok(ID3D12InfoQueue1_GetMessage(info, index, NULL, &size));
	message = test_malloc(size);
	less = size - 1;
	assert_hr(ID3D12InfoQueue1_GetMessage(info, index, message, &less),
		  DXGI_ERROR_MORE_DATA);
	assert_ok(ID3D12InfoQueue1_GetMessage(info, index, message, &size));
	assert_int_equal(message->ID, id);
	assert_int_equal(message->DescriptionByteLength,
			 strlen(message->pDescription) + 1);
	if (!strstr(message->pDescription, part))
		fail_msg("'%s' is not in '%s'", part, message->pDescription);
	test_free(message);
}

static void add(D3D12_MESSAGE_SEVERITY severity, const char *text)
{
	assert_ok(ID3D12InfoQueue1_AddApplicationMessage(info, severity, text));
}

static void messages_carry_ids_and_names(void **state)
{
	const D3D12_MESSAGE_ID id = D3D12_MESSAGE_ID_COPY_ON_SAME_SUBRESOURCE;
	ID3D12Resource *buffer = rig_buffer(&rig, D3D12_HEAP_TYPE_DEFAULT, 64);

	assert_ok(
		ID3D12Resource_SetName(buffer, L"caf\u00e9 \u20ac\U0001f600"));
	assert_ok(ID3D12GraphicsCommandList_SetPrivateData(
		rig.list, &WKPDID_D3DDebugObjectName, 7, "uploadsXX"));
	assert_int_equal(ID3D12InfoQueue1_GetNumStoredMessages(info), 0);

	ID3D12GraphicsCommandList_CopyBufferRegion(rig.list, buffer, 0, buffer,
						   32, 8);
	expect_message(0, id, "caf\u00e9 \u20ac\U0001f600");
	expect_message(0, id, "uploads");
	release(buffer);
}

static void unsupported_calls_are_named(void **state)
{
	const D3D12_CPU_DESCRIPTOR_HANDLE descriptor = { 0 };

	ID3D12Device_CreateSampler(rig.device, NULL, descriptor);
	ID3D12GraphicsCommandList_Dispatch(rig.list, 1, 1, 1);
	expect_message(0, D3D12_MESSAGE_ID_UNKNOWN, "CreateSampler");
	expect_message(1, D3D12_MESSAGE_ID_UNKNOWN, "Dispatch");
}

static void null_arguments_carry_their_ids(void **state)
{
	const D3D12_RESOURCE_DESC desc = { 0 };
	void *out = STALE;

	assert_hr(ID3D12Device_CreateHeap(rig.device, NULL, &IID_ID3D12Heap,
					  &out),
		  E_INVALIDARG);
	assert_null(out);
	expect_message(0, D3D12_MESSAGE_ID_CREATEHEAP_NULLDESC, "CreateHeap");

	assert_hr(ID3D12Device_CreateCommittedResource(
			  rig.device, NULL, 0, &desc, 0, NULL,
			  &IID_ID3D12Resource, &out),
		  E_INVALIDARG);
	expect_message(
		1, D3D12_MESSAGE_ID_CREATERESOURCEANDHEAP_NULLHEAPPROPERTIES,
		"CreateCommittedResource");

	out = STALE;
	assert_hr(ID3D12Device_CreatePlacedResource(rig.device, NULL, 0, &desc,
						    0, NULL,
						    &IID_ID3D12Resource, &out),
		  E_INVALIDARG);
	assert_null(out);
	expect_message(2, D3D12_MESSAGE_ID_CREATERESOURCEANDHEAP_NULLHEAP,
		       "CreatePlacedResource");

	assert_hr(ID3D12CommandQueue_Signal(rig.queue, NULL, 1), E_INVALIDARG);
	expect_message(3, D3D12_MESSAGE_ID_UNKNOWN, "found NULL");
	assert_hr(ID3D12CommandQueue_Wait(rig.queue, NULL, 1), E_INVALIDARG);
	expect_message(4, D3D12_MESSAGE_ID_UNKNOWN, "found NULL");
}

static void null_fences_are_refused(void **state)
{
	ID3D12Device1 *device = query(rig.device, &IID_ID3D12Device1);
	struct ID3D12Fence *fences[] = { rig.fence, NULL };
	const UINT64 values[] = { 0, 0 };

	assert_hr(ID3D12Device1_SetEventOnMultipleFenceCompletion(
			  device, fences, values, 2, 0, NULL),
		  E_INVALIDARG);
	assert_hr(ID3D12Device1_SetEventOnMultipleFenceCompletion(
			  device, NULL, values, 1, 0, NULL),
		  E_INVALIDARG);
	assert_hr(ID3D12Device1_SetEventOnMultipleFenceCompletion(
			  device, fences, NULL, 1, 0, NULL),
		  E_INVALIDARG);
	assert_int_equal(ID3D12InfoQueue1_GetNumStoredMessages(info), 3);
	release(device);
}

static void the_limit_drops_the_oldest(void **state)
{
	SIZE_T size;

	assert_int_equal(ID3D12InfoQueue1_GetMessageCountLimit(info), 1024);
	assert_ok(ID3D12InfoQueue1_SetMessageCountLimit(info, 2));
	add(D3D12_MESSAGE_SEVERITY_ERROR, "one");
	add(D3D12_MESSAGE_SEVERITY_ERROR, "two");
	add(D3D12_MESSAGE_SEVERITY_ERROR, "three");
	expect_message(0, D3D12_MESSAGE_ID_STRING_FROM_APPLICATION, "two");
	assert_hr(ID3D12InfoQueue1_GetMessage(info, 2, NULL, &size),
		  E_INVALIDARG);
	assert_int_equal(
		ID3D12InfoQueue1_GetNumMessagesDiscardedByMessageCountLimit(
			info),
		1);

	ID3D12InfoQueue1_ClearStoredMessages(info);
	add(D3D12_MESSAGE_SEVERITY_ERROR, "four");
	assert_int_equal(ID3D12InfoQueue1_GetNumStoredMessages(info), 1);
}

static void storage_filters_stack(void **state)
{
	D3D12_MESSAGE_SEVERITY warning = D3D12_MESSAGE_SEVERITY_WARNING;
	D3D12_INFO_QUEUE_FILTER *found, deny = {
		.DenyList = { .NumSeverities = 1, .pSeverityList = &warning },
	};
	SIZE_T size;

	assert_ok(ID3D12InfoQueue1_PushCopyOfStorageFilter(info));
	assert_ok(ID3D12InfoQueue1_AddStorageFilterEntries(info, &deny));
	assert_int_equal(ID3D12InfoQueue1_GetStorageFilterStackSize(info), 2);
	assert_ok(ID3D12InfoQueue1_GetStorageFilter(info, NULL, &size));
	found = test_malloc(size);
	assert_ok(ID3D12InfoQueue1_GetStorageFilter(info, found, &size));
	assert_int_equal(found->DenyList.NumSeverities, 2);
	assert_int_equal(found->DenyList.pSeverityList[1], warning);
	test_free(found);

	add(warning, "denied");
	ID3D12InfoQueue1_PopStorageFilter(info);
	add(warning, "stored");
	add(D3D12_MESSAGE_SEVERITY_INFO, "denied by default");
	ID3D12InfoQueue1_ClearStorageFilter(info);
	add(D3D12_MESSAGE_SEVERITY_INFO, "stored");
	assert_int_equal(ID3D12InfoQueue1_GetNumStoredMessages(info), 2);
	assert_int_equal(
		ID3D12InfoQueue1_GetNumMessagesDeniedByStorageFilter(info), 2);

	deny.DenyList.pSeverityList = NULL;
	assert_hr(ID3D12InfoQueue1_PushStorageFilter(info, &deny),
		  E_INVALIDARG);
}

static void retrieval_filters_hide_messages(void **state)
{
	D3D12_MESSAGE_SEVERITY error = D3D12_MESSAGE_SEVERITY_ERROR;
	D3D12_INFO_QUEUE_FILTER allow = {
		.AllowList = { .NumSeverities = 1, .pSeverityList = &error },
	};

	add(D3D12_MESSAGE_SEVERITY_WARNING, "hidden");
	add(error, "shown");
	assert_ok(ID3D12InfoQueue1_PushRetrievalFilter(info, &allow));
	assert_int_equal(
		ID3D12InfoQueue1_GetNumStoredMessagesAllowedByRetrievalFilter(
			info),
		1);
	expect_message(0, D3D12_MESSAGE_ID_STRING_FROM_APPLICATION, "shown");
	assert_ok(ID3D12InfoQueue1_PushEmptyRetrievalFilter(info));
	expect_message(0, D3D12_MESSAGE_ID_STRING_FROM_APPLICATION, "hidden");
}

static void count_call(D3D12_MESSAGE_CATEGORY category,
		       D3D12_MESSAGE_SEVERITY severity, D3D12_MESSAGE_ID id,
		       LPCSTR text, void *calls)
{
	++*(int *)calls;
}

static void callbacks_may_ignore_filters(void **state)
{
	int calls[2] = { 0 };
	DWORD cookies[2];

	for (UINT flags = 0; flags < 2; flags++)
		assert_ok(ID3D12InfoQueue1_RegisterMessageCallback(
			info, count_call, flags, &calls[flags],
			&cookies[flags]));
	add(D3D12_MESSAGE_SEVERITY_INFO, "filtered");
	add(D3D12_MESSAGE_SEVERITY_ERROR, "for both");
	assert_ok(ID3D12InfoQueue1_UnregisterMessageCallback(info, cookies[0]));
	add(D3D12_MESSAGE_SEVERITY_ERROR, "for one");
	assert_int_equal(calls[0], 1);
	assert_int_equal(calls[1], 3);
}

static void count_trap(int signal)
{
	traps++;
}

static void a_break_raises_sigtrap(void **state)
{
	const D3D12_MESSAGE_SEVERITY error = D3D12_MESSAGE_SEVERITY_ERROR;

	signal(SIGTRAP, count_trap);
	assert_ok(ID3D12InfoQueue1_SetBreakOnSeverity(info, error, TRUE));
	assert_true(ID3D12InfoQueue1_GetBreakOnSeverity(info, error));
	assert_hr(ID3D12InfoQueue1_SetBreakOnID(info, ~0U, TRUE), E_INVALIDARG);
	add(D3D12_MESSAGE_SEVERITY_WARNING, "no break");
	add(error, "break");
	assert_int_equal(traps, 1);
}

/* Runs what has been recorded once the fence has reached its latest value. */
static void execute_behind_the_fence(void)
{
	assert_ok(ID3D12GraphicsCommandList_Close(rig.list));
	assert_ok(ID3D12CommandQueue_Wait(rig.queue, rig.fence, rig.value));
	rig_execute(&rig);
	rig_signal(&rig);
	assert_ok(
		ID3D12GraphicsCommandList_Reset(rig.list, rig.allocator, NULL));
}

/* The thread that finishes a copy checks the work that was waiting for it. */
static void a_queues_thread_breaks_too(void **state)
{
	const D3D12_HEAP_TYPE heap = D3D12_HEAP_TYPE_DEFAULT;
	ID3D12Resource *src = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, 2 << 20);
	ID3D12Resource *dst = rig_buffer(&rig, heap, 2 << 20);
	ID3D12Resource *texture = rig_resource(
		&rig, heap, rig_texture_desc(DXGI_FORMAT_R8_UNORM, 4, 4, 1));
	UINT64 gate = ++rig.value;

	traps = 0;
	signal(SIGTRAP, count_trap);
	assert_ok(ID3D12InfoQueue1_SetBreakOnSeverity(
		info, D3D12_MESSAGE_SEVERITY_ERROR, TRUE));
	ID3D12GraphicsCommandList_CopyResource(rig.list, dst, src);
	execute_behind_the_fence();
	rig_turn(&rig, texture, false);
	execute_behind_the_fence();
	assert_int_equal(traps, 0);

	/* A thread that waited on the fence would do the queue's work itself. */
	assert_ok(ID3D12Fence_Signal(rig.fence, gate));
	while (ID3D12Fence_GetCompletedValue(rig.fence) < rig.value)
		usleep(1000);
	assert_int_equal(traps, 1);
	release(texture);
	release(dst);
	release(src);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(the_debug_layer_brings_the_queue),
		info_test(messages_carry_ids_and_names),
		info_test(unsupported_calls_are_named),
		info_test(null_arguments_carry_their_ids),
		info_test(null_fences_are_refused),
		info_test(the_limit_drops_the_oldest),
		info_test(storage_filters_stack),
		info_test(retrieval_filters_hide_messages),
		info_test(callbacks_may_ignore_filters),
		info_test(a_break_raises_sigtrap),
		info_test(a_queues_thread_breaks_too),
	};

	unsetenv("D3DCOPY_DEBUG");
	return cmocka_run_group_tests(tests, NULL, NULL);
}

/* SPDX-License-Identifier: MIT */
#ifndef SUPPORT_H
#define SUPPORT_H

/* What the layer's C tests share: each case gets a rig, and must leak nothing. */

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "rig.h"

#define assert_hr(call, hr) assert_int_equal((UINT)(call), (UINT)(hr))
#define assert_ok(call) assert_hr(call, S_OK)
#define rig_test(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

#define check_feature(name, data)                                          \
	ID3D12Device_CheckFeatureSupport(rig.device, D3D12_FEATURE_##name, \
					 data, sizeof(*(data)))

/* An output that a failed call must overwrite. */
#define STALE ((void *)&rig)

static struct rig rig;

static inline int set_up(void **state)
{
	rig_open(&rig, true);
	return 0;
}

static inline int tear_down(void **state)
{
	return (int)rig_close(&rig);
}

static inline ULONG release(void *object)
{
	return IUnknown_Release((IUnknown *)object);
}

static inline ULONG references(void *object)
{
	IUnknown_AddRef((IUnknown *)object);
	return release(object);
}

static inline void *query(void *object, REFIID iid)
{
	void *out;

	assert_ok(IUnknown_QueryInterface((IUnknown *)object, iid, &out));
	return out;
}

static inline ID3D12Fence *create_fence(D3D12_FENCE_FLAGS flags)
{
	void *fence;

	assert_ok(ID3D12Device_CreateFence(rig.device, 0, flags,
					   &IID_ID3D12Fence, &fence));
	return fence;
}

static inline ID3D12Heap *create_heap(UINT64 size, D3D12_HEAP_FLAGS flags)
{
	const D3D12_HEAP_DESC desc = {
		.SizeInBytes = size,
		.Properties.Type = D3D12_HEAP_TYPE_DEFAULT,
		.Flags = flags,
	};
	void *heap;

	assert_ok(ID3D12Device_CreateHeap(rig.device, &desc, &IID_ID3D12Heap,
					  &heap));
	return heap;
}

static inline void assert_no_null_slot(const void *object, size_t vtbl_size)
{
	void *const *slots = *(void *const *const *)object;

	for (size_t i = 0; i < vtbl_size / sizeof(*slots); i++)
		assert_non_null(slots[i]);
}

#endif /* SUPPORT_H */

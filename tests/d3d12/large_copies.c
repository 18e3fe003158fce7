// SPDX-License-Identifier: MIT
/* Jobs large enough to be shared among threads must keep the recorded order. */
#include "random.h"
#include "support.h"

#define MIB (1UL << 20)
#define BYTES (6 * MIB)

static uint64_t seed = 1;

static UINT below(UINT limit)
{
	return random_next(&seed) % limit;
}

/* Runs of ascending ranges, of any size, that now and then step back. */
static void record_runs(ID3D12Resource *dst, ID3D12Resource *src,
			uint8_t *model, const uint8_t *source, UINT total)
{
	for (UINT to = 0, copied = 0; copied < total;) {
		UINT size = 1 + below(2U << below(21));
		UINT from = below(BYTES - size + 1);

		if (!below(12))
			to -= below(to + 1) >> below(20);
		if (size > BYTES - to)
			to = 0;
		ID3D12GraphicsCommandList_CopyBufferRegion(rig.list, dst, to,
							   src, from, size);
		memcpy(model + to, source + from, size);
		to += size;
		copied += size;
	}
}

static void overlapping_writes_land_in_order(void **state)
{
	ID3D12Resource *src = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, BYTES);
	ID3D12Resource *dst = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, BYTES);
	uint8_t *source = rig_map(src), *model = test_calloc(1, BYTES);

	random_fill(1, source, BYTES);
	/* The last jobs are larger than any cache is taken to be. */
	for (UINT total = 3 * MIB; total <= 33 * MIB; total += 6 * MIB) {
		record_runs(dst, src, model, source, total);
		rig_flush(&rig);
		assert_int_equal(memcmp(rig_map(dst), model, BYTES), 0);
	}
	test_free(model);
	release(src);
	release(dst);
}

/* Each copy reads what the one before it wrote, through another resource. */
static void aliased_copies_see_each_other(void **state)
{
	const D3D12_RESOURCE_BARRIER aliasing = {
		.Type = D3D12_RESOURCE_BARRIER_TYPE_ALIASING,
	};
	const D3D12_RESOURCE_DESC desc = rig_buffer_desc(BYTES);
	const UINT step = MIB / 8;
	ID3D12Resource *src = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, step);
	ID3D12Resource *dst = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, step);
	ID3D12Heap *heap = create_heap(BYTES, 0);
	void *placed[2];

	for (int i = 0; i < 2; i++)
		assert_ok(ID3D12Device_CreatePlacedResource(
			rig.device, heap, 0, &desc, 0, NULL,
			&IID_ID3D12Resource, &placed[i]));
	random_fill(2, rig_map(src), step);

	ID3D12GraphicsCommandList_CopyBufferRegion(rig.list, placed[1], 0, src,
						   0, step);
	for (UINT at = step; at < BYTES; at += step) {
		ID3D12GraphicsCommandList_ResourceBarrier(rig.list, 1,
							  &aliasing);
		ID3D12GraphicsCommandList_CopyBufferRegion(
			rig.list, placed[1], at, placed[0], at - step, step);
	}
	ID3D12GraphicsCommandList_ResourceBarrier(rig.list, 1, &aliasing);
	ID3D12GraphicsCommandList_CopyBufferRegion(rig.list, dst, 0, placed[0],
						   BYTES - step, step);
	rig_flush(&rig);
	assert_int_equal(memcmp(rig_map(dst), rig_map(src), step), 0);

	release(placed[0]);
	release(placed[1]);
	release(heap);
	release(src);
	release(dst);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(overlapping_writes_land_in_order),
		rig_test(aliased_copies_see_each_other),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

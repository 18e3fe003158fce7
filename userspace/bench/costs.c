// SPDX-License-Identifier: MIT
/* What the library costs its caller: CPU time, memory, and how those grow. */
#include <stdlib.h>
#include <string.h>

#include "allocations.h"
#include "costs.h"
#include "measure/clock.h"
#include "rig.h"

#define SETTLE_US 2000
#define IDLE_US 200000

struct bench {
	struct rig rig;
	ID3D12Resource *src;
	ID3D12Resource *dst;
	size_t size;
};

static void *must_allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		err(1, "calloc");
	return memory;
}

static void bench_open(struct bench *bench, size_t size)
{
	rig_open(&bench->rig, false);
	bench->size = size;
	bench->src = rig_buffer(&bench->rig, D3D12_HEAP_TYPE_UPLOAD, size);
	bench->dst = rig_buffer(&bench->rig, D3D12_HEAP_TYPE_READBACK, size);
	memset(rig_map(bench->src), 1, size);
	memset(rig_map(bench->dst), 0, size);
}

static void bench_close(struct bench *bench)
{
	ID3D12Resource_Release(bench->src);
	ID3D12Resource_Release(bench->dst);
	rig_close(&bench->rig);
}

static double time_submission(struct bench *bench, size_t bytes)
{
	struct rig *rig = &bench->rig;
	double start, seconds;

	usleep(SETTLE_US);
	start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
	ID3D12GraphicsCommandList_CopyBufferRegion(rig->list, bench->dst, 0,
						   bench->src, 0, bytes);
	MUST(ID3D12GraphicsCommandList_Close(rig->list));
	rig_execute(rig);
	seconds = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start;

	rig_signal(rig);
	rig_wait(rig);
	rig_reset(rig);
	return seconds;
}

void measure_asynchrony(struct results *results)
{
	size_t count = results->quick ? 1 : MAX_SAMPLES;
	double small[MAX_SAMPLES], large[MAX_SAMPLES], idle;
	struct bench bench;

	bench_open(&bench, results->quick ? 8 * MIB : 512 * MIB);
	for (size_t i = 0; i < count; i++) {
		/* Both sizes then find the caches as a small copy leaves them. */
		time_submission(&bench, MIB);
		small[i] = time_submission(&bench, MIB);
		large[i] = time_submission(&bench, bench.size);
	}
	if (memcmp(rig_map(bench.dst), rig_map(bench.src), bench.size) != 0)
		errx(1, "asynchrony: wrong bytes");
	results_add_target(
		results, "asynchrony", "caller's CPU time, 512 MiB over 1 MiB",
		figure_of(large, count).median / figure_of(small, count).median,
		AT_MOST, 2);

	/* Reading two clocks is not exact, so the share is rounded. */
	usleep(SETTLE_US);
	idle = clock_other_threads();
	usleep(IDLE_US);
	idle = (clock_other_threads() - idle) * 1e6 / IDLE_US;
	results_add_target(results, "asynchrony",
			   "percent of a CPU that an idle device uses",
			   (int)(idle * 1e4) / 100.0, AT_MOST, 0);
	bench_close(&bench);
}

/* Neither side is adjacent to the last copy's, so no two can be joined. */
static void record_copies(struct bench *bench, unsigned int count)
{
	for (size_t i = 0; i < count; i++)
		ID3D12GraphicsCommandList_CopyBufferRegion(
			bench->rig.list, bench->dst, i * 3 * SMALL_COPY % MIB,
			bench->src, i * 7 * SMALL_COPY % MIB, SMALL_COPY);
}

void measure_memory(struct results *results)
{
	const unsigned int step = 1000, most = results->quick ? 10000 : 1000000;
	struct bench bench;
	double worst = 0;
	size_t before;

	bench_open(&bench, MIB);
	before = allocations_bytes();
	for (unsigned int count = step; count <= most; count += step) {
		double each;

		record_copies(&bench, step);
		each = (double)(allocations_bytes() - before) / count;
		if (each > worst)
			worst = each;
	}
	rig_flush(&bench.rig);
	results_add_target(results, "memory",
			   "most bytes held for each recorded copy", worst,
			   AT_MOST, 64);

	before = allocations_made();
	record_copies(&bench, most);
	results_add_target(results, "memory",
			   "allocations in recording them all again",
			   (double)(allocations_made() - before), AT_MOST, 0);
	bench_close(&bench);
}

static void use_copies(struct bench *bench, unsigned int count)
{
	record_copies(bench, count);
	rig_flush(&bench->rig);
}

static void use_resources(struct bench *bench, unsigned int count)
{
	ID3D12Resource **buffers =
		must_allocate(count, sizeof(ID3D12Resource *));

	for (unsigned int i = 0; i < count; i++) {
		buffers[i] = rig_buffer(&bench->rig, D3D12_HEAP_TYPE_DEFAULT,
					SMALL_COPY);
		ID3D12GraphicsCommandList_CopyBufferRegion(bench->rig.list,
							   buffers[i], 0,
							   bench->src, 0,
							   SMALL_COPY);
	}
	rig_flush(&bench->rig);
	for (unsigned int i = 0; i < count; i++)
		ID3D12Resource_Release(buffers[i]);
	free(buffers);
}

static void use_subresources(struct bench *bench, unsigned int count)
{
	D3D12_RESOURCE_DESC desc =
		rig_texture_desc(DXGI_FORMAT_R8_UINT, 512, 1, 10);
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT *layouts =
		must_allocate(count, sizeof(*layouts));
	struct rig *rig = &bench->rig;
	ID3D12Resource *texture;

	desc.DepthOrArraySize = count / desc.MipLevels;
	texture = rig_resource(rig, D3D12_HEAP_TYPE_DEFAULT, desc);
	ID3D12Device_GetCopyableFootprints(rig->device, &desc, 0, count, 0,
					   layouts, NULL, NULL, NULL);
	rig_transfer(rig, texture, bench->src, layouts, count, true);
	rig_turn(rig, texture, true);
	rig_transfer(rig, texture, bench->dst, layouts, count, false);
	rig_flush(rig);
	ID3D12Resource_Release(texture);
	free(layouts);
}

/* Each of @queues waits for every value from 1 to @count, which then come. */
static void use_waits(struct bench *bench, unsigned int count, int queues,
		      bool descending)
{
	struct rig *rig = &bench->rig;
	const D3D12_COMMAND_QUEUE_DESC desc = {
		.Type = D3D12_COMMAND_LIST_TYPE_DIRECT
	};
	struct ID3D12CommandQueue *queue[2];
	ID3D12Fence *fence;

	MUST(ID3D12Device_CreateFence(rig->device, 0, D3D12_FENCE_FLAG_NONE,
				      &IID_ID3D12Fence, (void **)&fence));
	for (int i = 0; i < queues; i++) {
		MUST(ID3D12Device_CreateCommandQueue(rig->device, &desc,
						     &IID_ID3D12CommandQueue,
						     (void **)&queue[i]));
		for (unsigned int value = 1; value <= count; value++)
			MUST(ID3D12CommandQueue_Wait(
				queue[i], fence,
				descending ? count + 1 - value : value));
	}
	MUST(ID3D12Fence_Signal(fence, count));
	for (int i = 0; i < queues; i++)
		ID3D12CommandQueue_Release(queue[i]);
	ID3D12Fence_Release(fence);
}

static void use_rising_waits(struct bench *bench, unsigned int count)
{
	use_waits(bench, count, 2, false);
}

static void use_falling_waits(struct bench *bench, unsigned int count)
{
	use_waits(bench, count, 1, true);
}

/* The CPU time of one use of ten times @count things, over one of @count. */
static double growth(void (*use)(struct bench *bench, unsigned int count),
		     unsigned int count, size_t samples)
{
	double times[2][MAX_SAMPLES];
	struct bench bench;

	bench_open(&bench, 16 * MIB);
	for (size_t i = 0; i < 2 * samples; i++) {
		unsigned int things = i % 2 ? 10 * count : count;
		double start;

		use(&bench, things);
		start = clock_seconds(CLOCK_PROCESS_CPUTIME_ID);
		use(&bench, things);
		times[i % 2][i / 2] =
			clock_seconds(CLOCK_PROCESS_CPUTIME_ID) - start;
	}
	bench_close(&bench);
	return figure_of(times[1], samples).median /
	       figure_of(times[0], samples).median;
}

void measure_scaling(struct results *results)
{
	static const struct {
		const char *what;
		void (*use)(struct bench *bench, unsigned int count);
		unsigned int count;
	} cases[] = {
		{ "CPU time, 100,000 copies over 10,000", use_copies, 10000 },
		{ "CPU time, 20,000 resources over 2,000", use_resources,
		  2000 },
		{ "CPU time, 20,000 subresources over 2,000", use_subresources,
		  2000 },
		{ "CPU time, 50,000 waits on two queues over 5,000",
		  use_rising_waits, 5000 },
		{ "CPU time, 50,000 falling waits over 5,000",
		  use_falling_waits, 5000 },
	};
	size_t samples = results->quick ? 1 : MAX_SAMPLES;

	for (int debug = 0; debug < 2; debug++) {
		if (debug)
			setenv("D3DCOPY_DEBUG", "1", 1);
		/* "About ten" leaves a fifth for the caches. */
		for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
			results_add_target(
				results, debug ? "scaling, debug" : "scaling",
				cases[i].what,
				growth(cases[i].use, cases[i].count, samples),
				AT_MOST, 12);
	}
	unsetenv("D3DCOPY_DEBUG");
}

/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_MOCK_H
#define D3DCOPY_DMAENGINE_MOCK_H

#include <kunit/test.h>
#include <linux/dmaengine.h>
#include <linux/sizes.h>

#include "d3dcopy_job.h"
#include "engines/dmaengine_channel.h"

enum {
	SRC,
	DST,
	OTHER,
	MOCK_BUFFERS
};

#define MOCK_EXTENTS 8
#define MOCK_EXTENT_BYTES SZ_4K
#define MOCK_BUFFER_BYTES (MOCK_EXTENTS * MOCK_EXTENT_BYTES)
#define MOCK_PACKETS 128

/* A job whose buffers start out contiguous, at made-up DMA addresses. */
struct mock_job {
	struct d3dcopy_job job;
	struct d3dcopy_bo bos[MOCK_BUFFERS];
	struct drm_gem_object *objs[MOCK_BUFFERS];
	struct d3dcopy_extent extents[MOCK_BUFFERS][MOCK_EXTENTS];
	struct drm_d3dcopy_copy packets[MOCK_PACKETS];
	u32 packet_count;
	u32 next_packet;
	/* What the buffers must hold once the packets have run in order. */
	u8 *expected[MOCK_BUFFERS];
	/* -EINPROGRESS until d3dcopy_job_done(). */
	int result;
	bool resumed;
};

struct mock_job *mock_job_create(struct kunit *test);
dma_addr_t mock_job_address(struct mock_job *mock, u32 buffer, u32 offset);
void mock_job_scatter(struct mock_job *mock, u32 buffer, u32 from_extent);
struct drm_d3dcopy_copy *mock_job_add(struct mock_job *mock, u32 dst,
				      u32 dst_offset, u32 src, u32 src_offset,
				      u32 bytes);
void mock_job_check_bytes(struct kunit *test, struct mock_job *mock);

/*
 * A DMA provider with one channel. A descriptor moves its bytes when the test
 * completes it, so the test picks the order.
 */
struct mock_provider {
	struct dma_device device;
	struct dma_chan chan;
	const struct d3dcopy_channel *client;
	struct mock_job *job;
	struct list_head descriptors;
	u32 held;
	u32 issued;
	/* How it behaves. */
	u32 capacity;
	u32 max_bytes;
	u32 submits_to_refuse;
	/* What it saw. */
	u32 most_held;
	u32 set_ups;
	u32 synchronizations;
	bool could_reclaim;
};

struct mock_provider *mock_provider_create(struct kunit *test);
void mock_provider_complete(struct mock_provider *provider, u32 index,
			    enum dmaengine_tx_result result);

#endif /* D3DCOPY_DMAENGINE_MOCK_H */

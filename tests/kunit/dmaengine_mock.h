/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_MOCK_H
#define D3DCOPY_DMAENGINE_MOCK_H

#include <kunit/test.h>
#include <linux/dmaengine.h>
#include <linux/prandom.h>
#include <linux/sizes.h>

#include "d3dcopy_engine.h"
#include "engines/dmaengine_ring.h"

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

/* The ways in which real providers differ from the ideal. All zero is none. */
struct mock_quirks {
	/* Its driver's name. */
	const char *driver;
	/* The segment limit that it states. */
	u32 segment;
	/* It refuses a descriptor when it holds so many, or a longer one. */
	u32 capacity;
	u32 refuses_over;
	/* It takes a longer one, and reports an error or copies only so much. */
	u32 fails_over;
	u32 truncates_to;
	/* Bits of a length that it ignores. */
	u32 ignored_bits;
	/* Of the descriptors issued together, all complete but one is run. */
	bool runs_first_only;
	/* Only an issue starts a descriptor: one, and only on an idle channel. */
	bool starts_one;
	/* Preparing a descriptor spoils those that are running. */
	bool prep_disturbs;
	/* It never passes a result, and other drivers inherit callback_result. */
	bool shares_descriptors;
	bool knows_no_callback_result;
	bool cannot_terminate;
	bool moves_nothing;
	bool stalls_trials;
};

/*
 * A DMA provider with two channels, of which only the first can copy. A job's
 * descriptor moves its bytes when the test completes it, so the test picks the
 * order. A trial's does when it is issued.
 */
struct mock_provider {
	struct dma_device device;
	struct dma_chan chan;
	struct dma_chan spare;
	struct device_dma_parameters parameters;
	const struct d3dcopy_channel *client;
	struct mock_job *job;
	struct list_head descriptors;
	u32 held;
	u32 issued;
	struct rnd_state rng;
	/* How it behaves. */
	struct mock_quirks quirks;
	u32 submits_to_refuse;
	/* A thread that a fence depends on, which may not synchronize. */
	struct task_struct *signaller;
	/* What it saw. */
	u32 most_held;
	u32 set_ups;
	u32 terminations;
	u32 synchronizations;
	bool could_reclaim;
	/* Issues with nothing new, and what its quirks forbid. */
	u32 misuses;
};

int mock_bus_register(struct kunit_suite *suite);
void mock_bus_unregister(struct kunit_suite *suite);
struct device *mock_device_create(struct kunit *test, const char *driver,
				  struct device *parent);
struct mock_provider *mock_provider_create(struct kunit *test,
					   const struct mock_quirks *quirks);
void mock_provider_attach(struct kunit *test, struct mock_provider *provider,
			  struct d3dcopy_ring *ring);
void mock_provider_complete(struct mock_provider *provider, u32 index,
			    enum dmaengine_tx_result result);
void mock_provider_finish(struct kunit *test, struct mock_provider *provider,
			  struct d3dcopy_ring *ring, int ret);

/* How often the core was asked to unmap buffers. */
extern unsigned int mock_unmaps;

/* Collects what the kernel logs from now on, for mock_logged() to search. */
void mock_log_start(void);
bool mock_logged(const char *text);

#endif /* D3DCOPY_DMAENGINE_MOCK_H */

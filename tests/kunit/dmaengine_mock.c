// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What the dmaengine engine has on either side: the core and a provider. */

#include <linux/dma-mapping.h>
#include <linux/kmsg_dump.h>

#include "dmaengine_mock.h"
#include "random_copy.h"

/* Each buffer has a MiB of DMA addresses, with gaps of this size. */
#define GAP SZ_64K

static struct mock_job *to_mock_job(struct d3dcopy_job *job)
{
	return container_of(job, struct mock_job, job);
}

bool d3dcopy_job_next_copy(struct d3dcopy_job *job,
			   struct drm_d3dcopy_copy *copy)
{
	struct mock_job *mock = to_mock_job(job);

	if (mock->next_packet == mock->packet_count)
		return false;
	*copy = mock->packets[mock->next_packet++];
	return true;
}

void d3dcopy_job_done(struct d3dcopy_job *job, int err)
{
	to_mock_job(job)->result = err;
}

void d3dcopy_job_resume(struct d3dcopy_job *job)
{
	to_mock_job(job)->resumed = true;
}

unsigned int mock_unmaps;

void d3dcopy_device_unmap(struct d3dcopy_device *ddev)
{
	mock_unmaps++;
}

static void *zalloc(struct kunit *test, size_t bytes)
{
	void *memory = kunit_kzalloc(test, bytes, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

struct mock_job *mock_job_create(struct kunit *test)
{
	struct mock_job *mock = zalloc(test, sizeof(*mock));
	struct rnd_state rng;
	u32 i, n;

	prandom_seed_state(&rng, 1);
	for (i = 0; i < MOCK_BUFFERS; i++) {
		struct d3dcopy_bo *bo = &mock->bos[i];

		kref_init(&bo->base.refcount);
		bo->size = MOCK_BUFFER_BYTES;
		iosys_map_set_vaddr(&bo->map, zalloc(test, bo->size));
		prandom_bytes_state(&rng, bo->map.vaddr, bo->size);
		mock->expected[i] = zalloc(test, bo->size);
		memcpy(mock->expected[i], bo->map.vaddr, bo->size);

		for (n = 0; n < MOCK_EXTENTS; n++)
			mock->extents[i][n] = (struct d3dcopy_extent){
				.offset = n * MOCK_EXTENT_BYTES,
				.address =
					(i + 1) * SZ_1M + n * MOCK_EXTENT_BYTES,
				.bytes = MOCK_EXTENT_BYTES,
			};
		bo->dma.extents = mock->extents[i];
		bo->dma.count = MOCK_EXTENTS;
		mock->objs[i] = &bo->base;
	}
	mock->job.objs = mock->objs;
	mock->job.obj_count = MOCK_BUFFERS;
	mock->result = -EINPROGRESS;
	return mock;
}

/* Opens a gap in the buffer's DMA addresses before @from_extent. */
void mock_job_scatter(struct mock_job *mock, u32 buffer, u32 from_extent)
{
	while (from_extent < MOCK_EXTENTS)
		mock->extents[buffer][from_extent++].address += GAP;
}

struct drm_d3dcopy_copy *mock_job_add(struct mock_job *mock, u32 dst,
				      u32 dst_offset, u32 src, u32 src_offset,
				      u32 bytes)
{
	struct drm_d3dcopy_copy *copy = &mock->packets[mock->packet_count++];

	*copy = (struct drm_d3dcopy_copy){
		.dst_buffer = dst,
		.dst_offset = dst_offset,
		.src_buffer = src,
		.src_offset = src_offset,
		.row_bytes = bytes,
		.rows = 1,
		.slices = 1,
	};
	return copy;
}

void mock_job_check_bytes(struct kunit *test, struct mock_job *mock)
{
	const struct drm_d3dcopy_copy *copy = mock->packets;
	u32 i;

	for (; copy < mock->packets + mock->packet_count; copy++) {
		u8 *dst = mock->expected[copy->dst_buffer] + copy->dst_offset;
		u8 *src = mock->expected[copy->src_buffer] + copy->src_offset;

		for (i = 0; i < copy->rows; i++)
			memcpy(dst + i * copy->dst_row_pitch,
			       src + i * copy->src_row_pitch, copy->row_bytes);
	}
	for (i = 0; i < MOCK_BUFFERS; i++)
		KUNIT_EXPECT_EQ_MSG(test, 0,
				    memcmp(mock->bos[i].map.vaddr,
					   mock->expected[i],
					   MOCK_BUFFER_BYTES),
				    "buffer %u", i);
}

struct descriptor {
	struct dma_async_tx_descriptor tx;
	struct list_head link;
	dma_addr_t src;
	dma_addr_t dst;
	u32 bytes;
	bool spoilt;
};

static struct mock_provider *to_provider(struct dma_chan *chan)
{
	return container_of(chan->device, struct mock_provider, device);
}

static dma_cookie_t submit(struct dma_async_tx_descriptor *tx)
{
	struct descriptor *desc = container_of(tx, struct descriptor, tx);
	struct mock_provider *provider = to_provider(tx->chan);

	if (provider->submits_to_refuse) {
		provider->submits_to_refuse--;
		kfree(desc);
		return -EAGAIN;
	}

	if (provider->quirks.shares_descriptors && tx->callback_result)
		provider->misuses++;

	list_add_tail(&desc->link, &provider->descriptors);
	provider->held++;
	provider->most_held = max(provider->most_held, provider->held);
	return DMA_MIN_COOKIE;
}

static void spoil(struct mock_provider *provider, u32 from, u32 to)
{
	struct descriptor *desc;
	u32 index = 0;

	list_for_each_entry(desc, &provider->descriptors, link) {
		desc->spoilt |= index >= from && index < to;
		index++;
	}
}

static bool exceeds(u32 value, u32 limit)
{
	return limit && value > limit;
}

static struct dma_async_tx_descriptor *prep_memcpy(struct dma_chan *chan,
						   dma_addr_t dst,
						   dma_addr_t src, size_t bytes,
						   unsigned long flags)
{
	struct mock_provider *provider = to_provider(chan);
	struct descriptor *desc;

	provider->could_reclaim = !(current->flags & PF_MEMALLOC);
	if (exceeds(provider->held + 1, provider->quirks.capacity) ||
	    exceeds(bytes, provider->quirks.refuses_over))
		return NULL;
	if (provider->quirks.prep_disturbs)
		spoil(provider, 0, provider->issued);

	desc = kzalloc(sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return NULL;

	dma_async_tx_descriptor_init(&desc->tx, chan);
	desc->tx.tx_submit = submit;
	desc->src = src;
	desc->dst = dst;
	desc->bytes = bytes;
	return &desc->tx;
}

static void *trial_memory(struct mock_provider *provider, dma_addr_t address)
{
	const struct d3dcopy_trial *trial = &provider->client->trial;

	if (!trial->memory || address - trial->address >= 2 * trial->size)
		return NULL;
	return trial->memory + (address - trial->address);
}

static void issue_pending(struct dma_chan *chan)
{
	struct mock_provider *provider = to_provider(chan);
	const struct mock_quirks *quirks = &provider->quirks;
	struct descriptor *first;

	if (provider->issued == provider->held ||
	    (quirks->starts_one && provider->issued)) {
		provider->misuses++;
		return;
	}

	if (quirks->runs_first_only)
		spoil(provider, provider->issued + 1, provider->held);
	provider->issued = quirks->starts_one ? 1 : provider->held;

	first = list_first_entry(&provider->descriptors, typeof(*first), link);
	if (trial_memory(provider, first->src) && !quirks->stalls_trials)
		while (provider->issued)
			mock_provider_complete(provider, 0, DMA_TRANS_NOERROR);
}

static void drop(struct mock_provider *provider, struct descriptor *desc)
{
	list_del(&desc->link);
	kfree(desc);
	provider->held--;
}

static int terminate_all(struct dma_chan *chan)
{
	struct mock_provider *provider = to_provider(chan);
	struct descriptor *desc, *next;

	list_for_each_entry_safe(desc, next, &provider->descriptors, link)
		drop(provider, desc);
	provider->issued = 0;
	provider->terminations++;
	return 0;
}

static void synchronize(struct dma_chan *chan)
{
	struct mock_provider *provider = to_provider(chan);

	provider->synchronizations++;
	provider->misuses += current == provider->signaller;
}

static int set_up(struct dma_chan *chan)
{
	to_provider(chan)->set_ups++;
	return 0;
}

static void tear_down(struct dma_chan *chan)
{
	terminate_all(chan);
}

static enum dma_status tx_status(struct dma_chan *chan, dma_cookie_t cookie,
				 struct dma_tx_state *state)
{
	return DMA_OUT_OF_ORDER;
}

KUNIT_DEFINE_ACTION_WRAPPER(unregister, dma_async_device_unregister,
			    struct dma_device *);

/* A bus of its own lets a mock take the name of a driver that is built in. */
static const struct bus_type mock_bus = { .name = "d3dcopy-mock" };

int mock_bus_register(struct kunit_suite *suite)
{
	return bus_register(&mock_bus);
}

void mock_bus_unregister(struct kunit_suite *suite)
{
	bus_unregister(&mock_bus);
}

struct mock_device {
	struct device dev;
	struct device_driver driver;
};

static int probe_own_device(struct device *dev)
{
	struct mock_device *mock = container_of(dev, struct mock_device, dev);

	return dev->driver == &mock->driver ? 0 : -ENODEV;
}

static void free_device(struct device *dev)
{
	kfree(container_of(dev, struct mock_device, dev));
}

static void remove_device(void *data)
{
	struct mock_device *mock = data;

	driver_unregister(&mock->driver);
	device_unregister(&mock->dev);
}

/* Returns a device that is bound to a new driver. */
struct device *mock_device_create(struct kunit *test, const char *driver,
				  struct device *parent)
{
	struct mock_device *mock = kzalloc(sizeof(*mock), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, mock);
	mock->driver.name = driver;
	mock->driver.bus = &mock_bus;
	mock->driver.probe = probe_own_device;
	mock->dev.bus = &mock_bus;
	mock->dev.parent = parent;
	mock->dev.release = free_device;
	KUNIT_ASSERT_EQ(test, dev_set_name(&mock->dev, "mock-%s", driver), 0);
	KUNIT_ASSERT_EQ(test, driver_register(&mock->driver), 0);
	KUNIT_ASSERT_EQ(test, device_register(&mock->dev), 0);
	KUNIT_ASSERT_EQ(test, 0,
			kunit_add_action_or_reset(test, remove_device, mock));
	return &mock->dev;
}

struct mock_provider *mock_provider_create(struct kunit *test,
					   const struct mock_quirks *quirks)
{
	struct mock_provider *provider = zalloc(test, sizeof(*provider));
	struct dma_device *device = &provider->device;

	INIT_LIST_HEAD(&provider->descriptors);
	prandom_seed_state(&provider->rng, 2);
	provider->quirks = *quirks;
	provider->parameters.max_segment_size = quirks->segment;

	device->dev = mock_device_create(test, quirks->driver ?: "other", NULL);
	device->dev->dma_parms = &provider->parameters;
	KUNIT_ASSERT_EQ(test, 0,
			dma_coerce_mask_and_coherent(device->dev, U64_MAX));
	dma_cap_set(DMA_MEMCPY, device->cap_mask);
	dma_cap_set(DMA_PRIVATE, device->cap_mask);
	dma_cap_set(DMA_COMPLETION_NO_ORDER, device->cap_mask);
	device->device_alloc_chan_resources = set_up;
	device->device_free_chan_resources = tear_down;
	device->device_prep_dma_memcpy = prep_memcpy;
	device->device_issue_pending = issue_pending;
	if (!quirks->cannot_terminate)
		device->device_terminate_all = terminate_all;
	device->device_synchronize = synchronize;
	device->device_tx_status = tx_status;
	INIT_LIST_HEAD(&device->channels);
	provider->chan.device = device;
	list_add(&provider->chan.device_node, &device->channels);
	provider->spare.device = device;
	list_add_tail(&provider->spare.device_node, &device->channels);

	KUNIT_ASSERT_EQ(test, dma_async_device_register(device), 0);
	KUNIT_ASSERT_EQ(test, 0,
			kunit_add_action_or_reset(test, unregister, device));
	return provider;
}

static void detach(void *data)
{
	struct d3dcopy_channel *channel = data;

	if (!channel->closed)
		d3dcopy_channel_release(channel);
}

/* Gives the ring the first channel, until the test releases it or ends. */
void mock_provider_attach(struct kunit *test, struct mock_provider *provider,
			  struct d3dcopy_ring *ring)
{
	const char *name = dma_chan_name(&provider->chan);

	provider->client = &ring->channel;
	KUNIT_ASSERT_EQ(test, d3dcopy_ring_init(ring, name), 0);
	ring->channel.trial.timeout = HZ / 50;
	KUNIT_ASSERT_EQ(test, 0,
			kunit_add_action_or_reset(test, detach,
						  &ring->channel));
}

dma_addr_t mock_job_address(struct mock_job *mock, u32 buffer, u32 offset)
{
	return mock->extents[buffer][offset / MOCK_EXTENT_BYTES].address +
	       offset % MOCK_EXTENT_BYTES;
}

/* Returns NULL unless all of the range has DMA addresses without a gap. */
static void *translate(struct mock_provider *provider, dma_addr_t address,
		       u32 bytes)
{
	struct mock_job *mock = provider->job;
	u32 buffer = address / SZ_1M - 1;
	u32 offset = address % GAP;

	if (trial_memory(provider, address))
		return trial_memory(provider, address);
	if (buffer >= MOCK_BUFFERS || offset + bytes > MOCK_BUFFER_BYTES ||
	    mock_job_address(mock, buffer, offset) != address ||
	    mock_job_address(mock, buffer, offset + bytes - 1) !=
		    address + bytes - 1)
		return NULL;
	return mock->bos[buffer].map.vaddr + offset;
}

/* Runs the @index'th of the issued descriptors, and calls back. */
void mock_provider_complete(struct mock_provider *provider, u32 index,
			    enum dmaengine_tx_result result)
{
	const struct mock_quirks *quirks = &provider->quirks;
	struct dmaengine_result outcome = { .result = result };
	struct dma_async_tx_descriptor tx;
	struct descriptor *desc;
	void *src, *dst;

	list_for_each_entry(desc, &provider->descriptors, link) {
		if (index--)
			continue;

		src = translate(provider, desc->src, desc->bytes);
		dst = translate(provider, desc->dst, desc->bytes);
		if (!src || !dst || exceeds(desc->bytes, quirks->fails_over))
			outcome.result = DMA_TRANS_READ_FAILED;
		if (outcome.result == DMA_TRANS_NOERROR && !desc->spoilt &&
		    !quirks->moves_nothing)
			memcpy(dst, src,
			       min_not_zero(desc->bytes, quirks->truncates_to) &
				       ~quirks->ignored_bits);

		/* The callback can lead to the channel's release. */
		tx = desc->tx;
		drop(provider, desc);
		provider->issued--;
		if (tx.callback_result && !quirks->knows_no_callback_result)
			tx.callback_result(tx.callback_param, &outcome);
		else
			tx.callback(tx.callback_param);
		return;
	}
}

/*
 * Plays the core's part for a job whose last run returned @ret, completes its
 * descriptors in a random order, and checks the outcome.
 */
void mock_provider_finish(struct kunit *test, struct mock_provider *provider,
			  struct d3dcopy_ring *ring, int ret)
{
	struct mock_job *job = provider->job;

	while (ret == -EINPROGRESS) {
		KUNIT_ASSERT_GT(test, provider->issued, 0);
		job->resumed = false;
		mock_provider_complete(provider,
				       random_below(&provider->rng,
						    provider->issued),
				       DMA_TRANS_NOERROR);
		ret = job->resumed ? d3dcopy_ring_run(ring, &job->job) :
				     job->result;
	}
	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_EQ(test, provider->held, 0);
	KUNIT_EXPECT_EQ(test, provider->misuses, 0);
	KUNIT_EXPECT_FALSE(test, provider->could_reclaim);
	mock_job_check_bytes(test, job);
}

static struct kmsg_dump_iter log_start;

void mock_log_start(void)
{
	kmsg_dump_rewind(&log_start);
	log_start.cur_seq = log_start.next_seq;
}

bool mock_logged(const char *text)
{
	struct kmsg_dump_iter iter = log_start;
	char line[256];
	size_t length;

	while (kmsg_dump_get_line(&iter, false, line, sizeof(line), &length))
		if (strnstr(line, text, length))
			return true;
	return false;
}

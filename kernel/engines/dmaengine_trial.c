// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The trial at load
 *
 * Before a channel becomes an adapter, it copies what jobs will ask of it: one
 * aligned descriptor, rows at its least alignment, its longest descriptor (up to
 * 256 KiB), and rows queued to its full depth. Every byte is compared, those
 * between the rows too. A stage fails on wrong bytes, an error, a refusal or two
 * seconds without a completion.
 *
 * If the first stage fails, the channel is refused. If another does, the
 * alignment is doubled, the length halved or the depth set to one, and the trial
 * starts again. The kernel log has a line for each of these.
 */

#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/hash.h>
#include <linux/log2.h>

#include "dmaengine_plan.h"
#include "dmaengine_trial.h"

/* Room for two rows at the largest alignment. */
#define LEAST_TRIAL_SIZE SZ_64K
#define ROW_BYTES 256

/* Row n is read @skew after n pitches, and written three times that after. */
struct shape {
	u32 rows;
	u32 depth;
	u32 bytes;
	u32 skew;
	u32 pitch;
};

static struct shape shape_of(const struct d3dcopy_trial *trial,
			     const struct d3dcopy_chan_limits *limits,
			     enum d3dcopy_trial_stage stage)
{
	u32 unit = max(limits->align, trial->provider->traits->trial_align);
	struct shape shape = { .rows = 1, .depth = 1, .bytes = SZ_4K };

	if (stage == D3DCOPY_TRIAL_LONG) {
		shape.bytes = trial->size;
	} else if (stage != D3DCOPY_TRIAL_PLAIN) {
		if (stage == D3DCOPY_TRIAL_QUEUED)
			shape.depth = limits->depth;
		shape.rows = 2 * shape.depth;
		shape.bytes = round_up(ROW_BYTES, 2 * unit) + unit;
		shape.skew = unit;
	}
	shape.bytes = min(shape.bytes, limits->max_bytes);
	shape.pitch = shape.bytes + 4 * shape.skew;
	shape.rows = min(shape.rows, trial->size / shape.pitch);
	return shape;
}

static bool allocate(struct d3dcopy_trial *trial)
{
	struct device *dev = dmaengine_get_dma_device(trial->provider->chan);
	u32 *words, size, i;

	for (size = D3DCOPY_MODEST_BYTES; size >= LEAST_TRIAL_SIZE; size /= 2) {
		words = dma_alloc_coherent(dev, 2 * size, &trial->address,
					   GFP_KERNEL | __GFP_NOWARN);
		if (!words)
			continue;

		/* No byte is zero, as those of the destination are. */
		for (i = 0; i < size / sizeof(*words); i++)
			words[i] = hash_32(i, 32) | 0x01010101;
		trial->dev = get_device(dev);
		trial->memory = words;
		trial->size = size;
		return true;
	}
	return false;
}

static void trial_done(struct d3dcopy_callback *callback, bool ok)
{
	struct d3dcopy_trial *trial =
		container_of(callback, struct d3dcopy_trial, callback);

	if (!ok)
		trial->failed = true;
	complete(&trial->ended);
}

/**
 * d3dcopy_trial_wait() - Wait for descriptors to end
 * @trial: The trial.
 * @left: How many may stay in flight.
 * @timeout: For each one, in jiffies.
 *
 * Return: False if more are still in flight.
 */
bool d3dcopy_trial_wait(struct d3dcopy_trial *trial, u32 left,
			unsigned long timeout)
{
	for (; trial->in_flight > left; trial->in_flight--)
		if (!wait_for_completion_timeout(&trial->ended, timeout))
			return false;
	return true;
}

/* Feeds the provider as the ring does. */
static const char *copy_rows(struct d3dcopy_trial *trial,
			     const struct shape *shape)
{
	u32 row = 0;

	while (row < shape->rows || trial->in_flight) {
		dma_addr_t start = trial->address + row * shape->pitch;

		if (row < shape->rows && trial->in_flight < shape->depth &&
		    d3dcopy_provider_submit(trial->provider,
					    start + trial->size +
						    3 * shape->skew,
					    start + shape->skew, shape->bytes,
					    &trial->callback)) {
			trial->in_flight++;
			row++;
			continue;
		}
		if (!trial->in_flight)
			return "was refused";

		d3dcopy_provider_issue(trial->provider);
		if (!d3dcopy_trial_wait(trial, trial->in_flight / 2,
					trial->timeout))
			return "did not complete";
	}
	return trial->failed ? "reported an error" : NULL;
}

static bool rows_arrived(const struct d3dcopy_trial *trial,
			 const struct shape *shape)
{
	const u8 *src = trial->memory, *dst = src + trial->size;
	u32 row, checked = 0;

	for (row = 0; row < shape->rows; row++) {
		u32 from = row * shape->pitch + shape->skew;
		u32 to = from + 2 * shape->skew;

		if (memchr_inv(dst + checked, 0, to - checked) ||
		    memcmp(dst + to, src + from, shape->bytes))
			return false;
		checked = to + shape->bytes;
	}
	return !memchr_inv(dst + checked, 0, trial->size - checked);
}

/**
 * d3dcopy_trial_run() - Make one stage's copies and check them
 * @trial: A trial with nothing in flight. It may have some afterwards.
 * @limits: What jobs are to be given.
 * @stage: The stage.
 *
 * Return: NULL, or what the copy did wrong, for the log.
 */
const char *d3dcopy_trial_run(struct d3dcopy_trial *trial,
			      const struct d3dcopy_chan_limits *limits,
			      enum d3dcopy_trial_stage stage)
{
	struct shape shape;
	const char *fault;

	if (!trial->memory && !allocate(trial))
		return "found no memory";

	shape = shape_of(trial, limits, stage);
	memset(trial->memory + trial->size, 0, trial->size);
	reinit_completion(&trial->ended);
	trial->failed = false;

	fault = copy_rows(trial, &shape);
	if (!fault && !rows_arrived(trial, &shape))
		return "gave wrong bytes";
	return fault;
}

/**
 * d3dcopy_trial_fall_back() - Ask less of a provider
 * @trial: The trial.
 * @limits: The limits to tighten.
 * @stage: The stage that failed with them.
 *
 * Return: False if there is no less to ask.
 */
bool d3dcopy_trial_fall_back(const struct d3dcopy_trial *trial,
			     struct d3dcopy_chan_limits *limits,
			     enum d3dcopy_trial_stage stage)
{
	u32 tried = min(limits->max_bytes, trial->size);

	if (stage == D3DCOPY_TRIAL_UNALIGNED && limits->align < SZ_4K)
		limits->align *= 2;
	else if (stage == D3DCOPY_TRIAL_LONG && tried > SZ_4K)
		limits->max_bytes = rounddown_pow_of_two(tried - 1);
	else if (stage == D3DCOPY_TRIAL_QUEUED && limits->depth > 1)
		limits->depth = 1;
	else
		return false;

	d3dcopy_limits_round(limits);
	return true;
}

void d3dcopy_trial_init(struct d3dcopy_trial *trial,
			struct d3dcopy_provider *provider)
{
	trial->provider = provider;
	trial->timeout = 2 * HZ;
	trial->callback.done = trial_done;
	init_completion(&trial->ended);
}

/**
 * d3dcopy_trial_free() - Free the memory, until the next run
 * @trial: A trial whose memory the hardware has left.
 */
void d3dcopy_trial_free(struct d3dcopy_trial *trial)
{
	if (!trial->memory)
		return;

	dma_free_coherent(trial->dev, 2 * trial->size, trial->memory,
			  trial->address);
	put_device(trial->dev);
	trial->memory = NULL;
}

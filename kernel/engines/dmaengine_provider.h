/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_PROVIDER_H
#define D3DCOPY_DMAENGINE_PROVIDER_H

#include <linux/sizes.h>
#include <linux/types.h>

/* Descriptors in flight at most; a power of two, so that positions can wrap. */
#define D3DCOPY_RING_SLOTS 64
/* The longest descriptor that a trial makes, and an unknown provider gets. */
#define D3DCOPY_MODEST_BYTES SZ_256K

struct d3dcopy_chan_limits;
struct device;
struct dma_chan;

/**
 * struct d3dcopy_traits - What a provider's source says of it
 */
struct d3dcopy_traits {
	/** @driver: The name of its driver. */
	const char *driver;
	/** @depth: How many descriptors it gets at once; 0 means one. */
	u32 depth;
	/** @max_bytes: Its longest descriptor, unless it states less. */
	u32 max_bytes;
	/** @trial_align: Trials keep to this alignment at least. */
	u32 trial_align;
	/** @serial: Depth breaks it in ways that no trial would show. */
	bool serial;
	/** @plain_callback: It must not be given a callback_result. */
	bool plain_callback;
	/** @runs_on: Terminating does not halt the transfer. */
	bool runs_on;
	/** @never_terminate: Terminating leaves the channel unusable. */
	bool never_terminate;
	/** @queue_driver: Its channels go when a descendant loses this driver. */
	const char *queue_driver;
};

/**
 * struct d3dcopy_provider - One channel's way to its provider
 */
struct d3dcopy_provider {
	/** @chan: The channel. It is the provider's to free. */
	struct dma_chan *chan;
	/** @requested: @chan is ours. */
	bool requested;
	/** @dev: The provider's device. */
	struct device *dev;
	/** @traits: How to treat it. */
	const struct d3dcopy_traits *traits;
	/** @unissued: A descriptor was submitted after the last issue. */
	bool unissued;
	/** @raised: Among those that need the segment limit raised, if it is. */
	struct list_head raised;
	/** @segment_limit: What that limit was before. */
	u32 segment_limit;
};

/**
 * struct d3dcopy_callback - Whom a descriptor's end is told to
 * @done: Called in any context. @ok is false if an error was reported.
 */
struct d3dcopy_callback {
	void (*done)(struct d3dcopy_callback *callback, bool ok);
};

int d3dcopy_provider_init(struct d3dcopy_provider *provider, const char *name,
			  struct d3dcopy_chan_limits *limits);
void d3dcopy_provider_fini(struct d3dcopy_provider *provider);
int d3dcopy_provider_link(struct d3dcopy_provider *provider,
			  struct device *consumer);
bool d3dcopy_provider_renew(struct d3dcopy_provider *provider);
bool d3dcopy_provider_submit(struct d3dcopy_provider *provider, dma_addr_t dst,
			     dma_addr_t src, u32 bytes,
			     struct d3dcopy_callback *callback);
void d3dcopy_provider_issue(struct d3dcopy_provider *provider);
bool d3dcopy_provider_can_terminate(const struct d3dcopy_provider *provider);
bool d3dcopy_provider_abort(struct d3dcopy_provider *provider);
bool d3dcopy_provider_terminate(struct d3dcopy_provider *provider);
void d3dcopy_limits_round(struct d3dcopy_chan_limits *limits);

#endif /* D3DCOPY_DMAENGINE_PROVIDER_H */

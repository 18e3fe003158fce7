/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_DEVICE_H
#define D3C_CORE_DEVICE_H

#include "backend/backend.h"
#include "base/link.h"
#include "base/report.h"

/* Something to be woken, under the device's lock, when the device is lost. */
struct d3c_loss_listener {
	struct d3c_link link;
	void (*lost)(struct d3c_loss_listener *listener);
};

/**
 * struct d3dcopy_device - An open adapter
 * @refs: The program's reference, and one for each child.
 * @flags: Bits of &enum d3dcopy_device_flags.
 * @backend: What runs its copies.
 * @log: Where its messages go.
 * @removed: An &enum d3dcopy_removed_reason; written under @lock.
 * @next_address: The next heap's GPU address.
 * @local_usage: Bytes of the heaps that it has allocated in local memory.
 * @system_usage: Bytes of the others.
 * @host_bytes: Bytes that the library's CPU copy moved in the backend's place.
 * @lock: Guards the members below, and all its allocators, queues, fences and
 *	tracked states. It is never held during a copy or a wait.
 * @changed: Broadcast when any queue or fence has moved on, for the few calls
 *	that wait for all of them.
 * @queues: Its queues.
 * @listeners: Every &struct d3c_loss_listener.
 * @watchers: Threads that watch its shared fences, and have room for more.
 * @addressed: Buffers whose GPU address the program has asked for.
 * @serial: Numbers queues and passes of the state tracker.
 */
struct d3dcopy_device {
	atomic_uint refs;
	uint32_t flags;
	struct d3c_backend *backend;
	struct d3c_log log;
	atomic_uint removed;
	atomic_uint_least64_t next_address;
	atomic_uint_least64_t local_usage;
	atomic_uint_least64_t system_usage;
	atomic_uint_least64_t host_bytes;

	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct d3c_link queues;
	struct d3c_link listeners;
	struct d3c_link watchers;
	struct d3c_link addressed;
	uint64_t serial;
};

static inline struct d3dcopy_device *
d3c_device_get(struct d3dcopy_device *device)
{
	d3c_ref(&device->refs);
	return device;
}

static inline void d3c_device_lock(struct d3dcopy_device *device)
{
	pthread_mutex_lock(&device->lock);
}

static inline void d3c_device_unlock(struct d3dcopy_device *device)
{
	pthread_mutex_unlock(&device->lock);
}

/* Needs the lock. Only the first loss counts. */
void d3c_device_lose(struct d3dcopy_device *device,
		     enum d3dcopy_removed_reason reason);

/* Fails with -ENODEV once the device is lost. */
int d3c_device_check(const struct d3c_call *call,
		     const struct d3dcopy_device *device);

/* Refuses @what if it belongs to another device. */
int d3c_device_check_owner(const struct d3c_call *call,
			   const struct d3dcopy_device *device,
			   const struct d3dcopy_device *owner,
			   const char *what);

/* Refuses, with -EOPNOTSUPP, if the adapter lacks @flag and so cannot @what. */
int d3c_device_check_able(const struct d3c_call *call,
			  const struct d3dcopy_device *device, uint32_t flag,
			  const char *what);

/* Without the lock: reports a backend's error, which may be an unplug. */
void d3c_device_report(const struct d3c_call *call,
		       struct d3dcopy_device *device, int err,
		       const char *what);
#define d3c_device_fail(call, device, err, what) \
	(d3c_device_report(call, device, err, what), (err))

#endif /* D3C_CORE_DEVICE_H */

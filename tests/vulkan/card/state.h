/* SPDX-License-Identifier: MIT */
#ifndef CARD_STATE_H
#define CARD_STATE_H

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define VK_NO_PROTOTYPES
#include <vulkan/vk_layer.h>

#include "card.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define EXPORT __attribute__((visibility("default")))
#define ATOM 64

enum memory_type {
	TYPE_LOCAL,
	TYPE_UNCACHED,
	TYPE_STALE,
	TYPE_BAR,
	TYPES
};

/* Only lavapipe lies below, so one table serves every device. */
struct below {
#define INSTANCE(name) PFN_vk##name(name)
#define DEVICE(name) PFN_vk##name(name)
#include "hooks.def"
	PFN_vkGetImageSubresourceLayout GetImageSubresourceLayout;
};

#define TYPE_OF(name) __typeof__(*(PFN_vk##name)NULL)
#define INSTANCE(name) TYPE_OF(name)(card_##name)
#define DEVICE(name) INSTANCE(name)
#include "hooks.def"

extern struct below below;
extern const VkPhysicalDeviceMemoryProperties card_memory;

/* Guards every record. */
extern pthread_mutex_t lock;

/* Bytes that one command reads or writes. */
struct access {
	const struct record *memory;
	uint64_t start;
	uint64_t end;
	enum {
		READ,
		WRITE,
		FILL,
		BARRIER,
		HOST_BARRIER
	} kind;
	/* Once submitted: the value of its timeline at which it is over. */
	uint64_t value;
};

/* What the layer knows of one handle, of any kind. */
struct record {
	uint64_t handle;

	/* Memory. Stale memory has the CPU's cache, and that as last loaded. */
	enum memory_type type;
	uint64_t size;
	uint8_t *bytes;
	uint8_t *cache;
	uint8_t *loaded;
	/* The pages that it imports. */
	void *pages;

	/* A buffer or an image. */
	const struct record *memory;
	uint64_t offset;
	uint64_t pitch;
	uint32_t texel;

	/* What a command buffer does, or what is in flight on a timeline. */
	struct access *accesses;
	size_t count;
	size_t capacity;

	/* A timeline's last value: submitted, seen by the program, waited for. */
	uint64_t value;
	uint64_t seen;
	uint64_t awaited;
	/* The queue that signals it, and one that awaits it and is not idle yet. */
	VkQueue queue;
	VkQueue awaiter;

	/* A binary semaphore stands for this timeline's value. Then its export. */
	VkSemaphore timeline;
	VkDevice device;
	int vgem;
	pthread_t signaller;
};

/* These need the lock. The first makes a record if there is none. */
#define record_of(handle) find_record((uint64_t)(handle))
#define forget(handle) forget_record((uint64_t)(handle))
struct record *find_record(uint64_t handle);
void forget_record(uint64_t handle);

void each_record(void (*act)(const struct record *record));
void add_access(struct record *record, const struct access *access);

/* Reports a mistake of the program's, and ends it. */
__attribute__((noreturn)) void complain(const char *text);
/* Whether D3DCOPY_TEST_DROP says to act as if such calls were never made. */
bool dropped(const char *what);
/* Whether this call is the one that is to run out of memory. */
bool doomed(void);
/* Lavapipe's wait, which also lasts while the card is paused. */
VkResult wait_below(VkDevice device, const VkSemaphoreWaitInfo *info,
		    uint64_t timeout);
/* Needs the lock. Complains if a submitted command may still use @memory. */
void check_unused(const struct record *memory);

#endif /* CARD_STATE_H */

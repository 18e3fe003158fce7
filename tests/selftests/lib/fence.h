/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_FENCE_H
#define SELFTESTS_FENCE_H

#include "client.h"

/* A fence is held as a sync_file, which outlives DRM files and devices. */
bool fence_pending(int fence);
/* When it signalled, on CLOCK_MONOTONIC. Waits for that. */
int64_t fence_time(int fence);
/* Waits for and closes a fence. Returns 0 or its negative errno. */
int fence_finish(int fence);

uint32_t syncobj_create(const struct client *client);
void syncobj_destroy(const struct client *client, uint32_t syncobj);
uint32_t syncobj_from_fence(const struct client *client, int fence);
int syncobj_fence(const struct client *client, uint32_t syncobj);
/* Returns 0, -ETIME, or -EINVAL if the point has no fence. */
int syncobj_wait(const struct client *client, uint32_t syncobj, uint64_t point,
		 unsigned int seconds);
/* Waits through the driver, which then tells the state of the context. */
int context_wait(const struct client *client, uint32_t syncobj, uint64_t point,
		 int64_t deadline_ns, struct drm_d3dcopy_ctx_wait *state);
bool syncobj_empty(const struct client *client, uint32_t syncobj);
void syncobj_signal(const struct client *client, uint32_t syncobj,
		    uint64_t point);
uint64_t syncobj_value(const struct client *client, uint32_t syncobj);

#endif

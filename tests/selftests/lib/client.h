/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_CLIENT_H
#define SELFTESTS_CLIENT_H

#include <d3dcopy_drm.h>

#include "util.h"

/* A handle or id that no test gets far enough to be given. */
#define UNKNOWN_HANDLE 0x7fff0000U

/* An open render node with one context. */
struct client {
	int fd;
	uint32_t ctx;
	struct drm_d3dcopy_engine engine;
	struct drm_d3dcopy_limits limits;
};

struct buffer {
	uint32_t handle;
	size_t size;
	uint8_t *map;
};

/* Opens the node that D3DCOPY_ADAPTER names, or fails the test. */
struct client client_open(void);
/* Opens the @index'th other d3dcopy node than that of @client, if any. */
bool client_open_other(const struct client *client, unsigned int index,
		       struct client *other);
/* The same open file, with a new context. */
struct client client_sibling(const struct client *client);
bool client_can(const struct client *client, uint32_t engine_flags);
unsigned int client_minor(const struct client *client);
struct drm_d3dcopy_counters client_counters(const struct client *client);
struct drm_d3dcopy_counters device_counters(const struct client *client);
bool all_jobs_ended(struct drm_d3dcopy_counters counted);

bool driver_is(int fd, const char *name);

int context_try_create(int fd, uint32_t *ctx);
int context_destroy(const struct client *client);
struct drm_d3dcopy_ctx_state context_state(const struct client *client);

int buffer_try_create(const struct client *client, uint64_t size,
		      uint32_t flags, struct buffer *buffer);
struct buffer buffer_unmapped(const struct client *client, size_t size,
			      uint32_t flags);
int buffer_offset(const struct client *client, const struct buffer *buffer,
		  uint64_t *offset);
void buffer_map(const struct client *client, struct buffer *buffer);
struct buffer buffer_mapped(const struct client *client, size_t size);
struct buffer buffer_filled(const struct client *client, size_t size,
			    uint64_t seed);
bool buffer_holds(const struct buffer *buffer, uint64_t seed);
int handle_close(int fd, uint32_t handle);
void buffer_free(const struct client *client, struct buffer *buffer);

#endif

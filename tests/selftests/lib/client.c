// SPDX-License-Identifier: MIT
/* Render nodes, contexts and buffers. */

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "client.h"
#include "pattern.h"

static void query(int fd, uint32_t type, void *result, uint32_t size)
{
	struct drm_d3dcopy_query args = { type, size, user_pointer(result) };

	must(!call(fd, DRM_IOCTL_D3DCOPY_QUERY, &args));
}

bool driver_is(int fd, const char *name)
{
	char seen[32] = "";
	struct drm_version version = {
		.name = seen,
		.name_len = sizeof(seen) - 1,
	};

	return !call(fd, DRM_IOCTL_VERSION, &version) && !strcmp(seen, name);
}

static bool open_node(const char *path, struct client *client)
{
	client->fd = open(path, O_RDWR | O_CLOEXEC);
	if (client->fd < 0)
		return false;
	if (!driver_is(client->fd, "d3dcopy")) {
		close(client->fd);
		return false;
	}

	query(client->fd, DRM_D3DCOPY_QUERY_ENGINE, &client->engine,
	      sizeof(client->engine));
	query(client->fd, DRM_D3DCOPY_QUERY_LIMITS, &client->limits,
	      sizeof(client->limits));
	return true;
}

/* Opens a node of @engine, if given, other than @not_minor, after @skip such. */
static bool find_node(const char *engine, unsigned int not_minor,
		      unsigned int skip, struct client *client)
{
	bool found = false;
	glob_t nodes;

	if (glob("/dev/dri/renderD*", 0, NULL, &nodes))
		return false;

	for (size_t i = 0; i < nodes.gl_pathc && !found; i++) {
		if (!open_node(nodes.gl_pathv[i], client))
			continue;
		found = (!*engine || !strcmp(engine, client->engine.name)) &&
			client_minor(client) != not_minor && !skip--;
		if (!found)
			close(client->fd);
	}
	globfree(&nodes);
	return found;
}

struct client client_open(void)
{
	const char *adapter = getenv("D3DCOPY_ADAPTER") ?: "";
	struct client client = { 0 };

	if (*adapter == '/' ? !open_node(adapter, &client) :
			      !find_node(adapter, 0, 0, &client)) {
		note("cannot open a d3dcopy render node for D3DCOPY_ADAPTER=%s",
		     adapter);
		_exit(EXIT_FAILURE);
	}
	return client_sibling(&client);
}

bool client_open_other(const struct client *client, unsigned int index,
		       struct client *other)
{
	if (!find_node("", client_minor(client), index, other))
		return false;
	*other = client_sibling(other);
	return true;
}

struct client client_sibling(const struct client *client)
{
	struct client sibling = *client;

	must(!context_try_create(client->fd, &sibling.ctx));
	return sibling;
}

bool client_can(const struct client *client, uint32_t engine_flags)
{
	return (client->engine.flags & engine_flags) == engine_flags;
}

unsigned int client_minor(const struct client *client)
{
	struct stat status;

	must(!fstat(client->fd, &status));
	return minor(status.st_rdev);
}

static struct drm_d3dcopy_counters counters(int fd, uint32_t type)
{
	struct drm_d3dcopy_counters result = { 0 };

	query(fd, type, &result, sizeof(result));
	return result;
}

struct drm_d3dcopy_counters client_counters(const struct client *client)
{
	return counters(client->fd, DRM_D3DCOPY_QUERY_CLIENT_COUNTERS);
}

struct drm_d3dcopy_counters device_counters(const struct client *client)
{
	return counters(client->fd, DRM_D3DCOPY_QUERY_DEVICE_COUNTERS);
}

bool all_jobs_ended(struct drm_d3dcopy_counters counted)
{
	return counted.submits == counted.jobs_completed + counted.jobs_failed;
}

int context_try_create(int fd, uint32_t *ctx)
{
	struct drm_d3dcopy_ctx_create args = { 0 };
	int err = call(fd, DRM_IOCTL_D3DCOPY_CTX_CREATE, &args);

	*ctx = args.ctx;
	return err;
}

int context_destroy(const struct client *client)
{
	struct drm_d3dcopy_ctx_destroy args = { .ctx = client->ctx };

	return call(client->fd, DRM_IOCTL_D3DCOPY_CTX_DESTROY, &args);
}

struct drm_d3dcopy_ctx_state context_state(const struct client *client)
{
	struct drm_d3dcopy_ctx_state state = { .ctx = client->ctx };

	must(!call(client->fd, DRM_IOCTL_D3DCOPY_CTX_STATE, &state));
	return state;
}

int buffer_try_create(const struct client *client, uint64_t size,
		      uint32_t flags, struct buffer *buffer)
{
	struct drm_d3dcopy_bo_create args = { .size = size, .flags = flags };
	int err = call(client->fd, DRM_IOCTL_D3DCOPY_BO_CREATE, &args);

	*buffer = (struct buffer){ .handle = args.handle, .size = args.size };
	return err;
}

struct buffer buffer_unmapped(const struct client *client, size_t size,
			      uint32_t flags)
{
	struct buffer buffer;

	must(!buffer_try_create(client, size, flags, &buffer));
	return buffer;
}

int buffer_offset(const struct client *client, const struct buffer *buffer,
		  uint64_t *offset)
{
	struct drm_d3dcopy_bo_mmap_offset args = { .handle = buffer->handle };
	int err = call(client->fd, DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET, &args);

	*offset = args.offset;
	return err;
}

void buffer_map(const struct client *client, struct buffer *buffer)
{
	uint64_t offset;

	must(!buffer_offset(client, buffer, &offset));
	buffer->map = map_shared(client->fd, buffer->size, offset);
}

struct buffer buffer_mapped(const struct client *client, size_t size)
{
	struct buffer buffer = buffer_unmapped(client, size, 0);

	buffer_map(client, &buffer);
	return buffer;
}

struct buffer buffer_filled(const struct client *client, size_t size,
			    uint64_t seed)
{
	struct buffer buffer = buffer_mapped(client, size);

	pattern_fill(buffer.map, buffer.size, seed);
	return buffer;
}

bool buffer_holds(const struct buffer *buffer, uint64_t seed)
{
	return pattern_matches(buffer->map, buffer->size, seed);
}

int handle_close(int fd, uint32_t handle)
{
	struct drm_gem_close args = { .handle = handle };

	return call(fd, DRM_IOCTL_GEM_CLOSE, &args);
}

void buffer_free(const struct client *client, struct buffer *buffer)
{
	if (buffer->map)
		must(!munmap(buffer->map, buffer->size));
	must(!handle_close(client->fd, buffer->handle));
	*buffer = (struct buffer){ 0 };
}

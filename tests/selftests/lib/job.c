// SPDX-License-Identifier: MIT
/* Building and running jobs. */

#include <string.h>

#include "job.h"

#define EMPTY_ARRAY(table)                               \
	{                                                \
		user_pointer(table), 0, sizeof(*(table)) \
	}

void job_init(struct job *job, const struct client *client)
{
	job->client = client;
	job->args = (struct drm_d3dcopy_submit){
		.ctx = client->ctx,
		.stream = user_pointer(job->stream),
		.buffers = EMPTY_ARRAY(job->buffers),
		.waits = EMPTY_ARRAY(job->waits),
		.signals = EMPTY_ARRAY(job->signals),
	};
}

void job_init_copy(struct job *job, const struct client *client,
		   const struct buffer *dst, const struct buffer *src)
{
	job_init(job, client);
	job_linear(job, dst, 0, src, 0, src->size);
}

uint32_t job_buffer(struct job *job, const struct buffer *buffer)
{
	uint32_t i;

	for (i = 0; i < job->args.buffers.count; i++)
		if (job->buffers[i].handle == buffer->handle)
			return i;

	must(job->args.buffers.count++ < JOB_ENTRIES);
	job->buffers[i] = (struct drm_d3dcopy_buffer){ buffer->handle, 0 };
	return i;
}

static void *append(struct job *job, const void *packet, size_t size)
{
	void *end = (uint8_t *)job->stream + job->args.stream_size;

	job->args.stream_size += size;
	must(job->args.stream_size <= sizeof(job->stream));
	return memcpy(end, packet, size);
}

struct drm_d3dcopy_copy_linear *
job_linear(struct job *job, const struct buffer *dst, uint64_t dst_offset,
	   const struct buffer *src, uint64_t src_offset, uint32_t bytes)
{
	struct drm_d3dcopy_copy_linear packet = {
		.header = { DRM_D3DCOPY_OP_COPY_LINEAR, sizeof(packet) },
		.bytes = bytes,
		.src_offset = src_offset,
		.dst_offset = dst_offset,
	};

	packet.src_buffer = job_buffer(job, src);
	packet.dst_buffer = job_buffer(job, dst);
	return append(job, &packet, sizeof(packet));
}

struct drm_d3dcopy_copy *job_strided(struct job *job, const struct buffer *dst,
				     const struct buffer *src,
				     const struct drm_d3dcopy_copy *shape)
{
	struct drm_d3dcopy_copy packet = *shape;

	packet.header.opcode = DRM_D3DCOPY_OP_COPY;
	packet.header.length = sizeof(packet);
	packet.src_buffer = job_buffer(job, src);
	packet.dst_buffer = job_buffer(job, dst);
	return append(job, &packet, sizeof(packet));
}

void *job_repeat(struct job *job, size_t count)
{
	size_t size = job->args.stream_size;
	uint8_t *stream = shared_memory(count * size);

	for (size_t i = 0; i < count; i++)
		memcpy(stream + i * size, job->stream, size);
	job->args.stream = user_pointer(stream);
	job->args.stream_size = count * size;
	return stream + count * size;
}

void job_wait(struct job *job, uint32_t syncobj, uint64_t point)
{
	must(job->args.waits.count < JOB_ENTRIES);
	job->waits[job->args.waits.count++] =
		(struct drm_d3dcopy_sync){ .handle = syncobj, .point = point };
}

void job_signal(struct job *job, uint32_t syncobj, uint64_t point)
{
	must(job->args.signals.count < JOB_ENTRIES);
	job->signals[job->args.signals.count++] =
		(struct drm_d3dcopy_sync){ .handle = syncobj, .point = point };
}

int job_submit(struct job *job)
{
	return call(job->client->fd, DRM_IOCTL_D3DCOPY_SUBMIT, &job->args);
}

int job_try_start(struct job *job)
{
	uint32_t done = syncobj_create(job->client);
	int result;

	job_signal(job, done, 0);
	result = job_submit(job) ?: syncobj_fence(job->client, done);
	job->args.signals.count--;
	syncobj_destroy(job->client, done);
	return result;
}

int job_start(struct job *job)
{
	int fence = job_try_start(job);

	if (fence < 0)
		note("submit failed: %s", strerror(-fence));
	must(fence >= 0);
	return fence;
}

int job_run(struct job *job)
{
	return fence_finish(job_start(job));
}

int long_copy_start(const struct client *client, const struct buffer *dst,
		    const struct buffer *src, unsigned int times)
{
	struct job job;

	job_init(&job, client);
	while (times--)
		job_linear(&job, dst, 0, src, 0, src->size);
	return job_start(&job);
}

int copy_start(const struct client *client, const struct buffer *dst,
	       const struct buffer *src)
{
	return long_copy_start(client, dst, src, 1);
}

int copy_run(const struct client *client, const struct buffer *dst,
	     const struct buffer *src)
{
	return fence_finish(copy_start(client, dst, src));
}

bool client_works(const struct client *client)
{
	static uint64_t seed = 1000;
	struct buffer src = buffer_filled(client, 16 * KIB, ++seed);
	struct buffer dst = buffer_mapped(client, src.size);
	bool right = !copy_run(client, &dst, &src) && buffer_holds(&dst, seed);

	buffer_free(client, &dst);
	buffer_free(client, &src);
	return right;
}

bool fence_held(const struct client *client, int fence)
{
	struct client later = client_sibling(client);

	must(client_works(&later));
	must(!context_destroy(&later));
	return fence_pending(fence);
}

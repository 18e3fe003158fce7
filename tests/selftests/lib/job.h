/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_JOB_H
#define SELFTESTS_JOB_H

#include "fence.h"

#define JOB_PACKETS 512
#define JOB_ENTRIES 8

/* A submit in the making. @args points into it, so it cannot be copied. */
struct job {
	const struct client *client;
	struct drm_d3dcopy_submit args;
	struct drm_d3dcopy_buffer buffers[JOB_ENTRIES];
	struct drm_d3dcopy_sync waits[JOB_ENTRIES];
	struct drm_d3dcopy_sync signals[JOB_ENTRIES];
	uint64_t stream[JOB_PACKETS * sizeof(struct drm_d3dcopy_copy) / 8];
};

void job_init(struct job *job, const struct client *client);
/* Like job_init(), then adds a copy of all of @src to the start of @dst. */
void job_init_copy(struct job *job, const struct client *client,
		   const struct buffer *dst, const struct buffer *src);
/* Returns the buffer's index in the table, adding it if need be. */
uint32_t job_buffer(struct job *job, const struct buffer *buffer);
struct drm_d3dcopy_copy_linear *
job_linear(struct job *job, const struct buffer *dst, uint64_t dst_offset,
	   const struct buffer *src, uint64_t src_offset, uint32_t bytes);
/* Adds @shape, with its header and buffer indexes filled in. */
struct drm_d3dcopy_copy *job_strided(struct job *job, const struct buffer *dst,
				     const struct buffer *src,
				     const struct drm_d3dcopy_copy *shape);
/* Repeats the stream @count times and returns its end. Add no packet after. */
void *job_repeat(struct job *job, size_t count);
void job_wait(struct job *job, uint32_t syncobj, uint64_t point);
void job_signal(struct job *job, uint32_t syncobj, uint64_t point);

/* Returns 0 or a negative errno. A job can be submitted many times. */
int job_submit(struct job *job);
/* Returns the job's fence or a negative errno. */
int job_try_start(struct job *job);
/* Returns the fence of a job that must be accepted. */
int job_start(struct job *job);
/* Returns the result of a job that must be accepted. */
int job_run(struct job *job);

int copy_start(const struct client *client, const struct buffer *dst,
	       const struct buffer *src);
int copy_run(const struct client *client, const struct buffer *dst,
	     const struct buffer *src);
/* Starts a job that makes the same copy @times over, to keep the engine busy. */
int long_copy_start(const struct client *client, const struct buffer *dst,
		    const struct buffer *src, unsigned int times);
/* Whether a copy between two new buffers gives the right bytes. */
bool client_works(const struct client *client);
/* Whether @fence stays pending while a later job of another context runs. */
bool fence_held(const struct client *client, int fence);

#endif

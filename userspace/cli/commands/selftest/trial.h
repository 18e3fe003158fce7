/* SPDX-License-Identifier: MIT */
#ifndef CLI_TRIAL_H
#define CLI_TRIAL_H

#include "common/session.h"

/* Every store holds this much. The texture is R8, and rows of it are packed. */
#define TRIAL_WIDTH 512
#define TRIAL_HEIGHT 128
#define TRIAL_DEPTH 4
#define TRIAL_BYTES ((size_t)TRIAL_WIDTH * TRIAL_HEIGHT * TRIAL_DEPTH)

/* Waiting this long, in nanoseconds, means that the adapter has hung. */
#define TRIAL_PATIENCE 120000000000ULL

enum store_id {
	/* Buffers that stay mapped: an upload one, and one for both ways. */
	STORE_UPLOAD,
	STORE_HOST,
	STORE_LOCAL,
	STORE_TEXTURE,
	STORE_READBACK,
	/* A buffer in whatever shared memory is being tried. */
	STORE_SHARED,
	STORES
};

/* A resource, and what the CPU says it should hold. */
struct store {
	struct d3dcopy_resource *resource;
	uint8_t *mapped;
	uint32_t state;
	uint8_t model[TRIAL_BYTES];
};

/* One check of "d3dcopy selftest": copies on an adapter, and on a model. */
struct trial {
	struct session session;
	struct store stores[STORES];
	unsigned short seed[3];
	/* Nothing can be released, as the adapter would never let go of it. */
	bool hung;
};

/* The list starts open. trial_close() is due even after a failure. */
int trial_open(struct trial *trial, const char *adapter);
void trial_close(struct trial *trial);

/* Makes a new local buffer, which should be all zero. */
int trial_renew_local(struct trial *trial);
/* Makes the shared store, at the start of @heap. */
int trial_place_shared(struct trial *trial, struct d3dcopy_heap *heap);

uint32_t trial_random(struct trial *trial, uint32_t limit);
/* Gives a mapped store new bytes. */
void trial_scribble(struct trial *trial, enum store_id id);

/* Each records a copy, and makes it in the model. */
void trial_copy(struct trial *trial, enum store_id to, size_t to_offset,
		enum store_id from, size_t from_offset, size_t bytes);
/* A random box between the texture and a random footprint in a buffer. */
void trial_copy_box(struct trial *trial, enum store_id buffer, bool to_texture);

/* Executes the list, and starts it again. */
int trial_submit(struct trial *trial);
/* Gives -1 for a wait's error, or its timeout. */
int trial_waited(struct trial *trial, int ret);
/* Submits and waits. */
int trial_run(struct trial *trial);

/* Compares a store with its model: as it is mapped now, or by reading it back. */
int trial_compare(struct trial *trial, enum store_id id);
int trial_verify(struct trial *trial, enum store_id id);

#endif

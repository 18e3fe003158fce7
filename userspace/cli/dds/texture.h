/* SPDX-License-Identifier: MIT */
#ifndef CLI_TEXTURE_H
#define CLI_TEXTURE_H

#include "common/staging.h"
#include "dds/dds.h"

/* A DDS file, and the Direct3D 12 texture that holds its payload. */
struct texture {
	struct dds dds;
	struct staging staging;
	/* Direct3D 12 has no such texture, so another carries the bytes. */
	bool carried;
};

/* Reads the header. staging_fini() undoes it. */
int texture_init(struct texture *texture, FILE *file);

/* Reads the payload, which the caller frees. A short pipe may change the layout. */
int texture_read_payload(struct texture *texture, FILE *file,
			 uint8_t **payload);

/* Lays the payload out in a buffer of staging.total bytes. */
void texture_stage(const struct texture *texture, uint8_t *payload,
		   uint8_t *buffer);

/*
 * The reverse. Bits that no Direct3D 12 plane holds, the X24 beside a stencil,
 * are taken from the original payload.
 */
void texture_unstage(const struct texture *texture, uint8_t *buffer,
		     const uint8_t *original, uint8_t *payload);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef D3C_SHARING_ENVELOPE_H
#define D3C_SHARING_ENVELOPE_H

#include <stddef.h>

/*
 * One descriptor that carries another and a note about it: a socket with one
 * message, which readers only peek at. Both return a negative errno on failure.
 */

/* Returns the envelope. */
int d3c_envelope_seal(const void *note, size_t size, int fd);

/* Gets a note of exactly @size bytes and, unless @fd is NULL, the descriptor. */
int d3c_envelope_peek(int envelope, void *note, size_t size, int *fd);

#endif /* D3C_SHARING_ENVELOPE_H */

/* SPDX-License-Identifier: MIT */
#ifndef FUZZ_WORLD_H
#define FUZZ_WORLD_H

#include <stdatomic.h>

#include "gate.h"

/* A file's handles of each kind are 1 to SLOTS, less what has been lost. */
#define SLOTS 5
#define SMALLEST (16 * KIB)

/* Descriptors that all threads use, and that any may replace at any time. */
struct shelf {
	int fds[3];
	atomic_bool filled[3];
};

struct world {
	/* On the device under test, but the last on another if there is one. */
	struct client files[3];
	struct shelf own_dmabufs, foreign_dmabufs, fences;
	/* The device's debugfs file for injecting faults, or -1. */
	int inject;
};

extern struct world world;

void world_open(void);
/* Closes everything, so that all jobs must end. */
void world_close(void);

/* These are for the bodies of steps. */
const struct client *any_file(void);
uint32_t any_handle(void);
/* Puts the new file @fd, with a full set of handles, in the place of @file. */
void file_replace(const struct client *file, int fd);

/* Returns one of the shelf's descriptors, or -1. */
int shelf_any(const struct shelf *shelf);
/* Takes @fd, unless it is an error. */
void shelf_put(struct shelf *shelf, int fd);

/* Shuts the calling thread's gate, and returns its fence; -1 without gates. */
int world_shut_gate(void);
/* A thread must do this before it blocks: anyone may be waiting for its gate. */
void world_open_gate(void);

#endif

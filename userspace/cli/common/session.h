/* SPDX-License-Identifier: MIT */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "common/staging.h"

#define SESSION_RESOURCES 4

/* A device with one copy queue, one list, and the resources of one job. */
struct session {
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
	struct d3dcopy_resource *resources[SESSION_RESOURCES];
	unsigned int resource_count;
};

/* What D3DCOPY_ADAPTER names, or NULL. */
const char *environment_adapter(void);

/*
 * With no adapter, the library chooses. The list starts closed.
 * session_close() is due even after a failure.
 */
int session_open(struct session *session, const char *adapter);
void session_close(struct session *session);

/* Fails, before the kernel would kill us, if the machine has too little. */
int check_memory(uint64_t bytes);

/* Makes an upload and a readback buffer, which the session owns. */
int session_buffers(struct session *session, const struct staging *staging,
		    struct d3dcopy_resource **upload,
		    struct d3dcopy_resource **readback);

/* Gives a default-heap resource that the session owns, or NULL. */
struct d3dcopy_resource *session_resource(struct session *session,
					  const struct staging *staging);

/* Empties the list, and starts recording. */
int session_record(struct session *session);

/* Records a copy of every subresource from its footprint. */
void session_upload(struct session *session, struct d3dcopy_resource *texture,
		    struct d3dcopy_resource *buffer,
		    const struct staging *staging);

/* Records the reverse, and closes the list. */
int session_readback(struct session *session, struct d3dcopy_resource *buffer,
		     struct d3dcopy_resource *resource,
		     const struct staging *staging);

/* Executes the closed list, and waits for it. */
int session_run(struct session *session);

/* Reads the bytes that hardware and CPUs have moved so far. */
int session_count(struct session *session, uint64_t *hardware, uint64_t *cpu);

#endif

/* SPDX-License-Identifier: MIT */
#ifndef D3C_RECORD_RECORDING_H
#define D3C_RECORD_RECORDING_H

#include "backend/packet.h"
#include "base/index.h"
#include "debug/tracker.h"

/* A resource's plane in a recording's table. */
struct d3c_entry {
	const struct d3c_binding *binding;
	/* Its last use since a barrier, which need not be logged again. */
	uint32_t last_kind;
	uint32_t last_subresource;
};

#define D3C_NO_USE UINT32_MAX

/**
 * struct d3c_recording - The commands of one list between Reset and Close
 * @link: In its allocator's lists.
 * @packets: Its copies.
 * @entries: Its table: a &struct d3c_entry, holding a reference, for each
 *	buffer number in @packets.
 * @memories: The same table as the backend wants it.
 * @index: The buffer number of each binding.
 * @events: For the debug layer, what its commands do to states.
 * @stamps: A &struct d3c_stamp for each timestamp among @packets.
 * @values: A buffer that immediate writes are copied from, or NULL. It is kept
 *	for the next recording; a full one lives on in @entries.
 * @values_used: Its bytes in use.
 * @bytes: Bytes that it copies.
 * @rows: Rows that it copies.
 * @has_dmabuf: It uses one, and so may have to wait for other drivers.
 * @list_name: For the debug layer, its list's name at Close.
 * @running: Queued jobs that hold it, under the device's lock.
 */
struct d3c_recording {
	struct d3c_link link;
	struct d3c_vector packets;
	struct d3c_vector entries;
	struct d3c_vector memories;
	struct d3c_index index;
	struct d3c_vector events;
	struct d3c_vector stamps;
	struct d3dcopy_resource *values;
	uint32_t values_used;
	uint64_t bytes;
	uint64_t rows;
	bool has_dmabuf;
	char *list_name;
	uint32_t running;
};

/* One side of a copy. A buffer is subresource 0 whatever its surface. */
struct d3c_side {
	struct d3dcopy_resource *resource;
	uint32_t subresource;
	struct d3c_surface surface;
};

/* Drops its commands and references, and keeps its memory. */
void d3c_recording_clear(struct d3c_recording *recording);
void d3c_recording_free(struct d3c_recording *recording);

struct d3c_stream d3c_recording_stream(const struct d3c_recording *recording);

/* These return 0 or -ENOMEM, and leave the message to their caller. */
int d3c_recording_bytes(struct d3c_recording *recording,
			const struct d3dcopy_resource *dst, uint64_t dst_offset,
			const struct d3dcopy_resource *src, uint64_t src_offset,
			uint64_t bytes);
/* The two surfaces have the same number of blocks on each axis. */
int d3c_recording_surfaces(struct d3c_recording *recording,
			   const struct d3c_side *dst,
			   const struct d3c_side *src);
int d3c_recording_stamp(struct d3c_recording *recording,
			const struct d3dcopy_resource *buffer, uint64_t offset);
int d3c_recording_log(struct d3c_recording *recording,
		      const struct d3c_event *event);
int d3c_recording_log_global(struct d3c_recording *recording,
			     const struct d3c_event *event);

/* Logs that a copy uses a subresource, if the debug layer tracks it. */
static inline int d3c_recording_use(struct d3c_recording *recording,
				    const struct d3c_call *call,
				    struct d3dcopy_resource *resource,
				    uint32_t subresource,
				    enum d3c_event_kind kind)
{
	if (!resource->tracked)
		return 0;
	return d3c_recording_log(recording, &(struct d3c_event){
						    .resource = resource,
						    .call = call->name,
						    .position = call->position,
						    .subresource = subresource,
						    .kind = kind,
					    });
}

#endif /* D3C_RECORD_RECORDING_H */

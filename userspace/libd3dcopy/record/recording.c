// SPDX-License-Identifier: MIT
/* Lowering checked copies to packets. */
#include <stdlib.h>

#include "record/recording.h"

/* A packet counts its row's bytes in 32 bits. */
#define MAX_LINEAR_BYTES (2 * GIB)

void d3c_recording_clear(struct d3c_recording *recording)
{
	const struct d3c_entry *entries = recording->entries.data;
	size_t i;

	for (i = 0; i < recording->entries.size / sizeof(*entries); i++)
		d3c_resource_put(entries[i].binding->resource);

	d3c_index_clear(&recording->index);
	recording->packets.size = 0;
	recording->entries.size = 0;
	recording->memories.size = 0;
	recording->events.size = 0;
	recording->stamps.size = 0;
	recording->values_used = 0;
	recording->bytes = 0;
	recording->rows = 0;
	recording->has_dmabuf = false;
	free(recording->list_name);
	recording->list_name = NULL;
}

void d3c_recording_free(struct d3c_recording *recording)
{
	d3c_recording_clear(recording);
	d3c_index_fini(&recording->index);
	d3c_vector_fini(&recording->packets);
	d3c_vector_fini(&recording->entries);
	d3c_vector_fini(&recording->memories);
	d3c_vector_fini(&recording->events);
	d3c_vector_fini(&recording->stamps);
	if (recording->values)
		d3c_resource_put(recording->values);
	free(recording);
}

struct d3c_stream d3c_recording_stream(const struct d3c_recording *recording)
{
	return (struct d3c_stream){
		.packets = recording->packets.data,
		.size = recording->packets.size,
		.memories = recording->memories.data,
		.memory_count = recording->index.count,
		.stamps = recording->stamps.data,
		.stamp_count =
			recording->stamps.size / sizeof(struct d3c_stamp),
	};
}

static __cold uint32_t add_entry(struct d3c_recording *recording,
				 const struct d3c_binding *binding)
{
	struct d3c_memory **memory;
	struct d3c_entry *entry;
	uint32_t number = D3C_INDEX_NONE;

	entry = d3c_vector_push(&recording->entries, sizeof(*entry));
	memory = d3c_vector_push(&recording->memories,
				 sizeof(struct d3c_memory *));
	if (entry && memory)
		number = d3c_index_add(&recording->index, (uintptr_t)binding);
	if (number == D3C_INDEX_NONE) {
		recording->entries.size =
			recording->index.count * sizeof(*entry);
		recording->memories.size =
			recording->index.count * sizeof(struct d3c_memory *);
		return number;
	}

	d3c_ref(&binding->resource->refs);
	*entry = (struct d3c_entry){ binding, D3C_NO_USE, 0 };
	*memory = &binding->heap->memory;
	if (binding->heap->memory.flags & D3C_MEMORY_DMABUF)
		recording->has_dmabuf = true;
	return number;
}

static inline uint32_t number_of(struct d3c_recording *recording,
				 const struct d3c_binding *binding)
{
	uint32_t number = d3c_index_find(&recording->index, (uintptr_t)binding);

	return number == D3C_INDEX_NONE ? add_entry(recording, binding) :
					  number;
}

static inline int append(struct d3c_recording *recording,
			 struct drm_d3dcopy_copy *copy,
			 const struct d3c_binding *dst,
			 const struct d3c_binding *src)
{
	copy->dst_buffer = number_of(recording, dst);
	copy->src_buffer = number_of(recording, src);
	if (copy->dst_buffer == D3C_INDEX_NONE ||
	    copy->src_buffer == D3C_INDEX_NONE ||
	    d3c_packet_append(&recording->packets, copy))
		return -ENOMEM;

	recording->bytes += d3dcopy_copy_bytes(copy);
	recording->rows += d3c_copy_rows(copy);
	return 0;
}

int d3c_recording_bytes(struct d3c_recording *recording,
			const struct d3dcopy_resource *dst, uint64_t dst_offset,
			const struct d3dcopy_resource *src, uint64_t src_offset,
			uint64_t bytes)
{
	uint64_t done;

	for (done = 0; done < bytes; done += MAX_LINEAR_BYTES) {
		struct drm_d3dcopy_copy copy = {
			.row_bytes = min_u64(bytes - done, MAX_LINEAR_BYTES),
			.dst_offset = dst->offset + dst_offset + done,
			.src_offset = src->offset + src_offset + done,
			.rows = 1,
			.slices = 1,
		};

		if (append(recording, &copy, dst->bindings, src->bindings))
			return -ENOMEM;
	}
	return 0;
}

int d3c_recording_surfaces(struct d3c_recording *recording,
			   const struct d3c_side *dst,
			   const struct d3c_side *src)
{
	const struct d3c_surface *to = &dst->surface, *from = &src->surface;
	struct drm_d3dcopy_copy copy = {
		.row_bytes = d3c_surface_row_bytes(from),
		.rows = d3c_surface_rows(from),
		.slices = from->depth,
		.dst_offset = to->offset,
		.src_offset = from->offset,
		.dst_row_pitch = to->row_pitch,
		.src_row_pitch = from->row_pitch,
		.dst_slice_pitch = to->slice_pitch,
		.src_slice_pitch = from->slice_pitch,
	};

	/* Taking the padding along turns many rows into one run. */
	if (to->owns_padding && from->owns_padding &&
	    to->row_pitch == from->row_pitch)
		copy.row_bytes = to->row_pitch;
	d3dcopy_copy_join(&copy);

	return append(recording, &copy, &dst->resource->bindings[to->plane],
		      &src->resource->bindings[from->plane]);
}

int d3c_recording_stamp(struct d3c_recording *recording,
			const struct d3dcopy_resource *buffer, uint64_t offset)
{
	uint32_t number = number_of(recording, buffer->bindings);
	struct d3c_stamp *stamp = NULL;

	if (number != D3C_INDEX_NONE)
		stamp = d3c_vector_push(&recording->stamps, sizeof(*stamp));
	if (!stamp)
		return -ENOMEM;

	*stamp = (struct d3c_stamp){
		.at = recording->packets.size,
		.buffer = number,
		.offset = buffer->offset + offset,
	};
	return 0;
}

int d3c_recording_log_global(struct d3c_recording *recording,
			     const struct d3c_event *event)
{
	struct d3c_event *logged =
		d3c_vector_push(&recording->events, sizeof(*logged));
	struct d3c_entry *entries = recording->entries.data;
	uint32_t i;

	if (!logged)
		return -ENOMEM;
	*logged = *event;
	for (i = 0; i < recording->index.count; i++)
		entries[i].last_kind = D3C_NO_USE;
	return 0;
}

int d3c_recording_log(struct d3c_recording *recording,
		      const struct d3c_event *event)
{
	uint32_t number = number_of(recording, event->resource->bindings);
	struct d3c_entry *entry = recording->entries.data;
	struct d3c_event *logged;

	if (number == D3C_INDEX_NONE)
		return -ENOMEM;

	entry += number;
	if (entry->last_kind == event->kind &&
	    entry->last_subresource == event->subresource)
		return 0;

	logged = d3c_vector_push(&recording->events, sizeof(*logged));
	if (!logged)
		return -ENOMEM;
	*logged = *event;
	entry->last_kind = d3c_event_is_use(event->kind) ? event->kind :
							   D3C_NO_USE;
	entry->last_subresource = event->subresource;
	return 0;
}

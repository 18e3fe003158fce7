/* SPDX-License-Identifier: MIT */
#ifndef D3C_RECORD_ALLOCATOR_H
#define D3C_RECORD_ALLOCATOR_H

#include "record/recording.h"

/**
 * struct d3dcopy_allocator - The owner of recordings
 * @refs: The program's reference, one for each list whose commands it holds,
 *	and one for each of those in a queued job.
 * @device: Its device, whose lock guards the rest.
 * @type: The type of its lists.
 * @busy: A list is recording into it.
 * @running: Its recordings in queued jobs.
 * @generation: Counts its resets.
 * @used: Recordings made since the last.
 * @spare: Empty recordings, with their memory.
 */
struct d3dcopy_allocator {
	atomic_uint refs;
	struct d3dcopy_device *device;
	enum d3dcopy_list_type type;
	bool busy;
	uint32_t running;
	uint64_t generation;
	struct d3c_link used;
	struct d3c_link spare;
};

int d3c_check_list_type(const struct d3c_call *call,
			enum d3dcopy_list_type type);
const char *d3c_list_type_name(enum d3dcopy_list_type type);

/* Both need the device's lock. */
int d3c_allocator_begin(const struct d3c_call *call,
			struct d3dcopy_allocator *allocator,
			struct d3c_recording **out);
int d3c_allocator_reset(struct d3dcopy_allocator *allocator);

#endif /* D3C_RECORD_ALLOCATOR_H */

/* SPDX-License-Identifier: MIT */
#ifndef D3C_DEBUG_TRACKER_H
#define D3C_DEBUG_TRACKER_H

#include "base/vector.h"
#include "debug/event.h"

/**
 * struct d3c_pass - One replay of events, under the device's lock
 * @device: The device.
 * @type: The type of the lists.
 * @job: The job that they make up. Its queue is 0 at Close, where nothing is
 *	known of the states that a list starts from.
 * @unfinished: Says whether an earlier job may still be running; may be NULL.
 * @number: Marks the subresources that this pass has touched.
 * @touched: The first of them.
 * @errors: How many were found.
 */
struct d3c_pass {
	struct d3dcopy_device *device;
	enum d3dcopy_list_type type;
	struct d3c_access job;
	bool (*unfinished)(struct d3dcopy_device *device,
			   const struct d3c_access *job);
	uint64_t number;
	struct d3c_tracked *touched;
	uint32_t errors;
};

/* Replays one list's events, and reports those that are wrong. */
void d3c_pass_replay(struct d3c_pass *pass, struct d3c_vector *events,
		     char *const *list_name);

/* Makes the states that the pass reached the real ones, after decay. */
void d3c_pass_commit(struct d3c_pass *pass);

#endif /* D3C_DEBUG_TRACKER_H */

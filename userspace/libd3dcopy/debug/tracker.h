/* SPDX-License-Identifier: MIT */
#ifndef D3C_DEBUG_TRACKER_H
#define D3C_DEBUG_TRACKER_H

#include "base/vector.h"
#include "core/resource.h"

enum d3c_event_kind {
	D3C_EVENT_READ,
	D3C_EVENT_WRITE_PART,
	D3C_EVENT_WRITE_WHOLE,
	D3C_EVENT_TRANSITION,
	D3C_EVENT_BEGIN_SPLIT,
	D3C_EVENT_END_SPLIT,
	/* An aliasing barrier brings the resource into use. */
	D3C_EVENT_ACTIVATE,
};

/* Whether it is a copy's use of a resource, and not a barrier. */
static inline bool d3c_event_is_use(enum d3c_event_kind kind)
{
	return kind <= D3C_EVENT_WRITE_WHOLE;
}

/**
 * struct d3c_event - Something that a command does to a tracked resource
 * @resource: The resource.
 * @call: The command's name.
 * @position: Its place in the list.
 * @subresource: An index, or D3DCOPY_ALL_SUBRESOURCES.
 * @before: For a barrier, the state that it leaves.
 * @after: For a barrier, the state that it enters.
 * @kind: What it does.
 * @reported: Close has already found it wrong.
 */
struct d3c_event {
	struct d3dcopy_resource *resource;
	const char *call;
	uint32_t position;
	uint32_t subresource;
	uint32_t before;
	uint32_t after;
	enum d3c_event_kind kind;
	bool reported;
};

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

/* SPDX-License-Identifier: MIT */
#ifndef D3C_DEBUG_EVENT_H
#define D3C_DEBUG_EVENT_H

#include "core/resource.h"

enum d3c_event_kind {
	D3C_EVENT_READ,
	D3C_EVENT_WRITE_PART,
	/* A copy between two parts of one subresource. */
	D3C_EVENT_READ_WRITE,
	D3C_EVENT_WRITE_WHOLE,
	D3C_EVENT_TRANSITION,
	D3C_EVENT_BEGIN_SPLIT,
	D3C_EVENT_END_SPLIT,
	/* An aliasing barrier brings the resource into use. */
	D3C_EVENT_ACTIVATE,
	D3C_EVENT_DISCARD,
	/* Enhanced barriers. A global one has no resource. */
	D3C_EVENT_LAYOUT,
	D3C_EVENT_BEGIN_LAYOUT,
	D3C_EVENT_END_LAYOUT,
	D3C_EVENT_GLOBAL,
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
 * @before: For a barrier, the state or layout that it leaves.
 * @after: The one that it enters. For a discard, the state that it needs, or 0.
 * @waits: For an enhanced barrier, the copy accesses that it waits for.
 * @access: The access after it. For a discard, the one that it needs, or 0.
 * @kind: What it does.
 * @discards: It initialises a placed target.
 * @continues: The event before it is for other subresources of the same barrier.
 * @reported: Close has already found it wrong.
 */
struct d3c_event {
	struct d3dcopy_resource *resource;
	const char *call;
	uint32_t position;
	uint32_t subresource;
	uint32_t before;
	uint32_t after;
	uint32_t waits;
	uint32_t access;
	enum d3c_event_kind kind;
	bool discards;
	bool continues;
	bool reported;
};

#endif /* D3C_DEBUG_EVENT_H */

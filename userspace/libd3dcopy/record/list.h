/* SPDX-License-Identifier: MIT */
#ifndef D3C_RECORD_LIST_H
#define D3C_RECORD_LIST_H

#include "record/allocator.h"

/**
 * struct d3dcopy_list - A command list
 * @device: Its device.
 * @type: Its type.
 * @open: It is recording.
 * @accepts: It is recording, and may hold copies.
 * @internal: It is the library's own, and the debug layer passes it by.
 * @enhanced: It has had an enhanced barrier since it began to record.
 * @call: The recording call that is being made.
 * @error: The first failure of a recording call.
 * @error_text: Its message.
 * @allocator: The owner of its commands, with a reference; NULL if it has never
 *	recorded.
 * @generation: The allocator's, when it began to record.
 * @recording: Its commands, valid while the generations agree.
 * @name: Its debug name, under the log's lock.
 */
struct d3dcopy_list {
	struct d3dcopy_device *device;
	enum d3dcopy_list_type type;
	bool open;
	bool accepts;
	bool internal;
	bool enhanced;
	struct d3c_call call;
	int error;
	char *error_text;
	struct d3dcopy_allocator *allocator;
	uint64_t generation;
	struct d3c_recording *recording;
	char *name;
};

__cold void d3c_list_refuse(struct d3dcopy_list *list);
__cold void d3c_list_fail(struct d3dcopy_list *list, int err);

/* Starts a recording call. Returns false if it is to do nothing. */
static inline bool d3c_list_enter(struct d3dcopy_list *list, const char *name)
{
	list->call.name = name;
	list->call.position++;
	if (unlikely(!list->accepts)) {
		d3c_list_refuse(list);
		return false;
	}
	return true;
}

/* Ends one, with the result that Close is to give. */
static inline void d3c_list_leave(struct d3dcopy_list *list, int err)
{
	if (unlikely(err))
		d3c_list_fail(list, err);
}

/* Refuses NULL in place of @what, and a resource of another device. */
int d3c_list_check_resource(const struct d3dcopy_list *list,
			    enum d3dcopy_message_id null,
			    const struct d3dcopy_resource *resource,
			    const char *what);

/* Refuses a NULL array of @count things. */
int d3c_list_check_array(const struct d3dcopy_list *list,
			 enum d3dcopy_message_id id, const void *array,
			 uint32_t count, const char *what);

/* Reports that a recording ran out of memory; returns -ENOMEM. */
__cold int d3c_list_no_memory(const struct d3c_call *call);

#endif /* D3C_RECORD_LIST_H */

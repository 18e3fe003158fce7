// SPDX-License-Identifier: MIT
/* A command list's life: recording, closed, failed. */
#include <stdlib.h>
#include <string.h>

#include "record/list.h"

static struct d3c_call call_on(const struct d3dcopy_list *list,
			       const char *name)
{
	struct d3c_call call = d3c_call(&list->device->log, name);

	call.list_name = &list->name;
	return call;
}

static int check_allocator(const struct d3c_call *call,
			   const struct d3dcopy_device *device,
			   enum d3dcopy_list_type type,
			   const struct d3dcopy_allocator *allocator)
{
	if (!allocator)
		return d3c_invalid(
			call,
			D3DCOPY_MSG_CREATECOMMANDLIST_NULL_COMMANDALLOCATOR,
			WHY("NULL", "a command allocator", "pass one"));
	if (allocator->type != type)
		return d3c_invalid(call,
				   D3DCOPY_MSG_WRONG_COMMAND_ALLOCATOR_TYPE,
				   WHY("a %s allocator", "a %s one",
				       "create both with the same type"),
				   d3c_list_type_name(allocator->type),
				   d3c_list_type_name(type));
	return d3c_device_check_owner(call, device, allocator->device,
				      "an allocator");
}

static int begin(const struct d3c_call *call, struct d3dcopy_list *list,
		 struct d3dcopy_allocator *allocator)
{
	int err = check_allocator(call, list->device, list->type, allocator);

	if (err)
		return err;

	d3c_device_lock(list->device);
	err = d3c_allocator_begin(call, allocator, &list->recording);
	if (!err)
		list->generation = allocator->generation;
	d3c_device_unlock(list->device);
	if (err)
		return err;

	d3c_ref(&allocator->refs);
	d3dcopy_allocator_release(list->allocator);
	list->allocator = allocator;
	list->open = true;
	list->enhanced = false;
	list->accepts = list->type != D3DCOPY_LIST_BUNDLE;
	list->call.position = 0;
	return 0;
}

static int create(struct d3dcopy_device *device, enum d3dcopy_list_type type,
		  struct d3dcopy_allocator *const *allocator,
		  struct d3dcopy_list **out)
{
	struct d3c_call call = d3c_call(&device->log, "CreateCommandList");
	int err = d3c_check_list_type(&call, type) ?:
			  d3c_device_check(&call, device);
	struct d3dcopy_list *list;

	if (out)
		*out = NULL;
	if (err)
		return err;

	list = calloc(1, sizeof(*list));
	if (!list)
		return d3c_no_memory(&call);
	list->device = d3c_device_get(device);
	list->type = type;
	list->call = call_on(list, NULL);

	if (allocator)
		err = begin(&call, list, *allocator);
	if (err || !out)
		d3dcopy_list_release(list);
	else
		*out = list;
	return err;
}

int d3dcopy_list_create(struct d3dcopy_device *device,
			enum d3dcopy_list_type type,
			struct d3dcopy_allocator *allocator,
			struct d3dcopy_list **list)
{
	return create(device, type, &allocator, list);
}

int d3dcopy_list_create_closed(struct d3dcopy_device *device,
			       enum d3dcopy_list_type type,
			       struct d3dcopy_list **list)
{
	return create(device, type, NULL, list);
}

/* Needs the device's lock. */
static void check_states(struct d3dcopy_list *list)
{
	struct d3c_pass pass = { .device = list->device, .type = list->type };

	d3c_pass_replay(&pass, &list->recording->events, &list->name);
	if (pass.errors)
		d3c_list_leave(list, d3c_debug_result(&list->device->log));

	/* The recording may outlive the list. Without memory it has no name. */
	if (list->name)
		list->recording->list_name = strdup(list->name);
}

static void end(struct d3dcopy_list *list, bool check)
{
	d3c_device_lock(list->device);
	if (check)
		check_states(list);
	list->allocator->busy = false;
	d3c_device_unlock(list->device);

	list->open = false;
	list->accepts = false;
}

static int failure(const struct d3dcopy_list *list)
{
	if (list->error_text)
		d3c_set_last_error(list->error_text);
	return list->error;
}

static int refuse_closed(const struct d3dcopy_list *list, const char *name)
{
	struct d3c_call call = call_on(list, name);

	return d3c_fail(&call, -EPERM, D3DCOPY_MSG_COMMAND_LIST_CLOSED,
			WHY("a closed list", "one that is recording",
			    "reset the list first"));
}

int d3dcopy_list_close(struct d3dcopy_list *list)
{
	if (!list->open)
		return refuse_closed(list, "Close");

	end(list, list->device->log.debug && !list->error);
	return failure(list);
}

int d3dcopy_list_reset(struct d3dcopy_list *list,
		       struct d3dcopy_allocator *allocator)
{
	struct d3c_call call = call_on(list, "CommandList::Reset");

	if (list->open)
		return d3c_fail(&call, -EPERM, D3DCOPY_MSG_COMMAND_LIST_OPEN,
				WHY("a list that is recording", "a closed one",
				    "close it first; a new list starts open"));
	return failure(list) ?: begin(&call, list, allocator);
}

void d3dcopy_list_release(struct d3dcopy_list *list)
{
	if (!list)
		return;

	if (list->open)
		end(list, false);
	d3dcopy_allocator_release(list->allocator);
	d3dcopy_device_release(list->device);
	free(list->error_text);
	free(list->name);
	free(list);
}

int d3dcopy_list_set_name(struct d3dcopy_list *list, const char *name)
{
	return d3c_name_set(&list->device->log, &list->name, name);
}

void d3c_list_fail(struct d3dcopy_list *list, int err)
{
	if (list->error)
		return;
	list->error = err;
	list->error_text = strdup(d3dcopy_last_error());
}

void d3c_list_refuse(struct d3dcopy_list *list)
{
	if (!list->open) {
		refuse_closed(list, list->call.name);
		return;
	}

	d3c_report(&list->call, D3DCOPY_MSG_INVALID_BUNDLE_API,
		   WHY("a bundle", "a DIRECT, COMPUTE or COPY list",
		       "record copies and barriers in one of those"));
	d3c_list_fail(list, -EPERM);
}

int d3c_list_check_resource(const struct d3dcopy_list *list,
			    enum d3dcopy_message_id null,
			    const struct d3dcopy_resource *resource,
			    const char *what)
{
	if (!resource)
		return d3c_invalid(&list->call, null,
				   WHY("NULL", "%s",
				       "check that its creation succeeded"),
				   what);
	return d3c_device_check_owner(&list->call, list->device,
				      resource->device, what);
}

int d3c_list_check_array(const struct d3dcopy_list *list,
			 enum d3dcopy_message_id id, const void *array,
			 uint32_t count, const char *what)
{
	if (array || !count)
		return 0;
	return d3c_invalid(&list->call, id,
			   WHY("NULL", "%u %s", "pass the array"), count, what);
}

int d3c_list_no_memory(const struct d3c_call *call)
{
	return d3c_fail(call, -ENOMEM, D3DCOPY_MSG_COMMAND_LIST_OUTOFMEMORY,
			WHY("no memory for the command", "room to record it",
			    "reset allocators whose work is done"));
}

void d3dcopy_list_unsupported(struct d3dcopy_list *list, const char *call)
{
	if (!d3c_list_enter(list, call))
		return;

	d3c_report(&list->call, D3DCOPY_MSG_UNSUPPORTED,
		   WHY("a command that d3dcopy does not have",
		       "only copies, barriers and timestamps",
		       "leave it out, or record it with a graphics API"));
	d3c_list_fail(list, -EPERM);
}

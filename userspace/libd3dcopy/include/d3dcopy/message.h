/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_MESSAGE_H
#define D3DCOPY_MESSAGE_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/*
 * Stable ids of messages: D3DCOPY_MSG_ and a name from message_ids.def. Those
 * below 0x10000 have the name and number of a D3D12_MESSAGE_ID.
 */
enum d3dcopy_message_id {
#define D3DCOPY_MESSAGE(name, number, ...) D3DCOPY_MSG_##name = (number),
#include "message_ids.def"
#undef D3DCOPY_MESSAGE
};

/**
 * enum d3dcopy_severity - How much a message matters
 * @D3DCOPY_SEVERITY_ERROR: The program is wrong, or the call failed.
 * @D3DCOPY_SEVERITY_WARNING: Valid, but probably not what was meant.
 * @D3DCOPY_SEVERITY_INFO: Valid and harmless; not printed by default.
 */
enum d3dcopy_severity {
	D3DCOPY_SEVERITY_ERROR = 1,
	D3DCOPY_SEVERITY_WARNING = 2,
	D3DCOPY_SEVERITY_INFO = 3,
};

/**
 * struct d3dcopy_message - A mistake, explained
 * @id: Its stable id.
 * @d3d12_id: The matching D3D12_MESSAGE_ID, or 0.
 * @severity: How much it matters.
 * @position: Which recording call of its list this was, from 1; 0 for a call
 *	that is not recorded.
 * @subresource: The subresource, or D3DCOPY_ALL_SUBRESOURCES.
 * @name: The id's name, such as "COPY_ON_SAME_SUBRESOURCE".
 * @call: The call under its Direct3D name, such as "CopyResource".
 * @list_name: The list's debug name.
 * @resource_name: The resource's debug name.
 * @found: What was found.
 * @needed: What was needed.
 * @fix: What to change.
 * @text: All of this on one line, with control characters escaped.
 *
 * The library owns it for the length of the handler's call. No string is
 * NULL; a name that does not apply is empty.
 */
struct d3dcopy_message {
	enum d3dcopy_message_id id;
	uint32_t d3d12_id;
	enum d3dcopy_severity severity;
	uint32_t position;
	uint32_t subresource;
	const char *name;
	const char *call;
	const char *list_name;
	const char *resource_name;
	const char *found;
	const char *needed;
	const char *fix;
	const char *text;
};

/**
 * typedef d3dcopy_message_fn - Receives a device's messages
 * @message: The message.
 * @data: What d3dcopy_device_set_message_handler() was given.
 *
 * It runs on any thread, one call at a time for each device, and must not call
 * the library on that device or its objects.
 */
typedef void (*d3dcopy_message_fn)(const struct d3dcopy_message *message,
				   void *data);

/**
 * d3dcopy_device_set_message_handler() - Choose where messages go
 * @device: The device.
 * @handler: The handler, or NULL to print errors and warnings to stderr.
 * @data: Passed to @handler.
 *
 * The cause of a failed call is always sent; the rest needs the debug layer.
 * The old handler is not running, and never runs again, once this returns.
 */
void d3dcopy_device_set_message_handler(struct d3dcopy_device *device,
					d3dcopy_message_fn handler, void *data);

/**
 * d3dcopy_last_error() - Explain this thread's latest failed call
 *
 * Return: One line of text, valid until this thread next calls the library.
 * After a failed d3dcopy_list_close() it explains the first bad command.
 */
const char *d3dcopy_last_error(void);

#endif /* D3DCOPY_MESSAGE_H */

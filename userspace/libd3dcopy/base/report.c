// SPDX-License-Identifier: MIT
/* Composing messages, and delivering them. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"

#define FIRST_OWN_ID 0x10000
#define MAX_TEXT 1536

static const struct message_kind {
	const char *name;
	enum d3dcopy_message_id id;
	enum d3dcopy_severity severity;
} kinds[] = {
#define D3DCOPY_MESSAGE(name, number, severity) \
	{ #name, (number), D3DCOPY_SEVERITY_##severity },
#include "d3dcopy/message_ids.def"
#undef D3DCOPY_MESSAGE
};

static _Thread_local char last_error[MAX_TEXT];

const char *d3dcopy_last_error(void)
{
	return last_error;
}

void d3c_set_last_error(const char *text)
{
	snprintf(last_error, sizeof(last_error), "%s", text);
}

static __printf(2, 3) void append(char *text, const char *format, ...)
{
	size_t at = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + at, MAX_TEXT - at, format, args);
	va_end(args);
}

static void compose(const struct d3dcopy_message *message, char *text)
{
	append(text, "%s", message->call);
	if (message->position) {
		append(text, ", command %u of ", message->position);
		if (*message->list_name)
			append(text, "list %s",
			       d3c_quote(message->list_name).text);
		else
			append(text, "its list");
	} else if (*message->list_name) {
		append(text, ", list %s", d3c_quote(message->list_name).text);
	}
	if (*message->resource_name)
		append(text, ", resource %s",
		       d3c_quote(message->resource_name).text);
	if (message->subresource != D3DCOPY_ALL_SUBRESOURCES)
		append(text, ", subresource %u", message->subresource);
	append(text, ": found %s; needed %s. Fix: %s. [%s]", message->found,
	       message->needed, message->fix, message->name);
}

static const char *name_in(char *const *slot)
{
	return slot && *slot ? *slot : "";
}

static void deliver(const struct d3c_log *log,
		    const struct d3dcopy_message *message)
{
	if (log->handler)
		log->handler(message, log->data);
	else if (message->severity == D3DCOPY_SEVERITY_ERROR)
		fprintf(stderr, "d3dcopy: error: %s\n", message->text);
	else if (message->severity == D3DCOPY_SEVERITY_WARNING)
		fprintf(stderr, "d3dcopy: warning: %s\n", message->text);
}

void d3c_report(const struct d3c_call *call, enum d3dcopy_message_id id,
		const char *why, ...)
{
	const struct message_kind *kind = kinds;
	struct d3c_log *log = call->log;
	struct d3dcopy_message message;
	char text[MAX_TEXT] = "";
	char parts[MAX_TEXT / 2];
	char *rest = parts;
	va_list args;

	if (call->muted)
		return;
	while (kind->id != id)
		kind++;
	if (kind->severity != D3DCOPY_SEVERITY_ERROR && !(log && log->debug))
		return;

	va_start(args, why);
	vsnprintf(parts, sizeof(parts), why, args);
	va_end(args);

	message = (struct d3dcopy_message){
		.id = id,
		.d3d12_id = id < FIRST_OWN_ID ? id : 0,
		.severity = kind->severity,
		.position = call->position,
		.subresource = call->subresource,
		.name = kind->name,
		.call = call->name,
		.text = text,
	};
	message.found = strsep(&rest, "\n");
	message.needed = rest ? strsep(&rest, "\n") : "";
	message.fix = rest ? rest : "";

	if (log)
		pthread_mutex_lock(&log->lock);
	message.list_name = name_in(call->list_name);
	message.resource_name = name_in(call->resource_name);
	compose(&message, text);
	if (log) {
		deliver(log, &message);
		pthread_mutex_unlock(&log->lock);
	}

	if (kind->severity == D3DCOPY_SEVERITY_ERROR)
		d3c_set_last_error(text);
}

void d3c_report_system(const struct d3c_call *call, int err, const char *what)
{
	char buffer[80];

	d3c_report(call, D3DCOPY_MSG_SYSTEM_ERROR,
		   WHY("\"%s\" while %s", "that step to succeed", "%s"),
		   strerror_r(-err, buffer, sizeof(buffer)), what,
		   err == -ENOMEM || err == -EMFILE || err == -ENOSPC ?
			   "release what is no longer needed" :
			   "see the kernel's log for more");
}

int d3c_name_set(struct d3c_log *log, char **slot, const char *name)
{
	struct d3c_call call = d3c_call(log, "SetName");
	char *copy = name ? strdup(name) : NULL;

	if (name && !copy)
		return d3c_no_memory(&call);

	pthread_mutex_lock(&log->lock);
	free(*slot);
	*slot = copy;
	pthread_mutex_unlock(&log->lock);
	return 0;
}

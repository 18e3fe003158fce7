/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_REPORT_H
#define D3C_BASE_REPORT_H

#include <pthread.h>

#include <d3dcopy.h>

#include "base/text.h"
#include "base/util.h"

/**
 * struct d3c_log - Where one device's messages go
 * @lock: Guards the handler and every debug name. Nothing is locked under it.
 * @handler: The program's handler, or NULL for stderr.
 * @data: Its argument.
 * @debug: The debug layer is on.
 * @strict: Its errors fail the call.
 */
struct d3c_log {
	pthread_mutex_t lock;
	d3dcopy_message_fn handler;
	void *data;
	bool debug;
	bool strict;
};

/**
 * struct d3c_call - The call that a message would be about
 * @log: Where to send it; NULL only sets d3dcopy_last_error().
 * @name: The call's name.
 * @list_name: Where the list keeps its name, or NULL.
 * @resource_name: Where the resource keeps its name, or NULL.
 * @position: Its place in the list, or 0.
 * @subresource: The subresource, or D3DCOPY_ALL_SUBRESOURCES.
 * @muted: The mistake has been reported already.
 */
struct d3c_call {
	struct d3c_log *log;
	const char *name;
	char *const *list_name;
	char *const *resource_name;
	uint32_t position;
	uint32_t subresource;
	bool muted;
};

static inline struct d3c_call d3c_call(struct d3c_log *log, const char *name)
{
	return (struct d3c_call){
		.log = log,
		.name = name,
		.subresource = D3DCOPY_ALL_SUBRESOURCES,
	};
}

/*
 * Every message has three parts, made by one format string. Text from outside
 * the library goes through d3c_quote() first, and so cannot add a part.
 */
#define WHY(found, needed, fix) found "\n" needed "\n" fix

__cold __printf(3, 4) void d3c_report(const struct d3c_call *call,
				      enum d3dcopy_message_id id,
				      const char *why, ...);

/* Each reports, and evaluates to the call's result. */
#define d3c_fail(call, err, id, ...) (d3c_report(call, id, __VA_ARGS__), (err))
#define d3c_invalid(call, id, ...) d3c_fail(call, -EINVAL, id, __VA_ARGS__)
#define d3c_fail_system(call, err, what) \
	(d3c_report_system(call, err, what), (err))
#define d3c_no_memory(call) d3c_fail_system(call, -ENOMEM, "allocating memory")

/* @what is the step that failed, such as "mapping the heap". */
__cold void d3c_report_system(const struct d3c_call *call, int err,
			      const char *what);

/* The result of a call in which the debug layer has found an error. */
static inline int d3c_debug_result(const struct d3c_log *log)
{
	return log->strict ? -EINVAL : 0;
}

/* Sets d3dcopy_last_error() for an outcome that earns no message. */
__cold void d3c_set_last_error(const char *text);

/* Replaces the debug name in @slot with a copy of @name, or with none. */
int d3c_name_set(struct d3c_log *log, char **slot, const char *name);

#endif /* D3C_BASE_REPORT_H */

// SPDX-License-Identifier: MIT
/* Collects the messages of the devices under test. */
#include <ctype.h>
#include <pthread.h>

#include "harness.h"

#define KEEP(to, from) snprintf(to, sizeof(to), "%s", from)

const struct message_id message_ids[] = {
#define D3DCOPY_MESSAGE(name, number, severity) \
	{ #name, number, D3DCOPY_SEVERITY_##severity },
#include <d3dcopy/message_ids.def>
#undef D3DCOPY_MESSAGE
	{},
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct logged pending[64];
static size_t pending_count;
static const char *defect;
static bool provoked[ARRAY_SIZE(message_ids)];

static size_t index_of(enum d3dcopy_message_id id)
{
	size_t i = 0;

	while (message_ids[i].name && message_ids[i].id != id)
		i++;
	return i;
}

static const char *find_defect(const struct d3dcopy_message *message)
{
	const struct message_id *known = &message_ids[index_of(message->id)];

	if (!known->name || strcmp(known->name, message->name))
		return "its name is not its id's";
	if (message->severity != known->severity)
		return "its severity is not its id's";
	if (message->d3d12_id != (message->id < 0x10000 ? message->id : 0))
		return "its Direct3D id is wrong";
	if (!*message->call || !*message->found || !*message->needed ||
	    !*message->fix)
		return "it lacks the call, what was found or needed, or the fix";
	if (!strstr(message->text, message->name))
		return "its text lacks its name";
	for (const char *c = message->text; *c; c++) {
		if (iscntrl((unsigned char)*c))
			return "its text has a control character";
	}
	return NULL;
}

static void keep(struct logged *entry, const struct d3dcopy_message *message)
{
	entry->id = message->id;
	entry->severity = message->severity;
	entry->position = message->position;
	entry->subresource = message->subresource;
	KEEP(entry->call, message->call);
	KEEP(entry->list_name, message->list_name);
	KEEP(entry->resource_name, message->resource_name);
	KEEP(entry->found, message->found);
	KEEP(entry->needed, message->needed);
	KEEP(entry->fix, message->fix);
	KEEP(entry->text, message->text);
}

void log_message(const struct d3dcopy_message *message, void *data)
{
	const char *problem = find_defect(message);
	size_t room = ARRAY_SIZE(pending);

	(void)data;
	/* Advice must not crowd errors out. */
	if (message->severity == D3DCOPY_SEVERITY_INFO)
		room /= 2;

	pthread_mutex_lock(&lock);
	if (problem) {
		fprintf(stderr, "Malformed: %s\n", message->text);
		defect = problem;
	}
	if (pending_count < room)
		keep(&pending[pending_count++], message);
	pthread_mutex_unlock(&lock);
}

void log_clear(void)
{
	pthread_mutex_lock(&lock);
	pending_count = 0;
	defect = NULL;
	pthread_mutex_unlock(&lock);
}

static unsigned int take(enum d3dcopy_message_id id, struct logged *last)
{
	unsigned int taken = 0;

	pthread_mutex_lock(&lock);
	for (size_t i = pending_count; i--;) {
		if (pending[i].id != id)
			continue;
		*last = pending[i];
		memmove(&pending[i], &pending[--pending_count], sizeof(*last));
		provoked[index_of(id)] = true;
		taken++;
	}
	pthread_mutex_unlock(&lock);
	return taken;
}

unsigned int log_take(enum d3dcopy_message_id id)
{
	struct logged last;

	return take(id, &last);
}

const struct logged *check_message(enum d3dcopy_message_id id, const char *file,
				   int line)
{
	static struct logged last;
	unsigned int times = take(id, &last);
	bool good = id == NO_MESSAGE || times == 1;

	if (!good)
		print_error("%s came %u times\n",
			    message_ids[index_of(id)].name, times);

	pthread_mutex_lock(&lock);
	for (size_t i = 0; i < pending_count; i++) {
		if (pending[i].severity == D3DCOPY_SEVERITY_INFO)
			continue;
		print_error("Unexpected: %s\n", pending[i].text);
		good = false;
	}
	if (defect) {
		print_error("A message is malformed: %s\n", defect);
		good = false;
	}
	pending_count = 0;
	pthread_mutex_unlock(&lock);

	if (!good)
		_fail(file, line);
	return &last;
}

bool log_was_expected(enum d3dcopy_message_id id)
{
	return provoked[index_of(id)];
}

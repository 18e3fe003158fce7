/* SPDX-License-Identifier: MIT */
#ifndef LOG_H
#define LOG_H

#include <d3dcopy.h>

#define MSG(name) D3DCOPY_MSG_##name
#define NO_MESSAGE ((enum d3dcopy_message_id)0)

/* A message, kept past the handler's call. */
struct logged {
	enum d3dcopy_message_id id;
	enum d3dcopy_severity severity;
	uint32_t position;
	uint32_t subresource;
	char call[64];
	char list_name[64];
	char resource_name[64];
	char found[512];
	char needed[512];
	char fix[512];
	char text[2048];
};

struct message_id {
	const char *name;
	enum d3dcopy_message_id id;
	enum d3dcopy_severity severity;
};

/* Every line of message_ids.def, then an entry without a name. */
extern const struct message_id message_ids[];

/* The handler. It also checks what holds for every message. */
void log_message(const struct d3dcopy_message *message, void *data);
void log_clear(void);
/* Whether any test so far has looked for this message and found it. */
bool log_was_expected(enum d3dcopy_message_id id);

/*
 * Since the last check there was this message, once, and no other error or
 * warning. The result is valid until the next check.
 */
#define expect(id) check_message(id, __FILE__, __LINE__)
#define expect_silence() expect(NO_MESSAGE)
const struct logged *check_message(enum d3dcopy_message_id id, const char *file,
				   int line);

/* Take a message out of several, and tell how often it came. */
unsigned int log_take(enum d3dcopy_message_id id);

#endif /* LOG_H */

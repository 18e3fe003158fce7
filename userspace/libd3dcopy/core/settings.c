// SPDX-License-Identifier: MIT
/* Settings, as people type them. */
#include <stdlib.h>
#include <string.h>

#include "core/settings.h"

#define BLANKS " \t\r\n"

struct d3c_text d3c_spell(const char *typed)
{
	struct d3c_text word = { "" };
	size_t length;

	typed += strspn(typed, BLANKS);
	length = strlen(typed);
	while (length && strchr(BLANKS, typed[length - 1]))
		length--;
	if (length < sizeof(word.text))
		memcpy(word.text, typed, length);

	/* Not tolower(), which in some locales does not pair I with i. */
	for (char *at = word.text; *at && *at != ':'; at++) {
		if (*at >= 'A' && *at <= 'Z')
			*at += 'a' - 'A';
		else if (*at == '_' || *at == ' ')
			*at = '-';
	}
	return word;
}

/* The variable @name gives @on if it is on, and any @strict if it says so. */
static int add_switch(const struct d3c_call *call, const char *name,
		      uint32_t on, uint32_t strict, uint32_t *flags)
{
	const struct {
		const char *word;
		uint32_t flags;
	} words[] = {
		{ "0", 0 },	{ "off", 0 },	{ "no", 0 },
		{ "false", 0 }, { "1", on },	{ "on", on },
		{ "yes", on },	{ "true", on }, { "strict", strict },
	};
	const char *value = secure_getenv(name) ?: "";
	struct d3c_text word = d3c_spell(value);

	if (!value[strspn(value, BLANKS)])
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(words) - !strict; i++) {
		if (!strcmp(word.text, words[i].word)) {
			*flags |= words[i].flags;
			return 0;
		}
	}

	/* A misspelt "strict" must not let a CI run pass unchecked. */
	return d3c_invalid(
		call, D3DCOPY_MSG_INVALID_ARGUMENT,
		WHY("%s=%s", "%s", "correct the environment variable"), name,
		d3c_quote(value).text, strict ? "0, 1 or strict" : "0 or 1");
}

int d3c_add_environment_flags(const struct d3c_call *call, uint32_t *flags)
{
	if (add_switch(call, "D3DCOPY_DEBUG", D3DCOPY_DEVICE_DEBUG,
		       D3DCOPY_DEVICE_STRICT, flags))
		return -EINVAL;
	return add_switch(call, "D3DCOPY_UNRESTRICTED_PITCH",
			  D3DCOPY_DEVICE_UNRESTRICTED_PITCH, 0, flags);
}

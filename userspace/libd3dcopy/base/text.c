// SPDX-License-Identifier: MIT
#include <stdbool.h>
#include <stdio.h>

#include "base/text.h"

struct d3c_text d3c_quote(const char *text)
{
	/* Leaves room to end a character, escape a byte and close. */
	const size_t limit = sizeof(struct d3c_text) - 16;
	const unsigned char *in = (const unsigned char *)text;
	struct d3c_text out = { "\"" };
	size_t at = 1;

	for (; *in && at < limit + ((*in & 0xc0) == 0x80 ? 3 : 0); in++) {
		if (*in < ' ' || *in == 0x7f || *in == '"' || *in == '\\')
			at += snprintf(out.text + at, 5, "\\x%02x", *in);
		else
			out.text[at++] = (char)*in;
	}
	snprintf(out.text + at, sizeof(out.text) - at, "%s\"",
		 *in ? "..." : "");
	return out;
}

/* Not strncasecmp(), which in some locales does not pair i with I. */
const char *d3c_skip_word(const char *text, const char *upper)
{
	for (; *upper; text++, upper++) {
		bool lower = *text >= 'a' && *text <= 'z';

		if (*text - (lower ? 'a' - 'A' : 0) != *upper)
			return NULL;
	}
	return text;
}

uint32_t d3c_hash(const void *data, size_t size)
{
	const uint8_t *bytes = data;
	uint32_t value = 2166136261U;

	while (size--)
		value = (value ^ *bytes++) * 16777619U;
	return value;
}

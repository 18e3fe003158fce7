// SPDX-License-Identifier: MIT
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/failure.h"
#include "common/report.h"

#define EXIT_USAGE 2

static struct json_object *root;
static FILE *stream;
static bool as_json;

static void *allocated(void *pointer)
{
	if (!pointer) {
		fputs("d3dcopy: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return pointer;
}

void report_init(bool json)
{
	as_json = json;
	stream = stdout;
	root = allocated(json_object_new_object());
}

void report_to_stderr(void)
{
	stream = stderr;
}

struct json_object *report_root(void)
{
	return root;
}

void say(const char *format, ...)
{
	va_list args;

	if (as_json)
		return;
	va_start(args, format);
	vfprintf(stream, format, args);
	va_end(args);
	/* The benchmark's rows are its progress, in a pipe too. */
	fflush(stream);
}

/* The length of the UTF-8 character here, or 0 if it is not one. */
static size_t character_length(const char *text)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	uint32_t code = (uint8_t)*text;
	size_t length = __builtin_clz(~(code << 24));

	if (!length)
		return 1;
	if (length == 1 || length > 4)
		return 0;

	code &= 0x7fU >> length;
	for (size_t i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}
	if (code < least[length] || code > 0x10ffff ||
	    (code >= 0xd800 && code <= 0xdfff))
		return 0;
	return length;
}

static bool is_control(const char *text)
{
	uint8_t first = text[0];

	return first < ' ' || first == 0x7f ||
	       (first == 0xc2 && (uint8_t)text[1] < 0xa0);
}

static void print_escaped(FILE *file, const char *text)
{
	while (*text) {
		size_t length = character_length(text);

		if (length && !is_control(text))
			text += fwrite(text, 1, length, file) ?: length;
		else
			fprintf(file, "\\x%02x", (uint8_t)*text++);
	}
}

void say_escaped(const char *text)
{
	if (!as_json)
		print_escaped(stream, text);
}

void report_warning(const char *path, const char *text)
{
	put_string(root, "warning", text);
	if (as_json)
		return;
	fputs("d3dcopy: ", stderr);
	print_escaped(stderr, path);
	fprintf(stderr, ": warning: %s\n", text);
}

struct size_text size_text(uint64_t bytes)
{
	static const char *const units[] = { "B", "KiB", "MiB", "GiB", "TiB" };
	struct size_text result;
	uint64_t scale = 1;
	size_t unit = 0;

	while (unit + 1 < ARRAY_SIZE(units) && bytes / scale >= 1024) {
		scale *= 1024;
		unit++;
	}
	snprintf(result.text, sizeof(result.text), "%.*f %s",
		 bytes % scale ? 1 : 0, (double)bytes / (double)scale,
		 units[unit]);
	return result;
}

static struct json_object *put(struct json_object *object, const char *key,
			       struct json_object *value)
{
	if (json_object_object_add(object, key, value))
		allocated(NULL);
	return value;
}

void put_string(struct json_object *object, const char *key, const char *text)
{
	static const char replacement[] = "\xef\xbf\xbd";
	char *clean, *end;

	if (!text) {
		put(object, key, NULL);
		return;
	}

	clean = allocated(calloc(strlen(text) + 1, sizeof(replacement)));
	for (end = clean; *text;) {
		size_t length = character_length(text);

		end = length ? mempcpy(end, text, length) :
			       stpcpy(end, replacement);
		text += length ?: 1;
	}
	put(object, key, allocated(json_object_new_string(clean)));
	free(clean);
}

void put_number(struct json_object *object, const char *key, uint64_t value)
{
	put(object, key, allocated(json_object_new_uint64(value)));
}

void put_real(struct json_object *object, const char *key, double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.6g", value);
	put(object, key,
	    isfinite(value) ? allocated(json_object_new_double_s(value, text)) :
			      NULL);
}

void put_bool(struct json_object *object, const char *key, bool value)
{
	put(object, key, allocated(json_object_new_boolean(value)));
}

struct json_object *put_array(struct json_object *object, const char *key)
{
	return put(object, key, allocated(json_object_new_array()));
}

struct json_object *append_object(struct json_object *array)
{
	struct json_object *object = allocated(json_object_new_object());

	if (json_object_array_add(array, object))
		allocated(NULL);
	return object;
}

static void print_json(void)
{
	const char *text = json_object_to_json_string_ext(
		root, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);

	fprintf(stream, "%s\n", (char *)allocated((void *)text));
}

static void print_failure(void)
{
	fputs("d3dcopy: ", stderr);
	if (failure.path) {
		print_escaped(stderr, failure.path);
		fputs(": ", stderr);
	}
	print_escaped(stderr, failure.text);
	fputc('\n', stderr);
}

int report_finish(int ret)
{
	if (ret) {
		put_string(root, "error", failure.text);
		put_string(root, "code", failure.code);
		put_string(root, "path", failure.path);
	}
	if (as_json && json_object_object_length(root))
		print_json();
	json_object_put(root);

	if (!ret && (fflush(stdout) || ferror(stdout)))
		ret = fail(
			FAIL_IO,
			"cannot write to standard output; check where it is redirected");
	if (!ret)
		return EXIT_SUCCESS;

	/* Keep standard error parsable when the JSON has to go there. */
	if (!as_json || stream != stderr)
		print_failure();
	return strcmp(failure.code, FAIL_USAGE) ? EXIT_FAILURE : EXIT_USAGE;
}

// SPDX-License-Identifier: MIT
/* Text files, such as those of procfs, sysfs and debugfs. */

#include <fcntl.h>

#include "text.h"
#include "util.h"

const char *read_text(const char *path)
{
	static _Thread_local char text[256 * KIB];
	int fd = open(path, O_RDONLY);
	size_t used = 0;
	ssize_t got;

	if (fd < 0)
		return NULL;
	while ((got = read(fd, text + used, sizeof(text) - 1 - used)) > 0)
		used += got;
	close(fd);
	text[used] = '\0';
	return got < 0 ? NULL : text;
}

int write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_TRUNC);
	int err;

	if (fd < 0)
		return -errno;
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

uint64_t text_value(const char *text, const char *key)
{
	const char *at = text;

	must(text);
	while ((at = strstr(at, key)) && at != text && at[-1] != '\n')
		at++;
	if (!at)
		note("no line starts with \"%s\"", key);
	must(at);
	return strtoull(at + strlen(key), NULL, 10);
}

char *text_of(const char *format, ...)
{
	static char pool[256 * KIB];
	static size_t used;
	char *text = pool + used;
	va_list args;

	va_start(args, format);
	used += vsnprintf(text, sizeof(pool) - used, format, args) + 1;
	va_end(args);
	must(used < sizeof(pool));
	return text;
}

// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <fcntl.h>

#include "files.h"
#include "harness.h"

unsigned int count_entries(const char *directory)
{
	DIR *entries = opendir(directory);
	unsigned int count = 0;

	assert_non_null(entries);
	while (readdir(entries))
		count++;
	closedir(entries);
	return count;
}

size_t read_file(const char *path, char *text, size_t room)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length = read(fd, text, room - 1);

	length = MAX(length, 0);
	text[length] = '\0';
	close(fd);
	return length;
}

void write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);

	assert_return_code(fd, errno);
	assert_status(write(fd, text, strlen(text)), strlen(text));
	close(fd);
}

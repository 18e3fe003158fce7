/* SPDX-License-Identifier: MIT */
#ifndef FILES_H
#define FILES_H

/* The small files and directories of procfs, sysfs and debugfs. */

#include <stddef.h>

unsigned int count_entries(const char *directory);
/* Returns the length of the text, which is empty on failure. */
size_t read_file(const char *path, char *text, size_t room);
void write_file(const char *path, const char *text);

#endif /* FILES_H */

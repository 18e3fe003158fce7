/* SPDX-License-Identifier: MIT */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

/* "-" is standard input. Gives NULL after recording a failure. */
FILE *input_open(const char *path);

/* A file that appears whole or not at all. Only one is open at a time. */
struct output {
	/* As the user wrote it. */
	const char *path;
	int fd;
	/* Written in place: a pipe, a device or an inherited descriptor. */
	bool in_place;
	/* Its length beforehand, if that is a regular file; else -1. */
	off_t old_length;
	/* The path with its symbolic links followed. */
	char target[PATH_MAX];
};

/* "-" is standard output. Reports then go to standard error. */
int output_open(struct output *output, const char *path);
int output_write(struct output *output, const void *data, size_t bytes);

/* Whether writing would change, or endlessly extend, what is being read. */
bool output_feeds(const struct output *output, FILE *input);

/* Publishes the file if ret is 0, else discards it. Gives ret or a failure. */
int output_close(struct output *output, int ret);

#endif

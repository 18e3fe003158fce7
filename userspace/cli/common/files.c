// SPDX-License-Identifier: MIT
/*
 * Output goes to a file with no name, which even SIGKILL cannot leave behind,
 * and is then renamed over the target. Where the file system has no O_TMPFILE,
 * it has a hidden name that a signal handler removes.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/failure.h"
#include "common/files.h"
#include "common/parse.h"
#include "measure/clock.h"
#include "common/report.h"

#define MAX_LINKS 40

static char temporary[PATH_MAX + 64];
static sig_atomic_t temporary_exists;

FILE *input_open(const char *path)
{
	FILE *file;

	if (!*path) {
		failure_set(
			FAIL_IO,
			"the input's name is empty; name a DDS file, or - for standard input");
		return NULL;
	}

	file = strcmp(path, "-") ? fopen(path, "rbe") : stdin;
	if (!file) {
		failure_set_io("open");
		if (has_outer_blanks(path))
			failure_add(
				"it starts or ends with a blank or an invisible character");
		fail_in(path);
	}
	return file;
}

static int fail_output(const struct output *output, const char *action)
{
	failure_set_io(action);
	return fail_in(output->path);
}

static void remove_temporary(void)
{
	if (temporary_exists)
		unlink(temporary);
	temporary_exists = 0;
}

static void on_fatal_signal(int number)
{
	remove_temporary();
	signal(number, SIG_DFL);
	raise(number);
}

static void catch_fatal_signals(void)
{
	static const int numbers[] = { SIGHUP,	SIGINT,	 SIGQUIT,
				       SIGTERM, SIGALRM, SIGXCPU };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (signal(numbers[i], on_fatal_signal) == SIG_IGN)
			signal(numbers[i], SIG_IGN);
}

/* The inherited descriptor that a path names, or -1. */
static int named_descriptor(const char *path)
{
	static const char *const folders[] = { "/dev/fd/", "/proc/self/fd/" };

	if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"))
		return STDOUT_FILENO;

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++) {
		size_t length = strlen(folders[i]);
		unsigned long number;
		char *end;

		if (strncmp(path, folders[i], length) != 0)
			continue;
		number = strtoul(path + length, &end, 10);
		if (end > path + length && !*end && number <= INT_MAX)
			return (int)number;
	}
	return -1;
}

/* The length of a path's folder, with its slash. */
static int folder_length(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? (int)(slash + 1 - path) : 0;
}

/* Unlike realpath(), this also follows a link to a file yet to be made. */
static int follow_links(const char *path, char *target)
{
	char link[PATH_MAX];
	size_t kept = 0;

	for (int i = 0; i < MAX_LINKS; i++) {
		ssize_t length;

		if (kept + strlen(path) >= PATH_MAX) {
			errno = ENAMETOOLONG;
			return -1;
		}
		memcpy(target + kept, path, strlen(path) + 1);
		if (named_descriptor(target) >= 0)
			return 0;

		length = readlink(target, link, sizeof(link) - 1);
		if (length < 0)
			return 0;
		link[length] = '\0';
		kept = link[0] == '/' ? 0 : folder_length(target);
		path = link;
	}
	errno = ELOOP;
	return -1;
}

static int open_in_place(struct output *output, int inherited)
{
	struct stat st;

	output->in_place = true;
	output->fd = inherited < 0 ? open(output->path, O_WRONLY | O_CLOEXEC) :
				     fcntl(inherited, F_DUPFD_CLOEXEC, 3);
	if (output->fd < 0)
		return fail_output(output, "write");
	if (isatty(output->fd)) {
		close(output->fd);
		return fail(
			FAIL_USAGE,
			"will not write a DDS file to a terminal; name a file, or redirect the output");
	}

	if (!fstat(output->fd, &st) && S_ISREG(st.st_mode))
		output->old_length = st.st_size;
	if (inherited == STDOUT_FILENO)
		report_to_stderr();
	return 0;
}

static int open_temporary(struct output *output, mode_t mode)
{
	int folder = folder_length(output->target);

	snprintf(temporary, sizeof(temporary), "%.*s.", folder, output->target);
	output->fd =
		access("/proc/self/fd", X_OK) ?
			-1 :
			open(temporary, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);

	snprintf(temporary, sizeof(temporary), "%.*s.d3dcopy-%d-%.0f", folder,
		 output->target, getpid(), clock_seconds(CLOCK_REALTIME) * 1e6);
	catch_fatal_signals();
	if (output->fd >= 0)
		return 0;

	temporary_exists = 1;
	output->fd =
		open(temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
	if (output->fd >= 0)
		return 0;
	temporary_exists = 0;
	return fail_output(output, "create a file in its folder");
}

/* Gives the new file the old one's owner and mode, as far as we may. */
static int inherit_access(struct output *output, const struct stat *old)
{
	mode_t mode = old->st_mode & 0777;

	/* Another group must not gain the old group's rights. */
	if (fchown(output->fd, old->st_uid, old->st_gid) &&
	    fchown(output->fd, -1, old->st_gid))
		mode = (mode & 0707) | (mode & 0007) << 3;

	/* FAT and its like have no modes to keep. */
	if (!fchmod(output->fd, mode) || errno == EPERM || errno == EOPNOTSUPP)
		return 0;
	return output_close(output, fail_output(output, "keep its mode"));
}

int output_open(struct output *output, const char *path)
{
	struct stat st;
	int inherited;

	*output = (struct output){ .path = path, .old_length = -1 };
	if (!*path)
		return fail(
			FAIL_USAGE,
			"the output's name is empty; name a file, or - for standard output");
	if (follow_links(path, output->target))
		return fail_output(output, "write");

	inherited = named_descriptor(output->target);
	if (inherited >= 0)
		return open_in_place(output, inherited);
	if (stat(path, &st))
		return errno == ENOENT ? open_temporary(output, 0666) :
					 fail_output(output, "write");
	if (!S_ISREG(st.st_mode))
		return open_in_place(output, -1);

	/* A rename would go through, but the owner has protected the file. */
	if (access(path, W_OK))
		return fail_output(output, "write");
	return open_temporary(output, 0600) ?: inherit_access(output, &st);
}

int output_write(struct output *output, const void *data, size_t bytes)
{
	for (size_t done = 0; done < bytes;) {
		ssize_t written = write(output->fd, (const char *)data + done,
					bytes - done);

		if (written < 0)
			return fail_output(output, "write");
		done += written;
	}
	return 0;
}

bool output_feeds(const struct output *output, FILE *input)
{
	struct stat out, in;

	return output->old_length >= 0 && !fstat(output->fd, &out) &&
	       !fstat(fileno(input), &in) && out.st_dev == in.st_dev &&
	       out.st_ino == in.st_ino;
}

static int publish(struct output *output)
{
	char self[32];

	if (fsync(output->fd) && errno != EINVAL)
		return fail_output(output, "write");

	if (!temporary_exists) {
		snprintf(self, sizeof(self), "/proc/self/fd/%d", output->fd);
		temporary_exists = 1;
		if (linkat(AT_FDCWD, self, AT_FDCWD, temporary,
			   AT_SYMLINK_FOLLOW))
			return fail_output(output, "write");
	}
	if (rename(temporary, output->target))
		return fail_output(output, "replace it");
	temporary_exists = 0;
	return 0;
}

int output_close(struct output *output, int ret)
{
	if (!ret && !output->in_place)
		ret = publish(output);
	if (ret && output->old_length >= 0 &&
	    ftruncate(output->fd, output->old_length))
		ret = fail_output(output, "take a partial write back");

	remove_temporary();
	close(output->fd);
	return ret;
}
